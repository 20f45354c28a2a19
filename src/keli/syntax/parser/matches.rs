//! Parses the branches of a match: `if(.Tag(name)): (result) … else (result)`.

use super::Parser;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{Branch, ExprId, StepKind, Word, errors};

impl Parser<'_> {
    /// `if(.` starts a match; with any other argument, `if` is an ordinary keyword.
    pub(super) fn at_match(&self) -> bool {
        self.at_tag_branch() && self.kind(2) == TokenKind::Dot
    }

    fn at_tag_branch(&self) -> bool {
        self.spells(0, "if") && self.is_argument(1)
    }

    fn at_else_branch(&self) -> bool {
        self.spells(0, "else") && !self.is_definition(0)
    }

    pub(super) fn parse_match(&mut self) -> StepKind {
        let first = self.open_branches.len();
        while self.at_tag_branch() || self.at_else_branch() {
            if let Some(&last @ Branch { tag: None, .. }) = self.open_branches[first..].last() {
                let diagnostic = self.expected("the end of the match");
                self.report_here(diagnostic.note(last.span, "`else` must be the last branch"));
            }
            let branch = self.maybe_branch();
            self.open_branches.extend(branch);
        }
        StepKind::Match(self.nodes.take(&mut self.open_branches, first))
    }

    /// Returns nothing for a branch whose tag cannot be read.
    fn maybe_branch(&mut self) -> Option<Branch> {
        let is_else = self.spells(0, "else");
        let start = self.bump();
        if is_else {
            if self.spells(0, ":") {
                self.report_here(self.expected("`(`").help("`else` takes no colon: `else (…)`."));
                self.bump();
            }
            if self.spells(0, "if") {
                self.report_here(errors::else_if(start.to(self.token(0).span)));
                self.skip_to_closer();
                return None;
            }
            let body = self.parse_result();
            return Some(Branch { tag: None, binding: None, body, span: self.span_from(start) });
        }
        let pattern = self.bracketed(Self::expect_pattern);
        if self.spells(0, ":") || self.spells(0, "then") {
            self.bump();
        } else {
            self.report_expected("`:` and the branch's result");
            self.eat(TokenKind::Operator);
        }
        let binding = pattern.and_then(|(_, name)| name).map(|name| self.bind(name, None, false));
        let body = self.parse_result();
        if binding.is_some() {
            self.unbind();
        }
        pattern.map(|(tag, _)| Branch {
            tag: Some(tag),
            binding,
            body,
            span: self.span_from(start),
        })
    }

    /// `.Tag` or `.Tag(name)`
    fn expect_pattern(&mut self) -> Option<(Word, Option<Word>)> {
        if !self.eat(TokenKind::Dot) {
            let help =
                self.pattern_help().unwrap_or("For all the remaining tags, write `else (…)`.");
            self.report_here(self.expected("a dot and a tag, as in `if(.True)`").help(help));
            return None;
        }
        let tag = self.expect_name("the name of a tag")?;
        let binding = match self.at(TokenKind::OpenParen) {
            true => self.bracketed(Self::expect_payload_name),
            false => None,
        };
        Some((tag, binding))
    }

    fn expect_payload_name(&mut self) -> Option<Word> {
        let wanted = "a name for what the tag carries";
        let Some(help) = self.pattern_help() else { return self.expect_name(wanted) };
        self.report_here(self.expected(wanted).help(help));
        None
    }

    /// Advice for what other languages allow in a pattern.
    fn pattern_help(&self) -> Option<&'static str> {
        match self.kind(0) {
            TokenKind::Int | TokenKind::Float | TokenKind::String => Some(errors::LITERAL_PATTERN),
            TokenKind::Dot => Some(
                "A pattern has one tag. Nest the matches: `if(.With(inner)): (inner.if(.With(x)): (…) else (…))`.",
            ),
            TokenKind::Dollar | TokenKind::OpenBracket | TokenKind::OpenBrace => Some(
                "A pattern takes nothing apart. Name the value, and read its parts in the branch.",
            ),
            _ => None,
        }
    }

    fn parse_result(&mut self) -> ExprId {
        if self.at(TokenKind::OpenParen) && !self.at_boundary() {
            return self.parse_argument();
        }
        let help = "The result of a branch stands in parentheses: `if(.True): (1)`.";
        self.report_here(self.expected("`(`").help(help));
        let start = self.token(0).span;
        if self.at_boundary() { self.missing(start) } else { self.parse_expr() }
    }
}
