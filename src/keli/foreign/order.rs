//! Finds the holes that can take an expression with effects, without changing when or how often it
//! runs. Whatever this does not understand counts against them.

use super::{Hole, hole_index};
use crate::js::ast::*;
use crate::js::visit::{Visit, VisitWith};

pub fn assign_turns(expr: &Expr, holes: &mut [Hole]) {
    let mut walk = Walk { uses: vec![0; holes.len()], holes, next_turn: 0, has_barrier: false };
    walk.evaluate(expr);
    for (hole, uses) in walk.holes.iter_mut().zip(walk.uses) {
        hole.turn = hole.turn.filter(|_| uses == 1);
    }
}

struct Walk<'a> {
    holes: &'a mut [Hole],
    uses: Vec<u32>,
    next_turn: u32,
    /// Something has happened that a later hole may not be moved behind.
    has_barrier: bool,
}

impl Walk<'_> {
    /// Follows JavaScript's order of evaluation.
    fn evaluate(&mut self, expr: &Expr) {
        match expr {
            Expr::Lit(_) => {}
            Expr::Ident(ident) => match hole_index(ident) {
                Some(index) => {
                    self.uses[index] += 1;
                    self.holes[index].turn = Some(self.next_turn).filter(|_| !self.has_barrier);
                    self.next_turn += 1;
                }
                // An argument's effect could change any other global before it is read.
                None => self.has_barrier |= !is_fixed_global(&ident.sym),
            },
            Expr::Paren(ParenExpr { expr: inner, .. }) => self.evaluate(inner),
            Expr::Unary(unary) if unary.op != UnaryOp::Delete => self.evaluate(&unary.arg),
            Expr::Bin(binary) if !binary.op.may_short_circuit() => {
                self.evaluate(&binary.left);
                self.evaluate(&binary.right);
            }
            Expr::Bin(binary) => {
                self.evaluate(&binary.left);
                self.give_up(&binary.right);
            }
            Expr::Cond(conditional) => {
                self.evaluate(&conditional.test);
                self.give_up(&conditional.cons);
                self.give_up(&conditional.alt);
            }
            Expr::Member(member) => {
                self.look_up(member);
                self.has_barrier |=
                    !member.obj.as_ident().is_some_and(|root| is_fixed_global(&root.sym));
            }
            Expr::Array(array) if array.elems.iter().all(Option::is_some) => {
                self.evaluate_all(array.elems.iter().flatten())
            }
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => {
                match &**callee {
                    Expr::Member(method) => self.look_up(method),
                    callee => self.evaluate(callee),
                }
                self.evaluate_all(args);
                self.has_barrier = true;
            }
            _ => self.give_up(expr),
        }
    }

    fn look_up(&mut self, member: &MemberExpr) {
        if member.prop.is_private_name() {
            return self.give_up(&member.obj);
        }
        self.evaluate(&member.obj);
        if let MemberProp::Computed(key) = &member.prop {
            self.evaluate(&key.expr);
        }
    }

    fn evaluate_all<'e>(&mut self, items: impl IntoIterator<Item = &'e ExprOrSpread>) {
        for item in items {
            self.evaluate(&item.expr);
            self.has_barrier |= item.spread.is_some();
        }
    }

    fn give_up(&mut self, expr: &Expr) {
        self.has_barrier = true;
        expr.visit_with(self);
    }
}

impl Visit for Walk<'_> {
    fn visit_ident(&mut self, ident: &Ident) {
        if let Some(index) = hole_index(ident) {
            self.uses[index] += 1;
        }
    }
}

#[rustfmt::skip]
fn is_fixed_global(name: &str) -> bool {
    matches!(
        name,
        "Array" | "Boolean" | "Infinity" | "JSON" | "Math" | "NaN" | "Number" | "Object" | "Promise"
            | "String" | "console" | "undefined"
    )
}
