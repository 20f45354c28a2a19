//! The printed text of the standard library's items, kept for the next module that copies them.
//!
//! In a file of ordinary size, copies of the library are a good part of the output. Their code is the
//! same in every module, so their text varies only with what [`Key`] holds.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::globals::Globals;
use super::options::{Format, Options};
use crate::js::Printed;
use crate::keli::ir::{Global, Item};
use crate::source::Name;

pub struct Text {
    pub printed: Printed,
    /// It takes only part of a line.
    pub is_short: bool,
}

pub struct Key {
    slot: Slot,
    /// What the module calls the item, and each global that the item uses.
    names: Names,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    global: Global,
    is_esm: bool,
    with_mappings: bool,
}

type Names = SmallVec<[Name; 8]>;

/// Only the latest text for each slot, so that the library's size bounds the memory.
type Texts = FxHashMap<Slot, (Names, Arc<Text>)>;

fn texts() -> MutexGuard<'static, Texts> {
    static TEXTS: LazyLock<Mutex<Texts>> = LazyLock::new(Mutex::default);
    TEXTS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Key {
    /// Absent unless the item is a copy from the library.
    pub fn of(item: &Item, globals: &Globals, options: &Options) -> Option<Self> {
        let global = item.global()?;
        let is_copy = matches!(global, Global::Function(_) | Global::Definition(_))
            && global.file().is_some_and(|file| globals.scope.is_standard(file))
            && !globals.is_exported_by_its_name(global);
        is_copy.then(|| {
            let mut names: Names = smallvec![globals.name(global)];
            item.for_each_constant(|constant| {
                names.extend(constant.global().map(|used| globals.name(used)))
            });
            let is_esm = options.format == Format::Esm;
            Self { slot: Slot { global, is_esm, with_mappings: options.with_mappings }, names }
        })
    }

    pub fn get(&self) -> Option<Arc<Text>> {
        let texts = texts();
        let (names, text) = texts.get(&self.slot)?;
        (*names == self.names).then(|| Arc::clone(text))
    }

    pub fn insert(self, text: Text) {
        texts().insert(self.slot, (self.names, Arc::new(text)));
    }
}
