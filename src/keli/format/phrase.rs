//! Decides whether an expression starts on the line of the `=`, `|` or `(` before it, or below.

use super::layout::{Layout, Place};
use super::tokens::Gap;

/// A layout, with the room that its first line needs if it has to break.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    pub layout: Layout<'a>,
    /// For the way of breaking that reads best.
    pub opening: usize,
    /// For any tolerable way.
    pub least_opening: usize,
    /// It reads better broken where it stands than in one piece on the next line.
    pub clings: bool,
    /// It does not indent its own later lines, which are to stand under its start.
    pub is_flush: bool,
    /// It ends a call or an object whose further keywords may take indented lines of their own.
    pub has_further_keywords: bool,
}

impl<'a> Phrase<'a> {
    pub fn new(layout: Layout<'a>, opening: usize) -> Self {
        Self {
            layout,
            opening,
            least_opening: opening,
            clings: false,
            is_flush: false,
            has_further_keywords: false,
        }
    }

    pub fn clinging(self) -> Self {
        Self { clings: true, ..self }
    }

    pub fn after(self, prefix: Layout<'a>) -> Self {
        Self {
            layout: prefix + self.layout,
            opening: prefix.width + self.opening,
            least_opening: prefix.width + self.least_opening,
            ..self
        }
    }

    /// The gap and then the phrase, whose last line needs room for `closers` more columns.
    pub fn hang(self, gap: Gap<'a>, closers: usize) -> Layout<'a> {
        let beside = gap.inline + self.layout;
        let below = (gap.broken + self.layout).indented();
        let (gap_width, whole) = (gap.inline.width, self.layout.width + closers);
        let Self { opening, least_opening, clings, is_flush, .. } = self;
        let stays = move |place: Place| {
            let (here, below) =
                (Place { column: place.column + gap_width, ..place }, place.below());
            if here.column <= below.column {
                true
            } else if is_flush || (below.fits(whole) && !clings) {
                false
            } else {
                here.fits(opening) || (!below.fits(opening) && here.fits(least_opening))
            }
        };
        let broken_beside = if is_flush { beside.indented() } else { beside };
        beside.or_broken(broken_beside.where_or(stays, below)).group()
    }
}
