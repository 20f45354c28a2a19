//! Elaborates calls for dictionary passing (Wadler and Blott, "How to make ad-hoc polymorphism less
//! ad hoc"): proves each interface constraint, and records the functions that meet it.
//!
//! This comes after inference, when every type is known. It also resolves the calls that the program
//! does not spell out, such as that of the `toString` which `print` goes through.

mod comparisons;
mod conversions;
mod entries;
mod undecided;
mod unimported;

use std::mem::{replace, take};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::Cause;
use super::declarations::Current;
use super::deferred::{Deferred, Task};
use super::solver::{Candidates, Fit, Signature, Solver};
use super::table::Instance;
use super::{Callee, Checker, Conversion, Dictionary, Direction, Uses};
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Scope, Type};
use crate::keli::syntax::{DeclarationId, Id, Selector};
use crate::name;
use crate::source::Span;

pub(super) struct DictionaryBuilder<'c, 'a> {
    checker: &'c mut Checker<'a>,
    scope: Scope<'a>,
    /// One for a type that has variables belongs to its declaration.
    built: FxHashMap<(Option<DeclarationId>, Type, Vec<DefinitionId>), Built>,
    /// The conversions of the types that bindings take and give.
    crossings: FxHashMap<(Type, Direction), Id<Conversion>>,
    /// The defaults that are being replaced, each with its type.
    replacing: Vec<(Type, FunctionId)>,
    /// The functions that have been reported for replacing no default.
    unreplaced: FxHashSet<FunctionId>,
    /// Variables that stayed open in the type of foreign code, which may make up values of them.
    foreign_variables: FxHashSet<Type>,
    /// Variables that became parameters of a declaration's type.
    generalised: FxHashSet<Type>,
    /// The functions of modules that only imports import.
    unimported: FxHashMap<Selector, Rc<[FunctionId]>>,
}

/// A dictionary, and what each declaration that passes it comes to depend on.
struct Built {
    id: Id<Dictionary>,
    uses: Uses,
    has_effects: bool,
    makes_state: bool,
}

impl<'c, 'a> DictionaryBuilder<'c, 'a> {
    pub fn run(checker: &'c mut Checker<'a>) {
        let Deferred { tasks, foreign_types, generalised, .. } = take(&mut checker.deferred);
        let unknowns = foreign_types.into_iter().flat_map(|ty| checker.table.unknowns(ty));
        let foreign_variables = unknowns.collect();
        checker.solver.evaluations.clear();
        let mut builder = Self {
            scope: checker.scope,
            checker,
            built: FxHashMap::default(),
            crossings: FxHashMap::default(),
            replacing: Vec::new(),
            unreplaced: FxHashSet::default(),
            foreign_variables,
            generalised,
            unimported: FxHashMap::default(),
        };
        builder.complete_all(tasks);
    }

    fn solver(&mut self) -> Solver<'_, 'a> {
        self.checker.solver()
    }

    fn complete_all(&mut self, mut tasks: Vec<(Current, Span, Task)>) {
        // Choosing the functions for `Array.of(_)` can tell what `_` is, so calls on that go last.
        tasks.sort_by_key(|(.., task)| self.has_unknown_variable(task));
        for (owner, span, task) in tasks {
            self.checker.enter(owner);
            match task {
                Task::Call(callee) => self.complete_call(callee, span),
                Task::Binding(call) => self.complete_binding(call),
                Task::Print(ty) => self.checker.summary_mut().printer = self.own_printer(ty, span),
                Task::Constructor(constructor, arguments) => {
                    self.check_constructor(constructor, &arguments, span)
                }
            }
        }
    }

    fn has_unknown_variable(&self, task: &Task) -> bool {
        let Task::Call(callee) = task else { return false };
        self.checker.result.arena.calls[callee.index()]
            .type_arguments
            .iter()
            .any(|&ty| self.checker.table.is_unknown(ty))
    }

    fn check_constructor(&mut self, constructor: DefinitionId, arguments: &[Type], span: Span) {
        let definition = self.scope.definition(constructor);
        for (generic, &ty) in definition.generics.iter().zip(arguments) {
            let cause = Cause {
                span,
                asker: definition.name.name,
                file: constructor.file,
                variable: generic.name.span,
            };
            if let Some(row) = generic.row.filter(|_| !self.checker.table.is_unknown(ty)) {
                let row = self.checker.import(constructor.file, row);
                let row = self.checker.table.types.substitute(row, arguments);
                self.checker.require_row(ty, row, cause);
            }
            self.checker.require_interfaces(ty, &generic.interfaces, cause);
        }
    }

    fn complete_call(&mut self, callee: Id<Callee>, span: Span) {
        let Callee { function, ref type_arguments, .. } =
            self.checker.result.arena.calls[callee.index()];
        let type_arguments = type_arguments.clone();
        if self.checker.is_print(function) {
            self.checker.result.arena.calls[callee.index()].delegate =
                self.own_printer(type_arguments[0], span);
        } else if self.scope.function(function).external.is_some() {
            self.complete_external(callee, span);
        } else if self.checker.converts(function) {
            self.complete_conversion(callee, type_arguments[0], span);
        } else if self.checker.is_structural_comparison(function) {
            self.complete_comparison(callee, type_arguments[0], span);
        } else if self.checker.is_default_to_string(function) {
            self.warn_of_unimported_to_string(type_arguments[0], span);
        }
        let generics = (0..).zip(&self.scope.function(function).generics).zip(type_arguments);
        for ((variable, generic), ty) in
            generics.filter(|((_, generic), _)| generic.takes_dictionary())
        {
            let cause = Cause::of_call(self.scope, function, variable, span);
            self.decide_if_needed(ty, &generic.interfaces, cause);
            if self.scope.function(function).takes_keys && self.is_ordered_by_structure(ty) {
                let dictionary = self.structural_order(ty, span);
                self.checker.result.arena.calls[callee.index()].dictionaries.extend(dictionary);
            } else if self.checker.require_interfaces(ty, &generic.interfaces, cause) {
                let dictionary = self.dictionary(ty, &generic.interfaces, cause);
                self.checker.result.arena.calls[callee.index()].dictionaries.push(dictionary);
            }
        }
    }

    fn dictionary(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        cause: Cause,
    ) -> Id<Dictionary> {
        let ty = self.checker.table.resolve(ty);
        let is_open =
            self.checker.table.types.has_rigid(ty) || self.checker.table.types.has_variable(ty);
        let key = (is_open.then_some(self.checker.current.id), ty, interfaces.to_vec());
        let built = self.built.remove(&key).unwrap_or_else(|| {
            let summary = self.checker.summary_mut();
            let (outer_uses, had_effects) =
                (take(&mut summary.uses), take(&mut summary.has_effects));
            let made_state = take(&mut summary.makes_state);
            let id = self.build_dictionary(ty, interfaces, cause);
            let summary = self.checker.summary_mut();
            let mut uses = replace(&mut summary.uses, outer_uses);
            uses.sort_unstable();
            uses.dedup();
            let makes_state = replace(&mut summary.makes_state, made_state);
            Built {
                id,
                uses,
                has_effects: replace(&mut summary.has_effects, had_effects),
                makes_state,
            }
        });
        let summary = self.checker.summary_mut();
        summary.uses.extend_from_slice(&built.uses);
        summary.has_effects |= built.has_effects;
        summary.makes_state |= built.makes_state;
        self.built.entry(key).insert_entry(built).get().id
    }

    fn build_dictionary(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        cause: Cause,
    ) -> Id<Dictionary> {
        let is_given =
            interfaces.iter().all(|&interface| self.checker.is_given(ty, interface) == Fit::Yes);
        let dictionary = match self.checker.as_rigid(ty).filter(|_| is_given) {
            Some(rigid) => Dictionary::Given(rigid),
            None => {
                let entries = self.entries(ty, interfaces, cause);
                Dictionary::Built {
                    ty,
                    entries,
                    is_closed: !self.checker.table.types.has_rigid(ty),
                }
            }
        };
        Id::push(&mut self.checker.result.arena.dictionaries, dictionary)
    }

    /// A call that the program does not spell out, or else the other result that the function has.
    fn implicit_call(
        &mut self,
        found: &Signature,
        arguments: &[Type],
        wanted: Type,
        span: Span,
    ) -> Result<Id<Callee>, Type> {
        let mut instance = Instance::default();
        self.solver().match_arguments(found, arguments, &mut instance);
        let type_arguments =
            self.checker.table.arguments(found.function.generics.len(), &mut instance);
        let returned = self.checker.result_of(found.id, &type_arguments, span);
        self.checker.table.unify(wanted, returned).map_err(|_| returned)?;
        let callee = self.checker.record_call(found.id, type_arguments, span);
        self.complete_call(callee, span);
        Ok(callee)
    }

    /// The program's own `toString` for a value that is about to be printed.
    fn own_printer(&mut self, ty: Type, span: Span) -> Option<Id<Callee>> {
        if self.checker.table.kind(ty) == Kind::String || self.scope.imports.library.is_none() {
            return None;
        }
        let program = self
            .solver()
            .candidates(Selector { name: name!("toString"), arity: 0 }, ty)
            .program
            .clone();
        let Some(found) = self.final_choice(&Candidates::of(program), &[ty]) else {
            self.warn_of_unimported_to_string(ty, span);
            return None;
        };
        self.implicit_call(&found, &[ty], Type::STRING, span).ok()
    }
}
