//! Typed indexes into vectors of nodes.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Range;

/// One node. Later phases key their side tables by it and leave the tree alone.
///
/// It counts from one, so that an optional id takes no more room.
pub struct Id<T>(NonZeroU32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32), PhantomData)
    }

    pub fn push(nodes: &mut Vec<T>, node: T) -> Self {
        nodes.push(node);
        Self::new(nodes.len() - 1)
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Nodes that lie side by side.
pub struct Slice<T> {
    start: u32,
    end: u32,
    nodes: PhantomData<fn() -> T>,
}

impl<T> Slice<T> {
    pub const EMPTY: Self = Self { start: 0, end: 0, nodes: PhantomData };

    pub fn new(Range { start, end }: Range<u32>) -> Self {
        Self { start, end, nodes: PhantomData }
    }

    pub fn extend(nodes: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Self {
        let start = nodes.len() as u32;
        nodes.extend(more);
        Self { start, end: nodes.len() as u32, nodes: PhantomData }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        self.range().len()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn get(self, index: usize) -> Option<Id<T>> {
        self.range().nth(index).map(Id::new)
    }

    pub fn skip(self, count: usize) -> Self {
        Self { start: (self.start + count as u32).min(self.end), ..self }
    }

    pub fn ids(self) -> impl DoubleEndedIterator<Item = Id<T>> + ExactSizeIterator + use<T> {
        self.range().map(Id::new)
    }
}

// Deriving these would demand the same traits of `T`.

impl<T> Copy for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.index())
    }
}

impl<T> Copy for Slice<T> {}

impl<T> Clone for Slice<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> fmt::Debug for Slice<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(formatter)
    }
}
