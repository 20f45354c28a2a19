//! Adds the parentheses that a tree needs to be read back as the same tree.
//!
//! swc's printer adds none. Each function here looks at one node and its direct operands, so a
//! builder calls it as it goes and a long chain is never walked twice.

use super::NOWHERE;
use super::ast::{
    ArrowFunctionBody, AssignTarget, BinaryOp, Callee, Expr, Lit, MemberExpr, OptChainBase,
    ParenExpr, SimpleAssignTarget,
};

const SEQUENCE: u8 = 0;
pub(super) const ASSIGNMENT: u8 = 1;
/// A binary operator binds at this level plus swc's precedence for it.
pub(super) const BINARY: u8 = 2;
pub(super) const UNARY: u8 = 20;
pub(super) const POSTFIX: u8 = 21;
pub(super) const PRIMARY: u8 = 22;

pub(super) fn level(expr: &Expr) -> u8 {
    match expr {
        Expr::Seq(_) => SEQUENCE,
        Expr::Assign(_) | Expr::Arrow(_) | Expr::Cond(_) | Expr::Yield(_) => ASSIGNMENT,
        Expr::Bin(binary) => BINARY + binary.op.precedence(),
        Expr::Unary(_) | Expr::Await(_) => UNARY,
        Expr::Update(_) => POSTFIX,
        Expr::New(new) if new.args.is_none() => POSTFIX,
        _ => PRIMARY,
    }
}

#[cold]
pub fn wrap(expr: &mut Expr) {
    *expr = Expr::Paren(ParenExpr { span: NOWHERE, expr: Box::new(std::mem::take(expr)) });
}

fn require(expr: &mut Expr, lowest: u8) {
    if level(expr) < lowest {
        wrap(expr);
    }
}

/// Protects the direct operands of `expr`. Inlined into a builder, only one of the cases is left.
#[inline(always)]
pub fn protect_operands(expr: &mut Expr) {
    match expr {
        Expr::Bin(binary) => {
            let [left, right] = operand_levels(binary.op);
            for (operand, lowest) in [(&mut binary.left, left), (&mut binary.right, right)] {
                if operand.as_bin().is_some_and(|inner| cannot_mix(binary.op, inner.op)) {
                    wrap(operand);
                }
                require(operand, lowest);
            }
        }
        Expr::Unary(unary) => require(&mut unary.arg, UNARY),
        Expr::Await(wait) => require(&mut wait.arg, UNARY),
        Expr::Cond(conditional) => require(&mut conditional.test, BINARY),
        Expr::Member(member) => protect_object(member),
        Expr::Call(call) => {
            if let Callee::Expr(callee) = &mut call.callee {
                require(callee, PRIMARY);
            }
        }
        Expr::New(new) if holds_call(&new.callee) => wrap(&mut new.callee),
        Expr::New(new) => require(&mut new.callee, PRIMARY),
        Expr::TaggedTpl(template) => require(&mut template.tag, PRIMARY),
        Expr::OptChain(chain) => match &mut *chain.base {
            OptChainBase::Member(member) => protect_object(member),
            OptChainBase::Call(call) => require(&mut call.callee, PRIMARY),
        },
        Expr::Assign(assignment) => {
            if let AssignTarget::Simple(SimpleAssignTarget::Member(member)) = &mut assignment.left {
                protect_object(member);
            }
        }
        Expr::Arrow(arrow) => {
            if let ArrowFunctionBody::Expr(body) = &mut *arrow.body
                && matches!(leftmost(body), Expr::Object(_))
            {
                wrap(body);
            }
        }
        _ => {}
    }
}

/// Keeps an expression that opens a statement from being read as a block or a declaration.
pub fn protect_statement(expr: &mut Expr) {
    if opens_like_statement(expr) {
        wrap(expr);
    }
}

pub(super) fn opens_like_statement(expr: &Expr) -> bool {
    matches!(leftmost(expr), Expr::Object(_) | Expr::Fn(_) | Expr::Class(_))
}

fn protect_object(member: &mut MemberExpr) {
    if matches!(*member.obj, Expr::Lit(Lit::Num(_))) {
        wrap(&mut member.obj);
    }
    require(&mut member.obj, PRIMARY);
}

/// The lowest levels that the two operands may have.
pub(super) fn operand_levels(operator: BinaryOp) -> [u8; 2] {
    let own = BINARY + operator.precedence();
    if operator == BinaryOp::Exp { [POSTFIX, own] } else { [own, own + 1] }
}

pub(super) fn cannot_mix(operator: BinaryOp, inner: BinaryOp) -> bool {
    use BinaryOp::{LogicalAnd, LogicalOr, NullishCoalescing};
    matches!(
        (operator, inner),
        (NullishCoalescing, LogicalAnd | LogicalOr) | (LogicalAnd | LogicalOr, NullishCoalescing)
    )
}

/// `new` would take the arguments of a call in its callee for its own.
fn holds_call(mut callee: &Expr) -> bool {
    while let Expr::Member(member) = callee {
        callee = &member.obj;
    }
    matches!(callee, Expr::Call(_) | Expr::OptChain(_))
}

pub(super) fn leftmost(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Bin(binary) => &binary.left,
            Expr::Cond(conditional) => &conditional.test,
            Expr::Member(member) => &member.obj,
            Expr::TaggedTpl(template) => &template.tag,
            Expr::Update(update) if !update.prefix => &update.arg,
            Expr::Seq(sequence) if !sequence.exprs.is_empty() => &sequence.exprs[0],
            Expr::Call(call) => match &call.callee {
                Callee::Expr(callee) => callee,
                _ => return expr,
            },
            Expr::OptChain(chain) => match &*chain.base {
                OptChainBase::Member(member) => &member.obj,
                OptChainBase::Call(call) => &call.callee,
            },
            Expr::Assign(assignment) => match &assignment.left {
                AssignTarget::Simple(SimpleAssignTarget::Member(member)) => &member.obj,
                _ => return expr,
            },
            _ => return expr,
        };
    }
}

/// Removes the parentheses around `expr`, where its place needs none.
pub fn unwrap(expr: Expr) -> Expr {
    match expr {
        Expr::Paren(paren) if !matches!(*paren.expr, Expr::Seq(_) | Expr::OptChain(_)) => {
            unwrap(*paren.expr)
        }
        other => other,
    }
}
