//! Interned names: copied, compared and hashed as one pointer.
//!
//! One table serves the whole process, so modules checked at different times and on different
//! threads agree on names. Each distinct name is stored once and never freed; string literals are
//! not names.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use swc_core::atoms::Atom;

static NAMES: LazyLock<Mutex<FxHashMap<&'static str, Name>>> = LazyLock::new(Mutex::default);

const RECENT_NAMES: usize = 2048;

thread_local! {
    /// A program repeats its names, so most look-ups end here and take no lock.
    static RECENT: [Cell<Option<Name>>; RECENT_NAMES] = const { [const { Cell::new(None) }; RECENT_NAMES] };
}

#[derive(Clone, Copy)]
pub struct Name(&'static Atom);

impl Name {
    pub fn new(text: &str) -> Self {
        let slot = FxBuildHasher.hash_one(text.as_bytes()) as usize % RECENT_NAMES;
        RECENT.with(|recent| {
            let name = recent[slot]
                .get()
                .filter(|name| *name == text)
                .unwrap_or_else(|| Self::intern(text));
            recent[slot].set(Some(name));
            name
        })
    }

    fn intern(text: &str) -> Self {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text) {
            return name;
        }
        let name = Self(Box::leak(Box::new(Atom::new(text))));
        names.insert(name.as_str(), name);
        name
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }

    /// The same text as the JavaScript tree stores it.
    pub fn atom(self) -> Atom {
        self.0.clone()
    }

    pub fn is_private(self) -> bool {
        self.as_str().starts_with('_')
    }
}

/// A [`Name`] for a literal, interned once per use site.
#[macro_export]
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<$crate::source::Name> =
            std::sync::LazyLock::new(|| $crate::source::Name::new($text));
        *NAME
    }};
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

/// Hashes differ between runs, so output must never follow the order of a map keyed by names.
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}
