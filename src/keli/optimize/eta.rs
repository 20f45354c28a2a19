//! Eta reduction: a lambda that only passes its parameters to a function is that function.
//!
//! ```text
//! v1 = lambda(x) { v2 = call(@cost, x); return v2 }    →    v1 = copy(@cost)
//! ```

use super::Context;
use crate::keli::ir::{Global, Item, Let, Op, Statement, Symbols, Terminator, Value};

pub fn run(item: &mut Item, _: Context) -> bool {
    let mut has_changed = false;
    item.function.body.rewrite(&mut |block| {
        for binding in block.lets_mut() {
            if let Some(function) = only_callee(binding, &item.symbols) {
                binding.op = Op::Copy;
                binding.operands.push(function);
                has_changed = true;
            }
        }
    });
    has_changed
}

/// A function of Keli takes as many arguments as it is called with here, and ignores any others.
fn only_callee(binding: &Let, symbols: &Symbols) -> Option<Value> {
    let Op::Lambda(lambda) = &binding.op else { return None };
    let ([Statement::Let(call)], Terminator::Return(result)) =
        (&lambda.body.statements[..], &lambda.body.terminator)
    else {
        return None;
    };
    let is_function = matches!(call.callee(symbols), Some(Global::Function(_)));
    (is_function && call.result == *result && call.arguments() == &lambda.parameters[..])
        .then(|| call.operands[0])
}
