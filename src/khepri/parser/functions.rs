//! Functions and lambdas. A lambda becomes a `function`, with its own `this` and `arguments`.

use rustc_hash::FxHashSet;

use super::names::Word;
use super::{Context, Parsed, Parser};
use crate::js::ast::*;
use crate::js::{self, build};
use crate::khepri::errors;
use crate::khepri::lexer::Kind;
use crate::source::Span;

/// The levels of nesting that a function adds to those of the operand that it is. An engine's
/// parser needs more stack for one than for a bracket.
pub const LEVELS: usize = 1;

impl Parser<'_> {
    pub(super) fn parse_function(&mut self) -> Parsed<Box<Expr>> {
        let keyword = self.bump();
        let name = if self.at_word() { Some(self.expect_variable("a name")?) } else { None };
        let parameters = self.parse_parameters()?;
        let function = self.parse_function_body(keyword, name.as_ref(), parameters)?;
        Ok(FnExpr { ident: name.map(Word::ident), function }.into())
    }

    pub(super) fn parse_parameters(&mut self) -> Parsed<Vec<Word>> {
        self.short_list(|parser| {
            parser.list(Kind::CloseParen, |parser| parser.expect_variable("a parameter"))
        })
    }

    /// Looks past names and commas only, so no token is looked at from more than one place.
    pub(super) fn at_lambda_parameters(&self) -> bool {
        let kinds = self.ahead().map(|token| token.kind);
        let mut rest =
            kinds.skip_while(|kind| matches!(kind, Kind::Name | Kind::Accessor | Kind::Comma));
        rest.next() == Some(Kind::CloseParen)
            && matches!(rest.next(), Some(Kind::Arrow | Kind::FatArrow))
    }

    pub(super) fn parse_lambda(&mut self) -> Parsed<Box<Expr>> {
        let start = self.token.span;
        let parameters = self.short_list(|parser| {
            let mut parameters = Vec::new();
            while !parser.at(Kind::CloseParen) {
                parameters.push(parser.expect_variable("a parameter")?);
                parser.eat_separator(Kind::CloseParen);
            }
            Ok(parameters)
        })?;
        self.parse_lambda_body(start, parameters)
    }

    /// Starts at the arrow.
    pub(super) fn parse_lambda_body(
        &mut self,
        start: Span,
        parameters: Vec<Word>,
    ) -> Parsed<Box<Expr>> {
        if self.at(Kind::FatArrow) {
            self.report(errors::fat_arrow(self.token.span));
        }
        self.bump();
        let function = if self.at(Kind::OpenBrace) {
            self.parse_function_body(start, None, parameters)?
        } else {
            self.check_signature(None, &parameters);
            let span = self.origin();
            let arg = Some(self.nested(LEVELS + 1, Self::parse_assignment)?);
            function(start, parameters, vec![ReturnStmt { span, arg }.into()])
        };
        Ok(FnExpr { ident: None, function }.into())
    }

    pub(super) fn parse_function_body(
        &mut self,
        start: Span,
        name: Option<&Word>,
        parameters: Vec<Word>,
    ) -> Parsed<Box<Function>> {
        let context =
            Context { is_strict: self.context.is_strict, may_return: true, ..Context::default() };
        let body = self.within(context, |parser| {
            parser.bracketed(Kind::OpenBrace, |parser| {
                let body = parser.nested(LEVELS, |parser| Ok(parser.parse_body()))?;
                // The body says whether the name and the parameters are strict code.
                parser.check_signature(name, &parameters);
                Ok(body)
            })
        })?;
        Ok(function(start, parameters, body))
    }

    fn check_signature(&mut self, name: Option<&Word>, parameters: &[Word]) {
        if !self.context.is_strict {
            return;
        }
        name.into_iter().chain(parameters).for_each(|word| self.check_declared(word));
        let mut seen = FxHashSet::default();
        if let Some(Word { name, span }) = parameters.iter().find(|word| !seen.insert(&word.name)) {
            self.report(errors::not_strict(*span, &format!("have two parameters called `{name}`")));
        }
    }
}

fn function(start: Span, parameters: Vec<Word>, body: Vec<Stmt>) -> Box<Function> {
    let mut function = build::function(parameters.into_iter().map(Word::pattern).collect(), body);
    function.span = js::origin(start.start);
    function
}
