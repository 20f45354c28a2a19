//! Makes an expression of a template by filling its holes.

use super::{Template, hole_index};
use crate::js::ast::{BindingIdent, Expr, ExprStmt, MetaPropKind};
use crate::js::visit::{VisitMut, VisitMutWith};
use crate::js::{NOWHERE, Origin, build, parens};

impl Template {
    /// A hole without a turn must get a value that can be evaluated any number of times. With an
    /// `origin`, the template's own nodes are mapped there, not to the string that they came from.
    pub fn fill(&self, values: Vec<Expr>, origin: Option<Origin>, is_script: bool) -> Expr {
        let mut expr = self.expr.clone();
        expr.visit_mut_with(&mut Filler { template: self, values, origin, is_script });
        expr
    }
}

struct Filler<'a> {
    template: &'a Template,
    values: Vec<Expr>,
    origin: Option<Origin>,
    is_script: bool,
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
            None if self.is_script
                && expr
                    .as_meta_prop()
                    .is_some_and(|meta| meta.kind == MetaPropKind::ImportMeta) =>
            {
                *expr = script_meta();
            }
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

/// What Node's `import.meta` holds, for CommonJS, where it would be a syntax error.
fn script_meta() -> Expr {
    let url = build::call(build::variable("require"), [build::string("node:url")], NOWHERE);
    let url =
        build::call(build::member(url, "pathToFileURL"), [build::variable("__filename")], NOWHERE);
    build::object(vec![
        build::property("url".into(), build::member(url, "href")),
        build::property("filename".into(), build::variable("__filename")),
        build::property("dirname".into(), build::variable("__dirname")),
    ])
}
