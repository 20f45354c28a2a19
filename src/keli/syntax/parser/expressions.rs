//! Parses literals, lambdas and chains of calls, and recognises the same in other languages.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{
    Call, DecodeArgument, ExprId, ExprKind, InnerAnnotation, Part, Selector, Slice, Step, StepKind,
    Word, errors, literal,
};
use crate::source::Span;
use crate::{limits, name};

impl Parser<'_> {
    pub(super) fn parse_expr(&mut self) -> ExprId {
        self.nested(|parser| match (parser.kind(0), parser.kind(1)) {
            (TokenKind::Name, TokenKind::Pipe) if !parser.is_double_bar(1) => parser.parse_lambda(),
            (TokenKind::Name, _) if parser.is_annotated_lambda(0) => parser.parse_lambda(),
            (TokenKind::Dot, _) => parser.parse_shorthand(),
            (_, TokenKind::Name) if parser.spells(0, "\\") || parser.at(TokenKind::Pipe) => {
                parser.recover_from_lambda()
            }
            _ => {
                if let Some(result) = parser.after_local_definitions() {
                    return parser.recover_from_local_definitions(result);
                }
                if let Some(length) = parser.parameter_list_length() {
                    return parser.recover_from_parameter_list(length);
                }
                let expr = parser.parse_chain();
                if parser.kind(0).is_closer() { expr } else { parser.recover_from_infix(expr) }
            }
        })
    }

    /// A type is an expression that cannot be a lambda, so a bar may follow it.
    pub(super) fn parse_type(&mut self) -> ExprId {
        self.nested(Self::parse_chain)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> ExprId) -> ExprId {
        let start = self.token(0).span;
        if self.depth > limits::NESTING {
            self.report_here(Diagnostic::too_deep(start));
            self.skip_to_closer();
            return self.missing(start);
        }
        self.depth += 1;
        let expr = parse(self);
        self.depth -= 1;
        expr
    }

    fn parse_lambda(&mut self) -> ExprId {
        let word = self.bump_word();
        let annotation = (!self.at(TokenKind::Pipe)).then(|| self.parse_type());
        self.nodes.extend(annotation.map(InnerAnnotation));
        self.expect(TokenKind::Pipe, "`|`");
        let parameter = self.bind(word, annotation, false);
        // A function costs an engine two levels, and one that is an argument has had a bracket.
        let is_curried = self.kind(1) == TokenKind::Pipe || self.is_annotated_lambda(0);
        let body = if is_curried { self.nested(Self::parse_expr) } else { self.parse_expr() };
        self.unbind();
        self.push_expr(ExprKind::Lambda { parameter, body }, self.span_from(word.span))
    }

    fn parse_shorthand(&mut self) -> ExprId {
        let start = Span::at(self.token(0).span.start);
        let parameter = self.bind(Word { name: name!("x"), span: start }, None, true);
        let head = self.push_expr(ExprKind::Local(parameter), start);
        let chain = self.parse_steps(head);
        let body = self.recover_from_infix(chain);
        self.unbind();
        self.push_expr(ExprKind::Lambda { parameter, body }, self.span_from(start))
    }

    fn parse_chain(&mut self) -> ExprId {
        let head = self.parse_head();
        self.parse_steps(head)
    }

    fn parse_head(&mut self) -> ExprId {
        let start = self.token(0).span;
        let kind = match self.kind(0) {
            // `=` cannot stand inside brackets, so one of them was left open.
            _ if self.brackets > 0 && self.at_boundary() && !self.at(TokenKind::String) => None,
            TokenKind::Name => return self.parse_name(),
            TokenKind::Int | TokenKind::Float => Some(self.parse_number(1.0)),
            TokenKind::String => Some(ExprKind::String(self.bump_text())),
            TokenKind::StringStart => Some(self.parse_interpolation()),
            TokenKind::Dollar => Some(self.parse_object()),
            TokenKind::OpenBracket => Some(self.bracketed(Self::parse_items)),
            TokenKind::OpenParen if self.is_argument(0) => Some(self.parse_paren()),
            TokenKind::Operator if matches!(self.text_of(0), "-" | "!") => {
                Some(self.parse_signed())
            }
            TokenKind::Invalid => {
                // Only a string in the wrong quotes is known to be one whole expression.
                let text = self.text_of(0);
                self.bump();
                if text.chars().count() < 2 || !text.ends_with(['\'', '`', '’', '”']) {
                    self.lose_track();
                }
                return self.missing(start);
            }
            _ => None,
        };
        match kind {
            Some(ExprKind::Missing) => self.missing(start),
            Some(kind) => self.push_expr(kind, self.span_from(start)),
            None => {
                let diagnostic = self.expected("an expression");
                self.report_here(match self.kind(0) {
                    TokenKind::OpenBrace if !self.at_boundary() => {
                        diagnostic.help("An object is written `$.name(\"Ada\") age(36)`, and a body takes no braces.")
                    }
                    TokenKind::CloseParen if self.slice(self.previous_span()) == "(" => {
                        diagnostic.help("Keli has no `()`. Where there is nothing to give, write `unit`, whose type is `Unit`.")
                    }
                    TokenKind::CloseBracket if self.slice(self.previous_span()) == "," => {
                        diagnostic.help("Remove the comma after the last item.").fix("Remove the comma", self.previous_span(), "")
                    }
                    _ => diagnostic,
                });
                self.missing(start)
            }
        }
    }

    fn parse_name(&mut self) -> ExprId {
        let Word { name, span } = self.bump_word();
        let is_followed = matches!(
            self.kind(0),
            TokenKind::OpenParen | TokenKind::Name | TokenKind::Int | TokenKind::Float
        );
        if is_followed && self.recover_from_prefix(name.as_str(), span) {
            return self.missing(span);
        }
        self.push_expr(self.look_up(name).map_or(ExprKind::Name(name), ExprKind::Local), span)
    }

    fn parse_paren(&mut self) -> ExprKind {
        if self.at_arrow_parameters() {
            self.bracketed(Self::skip_to_closer);
            return ExprKind::Missing;
        }
        ExprKind::Paren(self.parse_argument())
    }

    /// `(expr)`
    pub(super) fn parse_argument(&mut self) -> ExprId {
        self.bracketed(Self::parse_expr)
    }

    fn parse_signed(&mut self) -> ExprKind {
        let sign = self.bump();
        let is_literal = matches!(self.kind(0), TokenKind::Int | TokenKind::Float)
            && self.token(0).span.start == sign.end
            && self.slice(sign) == "-";
        if is_literal {
            return self.parse_number(-1.0);
        }
        let operand = self.parse_type();
        self.report(errors::prefix_operator(
            self.quote(sign),
            self.quote(self.nodes[operand].span),
        ));
        ExprKind::Missing
    }

    pub(super) fn parse_number(&mut self, sign: f64) -> ExprKind {
        let is_int = self.at(TokenKind::Int);
        let span = self.bump();
        let read = if is_int { literal::int } else { literal::float };
        let value = read(self.slice(span), span).unwrap_or_else(|diagnostic| {
            self.diagnostics.push(diagnostic);
            0.0
        });
        // Adding zero turns `-0`, which no Int is, into `0`.
        if is_int { ExprKind::Int(sign * value + 0.0) } else { ExprKind::Float(sign * value) }
    }

    fn parse_items(&mut self) -> ExprKind {
        let mut items = Vec::new();
        if !self.at(TokenKind::CloseBracket) {
            items.push(self.parse_expr());
            while self.eat(TokenKind::Comma) {
                items.push(self.parse_expr());
            }
        }
        ExprKind::Array(self.nodes.extend(items))
    }

    fn parse_object(&mut self) -> ExprKind {
        self.bump();
        let help = "An object has one or more properties: `$.name(\"Ada\") age(36)`.";
        if !self.eat(TokenKind::Dot) || !self.at(TokenKind::Name) {
            self.report_here(self.expected("a dot and a property").help(help));
            return ExprKind::Missing;
        }
        if !self.is_argument(1) {
            self.bump();
            self.report_here(self.expected("the property's value in parentheses").help(help));
            return ExprKind::Missing;
        }
        ExprKind::Object(self.parse_parts(|kind| kind == TokenKind::Name))
    }

    fn parse_steps(&mut self, head: ExprId) -> ExprId {
        if !self.at(TokenKind::Dot) {
            return head;
        }
        let first = self.open_steps.len();
        while self.at(TokenKind::Dot) {
            let dot = self.bump();
            let kind = if self.at_match() || self.at_match_like_call(dot) {
                self.parse_match()
            } else if self.kind(0).is_word() && !(self.brackets > 0 && self.at_boundary()) {
                self.parse_call()
            } else {
                let diagnostic = self.expected("the name of a function, property or tag");
                self.report_here(match self.kind(0) {
                    TokenKind::Pipe => diagnostic.help(errors::BAR_AS_OPERATOR),
                    TokenKind::Dot => diagnostic.help("A range is written `1.to(3)`."),
                    TokenKind::Int => diagnostic.help("A Float has digits on both sides: `0.5`."),
                    _ => diagnostic,
                });
                while self.eat(TokenKind::Dot) {}
                StepKind::Missing
            };
            self.open_steps.push(Step { kind, span: self.span_from(dot) });
            if self.lost_at.is_none() && self.at_first_branch() {
                let start = self.token(0).span;
                self.report(errors::match_without_dot(start));
                let kind = self.parse_match();
                self.open_steps.push(Step { kind, span: self.span_from(start) });
            }
        }
        let steps = self.nodes.take(&mut self.open_steps, first);
        self.push_expr(ExprKind::Chain { head, steps }, self.span_from(self.nodes[head].span))
    }

    fn parse_call(&mut self) -> StepKind {
        let is_empty =
            self.kind(1) == TokenKind::OpenParen && self.kind(2) == TokenKind::CloseParen;
        let parts = if self.is_argument(1) && !is_empty {
            self.parse_parts(TokenKind::is_word)
        } else if self.at_foreign_call_with_parts() {
            let call = Part { keyword: self.bump_word(), argument: None };
            self.parse_parts_after(Some(call), TokenKind::is_word)
        } else {
            let keyword = self.bump_word();
            if is_empty {
                let span = self.bump().to(self.bump());
                self.report(errors::empty_arguments(span, keyword.name.as_str()));
            }
            self.nodes.extend([Part { keyword, argument: None }])
        };
        let written = &self.nodes[parts];
        let arity = if written[0].argument.is_some() { written.len() } else { 0 };
        let selector = Selector::new(written.iter().map(|part| part.keyword.name), arity);
        if selector.is(name!("as"), 1) {
            let annotation = written[0].argument;
            self.nodes.extend(annotation.map(InnerAnnotation));
        } else if selector.is(name!("decode"), 1) {
            let argument = written[0].argument;
            self.nodes.extend(argument.map(DecodeArgument));
        }
        StepKind::Call(Call { selector, parts })
    }

    /// `ffi.call spread(…)` is the one call that goes on after a keyword without an argument.
    fn at_foreign_call_with_parts(&self) -> bool {
        self.spells(0, "call")
            && (self.spells(1, "spread") || self.spells(1, "passing"))
            && self.is_argument(2)
            && self.position >= 2
            && self.slice(self.tokens[self.position - 2].span) == "ffi"
    }

    /// `keyword(argument) keyword(argument) …`
    fn parse_parts(&mut self, is_keyword: impl Fn(TokenKind) -> bool) -> Slice<Part> {
        self.parse_parts_after(None, is_keyword)
    }

    fn parse_parts_after(
        &mut self,
        start: Option<Part>,
        is_keyword: impl Fn(TokenKind) -> bool,
    ) -> Slice<Part> {
        let first = self.open_parts.len();
        self.open_parts.extend(start);
        while is_keyword(self.kind(0)) && self.is_argument(1) {
            let part = Part { keyword: self.bump_word(), argument: Some(self.parse_argument()) };
            self.open_parts.push(part);
            if self.at_first_branch() {
                break;
            }
        }
        self.nodes.take(&mut self.open_parts, first)
    }
}
