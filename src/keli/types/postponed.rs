//! Work that needs every type of the module to be known: proving constraints, and finding printers.

use super::constraints::Demand;
use super::{Callee, Checker};
use crate::keli::resolve::{DefinitionId, FunctionId, Generic, Type, TypeList};
use crate::keli::syntax::{DeclarationId, Id};
use crate::name;
use crate::source::Span;

#[derive(Default)]
pub struct Postponed {
    tasks: Vec<(DeclarationId, Span, Task)>,
}

enum Task {
    Call(Id<Callee>),
    Constructor(DefinitionId, TypeList),
    Print(Type),
}

impl Checker<'_> {
    fn later(&mut self, span: Span, task: Task) {
        self.postponed.tasks.push((self.current, span, task));
    }

    pub(super) fn print_later(&mut self, ty: Type, span: Span) {
        self.later(span, Task::Print(ty));
    }

    pub(super) fn complete_call_later(&mut self, callee: Id<Callee>, span: Span) {
        let id = self.found.calls[callee.index()].function;
        if self.scope.function(id).generics.iter().any(Generic::takes_dictionary)
            || self.is_print(id)
            || self.is_structural_comparison(id)
        {
            self.later(span, Task::Call(callee));
        }
    }

    pub(super) fn is_print(&self, id: FunctionId) -> bool {
        self.scope.function(id).selector.is(name!("print"), 0) && self.scope.is_standard(id.file)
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
        for obligation in self.annotations.obligations.get(&self.current).into_iter().flatten() {
            let arguments: TypeList =
                obligation.arguments.iter().map(|&ty| self.inside(ty)).collect();
            self.check_constructor_later(obligation.constructor, &arguments, obligation.span);
        }
    }

    pub(super) fn settle_constraints(&mut self) {
        self.answers.forget();
        // Doing a task can add further ones, but only of calls that it has completed itself.
        let mut tasks = std::mem::take(&mut self.postponed.tasks);
        // Choosing the functions for `Array.of(_)` can tell what `_` is, so calls on that go last.
        tasks.sort_by_key(|(.., task)| self.has_unknown_variable(task));
        for (owner, span, task) in tasks {
            self.current = owner;
            match task {
                Task::Call(callee) => self.complete_call(callee, span),
                Task::Print(ty) => {
                    self.found.declarations[owner.index()].printer = self.own_printer(ty, span)
                }
                Task::Constructor(constructor, arguments) => {
                    self.check_constructor(constructor, &arguments, span)
                }
            }
        }
    }

    fn has_unknown_variable(&self, task: &Task) -> bool {
        let Task::Call(callee) = task else { return false };
        self.found.calls[callee.index()].type_arguments.iter().any(|&ty| self.table.is_unknown(ty))
    }

    fn check_constructor(&mut self, constructor: DefinitionId, arguments: &[Type], span: Span) {
        let definition = self.scope.definition(constructor);
        for (generic, &ty) in definition.generics.iter().zip(arguments) {
            let demand = Demand {
                span,
                asker: definition.name.name,
                file: constructor.file,
                variable: generic.name.span,
            };
            if let Some(row) = generic.row.filter(|_| !self.table.is_unknown(ty)) {
                let row = self.import(constructor.file, row);
                let row = self.table.types.substitute(row, arguments);
                self.require_row(ty, row, demand);
            }
            self.require_interfaces(ty, &generic.interfaces, demand);
        }
    }
}
