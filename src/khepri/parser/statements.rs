//! Statements.

use super::expressions::starts_operand;
use super::{Context, Lost, Parsed, Parser};
use crate::js::ast::*;
use crate::js::{self, parens};
use crate::khepri::errors;
use crate::khepri::lexer::{EQUALS, IN, Kind};

impl Parser<'_> {
    /// The statements of a file or a function, whose first ones may make it strict.
    pub(super) fn parse_body(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        while self.at(Kind::String) && self.peek(1) == Kind::Semicolon {
            let text = self.slice(self.token.span);
            self.context.is_strict |= &text[1..text.len() - 1] == "use strict";
            body.extend(self.maybe_statement());
        }
        self.add_statements(&mut body);
        body
    }

    pub(super) fn parse_statements(&mut self) -> Vec<Stmt> {
        let mut statements = Vec::new();
        self.add_statements(&mut statements);
        statements
    }

    fn add_statements(&mut self, statements: &mut Vec<Stmt>) {
        while !matches!(self.token.kind, Kind::CloseBrace | Kind::End) {
            statements.extend(self.maybe_statement());
        }
    }

    /// Takes one statement, and returns it unless it could not be understood.
    fn maybe_statement(&mut self) -> Option<Stmt> {
        let (start, braces, outer) = (self.token.span.start, self.braces, self.context);
        self.context.is_in_for_head = false;
        let statement = self.parse_statement().ok();
        if statement.is_none() {
            self.skip_statement(start, braces);
        }
        self.context = outer;
        statement
    }

    fn parse_statement(&mut self) -> Parsed<Stmt> {
        let span = self.origin();
        self.nested(1, |parser| match parser.token.kind {
            Kind::OpenBrace => parser.parse_block().map(Stmt::Block),
            Kind::Semicolon => parser.end_statement(EmptyStmt { span }),
            Kind::Var | Kind::Const => {
                let variables = parser.parse_variables()?;
                parser.end_statement(Decl::Var(variables))
            }
            Kind::If => parser.parse_if(),
            Kind::For => parser.parse_for(),
            Kind::While => {
                parser.bump();
                let (test, body) = (parser.parse_condition()?, parser.parse_loop_body()?);
                Ok(WhileStmt { span, test, body }.into())
            }
            Kind::Do => {
                parser.bump();
                let body = parser.parse_loop_body()?;
                parser.expect(Kind::While, "`while`")?;
                let test = parser.parse_condition()?;
                parser.end_statement(DoWhileStmt { span, test, body })
            }
            Kind::Break | Kind::Continue | Kind::Return => parser.parse_jump(),
            Kind::Throw => {
                parser.bump();
                let arg = parser.parse_expression()?;
                parser.end_statement(ThrowStmt { span, arg })
            }
            Kind::Debugger => {
                parser.bump();
                parser.end_statement(DebuggerStmt { span })
            }
            Kind::Switch => parser.parse_switch(),
            Kind::Try => parser.parse_try(),
            Kind::With => {
                parser.report(errors::with_statement(parser.token.span));
                parser.bump();
                parser.parse_condition()?;
                parser.parse_statement()
            }
            Kind::Function if parser.peek(1) == Kind::Name => parser.parse_function_declaration(),
            _ => parser.parse_expression_statement(),
        })
    }

    fn end_statement(&mut self, statement: impl Into<Stmt>) -> Parsed<Stmt> {
        if self.eat(Kind::Semicolon) {
            return Ok(statement.into());
        }
        let last = self.slice(self.previous.span);
        if matches!(last, "async" | "await" | "yield") && !self.starts_line() {
            return Err(self.fail(errors::newer_syntax(self.previous.span, last)));
        }
        if self.at(Kind::Name) && self.peek(1) == Kind::Arrow && !self.starts_line() {
            return Err(
                self.fail(errors::invalid_parameters(self.previous.span.to(self.token.span)))
            );
        }
        let missing = errors::missing_semicolon(self.previous.span);
        let is_next_statement = self.at_word() || starts_operand(self.token.kind);
        if matches!(self.token.kind, Kind::CloseBrace | Kind::End | Kind::Else)
            || (is_next_statement && self.starts_line())
        {
            self.report(missing);
            return Ok(statement.into());
        }
        Err(if self.at_word() { self.fail(missing) } else { self.unexpected("`;`") })
    }

    pub(super) fn parse_block(&mut self) -> Parsed<BlockStmt> {
        let stmts = self.bracketed(Kind::OpenBrace, |parser| Ok(parser.parse_statements()))?;
        Ok(BlockStmt { stmts, ..Default::default() })
    }

    fn parse_expression_statement(&mut self) -> Parsed<Stmt> {
        let (before, first) = (self.previous, self.token);
        let mut expr = self.parse_expression()?;
        if self.at(Kind::Colon) && self.previous.span == first.span {
            let opens_block = before.kind == Kind::OpenBrace;
            let opens_lambda =
                opens_block && self.text[..before.span.start as usize].trim_end().ends_with("->");
            if first.kind == Kind::Name && !(opens_lambda && starts_operand(self.peek(1))) {
                self.report(errors::label(first.span));
                self.labels.insert(self.slice(first.span));
                self.bump();
                return self.parse_statement();
            }
            if opens_block {
                return Err(self.fail(errors::object_as_block(self.token.span)));
            }
        }
        parens::protect_statement(&mut expr);
        self.end_statement(ExprStmt { span: js::origin(first.span.start), expr })
    }

    fn parse_function_declaration(&mut self) -> Parsed<Stmt> {
        let name = self.ahead().next().map_or(self.token.span, |name| name.span);
        self.report(errors::function_declaration(self.token.span.to(name), self.slice(name)));
        let span = self.origin();
        let expr = self.parse_function()?;
        // It may have been meant as an expression that is called on the spot.
        if self.at(Kind::OpenParen) && !self.starts_line() {
            return Err(Lost);
        }
        Ok(ExprStmt { span, expr }.into())
    }

    fn parse_variables(&mut self) -> Parsed<Box<VarDecl>> {
        if self.at(Kind::Const) {
            self.report(errors::const_declaration(self.token.span));
        }
        let (span, mut decls) = (js::origin(self.bump().start), Vec::with_capacity(1));
        loop {
            let name = self.expect_declared("the name of a variable")?.pattern();
            let init = if self.eat(EQUALS) { Some(self.parse_assignment()?) } else { None };
            decls.push(VarDeclarator { span: js::NOWHERE, name, init, definite: false });
            if !self.eat_separator(Kind::Semicolon) || self.at(Kind::Semicolon) {
                return Ok(Box::new(VarDecl {
                    span,
                    kind: VarDeclKind::Var,
                    decls,
                    ..Default::default()
                }));
            }
        }
    }

    fn parse_condition(&mut self) -> Parsed<Box<Expr>> {
        self.bracketed(Kind::OpenParen, Self::parse_expression)
    }

    /// A run of `else if` is a chain, not nesting.
    fn parse_if(&mut self) -> Parsed<Stmt> {
        let (chain, mut branches) = (self.start_chain(), Vec::new());
        let mut alt = loop {
            let span = js::origin(self.bump().start);
            branches.push((span, self.parse_condition()?, Box::new(self.parse_statement()?)));
            if !self.eat(Kind::Else) {
                break None;
            }
            if !self.at(Kind::If) {
                break Some(Box::new(self.parse_statement()?));
            }
        };
        self.height += branches.len() - 1;
        self.end_chain(&chain)?;
        for (span, test, cons) in branches.into_iter().rev() {
            alt = Some(Box::new(IfStmt { span, test, cons, alt }.into()));
        }
        Ok(*alt.unwrap_or_default())
    }

    fn parse_for(&mut self) -> Parsed<Stmt> {
        let keyword = self.bump();
        let head = Context { is_in_for_head: true, ..self.context };
        let (init, test, update) = self.within(head, |parser| {
            parser.bracketed(Kind::OpenParen, |parser| {
                let init =
                    parser.within(Context { awaits_in: true, ..head }, Self::parse_for_start)?;
                if parser.eat(IN) {
                    parser.report(errors::for_in(keyword.to(parser.previous.span)));
                    return Ok((None, Some(parser.parse_expression()?), None));
                }
                parser.expect(Kind::Semicolon, "`;`")?;
                let test = parser.maybe_expression(Kind::Semicolon)?;
                parser.expect(Kind::Semicolon, "`;`")?;
                Ok((init, test, parser.maybe_expression(Kind::CloseParen)?))
            })
        })?;
        let body = self.parse_loop_body()?;
        Ok(ForStmt { span: js::origin(keyword.start), init, test, update, body }.into())
    }

    fn parse_for_start(&mut self) -> Parsed<Option<VarDeclOrExpr>> {
        if self.at(Kind::Let) && self.peek(2) == IN {
            self.bump();
        }
        Ok(match self.token.kind {
            Kind::Var | Kind::Const => Some(self.parse_variables()?.into()),
            _ => self.maybe_expression(Kind::Semicolon)?.map(Into::into),
        })
    }

    fn maybe_expression(&mut self, end: Kind) -> Parsed<Option<Box<Expr>>> {
        if self.at(end) { Ok(None) } else { self.parse_expression().map(Some) }
    }

    fn parse_loop_body(&mut self) -> Parsed<Box<Stmt>> {
        let context = Context { may_break: true, may_continue: true, ..self.context };
        self.within(context, Self::parse_statement).map(Box::new)
    }

    fn parse_jump(&mut self) -> Parsed<Stmt> {
        let (kind, span, keyword) = (self.token.kind, self.origin(), self.bump());
        let (is_allowed, jump): (_, Stmt) = match kind {
            Kind::Break => (self.context.may_break, BreakStmt { span, label: None }.into()),
            Kind::Continue => {
                (self.context.may_continue, ContinueStmt { span, label: None }.into())
            }
            _ => {
                let has_value =
                    !matches!(self.token.kind, Kind::Semicolon | Kind::CloseBrace | Kind::End);
                let arg = if has_value { Some(self.parse_expression()?) } else { None };
                (self.context.may_return, ReturnStmt { span, arg }.into())
            }
        };
        if kind != Kind::Return && self.at(Kind::Name) && !self.starts_line() {
            let label = self.bump();
            if !self.labels.contains(self.slice(label)) {
                self.report(errors::label(label));
            }
        } else if !is_allowed {
            self.report(errors::misplaced_jump(keyword, self.slice(keyword)));
        }
        self.end_statement(jump)
    }

    fn parse_switch(&mut self) -> Parsed<Stmt> {
        let span = js::origin(self.bump().start);
        let discriminant = self.parse_condition()?;
        let cases = self.within(Context { may_break: true, ..self.context }, |parser| {
            parser.bracketed(Kind::OpenBrace, |parser| parser.nested(1, Self::parse_cases))
        })?;
        Ok(SwitchStmt { span, body_ctxt: Default::default(), discriminant, cases }.into())
    }

    fn parse_cases(&mut self) -> Parsed<Vec<SwitchCase>> {
        let (mut cases, mut default) = (Vec::new(), None);
        while !matches!(self.token.kind, Kind::CloseBrace | Kind::End) {
            let keyword = self.token.span;
            let test = if self.eat(Kind::Case) {
                Some(self.parse_expression()?)
            } else {
                self.expect(Kind::Default, "`case` or `default`").map(|()| None)?
            };
            if let Some(early) = std::mem::replace(&mut default, test.is_none().then_some(keyword))
            {
                self.report(errors::early_default(early, keyword));
            }
            self.expect(Kind::Colon, "`:`")?;
            let mut cons = Vec::new();
            while !matches!(
                self.token.kind,
                Kind::Case | Kind::Default | Kind::CloseBrace | Kind::End
            ) {
                cons.extend(self.maybe_statement());
            }
            cases.push(SwitchCase { span: js::origin(keyword.start), test, cons });
        }
        Ok(cases)
    }

    fn parse_try(&mut self) -> Parsed<Stmt> {
        let span = js::origin(self.bump().start);
        let block = self.nested(1, Self::parse_block)?;
        if !self.at(Kind::Catch) && !self.at(Kind::Finally) {
            return Err(self.unexpected("`catch` or `finally`"));
        }
        let mut statement = TryStmt { span, block, handler: None, finalizer: None };
        if self.eat(Kind::Catch) {
            let name = self.bracketed(Kind::OpenParen, |parser| {
                parser.expect_declared("a name for the exception")
            })?;
            let body = self.nested(1, Self::parse_block)?;
            statement.handler =
                Some(CatchClause { span: js::NOWHERE, param: Some(name.pattern()), body });
        }
        if self.eat(Kind::Finally) {
            statement.finalizer = Some(self.nested(1, Self::parse_block)?);
        }
        Ok(Stmt::Try(Box::new(statement)))
    }
}
