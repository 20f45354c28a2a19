//! Tells where in a match the cursor is, from the tokens alone.
//!
//! The tree cannot tell: until its `:` is typed, `x.if($.a(1))` is a call to the parser.

use crate::keli::syntax::lexer::TokenKind::*;
use crate::keli::syntax::lexer::{Token, TokenKind, lex};
use crate::source::Span;

/// The word that is being typed belongs to a pattern.
pub struct Site<'a> {
    /// The offset of the dot before the match.
    pub dot: u32,
    /// From the matched value to the part that the cursor is at.
    pub path: Vec<Projection<'a>>,
    pub wanted: Wanted<'a>,
}

pub enum Projection<'a> {
    Payload(&'a str),
    Property(&'a str),
    Item,
}

pub enum Wanted<'a> {
    /// After the dot at this offset.
    Tag(u32),
    /// Any but these, which the pattern has already.
    Property(Vec<&'a str>),
    /// `++`, after the start of an Array or a String.
    Rest,
}

/// The tokens around a word that is being typed.
pub struct Surroundings<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// The position of the word, or of the token after it if it is empty.
    cursor: usize,
    /// The position of the token after the word.
    next: usize,
}

impl<'a> Surroundings<'a> {
    pub fn new(text: &'a str, word: Span) -> Self {
        let tokens = lex(text).tokens;
        let [cursor, next] =
            [word.start, word.end].map(|at| tokens.partition_point(|token| token.span.start < at));
        Self { text, tokens, cursor, next }
    }

    pub fn site(&self) -> Option<Site<'a>> {
        let (dot, _) = self.call_of(self.cursor)?;
        let wanted = if self.follows(dot, &[Dollar]) {
            Wanted::Property(self.other_keywords(dot))
        } else if dot + 1 != self.cursor {
            return None;
        } else if self.starts_pattern(dot) {
            Wanted::Tag(self.tokens[dot].span.start)
        } else {
            self.follows(dot, &[CloseBracket, String]).then_some(Wanted::Rest)?
        };
        let (mut path, mut inside) = (Vec::new(), self.cursor);
        loop {
            inside = self.opener_before(inside)?;
            if self.tokens[inside].kind == OpenBracket {
                path.push(Projection::Item);
                continue;
            }
            let keyword = self.keyword_of(inside)?;
            let ((dot, first), name) = (self.call_of(keyword)?, self.text_of(keyword));
            if self.follows(dot, &[Dollar]) {
                path.push(Projection::Property(name));
            } else if first == "if" && matches!(name, "if" | "or") {
                path.reverse();
                return Some(Site { dot: self.tokens[dot].span.start, path, wanted });
            } else if dot + 1 == keyword && self.starts_pattern(dot) {
                path.push(Projection::Payload(name));
            } else if name != "++" {
                return None;
            }
        }
    }

    /// The keyword of the part of a match that ends just before the cursor.
    pub fn previous_keyword(&self) -> Option<&'a str> {
        let keyword = self.part_before(self.cursor)?;
        self.is_in_match(keyword).then(|| self.text_of(keyword))
    }

    /// The end of each `where(…)` around the cursor that no result follows yet, the last first.
    pub fn bare_conditions(&self) -> Vec<u32> {
        let openers =
            std::iter::successors(self.opener_before(self.cursor), |&at| self.opener_before(at));
        let is_condition = |&opener: &usize| {
            self.keyword_of(opener)
                .is_some_and(|at| self.text_of(at) == "where" && self.is_in_match(at))
        };
        let closers = openers.filter(is_condition).filter_map(|opener| self.closer_of(opener));
        let bare = closers.filter(|&closer| !matches!(self.text_of(closer + 1), ":" | "then"));
        let mut ends: Vec<_> = bare.map(|closer| self.tokens[closer].span.end).collect();
        ends.reverse();
        ends
    }

    /// What would close, at the cursor, as many brackets as the declaration leaves open.
    pub fn missing_closers(&self) -> std::string::String {
        let openers =
            std::iter::successors(self.opener_before(self.cursor), |&at| self.opener_before(at));
        let missing = openers.clone().filter(|&opener| self.closer_of(opener).is_none()).count();
        let closer = |at: usize| if self.tokens[at].kind == OpenBracket { ']' } else { ')' };
        openers.take(missing).map(closer).collect()
    }

    /// Whether the cursor is at a key of an object: `$.‸`.
    pub fn is_at_key(&self) -> bool {
        self.call_of(self.cursor).is_some_and(|(dot, _)| self.follows(dot, &[Dollar]))
    }

    fn is_in_match(&self, keyword: usize) -> bool {
        self.call_of(keyword)
            .is_some_and(|(dot, first)| first == "if" && !self.follows(dot, &[Dollar]))
    }

    /// The dot and the first keyword of the call that a keyword belongs to.
    fn call_of(&self, keyword: usize) -> Option<(usize, &'a str)> {
        let first = std::iter::successors(Some(keyword), |&at| self.part_before(at)).last()?;
        self.follows(first, &[Dot]).then(|| (first - 1, self.text_of(first)))
    }

    /// Those of the call after `dot`, on both sides of the cursor.
    fn other_keywords(&self, dot: usize) -> Vec<&'a str> {
        let after_argument = |opener: usize| {
            self.tokens.get(opener).filter(|token| token.kind == OpenParen)?;
            Some(self.closer_of(opener)? + 1)
        };
        let from = |first| std::iter::successors(Some(first), |&at| after_argument(at + 1));
        let before = from(dot + 1).take_while(|&at| at < self.cursor);
        let after = from(after_argument(self.next).unwrap_or(self.next));
        let keywords = before.chain(after.filter(|&at| after_argument(at + 1).is_some()));
        keywords.map(|at| self.text_of(at)).collect()
    }

    /// The keyword of the `keyword(argument)` that ends just before a token.
    fn part_before(&self, at: usize) -> Option<usize> {
        let closer = self.follows(at, &[CloseParen]).then(|| at - 1)?;
        self.keyword_of(self.opener_before(closer)?)
    }

    fn keyword_of(&self, opener: usize) -> Option<usize> {
        opener.checked_sub(1).filter(|&at| self.tokens[at].kind.is_word())
    }

    /// The innermost bracket that is open at a token.
    fn opener_before(&self, at: usize) -> Option<usize> {
        self.unmatched((0..at).rev(), TokenKind::is_opener, TokenKind::is_closer)
    }

    fn closer_of(&self, opener: usize) -> Option<usize> {
        self.unmatched(opener + 1..self.tokens.len(), TokenKind::is_closer, TokenKind::is_opener)
    }

    /// No bracket reaches past the `=` of a declaration.
    fn unmatched(
        &self,
        positions: impl Iterator<Item = usize>,
        leaves: fn(TokenKind) -> bool,
        enters: fn(TokenKind) -> bool,
    ) -> Option<usize> {
        let mut depth = 0;
        positions.take_while(|&at| self.tokens[at].kind != Equals).find(|&at| {
            let kind = self.tokens[at].kind;
            depth += i32::from(enters(kind)) - i32::from(leaves(kind));
            depth < 0
        })
    }

    fn starts_pattern(&self, at: usize) -> bool {
        self.follows(at, &[OpenParen, OpenBracket, Comma])
    }

    fn follows(&self, at: usize, kinds: &[TokenKind]) -> bool {
        at > 0 && kinds.contains(&self.tokens[at - 1].kind)
    }

    fn text_of(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span.range()])
    }
}
