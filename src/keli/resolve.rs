//! Turns a module's declarations into its signature: everything that can be known without looking
//! inside a body.
//!
//! Names are collected first, so declarations may come in any order. A declaration with a mistake
//! still enters the signature, with the error type where the mistake is.

mod annotation;
mod definitions;
mod dispatch;
mod display;
pub mod errors;
mod exports;
mod fingerprint;
mod functions;
mod overloads;
mod scope;
mod signature;
mod ty;
mod union;

use rustc_hash::FxHashMap;
use std::sync::Arc;

pub use annotation::distinct_properties;
pub use display::TypeWriter;
pub use exports::Exports;
pub use fingerprint::fingerprint;
pub use overloads::{Indexes, Overloads};
pub use scope::{Imports, Modules, Scope};
pub use signature::*;
pub use ty::{Copies, Head, Kind, Type, TypeList, Types};
pub use union::{Tag, Union};

use super::syntax::{DeclarationId, DecodeArgument, ExprId, Id, InnerAnnotation, Nodes, Tree};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{Source, Span};

/// The types written inside the module's declarations, which live in its signature's arena.
#[derive(Default, Debug)]
pub struct Annotations {
    /// Those of lambda parameters, of `.as(…)` and of `.decode(…)`.
    pub types: FxHashMap<(DeclarationId, ExprId), Type>,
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

/// The signature still lacks its [`Exports`], and what only the checker can find out.
pub fn resolve(
    source: Arc<Source>,
    tree: &Tree,
    imports: &Imports,
    diagnostics: &mut Diagnostics,
) -> (ModuleSignature, Annotations) {
    let own =
        ModuleSignature::new(source, imports.direct.iter().map(|module| module.file()).collect());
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
    own: ModuleSignature,
    annotations: Annotations,
    diagnostics: &'a mut Diagnostics,
    /// For each definition.
    progress: Vec<definitions::Progress>,
    /// Definitions that wait for the one at hand.
    depth: usize,
    copies: Copies,
    /// The declaration whose nodes are being read, and whose type variables are in scope.
    current: DeclarationId,
}

impl<'a> Resolver<'a> {
    fn nodes(&self) -> &'a Nodes {
        &self.tree[self.current].nodes
    }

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
        for declaration in self.tree.ids() {
            self.current = declaration;
            for &InnerAnnotation(annotation) in self.nodes().all() {
                let ty = self.resolve_type(annotation);
                self.annotations.types.insert((declaration, annotation), ty);
            }
            for &DecodeArgument(argument) in self.nodes().all() {
                // A program may have a `decode` of its own, which takes a value.
                let is_type = self.is_type(self.nodes(), argument);
                if is_type.unwrap_or_else(|| !self.scope().has_own_decode()) {
                    let ty = self.resolve_type(argument);
                    self.annotations.types.insert((declaration, argument), ty);
                }
            }
        }
    }
}
