//! Questions about the tree, for code that merges and reorders what it has built.

use super::{Expr, ExprKind, Located, Property, StmtKind};
use crate::js::ast::{self, AssignOp};
use crate::js::parens::{self, ASSIGNMENT, BINARY, POSTFIX, PRIMARY, UNARY};
use crate::js::visit::{Visit, VisitWith};
use crate::js::{NOWHERE, build};

impl<'a> Located<ExprKind<'a>> {
    pub fn as_variable(&self) -> Option<&'a str> {
        match self.kind {
            ExprKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.kind, ExprKind::Arrow(_) | ExprKind::Opaque(ast::Expr::Arrow(_)))
    }

    /// Whether calling it would pass an object as `this`.
    pub fn is_member(&self) -> bool {
        match self.kind {
            ExprKind::Paren(inner) => inner.is_member(),
            ExprKind::Opaque(expr) => expr.is_member() || expr.is_opt_chain(),
            kind => matches!(kind, ExprKind::Member(..) | ExprKind::Index(..)),
        }
    }

    /// Whether it takes up only a small part of a line.
    pub fn is_short(&self) -> bool {
        const MOST_NODES: u32 = 7;
        let mut room = Room(MOST_NODES + 1);
        room.take(self);
        room.0 > 0
    }

    /// Whether evaluating it reads a variable of this name, outside any generated function.
    pub fn mentions(&self, name: &str) -> bool {
        let mut search = Search { name, is_found: false };
        search.look_into(self);
        search.is_found
    }

    /// A literal, a variable or a member of one, for a place inside an opaque node.
    pub fn to_ast(&self) -> ast::Expr {
        match self.kind {
            ExprKind::Variable(name) => build::variable(name),
            ExprKind::Boolean(value) => build::boolean(value),
            ExprKind::Number(text) => {
                let value = text.parse().expect("it is a whole number");
                ast::Number { span: NOWHERE, value, raw: Some(text.into()) }.into()
            }
            ExprKind::String(quoted) => build::string(&quoted[1..quoted.len() - 1]),
            ExprKind::Member(object, name, _) => build::member(object.to_ast(), name),
            ExprKind::Index(object, key) => build::index(object.to_ast(), key.to_ast()),
            ExprKind::Unary(operator, operand) => build::unary(operator, operand.to_ast()),
            ExprKind::Opaque(expr) => expr.clone(),
            _ => unreachable!("any other value has been stored"),
        }
    }

    pub(super) fn level(&self) -> u8 {
        match self.kind {
            ExprKind::Assignment(..) | ExprKind::Arrow(_) | ExprKind::Conditional(..) => ASSIGNMENT,
            ExprKind::Binary(_, operator, _) => BINARY + operator.precedence(),
            ExprKind::Unary(..) => UNARY,
            ExprKind::Postfix(..) => POSTFIX,
            ExprKind::Opaque(expr) => parens::level(expr),
            _ => PRIMARY,
        }
    }

    /// For a place that needs no parentheses.
    pub(super) fn without_parens(&'a self) -> Expr<'a> {
        match self.kind {
            ExprKind::Paren(Located {
                kind: ExprKind::Opaque(ast::Expr::Seq(_) | ast::Expr::OptChain(_)),
                ..
            }) => self,
            ExprKind::Paren(inner) => inner.without_parens(),
            _ => self,
        }
    }

    pub(super) fn opens_with_brace(&self) -> bool {
        match self.leftmost() {
            ExprKind::Opaque(expr) => parens::leftmost(expr).is_object(),
            kind => matches!(kind, ExprKind::Object(_)),
        }
    }

    /// Whether it would be read as a block or a declaration at the start of a statement.
    pub(super) fn opens_like_statement(&self) -> bool {
        match self.leftmost() {
            ExprKind::Opaque(expr) => parens::opens_like_statement(expr),
            kind => matches!(kind, ExprKind::Object(_)),
        }
    }

    fn leftmost(&self) -> ExprKind<'a> {
        let mut kind = self.kind;
        while let ExprKind::Binary(first, ..)
        | ExprKind::Conditional(first, _)
        | ExprKind::Member(first, ..)
        | ExprKind::Index(first, _)
        | ExprKind::Assignment(first, ..)
        | ExprKind::Call { callee: first, .. } = kind
        {
            kind = first.kind;
        }
        kind
    }

    fn for_each_operand(&self, mut visit: impl FnMut(Expr<'a>)) {
        match self.kind {
            ExprKind::Spread(only)
            | ExprKind::Member(only, ..)
            | ExprKind::Unary(_, only)
            | ExprKind::Paren(only)
            | ExprKind::Arm(only, _) => visit(only),
            ExprKind::Index(first, second)
            | ExprKind::Binary(first, _, second)
            | ExprKind::Assignment(first, _, second) => [first, second].into_iter().for_each(visit),
            ExprKind::Conditional(test, [then, otherwise]) => {
                [test, then, otherwise].into_iter().for_each(visit)
            }
            ExprKind::Call { callee, arguments, .. } => {
                [callee].iter().chain(arguments).copied().for_each(visit)
            }
            ExprKind::Array(items) => items.iter().copied().for_each(visit),
            ExprKind::Object(properties) => {
                for &(Property::Named(_, value)
                | Property::Quoted(_, value)
                | Property::Alone(value)) in properties
                {
                    visit(value);
                }
            }
            _ => {}
        }
    }
}

impl<'a> StmtKind<'a> {
    /// The parts of `name = value;`.
    pub fn as_assignment(&self) -> Option<(&'a str, Expr<'a>)> {
        match *self {
            Self::Expression(&Located {
                kind: ExprKind::Assignment(target, AssignOp::Assign, value),
                ..
            }) => Some((target.as_variable()?, value)),
            _ => None,
        }
    }

    pub fn as_return(&self) -> Option<Expr<'a>> {
        match *self {
            Self::Return(value) => Some(value),
            _ => None,
        }
    }
}

/// How many more nodes there may be.
struct Room(u32);

impl Room {
    fn take(&mut self, expr: &Located<ExprKind>) {
        match expr.kind {
            ExprKind::Opaque(expr) => return self.visit_expr(expr),
            ExprKind::Conditional(..) | ExprKind::Arrow(_) => self.0 = 0,
            ExprKind::Arm(..) | ExprKind::Spread(_) => {}
            ExprKind::Object(properties) if self.0 > 0 => {
                self.0 -= 1;
                // A variable that is its own key takes next to no room.
                return properties.iter().for_each(|property| match property {
                    Property::Alone(Located { kind: ExprKind::Variable(_), .. }) => {}
                    Property::Named(_, value)
                    | Property::Quoted(_, value)
                    | Property::Alone(value) => self.take(value),
                });
            }
            _ => self.0 = self.0.saturating_sub(1),
        }
        if self.0 > 0 {
            expr.for_each_operand(|operand| self.take(operand));
        }
    }
}

impl Visit for Room {
    fn visit_expr(&mut self, expr: &ast::Expr) {
        let is_large = matches!(expr, ast::Expr::Cond(_) | ast::Expr::Arrow(_) | ast::Expr::Fn(_));
        self.0 = if is_large { 0 } else { self.0.saturating_sub(1) };
        if self.0 > 0 {
            expr.visit_children_with(self);
        }
    }
}

struct Search<'a> {
    name: &'a str,
    is_found: bool,
}

impl Search<'_> {
    fn look_into(&mut self, expr: &Located<ExprKind>) {
        match expr.kind {
            ExprKind::Variable(name) => self.is_found |= name == self.name,
            ExprKind::Opaque(expr) => self.visit_expr(expr),
            _ => expr.for_each_operand(|operand| self.look_into(operand)),
        }
    }
}

impl Visit for Search<'_> {
    fn visit_ident(&mut self, ident: &ast::Ident) {
        self.is_found |= ident.sym == self.name;
    }
}
