//! Type variables and unification: a union-find whose changes can be undone.
//!
//! Types share their parts, so one that is small in memory can be enormous when walked. Every walk
//! here therefore has a budget.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::keli::resolve::{Head, Kind, Type, TypeList, Types};
use crate::limits;

#[derive(Default)]
pub struct Table {
    pub types: Types,
    variables: Vec<Variable>,
    /// Every variable that is bound, in the order of binding.
    trail: Vec<Type>,
    budget: u32,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    value: Option<Type>,
    rank: u8,
    /// How many pending calls have it, or a variable that is bound to it, as their result.
    promises: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mismatch {
    Different,
    Infinite,
    TooLarge,
}

type Unified = Result<(), Mismatch>;

/// A point in the history of bindings.
#[derive(Clone, Copy, Default)]
pub struct Snapshot {
    bound: usize,
    variables: usize,
}

/// What each type variable of a signature stands for in one use of it, as far as that is known.
#[derive(Clone, Default)]
pub struct Instance(SmallVec<[Option<Type>; 4]>);

impl Instance {
    pub fn of(arguments: &[Type]) -> Self {
        Self(arguments.iter().copied().map(Some).collect())
    }

    pub fn slot(&mut self, index: u32) -> &mut Option<Type> {
        while self.0.len() <= index as usize {
            self.0.push(None);
        }
        &mut self.0[index as usize]
    }
}

impl Table {
    pub fn fresh(&mut self) -> Type {
        self.variables.push(Variable::default());
        self.types.make(Kind::Variable(self.variables.len() as u32 - 1), &[])
    }

    pub fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.types.make(Kind::Function, &[parameter, result])
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { bound: self.trail.len(), variables: self.variables.len() }
    }

    pub fn bound_since(&self, snapshot: Snapshot) -> &[Type] {
        &self.trail[snapshot.bound..]
    }

    pub fn is_older(&self, variable: Type, snapshot: Snapshot) -> bool {
        matches!(self.types.kind(variable), Kind::Variable(index) if (index as usize) < snapshot.variables)
    }

    pub fn roll_back(&mut self, snapshot: Snapshot) {
        while self.trail.len() > snapshot.bound
            && let Some(variable) = self.trail.pop()
            && let Kind::Variable(index) = self.types.kind(variable)
        {
            let Variable { value, promises, .. } = self.variables[index as usize];
            self.variables[index as usize].value = None;
            value.into_iter().for_each(|value| self.count_promises(value, -promises));
        }
    }

    /// Notes that so many more pending calls, or fewer, have this type as their result.
    pub fn count_promises(&mut self, mut ty: Type, change: i32) {
        while change != 0
            && let Kind::Variable(index) = self.types.kind(ty)
        {
            let variable = &mut self.variables[index as usize];
            variable.promises += change;
            let Some(value) = variable.value else { return };
            ty = value;
        }
    }

    /// Whether the type is unknown, and a pending call will tell what it is.
    pub fn is_promised(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Variable(index) if self.variables[index as usize].promises > 0)
    }

    /// Follows bound variables, and keeps an alias's name.
    pub fn follow(&self, mut ty: Type) -> Type {
        while let Kind::Variable(index) = self.types.kind(ty)
            && let Some(value) = self.variables[index as usize].value
        {
            ty = value;
        }
        ty
    }

    /// Follows bound variables and aliases to the outermost real part of the type.
    #[inline]
    pub fn expose(&self, ty: Type) -> Type {
        match self.types.kind(ty) {
            Kind::Variable(_) | Kind::Alias(_) => self.expose_hidden(ty),
            _ => ty,
        }
    }

    #[inline(never)]
    fn expose_hidden(&self, mut ty: Type) -> Type {
        loop {
            ty = match self.types.kind(ty) {
                Kind::Variable(index) if let Some(value) = self.variables[index as usize].value => {
                    value
                }
                Kind::Alias(_) if let Some(&target) = self.types.arguments(ty).last() => target,
                _ => return ty,
            };
        }
    }

    pub fn kind(&self, ty: Type) -> Kind {
        self.types.kind(self.expose(ty))
    }

    pub fn is_unknown(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Variable(_))
    }

    pub fn known_head(&self, ty: Type) -> Option<Head> {
        (!self.is_unknown(ty)).then(|| self.types.head(self.expose(ty)))
    }

    /// The arguments of the type, if it is of this kind.
    pub fn arguments_of(&self, ty: Type, kind: Kind) -> Option<TypeList> {
        let ty = self.expose(ty);
        (self.types.kind(ty) == kind).then(|| self.types.argument_list(ty))
    }

    fn refill(&mut self) {
        self.budget = 4 * limits::TYPE_SIZE;
    }

    fn spend(&mut self) -> Unified {
        self.budget = self.budget.checked_sub(1).ok_or(Mismatch::TooLarge)?;
        Ok(())
    }

    /// The type with everything that is known filled in, unless that is too much.
    #[inline]
    pub fn try_resolve(&mut self, ty: Type) -> Option<Type> {
        if !self.types.has_variable(ty) {
            return Some(ty);
        }
        self.refill();
        self.resolve_within_budget(ty).ok()
    }

    pub fn resolve(&mut self, ty: Type) -> Type {
        self.try_resolve(ty).unwrap_or(Type::ERROR)
    }

    fn resolve_within_budget(&mut self, ty: Type) -> Result<Type, Mismatch> {
        let ty = self.follow(ty);
        if !self.types.has_variable(ty) || self.types.arguments(ty).is_empty() {
            return Ok(ty);
        }
        self.spend()?;
        let mut arguments = self.types.argument_list(ty);
        for argument in &mut arguments {
            *argument = self.resolve_within_budget(*argument)?;
        }
        let is_unchanged = *arguments == *self.types.arguments(ty);
        Ok(if is_unchanged { ty } else { self.types.make(self.types.kind(ty), &arguments) })
    }

    /// Like `resolve`, for when no variable will be bound any more, so answers can be kept.
    pub fn resolve_finally(&mut self, ty: Type, known: &mut FxHashMap<Type, Type>) -> Type {
        let ty = self.follow(ty);
        if !self.types.has_variable(ty) {
            return ty;
        }
        *known.entry(ty).or_insert_with(|| self.resolve(ty))
    }

    /// The variables in the type that are not bound, with repeats.
    pub fn unknowns(&mut self, ty: Type) -> TypeList {
        let (mut found, mut open) = (TypeList::new(), TypeList::from_slice(&[self.resolve(ty)]));
        while let Some(ty) = open.pop() {
            match self.types.kind(ty) {
                Kind::Variable(_) => found.push(ty),
                _ if self.types.has_variable(ty) => {
                    open.extend(self.types.arguments(ty).iter().rev().copied())
                }
                _ => {}
            }
        }
        found
    }

    /// Gives up on the unknown parts of a type, so that nothing asks about them again.
    pub fn poison(&mut self, ty: Type) {
        for variable in self.unknowns(ty) {
            _ = self.unify(variable, Type::ERROR);
        }
    }

    pub fn is_poisoned(&mut self, ty: Type) -> bool {
        let ty = self.resolve(ty);
        self.types.has_error(ty)
    }

    /// Makes two types the same. A failure leaves no trace.
    #[inline]
    pub fn unify(&mut self, left: Type, right: Type) -> Unified {
        if left == right {
            return Ok(());
        }
        self.atomically(|table| table.unify_parts(left, right))
    }

    pub fn can_unify(&mut self, left: Type, right: Type) -> bool {
        let snapshot = self.snapshot();
        let unified = self.unify(left, right);
        self.roll_back(snapshot);
        unified.is_ok()
    }

    /// Unifies a type from a signature with an actual one, filling in `instance`. This makes no
    /// variable for a parameter that meets a known type, which is the usual case.
    pub fn unify_pattern(
        &mut self,
        pattern: Type,
        actual: Type,
        instance: &mut Instance,
    ) -> Unified {
        if pattern == actual && !self.types.has_parameter(pattern) {
            return Ok(());
        }
        self.atomically(|table| table.match_parts(pattern, actual, instance))
    }

    fn atomically(&mut self, change: impl FnOnce(&mut Self) -> Unified) -> Unified {
        let snapshot = self.snapshot();
        self.refill();
        change(self).inspect_err(|_| self.roll_back(snapshot))
    }

    fn unify_parts(&mut self, left: Type, right: Type) -> Unified {
        let (bare_left, bare_right) = (self.expose(left), self.expose(right));
        if bare_left == bare_right {
            return Ok(());
        }
        match (self.types.kind(bare_left), self.types.kind(bare_right)) {
            (Kind::Variable(first), Kind::Variable(second)) => {
                let [first, second] = [first, second].map(|index| index as usize);
                if self.variables[first].rank < self.variables[second].rank {
                    return self.bind(bare_left, bare_right);
                }
                let joined = self.variables[second].rank.saturating_add(1);
                self.variables[first].rank = self.variables[first].rank.max(joined);
                self.bind(bare_right, bare_left)
            }
            (Kind::Variable(_), _) => self.bind(bare_left, self.follow(right)),
            (_, Kind::Variable(_)) => self.bind(bare_right, self.follow(left)),
            (Kind::Error, _) => self.spread_error(bare_right),
            (_, Kind::Error) => self.spread_error(bare_left),
            _ => self.pair_up(bare_left, bare_right, Self::unify_parts),
        }
    }

    fn match_parts(&mut self, pattern: Type, actual: Type, instance: &mut Instance) -> Unified {
        if !self.types.has_parameter(pattern) {
            return self.unify_parts(pattern, actual);
        }
        let (bare_pattern, bare_actual) = (self.types.unalias(pattern), self.expose(actual));
        match (self.types.kind(bare_pattern), self.types.kind(bare_actual)) {
            (Kind::Parameter(index, _), _) => {
                let known = *instance.slot(index).get_or_insert(self.follow(actual));
                self.unify_parts(known, actual)
            }
            (_, Kind::Variable(_) | Kind::Error) => {
                let expected = self.instantiate(pattern, instance);
                self.unify_parts(expected, actual)
            }
            _ => self.pair_up(bare_pattern, bare_actual, |table, pattern, actual| {
                table.match_parts(pattern, actual, instance)
            }),
        }
    }

    fn spread_error(&mut self, ty: Type) -> Unified {
        if !self.types.has_variable(ty) {
            return Ok(());
        }
        self.pair_up(ty, ty, |table, inner, _| table.unify_parts(inner, Type::ERROR))
    }

    /// Visits the matching arguments of two types of one kind. Properties match by key.
    fn pair_up(
        &mut self,
        left: Type,
        right: Type,
        mut visit: impl FnMut(&mut Self, Type, Type) -> Unified,
    ) -> Unified {
        self.spend()?;
        let count = self.types.arguments(left).len();
        if self.types.kind(left) == self.types.kind(right) {
            return (0..count).try_for_each(|at| {
                visit(self, self.types.arguments(left)[at], self.types.arguments(right)[at])
            });
        }
        if !self.types.is_object(left) || self.types.head(left) != self.types.head(right) {
            return Err(Mismatch::Different);
        }
        let by_key: FxHashMap<_, _> = self.types.properties(right).collect();
        (0..count).try_for_each(|at| {
            let other = by_key.get(&self.types.keys(left)[at]).ok_or(Mismatch::Different)?;
            visit(self, self.types.arguments(left)[at], *other)
        })
    }

    fn bind(&mut self, variable: Type, value: Type) -> Unified {
        self.occurs_check(variable, value)?;
        if let Kind::Variable(index) = self.types.kind(variable) {
            self.variables[index as usize].value = Some(value);
            self.count_promises(value, self.variables[index as usize].promises);
            self.trail.push(variable);
        }
        Ok(())
    }

    fn occurs_check(&mut self, variable: Type, within: Type) -> Unified {
        let within = self.follow(within);
        if within == variable {
            return Err(Mismatch::Infinite);
        }
        if !self.types.has_variable(within) {
            return Ok(());
        }
        self.pair_up(within, within, |table, inner, _| table.occurs_check(variable, inner))
    }

    /// A type from a signature as one use sees it. Parameters that are still open get variables.
    pub fn instantiate(&mut self, pattern: Type, instance: &mut Instance) -> Type {
        match self.types.kind(pattern) {
            _ if !self.types.has_parameter(pattern) => pattern,
            Kind::Parameter(index, _) => self.argument(index, instance),
            kind => {
                let mut arguments = self.types.argument_list(pattern);
                for argument in &mut arguments {
                    *argument = self.instantiate(*argument, instance);
                }
                self.types.make(kind, &arguments)
            }
        }
    }

    fn argument(&mut self, index: u32, instance: &mut Instance) -> Type {
        let known = *instance.slot(index).get_or_insert_with(|| self.fresh());
        self.follow(known)
    }

    /// What the first `count` parameters stand for.
    pub fn arguments(&mut self, count: usize, instance: &mut Instance) -> TypeList {
        let mut arguments = TypeList::new();
        (0..count as u32).for_each(|index| arguments.push(self.argument(index, instance)));
        arguments
    }
}
