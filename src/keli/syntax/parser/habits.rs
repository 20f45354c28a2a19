//! Recognises the syntax of other languages. No valid program matches any of these.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{ExprId, errors};
use crate::source::Span;

/// Words that introduce `name = value` elsewhere.
pub(super) fn is_declaring_word(word: &str) -> bool {
    matches!(word, "let" | "const" | "var" | "val" | "type" | "data" | "alias" | "export")
}

impl<'a> Parser<'a> {
    /// The error for a token that follows a complete expression and cannot continue it.
    #[cold]
    pub(super) fn leftover(&self, wanted: &str) -> Diagnostic {
        let (span, previous) = (self.token(0).span, self.slice(self.previous_span()));
        let kind_before = |back| self.tokens[self.position.saturating_sub(back)].kind;
        let follows_keyword = kind_before(2) == TokenKind::Dot && kind_before(1).is_word();
        let help = match (self.kind(0), self.text_of(0)) {
            (TokenKind::Semicolon, _) => return errors::semicolon(span),
            (_, "if") if self.kind(2) == TokenKind::Dot => {
                "A match starts with a dot: `value.if(.Tag): (…)`.".into()
            }
            _ if self.at_branch_with_colon() => return errors::match_without_dot(span),
            (_, "if") => return errors::if_statement(span, ""),
            (_, "in") => "Name a value with `value.let(name | …)`.".into(),
            _ if self.is_definition(0) => {
                "`=` cannot stand inside brackets. Name a value with `value.let(name | …)`.".into()
            }
            (_, "|") if self.kind(1) == TokenKind::Int => errors::BAR_AS_OPERATOR.into(),
            (_, "|") => {
                "No bar stands between tags: `choice.Red.Green`. A lambda's parameter is one name."
                    .into()
            }
            (_, "<") => "A type's arguments follow a keyword: `Array.of(Int)`.".into(),
            (_, "->" | "=>") => "A function's type is `Function.in(Int) out(String)`.".into(),
            (TokenKind::Comma, _) if matches!(self.text_of(1), "if" | "else") => {
                "No comma stands between branches.".into()
            }
            (_, "?") => errors::MATCH_ON_BOOLEAN.into(),
            (_, text) if errors::is_foreign_comment(text) && !self.at_boundary() => {
                return errors::with_comment_advice(self.expected(wanted), text);
            }
            (TokenKind::OpenBracket, _) if self.previous_span().end == span.start => {
                "Read an item with `.at(index)`.".into()
            }
            (TokenKind::Comma, _) if self.at_property(1) => {
                "No comma stands between properties or keywords: `$.name(\"Ada\") age(36)`.".into()
            }
            (TokenKind::Comma, _) if self.kind(2) == TokenKind::Pipe => {
                format!("Two parameters are two lambdas: `{previous} | {} | …`.", self.text_of(1))
            }
            _ if wanted != "`,` or `]`"
                && self.at_statement()
                && (self.token(0).starts_line
                    || matches!(previous, "print" | "printError" | "ignore")) =>
            {
                return errors::second_expression(span);
            }
            (
                TokenKind::Name
                | TokenKind::Int
                | TokenKind::Float
                | TokenKind::String
                | TokenKind::StringStart,
                _,
            ) if follows_keyword => {
                format!(
                    "An argument stands in parentheses, `.{previous}(…)`, and each further call starts with a dot."
                )
            }
            (TokenKind::Name, name) if wanted != "`,` or `]`" && self.kind(1) == TokenKind::Dot => {
                format!(
                    "If `{name}` is a function, call it with a dot: `.{name}`.\n{}",
                    errors::ONE_EXPRESSION
                )
            }
            (TokenKind::Name, name) if wanted != "`,` or `]`" => {
                format!("If `{name}` is a function, call it with a dot: `.{name}`.")
            }
            _ => return self.expected(wanted),
        };
        self.expected(wanted).help(help)
    }

    /// At what would be a statement elsewhere: a chain of calls, or a last value on its own.
    pub(super) fn at_statement(&self) -> bool {
        use TokenKind::*;
        let is_whole = matches!(self.kind(1), Dot | CloseParen | End) || self.token(1).starts_line;
        match self.kind(0) {
            Name => is_whole && !matches!(self.text_of(0), "else" | "end"),
            Int | Float | String => is_whole,
            kind => matches!(kind, StringStart | Dollar | OpenBracket),
        }
    }

    pub(super) fn quote(&self, span: Span) -> errors::Quoted<'a> {
        errors::Quoted { span, text: self.slice(span) }
    }

    /// `||`
    pub(super) fn is_double_bar(&self, ahead: usize) -> bool {
        self.text[self.token(ahead).span.start as usize..].starts_with("||")
    }

    /// `name(`
    pub(super) fn at_property(&self, ahead: usize) -> bool {
        self.kind(ahead) == TokenKind::Name && self.kind(ahead + 1) == TokenKind::OpenParen
    }

    /// `(a, b: Int) =>`
    pub(super) fn at_arrow_parameters(&self) -> bool {
        let is_inside = |&ahead: &usize| {
            matches!(self.kind(ahead), TokenKind::Name | TokenKind::Comma)
                || self.spells(ahead, ":")
        };
        let closer = (1..).take_while(is_inside).count() + 1;
        self.kind(closer) == TokenKind::CloseParen
            && matches!(self.text_of(closer + 1), "=>" | "->")
    }

    /// Takes a lambda that starts as `\x` or `|x|`.
    #[cold]
    pub(super) fn recover_from_lambda(&mut self) -> ExprId {
        let start = self.bump();
        self.report(errors::marked_lambda(start, self.text_of(0)));
        self.skip_to_closer();
        self.missing(start)
    }

    /// Takes `x: Int = `, `x | Int = `, `x Int = ` or `x := ` up to the value, if that is what stands here.
    #[cold]
    pub(super) fn recover_from_definition(&mut self) -> bool {
        let has_mark = self.spells(1, ":") || self.kind(1) == TokenKind::Pipe;
        let type_start = 1 + usize::from(has_mark);
        let is_type = has_mark || self.text_of(1).starts_with(char::is_uppercase);
        let equals = self.after_type(type_start).filter(|&end| {
            is_type && self.kind(end) == TokenKind::Equals && !self.token(end).starts_line
        });
        let (length, diagnostic) = match equals {
            _ if is_declaring_word(self.text_of(0)) => return false,
            Some(end) => {
                let annotation = self.token(type_start).span.to(self.token(end - 1).span);
                let (name, ty) = (self.text_of(0), self.slice(annotation));
                (end, errors::annotated_constant(annotation, name, ty))
            }
            None if matches!(self.text_of(1), ":=" | "<-") => {
                (1, errors::expected(self.token(1).span, "`=`", self.text_of(1)))
            }
            None => return false,
        };
        self.report(diagnostic);
        self.skip(length + 1);
        true
    }

    /// Takes the rest of `if (x) …`, `f(x)`, `not x` or `return x`, whose first word is taken.
    #[cold]
    pub(super) fn recover_from_prefix(&mut self, name: &str, span: Span) -> bool {
        use TokenKind::*;
        if self.token(0).starts_line || self.is_definition(0) {
            return false;
        }
        let has_argument = self.is_argument(0);
        // A string here could be the next declaration's docstring.
        let has_operand = matches!(self.kind(0), Name | Int | Float);
        match name {
            "if" | "match" | "switch" | "case" if has_argument || has_operand => {
                let subject = if has_argument { self.skip_group() } else { "" };
                self.report(match name {
                    "if" => errors::if_statement(span, subject),
                    _ => errors::match_statement(span, name),
                });
                self.skip_to_closer();
            }
            _ if has_argument => {
                let arguments = self.skip_group();
                self.report(errors::prefix_call(self.span_from(span), name, arguments));
            }
            "not" if has_operand => {
                let operand = self.parse_type();
                self.report(errors::prefix_operator(
                    self.quote(span),
                    self.quote(self.nodes[operand].span),
                ));
            }
            "return" if has_operand => {
                self.report(errors::return_statement(span));
                self.parse_expr();
            }
            _ => return false,
        }
        true
    }

    /// Skips the brackets at the cursor, and returns the text between them.
    #[cold]
    pub(super) fn skip_group(&mut self) -> &'a str {
        let start = self.token(0).span.end;
        self.bracketed(Self::skip_to_closer);
        self.slice(Span::new(start, self.previous_span().start.max(start)))
    }

    /// Reports `a + b + c` or `x => body` once, and takes all of it.
    #[inline(never)]
    pub(super) fn recover_from_infix(&mut self, left: ExprId) -> ExprId {
        let Some(operator) = self.maybe_infix_operator() else { return left };
        let start = self.nodes[left].span;
        let (left_text, symbol) = (self.slice(start), self.slice(operator));
        // In `x->body` the hyphen is read as part of the name.
        if matches!(symbol, "=>" | "->") || (symbol == ">" && left_text.ends_with('-')) {
            let name = self.nodes.as_word(left).map(|word| word.name.as_str());
            let diagnostic =
                errors::arrow_lambda(operator, name.unwrap_or("x").trim_end_matches('-'));
            self.report(match name == Some(left_text) && symbol != ">" {
                true => diagnostic.fix("Change to `|`", operator, "|"),
                false => diagnostic,
            });
            self.skip_to_closer();
            return self.missing(start);
        }
        let right = self.parse_type();
        let [left, operator, right] =
            [start, operator, self.nodes[right].span].map(|span| self.quote(span));
        let mut has_more = self.maybe_infix_operator().is_some();
        self.report(errors::infix_operator(left, operator, right, !has_more));
        while has_more {
            self.parse_type();
            has_more = self.maybe_infix_operator().is_some();
        }
        self.missing(start)
    }

    fn maybe_infix_operator(&mut self) -> Option<Span> {
        match self.kind(0) {
            TokenKind::Operator if !matches!(self.text_of(0), ":" | "--") => Some(self.bump()),
            TokenKind::Name if matches!(self.text_of(0), "and" | "or") => {
                (!self.is_definition(0)).then(|| self.bump())
            }
            _ if self.is_double_bar(0) => Some(self.bump().to(self.bump())),
            _ => None,
        }
    }
}
