//! Leaves out the parts of the library's foreign code that its operands or its uses make idle.
//!
//! ```text
//! v2 = foreign("0 >= 0 && 0 < k$items.length")        v1 = length(items); v2 = <(0, v1)
//! v3 = foreign("k$a * k$b + 0")                  →    v3 = *(a, b)
//! v4 = +(v3, 1)                                       v4 = +(v3, 1)
//! ```

use super::{Context, library, primitives};
use crate::js::ast::{BinaryOp, Expr, Lit};
use crate::keli::foreign::hole_index;
use crate::keli::ir::{Constant, Effect, Item, Let, Op, Symbols, Table, Value, Values};
use crate::name;

pub fn run(item: &mut Item, _: Context) -> bool {
    let has_changed = item.expand(
        |binding, symbols| check_of_natural_index(binding, symbols).is_some(),
        |binding, code| {
            let checked = check_of_natural_index(&binding, code.symbols).expect("it was chosen");
            let length = code.op(Op::Length, [checked[0]]);
            code.bind(binding.result, Op::Binary(BinaryOp::Lt), [checked[1], length]);
        },
    );
    if !item.function.body.any_let(|binding| before_adding_zero(binding).is_some()) {
        return has_changed;
    }
    let shows_sign = sign_observers(item);
    has_changed
        | item.expand(
            |binding, _| !shows_sign[binding.result] && before_adding_zero(binding).is_some(),
            |binding, code| {
                let (operator, sides) = before_adding_zero(&binding).expect("it was chosen");
                code.bind(binding.result, Op::Binary(operator), sides);
            },
        )
}

/// The array and the index. `_has` itself has no constant, so it does not wait for itself here.
fn check_of_natural_index(binding: &Let, symbols: &Symbols) -> Option<Values> {
    let is_natural =
        |&value| matches!(symbols.constant(value), Some(&Constant::Number(index)) if index >= 0.0);
    let is_check = matches!(&binding.op, Op::Foreign(code) if primitives::only_measures(code));
    (is_check && binding.operands.iter().any(is_natural))
        .then(|| library::arguments_if_inlined(binding, name!("_has"), 1))?
}

/// The library adds zero to make a minus zero plain.
fn before_adding_zero(binding: &Let) -> Option<(BinaryOp, [Value; 2])> {
    let Op::Foreign(foreign) = &binding.op else { return None };
    let sum = foreign.template.expr().as_bin().filter(|_| foreign.effect == Effect::Pure)?;
    let adds_zero = sum.op == BinaryOp::Add
        && matches!(&*sum.right, Expr::Lit(Lit::Num(number)) if number.value == 0.0);
    let inner = sum.left.unwrap_parens().as_bin().filter(|_| adds_zero)?;
    let hole = |side: &Expr| Some(binding.operands[hole_index(side.as_ident()?)?]);
    Some((inner.op, [hole(&inner.left)?, hole(&inner.right)?]))
}

/// The values with a use that may tell minus zero from zero.
fn sign_observers(item: &Item) -> Table<Value, bool> {
    use BinaryOp::{Add, EqEqEq, Gt, GtEq, Lt, LtEq, NotEqEq, Sub};
    let is_nonzero = |&value| matches!(item.symbols.constant(value), Some(&Constant::Number(number)) if number != 0.0);
    let mut shows_sign = item.symbols.table::<bool>();
    item.function.body.walk(&mut |block| {
        let observers = block.lets().filter(|binding| match &binding.op {
            Op::Binary(Add | Sub) => !binding.operands.iter().any(is_nonzero),
            Op::Binary(Lt | LtEq | Gt | GtEq | EqEqEq | NotEqEq) | Op::Item => false,
            Op::Foreign(foreign) => !primitives::only_measures(foreign),
            _ => true,
        });
        let operands = observers.flat_map(|binding| &binding.operands);
        operands.chain(block.terminator.operands()).for_each(|&value| shows_sign[value] = true);
    });
    shows_sign
}
