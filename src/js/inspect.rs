//! Questions about a JavaScript tree, for code that merges and reorders what it has built.

use super::ast::{AssignExpr, AssignOp, Decl, Expr, Ident, Stmt, VarDeclKind};
use super::visit::{Visit, VisitWith};
use super::{Atom, regions};

/// Whether the expression takes up only a small part of a line.
pub fn is_short(expr: &Expr) -> bool {
    struct Room(u32);
    impl Visit for Room {
        fn visit_expr(&mut self, expr: &Expr) {
            if regions::is_unwritten(expr) {
                return expr.visit_children_with(self);
            }
            let is_large = matches!(expr, Expr::Cond(_) | Expr::Arrow(_) | Expr::Fn(_));
            self.0 = if is_large { 0 } else { self.0.saturating_sub(1) };
            if self.0 > 0 {
                expr.visit_children_with(self);
            }
        }
    }
    const MOST_NODES: u32 = 7;
    let mut room = Room(MOST_NODES + 1);
    room.visit_expr(expr);
    room.0 > 0
}

/// Whether any identifier in the expression has this name.
pub fn mentions(expr: &Expr, name: &str) -> bool {
    struct Search<'a>(&'a str, bool);
    impl Visit for Search<'_> {
        fn visit_ident(&mut self, ident: &Ident) {
            self.1 |= ident.sym == self.0;
        }
    }
    let mut search = Search(name, false);
    search.visit_expr(expr);
    search.1
}

pub fn declared_variable(statement: &Stmt) -> Option<&Atom> {
    Some(&statement.as_decl()?.as_var()?.decls.first()?.name.as_ident()?.sym)
}

pub fn is_constant(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Decl(Decl::Var(declaration)) if declaration.kind == VarDeclKind::Const)
}

/// The `name` of `name = value;`.
pub fn assigned_variable(statement: &Stmt) -> Option<&Atom> {
    let AssignExpr { op: AssignOp::Assign, left, .. } = statement.as_expr()?.expr.as_assign()?
    else {
        return None;
    };
    Some(&left.as_ident()?.id.sym)
}

/// What a statement returns or assigns.
fn value_of(statement: &mut Stmt) -> &mut Expr {
    let value = match statement {
        Stmt::Return(statement) => statement.arg.as_deref_mut(),
        Stmt::Expr(statement) => {
            statement.expr.as_mut_assign().map(|assignment| &mut *assignment.right)
        }
        _ => None,
    };
    value.expect("the statement returns or assigns")
}

pub fn take_value(statement: &mut Stmt) -> Expr {
    std::mem::take(value_of(statement))
}

pub fn put_value(statement: &mut Stmt, value: Expr) {
    *value_of(statement) = value;
}
