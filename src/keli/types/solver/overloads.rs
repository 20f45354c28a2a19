//! Finds the functions that a call could mean, and chooses among them.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Solver;
use super::shortlist::{MOST_TRIED, Shortlists};
use crate::keli::resolve::{
    Function, FunctionId, Kind, ModuleSignature, Role, Type, TypeList, Types,
};
use crate::keli::syntax::Selector;
use crate::keli::types::obligations::Fallback;
use crate::keli::types::table::{Instance, Snapshot};

/// A function's parameters in the checker's arena.
pub struct Signature<'a> {
    pub id: FunctionId,
    pub function: &'a Function,
    pub parameters: TypeList,
    /// Each type variable that has a row constraint, with that row. A row comes before those of
    /// the variables in it.
    pub rows: Vec<(u32, Type)>,
}

pub type Signatures<'a> = SmallVec<[Rc<Signature<'a>>; 2]>;

#[derive(Default)]
pub struct Candidates<'a> {
    /// From the module itself and its direct imports.
    pub program: Signatures<'a>,
    /// Looked at only if none of those fits, so that adding to them never changes a program.
    pub standard: Signatures<'a>,
    /// The late additions to the library. Only a written call tries them, when nothing else fits.
    pub late: Signatures<'a>,
    /// An index of `program`, built only if that is too long to try one by one.
    shortlists: OnceCell<Shortlists>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It fits if unknown types turn out right.
    Maybe,
    Yes,
}

pub enum Choice<'a> {
    None,
    One(Rc<Signature<'a>>),
    Ambiguous(Signatures<'a>),
    Undecided(Viable<'a>),
}

/// The candidates that fit the arguments, or may.
pub struct Viable<'a> {
    /// The program's if any is viable, and otherwise the standard library's.
    pub preferred: Vec<(Rc<Signature<'a>>, Fit)>,
    /// The standard library's, for when the program's all turn out not to fit.
    standard: Signatures<'a>,
}

impl<'a> Candidates<'a> {
    pub fn of(program: Signatures<'a>) -> Self {
        Self { program, ..Self::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &Rc<Signature<'a>>> {
        self.program.iter().chain(&self.standard)
    }

    pub fn only(&self) -> Option<&Rc<Signature<'a>>> {
        match (&*self.program, &*self.standard) {
            ([only], []) | ([], [only]) => Some(only),
            _ => None,
        }
    }
}

impl<'a> Viable<'a> {
    pub fn signatures(&self) -> Signatures<'a> {
        self.preferred.iter().map(|(signature, _)| Rc::clone(signature)).collect()
    }
}

impl<'a> Solver<'_, 'a> {
    pub fn signature(&mut self, id: FunctionId) -> Rc<Signature<'a>> {
        if let Some(known) = self.checker.solver.signatures.get(&id) {
            return Rc::clone(known);
        }
        let function = self.scope.function(id);
        let parameters =
            function.parameters.iter().map(|&ty| self.checker.import(id.file, ty)).collect();
        let rows = (0..)
            .zip(&function.generics)
            .filter_map(|(index, generic)| Some((index, generic.row?)));
        let rows = rows.map(|(index, row)| (index, self.checker.import(id.file, row))).collect();
        let rows = outermost_first(&self.checker.table.types, rows);
        let signature = Rc::new(Signature { id, function, parameters, rows });
        self.checker.solver.signatures.insert(id, Rc::clone(&signature));
        signature
    }

    /// The visible functions with this selector whose receiver could be of this type.
    pub fn candidates(&mut self, selector: Selector, receiver: Type) -> Rc<Candidates<'a>> {
        let receiver = self.checker.table.expose(receiver);
        let is_known =
            !matches!(self.checker.table.types.kind(receiver), Kind::Variable(_) | Kind::Error);
        let head = is_known.then(|| self.checker.table.types.head(receiver));
        if let Some(known) = self.checker.solver.candidates.get(&(selector, head)) {
            return Rc::clone(known);
        }
        let scope = self.scope;
        let mut candidates = Candidates::default();
        let mut add = |found: &mut Signatures<'a>, module: &ModuleSignature| {
            module.overloads(selector, head).for_each(|id| found.push(self.signature(id)));
        };
        add(&mut candidates.program, scope.own);
        scope
            .imports
            .declaring(selector.name)
            .for_each(|module| add(&mut candidates.program, module));
        if let Some(library) = scope.imports.library
            && scope.is_reachable(selector.name, library.file())
        {
            let mut all = Signatures::new();
            add(&mut all, library);
            (candidates.late, candidates.standard) = all.into_iter().partition(|found| {
                found.function.is_late_addition && !(is_known && found.function.has_late_receiver)
            });
        }
        let candidates = Rc::new(candidates);
        self.checker.solver.candidates.insert((selector, head), Rc::clone(&candidates));
        candidates
    }

    /// `are_all` says that no candidate was left out, so the answer holds for any such call.
    pub fn choose(
        &mut self,
        candidates: &Candidates<'a>,
        arguments: &[Type],
        are_all: bool,
    ) -> Choice<'a> {
        let Some(any) = candidates.all().next() else { return Choice::None };
        let arguments: TypeList =
            arguments.iter().map(|&ty| self.checker.table.resolve(ty)).collect();
        let is_cacheable =
            are_all && !arguments.iter().any(|&ty| self.checker.table.types.has_variable(ty));
        let key = (any.function.selector, arguments);
        if let Some(known) = self.checker.solver.choices.get(&key).filter(|_| is_cacheable) {
            return Choice::One(Rc::clone(known));
        }
        let choice = self.resolve_overload(candidates, &key.1);
        if let (Choice::One(winner), true) = (&choice, is_cacheable) {
            self.checker.solver.choices.insert(key, Rc::clone(winner));
        }
        choice
    }

    fn resolve_overload(&mut self, candidates: &Candidates<'a>, arguments: &[Type]) -> Choice<'a> {
        let (types, program) = (&self.checker.table.types, &candidates.program);
        let shortlist = (program.len() > MOST_TRIED).then(|| {
            let lists = candidates.shortlists.get_or_init(|| Shortlists::new(types, program));
            lists.pick(types, program, arguments)
        });
        let mut preferred = self.fitting(shortlist.as_ref().unwrap_or(program), arguments);
        let mut standard = Signatures::new();
        if preferred.is_empty() {
            preferred = self.fitting(&candidates.standard, arguments);
        } else if preferred.iter().all(|(_, fit)| *fit == Fit::Maybe) {
            standard.extend(
                self.fitting(&candidates.standard, arguments).into_iter().map(|(found, _)| found),
            );
        }
        let viable = Viable { preferred, standard };
        let rivals = viable.signatures();
        let is_certain = |index: usize| viable.preferred[index].1 == Fit::Yes;
        match self.most_specific(&rivals) {
            _ if rivals.is_empty() => Choice::None,
            Some(best) if is_certain(best) || (rivals.len() == 1 && viable.standard.is_empty()) => {
                Choice::One(Rc::clone(&rivals[best]))
            }
            // A required function fits only a type variable, whose caller has chosen already.
            None if (0..rivals.len()).all(is_certain) => {
                let given = rivals.iter().find(|rival| rival.function.is_required()).cloned();
                given.map_or(Choice::Ambiguous(rivals), Choice::One)
            }
            _ => Choice::Undecided(viable),
        }
    }

    fn fitting(
        &mut self,
        signatures: &[Rc<Signature<'a>>],
        arguments: &[Type],
    ) -> Vec<(Rc<Signature<'a>>, Fit)> {
        let fits = signatures
            .iter()
            .map(|signature| (Rc::clone(signature), self.fit(signature, arguments)));
        fits.filter(|(_, fit)| *fit != Fit::No).collect()
    }

    /// No more will be learnt: takes the only candidate that fits or, if allowed, the generic one.
    pub fn choose_by_fallback(
        &mut self,
        viable: Viable<'a>,
        candidates: &Candidates<'a>,
        arguments: &[Type],
        fallback: Fallback,
    ) -> Choice<'a> {
        let rivals = viable.signatures();
        let certain: Signatures = viable
            .preferred
            .iter()
            .filter(|(_, fit)| *fit == Fit::Yes)
            .map(|(found, _)| Rc::clone(found))
            .collect();
        let chosen = match rivals.as_slice() {
            [_] if fallback == Fallback::Unique && !viable.standard.is_empty() => None,
            [only] => return Choice::One(Rc::clone(only)),
            _ if fallback < Fallback::Generic => None,
            _ if certain.is_empty() => self.most_general(&rivals).map(|index| &rivals[index]),
            _ => self.most_specific(&certain).map(|index| &certain[index]),
        };
        let Some(chosen) = chosen else { return Choice::Undecided(viable) };
        // Fitting the generic one can settle the types, and then a more specific one may apply.
        self.match_arguments(chosen, arguments, &mut Instance::default());
        match self.choose(candidates, arguments, false) {
            Choice::Undecided(_) | Choice::None => Choice::One(Rc::clone(chosen)),
            decided => decided,
        }
    }

    /// Whether the function takes these arguments, which may be fewer than its parameters.
    pub fn fit(&mut self, signature: &Signature, arguments: &[Type]) -> Fit {
        let Some((mut fit, type_arguments)) = self.fit_types(signature, arguments) else {
            return Fit::No;
        };
        for (variable, (generic, &ty)) in
            (0..).zip(signature.function.generics.iter().zip(&type_arguments))
        {
            match signature.function.role {
                // For any other type than a variable that is given the function, it does not count.
                Role::Required(member) if member.variable == variable => {
                    fit = fit.min(self.checker.is_given(ty, member.interface));
                }
                _ => {
                    // A key that is not Comparable is ordered by its structure.
                    let unmet = if signature.function.takes_keys { Fit::Yes } else { Fit::No };
                    for &interface in &generic.interfaces {
                        fit = fit.min(self.evaluate(ty, interface).unwrap_or(unmet));
                    }
                }
            }
        }
        fit
    }

    /// Like `fit` without regard to interfaces. Also gives the values of the type variables.
    pub fn fit_types(
        &mut self,
        signature: &Signature,
        arguments: &[Type],
    ) -> Option<(Fit, TypeList)> {
        let (snapshot, mut instance) = (self.checker.table.snapshot(), Instance::default());
        let fit = self.match_arguments(signature, arguments, &mut instance);
        let fit = if self.has_learnt_since(snapshot) { fit.min(Fit::Maybe) } else { fit };
        let mut type_arguments =
            self.checker.table.arguments(signature.function.generics.len(), &mut instance);
        for ty in type_arguments.iter_mut().filter(|_| fit != Fit::No) {
            *ty = self.checker.table.resolve(*ty);
        }
        self.checker.table.roll_back(snapshot);
        (fit != Fit::No).then_some((fit, type_arguments))
    }

    fn has_learnt_since(&self, snapshot: Snapshot) -> bool {
        self.checker
            .table
            .bound_since(snapshot)
            .iter()
            .any(|&variable| self.checker.table.is_older(variable, snapshot))
    }

    /// Unifies parameters with arguments and rows with properties, for good or until rolled back.
    pub fn match_arguments(
        &mut self,
        signature: &Signature,
        arguments: &[Type],
        instance: &mut Instance,
    ) -> Fit {
        for (&parameter, &argument) in signature.parameters.iter().zip(arguments) {
            if self.checker.table.unify_pattern(parameter, argument, instance).is_err() {
                return Fit::No;
            }
        }
        let rows = signature.rows.iter().map(|&(variable, row)| {
            let row = self.checker.table.instantiate(row, instance);
            instance
                .slot(variable)
                .map_or(Fit::Maybe, |ty| self.match_row(ty, row).unwrap_or(Fit::No))
        });
        rows.min().unwrap_or(Fit::Yes)
    }

    /// Gives each parameter of the lambdas with these `shapes` the type that every rival would.
    pub fn assume_common_parameters(
        &mut self,
        viable: &Viable,
        arguments: &[Type],
        shapes: &[Type],
    ) {
        let mut parameters = Vec::new();
        for &(mut shape) in shapes {
            while let Some(parts) = self.checker.table.arguments_of(shape, Kind::Function) {
                parameters.push(parts[0]);
                shape = parts[1];
            }
        }
        let mut common: Option<Vec<Option<Type>>> = None;
        for rival in viable.signatures().iter().chain(&viable.standard) {
            let snapshot = self.checker.table.snapshot();
            self.match_arguments(rival, arguments, &mut Instance::default());
            let given: Vec<_> = parameters
                .iter()
                .map(|&parameter| Some(self.checker.table.resolve(parameter)))
                .collect();
            self.checker.table.roll_back(snapshot);
            for (agreed, given) in common.get_or_insert_with(|| given.clone()).iter_mut().zip(given)
            {
                *agreed = agreed.filter(|&agreed| {
                    given.is_some_and(|ty| self.checker.table.types.are_same(agreed, ty))
                });
            }
        }
        for (parameter, agreed) in parameters.into_iter().zip(common.unwrap_or_default()) {
            _ = self.checker.table.unify(parameter, agreed.unwrap_or(parameter));
        }
    }
}

fn outermost_first(types: &Types, mut rows: Vec<(u32, Type)>) -> Vec<(u32, Type)> {
    for start in 0..rows.len() {
        let rest = &mut rows[start..];
        let is_outermost = |&(variable, own): &(u32, Type)| {
            rest.iter().all(|&(_, row)| row == own || !mentions(types, row, variable))
        };
        let next = rest.iter().position(is_outermost).unwrap_or(0);
        rest.swap(0, next);
    }
    rows
}

fn mentions(types: &Types, ty: Type, variable: u32) -> bool {
    matches!(types.kind(ty), Kind::Parameter(index, _) if index == variable)
        || (types.has_parameter(ty)
            && types.arguments(ty).iter().any(|&inner| mentions(types, inner, variable)))
}
