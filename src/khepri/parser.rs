//! Turns Khepri text into a JavaScript tree, in one pass and without backtracking.
//!
//! A mistake whose extent is clear, as every removed construct's is, is reported and parsed as if
//! it were allowed. After any other the parser is [`Lost`] until the end of the statement. The tree
//! of a file with an error is never printed, so nothing more is asked of it.

mod chain;
mod collections;
mod expressions;
mod functions;
mod lets;
mod names;
mod recovery;
mod statements;

use rustc_hash::{FxHashMap, FxHashSet};

use super::errors;
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::js::ast::Stmt;
use crate::js::{self, Atom, Origin};
use crate::limits;
use crate::source::Span;

pub fn parse(text: &str) -> (Vec<Stmt>, Vec<Diagnostic>) {
    let mut lexer = Lexer::new(text, 0);
    let mut parser = Parser {
        text,
        token: lexer.next_token(),
        previous: Token { kind: Kind::Semicolon, span: Span::default() },
        lexer,
        diagnostics: Diagnostics::default(),
        context: Context::default(),
        braces: 0,
        depth: 0,
        height: 0,
        quiet_until: 0,
        labels: FxHashSet::default(),
        mentions: None,
        temporary: None,
    };
    let mut body = parser.parse_body();
    while !parser.at(Kind::End) {
        parser.unexpected("a statement");
        parser.bump();
        body.extend(parser.parse_statements());
    }
    (body, parser.diagnostics.into_vec())
}

/// A mistake has been reported, and the rest of the statement cannot be understood.
struct Lost;

type Parsed<T> = Result<T, Lost>;

/// What the surrounding code allows.
#[derive(Clone, Copy, Default)]
struct Context {
    is_strict: bool,
    may_return: bool,
    may_break: bool,
    may_continue: bool,
    /// An `in` belongs to a `let` or a `for` that is open here.
    awaits_in: bool,
    /// A semicolon here does not end the statement.
    is_in_for_head: bool,
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token,
    previous: Token,
    diagnostics: Diagnostics,
    context: Context,
    /// Braces open before the current token.
    braces: isize,
    /// Constructs open around the current token.
    depth: usize,
    /// See [`chain`].
    height: usize,
    /// No error is reported before this offset: it would only echo the last one.
    quiet_until: u32,
    /// Those that were reported, so that a jump to one is not.
    labels: FxHashSet<&'a str>,
    /// Where each variable was last mentioned, while the bindings of a `let` are read.
    mentions: Option<FxHashMap<Atom, u32>>,
    /// A name that the file does not use, once one was needed.
    temporary: Option<Atom>,
}

impl<'a> Parser<'a> {
    fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn origin(&self) -> Origin {
        js::origin(self.token.span.start)
    }

    /// The tokens after the current one, without end.
    fn ahead(&self) -> impl Iterator<Item = Token> + use<'a> {
        let mut lexer = self.lexer.clone();
        std::iter::repeat_with(move || lexer.next_token())
    }

    fn peek(&self, ahead: usize) -> Kind {
        self.ahead().nth(ahead - 1).map_or(Kind::End, |token| token.kind)
    }

    fn bump(&mut self) -> Span {
        self.braces += isize::from(self.at(Kind::OpenBrace));
        self.braces -= isize::from(self.at(Kind::CloseBrace));
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous.span
    }

    /// Makes the current token end at `offset`, and takes it.
    fn bump_to(&mut self, offset: usize) -> Span {
        self.lexer = Lexer::new(self.text, offset);
        self.token.span.end = offset as u32;
        self.bump()
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.token.span.start >= self.quiet_until {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a mistake after which the statement cannot be read on.
    fn fail(&mut self, diagnostic: Diagnostic) -> Lost {
        self.report(diagnostic);
        self.quiet_until = self.quiet_until.max(self.token.span.start + 1);
        Lost
    }

    fn within<T>(
        &mut self,
        context: Context,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.context, context);
        // Recovery wants to know where the mistake was, and puts the context back itself.
        let parsed = parse(self)?;
        self.context = outer;
        Ok(parsed)
    }

    /// Parses something that lies `levels` deeper in the output.
    fn nested<T>(
        &mut self,
        levels: usize,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depth + levels > limits::NESTING {
            return Err(self.give_up(Diagnostic::too_deep(self.token.span)));
        }
        self.depth += levels;
        let parsed = parse(self);
        self.depth -= levels;
        parsed
    }

    /// Takes an opening bracket, what `inside` parses, and the bracket that closes it.
    fn bracketed<T>(
        &mut self,
        opener: Kind,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let (closer, wanted, closing) = match opener {
            Kind::OpenParen => (Kind::CloseParen, "`(`", ")"),
            Kind::OpenBracket => (Kind::CloseBracket, "`[`", "]"),
            _ => (Kind::CloseBrace, "`{`", "}"),
        };
        let opened_at = self.token.span;
        self.expect(opener, wanted)?;
        let parsed = self.within(Context { awaits_in: false, ..self.context }, inside)?;
        if self.eat(closer) {
            return Ok(parsed);
        }
        let diagnostic = match self.token.kind {
            Kind::End => errors::unclosed_bracket(opened_at, closing),
            _ => self
                .describe_unexpected(&format!("`{closing}`"))
                .note(opened_at, "to close this bracket"),
        };
        Err(self.fail(diagnostic))
    }

    /// Parses what stands between commas, up to `closer`.
    fn list<T>(
        &mut self,
        closer: Kind,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at(closer) && !self.at(Kind::End) {
            items.push(item(self)?);
            if !self.eat_separator(closer) {
                break;
            }
        }
        Ok(items)
    }

    fn eat_separator(&mut self, closer: Kind) -> bool {
        let found = self.eat(Kind::Comma);
        if found && self.at(closer) {
            self.report(errors::trailing_comma(self.previous.span));
        }
        found
    }

    /// A list in parentheses, which an engine allows only so many items.
    fn short_list<T>(&mut self, items: impl FnOnce(&mut Self) -> Parsed<Vec<T>>) -> Parsed<Vec<T>> {
        let opener = self.token.span;
        let items = self.bracketed(Kind::OpenParen, items)?;
        if items.len() > limits::ARGUMENTS {
            self.report(errors::too_many_items(opener));
        }
        Ok(items)
    }
}
