//! Parses the branches of a match: `if(pattern) or(pattern) where(condition): (result) … else (result)`.

use super::Parser;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{Binding, Branch, ExprId, Pattern, Slice, StepKind, errors};

impl Parser<'_> {
    /// `if(.` starts a match whatever follows. For any other pattern, see `outline`.
    pub(super) fn at_match(&self) -> bool {
        self.at_if_branch() && self.kind(2) == TokenKind::Dot
    }

    fn at_if_branch(&self) -> bool {
        self.at_part("if")
    }

    fn at_part(&self, keyword: &str) -> bool {
        self.spells(0, keyword) && self.is_argument(1)
    }

    fn at_else_branch(&self) -> bool {
        self.spells(0, "else") && !self.is_definition(0)
    }

    pub(super) fn parse_match(&mut self) -> StepKind {
        let first = self.open_branches.len();
        while self.at_if_branch() || self.at_else_branch() {
            if let Some(&last) = self.open_branches[first..].last().filter(|last| last.is_else()) {
                let diagnostic = self.expected("the end of the match");
                self.report_here(diagnostic.note(last.span, "`else` must be the last branch"));
            }
            let branch = self.maybe_branch();
            self.open_branches.extend(branch);
        }
        StepKind::Match(self.nodes.take(&mut self.open_branches, first))
    }

    /// Returns nothing for a branch that cannot be read.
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
            let (alternatives, bindings) = (Slice::EMPTY, Slice::EMPTY);
            return Some(Branch {
                alternatives,
                bindings,
                condition: None,
                body,
                span: self.span_from(start),
            });
        }
        let first_binding = self.nodes.all::<Binding>().len() as u32;
        let alternatives = self.parse_alternatives(first_binding);
        let bindings = Slice::new(first_binding..self.nodes.all::<Binding>().len() as u32);
        let condition = self.at_part("where").then(|| {
            self.bump();
            self.parse_argument()
        });
        if self.spells(0, ":") || self.spells(0, "then") {
            self.bump();
        } else {
            let diagnostic = self.expected("`:` and the branch's result");
            self.report_here(match self.text_of(0) {
                "where" | "or" => diagnostic.help("One `where` comes last, after all the patterns. Join conditions inside it: `where(a.and(b))`."),
                "." if self.spells(1, "or") || self.spells(1, "where") => diagnostic.help("No dot stands before `or` or `where`: `if(pattern) or(pattern) where(condition): (…)`."),
                "when" | "if" | "and" => diagnostic.help("A condition is written `if(pattern) where(condition): (…)`."),
                _ => diagnostic,
            });
            self.eat(TokenKind::Operator);
        }
        let body = self.parse_result();
        (0..bindings.len()).for_each(|_| self.unbind());
        Some(Branch { alternatives, bindings, condition, body, span: self.span_from(start) })
    }

    /// From the bracket after `if` on.
    fn parse_alternatives(&mut self, first_binding: u32) -> Slice<Pattern> {
        let first = self.open_patterns.len();
        loop {
            self.bracketed(|parser| parser.parse_alternative(first_binding));
            if !self.at_part("or") {
                return self.nodes.take(&mut self.open_patterns, first);
            }
            self.bump();
        }
    }

    fn parse_alternative(&mut self, first_binding: u32) {
        loop {
            let pattern = self.parse_whole_pattern(first_binding);
            self.open_patterns.push(pattern);
            if !(self.at(TokenKind::Comma) || self.at(TokenKind::Pipe)) {
                return;
            }
            let separator = self.bump();
            let next = self.token(0).span;
            let is_whole =
                matches!(self.kind(1), TokenKind::CloseParen | TokenKind::Comma | TokenKind::Pipe);
            let written = [pattern.span, next].map(|span| self.slice(span));
            self.report(errors::comma_between_alternatives(
                separator,
                next.start,
                is_whole.then_some(written),
            ));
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
