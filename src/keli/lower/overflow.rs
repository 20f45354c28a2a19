//! With [`Options::checks_overflow`](super::Options), checks each Int that may have left ±(2^53 − 1).
//!
//! The check is a call at the program's own position, made before any pass runs. So it stays through
//! inlining and constant folding, and the library is the same with and without it.

use super::Lowerer;
use crate::keli::ir::{Constant, Effect, Global, Op, Position, Value, Values};
use crate::keli::library::Library;
use crate::keli::resolve::{FunctionId, Kind, Type};
use crate::name;

/// Of the standard functions that give an Int, those whose result can be out of range.
#[rustfmt::skip]
const OVERFLOWING: [&str; 17] = [
    "+", "-", "*", "^", "negate", "abs", "sum", "shiftLeft", "shiftRight", "bitAnd", "bitOr", "bitXor",
    "bitNot", "toInt", "round", "floor", "ceiling",
];

impl Lowerer<'_> {
    pub(super) fn needs_overflow_check(&self, id: FunctionId) -> bool {
        self.checks_overflow && self.scope.is_standard(id.file) && {
            let function = self.scope.function(id);
            function.returns == Some(Type::INT)
                && OVERFLOWING.contains(&function.selector.name.as_str())
        }
    }

    pub(super) fn call_checked(&mut self, id: FunctionId, values: Values, at: Position) -> Value {
        let (library, function) = (Library::get(), self.scope.function(id));
        let name = function.selector.name;
        if name == name!("sum") {
            let numbers = match library.signature.types.kind(function.parameters[0]) {
                Kind::Array => values[0],
                _ => {
                    let to_array = library.sibling(id, name!("toArray"));
                    self.code(at).call(Global::Function(to_array), values)
                }
            };
            return self.call_helper(name!("_exactSum"), [numbers], at);
        }
        let result = self.code(at).call(Global::Function(id), values);
        let check = self.symbols.add_global(self.helper(name!("_exact")));
        let operation = self.constant(Constant::text(name.as_str()));
        self.code(at).op(Op::Call(Effect::Throws), [check, result, operation])
    }
}
