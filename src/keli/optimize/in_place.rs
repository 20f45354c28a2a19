//! Updates an array in place where no other name can see it, instead of copying it.
//!
//! That pays where the result of an update comes back to the same update, through a loop or through
//! calls. Such a cycle is a *family*. The first update copies the array, and an *owner* remembers that
//! copy. Later updates change the array if it is the owner's. So nothing is copied before it has to be,
//! and an array from JavaScript, a constant or a caller never changes.
//!
//! What is left is to find where a second reference to the owner's array arises, and to *release* it
//! there, after which the next update copies again. `flow` finds the *holders*: the variables, and the
//! properties inside them, that may hold the array. `plan` releases a holder that escapes, or that is
//! still live at an update. If the family starts from a new array and needs no release, it has no owner.
//!
//! ```text
//! loop j0(flags, i) from (given, 0) {             owner = object[array](undefined)
//!   v4 = call(@put, flags, false, i)       →      loop j0(flags, i) from (given, 0) {
//!   jump j0(v4, …)                                  v4 = call(@_own, flags, owner)
//! }                                                 set_item(v4, i, false)
//!                                                   jump j0(v4, …)
//! ```
//!
//! A function that the array passes through gets a version that takes the owner. Each row of a grid has
//! an owner of its own, where it is updated and put straight back. `std/InPlace.keli` has the run time.

mod flow;
mod plan;
mod rewrite;
mod uniqueness;
mod uses;

use super::Context;
use crate::keli::ir::Item;

pub fn run(items: &mut Vec<Item>, context: Context) {
    if context.skips("in_place") {
        return;
    }
    let Some(graph) = flow::Graph::of(items) else { return };
    let plans: Vec<_> =
        graph.families().iter().filter_map(|family| plan::of(family, &graph)).collect();
    for position in rewrite::apply(&plans, items, context) {
        items[position].contents = None;
        super::tidy(&mut items[position], context);
        context.report("in_place", &items[position]);
    }
}
