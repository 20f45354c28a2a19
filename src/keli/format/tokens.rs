//! Copies the tokens one by one, and lays out the gaps between them with their comments.
//!
//! A comment that follows something on its line still does afterwards, and one that starts a line
//! still starts one. No other line end is looked at unless it is kept, so a second run sees what
//! the first one saw.

use super::Printer;
use super::layout::{Layout, UNBOUNDED};
use crate::keli::syntax::lexer::TokenKind::{self, *};
use crate::source::Span;

/// The next token and the next comment.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub token: usize,
    comment: usize,
}

/// What stands between two tokens. The two forms are the same if it has to hold a line end.
#[derive(Clone, Copy)]
pub struct Gap<'a> {
    pub inline: Layout<'a>,
    pub broken: Layout<'a>,
}

impl<'a> Gap<'a> {
    /// Breaks with the group around it.
    pub fn line(self) -> Layout<'a> {
        self.inline.or_broken(self.broken)
    }

    /// Breaks only when the line is full.
    pub fn wrap(self) -> Layout<'a> {
        self.line().group()
    }

    /// Breaks only for a comment.
    fn fixed(self) -> Layout<'a> {
        if self.inline.width < UNBOUNDED { self.inline } else { self.inline.indented() }
    }
}

impl<'a> Printer<'a> {
    pub(super) fn at(&self, kind: TokenKind) -> bool {
        self.tokens[self.position.token].kind == kind
    }

    pub(super) fn next_text(&self) -> &'a str {
        &self.text[self.tokens[self.position.token].span.range()]
    }

    /// The next token. The gap before it must have been taken.
    pub(super) fn token(&mut self) -> Layout<'a> {
        let text = self.next_text();
        self.position.token += 1;
        self.page.verbatim(text)
    }

    /// Takes all the tokens and comments of `span`, and gives them as they are written.
    pub(super) fn tokens_within(&mut self, span: Span) -> &'a str {
        let Position { token, comment } = &mut self.position;
        *token += self.tokens[*token..].partition_point(|next| next.span.start < span.end);
        *comment += self.comments[*comment..].partition_point(|next| next.start < span.end);
        &self.text[span.range()]
    }

    /// The next token, directly after the last.
    pub(super) fn tight_token(&mut self) -> Layout<'a> {
        self.tight_gap() + self.token()
    }

    pub(super) fn spaced_token(&mut self) -> Layout<'a> {
        self.space() + self.token()
    }

    /// A comma, or the dot of a match. It goes before a comment that would push it to a new line.
    pub(super) fn line_ending_token(&mut self) -> Layout<'a> {
        let is_pushed = self.comments_ahead().iter().any(|&comment| self.ends_line(comment));
        if is_pushed { self.token() } else { self.tight_token() }
    }

    pub(super) fn tight_gap(&mut self) -> Layout<'a> {
        let gap = self.gap(false);
        if self.at_closer() { gap.inline } else { gap.fixed() }
    }

    pub(super) fn space(&mut self) -> Layout<'a> {
        self.gap(true).fixed()
    }

    /// The width of the brackets and the comma that must stay on the line of the last token.
    pub(super) fn closers_ahead(&self) -> usize {
        const MORE_THAN_A_LINE: usize = 128;
        let ahead = &self.tokens[self.position.token..];
        let is_closer = |kind| matches!(kind, CloseParen | Comma);
        ahead.iter().take(MORE_THAN_A_LINE).take_while(|token| is_closer(token.kind)).count()
    }

    /// Whether the next gap has neither a comment nor a blank line.
    pub(super) fn is_gap_plain(&self) -> bool {
        self.comments_ahead().is_empty() && self.line_ends_before(self.next_start()) < 2
    }

    pub(super) fn gap(&mut self, is_spaced: bool) -> Gap<'a> {
        self.take_gap(is_spaced, false)
    }

    /// The gap between two declarations, steps, branches or items, where a blank line is kept.
    pub(super) fn gap_in_list(&mut self) -> Gap<'a> {
        let follows_comma = self.previous_kind() == Some(Comma);
        self.take_gap(follows_comma || !self.at(Dot), !self.at(End))
    }

    fn take_gap(&mut self, is_spaced: bool, keeps_blank_line: bool) -> Gap<'a> {
        let (page, comments) = (self.page, self.comments_ahead());
        let line_end = |is_blank| if is_blank { page.blank_line() } else { page.newline() };
        let follows_opener =
            matches!(self.previous_kind(), Some(OpenParen | OpenBracket | OpenBrace));
        let mut written = Vec::new();
        let (mut must_break, mut has_own_line) = (self.position.token == 0, false);
        for (index, &comment) in comments.iter().enumerate() {
            let (text, line_ends) =
                (&self.text[comment.range()], self.line_ends_before(comment.start));
            if must_break || line_ends > 0 {
                let may_be_blank = keeps_blank_line || index > 0 || self.at(End);
                written.push(line_end(may_be_blank && line_ends > 1));
                has_own_line = true;
            } else if self.ends_line(comment) {
                written.push(page.overhang(" "));
            } else if index > 0 || !follows_opener {
                written.push(page.word(" "));
            }
            must_break = self.ends_line(comment);
            written.push(match must_break {
                true => page.overhang(text.trim_end()),
                false => page.verbatim(text),
            });
        }
        self.position.comment += comments.len();
        let written = page.concat(written);
        // Before a closing bracket, comments belong to what is inside.
        let written = if self.at_closer() && has_own_line { written.indented() } else { written };

        let line_ends = self.line_ends_before(self.next_start());
        let is_blank = keeps_blank_line && line_ends > 1;
        let broken = written + line_end(is_blank);
        if must_break || is_blank || self.at(End) || (has_own_line && line_ends > 0) {
            return Gap { inline: broken, broken };
        }
        let is_punctuation = self.at_closer() || self.at(Comma) || (self.at(Dot) && !has_own_line);
        let is_spaced = is_spaced || (!comments.is_empty() && !is_punctuation);
        let inline = if is_spaced { written + page.word(" ") } else { written };
        Gap { inline, broken: if has_own_line { inline } else { broken } }
    }

    fn at_closer(&self) -> bool {
        self.at(CloseParen) || self.at(CloseBracket) || self.at(CloseBrace)
    }

    fn previous_kind(&self) -> Option<TokenKind> {
        self.position.token.checked_sub(1).map(|previous| self.tokens[previous].kind)
    }

    fn next_start(&self) -> u32 {
        self.tokens[self.position.token].span.start
    }

    fn comments_ahead(&self) -> &'a [Span] {
        let (rest, end) = (&self.comments[self.position.comment..], self.next_start());
        &rest[..rest.iter().take_while(|comment| comment.start < end).count()]
    }

    fn ends_line(&self, comment: Span) -> bool {
        !self.text[comment.range()].starts_with("/*")
    }

    /// In the white space that reaches up to `offset`.
    fn line_ends_before(&self, offset: u32) -> usize {
        let before = self.text[..offset as usize].chars().rev();
        before
            .take_while(|&character| character.is_whitespace() || character == '\u{FEFF}')
            .filter(|character| matches!(character, '\n' | '\x0C'))
            .count()
    }
}
