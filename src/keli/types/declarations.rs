//! Checks one declaration at a time, and infers the ones without annotations as they are needed.
//!
//! Declarations that need one another form a group, found as in Tarjan's algorithm. Nothing in a
//! group falls back or is generalised until its first member is finished.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::table::Instance;
use super::{Checker, Expected, Rigid, Why, Window, errors};
use crate::keli::resolve::errors::chain_too_long;
use crate::keli::resolve::{
    DefinitionId, DefinitionKind, FunctionId, Generic, Kind, Type, TypeList,
};
use crate::keli::syntax::{DeclarationId, DeclarationKind, ExprId, Function, Id};
use crate::limits;
use crate::source::{FileId, Name, Span};

pub struct Progress {
    states: Window<State>,
    /// The declarations that are started but not generalised, outermost first.
    open: Vec<DeclarationId>,
    /// The lowest position in `open` that the current declaration has been seen to need.
    lowest: usize,
    /// Whether the current group has needed the result of one of its own members.
    is_recursive: bool,
}

#[derive(Clone, Copy)]
enum State {
    Unstarted,
    /// `result` is the constant's type or the function's result, as seen from inside.
    Open {
        position: usize,
        result: Type,
    },
    Done,
}

impl Progress {
    pub fn new(declarations: Range<usize>) -> Self {
        Self {
            states: Window::new(declarations, State::Unstarted),
            open: Vec::new(),
            lowest: 0,
            is_recursive: false,
        }
    }
}

impl Checker<'_> {
    pub(super) fn check_declaration(&mut self, declaration: DeclarationId) {
        if !matches!(self.progress.states[declaration.index()], State::Unstarted) {
            return;
        }
        let (position, result) = (self.progress.open.len(), self.table.fresh());
        self.progress.states[declaration.index()] = State::Open { position, result };
        self.progress.open.push(declaration);
        let outer = std::mem::replace(&mut self.current, declaration);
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
        self.current = outer;
    }

    fn check_body(&mut self, result: Type) {
        let own = self.scope.own;
        match &self.tree[self.current].kind {
            DeclarationKind::Import { .. } => {}
            DeclarationKind::Evaluated(expr) => {
                let ty = self.check(*expr, None);
                self.print_later(ty, self.tree[*expr].span);
            }
            DeclarationKind::Definition(syntax) => {
                let definition = own.definition_at(self.current);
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
        let function = self.scope.own.function_at(self.current);
        self.enter_generics(&function.generics);
        for (parameter, &ty) in syntax.parameters.iter().zip(&function.parameters) {
            self.found.binding_types[parameter.binding.index()] = self.inside(ty);
        }
        if self.tree.is_required(syntax) {
            return;
        }
        match (function.returns, syntax.returns) {
            (Some(returns), Some(written)) => {
                let why = Why::Annotation(self.tree[written].span);
                let expected = Expected { ty: self.inside(returns), why };
                self.check(syntax.body, Some(expected));
            }
            _ => self.infer_result(syntax.body, result, function.span),
        }
    }

    fn infer_result(&mut self, body: ExprId, result: Type, name: Span) {
        let ty = self.check(body, None);
        self.require(ty, Expected { ty: result, why: Why::Recursion(name) }, self.tree[body].span);
        self.found.declarations[self.current.index()].inferred = Some(result);
    }

    fn enter_generics(&mut self, generics: &[Generic]) {
        if !generics.is_empty() {
            let rigids = self.make_rigid(self.scope.own.file(), generics, None);
            self.found.declarations[self.current.index()].rigids = rigids;
        }
    }

    /// A rigid type for each of the variables that `file` declares, but for the one that is `known`.
    pub(super) fn make_rigid(
        &mut self,
        file: FileId,
        generics: &[Generic],
        known: Option<(u32, Type)>,
    ) -> TypeList {
        let first = self.found.rigids.len() as u32;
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
            self.found.rigids.push(Rigid { name, span, interfaces, row });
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
        self.as_rigid(ty).map(|rigid| &self.found.rigids[rigid.index()])
    }

    /// A type written in the current declaration, as seen from inside it.
    pub(super) fn inside(&mut self, written: Type) -> Type {
        let ty = self.import(self.scope.own.file(), written);
        self.table.types.substitute(ty, &self.found.declarations[self.current.index()].rigids)
    }

    pub(super) fn annotation(&mut self, expr: ExprId) -> Type {
        self.annotations.types.get(&expr).map_or(Type::ERROR, |&written| self.inside(written))
    }

    /// Turns the declaration's own type variables, and whatever stayed open, into parameters.
    fn generalise(&mut self, declaration: DeclarationId) {
        self.progress.states[declaration.index()] = State::Done;
        let facts = self.found.facts(declaration);
        let Some(result) = facts.inferred else { return };
        let rigids = facts.rigids.clone();
        let outer = std::mem::replace(&mut self.current, declaration);
        let ty = self.within_limit(result, self.tree[self.tree[declaration].body()].span);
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
            self.fail(errors::type_needed(self.tree[self.tree[declaration].body()].span))
        } else {
            ty
        };
        self.deferred.generalised.extend(parameters.into_keys());
        self.found.declarations[declaration.index()].inferred = Some(ty);
        self.current = outer;
    }

    pub(super) fn type_of_constant(&mut self, id: DefinitionId, span: Span) -> Type {
        let definition = self.scope.definition(id);
        self.note_use(id.file, definition.declaration, definition.has_effects());
        let is_checked_here = id.file == self.scope.own.file()
            && (self.settled.is_some()
                || self.progress.states.get(definition.declaration.index()).is_some());
        match definition.kind {
            _ if is_checked_here => self.inferred(definition.declaration, &[], span),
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
            && self.settled.is_none()
            && matches!(self.start(function.declaration), State::Open { .. });
        (!is_open).then(|| self.result_of(id, type_arguments, span))
    }

    /// Checks the declaration if that has not begun. It stays unstarted only past the depth limit.
    fn start(&mut self, declaration: DeclarationId) -> State {
        if matches!(self.progress.states[declaration.index()], State::Unstarted)
            && self.progress.open.len() < limits::INFERENCE_DEPTH
        {
            limits::with_full_stack(|| self.check_declaration(declaration));
        }
        self.progress.states[declaration.index()]
    }

    fn inferred(
        &mut self,
        declaration: DeclarationId,
        type_arguments: &[Type],
        span: Span,
    ) -> Type {
        if let Some(general) = self.settled_type(declaration) {
            return self.table.instantiate(general, &mut Instance::of(type_arguments));
        }
        if matches!(self.start(declaration), State::Unstarted) {
            return self.fail(chain_too_long(span));
        }
        let facts = self.found.facts(declaration);
        let State::Open { position, result } = self.progress.states[declaration.index()] else {
            let general = facts.inferred.unwrap_or(Type::ERROR);
            return self.table.instantiate(general, &mut Instance::of(type_arguments));
        };
        self.progress.lowest = self.progress.lowest.min(position);
        self.progress.is_recursive = true;
        let is_same = |(&rigid, &argument): (&Type, &Type)| self.table.expose(argument) == rigid;
        if facts.rigids.iter().zip(type_arguments).all(is_same) {
            return result;
        }
        let pairs = facts.rigids.iter().copied().zip(type_arguments.iter().copied()).collect();
        self.recursive_result(result, pairs, span)
    }

    pub(super) fn note_use(&mut self, file: FileId, declaration: DeclarationId, has_effects: bool) {
        self.found.declarations[self.current.index()].has_effects |= has_effects;
        let (uses, used) = (&mut self.uses[self.current.index()], declaration.index() as u32);
        if file == self.scope.own.file() && uses.last() != Some(&used) {
            uses.push(used);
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
