//! Tail recursion elimination, since Keli has no other way to repeat.
//!
//! ```text
//! @sum(n, total) {                       @sum(n1, total1) {
//!   …                                      loop j0(n, total) from (n1, total1) {
//!   v5 = call(@sum, v3, v4)       →          …
//!   return v5                                jump j0(v3, v4)
//! }                                      } }
//! ```

use super::Context;
use super::self_loop::SelfLoop;
use crate::keli::ir::{Item, Values};

pub fn run(item: &mut Item, _: Context) -> bool {
    let Some(own) = item.global() else { return false };
    let (repeat, mut has_changed) = (SelfLoop::new(item, own, Values::new()), false);
    item.function
        .body
        .rewrite_own(&mut |block| has_changed |= repeat.replace_tail_call(block, &item.symbols));
    if has_changed {
        repeat.close(item, &[]);
    }
    has_changed
}
