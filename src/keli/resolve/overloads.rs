//! Finds a module's functions by selector and receiver, without looking at any others.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Head;
use crate::keli::syntax::Selector;

/// Positions among a module's functions, in source order.
pub type Indexes = SmallVec<[u32; 4]>;

#[derive(Default, Debug)]
pub struct Overloads {
    by_selector: FxHashMap<Selector, Indexes>,
    /// Only for the selectors that have several functions, which most do not.
    by_receiver: FxHashMap<(Selector, Head), Indexes>,
    /// The head of each function's receiver, or nothing for a function that was left out.
    receivers: Vec<Option<Head>>,
}

impl Overloads {
    pub(super) fn with_capacity(functions: usize) -> Self {
        Self {
            by_selector: FxHashMap::with_capacity_and_hasher(functions, Default::default()),
            by_receiver: FxHashMap::default(),
            receivers: vec![None; functions],
        }
    }

    pub(super) fn insert(&mut self, selector: Selector, receiver: Head, function: u32) {
        self.receivers[function as usize] = Some(receiver);
        let all = self.by_selector.entry(selector).or_default();
        all.push(function);
        let unlisted = match all.len() {
            1 => &[],
            2 => &all[..],
            count => &all[count - 1..],
        };
        for &function in unlisted {
            let receiver = self.receivers[function as usize].unwrap_or(Head::Any);
            self.by_receiver.entry((selector, receiver)).or_default().push(function);
        }
    }

    /// Absent for a function that was reported as a duplicate.
    pub fn receiver_of(&self, function: u32) -> Option<Head> {
        self.receivers[function as usize]
    }

    /// In no particular order.
    pub fn selectors(&self) -> impl Iterator<Item = Selector> {
        self.by_selector.keys().copied()
    }

    pub fn with_selector(&self, selector: Selector) -> &[u32] {
        self.by_selector.get(&selector).map_or(&[], |all| all)
    }

    /// The functions whose receiver has this very head, and then those that take any.
    pub fn fitting(&self, selector: Selector, receiver: Head) -> [&[u32]; 2] {
        let all = self.with_selector(selector);
        let with_head = |head| match *all {
            [] => all,
            [only] => &all[..usize::from(self.receiver_of(only) == Some(head))],
            _ => self.by_receiver.get(&(selector, head)).map_or(&[][..], |some| some),
        };
        [with_head(receiver), if receiver == Head::Any { &[] } else { with_head(Head::Any) }]
    }
}
