//! Constant folding of whole numbers, in operations and in the library's foreign code.

use crate::js::ast::{BinaryOp, Expr, Lit};
use crate::keli::foreign::hole_index;
use crate::keli::ir::{Constant, Effect, Let, Op, Symbols, Value};

pub fn fold(binding: &Let, symbols: &Symbols) -> Option<Constant> {
    let number = |value: Value| match symbols.constant(value)? {
        &Constant::Number(number) => Some(number).filter(|number| is_whole(*number)),
        _ => None,
    };
    number(*binding.operands.last()?)?;
    let result = match &binding.op {
        Op::Binary(operator) => {
            apply(*operator, number(binding.operands[0])?, number(binding.operands[1])?)
        }
        Op::Foreign(foreign) if foreign.effect == Effect::Pure => {
            evaluate(foreign.template.expr(), &|hole| number(binding.operands[hole]))
        }
        _ => None,
    };
    result.filter(|number| is_whole(*number)).map(Constant::Number)
}

/// Any other number might read worse than the sum that gives it.
fn is_whole(number: f64) -> bool {
    number.fract() == 0.0 && number.abs() < 1e9 && number.to_bits() != (-0.0_f64).to_bits()
}

fn apply(operator: BinaryOp, left: f64, right: f64) -> Option<f64> {
    match operator {
        BinaryOp::Add => Some(left + right),
        BinaryOp::Sub => Some(left - right),
        _ => None,
    }
}

fn evaluate(expr: &Expr, hole: &impl Fn(usize) -> Option<f64>) -> Option<f64> {
    match expr {
        Expr::Lit(Lit::Num(number)) => Some(number.value),
        Expr::Ident(name) => hole(hole_index(name)?),
        Expr::Bin(binary) => {
            apply(binary.op, evaluate(&binary.left, hole)?, evaluate(&binary.right, hole)?)
        }
        Expr::Call(call) => {
            let ([left, right], callee) = (&call.args[..], call.callee.as_expr()?.as_member()?)
            else {
                return None;
            };
            let is_max = callee.obj.is_ident_ref_to("Math") && callee.prop.is_ident_with("max");
            Some(evaluate(&left.expr, hole)?.max(evaluate(&right.expr, hole)?)).filter(|_| is_max)
        }
        _ => None,
    }
}
