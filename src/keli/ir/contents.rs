//! The kinds of operation that an item holds, so that what has no business there need not walk it.

use super::Item;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
    pub struct Contents: u16 {
        const JOIN = 1;
        const LAMBDA = 1 << 1;
        /// A fold, a range or a push.
        const FOLD = 1 << 2;
        const EQUALITY = 1 << 3;
        const FOREIGN = 1 << 4;
        /// It builds a tagged value.
        const CONSTRUCTOR = 1 << 5;
        /// A call that gives a changed copy of an array.
        const UPDATE = 1 << 6;
        const SELF_CALL = 1 << 7;
        /// A call of another global that is not the library's.
        const PROGRAM_CALL = 1 << 8;
        /// A call of a variable.
        const INDIRECT_CALL = 1 << 9;
        /// A call that passes a constant dictionary or shape.
        const SHARED_ARGUMENT = 1 << 10;
        /// A call that makes a Json of plain data.
        const JSON = 1 << 11;
    }
}

impl Item {
    /// False only if it is known to hold none of these.
    pub fn may_hold(&self, any: Contents) -> bool {
        self.contents.is_none_or(|contents| contents.intersects(any))
    }
}
