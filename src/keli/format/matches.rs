//! Lays out the branches of a match.

use super::Printer;
use super::layout::Layout;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{Branch, PatternId, PatternKind};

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
        if branch.is_else() {
            return label + self.space() + self.parenthesised(branch.body).layout;
        }
        let mut further = Vec::new();
        for (index, pattern) in branch.alternatives.ids().enumerate() {
            match index {
                0 => label += self.bracketed_pattern(pattern),
                _ => further
                    .push(self.gap(true).wrap() + self.token() + self.bracketed_pattern(pattern)),
            }
        }
        label += self.page.concat(further).indented();
        if let Some(condition) = branch.condition {
            // After patterns that fill their line, a `where` would be easy to overlook.
            let guard = self.gap(true).line()
                + self.token()
                + self.tight_gap()
                + self.parenthesised(condition).layout;
            label = (label + guard.indented()).group();
        }
        label += if self.next_text() == ":" { self.tight_token() } else { self.spaced_token() };
        label + self.space() + self.parenthesised(branch.body).layout
    }

    fn bracketed_pattern(&mut self, pattern: PatternId) -> Layout<'a> {
        self.tight_token() + self.tight_gap() + self.pattern(pattern) + self.tight_token()
    }

    fn pattern(&mut self, pattern: PatternId) -> Layout<'a> {
        let (nodes, is_signed, first) = (self.nodes, self.at(TokenKind::Operator), self.token());
        let (start, rest) = match nodes[pattern].kind {
            _ if is_signed => (first + self.token(), None),
            PatternKind::Prefix(_, rest) => (first, Some(rest)),
            PatternKind::Tag(_, payload) => {
                let tag = first + self.tight_token();
                (payload.map_or(tag, |payload| tag + self.bracketed_pattern(payload)), None)
            }
            PatternKind::Object(fields) => {
                let mut written = vec![self.tight_token()];
                for (index, field) in nodes[fields].iter().enumerate() {
                    let gap = if index == 0 { self.tight_gap() } else { self.gap(true).wrap() };
                    written.push(gap + self.token() + self.bracketed_pattern(field.pattern));
                }
                (first + self.page.concat(written).indented(), None)
            }
            PatternKind::Array(items, rest) => {
                let mut written = Vec::new();
                for (index, item) in items.ids().enumerate() {
                    let gap = if index == 0 {
                        self.tight_gap()
                    } else {
                        self.line_ending_token() + self.gap(true).wrap()
                    };
                    written.push(gap + self.pattern(item));
                }
                (first + self.page.concat(written).indented() + self.tight_token(), rest)
            }
            _ => (first, None),
        };
        rest.map_or(start, |rest| {
            start + self.tight_token() + self.tight_token() + self.bracketed_pattern(rest)
        })
    }
}
