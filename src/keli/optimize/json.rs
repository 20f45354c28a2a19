//! Deforestation of JSON: a Json that is built from plain data, only to be turned into plain data or
//! text again, is not built. So `parseJson` and `decode` in a row, or `toJson` and `stringify`, each
//! take one step less.
//!
//! ```text
//! v2 = call(@_toJson, parsed)
//! v3 = call(@_plainOf, v2)        →    v3 = copy(parsed)
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use crate::keli::ir::{Census, Global, Item, Let, Op};
use crate::name;

pub fn run(item: &mut Item, context: Context) -> bool {
    let helper = |name| Some(Global::Definition(context.scope.standard(name)));
    let to_json = helper(name!("_toJson"));
    let is_source = |call: &Let| call.callee(&item.symbols) == to_json;
    if !item.function.body.any_let(is_source) {
        return false;
    }
    let (uses, mut has_changed) = (Census::of(item).uses, false);
    let Item { function, symbols, .. } = item;
    // A Json with another use is made anyway.
    function.body.rewrite(&mut |block| {
        let mut sources = FxHashMap::default();
        for call in block.lets_mut() {
            let (callee, argument) = (call.callee(symbols), call.operands.get(1).copied());
            match argument.map(|argument| (argument, sources.get(&argument).copied())) {
                Some((plain, _)) if callee == to_json && uses[call.result] == 1 => {
                    _ = sources.insert(call.result, plain)
                }
                Some((_, Some(plain))) if callee == helper(name!("_plainOf")) => {
                    (call.op, call.operands, has_changed) =
                        (Op::Copy, [plain].into_iter().collect(), true);
                }
                Some((_, Some(plain))) if callee == helper(name!("_jsonText")) => {
                    call.operands[0] = symbols.add_global(Global::Definition(
                        context.scope.standard(name!("_plainText")),
                    ));
                    (call.operands[1], has_changed) = (plain, true);
                }
                _ => {}
            }
        }
    });
    has_changed
}
