//! Makes an expression of a template by filling its holes.

use super::{Template, hole_index};
use crate::js::ast::{BindingIdent, Expr, ExprStmt};
use crate::js::visit::{VisitMut, VisitMutWith};
use crate::js::{Origin, parens};

impl Template {
    /// A hole without a turn must get a value that can be evaluated any number of times. With an
    /// `origin`, the template's own nodes are mapped there, not to the string that they came from.
    pub fn fill(&self, values: Vec<Expr>, origin: Option<Origin>) -> Expr {
        let mut expr = self.expr.clone();
        expr.visit_mut_with(&mut Filler { template: self, values, origin });
        expr
    }
}

struct Filler<'a> {
    template: &'a Template,
    values: Vec<Expr>,
    origin: Option<Origin>,
}

impl VisitMut for Filler<'_> {
    fn visit_mut_span(&mut self, origin: &mut Origin) {
        *origin = self.origin.unwrap_or(*origin);
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr.as_ident().and_then(hole_index) {
            Some(index) if self.template.holes[index].turn.is_some() => {
                *expr = std::mem::take(&mut self.values[index]);
            }
            Some(index) => *expr = self.values[index].clone(),
            None => {
                expr.visit_mut_children_with(self);
                parens::protect_operands(expr);
            }
        }
    }

    fn visit_mut_binding_ident(&mut self, binding: &mut BindingIdent) {
        match hole_index(binding).and_then(|index| self.values[index].as_ident()) {
            Some(variable) => binding.id = variable.clone(),
            None => binding.visit_mut_children_with(self),
        }
    }

    fn visit_mut_expr_stmt(&mut self, statement: &mut ExprStmt) {
        statement.visit_mut_children_with(self);
        parens::protect_statement(&mut statement.expr);
    }
}
