//! Orders overloads: one is more specific than another if its parameters are an instance of the
//! other's.

use std::rc::Rc;

use super::{Signature, Solver};
use crate::keli::resolve::{Kind, Type};
use crate::keli::types::table::Instance;

impl Solver<'_, '_> {
    pub fn most_specific(&mut self, rivals: &[Rc<Signature>]) -> Option<usize> {
        self.winner(rivals, |solver, one, other| solver.is_instance(one, other))
    }

    pub fn most_general(&mut self, rivals: &[Rc<Signature>]) -> Option<usize> {
        self.winner(rivals, |solver, one, other| solver.is_instance(other, one))
    }

    /// The rival that `is_as_good` as every other. Among equals the module's own wins.
    fn winner(
        &mut self,
        rivals: &[Rc<Signature>],
        is_as_good: impl Fn(&mut Self, &Signature, &Signature) -> bool,
    ) -> Option<usize> {
        let mut beats = |one: usize, other: usize| {
            let (one, other) = (&*rivals[one], &*rivals[other]);
            let is_nearer = self.scope.nearness(one.id.file) > self.scope.nearness(other.id.file);
            is_as_good(self, one, other) && (is_nearer || !is_as_good(self, other, one))
        };
        let best =
            (0..rivals.len()).reduce(|best, next| if beats(next, best) { next } else { best })?;
        (0..rivals.len()).all(|other| other == best || beats(best, other)).then_some(best)
    }

    fn is_instance(&mut self, specific: &Signature, general: &Signature) -> bool {
        // Neither side has a variable, so this binds nothing. The parameters of `specific` are
        // compared like any other type.
        let mut instance = Instance::default();
        let mut pairs = general.parameters.iter().zip(&specific.parameters);
        if !pairs.all(|(&pattern, &ty)| {
            self.checker.table.unify_pattern(pattern, ty, &mut instance).is_ok()
        }) {
            return false;
        }
        let has_rows = general.rows.iter().all(|&(variable, row)| {
            instance.slot(variable).is_none_or(|ty| self.has_row(specific, ty, row, &mut instance))
        });
        has_rows
            && (0..).zip(&general.function.generics).all(|(index, wanted)| {
                match instance.slot(index).map(|ty| self.checker.table.kind(ty)) {
                    Some(Kind::Parameter(own, _)) => {
                        let offered = &specific.function.generics[own as usize].interfaces;
                        wanted.interfaces.iter().all(|interface| offered.contains(interface))
                    }
                    // Both functions fit the call, so a concrete type does meet the constraint.
                    _ => true,
                }
            })
    }

    /// Whether `ty`, from the signature `owner`, is sure to have an instance of the row's properties.
    fn has_row(&mut self, owner: &Signature, ty: Type, row: Type, instance: &mut Instance) -> bool {
        let object = match self.checker.table.kind(ty) {
            Kind::Parameter(own, _) => {
                owner.rows.iter().find(|(variable, _)| *variable == own).map(|&(_, row)| row)
            }
            _ => Some(self.checker.table.expose(ty)),
        };
        let wanted: Vec<_> = self.checker.table.types.properties(row).collect();
        wanted.into_iter().all(|(key, pattern)| {
            let found = object.and_then(|object| self.checker.table.types.property(object, key));
            found.is_some_and(|found| {
                self.checker.table.unify_pattern(pattern, found, instance).is_ok()
            })
        })
    }
}
