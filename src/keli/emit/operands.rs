//! Folds temporaries back into expressions (stackification), so that the output reads as written by hand.
//!
//! A value with one use is left pending. It moves to that use if it commutes with all that it passes,
//! and neither enters a loop nor, unless it is pure, an arm. Otherwise it becomes a `const` where it was.

use smallvec::SmallVec;

use super::emitter::{Emitter, FrameKind, Operand, Slot};
use crate::js::lean::{Expr, ExprKind, StmtKind};
use crate::keli::ir::{Constant, Effect, Global, Position, Value};
use crate::source::Name;

/// How deep an expression may get before it is stored. Engines parse by recursion.
pub const TALLEST: u32 = 48;

/// A lambda inside this many others is stored too, which leaves the engine one level for each.
const DEEPEST_LAMBDA: u32 = 16;

/// A value is stored rather than compared with more pending ones, to keep the time linear.
const FURTHEST_MOVE: usize = 64;

pub type Operands<'a> = SmallVec<[Operand<'a>; 6]>;

impl<'a> Emitter<'a> {
    /// Makes `operand` the meaning of `result`.
    pub fn define(&mut self, result: Value, operand: Operand<'a>, at: Position) {
        let is_buried = self.lambdas >= DEEPEST_LAMBDA && operand.expr.is_arrow();
        match self.census.uses[result] {
            0 => self.discard(operand, at),
            1 if !self.symbols.is_declared(result) && operand.height < TALLEST && !is_buried => {
                if operand.effect != Effect::Pure {
                    self.frame().ordered.push(result);
                }
                self.slots[result] = Slot::Pending(operand, self.clock, at);
            }
            _ => {
                self.make_way_for(operand.effect);
                self.bind(result, operand.expr, self.innermost(), at);
            }
        }
    }

    pub fn discard(&mut self, operand: Operand<'a>, at: Position) {
        if !operand.effect.is_removable() {
            self.push(self.js.statement(operand.expr), operand.effect, at);
        }
    }

    pub fn push(&mut self, statement: StmtKind<'a>, effect: Effect, at: Position) {
        self.make_way_for(effect);
        let statement = self.js.node(statement, at);
        self.frame().statements.push(statement);
    }

    fn bind(&mut self, value: Value, expr: Expr<'a>, home: usize, at: Position) {
        let name = self.declare(value, home);
        let declaration = StmtKind::Constant(self.variable(name), expr);
        self.frames[home].statements.push(self.js.node(declaration, at));
        self.slots[value] = Slot::Named(name);
    }

    pub fn variable(&self, name: Name) -> Expr<'a> {
        self.js.variable(name.as_str())
    }

    /// Stores the pending values that a statement with this effect may not overtake.
    pub fn make_way_for(&mut self, effect: Effect) {
        let home = self.innermost();
        let ordered = &self.frames[home].ordered;
        let last = match effect {
            Effect::Pure => None,
            _ if ordered.len() > FURTHEST_MOVE => ordered.last(),
            _ => ordered.iter().rfind(|&&value| !self.effect_of(value).commutes_with(effect)),
        };
        if let Some(&last) = last {
            self.store(last);
        }
    }

    /// Declares a pending value where it was made, after those that were to be evaluated before it.
    pub fn store(&mut self, value: Value) {
        let Slot::Pending(operand, time, _) = &self.slots[value] else { return };
        let (home, is_ordered) = (self.home_of(*time), operand.effect != Effect::Pure);
        let ordered = &mut self.frames[home].ordered;
        let values: SmallVec<[Value; 4]> =
            match ordered.iter().position(|&other| is_ordered && other == value) {
                Some(position) => ordered.drain(..=position).collect(),
                None => [value].into_iter().collect(),
            };
        for value in values {
            if let Slot::Pending(operand, _, at) = std::mem::take(&mut self.slots[value]) {
                self.bind(value, operand.expr, home, at);
            }
        }
    }

    fn effect_of(&self, value: Value) -> Effect {
        self.pending(value).map_or(Effect::Pure, |operand| operand.effect)
    }

    pub fn pending(&self, value: Value) -> Option<&Operand<'a>> {
        match &self.slots[value] {
            Slot::Pending(operand, ..) => Some(operand),
            _ => None,
        }
    }

    pub fn operand(&mut self, value: Value) -> Operand<'a> {
        if let Some(constant) = self.symbols.constant(value) {
            return Operand::atom(self.constant(constant));
        }
        match self.slots[value] {
            Slot::Named(name) | Slot::Changing(name) | Slot::Parameter(name, _) => {
                Operand::atom(self.variable(name))
            }
            Slot::Alias(other) => self.operand(other),
            Slot::Pending(_, time, _) => {
                self.take(value, self.home_of(time)).unwrap_or_else(|| {
                    self.store(value);
                    self.operand(value)
                })
            }
            Slot::Unbound => unreachable!("a variable is bound before it is used"),
        }
    }

    fn take(&mut self, value: Value, home: usize) -> Option<Operand<'a>> {
        let (effect, entered) = (self.effect_of(value), &self.frames[home + 1..]);
        if effect == Effect::Pure {
            entered.iter().all(|frame| frame.kind != FrameKind::Repeated).then_some(())?;
        } else {
            entered
                .iter()
                .all(|frame| frame.kind == FrameKind::Scope && frame.statements.is_empty())
                .then_some(())?;
            let ordered = &self.frames[home].ordered;
            let position = ordered.len()
                - 1
                - ordered.iter().rev().take(FURTHEST_MOVE).position(|&other| other == value)?;
            let mut passed = ordered[position + 1..]
                .iter()
                .chain(entered.iter().flat_map(|frame| &frame.ordered));
            passed.all(|&other| self.effect_of(other).commutes_with(effect)).then_some(())?;
            self.frames[home].ordered.remove(position);
        }
        match std::mem::take(&mut self.slots[value]) {
            Slot::Pending(operand, ..) => Some(operand),
            _ => None,
        }
    }

    /// The operands of a terminator, after which nothing in the frame is left pending.
    pub fn last_operands(&mut self, values: &[Value]) -> Operands<'a> {
        let mut operands: Operands =
            values.iter().rev().map(|&value| self.operand(value)).collect();
        operands.reverse();
        self.end_with(&operands);
        operands
    }

    pub fn last_operand(&mut self, value: Value) -> Expr<'a> {
        let operand = self.operand(value);
        self.end_with(std::slice::from_ref(&operand));
        operand.expr
    }

    fn end_with(&mut self, operands: &[Operand<'a>]) {
        self.make_way_for(Effect::Any);
        let frame = self.frame();
        for operand in operands {
            frame.effect = frame.effect.max(operand.effect);
            frame.height = frame.height.max(operand.height);
        }
    }

    pub fn constant(&self, constant: &Constant) -> Expr<'a> {
        let js = self.js;
        let global =
            || self.variable(self.globals.name(constant.global().expect("it is no literal")));
        match constant {
            Constant::Undefined => js.variable("undefined"),
            Constant::Boolean(value) => js.expr(ExprKind::Boolean(*value)),
            Constant::Number(value) => js.number(*value),
            Constant::String(value) => js.any_string(value),
            Constant::Tag { name, .. } => js.member(global(), name.as_str(), None),
            &Constant::Global(Global::Import { specifier, name })
                if self.globals.namespace(specifier).is_some() =>
            {
                js.member(global(), name.as_str(), None)
            }
            Constant::Global(_) | Constant::Shared(_) => global(),
        }
    }
}
