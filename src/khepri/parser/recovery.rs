//! Describes a token that does not belong, and finds the next statement after it.

use super::{Context, Lost, Parser};
use crate::diagnostic::Diagnostic;

use crate::khepri::errors;
use crate::khepri::lexer::{Kind, is_line_end};
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn unexpected(&mut self, wanted: &str) -> Lost {
        self.fail(self.describe_unexpected(wanted))
    }

    pub(super) fn describe_unexpected(&self, wanted: &str) -> Diagnostic {
        let (span, text) = (self.token.span, self.slice(self.token.span));
        match self.token.kind {
            Kind::Unknown => {
                Diagnostic::unexpected_character(span, text.chars().next().unwrap_or_default())
            }
            Kind::MalformedNumber => errors::malformed_number(span, text),
            Kind::UnclosedString => errors::unclosed_string(span),
            Kind::UnclosedRegex => errors::unclosed_regex(span),
            Kind::UnclosedComment => {
                errors::unclosed_comment(Span::new(span.start, span.start + 2))
            }
            Kind::Newer => errors::newer_syntax(span, text),
            Kind::Reserved if matches!(text, "import" | "export") => {
                errors::newer_syntax(span, text)
            }
            Kind::Name if text == "of" && self.context.is_in_for_head => {
                errors::newer_syntax(span, text)
            }
            Kind::Dot if self.previous.kind == Kind::Question => {
                errors::newer_syntax(self.previous.span.to(span), "?.")
            }
            Kind::Class => errors::class(span),
            Kind::Arrow => errors::invalid_parameters(span),
            Kind::FatArrow => errors::fat_arrow(span),
            Kind::End => errors::expected(self.previous.span, wanted, text),
            _ => self
                .advice()
                .into_iter()
                .fold(errors::expected(span, wanted, text), Diagnostic::help),
        }
    }

    /// For the habits of later JavaScript, and of Khepri's own lambdas.
    fn advice(&self) -> Option<&'static str> {
        use Kind::*;
        Some(match (self.previous.kind, self.token.kind) {
            (Var | Let, OpenBrace | OpenBracket) => {
                "Nothing is taken apart in a declaration. Write `var a = object.a;`."
            }
            (Name, Assign(_)) => "A parameter has no default. Test for `undefined` in the body.",
            (Name, Name) => {
                "Put a comma between the two. Only a lambda's parameters may do without."
            }
            (Arrow, Return | Throw | If | Var) => {
                "A body without braces is an expression. Statements go in `{ … }`."
            }
            (Catch, OpenBrace) => "Write `catch (error) { … }`.",
            (String, OpenParen) => "A method is a property: `'name': function() { … }`.",
            (OpenBrace | Comma, OpenBracket) => {
                "A key cannot be computed. Write `object[key] = value;` afterwards."
            }
            (Function, Binary(_)) => "Khepri has no generators.",
            _ => return None,
        })
    }

    /// Ends the parse. What follows a limit's diagnostic would only be more of the same.
    pub(super) fn give_up(&mut self, diagnostic: Diagnostic) -> Lost {
        self.diagnostics.push(diagnostic);
        self.bump_to(self.text.len());
        self.quiet_until = u32::MAX;
        Lost
    }

    /// Line ends mean nothing in a valid program. They only guide guesses about a faulty one.
    pub(super) fn starts_line(&self) -> bool {
        self.slice(Span::new(self.previous.span.end, self.token.span.start)).contains(is_line_end)
    }

    /// Skips the rest of a statement that began at `start`, with so many `braces` open.
    ///
    /// Blocks on the way are still parsed: the whole file is often one call of `define`.
    pub(super) fn skip_statement(&mut self, start: u32, braces: isize) {
        use Kind::*;
        let is_class = self.at(Class);
        let mut is_in_for_head = self.context.is_in_for_head;
        while !self.at(End) && !self.diagnostics.is_full() {
            let is_outermost = self.braces <= braces;
            let has_moved = self.token.span.start > start;
            match self.token.kind {
                CloseBrace if is_outermost => return,
                Semicolon if is_outermost && !is_in_for_head => {
                    self.bump();
                    return;
                }
                Var | If | For | While | Do | Return | Switch | Try | Throw | Case | Default
                    if is_outermost && has_moved && self.starts_line() =>
                {
                    return;
                }
                OpenBrace if self.at_block() => {
                    is_in_for_head = false;
                    let anything = Context {
                        may_return: true,
                        may_break: true,
                        may_continue: true,
                        ..Context::default()
                    };
                    _ = self.within(anything, |parser| parser.nested(1, Self::parse_block));
                }
                _ => {
                    let wants_operand =
                        matches!(self.previous.kind, OpenParen | Comma | Colon | Assign(_));
                    if !(wants_operand && self.maybe_slash_regex()) {
                        self.bump();
                    }
                }
            }
            let has_ended = match self.previous.kind {
                CloseBrace => is_class || (self.at(Name) && self.starts_line()),
                // These run to the end of their line, and so have taken the semicolon.
                kind => matches!(kind, UnclosedString | UnclosedRegex),
            };
            if has_ended && self.braces <= braces {
                return;
            }
        }
        self.quiet_until = u32::MAX;
        self.bump_to(self.text.len());
    }

    fn at_block(&self) -> bool {
        use Kind::*;
        matches!(self.previous.kind, CloseParen | Arrow | FatArrow | Else | Try | Finally | Do)
            && !matches!(self.peek(1), Case | Default)
    }
}
