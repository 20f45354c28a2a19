//! Decides whether a type meets a constraint.

use super::Checker;
use super::answers::{Answer, Question};
use super::candidates::{Choice, Fit};
use super::waiting::Wait;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type, TypeList};
use crate::source::{FileId, Name, Span};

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

    pub(super) fn meets(&mut self, ty: Type, interface: DefinitionId) -> Answer {
        let ty = self.table.resolve(ty);
        if self.table.is_unknown(ty) {
            return Ok(Fit::Maybe);
        }
        let is_reported = self.table.types.has_error(ty) || self.answers.is_past_limit();
        if is_reported || self.is_given(ty, interface) == Fit::Yes {
            return Ok(Fit::Yes);
        }
        let question = (ty, interface);
        if let Some(answer) = self.answers.recall(question) {
            return answer;
        }
        let asking = self.answers.begin(question);
        if self.answers.is_past_limit() {
            self.too_many_steps(interface);
        }
        let answer = self.has_implementations(question, asking.is_circular);
        self.answers.end(asking, &answer);
        answer
    }

    fn has_implementations(&mut self, (ty, interface): Question, is_circular: bool) -> Answer {
        self.members(interface, true).into_iter().try_fold(Fit::Yes, |fit, required| {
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
                let inquiry = std::mem::take(&mut self.answers.inquiry);
                let returned = self.settled_result(found.id, &own_arguments, span);
                self.answers.inquiry = inquiry;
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
