//! Interned names: copied, compared and hashed as one 32-bit number.
//!
//! One table serves the whole process, so modules checked at different times and on different
//! threads agree on names. Each distinct name is stored once and never freed; string literals are
//! not names.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use swc_core::atoms::Atom;

static TEXTS: boxcar::Vec<Atom> = boxcar::Vec::new();
static NAMES: Mutex<FxHashMap<&'static str, Name>> =
    Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

const RECENT_NAMES: usize = 1024;

thread_local! {
    /// A program repeats its names, so most look-ups end here and take no lock.
    static RECENT: [Cell<Option<(Outline, Name)>>; RECENT_NAMES] =
        const { [const { Cell::new(None) }; RECENT_NAMES] };
}

/// The length and both ends of a text, which are all of it unless it is long. Comparing these
/// spares a trip to wherever the text is stored.
#[derive(Clone, Copy, PartialEq, Hash)]
struct Outline {
    start: u64,
    end: u64,
    length: usize,
}

impl Outline {
    const LONGEST_WHOLE: usize = 2 * size_of::<u64>();

    fn of(text: &[u8]) -> Self {
        let [start, end] = if let (Some(start), Some(end)) = (text.first_chunk(), text.last_chunk())
        {
            [*start, *end].map(u64::from_le_bytes)
        } else if let (Some(start), Some(end)) = (text.first_chunk(), text.last_chunk()) {
            [*start, *end].map(|bytes| u32::from_le_bytes(bytes).into())
        } else {
            [text.iter().fold(0, |bytes, &byte| bytes << 8 | u64::from(byte)), 0]
        };
        Self { start, end, length: text.len() }
    }
}

/// The number depends on what the process has seen before, so output must never follow the order
/// of a map keyed by names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

impl Name {
    pub fn new(text: &str) -> Self {
        let outline = Outline::of(text.as_bytes());
        let slot = FxBuildHasher.hash_one(outline) as usize % RECENT_NAMES;
        RECENT.with(|recent| match recent[slot].get() {
            Some((known, name))
                if known == outline && (text.len() <= Outline::LONGEST_WHOLE || name == text) =>
            {
                name
            }
            _ => {
                let name = Self::intern(text);
                recent[slot].set(Some((outline, name)));
                name
            }
        })
    }

    /// The name that these pieces spell, with the separator between any two.
    pub fn joined<'a>(pieces: impl IntoIterator<Item = &'a str>, separator: &str) -> Self {
        let mut text = SmallVec::<[u8; 64]>::new();
        for (position, piece) in pieces.into_iter().enumerate() {
            text.extend(separator.bytes().filter(|_| position > 0));
            text.extend_from_slice(piece.as_bytes());
        }
        Self::new(str::from_utf8(&text).expect("each piece is UTF-8"))
    }

    #[cold]
    fn intern(text: &str) -> Self {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text) {
            return name;
        }
        let name = Self(NonZeroU32::MIN.saturating_add(TEXTS.push(Atom::new(text)) as u32));
        names.insert(name.as_str(), name);
        name
    }

    fn stored(self) -> &'static Atom {
        &TEXTS[self.0.get() as usize - 1]
    }

    pub fn as_str(self) -> &'static str {
        self.stored().as_str()
    }

    /// The same text as the JavaScript tree stores it.
    pub fn atom(self) -> Atom {
        self.stored().clone()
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

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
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

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn texts_that_differ_in_any_one_byte_are_different_names() {
        for length in 0..40 {
            let plain = "a".repeat(length);
            for position in 0..length {
                let other = format!("{}b{}", &plain[..position], &plain[position + 1..]);
                assert_eq!([&plain, &other].map(|text| Name::new(text).as_str()), [&plain, &other]);
            }
        }
    }
}
