//! Holds types to the constraints of type variables, and reports those that fall short.

use super::Checker;
use super::obligations::Obligation;
use super::solver::Fit;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Scope, Type};
use crate::source::{FileId, Name, Span};

/// Who asks a type to meet a constraint, and where.
#[derive(Clone, Copy)]
pub(super) struct Cause {
    pub span: Span,
    /// The function's selector or the type constructor's name.
    pub asker: Name,
    pub file: FileId,
    pub variable: Span,
}

impl Cause {
    /// A call of `function`, for the sake of its nth type variable.
    pub fn of_call(scope: Scope, function: FunctionId, variable: u32, span: Span) -> Self {
        let declared = scope.function(function);
        let variable = declared.generics[variable as usize].name.span;
        Self { span, asker: declared.selector.name, file: function.file, variable }
    }
}

impl Checker<'_> {
    pub(super) fn require_row(&mut self, ty: Type, row: Type, cause: Cause) {
        match self.solver().match_row(ty, row) {
            Ok(Fit::Maybe) => self.register(Obligation::Row { ty, row, cause }),
            Ok(_) => {}
            Err(key) => {
                self.row_not_met(ty, row, key, cause);
                self.table.poison(row);
            }
        }
    }

    /// Whether the type is a variable whose function is passed a dictionary for the interface.
    pub(super) fn is_given(&self, ty: Type, interface: DefinitionId) -> Fit {
        let declares =
            |ty: Type| self.rigid(ty).is_some_and(|rigid| rigid.interfaces.contains(&interface));
        let mut in_scope = self.summary().rigids.iter();
        match self.table.kind(ty) {
            _ if declares(ty) => Fit::Yes,
            Kind::Variable(_) if in_scope.any(|&rigid| declares(rigid)) => Fit::Maybe,
            _ => Fit::No,
        }
    }

    pub(super) fn require_interfaces(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        cause: Cause,
    ) -> bool {
        let unmet = interfaces
            .iter()
            .find_map(|&interface| Some((interface, self.solver().evaluate(ty, interface).err()?)));
        unmet
            .map(|(interface, unmet)| self.interface_not_met(ty, interface, &unmet, cause))
            .is_none()
    }
}
