//! A side table for a run of nodes, so that checking one declaration of a large tree stays cheap.

use std::ops::{Index, IndexMut, Range};

#[derive(Debug)]
pub struct Window<T> {
    first: usize,
    values: Vec<T>,
}

impl<T> Window<T> {
    pub fn new(indexes: Range<usize>, initial: T) -> Self
    where
        T: Clone,
    {
        Self { first: indexes.start, values: vec![initial; indexes.len()] }
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.values.get(index.checked_sub(self.first)?)
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, &T)> {
        (self.first..).zip(&self.values)
    }

    pub(super) fn copy_from(&mut self, other: &Self, indexes: Range<usize>)
    where
        T: Copy,
    {
        let within = |first: usize| indexes.start - first..indexes.end - first;
        self.values[within(self.first)].copy_from_slice(&other.values[within(other.first)]);
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<T> Default for Window<T> {
    fn default() -> Self {
        Self { first: 0, values: Vec::new() }
    }
}

impl<T> Index<usize> for Window<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.values[index - self.first]
    }
}

impl<T> IndexMut<usize> for Window<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.values[index - self.first]
    }
}
