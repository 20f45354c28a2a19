//! Makes an expression of a template by filling its holes.

use super::{Template, hole_index};
use crate::js::ast::{
    BindingIdent, Callee, Expr, ExprOrSpread, ExprStmt, Lit, MemberProp, MetaPropKind,
};
use crate::js::lean::{self, Arena, ExprKind, Position};
use crate::js::visit::{VisitMut, VisitMutWith};
use crate::js::{self, NOWHERE, Origin, Spanned, build, parens};

impl Template {
    /// A hole without a turn must get a variable or a constant. With an `origin`, the template's own
    /// nodes are mapped there, not to the string that they came from.
    pub fn fill<'a>(
        &self,
        values: &[lean::Expr<'a>],
        origin: Option<Position>,
        is_script: bool,
        js: &'a Arena,
    ) -> lean::Expr<'a> {
        Filler { js, values, origin, is_script }.convert(&self.expr)
    }
}

#[derive(Clone, Copy)]
struct Filler<'a, 'b> {
    js: &'a Arena,
    values: &'b [lean::Expr<'a>],
    origin: Option<Position>,
    is_script: bool,
}

impl<'a> Filler<'a, '_> {
    /// Converts at least the nodes in which `order` gives a hole a turn. The others stay opaque.
    fn convert(&self, expr: &Expr) -> lean::Expr<'a> {
        let js = self.js;
        let kind = match expr {
            Expr::Ident(ident) => match hole_index(ident) {
                Some(index) => return self.values[index],
                None => ExprKind::Variable(js.text(&ident.sym)),
            },
            Expr::Lit(Lit::Bool(literal)) => ExprKind::Boolean(literal.value),
            Expr::Lit(Lit::Num(number)) if let Some(raw) = &number.raw => {
                ExprKind::Number(js.text(raw))
            }
            Expr::Paren(paren) => ExprKind::Paren(self.convert(&paren.expr)),
            Expr::Unary(unary) => js.unary(unary.op, self.convert(&unary.arg)).kind,
            Expr::Bin(binary) => {
                js.binary(self.convert(&binary.left), binary.op, self.convert(&binary.right)).kind
            }
            Expr::Cond(choice) => {
                let arms = [&choice.cons, &choice.alt].map(|arm| self.convert(arm));
                js.conditional(self.convert(&choice.test), arms, [None; 2]).kind
            }
            Expr::Member(member) if let MemberProp::Ident(name) = &member.prop => {
                js.member(self.convert(&member.obj), js.text(&name.sym), self.position(name.span))
                    .kind
            }
            Expr::Member(member) if let MemberProp::Computed(key) = &member.prop => {
                js.index(self.convert(&member.obj), self.convert(&key.expr)).kind
            }
            Expr::Array(array) if array.elems.iter().all(Option::is_some) => {
                let items: Vec<_> = array.elems.iter().flatten().collect();
                ExprKind::Array(js.list(items.into_iter().map(|item| self.convert_item(item))))
            }
            Expr::Call(call) if let Callee::Expr(callee) = &call.callee => {
                let arguments = js.list(call.args.iter().map(|item| self.convert_item(item)));
                js.call(self.convert(callee), arguments).kind
            }
            _ => {
                let mut opaque = expr.clone();
                opaque.visit_mut_with(&mut { *self });
                return js.opaque(opaque);
            }
        };
        js.node(kind, self.position(expr.span()))
    }

    fn convert_item(&self, item: &ExprOrSpread) -> lean::Expr<'a> {
        let value = self.convert(&item.expr);
        item.spread.map_or(value, |_| self.js.expr(ExprKind::Spread(value)))
    }

    fn position(&self, own: Origin) -> Position {
        self.origin.unwrap_or(js::offset_of(own))
    }
}

impl VisitMut for Filler<'_, '_> {
    fn visit_mut_span(&mut self, origin: &mut Origin) {
        *origin = self.origin.map_or(*origin, js::origin_of);
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match expr.as_ident().and_then(hole_index) {
            Some(index) => *expr = self.values[index].to_ast(),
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
        match hole_index(binding).and_then(|index| self.values[index].as_variable()) {
            Some(variable) => binding.id = build::ident(variable, NOWHERE),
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
