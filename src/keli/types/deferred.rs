//! Collects the work that needs every type to be known: proving constraints, and finding printers.

use rustc_hash::FxHashSet;

use super::bindings::ForeignCall;
use super::declarations::Current;
use super::matches::Match;
use super::{Callee, Checker};
use crate::keli::resolve::{DefinitionId, FunctionId, Generic, Head, Type, TypeList};
use crate::keli::syntax::{Id, PatternId};
use crate::name;
use crate::source::Span;

/// What is left for the [`super::DictionaryBuilder`].
#[derive(Default)]
pub(super) struct Deferred {
    pub tasks: Vec<(Current, Span, Task)>,
    /// Matches whose coverage could not be checked while a pattern waited.
    pub matches: Vec<(Current, Match)>,
    /// Names in patterns that may turn out to be spelled like a tag of their type.
    pub names: Vec<(Current, PatternId)>,
    /// The type of each use of foreign code.
    pub foreign_types: Vec<Type>,
    /// Variables that stayed open in the type of a constant or the result of a function.
    pub generalised: FxHashSet<Type>,
}

pub(super) enum Task {
    Call(Id<Callee>),
    Constructor(DefinitionId, TypeList),
    Print(Type),
    Binding(Id<ForeignCall>),
}

impl Checker<'_> {
    pub(super) fn later(&mut self, span: Span, task: Task) {
        self.deferred.tasks.push((self.current, span, task));
    }

    pub(super) fn print_later(&mut self, ty: Type, span: Span) {
        self.later(span, Task::Print(ty));
    }

    pub(super) fn complete_call_later(&mut self, callee: Id<Callee>, span: Span) {
        let id = self.result.arena.calls[callee.index()].function;
        if self.scope.function(id).generics.iter().any(Generic::takes_dictionary)
            || self.scope.function(id).external.is_some()
            || self.is_print(id)
            || self.is_default_to_string(id) && !self.scope.own.imports.is_empty()
            || self.converts(id)
            || self.is_structural_comparison(id)
        {
            self.later(span, Task::Call(callee));
        }
    }

    /// Whether it is the library's `toJson`, `toForeign` or `decode`, which the compiler writes for a type.
    pub(super) fn converts(&self, id: FunctionId) -> bool {
        let function = self.scope.function(id);
        self.scope.is_standard(id.file)
            && !function.generics.is_empty()
            && [name!("toJson"), name!("toForeign"), name!("decode")]
                .contains(&function.selector.name)
    }

    pub(super) fn is_print(&self, id: FunctionId) -> bool {
        [name!("print"), name!("printError")].contains(&self.scope.function(id).selector.name)
            && self.scope.is_standard(id.file)
    }

    /// Whether it is the standard `toString` for any type.
    pub(super) fn is_default_to_string(&self, id: FunctionId) -> bool {
        let function = self.scope.function(id);
        function.selector.is(name!("toString"), 0)
            && self.scope.is_standard(id.file)
            && self.scope.library().types.head(function.parameters[0]) == Head::Any
    }

    pub(super) fn check_constructor_later(
        &mut self,
        constructor: DefinitionId,
        arguments: &[Type],
        span: Span,
    ) {
        if self.scope.definition(constructor).generics.iter().any(Generic::is_constrained) {
            self.later(span, Task::Constructor(constructor, arguments.into()));
        }
    }

    pub(super) fn check_annotations_later(&mut self) {
        for used in self.annotations.constructor_uses.get(&self.current.id).into_iter().flatten() {
            let arguments: TypeList = used.arguments.iter().map(|&ty| self.inside(ty)).collect();
            self.check_constructor_later(used.constructor, &arguments, used.span);
        }
    }
}
