//! Deals with a constrained type variable that nothing has decided, as in `[].sort`.
//!
//! That is mostly harmless: no value has such a type, so no function that takes one is ever called.
//! But a required function may need no such value, and foreign code may make one up.

use super::DictionaryBuilder;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};
use crate::keli::types::constraints::Cause;
use crate::keli::types::solver::{Choice, Fit, members};
use crate::keli::types::table::Instance;

impl DictionaryBuilder<'_, '_> {
    /// If a required function could be called for the unknown `ty`, takes the only type that has
    /// them all, or else warns.
    pub(super) fn decide_if_needed(&mut self, ty: Type, interfaces: &[DefinitionId], cause: Cause) {
        let ty = self.checker.table.expose(ty);
        if !self.checker.table.is_unknown(ty) || self.generalised.contains(&ty) {
            return;
        }
        let required: Vec<_> =
            interfaces.iter().flat_map(|&interface| members(self.scope, interface, true)).collect();
        let has_values = self.foreign_variables.contains(&ty);
        let Some(&callable) = required.iter().find(|&&id| has_values || !self.takes_value(id))
        else {
            return;
        };
        let snapshot = self.checker.table.snapshot();
        required.into_iter().for_each(|id| self.assume_only_implementation(id, ty));
        if !interfaces
            .iter()
            .all(|&interface| matches!(self.solver().evaluate(ty, interface), Ok(Fit::Yes)))
        {
            self.checker.table.roll_back(snapshot);
            self.checker.undecided_type(callable, cause);
        }
    }

    /// Whether a required function is sure to be passed a value of the type that it is required of.
    fn takes_value(&self, required: FunctionId) -> bool {
        let (function, types) =
            (self.scope.function(required), &self.scope.module(required.file).types);
        let variable = function.member().map(|member| member.variable);
        function.parameters.iter().any(|&parameter| {
            matches!(types.kind(types.unalias(parameter)), Kind::Parameter(own, _) if Some(own) == variable)
        })
    }

    fn assume_only_implementation(&mut self, required: FunctionId, ty: Type) {
        let type_arguments = self.solver().member_types(required, ty);
        let arguments = self.solver().parameters_for(required, &type_arguments);
        let selector = self.scope.function(required).selector;
        let candidates = self.solver().candidates(selector, arguments[0]);
        if let Choice::One(only) = self.solver().choose(&candidates, &arguments, false) {
            self.solver().match_arguments(&only, &arguments, &mut Instance::default());
        }
    }
}
