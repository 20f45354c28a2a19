//! Array and object literals.

use super::{Lost, Parsed, Parser};
use crate::js::ast::*;
use crate::js::{NOWHERE, build};
use crate::khepri::lexer::Kind;
use crate::khepri::{errors, literal};

impl Parser<'_> {
    pub(super) fn parse_array(&mut self) -> Parsed<Box<Expr>> {
        let span = self.origin();
        let elems = self.bracketed(Kind::OpenBracket, |parser| {
            parser.list(Kind::CloseBracket, Self::parse_element)
        })?;
        Ok(ArrayLit { span, elems }.into())
    }

    fn parse_element(&mut self) -> Parsed<Option<ExprOrSpread>> {
        if self.at(Kind::Comma) {
            self.report(errors::array_hole(self.token.span));
            while self.eat(Kind::Comma) {}
            if self.at(Kind::CloseBracket) {
                return Ok(None);
            }
        }
        Ok(Some(self.parse_assignment()?.into()))
    }

    pub(super) fn parse_object(&mut self) -> Parsed<Box<Expr>> {
        let (span, mut has_prototype) = (self.origin(), false);
        let props = self.bracketed(Kind::OpenBrace, |parser| {
            parser.list(Kind::CloseBrace, |parser| {
                parser.parse_property(&mut has_prototype).map(Into::into)
            })
        })?;
        Ok(ObjectLit { span, props }.into())
    }

    fn parse_property(&mut self, has_prototype: &mut bool) -> Parsed<Prop> {
        let first = self.token;
        if self.at(Kind::Accessor) && !matches!(self.peek(1), Kind::Colon | Kind::OpenParen) {
            return self.parse_accessor();
        }
        let key = self.parse_key()?;
        if key.value == "__proto__" && std::mem::replace(has_prototype, true) {
            self.report(errors::second_prototype(first.span));
        }
        // The help for an unquoted key also answers a shorthand property or a method.
        if first.kind != Kind::String && !self.at(Kind::Colon) {
            return Err(Lost);
        }
        self.expect(Kind::Colon, "`:`")?;
        Ok(KeyValueProp { key: key.into(), value: self.parse_assignment()? }.into())
    }

    fn parse_key(&mut self) -> Parsed<Str> {
        let (span, text) = (self.token.span, self.slice(self.token.span));
        let key = match self.token.kind {
            Kind::String => literal::string(text, span),
            kind if kind == Kind::Number || self.at_word() => Err(errors::unquoted_key(span, text)),
            _ => return Err(self.unexpected("a string as the key")),
        };
        self.bump();
        Ok(key.unwrap_or_else(|fault| {
            self.report(fault);
            build::str("")
        }))
    }

    fn parse_accessor(&mut self) -> Parsed<Prop> {
        let keyword = self.bump();
        let is_getter = self.slice(keyword) == "get";
        let key = self.parse_key()?.into();
        let (start, parameters) = (self.token.span, self.parse_parameters()?);
        if parameters.len() != usize::from(!is_getter) {
            self.report(errors::accessor_parameters(start.to(self.previous.span), is_getter));
        }
        let function = self.parse_function_body(keyword, None, parameters)?;
        Ok(match is_getter {
            true => GetterProp { span: NOWHERE, key, function }.into(),
            false => SetterProp { span: NOWHERE, key, function }.into(),
        })
    }
}
