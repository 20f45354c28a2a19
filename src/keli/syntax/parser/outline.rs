//! Tells by its outline whether `x.if(…)` starts a match, where the first pattern is no tag.
//!
//! `x.if(a): (b) else (c)` also has the form of a call, with the keywords `if`, `:` and `else`. It is read
//! as a match if it can be one. Its [`CallReading`] is noted, for the case that such a function exists.

use super::Parser;
use crate::keli::syntax::lexer::TokenKind::*;
use crate::keli::syntax::{CallReading, Selector};
use crate::limits;
use crate::source::{self, Span};

/// What the keywords so far leave open.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Branch,
    Alternative,
    Result,
    Finished,
}

impl Parser<'_> {
    pub(super) fn at_match_like_call(&mut self, dot: Span) -> bool {
        if !self.spells(0, "if")
            || !self.is_argument(1)
            || self.calls.binary_search(&dot.start).is_ok()
        {
            return false;
        }
        let (mut ahead, mut state, mut keywords, mut fault) = (0, State::Branch, Vec::new(), None);
        while self.kind(ahead).is_word() && self.is_argument(ahead + 1) {
            let keyword = self.text_of(ahead);
            // What no call can be gets the messages of a match.
            let Some(closer) = self.closer_of(ahead + 1) else {
                return fault.is_none() && !keywords.is_empty();
            };
            if matches!(keyword, "if" | "or") && self.is_only_for_matches(ahead + 2, closer) {
                return true;
            }
            let is_pattern = || self.after_pattern(ahead + 2, 0) == Some(closer);
            state = match (state, keyword) {
                (State::Branch, "if") | (State::Alternative, "or") if is_pattern() => {
                    State::Alternative
                }
                (State::Alternative, "where") => State::Result,
                (State::Alternative | State::Result, ":" | "then") => State::Branch,
                (State::Branch, "else") => State::Finished,
                _ => {
                    fault.get_or_insert(keywords.len() as u32);
                    state
                }
            };
            keywords.push(source::Name::new(keyword));
            ahead = closer + 1;
        }
        // `if(0): 1` lacks only its brackets, and `if(0) (1)` its colon.
        if self.spells(ahead, ":")
            || self.spells(ahead, "else") && !self.is_definition(ahead)
            || state == State::Alternative && self.is_argument(ahead)
        {
            return fault.is_none();
        }
        let fits = fault.is_none() && matches!(state, State::Branch | State::Finished);
        let has_result = || keywords.iter().any(|keyword| matches!(keyword.as_str(), ":" | "then"));
        if fits || fault.is_some() && has_result() {
            let selector = Selector::new(keywords.iter().copied(), keywords.len());
            self.nodes.push(CallReading { at: dot.start, selector, fault });
        }
        fits
    }

    /// `if(.Tag):`, or a mistake that only a pattern can be meant by.
    fn is_only_for_matches(&self, start: usize, closer: usize) -> bool {
        let is_tag =
            self.kind(start) == Dot && self.spells(closer + 1, ":") && self.spells(start - 2, "if");
        // `$.x` or `$.x(a) y`
        let is_bare_key = |ahead| {
            self.kind(start) == Dollar
                && (ahead == start + 2 || self.kind(ahead - 1) == CloseParen)
                && self.kind(ahead) == Name
                && matches!(self.kind(ahead + 1), Name | CloseParen)
                && !self.is_annotated_lambda(ahead)
        };
        let is_mistake = |ahead| {
            self.is_spread(ahead)
                || is_bare_key(ahead)
                || self.kind(ahead - 1).is_opener() && self.is_tag_without_dot(ahead)
        };
        let is_separator =
            |end| self.kind(end) == Comma || self.kind(end) == Pipe && self.kind(start) != Name;
        is_tag
            || start == closer
            || (start..closer).any(is_mistake)
            || self.after_pattern(start, 0).is_some_and(is_separator)
    }

    /// `Circle(`
    pub(super) fn is_tag_without_dot(&self, ahead: usize) -> bool {
        self.kind(ahead) == Name
            && self.kind(ahead + 1) == OpenParen
            && self.text_of(ahead).starts_with(char::is_uppercase)
    }

    /// `if(…): (`, as no statement of another language starts.
    pub(super) fn at_branch_with_colon(&self) -> bool {
        self.spells(0, "if")
            && self.kind(1) == OpenParen
            && self
                .after_pattern(2, 0)
                .is_some_and(|end| self.spells(end + 1, ":") && self.kind(end + 2) == OpenParen)
    }

    /// The token after the pattern that starts `ahead`, if one does.
    fn after_pattern(&self, ahead: usize, depth: usize) -> Option<usize> {
        let argument = |open: usize| {
            let end = self.after_pattern(open + 1, depth + 1)?;
            (self.kind(end) == CloseParen).then_some(end + 1)
        };
        let with_rest = |end: usize| if self.is_rest(end) { argument(end + 2) } else { Some(end) };
        match (self.kind(ahead), self.kind(ahead + 1)) {
            _ if depth > limits::NESTING => None,
            (Name | Int | Float, _) => Some(ahead + 1),
            (Operator, _) => self.is_negative_number(ahead).then_some(ahead + 2),
            (String, _) => with_rest(ahead + 1),
            (StringStart, _) => with_rest(self.after_interpolation(ahead)),
            (Dot, Name) if self.kind(ahead + 2) == OpenParen => argument(ahead + 2),
            (Dot, Name) => Some(ahead + 2),
            (Dollar, Dot) => {
                let mut end = ahead + 2;
                while self.kind(end) == Name && self.kind(end + 1) == OpenParen {
                    end = argument(end + 1)?;
                }
                (end > ahead + 2).then_some(end)
            }
            (OpenBracket, CloseBracket) => with_rest(ahead + 2),
            (OpenBracket, _) => {
                let mut end = self.after_pattern(ahead + 1, depth + 1)?;
                while self.kind(end) == Comma {
                    end = self.after_pattern(end + 1, depth + 1)?;
                }
                (self.kind(end) == CloseBracket).then(|| with_rest(end + 1))?
            }
            _ => None,
        }
    }

    pub(super) fn is_negative_number(&self, ahead: usize) -> bool {
        self.spells(ahead, "-")
            && matches!(self.kind(ahead + 1), Int | Float)
            && self.token(ahead).span.end == self.token(ahead + 1).span.start
    }

    pub(super) fn is_rest(&self, ahead: usize) -> bool {
        self.kind(ahead) == Dot && self.spells(ahead + 1, "++") && self.kind(ahead + 2) == OpenParen
    }

    pub(super) fn is_spread(&self, ahead: usize) -> bool {
        self.kind(ahead) == Dot && self.kind(ahead + 1) == Dot
    }

    /// `Shape.Circle`
    pub(super) fn is_union_and_tag(&self, ahead: usize) -> bool {
        [ahead, ahead + 2].into_iter().all(|word| {
            self.kind(word) == Name && self.text_of(word).starts_with(char::is_uppercase)
        })
    }

    /// How far ahead the bracket is that closes the one `ahead`. One table serves all matches, so those
    /// inside others are not scanned again and again.
    fn closer_of(&self, ahead: usize) -> Option<usize> {
        let closers = self.closers.get_or_init(|| {
            let (mut closers, mut open) = (vec![0; self.tokens.len()], Vec::new());
            for (position, token) in self.tokens.iter().enumerate() {
                match token.kind {
                    Equals => open.clear(),
                    kind if kind.is_opener() => open.push(position),
                    kind if kind.is_closer() => {
                        open.pop().into_iter().for_each(|opener| closers[opener] = position as u32)
                    }
                    _ => {}
                }
            }
            closers
        });
        (closers[self.position + ahead] as usize)
            .checked_sub(self.position + 1)
            .map(|distance| distance + 1)
    }
}
