//! Finds the function that a type has for each member of an interface.

use std::rc::Rc;

use smallvec::smallvec;

use super::DictionaryBuilder;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Role, Type};
use crate::keli::types::Entry;
use crate::keli::types::constraints::Cause;
use crate::keli::types::obligations::Fallback;
use crate::keli::types::solver::{Candidates, Choice, Fit, Reason, Signature, Unmet, members};

impl<'a> DictionaryBuilder<'_, 'a> {
    pub(super) fn entries(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        cause: Cause,
    ) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        if self.checker.solver.evaluations.is_past_limit() {
            return entries;
        }
        if self.checker.table.is_unknown(ty) || self.checker.table.types.has_error(ty) {
            // As in `[].sort`, no value has this type, unless a later use gets to choose it.
            if self.generalised.remove(&ty) {
                self.checker.open_constraint(interfaces[0], cause);
            }
            return entries;
        }
        for required in [true, false] {
            for member in interfaces
                .iter()
                .flat_map(|&interface| members(self.scope, interface, required))
                .collect::<Vec<_>>()
            {
                let Some(key) = self.scope.function(member).member().map(|member| member.key)
                else {
                    continue;
                };
                let entry = self.entry_without_cycle(member, ty, cause);
                let function_of = |entry: &Entry| {
                    entry
                        .callee
                        .map(|callee| self.checker.result.arena.calls[callee.index()].function)
                };
                // A default that stays must not find another function under its key.
                let meant = entry.as_ref().map_or(Some(member), function_of);
                // The dictionary that was passed in has one function for a key, as its caller checked.
                let is_given = |function: Option<FunctionId>| {
                    let member = function.and_then(|id| self.scope.function(id).member());
                    member.is_some_and(|member| {
                        self.checker.is_given(ty, member.interface) == Fit::Yes
                    })
                };
                match entries.iter().find(|earlier| earlier.key == key).map(function_of) {
                    Some(earlier)
                        if earlier != meant && !(is_given(earlier) && is_given(meant)) =>
                    {
                        self.checker.clashing_members(key, cause);
                    }
                    Some(_) => {}
                    None => entries.extend(entry),
                }
            }
        }
        entries
    }

    /// Like `entry`, but the function cannot be one that needs this very entry, without end.
    fn entry_without_cycle(&mut self, id: FunctionId, ty: Type, cause: Cause) -> Option<Entry> {
        let (building, replacing) =
            (&mut self.checker.solver.evaluations.building, &mut self.replacing);
        let outer = (building.len(), replacing.len());
        match self.scope.function(id).role {
            Role::Required(member) => building.push((ty, member.interface)),
            _ if replacing.contains(&(ty, id)) => return None,
            _ => replacing.push((ty, id)),
        }
        let entry = self.entry(id, ty, cause);
        self.checker.solver.evaluations.building.truncate(outer.0);
        self.replacing.truncate(outer.1);
        entry
    }

    /// The function that `ty` has for a member. A default that it does not replace needs no entry.
    fn entry(&mut self, id: FunctionId, ty: Type, cause: Cause) -> Option<Entry> {
        let function = self.scope.function(id);
        let member = function.member()?;
        let type_arguments = self.solver().member_types(id, ty);
        let arguments = self.solver().parameters_for(id, &type_arguments);
        let (key, selector) = (member.key, function.selector);
        if let Some(property) = self.checker.getter(selector, arguments[0]) {
            let wanted = self.checker.result_of(id, &type_arguments, cause.span);
            return self.checker.table.unify(wanted, property).is_ok().then(|| Entry {
                key,
                callee: None,
                selector,
                given: Vec::new(),
            });
        }
        // Only a given interface can come up inside itself, and its given function ends that.
        let building = self.checker.solver.evaluations.building.iter();
        let is_nested = building.filter(|&&outer| outer == (ty, member.interface)).count() > 1;
        let candidates = match function.is_required() && is_nested {
            true => Rc::new(Candidates::of(smallvec![self.solver().signature(id)])),
            // The program cannot name such a member, so only the library replaces it.
            false if !self.scope.is_reachable(selector.name, id.file) => {
                let overloads =
                    self.scope.library().overloads(selector, self.checker.table.known_head(ty));
                Rc::new(Candidates::of(overloads.map(|id| self.solver().signature(id)).collect()))
            }
            false => self.solver().candidates(selector, arguments[0]),
        };
        let Some(found) = self.final_choice(&candidates, &arguments) else {
            if function.is_required() {
                self.checker.open_constraint(member.interface, cause);
            }
            return None;
        };
        let takes_any =
            matches!(self.checker.table.types.kind(found.parameters[0]), Kind::Parameter(..))
                && found.rows.is_empty();
        let is_replaced = !takes_any || self.checker.is_given(ty, member.interface) == Fit::Yes;
        if matches!(function.role, Role::Default(_)) && !is_replaced {
            return None;
        }
        let wanted = self.checker.result_of(id, &type_arguments, cause.span);
        let mut callers_choice = self.checker.table.unknowns(wanted);
        let of_receiver = self.checker.table.unknowns(ty);
        callers_choice.retain(|unknown| !of_receiver.contains(unknown));
        let callee = match self.implicit_call(&found, &arguments, wanted, cause.span) {
            Ok(callee) => callee,
            // For a type with unknown parts, this is the first time that a function is chosen.
            Err(returned) if function.is_required() => {
                let reason = Reason::Returns(found.id, returned);
                let unmet = Unmet { required: id, type_arguments, reason };
                self.checker.interface_not_met(ty, member.interface, &unmet, cause);
                return None;
            }
            Err(returned) => {
                // Where an interface requires such a function, that is what it is there for.
                let is_required = candidates.all().any(|other| other.function.is_required());
                if !is_required
                    && !self.scope.is_standard(found.id.file)
                    && self.unreplaced.insert(found.id)
                {
                    self.checker.unreplaced_default(id, found.id, [wanted, returned], cause);
                }
                return None;
            }
        };
        if callers_choice.iter().any(|&open| !self.checker.table.is_unknown(open)) {
            self.checker.narrowed_default(id, found.id, cause);
        }
        let others = (0..).zip(&function.generics).zip(type_arguments);
        let given = others.filter(|((index, generic), _)| {
            *index != member.variable && generic.takes_dictionary()
        });
        Some(Entry {
            key,
            callee: Some(callee),
            selector,
            given: given.filter_map(|(_, ty)| self.checker.as_rigid(ty)).collect(),
        })
    }

    pub(super) fn final_choice(
        &mut self,
        candidates: &Candidates<'a>,
        arguments: &[Type],
    ) -> Option<Rc<Signature<'a>>> {
        let choice = match self.solver().choose(candidates, arguments, false) {
            Choice::Undecided(viable) => {
                self.solver().choose_by_fallback(viable, candidates, arguments, Fallback::Generic)
            }
            decided => decided,
        };
        if let Choice::One(found) = choice { Some(found) } else { None }
    }
}
