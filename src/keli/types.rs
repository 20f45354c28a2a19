//! Infers the type of every expression and decides what every call means.
//!
//! Expected types are passed down where they are known. A call that cannot be decided yet waits
//! until a type that it mentions becomes known, so no combination of overloads is ever tried out.
//! Whatever is reported gets the error type, which fits everywhere and silences what would follow.

mod calls;
mod chunks;
mod constraints;
mod declarations;
mod deferred;
mod dictionaries;
mod equality;
mod errors;
mod expressions;
mod foreign;
mod inference;
mod matches;
mod objects;
mod obligations;
mod order;
mod probe;
mod publish;
mod recursion;
mod solver;
mod table;
mod window;

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use chunks::chunks_in;
pub use inference::*;
pub use probe::Probe;
pub use publish::{inline_form, publish};
pub use window::Window;

use self::dictionaries::DictionaryBuilder;
use self::table::{Mismatch, Table};
use super::resolve::{Annotations, Copies, DefinitionId, FunctionId, Scope, Type, TypeWriter};
use super::syntax::{DeclarationId, DeclarationKind, Id, Tree};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, Name, Span};

pub fn check(scope: Scope, tree: &Tree, annotations: &Annotations) -> (Inference, Vec<Diagnostic>) {
    let mut checker = Checker::new(scope, tree, annotations, 0..tree.declarations.len());
    checker.check_where(0..tree.declarations.len(), true);
    checker.check_stated();
    checker.order_declarations();
    checker.finish()
}

/// Checks one declaration, taking the types of all others from the module's interface.
pub fn check_one(
    scope: Scope,
    tree: &Tree,
    annotations: &Annotations,
    declaration: DeclarationId,
) -> (Inference, Vec<Diagnostic>) {
    let mut checker =
        Checker::new(scope, tree, annotations, declaration.index()..declaration.index() + 1);
    checker.check_declaration(declaration);
    checker.conclude();
    checker.finish()
}

/// Whether others learn the declaration's type from its body.
fn is_inferred(scope: Scope, tree: &Tree, declaration: DeclarationId) -> bool {
    match &tree[declaration].kind {
        DeclarationKind::Function(function) => function.returns.is_none(),
        DeclarationKind::Definition(_) => scope.own.definition_at(declaration).is_constant(),
        _ => false,
    }
}

struct Checker<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    annotations: &'a Annotations,
    table: Table,
    /// What is known so far. Its own arena stays empty until the end.
    found: Inference,
    diagnostics: Diagnostics,
    /// The declaration that the expression at hand belongs to.
    current: DeclarationId,
    progress: declarations::Progress,
    pending: obligations::PendingObligations,
    solver: solver::Caches<'a>,
    deferred: deferred::Deferred,
    /// For each declaration.
    uses: Window<Uses>,
    copies: Copies,
    probing: Option<probe::Probing>,
    /// In a chunk: the inferred declarations' types, and those that have been brought over.
    settled: Option<(&'a chunks::Settled, Copies)>,
}

/// The module's own declarations that one refers to.
type Uses = SmallVec<[u32; 4]>;

/// The type that an expression must have, and the reason to give if it does not.
#[derive(Clone, Copy)]
struct Expected {
    ty: Type,
    why: Why,
}

#[derive(Clone, Copy)]
enum Why {
    /// Nothing more can be said than the two types.
    Uses,
    /// The annotation at this place, of a function's result, a lambda's parameter or `.as`.
    Annotation(Span),
    /// The receiver is argument 0.
    Argument(FunctionId, u32),
    LambdaResult(FunctionId),
    Payload(DefinitionId, u32),
    Property(Name, Option<DefinitionId>),
    FirstItem(Span),
    FirstBranch(Span),
    /// The way that the declaration named here is used while it is still being inferred.
    Recursion(Span),
}

impl Expected {
    /// For an expression whose context has been reported already.
    const ANYTHING: Self = Self { ty: Type::ERROR, why: Why::Uses };

    fn with(self, ty: Type) -> Self {
        Self { ty, ..self }
    }
}

impl<'a> Checker<'a> {
    fn new(
        scope: Scope<'a>,
        tree: &'a Tree,
        annotations: &'a Annotations,
        declarations: Range<usize>,
    ) -> Self {
        Self {
            scope,
            tree,
            annotations,
            table: Table::default(),
            found: Inference::new(tree, declarations.clone()),
            diagnostics: Diagnostics::default(),
            current: Id::new(declarations.start),
            progress: declarations::Progress::new(declarations.clone()),
            pending: obligations::PendingObligations::default(),
            solver: solver::Caches::default(),
            deferred: deferred::Deferred::default(),
            uses: Window::new(declarations, Uses::new()),
            copies: Copies::default(),
            probing: None,
            settled: None,
        }
    }

    /// Makes about the room that some declarations take, since growing a large table means copying it.
    fn reserve(&mut self, declarations: &[DeclarationId]) {
        let steps_of = |id: &DeclarationId| {
            let (start, end) = self.tree.nodes_of(id.index()..id.index() + 1);
            end.steps - start.steps
        };
        let steps: usize = declarations.iter().map(steps_of).sum();
        let functions = declarations.len().min(self.scope.own.functions.len());
        self.table.types.reserve(steps);
        self.found.calls.reserve(steps);
        self.found.names.reserve(steps / 8);
        self.copies.reserve(3 * functions);
        self.solver.reserve(functions);
    }

    fn check_where(&mut self, declarations: Range<usize>, are_inferred: bool) {
        let is_chosen = |&id: &_| is_inferred(self.scope, self.tree, id) == are_inferred;
        let chosen: Vec<_> = declarations.map(Id::new).filter(is_chosen).collect();
        self.reserve(&chosen);
        chosen.into_iter().for_each(|declaration| self.check_declaration(declaration));
    }

    /// Does the work that had to wait for the last body, and fills in all types that are known.
    fn conclude(&mut self) {
        DictionaryBuilder::run(self);
        let mut known = FxHashMap::default();
        self.found.change_types(|ty| {
            if self.table.types.has_variable(ty) {
                self.table.resolve_finally(ty, &mut known)
            } else {
                ty
            }
        });
    }

    fn finish(mut self) -> (Inference, Vec<Diagnostic>) {
        self.found.types = self.table.types;
        (self.found, self.diagnostics.into_vec())
    }

    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) {
        if self.tree[self.current].admits(&diagnostic) && !self.cites_garbled_type(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    #[cold]
    fn fail(&mut self, diagnostic: Diagnostic) -> Type {
        self.report(diagnostic);
        Type::ERROR
    }

    /// Brings a type from a module's interface into the checker's arena.
    fn import(&mut self, file: FileId, ty: Type) -> Type {
        self.table.types.copy(&self.scope.module(file).types, file, ty, &mut self.copies)
    }

    fn show(&mut self, ty: Type) -> String {
        let ty = self.table.resolve(ty);
        TypeWriter { scope: self.scope, types: &self.table.types }.show(ty)
    }

    /// Makes `actual`, the type of the expression at `span`, what is expected, or says why not.
    fn require(&mut self, actual: Type, expected: Expected, span: Span) -> bool {
        let unified = self.table.unify(expected.ty, actual);
        unified.map_err(|mismatch| self.report_mismatch(mismatch, actual, expected, span)).is_ok()
    }

    #[cold]
    fn report_mismatch(
        &mut self,
        mismatch: Mismatch,
        actual: Type,
        expected: Expected,
        span: Span,
    ) {
        let diagnostic = match mismatch {
            Mismatch::Different => self.type_mismatch(span, expected, actual),
            Mismatch::Infinite => self.infinite_type(span, expected.ty, actual),
            Mismatch::TooLarge => super::resolve::errors::type_too_large(span),
        };
        self.report(diagnostic);
        self.table.poison(actual);
    }

    /// Like `require`, where there may be no expectation. Gives the type to carry on with.
    fn fulfil(&mut self, actual: Type, expected: Option<Expected>, span: Span) -> Type {
        match expected {
            Some(expected) if !self.require(actual, expected, span) => expected.ty,
            _ => actual,
        }
    }

    fn within_limit(&mut self, ty: Type, span: Span) -> Type {
        match self.table.try_resolve(ty) {
            Some(ty) if !self.table.types.is_too_large(ty) => ty,
            _ => self.fail(super::resolve::errors::type_too_large(span)),
        }
    }
}
