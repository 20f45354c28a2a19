//! Finds the calls `require('literal')` of a script, which is how hosts learn what it needs.

use std::collections::HashMap;

use super::Script;
use crate::js::ast::*;
use crate::js::visit::{Visit, VisitMut, VisitMutWith, VisitWith};
use crate::js::{Origin, build};

pub struct Require {
    /// Of the literal. It tells one call from another.
    pub origin: Origin,
    pub specifier: String,
}

/// In the order of the text. A `require` that the script declares, as AMD modules do, is another one.
pub fn find(body: &[Stmt]) -> Vec<Require> {
    let mut finder = Finder::default();
    finder.scope(|finder| body.visit_with(finder));
    finder.found
}

/// The statements of a script, with other specifiers where `replacements` has them.
pub fn relink(script: &Script, replacements: &HashMap<String, String>) -> Vec<Stmt> {
    rewrite(script, &mut |call, written| {
        if let (Expr::Call(call), Some(specifier)) = (call, replacements.get(written)) {
            call.args = vec![build::string(specifier.as_str()).into()];
        }
    })
}

/// The statements of a script, after `change` has seen each call with its specifier.
pub fn rewrite(script: &Script, change: &mut dyn FnMut(&mut Expr, &str)) -> Vec<Stmt> {
    let mut body = script.body.clone();
    body.visit_mut_with(&mut Rewriter { requires: &script.requires, change });
    body
}

fn required_literal(expr: &Expr) -> Option<&Str> {
    let Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) = expr else { return None };
    let [only] = args.as_slice() else { return None };
    only.expr.as_lit()?.as_str().filter(|_| callee.is_ident_ref_to("require"))
}

#[derive(Default)]
struct Finder {
    found: Vec<Require>,
    /// The innermost function declares `require`, somewhere in the part seen so far.
    is_declared: bool,
}

impl Finder {
    fn scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let (before, outer) = (self.found.len(), std::mem::take(&mut self.is_declared));
        visit(self);
        if std::mem::replace(&mut self.is_declared, outer) {
            self.found.truncate(before);
        }
    }
}

impl Visit for Finder {
    fn visit_expr(&mut self, expr: &Expr) {
        if let Some(literal) = required_literal(expr) {
            let specifier = literal.value.to_string_lossy().into();
            return self.found.push(Require { origin: literal.span, specifier });
        }
        match expr {
            Expr::Fn(FnExpr { ident: Some(name), .. }) if name.sym == "require" => {}
            Expr::Arrow(arrow) => self.scope(|finder| arrow.visit_children_with(finder)),
            _ => expr.visit_children_with(self),
        }
    }

    fn visit_function(&mut self, function: &Function) {
        self.scope(|finder| function.visit_children_with(finder));
    }

    fn visit_catch_clause(&mut self, clause: &CatchClause) {
        if !matches!(&clause.param, Some(Pat::Ident(name)) if name.sym == "require") {
            clause.body.visit_with(self);
        }
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.is_declared |= matches!(pattern, Pat::Ident(name) if name.sym == "require");
    }
}

struct Rewriter<'a> {
    requires: &'a [Require],
    change: &'a mut dyn FnMut(&mut Expr, &str),
}

impl VisitMut for Rewriter<'_> {
    /// The calls are met in the order in which they were found.
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        match (required_literal(expr), self.requires) {
            (Some(literal), [next, later @ ..]) if literal.span == next.origin => {
                self.requires = later;
                (self.change)(expr, &next.specifier);
            }
            _ => expr.visit_mut_children_with(self),
        }
    }
}
