//! Operators, calls and the simple operands. Parentheses stay in the tree as they were written.

use super::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::js::ast::*;
use crate::js::{self, NOWHERE, parens};
use crate::khepri::lexer::{Kind, pattern_length};
use crate::khepri::{errors, literal};
use crate::source::Span;

impl Parser<'_> {
    /// An expression in a place where JavaScript would allow a comma.
    pub(super) fn parse_expression(&mut self) -> Parsed<Box<Expr>> {
        let expr = self.parse_assignment()?;
        if self.at(Kind::Comma) {
            self.report(errors::comma_expression(self.token.span));
        }
        while self.eat(Kind::Comma) {
            self.parse_assignment()?;
        }
        Ok(expr)
    }

    pub(super) fn parse_assignment(&mut self) -> Parsed<Box<Expr>> {
        let start = self.token.span;
        let target = self.parse_conditional()?;
        let Kind::Assign(op) = self.token.kind else { return Ok(target) };
        let span = start.to(self.previous.span);
        match target.unwrap_parens() {
            Expr::Ident(variable) => self.check_changed(&variable.sym, span, "assign to"),
            Expr::Member(_) => {}
            other if super::lets::ends_with_let(other) => {
                self.report(errors::assignment_to_let(span))
            }
            _ => self.report(errors::invalid_target(span)),
        }
        self.bump();
        let left = AssignTarget::try_from(target).unwrap_or_default();
        let right = self.nested(1, Self::parse_assignment)?;
        Ok(AssignExpr { span: NOWHERE, op, left, right }.into())
    }

    pub(super) fn parse_conditional(&mut self) -> Parsed<Box<Expr>> {
        let test = self.parse_binary(0)?;
        if !self.eat(Kind::Question) {
            return Ok(test);
        }
        self.nested(1, |parser| {
            let cons = parser.parse_assignment()?;
            parser.expect(Kind::Colon, "`:`")?;
            Ok(CondExpr { span: NOWHERE, test, cons, alt: parser.parse_assignment()? }.into())
        })
    }

    /// Takes the operators that bind tighter than `weaker`.
    fn parse_binary(&mut self, weaker: u8) -> Parsed<Box<Expr>> {
        let mut chain = self.start_chain();
        let mut left = self.nested(1, Self::parse_unary)?;
        while let Kind::Binary(op) = self.token.kind {
            if self.skip_increment() {
                continue;
            }
            if op.precedence() <= weaker || (op == BinaryOp::In && self.context.awaits_in) {
                break;
            }
            if op == BinaryOp::In {
                self.report(errors::in_operator(self.token.span));
            }
            self.bump_operator();
            self.add_link(&mut chain, &mut left, true);
            // The first operator at each level of brackets is paid for by the brackets.
            let right = self
                .nested(usize::from(weaker > 0), |parser| parser.parse_binary(op.precedence()))?;
            left = BinExpr { span: NOWHERE, op, left, right }.into();
        }
        self.finish_chain(chain, left)
    }

    /// The sign that the current token and the character after it both are.
    fn double_sign(&self) -> Option<(Span, &'static str)> {
        let start = self.token.span.start;
        let sign = match self.text.as_bytes()[start as usize..] {
            [b'+', b'+', ..] => "+",
            [b'-', b'-', ..] => "-",
            _ => return None,
        };
        Some((Span::new(start, start + 2), sign))
    }

    /// Reports and takes a `++` or `--` after an operand, unless it can be read as two signs.
    fn skip_increment(&mut self) -> bool {
        let Some((span, sign)) = self.double_sign() else { return false };
        if self.peek(1) == self.token.kind && starts_operand(self.peek(2)) {
            return false;
        }
        self.report(errors::increment(span, sign));
        self.bump_to(span.end as usize);
        true
    }

    fn bump_operator(&mut self) {
        if let Some((span, sign)) = self.double_sign()
            && !self.text[..span.start as usize].ends_with(sign)
        {
            self.report(errors::double_sign(span, sign));
        }
        self.bump();
    }

    fn parse_unary(&mut self) -> Parsed<Box<Expr>> {
        let op = match self.token.kind {
            Kind::Unary(op) => op,
            Kind::Binary(BinaryOp::Add) => UnaryOp::Plus,
            Kind::Binary(BinaryOp::Sub) => UnaryOp::Minus,
            _ => return self.parse_suffixed(true),
        };
        let start = self.token.span;
        self.bump_operator();
        let arg = self.nested(1, Self::parse_unary)?;
        if op == UnaryOp::Delete && self.context.is_strict && arg.unwrap_parens().is_ident() {
            self.report(errors::not_strict(start.to(self.previous.span), "delete a variable"));
        }
        Ok(UnaryExpr { span: js::origin(start.start), op, arg }.into())
    }

    /// An operand with its properties and, unless a `new` waits for its arguments, its calls.
    fn parse_suffixed(&mut self, takes_calls: bool) -> Parsed<Box<Expr>> {
        let mut chain = self.start_chain();
        let mut expr = self.parse_operand()?;
        loop {
            match self.token.kind {
                Kind::Dot => {
                    self.bump();
                    self.add_link(&mut chain, &mut expr, true);
                    expr = member(expr, self.expect_property_name()?.into());
                }
                Kind::OpenBracket => {
                    for key in self.bracketed(Kind::OpenBracket, Self::parse_keys)? {
                        self.add_link(&mut chain, &mut expr, true);
                        expr = member(expr, key.into());
                    }
                }
                Kind::OpenParen if takes_calls => {
                    // A method that is parted from its call loses its `this`.
                    let may_cut = !expr.is_member();
                    self.add_link(&mut chain, &mut expr, may_cut);
                    let (callee, args) = (Callee::Expr(expr), self.parse_arguments()?);
                    expr = CallExpr { callee, args, ..Default::default() }.into();
                }
                _ => return self.finish_chain(chain, expr),
            }
        }
    }

    fn parse_keys(&mut self) -> Parsed<Vec<ComputedPropName>> {
        if self.at(Kind::CloseBracket) {
            return Err(self.unexpected("an expression"));
        }
        self.list(Kind::CloseBracket, |parser| {
            Ok(ComputedPropName { span: NOWHERE, expr: parser.parse_assignment()? })
        })
    }

    fn parse_arguments(&mut self) -> Parsed<Vec<ExprOrSpread>> {
        self.short_list(|parser| {
            parser.list(Kind::CloseParen, |parser| parser.parse_assignment().map(Into::into))
        })
    }

    fn parse_operand(&mut self) -> Parsed<Box<Expr>> {
        let span = self.origin();
        let simple = match self.token.kind {
            Kind::Name | Kind::Accessor => return self.parse_variable_or_lambda(),
            Kind::Number => return Ok(self.parse_literal(literal::number)),
            Kind::String => return Ok(self.parse_literal(literal::string)),
            Kind::Regex => return Ok(self.parse_regex()),
            Kind::OpenParen if self.at_lambda_parameters() => return self.parse_lambda(),
            Kind::OpenParen => {
                let expr = self.bracketed(Kind::OpenParen, Self::parse_expression)?;
                return Ok(ParenExpr { span: NOWHERE, expr }.into());
            }
            Kind::OpenBracket => return self.parse_array(),
            Kind::OpenBrace => return self.parse_object(),
            Kind::Function => return self.parse_function(),
            Kind::Let => return self.parse_let(),
            Kind::New => return self.parse_new(),

            Kind::Boolean(value) => Expr::Lit(Bool { span, value }.into()),
            Kind::Null => Expr::Lit(Null { span }.into()),
            Kind::This => ThisExpr { span }.into(),
            _ => {
                return match self.maybe_slash_regex() {
                    true => Ok(Box::default()),
                    false => Err(self.unexpected("an expression")),
                };
            }
        };
        self.bump();
        Ok(Box::new(simple))
    }

    fn parse_literal<T: Into<Lit>>(
        &mut self,
        decode: fn(&str, Span) -> Result<T, Diagnostic>,
    ) -> Box<Expr> {
        let span = self.bump();
        Box::new(match decode(self.slice(span), span) {
            Ok(value) => Expr::Lit(value.into()),
            Err(fault) => {
                self.report(fault);
                Expr::default()
            }
        })
    }

    fn parse_regex(&mut self) -> Box<Expr> {
        let (span, regex) = (self.token.span, self.parse_literal(literal::regex));
        let text = self.slice(span);
        if regex.is_lit()
            && text.match_indices("${").any(|(at, _)| !text[..at].ends_with(['\\', '[']))
            && text.contains('}')
        {
            self.report(errors::template_string(span));
        }
        regex
    }

    fn parse_variable_or_lambda(&mut self) -> Parsed<Box<Expr>> {
        let word = self.expect_variable("a name")?;
        if matches!(self.token.kind, Kind::Arrow | Kind::FatArrow) {
            return self.parse_lambda_body(word.span, vec![word]);
        }
        self.check_mentioned(&word);
        if let Some(mentions) = &mut self.mentions {
            mentions.insert(word.name.clone(), word.span.start);
        }
        Ok(word.ident().into())
    }

    fn parse_new(&mut self) -> Parsed<Box<Expr>> {
        let span = js::origin(self.bump().start);
        let callee = self.nested(1, |parser| parser.parse_suffixed(false))?;
        let args = if self.at(Kind::OpenParen) { Some(self.parse_arguments()?) } else { None };
        let mut expr = Box::new(NewExpr { span, callee, args, ..Default::default() }.into());
        parens::protect_operands(&mut expr);
        Ok(expr)
    }

    /// Reports and takes a regular expression between slashes, if the current token opens one.
    pub(super) fn maybe_slash_regex(&mut self) -> bool {
        if !matches!(
            self.token.kind,
            Kind::Binary(BinaryOp::Div) | Kind::Assign(AssignOp::DivAssign)
        ) {
            return false;
        }
        let start = self.token.span.start as usize + 1;
        let Some(length) = pattern_length(&self.text[start..], '/') else { return false };
        let (pattern, after) =
            (&self.text[start..start + length], &self.text[start + length + 1..]);
        let flags =
            after.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
        let span = self.bump_to(start + length + 1 + flags.len());
        let rewritten = format!("`{}`{flags}", pattern.replace('`', "\\`"));
        self.report(errors::slash_regex(span, rewritten));
        true
    }
}

fn member(obj: Box<Expr>, prop: MemberProp) -> Box<Expr> {
    let mut expr = MemberExpr { span: NOWHERE, obj, prop }.into();
    parens::protect_operands(&mut expr);
    Box::new(expr)
}

#[rustfmt::skip]
pub fn starts_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name | Number | String | Regex | Boolean(_) | Null | This | Function | Let | New
            | OpenParen | OpenBracket | OpenBrace | Unary(_) | Binary(BinaryOp::Add | BinaryOp::Sub)
    )
}
