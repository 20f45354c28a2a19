//! Checks one declaration at a time, and infers the ones without annotations as they are needed.
//!
//! Declarations that need one another form a group, found as in Tarjan's algorithm. Nothing in a
//! group falls back or is generalised until its first member is finished.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::table::Instance;
use super::{
    Checker, Expected, InferenceArena, InferenceResult, Rigid, Start, Summary, Why, errors,
};
use crate::keli::resolve::errors::chain_too_long;
use crate::keli::resolve::{
    DefinitionId, DefinitionKind, FunctionId, Generic, Kind, Type, TypeList,
};
use crate::keli::syntax::{DeclarationId, DeclarationKind, ExprId, Function, Id};
use crate::source::{FileId, Name, Span};
use crate::{limits, name};

#[derive(Default)]
pub struct Progress {
    started: Vec<Started>,
    by_declaration: FxHashMap<DeclarationId, Current>,
    /// The declarations that are started but not generalised, outermost first.
    open: Vec<Current>,
    /// The lowest position in `open` that the current declaration has been seen to need.
    lowest: usize,
    /// Whether the current group has needed the result of one of its own members.
    is_recursive: bool,
}

/// A declaration that this checker has started on.
#[derive(Clone, Copy)]
pub struct Current {
    pub id: DeclarationId,
    /// Its position in [`Progress::started`].
    slot: u32,
}

struct Started {
    id: DeclarationId,
    state: State,
    start: Start,
    summary: Summary,
}

#[derive(Clone, Copy)]
enum State {
    /// `result` is the constant's type or the function's result, as seen from inside.
    Open {
        position: usize,
        result: Type,
    },
    Done,
}

impl Default for Current {
    fn default() -> Self {
        Self { id: Id::new(0), slot: 0 }
    }
}

impl Progress {
    pub fn reserve(&mut self, declarations: usize) {
        self.started.reserve(declarations);
        self.by_declaration.reserve(declarations);
    }

    pub fn into_results(
        self,
        arena: &Arc<InferenceArena>,
    ) -> Vec<(DeclarationId, InferenceResult)> {
        let finish = |Started { id, start, summary, .. }| {
            (id, InferenceResult { arena: Arc::clone(arena), start, summary })
        };
        self.started.into_iter().map(finish).collect()
    }

    fn of(&self, declaration: Current) -> &Started {
        &self.started[declaration.slot as usize]
    }
}

impl<'a> Checker<'a> {
    /// Makes node ids mean those of this declaration. Returns the one to come back to.
    pub(super) fn enter(&mut self, declaration: Current) -> Current {
        self.nodes = &self.tree[declaration.id].nodes;
        self.result.start = self.progress.of(declaration).start;
        std::mem::replace(&mut self.current, declaration)
    }

    pub(super) fn summary(&self) -> &Summary {
        &self.progress.of(self.current).summary
    }

    pub(super) fn summary_mut(&mut self) -> &mut Summary {
        &mut self.progress.started[self.current.slot as usize].summary
    }

    /// The general type of a declaration that states none.
    pub(super) fn inferred_type(&mut self, id: DeclarationId) -> Option<Type> {
        let declaration = self.start(id)?;
        self.progress.of(declaration).summary.inferred
    }

    pub(super) fn check_declaration(&mut self, id: DeclarationId) {
        let declaration = Current { id, slot: self.progress.started.len() as u32 };
        if self.progress.by_declaration.entry(id).or_insert(declaration).slot != declaration.slot {
            return;
        }
        let (position, result) = (self.progress.open.len(), self.table.fresh());
        let (state, start) =
            (State::Open { position, result }, self.result.allocate(&self.tree[id].nodes));
        self.progress.started.push(Started { id, state, start, summary: Summary::default() });
        self.progress.open.push(declaration);
        let outer = self.enter(declaration);
        let outer_lowest = std::mem::replace(&mut self.progress.lowest, position);
        let was_recursive = std::mem::take(&mut self.progress.is_recursive);
        let outer_frame = self.push_frame();

        self.check_body(result);
        self.propagate();
        while self.progress.lowest == position && self.apply_fallback(self.progress.is_recursive) {}
        let is_group_complete = self.progress.lowest == position;
        if is_group_complete {
            self.report_undecided();
            for member in position..self.progress.open.len() {
                self.generalise(self.progress.open[member]);
            }
            self.progress.open.truncate(position);
        }

        self.pop_frame(outer_frame, is_group_complete);
        self.progress.is_recursive = was_recursive || !is_group_complete;
        self.progress.lowest = self.progress.lowest.min(outer_lowest);
        // The first declaration has none around it, and stays current.
        if declaration.slot > 0 {
            self.enter(outer);
        }
    }

    fn check_body(&mut self, result: Type) {
        let own = self.scope.own;
        match &self.tree[self.current.id].kind {
            DeclarationKind::Import { .. } => {}
            DeclarationKind::Evaluated(expr) => {
                let ty = self.check(*expr, None);
                self.print_later(ty, self.nodes[*expr].span);
            }
            DeclarationKind::Definition(syntax) => {
                let definition = own.definition_at(self.current.id);
                self.enter_generics(&definition.generics);
                if definition.is_constant() {
                    self.infer_result(syntax.body, result, syntax.name.span);
                }
            }
            DeclarationKind::Function(syntax) => self.check_function(syntax, result),
        }
        self.check_annotations_later();
    }

    fn check_function(&mut self, syntax: &Function, result: Type) {
        let function = self.scope.own.function_at(self.current.id);
        self.enter_generics(&function.generics);
        for (parameter, &ty) in syntax.parameters.iter().zip(&function.parameters) {
            self.result[parameter.binding] = self.inside(ty);
        }
        if self.nodes.is_required(syntax) {
            return;
        }
        match (function.returns, syntax.returns) {
            (Some(returns), Some(written)) => {
                let why = Why::Annotation(self.nodes[written].span);
                let expected = Expected { ty: self.inside(returns), why };
                self.check(syntax.body, Some(expected));
            }
            _ => self.infer_result(syntax.body, result, function.span),
        }
    }

    fn infer_result(&mut self, body: ExprId, result: Type, name: Span) {
        let ty = self.check(body, None);
        self.require(ty, Expected { ty: result, why: Why::Recursion(name) }, self.nodes[body].span);
        self.summary_mut().inferred = Some(result);
    }

    fn enter_generics(&mut self, generics: &[Generic]) {
        if !generics.is_empty() {
            let rigids = self.make_rigid(self.scope.own.file(), generics, None);
            self.summary_mut().rigids = rigids;
        }
    }

    /// A rigid type for each of the variables that `file` declares, but for the one that is `known`.
    pub(super) fn make_rigid(
        &mut self,
        file: FileId,
        generics: &[Generic],
        known: Option<(u32, Type)>,
    ) -> TypeList {
        let first = self.result.arena.rigids.len() as u32;
        let mut rigids: TypeList = (first..)
            .zip(generics)
            .map(|(index, generic)| {
                self.table.types.make(Kind::Rigid(index, generic.name.name), &[])
            })
            .collect();
        if let Some((index, ty)) = known {
            rigids[index as usize] = ty;
        }
        for generic in generics {
            let row = generic.row.map(|row| self.import(file, row));
            let row = row.map(|row| self.table.types.substitute(row, &rigids));
            let (name, span, interfaces) =
                (generic.name.name, generic.name.span, generic.interfaces.clone());
            self.result.arena.rigids.push(Rigid { name, span, interfaces, row });
        }
        rigids
    }

    pub(super) fn as_rigid(&self, ty: Type) -> Option<Id<Rigid>> {
        match self.table.kind(ty) {
            Kind::Rigid(index, _) => Some(Id::new(index as usize)),
            _ => None,
        }
    }

    pub(super) fn rigid(&self, ty: Type) -> Option<&Rigid> {
        self.as_rigid(ty).map(|rigid| &self.result.arena.rigids[rigid.index()])
    }

    /// A type written in the current declaration, as seen from inside it.
    pub(super) fn inside(&mut self, written: Type) -> Type {
        let ty = self.import(self.scope.own.file(), written);
        self.table.types.substitute(ty, &self.progress.of(self.current).summary.rigids)
    }

    pub(super) fn annotation(&mut self, expr: ExprId) -> Type {
        self.annotations
            .types
            .get(&(self.current.id, expr))
            .map_or(Type::ERROR, |&written| self.inside(written))
    }

    /// Turns the declaration's own type variables, and whatever stayed open, into parameters.
    fn generalise(&mut self, member: Current) {
        let Started { state, summary, .. } = &mut self.progress.started[member.slot as usize];
        *state = State::Done;
        let Some(result) = summary.inferred else { return };
        let (rigids, declaration) = (summary.rigids.clone(), member.id);
        let outer = self.enter(member);
        let ty = self.within_limit(result, self.nodes[self.tree[declaration].body()].span);
        self.summary_mut().makes_state |= self.holds_open_state(ty);
        let mut parameters = FxHashMap::default();
        for variable in rigids.into_iter().chain(self.table.unknowns(ty)) {
            let number = parameters.len() as u32;
            let name = self.rigid(variable).map_or_else(|| open_name(number), |rigid| rigid.name);
            parameters
                .entry(variable)
                .or_insert_with(|| self.table.types.make(Kind::Parameter(number, name), &[]));
        }
        let is_broken = self.tree[declaration].is_broken;
        let ty = if is_broken { Type::ERROR } else { self.table.types.replace(ty, &parameters) };
        // Another function's type variable can get here only through a guess about recursion.
        let ty = if self.table.types.has_rigid(ty) {
            self.fail(errors::type_needed(self.nodes[self.tree[declaration].body()].span))
        } else {
            ty
        };
        self.deferred.generalised.extend(parameters.into_keys());
        self.summary_mut().inferred = Some(ty);
        self.enter(outer);
    }

    /// Whether it has a generic part that can change. A promise is settled only once.
    fn holds_open_state(&self, ty: Type) -> bool {
        let types = &self.table.types;
        types.has_variable(ty)
            && match types.kind(ty) {
                Kind::Function => false,
                Kind::Union(id)
                    if self.scope.definition(id).is_foreign()
                        && id != self.scope.standard(name!("Promise")) =>
                {
                    true
                }
                _ => types.arguments(ty).iter().any(|&inner| self.holds_open_state(inner)),
            }
    }

    pub(super) fn type_of_constant(&mut self, id: DefinitionId, span: Span) -> Type {
        let definition = self.scope.definition(id);
        self.note_use(id.file, definition.declaration, definition.has_effects());
        self.summary_mut().makes_state |= definition.makes_state();
        match definition.kind {
            // The signature of a module that is being checked lacks the types of its constants.
            DefinitionKind::Constant { ty: Type::ERROR, .. }
                if id.file == self.scope.own.file() =>
            {
                self.inferred(definition.declaration, &[], span)
            }
            DefinitionKind::Constant { ty, .. } => {
                let ty = self.import(id.file, ty);
                self.table.instantiate(ty, &mut Instance::default())
            }
            _ => Type::ERROR,
        }
    }

    /// What a call of the function gives, for these values of its type variables.
    pub(super) fn result_of(
        &mut self,
        id: FunctionId,
        type_arguments: &[Type],
        span: Span,
    ) -> Type {
        let function = self.scope.function(id);
        match function.returns {
            Some(returns) => {
                let returns = self.import(id.file, returns);
                match self.table.types.has_parameter(returns) {
                    true => self.table.instantiate(returns, &mut Instance::of(type_arguments)),
                    false => returns,
                }
            }
            None => self.inferred(function.declaration, type_arguments, span),
        }
    }

    /// Like `result_of`, unless the function is still being inferred.
    pub(super) fn result_unless_open(
        &mut self,
        id: FunctionId,
        type_arguments: &[Type],
        span: Span,
    ) -> Option<Type> {
        let function = self.scope.function(id);
        let is_open = function.returns.is_none()
            && self.earlier_result(function.declaration).is_none()
            && self.start(function.declaration).is_some_and(|started| {
                matches!(self.progress.of(started).state, State::Open { .. })
            });
        (!is_open).then(|| self.result_of(id, type_arguments, span))
    }

    /// Checks the declaration if that has not begun. Gives nothing only past the depth limit.
    fn start(&mut self, id: DeclarationId) -> Option<Current> {
        if !self.progress.by_declaration.contains_key(&id)
            && self.progress.open.len() < limits::INFERENCE_DEPTH
        {
            limits::with_full_stack(|| self.check_declaration(id));
        }
        self.progress.by_declaration.get(&id).copied()
    }

    fn earlier_result(&self, declaration: DeclarationId) -> Option<&'a InferenceResult> {
        self.earlier.get(declaration.index())?.as_ref()
    }

    fn inferred(
        &mut self,
        declaration: DeclarationId,
        type_arguments: &[Type],
        span: Span,
    ) -> Type {
        if let Some(earlier) = self.earlier_result(declaration) {
            let (file, general) =
                (self.scope.own.file(), earlier.summary.inferred.unwrap_or(Type::ERROR));
            let general =
                self.table.types.copy(earlier.types(), file, general, &mut self.earlier_copies);
            return self.table.instantiate(general, &mut Instance::of(type_arguments));
        }
        let Some(started) = self.start(declaration) else { return self.fail(chain_too_long(span)) };
        let Started { state, ref summary, .. } = self.progress.started[started.slot as usize];
        let State::Open { position, result } = state else {
            let general = summary.inferred.unwrap_or(Type::ERROR);
            return self.table.instantiate(general, &mut Instance::of(type_arguments));
        };
        self.progress.lowest = self.progress.lowest.min(position);
        self.progress.is_recursive = true;
        let is_same = |(&rigid, &argument): (&Type, &Type)| self.table.expose(argument) == rigid;
        if summary.rigids.iter().zip(type_arguments).all(is_same) {
            return result;
        }
        let pairs = summary.rigids.iter().copied().zip(type_arguments.iter().copied()).collect();
        self.recursive_result(result, pairs, span)
    }

    pub(super) fn note_use(&mut self, file: FileId, declaration: DeclarationId, has_effects: bool) {
        let (is_own, used) = (file == self.scope.own.file(), declaration.index() as u32);
        let summary = self.summary_mut();
        summary.has_effects |= has_effects;
        if is_own && summary.uses.last() != Some(&used) {
            summary.uses.push(used);
        }
    }
}

/// `T`, `U`, `V`, then `T3`: names for variables that the user did not write.
fn open_name(number: u32) -> Name {
    match ["T", "U", "V"].get(number as usize) {
        Some(letter) => Name::new(letter),
        None => Name::new(&format!("T{number}")),
    }
}
