//! Specialises structural equality where the type is known.
//!
//! ```text
//! v2 = equal(a, Light.Off)    →    v3 = tag_of(a)
//!                                  v2 = ===(v3, "Light.Off")
//! ```

use super::Context;
use crate::js::ast::BinaryOp;
use crate::keli::ir::{Builder, Comparand, Constant, Item, Let, Op, Symbols};

pub fn run(item: &mut Item, _: Context) -> bool {
    item.expand(is_known, specialise)
}

fn is_known(binding: &Let, symbols: &Symbols) -> bool {
    match binding.op {
        Op::Equal(Comparand::Primitive | Comparand::Enumeration) => true,
        // Only its tag can differ from a tag without a payload.
        Op::Equal(Comparand::Union) => binding
            .arguments()
            .iter()
            .any(|&side| matches!(symbols.constant(side), Some(Constant::Tag { .. }))),
        _ => false,
    }
}

fn specialise(binding: Let, code: &mut Builder) {
    let mut sides = [binding.operands[1], binding.operands[2]];
    if !matches!(binding.op, Op::Equal(Comparand::Primitive)) {
        sides = sides.map(|side| code.op(Op::TagOf, [side]));
    }
    code.bind(binding.result, Op::Binary(BinaryOp::EqEqEq), sides);
}
