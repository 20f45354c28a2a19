//! Evaluates goals: whether a type has the properties of a row, or the functions of an interface.

use super::cache::{Evaluation, Goal};
use super::{Choice, Fit, Solver};
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Scope, Type, TypeList};
use crate::source::{Name, Span};

/// Why a type does not meet an interface.
#[derive(Clone)]
pub struct Unmet {
    pub required: FunctionId,
    pub type_arguments: TypeList,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub enum Reason {
    Missing,
    Ambiguous,
    Circular,
    Returns(FunctionId, Type),
}

impl<'a> Solver<'_, 'a> {
    /// Unifies the properties of `row` with those of `ty`. Fails with the key that is at fault.
    pub fn match_row(&mut self, ty: Type, row: Type) -> Result<Fit, Name> {
        match self.checker.table.kind(ty) {
            Kind::Variable(_) => return Ok(Fit::Maybe),
            Kind::Error => return Ok(Fit::Yes),
            _ => {}
        }
        let object = self.checker.known_properties(ty);
        for (key, wanted) in self.checker.table.types.properties(row).collect::<Vec<_>>() {
            let found = self.checker.table.types.property(object, key).ok_or(key)?;
            self.checker.table.unify(wanted, found).map_err(|_| key)?;
        }
        Ok(Fit::Yes)
    }

    pub fn evaluate(&mut self, ty: Type, interface: DefinitionId) -> Evaluation {
        let ty = self.checker.table.resolve(ty);
        if self.checker.table.is_unknown(ty) {
            return Ok(Fit::Maybe);
        }
        let is_reported = self.checker.table.types.has_error(ty)
            || self.checker.solver.evaluations.is_past_limit();
        if is_reported || self.checker.is_given(ty, interface) == Fit::Yes {
            return Ok(Fit::Yes);
        }
        let goal = (ty, interface);
        if let Some(result) = self.checker.solver.evaluations.recall(goal) {
            return result;
        }
        let entry = self.checker.solver.evaluations.begin(goal);
        if self.checker.solver.evaluations.is_past_limit() {
            self.checker.too_many_steps(interface);
        }
        let result = self.has_implementations(goal, entry.is_circular);
        self.checker.solver.evaluations.end(entry, &result);
        result
    }

    fn has_implementations(&mut self, (ty, interface): Goal, is_circular: bool) -> Evaluation {
        members(self.scope, interface, true).into_iter().try_fold(Fit::Yes, |fit, required| {
            let type_arguments = self.member_types(required, ty);
            let found = match is_circular {
                true => Err(Reason::Circular),
                false => self.has_implementation(required, &type_arguments),
            };
            found.map(|found| found.min(fit)).map_err(|reason| Unmet {
                required,
                type_arguments,
                reason,
            })
        })
    }

    /// The values of a member's type variables when `ty` is to meet its interface.
    pub fn member_types(&mut self, member: FunctionId, ty: Type) -> TypeList {
        let function = self.scope.function(member);
        self.checker.make_rigid(
            member.file,
            &function.generics,
            function.member().map(|member| (member.variable, ty)),
        )
    }

    pub fn parameters_for(&mut self, function: FunctionId, type_arguments: &[Type]) -> TypeList {
        let signature = self.signature(function);
        signature
            .parameters
            .iter()
            .map(|&ty| self.checker.table.types.substitute(ty, type_arguments))
            .collect()
    }

    fn has_implementation(
        &mut self,
        required: FunctionId,
        type_arguments: &[Type],
    ) -> Result<Fit, Reason> {
        let arguments = self.parameters_for(required, type_arguments);
        let selector = self.scope.function(required).selector;
        if let Some(property) = self.checker.getter(selector, arguments[0]) {
            let wanted = self.checker.result_of(required, type_arguments, Span::default());
            return if self.checker.table.can_unify(wanted, property) {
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
                let span = self.checker.tree[self.checker.current.id].span;
                // Inferring the function has root goals of its own.
                let search = std::mem::take(&mut self.checker.solver.evaluations.search);
                let returned = self.checker.result_unless_open(found.id, &own_arguments, span);
                self.checker.solver.evaluations.search = search;
                let wanted = self.checker.result_of(required, type_arguments, span);
                if let Some(returned) = returned
                    && !self.checker.table.can_unify(wanted, returned)
                {
                    return Err(Reason::Returns(found.id, returned));
                }
                let is_open = arguments.iter().any(|&ty| self.checker.table.types.has_variable(ty));
                Ok(if is_open { self.fit(&found, &arguments) } else { Fit::Yes })
            }
        }
    }
}

/// The functions that an interface requires, or else its defaults.
pub fn members(scope: Scope, interface: DefinitionId, required: bool) -> Vec<FunctionId> {
    let module = scope.module(interface.file);
    let all = scope.definition(interface).members().iter().map(|&index| module.function_id(index));
    all.filter(|&member| scope.function(member).is_required() == required).collect()
}
