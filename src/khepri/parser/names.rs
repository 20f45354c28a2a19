//! Names, and what strict code may not do with them.

use super::{Parsed, Parser};
use crate::js::ast::{Ident, IdentName, Pat};
use crate::js::{self, Atom, build};
use crate::khepri::lexer::{Kind, Lexer};
use crate::khepri::{errors, literal};
use crate::source::Span;

pub(super) struct Word {
    pub name: Atom,
    pub span: Span,
}

impl Word {
    pub fn ident(self) -> Ident {
        build::ident(self.name, js::origin(self.span.start))
    }

    pub fn pattern(self) -> Pat {
        Pat::Ident(self.ident().into())
    }
}

impl Parser<'_> {
    /// Whether the token is a name or a reserved word.
    pub(super) fn at_word(&self) -> bool {
        self.at(Kind::Name)
            || self.slice(self.token.span).starts_with(|first: char| first.is_ascii_lowercase())
    }

    fn bump_word(&mut self) -> Word {
        let span = self.bump();
        let name = literal::name(self.slice(span), span).unwrap_or_else(|fault| {
            self.report(fault);
            Atom::from("_")
        });
        Word { name, span }
    }

    pub(super) fn expect_property_name(&mut self) -> Parsed<IdentName> {
        if !self.at_word() {
            return Err(self.unexpected("the name of a property"));
        }
        let Word { name, span } = self.bump_word();
        Ok(IdentName { span: js::origin(span.start), sym: name })
    }

    pub(super) fn expect_variable(&mut self, wanted: &str) -> Parsed<Word> {
        if !self.at_word() {
            return Err(self.unexpected(wanted));
        }
        let is_name = self.at(Kind::Name);
        let word = self.bump_word();
        let has_escapes = word.name.len() != word.span.range().len();
        if !is_name || (has_escapes && Lexer::new(&word.name, 0).next_token().kind != Kind::Name) {
            self.report(errors::reserved_name(word.span, &word.name));
        }
        Ok(word)
    }

    /// A variable that is declared where it stands, so that it is known whether the code is strict.
    pub(super) fn expect_declared(&mut self, wanted: &str) -> Parsed<Word> {
        let word = self.expect_variable(wanted)?;
        self.check_declared(&word);
        Ok(word)
    }

    pub(super) fn check_declared(&mut self, word: &Word) {
        self.check_mentioned(word);
        self.check_changed(&word.name, word.span, "declare");
    }

    pub(super) fn check_mentioned(&mut self, Word { name, span }: &Word) {
        if self.context.is_strict && js::names::is_reserved_when_strict(name) {
            self.report(errors::not_strict(*span, &format!("use `{name}` as a name")));
        }
    }

    pub(super) fn check_changed(&mut self, name: &str, span: Span, verb: &str) {
        if self.context.is_strict && matches!(name, "eval" | "arguments") {
            self.report(errors::not_strict(span, &format!("{verb} `{name}`")));
        }
    }
}
