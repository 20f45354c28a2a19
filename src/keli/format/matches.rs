//! Lays out the branches of a match.

use super::Printer;
use super::layout::Layout;
use crate::keli::syntax::Branch;

/// More branches than this are hard to tell apart on one line.
const BRANCHES_ON_ONE_LINE: usize = 2;

impl<'a> Printer<'a> {
    /// What follows the dot: one branch a line, or in a group perhaps all on the dot's line.
    pub(super) fn branches(&mut self, branches: &[Branch], must_break: bool) -> Layout<'a> {
        let (matches_before, mut written) = (self.matches, Vec::new());
        for (index, branch) in branches.iter().enumerate() {
            let gap = if index == 0 { self.gap(false) } else { self.gap_in_list() };
            written.push(gap.line());
            written.push(self.branch(branch));
        }
        let holds_match = self.matches > matches_before;
        self.matches += 1;
        let layout = self.page.concat(written).indented();
        match must_break || holds_match || branches.len() > BRANCHES_ON_ONE_LINE {
            true => layout.always_broken(),
            false => layout,
        }
    }

    fn branch(&mut self, branch: &Branch) -> Layout<'a> {
        let mut label = self.token();
        if branch.tag.is_some() {
            let pattern = if branch.binding.is_some() { "(.T(x))" } else { "(.T)" };
            for _token in pattern.chars() {
                label += self.tight_token();
            }
            label += if self.next_text() == ":" { self.tight_token() } else { self.spaced_token() };
        }
        label + self.space() + self.parenthesised(branch.body).layout
    }
}
