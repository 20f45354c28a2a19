//! Names the variables of one item. No name hides another that is still needed.

use rustc_hash::FxHashMap;

use super::globals::Globals;
use super::names::{Taken, safe};
use crate::keli::ir::{Census, Contents, Item, Op};
use crate::source::Name;

#[derive(Default)]
pub struct Locals {
    taken: Taken,
    safe: FxHashMap<Name, Name>,
}

impl Locals {
    pub fn enter(&mut self, item: &Item, census: &Census, globals: &Globals) {
        self.taken.clear();
        let used = item.symbols.constants().filter(|&(value, _)| census.uses[value] > 0);
        self.taken.reserve(used.filter_map(|(_, constant)| Some(globals.name(constant.global()?))));
        if !item.may_hold(Contents::FOREIGN) {
            return;
        }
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
