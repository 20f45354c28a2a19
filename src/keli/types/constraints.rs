//! Decides whether a type meets a constraint, and builds the dictionaries that prove it.
//!
//! Choosing among overloads only needs the answer. Dictionaries are built last of all, when every
//! type in the module is known.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::candidates::{Candidates, Choice, Fit, Signature};
use super::table::Instance;
use super::waiting::{Force, Wait};
use super::{Callee, Checker, Dictionary, Entry};
use crate::keli::resolve::{DefinitionId, FunctionId, Generic, Kind, Role, Type, TypeList};
use crate::keli::syntax::{DeclarationId, Id, Selector};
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
    built: FxHashMap<(DeclarationId, Type, Vec<DefinitionId>), Id<Dictionary>>,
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

    fn members(&self, interface: DefinitionId, required: bool) -> Vec<FunctionId> {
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
    fn member_types(&mut self, member: FunctionId, ty: Type) -> TypeList {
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
        let candidates = self.candidates(self.scope.function(required).selector, arguments[0]);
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
                let returned = self.result_of(found.id, &own_arguments, span);
                let wanted = self.result_of(required, type_arguments, span);
                if !self.table.can_unify(wanted, returned) {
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

    fn is_print(&self, id: FunctionId) -> bool {
        self.scope.is_standard(id.file) && self.scope.function(id).selector.is(name!("print"), 0)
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

    fn require_interfaces(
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

    fn complete_call(&mut self, callee: Id<Callee>, span: Span) {
        let Callee { function, ref type_arguments, .. } = self.found.calls[callee.index()];
        let type_arguments = type_arguments.clone();
        if self.is_print(function) {
            self.found.calls[callee.index()].printer = self.own_printer(type_arguments[0], span);
        }
        let generics = (0..).zip(&self.scope.function(function).generics).zip(type_arguments);
        for ((variable, generic), ty) in
            generics.filter(|((_, generic), _)| generic.takes_dictionary())
        {
            let demand = self.demand_of_function(function, variable, span);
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
        // Each declaration builds its own, and so comes to depend on the functions in it.
        let key = (self.current, ty, interfaces.to_vec());
        if let Some(&known) = self.constraints.built.get(&key) {
            return known;
        }
        let is_given = interfaces.iter().all(|&interface| self.is_given(ty, interface) == Fit::Yes);
        let dictionary = match self.as_rigid(ty).filter(|_| is_given) {
            Some(rigid) => Dictionary::Given(rigid),
            None => {
                let entries = self.entries(ty, interfaces, demand);
                Dictionary::Built { ty, entries, is_closed: !self.table.types.has_rigid(ty) }
            }
        };
        let id = Id::push(&mut self.found.dictionaries, dictionary);
        self.constraints.built.insert(key, id);
        id
    }

    fn entries(&mut self, ty: Type, interfaces: &[DefinitionId], demand: Demand) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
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
                let Some(entry) = self.entry(member, ty, demand) else { continue };
                let function_of = |entry: &Entry| self.found.calls[entry.callee.index()].function;
                match entries.iter().find(|earlier| earlier.key == entry.key) {
                    Some(earlier)
                        if function_of(earlier) != function_of(&entry)
                            && self.as_rigid(ty).is_none() =>
                    {
                        self.clashing_members(entry.key, demand);
                    }
                    Some(_) => {}
                    None => entries.push(entry),
                }
            }
        }
        entries
    }

    /// The function that `ty` has for a member. A default that it does not replace needs no entry.
    fn entry(&mut self, id: FunctionId, ty: Type, demand: Demand) -> Option<Entry> {
        let function = self.scope.function(id);
        let member = function.member()?;
        let type_arguments = self.member_types(id, ty);
        let arguments = self.parameters_for(id, &type_arguments);
        let candidates = self.candidates(function.selector, arguments[0]);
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
        let callee = self.implicit_call(&found, &arguments, wanted, demand.span)?;
        let others = (0..).zip(&function.generics).zip(type_arguments);
        let given = others.filter(|((index, generic), _)| {
            *index != member.variable && generic.takes_dictionary()
        });
        Some(Entry {
            key: member.key,
            callee,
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

    /// A call that the program does not spell out, unless the function has another result.
    fn implicit_call(
        &mut self,
        found: &Signature,
        arguments: &[Type],
        wanted: Type,
        span: Span,
    ) -> Option<Id<Callee>> {
        let mut instance = Instance::default();
        self.match_arguments(found, arguments, &mut instance);
        let type_arguments = self.table.arguments(found.function.generics.len(), &mut instance);
        let returned = self.result_of(found.id, &type_arguments, span);
        self.table.unify(wanted, returned).ok()?;
        let callee = self.record_call(found.id, type_arguments, span);
        self.complete_call(callee, span);
        Some(callee)
    }

    /// The program's own `toString` for a value that is about to be printed.
    fn own_printer(&mut self, ty: Type, span: Span) -> Option<Id<Callee>> {
        if self.table.kind(ty) == Kind::String || self.scope.imports.library.is_none() {
            return None;
        }
        let near = self.candidates(Selector { name: name!("toString"), arity: 0 }, ty).near.clone();
        let found = self.final_choice(&Candidates { near, standard: Vec::new() }, &[ty])?;
        self.implicit_call(&found, &[ty], Type::STRING, span)
    }
}
