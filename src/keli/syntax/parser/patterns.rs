//! Parses patterns, and binds their names.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{Binding, ExprKind, Field, Id, Pattern, PatternId, PatternKind, errors};
use crate::limits;
use crate::source::Span;

impl Parser<'_> {
    /// The bindings from `first_binding` on are those of the branch.
    pub(super) fn parse_whole_pattern(&mut self, first_binding: u32) -> Pattern {
        // The `_` of `if(.Tag(_))` is a name like any other, which the branch may use.
        let binds_underscore = self.at(TokenKind::Dot)
            && self.spells(3, "_")
            && self.kind(4) == TokenKind::CloseParen
            && self.slice(self.tokens[self.position - 2].span) == "if"
            && self.kind(5) == TokenKind::CloseParen
            && (self.spells(6, ":") || self.spells(6, "then"));
        PatternParser { parser: self, first_binding, binds_underscore }.pattern()
    }
}

struct PatternParser<'p, 'a> {
    parser: &'p mut Parser<'a>,
    first_binding: u32,
    binds_underscore: bool,
}

impl PatternParser<'_, '_> {
    fn pattern(&mut self) -> Pattern {
        let start = self.parser.token(0).span;
        self.parser.depth += 1;
        let kind = if self.parser.depth > limits::NESTING {
            self.parser.report_here(Diagnostic::too_deep(start));
            self.parser.skip_to_closer();
            PatternKind::Missing
        } else {
            self.kind()
        };
        self.parser.depth -= 1;
        if self.parser.at(TokenKind::Dot) && !matches!(kind, PatternKind::Missing) {
            self.parser
                .report_here(self.parser.expected("the end of the pattern").help(Pattern::FORMS));
        }
        Pattern { kind, span: self.parser.span_from(start) }
    }

    fn kind(&mut self) -> PatternKind {
        let parser = &mut *self.parser;
        match (parser.kind(0), parser.kind(1)) {
            _ if parser.at_boundary() && !parser.at(TokenKind::String) => self.missing("a pattern"),
            (TokenKind::Name, TokenKind::Dot) if parser.is_union_and_tag(0) => {
                let union = parser.bump();
                parser.report(errors::union_in_pattern(union, parser.text_of(1)));
                self.tag()
            }
            (TokenKind::Name, _) if parser.is_tag_without_dot(0) => {
                parser.report(errors::tag_without_dot(parser.token(0).span, parser.text_of(0)));
                self.tag()
            }
            (TokenKind::Name, _) => self.name(),
            (TokenKind::Int | TokenKind::Float, _) => self.number(1.0),
            (TokenKind::Operator, TokenKind::Int | TokenKind::Float)
                if parser.is_negative_number(0) =>
            {
                parser.bump();
                self.number(-1.0)
            }
            (TokenKind::String, _) => {
                let text = parser.bump_text();
                self.maybe_rest()
                    .map_or(PatternKind::String(text), |rest| PatternKind::Prefix(text, rest))
            }
            (TokenKind::StringStart, _) => {
                parser.refuse_interpolation(errors::insertion_in_pattern);
                self.maybe_rest();
                // The names in it may have been meant to be bound.
                self.parser.lose_track();
                PatternKind::Missing
            }
            (TokenKind::Dot, _) => self.tag(),
            (TokenKind::Dollar, TokenKind::Dot) => self.object(),
            (TokenKind::OpenBracket, _) => self.array(),
            _ => self.missing("a pattern"),
        }
    }

    fn missing(&mut self, wanted: &str) -> PatternKind {
        self.parser.report_here(self.parser.expected(wanted).help(Pattern::FORMS));
        PatternKind::Missing
    }

    fn name(&mut self) -> PatternKind {
        let (word, parser) = (self.parser.bump_word(), &mut *self.parser);
        if word.name == "_" && !self.binds_underscore {
            return PatternKind::Wildcard;
        }
        let own = &parser.nodes.all::<Binding>()[self.first_binding as usize..];
        let known = own.iter().position(|binding| binding.word.name == word.name);
        let known = known.map(|position| Id::new(self.first_binding as usize + position));
        PatternKind::Name(known.unwrap_or_else(|| parser.bind(word, None, false)))
    }

    fn number(&mut self, sign: f64) -> PatternKind {
        match self.parser.parse_number(sign) {
            ExprKind::Int(value) => PatternKind::Int(value),
            _ => PatternKind::Float,
        }
    }

    fn tag(&mut self) -> PatternKind {
        self.parser.eat(TokenKind::Dot);
        let Some(tag) = self.parser.expect_name("the name of a tag") else {
            return PatternKind::Missing;
        };
        PatternKind::Tag(tag, self.parser.at(TokenKind::OpenParen).then(|| self.argument()))
    }

    fn object(&mut self) -> PatternKind {
        self.parser.skip(2);
        let mut fields = Vec::new();
        while self.parser.at(TokenKind::Name) && !self.parser.at_boundary() {
            let key = self.parser.bump_word();
            let pattern = if self.parser.at(TokenKind::OpenParen) {
                self.argument()
            } else {
                let help = format!("To name the property's value, write `{0}({0})`.", key.name);
                self.parser.report_here(
                    self.parser.expected("the property's pattern in parentheses").help(help),
                );
                self.parser
                    .nodes
                    .push(Pattern { kind: PatternKind::Missing, span: Span::at(key.span.end) })
            };
            fields.push(Field { key, pattern });
        }
        if fields.is_empty() {
            self.missing("a property")
        } else {
            PatternKind::Object(self.parser.nodes.extend(fields))
        }
    }

    fn array(&mut self) -> PatternKind {
        let (first, mut spread) = (self.parser.open_patterns.len(), None);
        self.bracketed(|inner| {
            let mut has_more = !inner.parser.at(TokenKind::CloseBracket);
            let mut last_end = inner.parser.previous_span().end;
            while has_more {
                if inner.parser.is_spread(0) {
                    spread = Some(inner.spread(last_end));
                    return;
                }
                let item = inner.pattern();
                inner.parser.open_patterns.push(item);
                (last_end, has_more) = (item.span.end, inner.parser.eat(TokenKind::Comma));
            }
        });
        let items = self.parser.nodes.take(&mut self.parser.open_patterns, first);
        PatternKind::Array(items, spread.or_else(|| self.maybe_rest()))
    }

    /// `...rest`, as JavaScript has it.
    fn spread(&mut self, last_end: u32) -> PatternId {
        let start = self.parser.token(0).span;
        while self.parser.eat(TokenKind::Dot) {}
        let dots = self.parser.span_from(start);
        let name = self.parser.at(TokenKind::Name).then(|| self.pattern());
        let text = name.map_or("_", |name| self.parser.slice(name.span));
        self.parser.report(errors::spread_in_pattern(
            dots,
            Span::new(last_end, self.parser.token(0).span.end),
            text,
        ));
        self.parser.nodes.push(name.unwrap_or(Pattern { kind: PatternKind::Wildcard, span: dots }))
    }

    /// `.++(rest)`
    fn maybe_rest(&mut self) -> Option<PatternId> {
        self.parser.is_rest(0).then(|| {
            self.parser.skip(2);
            self.argument()
        })
    }

    fn argument(&mut self) -> PatternId {
        let pattern = self.bracketed(|inner| inner.pattern());
        self.parser.nodes.push(pattern)
    }

    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut PatternParser) -> T) -> T {
        let Self { first_binding, binds_underscore, .. } = *self;
        self.parser.bracketed(|parser| {
            inside(&mut PatternParser { parser, first_binding, binds_underscore })
        })
    }
}
