//! Turns a module's declarations into its interface: everything that can be known without looking
//! inside a body.
//!
//! Names are collected first, so declarations may come in any order. A declaration with a mistake
//! still enters the interface, with the error type where the mistake is.

mod annotation;
mod definitions;
mod dispatch;
mod display;
pub mod errors;
mod exports;
mod fingerprint;
mod functions;
mod interface;
mod overloads;
mod scope;
mod ty;
mod union;

use rustc_hash::FxHashMap;
use std::sync::Arc;

pub use annotation::distinct_properties;
pub use display::TypeWriter;
pub use exports::Exports;
pub use fingerprint::fingerprint;
pub use interface::*;
pub use overloads::{Indexes, Overloads};
pub use scope::{Imports, Modules, Scope};
pub use ty::{Copies, Head, Kind, Type, TypeList, Types};
pub use union::{Tag, Union};

use super::syntax::{DeclarationId, ExprId, Id, Tree};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{Source, Span};

/// The types written inside the module's declarations, which live in its interface's arena.
#[derive(Default, Debug)]
pub struct Annotations {
    /// Those of lambda parameters and of `.as(…)`.
    pub types: FxHashMap<ExprId, Type>,
    pub constructor_uses: FxHashMap<DeclarationId, Vec<ConstructorUse>>,
    /// Each name in a type that refers to a definition.
    pub references: Vec<(Span, DefinitionId)>,
    /// Each name in a type that is the nth type variable of its declaration.
    pub variables: Vec<(Span, DeclarationId, u32)>,
}

/// A use of a type constructor that has constraints, which only the checker can verify.
#[derive(Debug)]
pub struct ConstructorUse {
    pub span: Span,
    pub constructor: DefinitionId,
    pub arguments: TypeList,
}

/// The interface still lacks its [`Exports`], and what only the checker can find out.
pub fn resolve(
    source: Arc<Source>,
    tree: &Tree,
    imports: &Imports,
    diagnostics: &mut Diagnostics,
) -> (ModuleInterface, Annotations) {
    let own =
        ModuleInterface::new(source, imports.direct.iter().map(|module| module.file()).collect());
    let mut resolver = Resolver {
        tree,
        imports,
        own,
        annotations: Annotations::default(),
        diagnostics,
        progress: Vec::new(),
        depth: 0,
        copies: FxHashMap::default(),
        current: Id::new(0),
    };
    resolver.own.reserve(tree);
    resolver.declare_definitions();
    resolver.declare_functions();
    resolver.resolve_inner_annotations();
    let Resolver { mut own, annotations, .. } = resolver;
    exports::assign_dictionary_keys(&mut own, imports);
    (own, annotations)
}

struct Resolver<'a> {
    tree: &'a Tree,
    imports: &'a Imports<'a>,
    own: ModuleInterface,
    annotations: Annotations,
    diagnostics: &'a mut Diagnostics,
    /// For each definition.
    progress: Vec<definitions::Progress>,
    /// Definitions that wait for the one at hand.
    depth: usize,
    copies: Copies,
    /// The declaration whose type variables are in scope.
    current: DeclarationId,
}

impl Resolver<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope { own: &self.own, imports: self.imports }
    }

    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) {
        if self.tree[self.current].admits(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn resolve_inner_annotations(&mut self) {
        let tree = self.tree;
        for &annotation in &tree.inner_annotations {
            let start = tree[annotation].span.start;
            let around = tree.declaration_at(start).filter(|&id| tree[id].span.touches(start));
            let Some(declaration) = around else { continue };
            self.current = declaration;
            let ty = self.resolve_type(annotation);
            self.annotations.types.insert(annotation, ty);
        }
    }
}
