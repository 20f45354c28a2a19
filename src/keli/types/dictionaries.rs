//! Builds the dictionaries that calls pass, last of all, when every type in the module is known.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::candidates::{Candidates, Choice, Fit, Signature};
use super::constraints::{Demand, Reason, Unmet};
use super::table::Instance;
use super::waiting::Force;
use super::{Callee, Checker, Dictionary, Entry, Uses};
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Role, Type};
use crate::keli::syntax::{DeclarationId, Id, Selector};
use crate::name;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Dictionaries {
    /// One for a type that has variables belongs to its declaration.
    built: FxHashMap<(Option<DeclarationId>, Type, Vec<DefinitionId>), Built>,
    /// The defaults that are being replaced, each with its type.
    replacing: Vec<(Type, FunctionId)>,
    /// The functions that have been reported for replacing no default.
    unreplaced: FxHashSet<FunctionId>,
}

/// A dictionary, and what each declaration that passes it comes to depend on.
struct Built {
    id: Id<Dictionary>,
    uses: Uses,
    has_effects: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn complete_call(&mut self, callee: Id<Callee>, span: Span) {
        let Callee { function, ref type_arguments, .. } = self.found.calls[callee.index()];
        let type_arguments = type_arguments.clone();
        if self.is_print(function) {
            self.found.calls[callee.index()].delegate = self.own_printer(type_arguments[0], span);
        } else if self.is_structural_comparison(function) {
            self.complete_comparison(callee, type_arguments[0], span);
        }
        let generics = (0..).zip(&self.scope.function(function).generics).zip(type_arguments);
        for ((variable, generic), ty) in
            generics.filter(|((_, generic), _)| generic.takes_dictionary())
        {
            let demand = self.demand_of_function(function, variable, span);
            self.decide_if_needed(ty, &generic.interfaces, demand);
            if self.require_interfaces(ty, &generic.interfaces, demand) {
                let dictionary = self.dictionary(ty, &generic.interfaces, demand);
                self.found.calls[callee.index()].dictionaries.push(dictionary);
            }
        }
    }

    fn dictionary(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        demand: Demand,
    ) -> Id<Dictionary> {
        let ty = self.table.resolve(ty);
        let is_open = self.table.types.has_rigid(ty) || self.table.types.has_variable(ty);
        let key = (is_open.then_some(self.current), ty, interfaces.to_vec());
        let built = self.dictionaries.built.remove(&key).unwrap_or_else(|| {
            let current = self.current.index();
            let outer_uses = std::mem::take(&mut self.uses[current]);
            let had_effects = std::mem::take(&mut self.found.declarations[current].has_effects);
            let id = self.build_dictionary(ty, interfaces, demand);
            let mut uses = std::mem::replace(&mut self.uses[current], outer_uses);
            uses.sort_unstable();
            uses.dedup();
            let has_effects =
                std::mem::replace(&mut self.found.declarations[current].has_effects, had_effects);
            Built { id, uses, has_effects }
        });
        self.uses[self.current.index()].extend_from_slice(&built.uses);
        self.found.declarations[self.current.index()].has_effects |= built.has_effects;
        self.dictionaries.built.entry(key).insert_entry(built).get().id
    }

    fn build_dictionary(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        demand: Demand,
    ) -> Id<Dictionary> {
        let is_given = interfaces.iter().all(|&interface| self.is_given(ty, interface) == Fit::Yes);
        let dictionary = match self.as_rigid(ty).filter(|_| is_given) {
            Some(rigid) => Dictionary::Given(rigid),
            None => {
                let entries = self.entries(ty, interfaces, demand);
                Dictionary::Built { ty, entries, is_closed: !self.table.types.has_rigid(ty) }
            }
        };
        Id::push(&mut self.found.dictionaries, dictionary)
    }

    fn entries(&mut self, ty: Type, interfaces: &[DefinitionId], demand: Demand) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        if self.answers.is_past_limit() {
            return entries;
        }
        if self.table.is_unknown(ty) || self.table.types.has_error(ty) {
            // As in `[].sort`, no value has this type, unless a later use gets to choose it.
            if self.generalised.remove(&ty) {
                self.open_constraint(interfaces[0], demand);
            }
            return entries;
        }
        for required in [true, false] {
            for member in interfaces
                .iter()
                .flat_map(|&interface| self.members(interface, required))
                .collect::<Vec<_>>()
            {
                let Some(key) = self.scope.function(member).member().map(|member| member.key)
                else {
                    continue;
                };
                let entry = self.entry_without_circle(member, ty, demand);
                let function_of = |entry: &Entry| {
                    entry.callee.map(|callee| self.found.calls[callee.index()].function)
                };
                // A default that stays must not find another function under its key.
                let meant = entry.as_ref().map_or(Some(member), function_of);
                // The dictionary that was passed in has one function for a key, as its caller checked.
                let is_given = |function: Option<FunctionId>| {
                    let member = function.and_then(|id| self.scope.function(id).member());
                    member.is_some_and(|member| self.is_given(ty, member.interface) == Fit::Yes)
                };
                match entries.iter().find(|earlier| earlier.key == key).map(function_of) {
                    Some(earlier)
                        if earlier != meant && !(is_given(earlier) && is_given(meant)) =>
                    {
                        self.clashing_members(key, demand);
                    }
                    Some(_) => {}
                    None => entries.extend(entry),
                }
            }
        }
        entries
    }

    /// Like `entry`, but the function cannot be one that needs this very entry, without end.
    fn entry_without_circle(&mut self, id: FunctionId, ty: Type, demand: Demand) -> Option<Entry> {
        let (building, replacing) = (&mut self.answers.building, &mut self.dictionaries.replacing);
        let outer = (building.len(), replacing.len());
        match self.scope.function(id).role {
            Role::Required(member) => building.push((ty, member.interface)),
            _ if replacing.contains(&(ty, id)) => return None,
            _ => replacing.push((ty, id)),
        }
        let entry = self.entry(id, ty, demand);
        self.answers.building.truncate(outer.0);
        self.dictionaries.replacing.truncate(outer.1);
        entry
    }

    /// The function that `ty` has for a member. A default that it does not replace needs no entry.
    fn entry(&mut self, id: FunctionId, ty: Type, demand: Demand) -> Option<Entry> {
        let function = self.scope.function(id);
        let member = function.member()?;
        let type_arguments = self.member_types(id, ty);
        let arguments = self.parameters_for(id, &type_arguments);
        let (key, selector) = (member.key, function.selector);
        if let Some(property) = self.getter(selector, arguments[0]) {
            let wanted = self.result_of(id, &type_arguments, demand.span);
            return self.table.unify(wanted, property).is_ok().then(|| Entry {
                key,
                callee: None,
                selector,
                given: Vec::new(),
            });
        }
        // Only a given interface can come up inside itself, and its given function ends that.
        let building = self.answers.building.iter();
        let is_nested = building.filter(|&&outer| outer == (ty, member.interface)).count() > 1;
        let candidates = match function.is_required() && is_nested {
            true => Rc::new(Candidates::only_near(smallvec![self.signature(id)])),
            // The program cannot name such a member, so only the library replaces it.
            false if !self.scope.is_reachable(selector.name, id.file) => {
                let overloads = self.scope.library().overloads(selector, self.table.known_head(ty));
                Rc::new(Candidates::only_near(overloads.map(|id| self.signature(id)).collect()))
            }
            false => self.candidates(selector, arguments[0]),
        };
        let Some(found) = self.final_choice(&candidates, &arguments) else {
            if function.is_required() {
                self.open_constraint(member.interface, demand);
            }
            return None;
        };
        let takes_any = matches!(self.table.types.kind(found.parameters[0]), Kind::Parameter(..))
            && found.rows.is_empty();
        let is_replaced = !takes_any || self.is_given(ty, member.interface) == Fit::Yes;
        if matches!(function.role, Role::Default(_)) && !is_replaced {
            return None;
        }
        let wanted = self.result_of(id, &type_arguments, demand.span);
        let mut callers_choice = self.table.unknowns(wanted);
        let of_receiver = self.table.unknowns(ty);
        callers_choice.retain(|unknown| !of_receiver.contains(unknown));
        let callee = match self.implicit_call(&found, &arguments, wanted, demand.span) {
            Ok(callee) => callee,
            // For a type with unknown parts, this is the first time that a function is settled on.
            Err(returned) if function.is_required() => {
                let reason = Reason::Returns(found.id, returned);
                let unmet = Unmet { required: id, type_arguments, reason };
                self.interface_not_met(ty, member.interface, &unmet, demand);
                return None;
            }
            Err(returned) => {
                // Where an interface requires such a function, that is what it is there for.
                let is_required = candidates.all().any(|other| other.function.is_required());
                if !is_required
                    && !self.scope.is_standard(found.id.file)
                    && self.dictionaries.unreplaced.insert(found.id)
                {
                    self.unreplaced_default(id, found.id, [wanted, returned], demand);
                }
                return None;
            }
        };
        if callers_choice.iter().any(|&open| !self.table.is_unknown(open)) {
            self.narrowed_default(id, found.id, demand);
        }
        let others = (0..).zip(&function.generics).zip(type_arguments);
        let given = others.filter(|((index, generic), _)| {
            *index != member.variable && generic.takes_dictionary()
        });
        Some(Entry {
            key,
            callee: Some(callee),
            selector,
            given: given.filter_map(|(_, ty)| self.as_rigid(ty)).collect(),
        })
    }

    fn final_choice(
        &mut self,
        candidates: &Candidates<'a>,
        arguments: &[Type],
    ) -> Option<Rc<Signature<'a>>> {
        let choice = match self.choose(candidates, arguments, false) {
            Choice::Undecided(contest) => {
                self.force_choice(contest, candidates, arguments, Force::Generic)
            }
            decided => decided,
        };
        if let Choice::One(found) = choice { Some(found) } else { None }
    }

    /// A call that the program does not spell out, or else the other result that the function has.
    pub(super) fn implicit_call(
        &mut self,
        found: &Signature,
        arguments: &[Type],
        wanted: Type,
        span: Span,
    ) -> Result<Id<Callee>, Type> {
        let mut instance = Instance::default();
        self.match_arguments(found, arguments, &mut instance);
        let type_arguments = self.table.arguments(found.function.generics.len(), &mut instance);
        let returned = self.result_of(found.id, &type_arguments, span);
        self.table.unify(wanted, returned).map_err(|_| returned)?;
        let callee = self.record_call(found.id, type_arguments, span);
        self.complete_call(callee, span);
        Ok(callee)
    }

    /// The program's own `toString` for a value that is about to be printed.
    pub(super) fn own_printer(&mut self, ty: Type, span: Span) -> Option<Id<Callee>> {
        if self.table.kind(ty) == Kind::String || self.scope.imports.library.is_none() {
            return None;
        }
        let near = self.candidates(Selector { name: name!("toString"), arity: 0 }, ty).near.clone();
        let found = self.final_choice(&Candidates::only_near(near), &[ty])?;
        self.implicit_call(&found, &[ty], Type::STRING, span).ok()
    }
}
