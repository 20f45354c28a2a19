//! The tags of one union.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Type;
use crate::js::Atom;
use crate::keli::syntax::Word;
use crate::source::Name;

#[derive(Debug, Default)]
pub struct Union {
    pub tags: Vec<Tag>,
    /// Without the first few.
    by_name: FxHashMap<Name, u32>,
}

#[derive(Debug)]
pub struct Tag {
    pub name: Word,
    pub payload: Option<Type>,
    /// See [`super::Definition::label`]. Checking has no use for it, so it is made on demand.
    pub(super) label: OnceLock<Atom>,
}

impl Union {
    /// Searching this many tags is quicker than hashing them.
    const MOST_SEARCHED: usize = 8;

    pub(super) fn with_capacity(tags: usize) -> Self {
        Self { tags: Vec::with_capacity(tags), by_name: FxHashMap::default() }
    }

    pub fn find(&self, name: Name) -> Option<u32> {
        let first =
            self.tags.iter().take(Self::MOST_SEARCHED).position(|tag| tag.name.name == name);
        first.map(|position| position as u32).or_else(|| self.by_name.get(&name).copied())
    }

    pub(super) fn push(&mut self, name: Word, payload: Option<Type>) {
        if self.tags.len() >= Self::MOST_SEARCHED {
            self.by_name.insert(name.name, self.tags.len() as u32);
        }
        self.tags.push(Tag { name, payload, label: OnceLock::new() });
    }
}
