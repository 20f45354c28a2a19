//! What the simplifier knows of values, and the operations whose result that tells.

use super::{Simplifier, arithmetic};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{Constant, Effect, Global, Layout, Let, Op, Table, Value, Values};
use crate::name;

#[derive(Default)]
pub struct Environment {
    origins: Table<Value, Option<Box<Origin>>>,
    /// The cases of the switches around the code at hand.
    assumptions: Vec<(Value, Constant)>,
    /// Counts the points at which foreign code may have changed any object.
    epoch: u32,
}

enum Origin {
    Object { layout: Layout, properties: Values, epoch: u32 },
    TagOf(Value),
}

impl Environment {
    pub fn learn(&mut self, binding: &Let) {
        let origin = match &binding.op {
            Op::Object(layout) => Origin::Object {
                layout: layout.clone(),
                properties: binding.operands.clone(),
                epoch: self.epoch,
            },
            Op::TagOf => Origin::TagOf(binding.operands[0]),
            op if op.effect() == Effect::Any => return self.forget_contents(),
            _ => return,
        };
        self.origins[binding.result] = Some(Box::new(origin));
    }

    pub fn forget_contents(&mut self) {
        self.epoch += 1;
    }

    pub fn assume(&mut self, subject: Value, case: Constant) {
        self.assumptions.push((subject, case));
    }

    pub fn retract(&mut self) {
        self.assumptions.pop();
    }

    fn assumed_tag(&self, tagged: Value) -> Option<Constant> {
        // Looking further out would make deep nesting quadratic.
        const NEAREST: usize = 8;
        let is_its_tag = |subject: Value| matches!(self.origins[subject].as_deref(), Some(Origin::TagOf(owner)) if *owner == tagged);
        let mut nearest = self.assumptions.iter().rev().take(NEAREST);
        nearest.find(|(subject, _)| is_its_tag(*subject)).map(|(_, case)| case.clone())
    }
}

impl Simplifier<'_> {
    pub(super) fn known_constant(&self, value: Value) -> Option<Constant> {
        self.symbols.constant(value).filter(|constant| is_literal(constant)).cloned()
    }

    /// A value that the operation is sure to give, with no effect.
    pub(super) fn fold(&mut self, binding: &Let) -> Option<Value> {
        let first = *binding.operands.first()?;
        let constant = match (&binding.op, self.environment.origins[first].as_deref()) {
            (
                Op::Get(key) | Op::Member(key),
                Some(Origin::Object { layout, properties, epoch }),
            ) => {
                let is_unchanged =
                    *epoch == self.environment.epoch || self.census.escapes[first] == 0;
                return layout
                    .position(*key)
                    .filter(|_| is_unchanged)
                    .map(|position| properties[position]);
            }
            (Op::TagOf, Some(Origin::Object { layout, .. })) => {
                Constant::String(layout.tag.clone()?.into())
            }
            (Op::TagOf, _) => match self.symbols.constant(first) {
                Some(Constant::Tag { label, .. }) => Constant::String(label.clone().into()),
                _ => self.environment.assumed_tag(first)?,
            },
            (Op::Not, _) if let Some(Constant::Boolean(value)) = self.symbols.constant(first) => {
                Constant::Boolean(!value)
            }
            (Op::Binary(BinaryOp::EqEqEq), _) => Constant::Boolean(
                self.known_constant(first)? == self.known_constant(binding.operands[1])?,
            ),
            (Op::Binary(BinaryOp::NullishCoalescing), _) => {
                return match self.symbols.constant(first) {
                    Some(Constant::Undefined) => Some(binding.operands[1]),
                    Some(Constant::Global(Global::Function(_))) => Some(first),
                    _ => self.lambdas.contains_key(&first).then_some(first),
                };
            }
            (Op::Call(Effect::Throws), _) => return self.checked_divisor(binding),
            _ => arithmetic::fold(binding, self.symbols)?,
        };
        Some(self.symbols.add_constant(constant))
    }

    /// A literal other than zero passes the library's check of a divisor.
    fn checked_divisor(&self, call: &Let) -> Option<Value> {
        let check = Global::Definition(self.context.scope.standard(name!("_divisor")));
        let &[divisor] = call.arguments() else { return None };
        let is_safe = matches!(self.symbols.constant(divisor), Some(Constant::Number(number)) if *number != 0.0);
        (is_safe && call.callee(self.symbols) == Some(check)).then_some(divisor)
    }
}

fn is_literal(constant: &Constant) -> bool {
    constant.global().is_none()
}
