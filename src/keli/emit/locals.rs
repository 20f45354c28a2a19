//! Names the variables of one item. No name hides another that is still needed.

use rustc_hash::FxHashMap;

use super::globals::Globals;
use super::names::{Taken, safe};
use crate::keli::ir::{Item, Op};
use crate::source::Name;

#[derive(Default)]
pub struct Locals {
    taken: Taken,
    safe: FxHashMap<Name, Name>,
}

impl Locals {
    pub fn enter(&mut self, item: &Item, globals: &Globals) {
        self.taken.clear();
        item.for_each_constant(|constant| {
            self.taken.reserve(constant.global().map(|used| globals.name(used)).into_iter())
        });
        item.function.body.walk(&mut |block| {
            for binding in block.lets() {
                if let Op::Foreign(foreign) = &binding.op {
                    self.taken.reserve(
                        foreign.template.globals.iter().chain(&foreign.template.bound).copied(),
                    );
                }
            }
        });
    }

    pub fn declare(&mut self, wanted: Name) -> Name {
        let wanted = *self.safe.entry(wanted).or_insert_with(|| safe(wanted));
        self.taken.claim(wanted, |_| true)
    }

    /// For a variable of a constant's initialiser. It lives beside the globals, and the name of its
    /// `owner` keeps it apart from those of other constants.
    pub fn declare_at_top_level(&mut self, owner: Name, wanted: Name, globals: &Globals) -> Name {
        let wanted = Name::joined([owner.as_str(), safe(wanted).as_str()], "$");
        self.taken.claim(wanted, |name| !globals.is_taken(name))
    }

    pub fn release(&mut self, name: Name) {
        self.taken.release(name);
    }
}
