//! Infers the type of every expression and decides what every call means.
//!
//! Expected types are passed down where they are known. A call that cannot be decided yet waits
//! until a type that it mentions becomes known, so no combination of overloads is ever tried out.
//! Whatever is reported gets the error type, which fits everywhere and silences what would follow.
//! `docs/checker.md` has the algorithm and its terms.

mod bindings;
mod calls;
mod chunks;
mod constraints;
mod coverage;
mod declarations;
mod deferred;
mod dictionaries;
mod equality;
mod errors;
mod expressions;
mod external;
mod foreign;
mod inference;
mod matches;
mod objects;
mod obligations;
mod order;
mod patterns;
mod plain_form;
mod probe;
mod publish;
mod recursion;
mod solver;
mod table;

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

pub use bindings::ForeignCall;
pub use chunks::chunks_in;
pub use inference::*;
pub use plain_form::{Conversion, Converter, Direction, Form, Medium};
pub use probe::Probe;
pub use publish::{inline_form, publish};

use self::declarations::Current;
use self::dictionaries::DictionaryBuilder;
use self::table::{Mismatch, Table};
use super::resolve::{Annotations, Copies, DefinitionId, FunctionId, Scope, Type, TypeWriter};
use super::syntax::{DeclarationId, Expr, Nodes, Step, Tree};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, Name, Span};

pub fn check(
    scope: Scope,
    tree: &Tree,
    annotations: &Annotations,
) -> (ModuleInference, Vec<Diagnostic>) {
    let (mut inference, mut diagnostics) = chunks::check_all(scope, tree, annotations);
    order::order_declarations(scope, tree, &mut inference, &mut diagnostics);
    (inference, diagnostics.into_vec())
}

/// Checks one declaration, with only those others whose types the module's signature lacks.
pub fn check_one(
    scope: Scope,
    tree: &Tree,
    annotations: &Annotations,
    declaration: DeclarationId,
) -> (InferenceResult, Vec<Diagnostic>) {
    let mut checked = Checker::new(scope, tree, annotations).check_all(&[declaration]);
    (checked.results.swap_remove(0).1, checked.diagnostics.into_vec())
}

struct Checker<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    annotations: &'a Annotations,
    /// The results of an earlier checker, by declaration, and the types that were copied from them.
    earlier: &'a [Option<InferenceResult>],
    earlier_copies: Copies,
    /// The declaration that the expression at hand belongs to, and its nodes.
    current: Current,
    nodes: &'a Nodes,
    progress: declarations::Progress,
    table: Table,
    copies: Copies,
    pending: obligations::PendingObligations,
    solver: solver::Caches<'a>,
    deferred: deferred::Deferred,
    /// Its types stay in `table` until the end.
    result: Recorder,
    diagnostics: Diagnostics,
    probing: Option<probe::Probing>,
    /// A lambda whose parameters seem to be swapped, and where that was reported.
    swapped: Option<(Span, Span)>,
}

/// All that one checker leaves.
struct Checked {
    /// In the order in which the declarations were started.
    results: Vec<(DeclarationId, InferenceResult)>,
    arena: Arc<InferenceArena>,
    diagnostics: Diagnostics,
}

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
    /// The `where` of a branch.
    Condition,
    FirstItem(Span),
    FirstBranch(Span),
    /// The same name in an earlier alternative of a branch.
    FirstAlternative(Span),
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
    fn new(scope: Scope<'a>, tree: &'a Tree, annotations: &'a Annotations) -> Self {
        static NO_NODES: LazyLock<Nodes> = LazyLock::new(Nodes::default);
        Self {
            scope,
            tree,
            annotations,
            earlier: &[],
            earlier_copies: Copies::default(),
            current: Current::default(),
            nodes: &NO_NODES,
            progress: declarations::Progress::default(),
            table: Table::default(),
            copies: Copies::default(),
            pending: obligations::PendingObligations::default(),
            solver: solver::Caches::default(),
            deferred: deferred::Deferred::default(),
            result: Recorder::default(),
            diagnostics: Diagnostics::default(),
            probing: None,
            swapped: None,
        }
    }

    fn check_all(mut self, declarations: &[DeclarationId]) -> Checked {
        self.reserve(declarations);
        declarations.iter().for_each(|&declaration| self.check_declaration(declaration));
        self.check_deferred_coverage();
        self.warn_of_tag_like_names();
        DictionaryBuilder::run(&mut self);
        let (mut table, mut known) = (self.table, FxHashMap::default());
        self.result.map_types(|ty| match table.types.has_variable(ty) {
            true => table.resolve_finally(ty, &mut known),
            false => ty,
        });
        self.result.arena.types = table.types;
        let arena = Arc::new(self.result.arena);
        Checked {
            results: self.progress.into_results(&arena),
            arena,
            diagnostics: self.diagnostics,
        }
    }

    /// Makes about the room that some declarations take, since growing a large table means copying it.
    fn reserve(&mut self, declarations: &[DeclarationId]) {
        let nodes = declarations.iter().map(|&id| &self.tree[id].nodes);
        let exprs = nodes.clone().map(|nodes| nodes.all::<Expr>().len()).sum();
        let steps = nodes.map(|nodes| nodes.all::<Step>().len()).sum();
        let functions = declarations.len().min(self.scope.own.functions.len());
        self.progress.reserve(declarations.len());
        self.table.types.reserve(steps);
        self.result.reserve(exprs, steps);
        self.copies.reserve(3 * functions);
        self.solver.reserve(functions);
    }

    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) {
        if self.tree[self.current.id].admits(&diagnostic)
            && !self.cites_garbled_type(&diagnostic)
            && !self.follows_swap(&diagnostic)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    #[cold]
    fn fail(&mut self, diagnostic: Diagnostic) -> Type {
        self.report(diagnostic);
        Type::ERROR
    }

    /// Brings a type from a module's signature into the checker's arena.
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
