//! Decides whether a type meets a constraint, and lists what must be proved once all is known.

use rustc_hash::FxHashMap;

use super::candidates::{Choice, Fit};
use super::dictionaries::Built;
use super::waiting::Wait;
use super::{Callee, Checker};
use crate::keli::resolve::{DefinitionId, FunctionId, Generic, Kind, Type, TypeList};
use crate::keli::syntax::{DeclarationId, Id};
use crate::source::{FileId, Name, Span};
use crate::{limits, name};

#[derive(Default)]
pub struct Constraints {
    tasks: Vec<(DeclarationId, Span, Task)>,
    /// The questions that the one at hand is part of.
    asking: Vec<(Type, DefinitionId)>,
    /// A question was cut short, so a refusal may hold only for the way that it came up.
    was_cut_short: bool,
    answers: FxHashMap<(Type, DefinitionId), Result<Fit, Unmet>>,
    /// One for a type that has variables belongs to its declaration.
    pub(super) built: FxHashMap<(Option<DeclarationId>, Type, Vec<DefinitionId>), Built>,
}

enum Task {
    Call(Id<Callee>),
    Constructor(DefinitionId, TypeList),
    Print(Type),
}

/// Who asks a type to meet a constraint, and where.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub span: Span,
    /// The function's selector or the type constructor's name.
    pub asker: Name,
    pub file: FileId,
    pub variable: Span,
}

/// Why a type does not meet an interface.
#[derive(Clone)]
pub(super) struct Unmet {
    pub required: FunctionId,
    pub type_arguments: TypeList,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Missing,
    Ambiguous,
    Circular,
    Returns(FunctionId, Type),
}

impl<'a> Checker<'a> {
    pub(super) fn demand_of_function(
        &self,
        function: FunctionId,
        variable: u32,
        span: Span,
    ) -> Demand {
        let declared = self.scope.function(function);
        let variable = declared.generics[variable as usize].name.span;
        Demand { span, asker: declared.selector.name, file: function.file, variable }
    }

    /// Unifies the properties of `row` with those of `ty`. Fails with the key that is at fault.
    pub(super) fn match_row(&mut self, ty: Type, row: Type) -> Result<Fit, Name> {
        match self.table.kind(ty) {
            Kind::Variable(_) => return Ok(Fit::Maybe),
            Kind::Error => return Ok(Fit::Yes),
            _ => {}
        }
        let object = self.known_properties(ty);
        for (key, wanted) in self.table.types.properties(row).collect::<Vec<_>>() {
            let found = self.table.types.property(object, key).ok_or(key)?;
            self.table.unify(wanted, found).map_err(|_| key)?;
        }
        Ok(Fit::Yes)
    }

    pub(super) fn require_row(&mut self, ty: Type, row: Type, demand: Demand) {
        match self.match_row(ty, row) {
            Ok(Fit::Maybe) => self.wait(Wait::Row { ty, row, demand }),
            Ok(_) => {}
            Err(key) => {
                self.row_not_met(ty, row, key, demand);
                self.table.poison(row);
            }
        }
    }

    /// Whether the type is a variable whose function is passed a dictionary for the interface.
    pub(super) fn is_given(&self, ty: Type, interface: DefinitionId) -> Fit {
        let declares =
            |ty: Type| self.rigid(ty).is_some_and(|rigid| rigid.interfaces.contains(&interface));
        let mut in_scope = self
            .found
            .declarations
            .get(self.current.index())
            .into_iter()
            .flat_map(|facts| &facts.rigids);
        match self.table.kind(ty) {
            _ if declares(ty) => Fit::Yes,
            Kind::Variable(_) if in_scope.any(|&rigid| declares(rigid)) => Fit::Maybe,
            _ => Fit::No,
        }
    }

    pub(super) fn meets(&mut self, ty: Type, interface: DefinitionId) -> Result<Fit, Unmet> {
        let ty = self.table.resolve(ty);
        if self.table.is_unknown(ty) {
            return Ok(Fit::Maybe);
        }
        if self.table.types.has_error(ty) || self.is_given(ty, interface) == Fit::Yes {
            return Ok(Fit::Yes);
        }
        let question = (ty, interface);
        if let Some(answer) = self.constraints.answers.get(&question) {
            return answer.clone();
        }
        let asking = &self.constraints.asking;
        let is_circular = asking.contains(&question) || asking.len() >= limits::CONSTRAINT_DEPTH;
        let was_cut_short = std::mem::replace(&mut self.constraints.was_cut_short, is_circular);
        self.constraints.asking.push(question);
        let answer =
            self.members(interface, true).into_iter().try_fold(Fit::Yes, |fit, required| {
                let type_arguments = self.member_types(required, ty);
                let found = if is_circular {
                    Err(Reason::Circular)
                } else {
                    self.has_implementation(required, &type_arguments)
                };
                found.map(|found| found.min(fit)).map_err(|reason| Unmet {
                    required,
                    type_arguments,
                    reason,
                })
            });
        self.constraints.asking.pop();
        if matches!(answer, Ok(Fit::Yes)) || (answer.is_err() && !self.constraints.was_cut_short) {
            self.constraints.answers.insert(question, answer.clone());
        }
        self.constraints.was_cut_short |= was_cut_short;
        answer
    }

    pub(super) fn members(&self, interface: DefinitionId, required: bool) -> Vec<FunctionId> {
        let module = self.scope.module(interface.file);
        let members = self
            .scope
            .definition(interface)
            .members()
            .iter()
            .map(|&index| module.function_id(index));
        members.filter(|&member| self.scope.function(member).is_required() == required).collect()
    }

    /// The values of a member's type variables when `ty` is to meet its interface.
    pub(super) fn member_types(&mut self, member: FunctionId, ty: Type) -> TypeList {
        let function = self.scope.function(member);
        self.make_rigid(
            member.file,
            &function.generics,
            function.member().map(|member| (member.variable, ty)),
        )
    }

    pub(super) fn parameters_for(
        &mut self,
        function: FunctionId,
        type_arguments: &[Type],
    ) -> TypeList {
        let signature = self.signature(function);
        signature
            .parameters
            .iter()
            .map(|&ty| self.table.types.substitute(ty, type_arguments))
            .collect()
    }

    fn has_implementation(
        &mut self,
        required: FunctionId,
        type_arguments: &[Type],
    ) -> Result<Fit, Reason> {
        let arguments = self.parameters_for(required, type_arguments);
        let selector = self.scope.function(required).selector;
        if let Some(property) = self.getter(selector, arguments[0]) {
            let wanted = self.result_of(required, type_arguments, Span::default());
            return if self.table.can_unify(wanted, property) {
                Ok(Fit::Yes)
            } else {
                Err(Reason::Returns(required, property))
            };
        }
        let candidates = self.candidates(selector, arguments[0]);
        match self.choose(&candidates, &arguments, false) {
            Choice::None => Err(Reason::Missing),
            Choice::Ambiguous(_) => Err(Reason::Ambiguous),
            Choice::Undecided(_) => Ok(Fit::Maybe),
            Choice::One(found) => {
                let (_, own_arguments) =
                    self.fit_types(&found, &arguments).ok_or(Reason::Missing)?;
                let span = self
                    .tree
                    .declarations
                    .get(self.current.index())
                    .map(|current| current.span)
                    .unwrap_or_default();
                // Inferring the function asks questions of its own, which are no part of this one.
                let asking = std::mem::take(&mut self.constraints.asking);
                let returned = self.settled_result(found.id, &own_arguments, span);
                self.constraints.asking = asking;
                let wanted = self.result_of(required, type_arguments, span);
                if let Some(returned) = returned
                    && !self.table.can_unify(wanted, returned)
                {
                    return Err(Reason::Returns(found.id, returned));
                }
                let is_open = arguments.iter().any(|&ty| self.table.types.has_variable(ty));
                Ok(if is_open { self.fit(&found, &arguments) } else { Fit::Yes })
            }
        }
    }

    fn later(&mut self, span: Span, task: Task) {
        self.constraints.tasks.push((self.current, span, task));
    }

    pub(super) fn print_later(&mut self, ty: Type, span: Span) {
        self.later(span, Task::Print(ty));
    }

    pub(super) fn complete_call_later(&mut self, callee: Id<Callee>, span: Span) {
        let id = self.found.calls[callee.index()].function;
        if self.scope.function(id).generics.iter().any(Generic::takes_dictionary)
            || self.is_print(id)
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
        // Some answers took on trust the result of a function that was still being inferred.
        self.constraints.answers.clear();
        // Doing a task can add further ones, but only of calls that it has completed itself.
        for (owner, span, task) in std::mem::take(&mut self.constraints.tasks) {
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

    pub(super) fn require_interfaces(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        demand: Demand,
    ) -> bool {
        let unmet = interfaces
            .iter()
            .find_map(|&interface| Some((interface, self.meets(ty, interface).err()?)));
        unmet
            .map(|(interface, unmet)| self.interface_not_met(ty, interface, &unmet, demand))
            .is_none()
    }
}
