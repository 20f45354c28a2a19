//! `let` expressions.
//!
//! A `let` becomes an arrow function that is called on the spot, which makes its bindings fresh each
//! time and leaves `this` and `arguments` alone. Several bindings share one function:
//!
//! ```text
//! let a = 3, b = a + 1 in a * b      ((a) => { var b = a + 1; return a * b; })(3)
//! ```
//!
//! A `var` is visible in the whole function. So a binding starts a function of its own if its name
//! is bound already, or has been mentioned with another meaning.

use rustc_hash::FxHashSet;

use super::names::Word;
use super::{Context, Lost, Parsed, Parser, functions};
use crate::js::ast::*;
use crate::js::{self, Atom, NOWHERE, build};
use crate::khepri::errors;
use crate::khepri::lexer::{EQUALS, IN, Kind};
use crate::source::Span;

/// The bindings of one function.
struct Group {
    parameter: Pat,
    argument: Box<Expr>,
    variables: Vec<VarDeclarator>,
    names: FxHashSet<Atom>,
    /// Where the text that is inside the function begins.
    start: u32,
}

/// The parentheses, the function and its `return`.
const LEVELS: usize = functions::LEVELS + 2;

impl Parser<'_> {
    pub(super) fn parse_let(&mut self) -> Parsed<Box<Expr>> {
        let (origin, depth) = (self.origin(), self.depth);
        let is_outermost = self.mentions.is_none();
        self.mentions.get_or_insert_default();
        let groups = self.within(Context { awaits_in: true, ..self.context }, Self::parse_bindings);
        if is_outermost {
            self.mentions = None;
        }
        let parsed = groups.and_then(|groups| Ok((groups, self.parse_conditional()?)));
        self.depth = depth;
        let (groups, body) = parsed?;
        Ok(Box::new(groups.into_iter().rfold(*body, |body, group| group.around(body, origin))))
    }

    /// From `let` to after `in`. A `let` that is the whole body of another only adds bindings.
    fn parse_bindings(&mut self) -> Parsed<Vec<Group>> {
        let mut groups = Vec::new();
        while self.at(Kind::Let) {
            let keyword = self.bump();
            loop {
                let word = self.expect_declared("a name to bind")?;
                if self.at(Kind::Semicolon) {
                    return Err(self.fail(errors::let_statement(keyword)));
                }
                self.expect(EQUALS, "`=`")?;
                let value = self.parse_conditional()?;
                self.add_binding(&mut groups, word, value)?;
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            if !self.eat(IN) {
                return Err(self.lacks_in(keyword));
            }
        }
        Ok(groups)
    }

    fn lacks_in(&mut self, keyword: Span) -> Lost {
        match self.token.kind {
            Kind::Assign(_) => self.fail(errors::assignment_in_binding(self.token.span)),
            Kind::Semicolon | Kind::CloseBrace | Kind::End => {
                self.fail(errors::let_statement(keyword))
            }
            _ if self.starts_line() => self.fail(errors::let_statement(keyword)),
            _ => self.unexpected("`in`"),
        }
    }

    fn add_binding(&mut self, groups: &mut Vec<Group>, word: Word, value: Box<Expr>) -> Parsed<()> {
        let last_mention = |name: &Atom| self.mentions.as_ref()?.get(name).copied();
        // `eval` may mention any name.
        let mentioned = last_mention(&word.name).max(last_mention(&"eval".into()));
        if let Some(group) = groups.last_mut()
            && mentioned < Some(group.start)
            && group.names.insert(word.name.clone())
        {
            let (name, init) = (word.pattern(), Some(value));
            group.variables.push(VarDeclarator { span: NOWHERE, name, init, definite: false });
            return Ok(());
        }
        self.nested(LEVELS, |_| Ok(()))?;
        self.depth += LEVELS;
        groups.push(Group {
            names: FxHashSet::from_iter([word.name.clone()]),
            parameter: word.pattern(),
            argument: value,
            variables: Vec::new(),
            start: self.token.span.start,
        });
        Ok(())
    }
}

impl Group {
    fn around(self, body: Expr, origin: js::Origin) -> Expr {
        let declarations = self.variables.into_iter().map(|variable| {
            Decl::from(VarDecl {
                kind: VarDeclKind::Var,
                decls: vec![variable],
                ..Default::default()
            })
            .into()
        });
        let statements = declarations.chain([build::returning(body)]).collect();
        build::call(build::arrow(vec![self.parameter], statements), [*self.argument], origin)
    }
}

/// Whether the last operand is a `let`. Nothing that the user writes is an arrow function.
pub fn ends_with_let(expr: &Expr) -> bool {
    match expr {
        Expr::Bin(BinExpr { right: last, .. }) | Expr::Unary(UnaryExpr { arg: last, .. }) => {
            ends_with_let(last)
        }
        Expr::Call(CallExpr { callee: Callee::Expr(callee), .. }) => {
            callee.unwrap_parens().is_arrow()
        }
        _ => false,
    }
}
