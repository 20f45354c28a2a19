//! Looks into the standard library's foreign code, which unlike a program's is known to be well typed.
//!
//! A single operator, length, index or call becomes an operation of the IR. Of anything else, only the
//! effect is worked out. Calls of `_fold`, `_push` and `_range`, on which the library's loops rest,
//! become operations too.
//!
//! ```text
//! v2 = foreign("k$this + k$that")       v2 = +(this, that)
//! v3 = foreign("k$this.trim()")    →    v3 = foreign[Reads](this)
//! ```

use super::Context;
use crate::js::ast::{BinaryOp, Callee, Expr, ExprOrSpread, MemberExpr, MemberProp, UnaryOp};
use crate::keli::foreign::hole_index;
use crate::keli::ir::{
    Builder, Constant, Effect, Foreign, Function, Global, Item, Let, Op, Symbols, Terminator,
    Value, Values,
};
use crate::keli::library::Library;
use crate::name;

pub fn run(item: &mut Item, context: Context) -> bool {
    let Item { function, symbols, .. } = item;
    function.body.rewrite(&mut |block| {
        for binding in block.lets_mut() {
            if let Op::Foreign(foreign) = &mut binding.op {
                let code = Code { holes: &binding.operands, symbols, context };
                let effect = code.effect(foreign.template.expr());
                match code.as_primitive(foreign.template.expr(), effect) {
                    Some(primitive) => (binding.op, binding.operands) = primitive,
                    None => foreign.effect = effect,
                }
            }
            recognise_call(binding, symbols, context);
        }
    });
    true
}

fn recognise_call(call: &mut Let, symbols: &mut Symbols, context: Context) {
    let library = Library::get();
    match call.callee(symbols) {
        Some(Global::Definition(id)) if id == context.scope.standard(name!("_range")) => {
            call.op = Op::Range
        }
        Some(Global::Function(id)) if id == library.function(name!("_push"), 1) => {
            call.op = Op::Push;
            call.operands.remove(0);
        }
        Some(Global::Function(id)) if id == library.function(name!("_fold onto"), 2) => {
            let step = call.operands.remove(2);
            call.operands.remove(0);
            call.op = Op::Fold(Box::new(uncurried(step, symbols)));
        }
        _ => {}
    }
}

fn uncurried(curried: Value, symbols: &mut Symbols) -> Function {
    let parameters = Values::from_slice(&[symbols.temporary(), symbols.temporary()]);
    let body = Builder { symbols, statements: &mut Vec::new(), at: None }.block(|code| {
        let apply = |function, &argument| code.op(Op::Call(Effect::Any), [function, argument]);
        Terminator::Return(parameters.iter().fold(curried, apply))
    });
    Function { parameters, body }
}

/// Whether the library's foreign code only compares numbers and lengths.
pub fn only_measures(foreign: &Foreign) -> bool {
    fn measures(expr: &Expr) -> bool {
        let Expr::Bin(binary) = expr else { return false };
        let is_number = |side: &Expr| {
            side.as_member().is_none_or(|member| member.prop.is_ident_with("length"))
                && (side.is_member() || side.is_ident() || side.is_lit())
        };
        match binary.op {
            BinaryOp::LogicalAnd => measures(&binary.left) && measures(&binary.right),
            BinaryOp::Lt | BinaryOp::GtEq | BinaryOp::EqEqEq => {
                is_number(&binary.left) && is_number(&binary.right)
            }
            _ => false,
        }
    }
    foreign.effect < Effect::Any && measures(foreign.template.expr())
}

/// Whether the library's foreign code only reads from what fills a hole, as `k$this.slice(1)` does.
pub fn only_looks_into(foreign: &Foreign, hole: usize) -> bool {
    let mut expr = foreign.template.expr();
    while foreign.effect < Effect::Any && foreign.template.holes[hole].turn.is_some() {
        expr = match expr {
            Expr::Bin(binary) => &binary.left,
            Expr::Call(call) if let Callee::Expr(callee) = &call.callee => callee,
            Expr::Member(member) if member.obj.as_ident().and_then(hole_index) == Some(hole) => {
                return true;
            }
            Expr::Member(member) => &member.obj,
            _ => break,
        };
    }
    false
}

struct Code<'a> {
    holes: &'a [Value],
    symbols: &'a Symbols,
    context: Context<'a>,
}

impl Code<'_> {
    fn hole(&self, expr: &Expr) -> Option<Value> {
        Some(self.holes[hole_index(expr.as_ident()?)?])
    }

    fn as_primitive(&self, expr: &Expr, effect: Effect) -> Option<(Op, Values)> {
        let (op, operands): (_, Vec<&Expr>) = match expr {
            Expr::Bin(binary) if !binary.op.may_short_circuit() => {
                (Op::Binary(binary.op), vec![&binary.left, &binary.right])
            }
            Expr::Unary(unary) if unary.op == UnaryOp::Bang => (Op::Not, vec![&unary.arg]),
            Expr::Member(MemberExpr { obj, prop: MemberProp::Computed(key), .. }) => {
                (Op::Item, vec![obj, &key.expr])
            }
            Expr::Member(member) if member.prop.is_ident_with("length") => {
                (Op::Length, vec![&member.obj])
            }
            Expr::Call(call) if call.args.iter().all(|argument| argument.spread.is_none()) => {
                let arguments = call.args.iter().map(|argument| &*argument.expr);
                (
                    Op::Call(effect),
                    [&**call.callee.as_expr()?].into_iter().chain(arguments).collect(),
                )
            }
            _ => return None,
        };
        Some((op, operands.into_iter().map(|operand| self.hole(operand)).collect::<Option<_>>()?))
    }

    /// Whatever this does not know counts as [`Effect::Any`].
    fn effect(&self, expr: &Expr) -> Effect {
        let greatest = |parts: &[&Expr]| {
            parts.iter().map(|part| self.effect(part)).fold(Effect::Pure, Effect::max)
        };
        match expr {
            Expr::Lit(_) | Expr::Ident(_) | Expr::Arrow(_) | Expr::Fn(_) => Effect::Pure,
            Expr::Paren(paren) => self.effect(&paren.expr),
            Expr::Unary(unary) if unary.op != UnaryOp::Delete => self.effect(&unary.arg),
            Expr::Bin(binary) => greatest(&[&binary.left, &binary.right]),
            Expr::Cond(choice) => greatest(&[&choice.test, &choice.cons, &choice.alt]),
            Expr::Array(array) => self.of_arguments(array.elems.iter().flatten()),
            Expr::Member(member) if member.obj.is_ident_ref_to("Math") => Effect::Pure,
            Expr::Member(member) => {
                let key =
                    member.prop.as_computed().map_or(Effect::Pure, |key| self.effect(&key.expr));
                self.effect(&member.obj).max(key).max(Effect::Reads)
            }
            Expr::Call(call) if let Callee::Expr(callee) = &call.callee => {
                self.of_calling(callee).max(self.of_arguments(call.args.iter()))
            }
            _ => Effect::Any,
        }
    }

    fn of_arguments<'e>(&self, arguments: impl Iterator<Item = &'e ExprOrSpread>) -> Effect {
        let effect = |argument: &ExprOrSpread| match argument.spread {
            Some(_) => self.effect(&argument.expr).max(Effect::Reads),
            None => self.effect(&argument.expr),
        };
        arguments.map(effect).fold(Effect::Pure, Effect::max)
    }

    fn of_calling(&self, callee: &Expr) -> Effect {
        let is_any_of =
            |expr: &Expr, names: &[&str]| names.iter().any(|name| expr.is_ident_ref_to(*name));
        match callee {
            _ if let Some(helper) = self.hole(callee) => self.of_helper(helper),
            _ if is_any_of(callee, &["Number", "String"]) => Effect::Pure,
            Expr::Member(method) if is_any_of(&method.obj, &["Math", "Number"]) => Effect::Pure,
            Expr::Member(method) if method.obj.is_ident_ref_to("Array") => Effect::Reads,
            // What a call has just made is a copy.
            Expr::Member(method)
                if method.prop.is_ident_with("reverse") && method.obj.is_call() =>
            {
                self.effect(callee)
            }
            Expr::Member(method)
                if method.prop.as_ident().is_some_and(|name| only_reads(&name.sym)) =>
            {
                self.effect(callee)
            }
            _ => Effect::Any,
        }
    }

    fn of_helper(&self, helper: Value) -> Effect {
        let Some(Constant::Global(Global::Definition(id))) = self.symbols.constant(helper) else {
            return Effect::Any;
        };
        match self.context.scope.definition(*id).name.name.as_str() {
            "_range" | "_fixed" => Effect::Pure,
            "_replaced" | "_toJson" | "_plainOf" | "_jsonText" | "_listItems" | "_treeEntries" => {
                Effect::Reads
            }
            "_divisor" | "_finite" | "_throw" => Effect::Throws,
            _ => Effect::Any,
        }
    }
}

/// Methods of strings, arrays and patterns that change nothing, and fail only for want of memory.
#[rustfmt::skip]
fn only_reads(method: &str) -> bool {
    matches!(
        method,
        "charCodeAt" | "codePointAt" | "concat" | "endsWith" | "includes" | "indexOf" | "join"
            | "lastIndexOf" | "match" | "slice" | "split" | "startsWith" | "substring" | "test"
            | "toLowerCase" | "toUpperCase" | "trim" | "trimEnd" | "trimStart"
    )
}
