//! Deals with a constrained type variable that nothing has decided, as in `[].sort`.
//!
//! That is mostly harmless: no value has such a type, so no function that takes one is ever called.
//! But a required function may need no such value, and foreign code may make one up.

use super::Checker;
use super::candidates::{Choice, Fit};
use super::constraints::Demand;
use super::table::Instance;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};

impl Checker<'_> {
    /// If a required function could be called for the unknown `ty`, takes the only type that has
    /// them all, or else warns.
    pub(super) fn decide_if_needed(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        demand: Demand,
    ) {
        let ty = self.table.expose(ty);
        if !self.table.is_unknown(ty) || self.generalised.contains(&ty) {
            return;
        }
        let required: Vec<_> =
            interfaces.iter().flat_map(|&interface| self.members(interface, true)).collect();
        let has_values = self.foreign_types.contains(&ty);
        let Some(&callable) = required.iter().find(|&&id| has_values || !self.takes_value(id))
        else {
            return;
        };
        let snapshot = self.table.snapshot();
        required.into_iter().for_each(|id| self.assume_only_implementation(id, ty));
        if !interfaces.iter().all(|&interface| matches!(self.meets(ty, interface), Ok(Fit::Yes))) {
            self.table.roll_back(snapshot);
            self.undecided_type(callable, demand);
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
        let type_arguments = self.member_types(required, ty);
        let arguments = self.parameters_for(required, &type_arguments);
        let candidates = self.candidates(self.scope.function(required).selector, arguments[0]);
        if let Choice::One(only) = self.choose(&candidates, &arguments, false) {
            self.match_arguments(&only, &arguments, &mut Instance::default());
        }
    }
}
