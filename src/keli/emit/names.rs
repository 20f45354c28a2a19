//! Hands out JavaScript names that differ from one another, each as close to the wanted one as is safe.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::js::names::declarable;
use crate::source::Name;

#[derive(Default)]
pub struct Taken {
    names: FxHashSet<Name>,
    /// The last suffix given to each name, so that the thousandth `value` takes no thousand tries.
    suffixes: FxHashMap<Name, u32>,
}

impl Taken {
    pub fn with_capacity(names: usize) -> Self {
        Self {
            names: FxHashSet::with_capacity_and_hasher(names, Default::default()),
            ..Self::default()
        }
    }

    pub fn reserve(&mut self, names: impl Iterator<Item = Name>) {
        self.names.extend(names);
    }

    pub fn has(&self, name: Name) -> bool {
        self.names.contains(&name)
    }

    pub fn release(&mut self, name: Name) {
        self.names.remove(&name);
    }

    pub fn clear(&mut self) {
        // Clearing costs as much as the largest use so far did, so a large table is let go.
        if self.names.capacity() > 256 {
            *self = Self::default();
        }
        self.names.clear();
        self.suffixes.clear();
    }

    pub fn claim(&mut self, wanted: Name, is_allowed: impl Fn(Name) -> bool) -> Name {
        let mut name = wanted;
        while !(is_allowed(name) && self.names.insert(name)) {
            let suffix = self.suffixes.entry(wanted).or_insert(1);
            *suffix += 1;
            name = Name::new(&format!("{wanted}${suffix}"));
        }
        name
    }
}

pub fn safe(wanted: Name) -> Name {
    let text = wanted.as_str();
    match declarable(text) {
        Cow::Borrowed(same) if std::ptr::eq(same, text) => wanted,
        changed => Name::new(&changed),
    }
}
