//! Turns each operation into an expression.

use smallvec::SmallVec;

use super::emitter::{Emitter, Exits, FrameKind, Operand, Slot};
use super::options::Format;
use crate::js::ast::UnaryOp;
use crate::js::lean::{self, Body, Expr, ExprKind, Property, Stmt, StmtKind};
use crate::keli::ir::{Effect, Foreign, Function, Let, Op, Position, Value};
use crate::name;

impl<'a> Emitter<'a> {
    pub fn binding(&mut self, binding: &Let) {
        let Let { result, op, operands, at } = binding;
        // The next value of a loop's counter, which the head of the `for` computes.
        if let Slot::Alias(_) = self.slots[*result] {
            return;
        }
        let mut operand = match op {
            Op::Lambda(function) => self.lambda(function),
            Op::Isolated(function) => self.isolated(function, *at),
            Op::Foreign(foreign) => self.foreign(foreign, operands, *at),
            _ => {
                // JavaScript would pass the object as `this`.
                if let Op::Call(_) = op
                    && self.pending(operands[0]).is_some_and(|callee| callee.expr.is_member())
                {
                    self.store(operands[0]);
                }
                let order = (0..operands.len()).rev();
                self.combine(operands, order, |emitter, exprs| emitter.apply(op, exprs, *at))
            }
        };
        operand.effect = operand.effect.max(op.effect());
        if let Op::Mutable = op {
            let name = self.declare_as(name!("copy"), self.innermost());
            self.slots[*result] = Slot::Named(name);
            return self.push(
                StmtKind::Mutable(self.variable(name), Some(operand.expr)),
                operand.effect,
                *at,
            );
        }
        match op {
            Op::Get(key) if *key != name!("_value") => self.hints[*result] = Some(*key),
            Op::Length => self.hints[*result] = Some(name!("length")),
            _ => {}
        }
        self.define(*result, operand, *at);
    }

    fn apply(&self, op: &Op, exprs: &'a [Expr<'a>], at: Position) -> Expr<'a> {
        let js = self.js;
        match *op {
            Op::Import if self.options.has_live_imports => js.call(exprs[0], &[]),
            Op::Copy | Op::Mutable | Op::Import => exprs[0],
            Op::Array => js.expr(ExprKind::Array(exprs)),
            Op::Object(ref layout) => {
                let tag =
                    layout.tag.as_ref().map(|label| Property::Named("_tag", js.string(label)));
                let first = usize::from(tag.is_some());
                let property = |position: usize| match tag {
                    Some(tag) if position == 0 => tag,
                    _ => {
                        js.property(layout.keys[position - first].as_str(), exprs[position - first])
                    }
                };
                js.expr(ExprKind::Object(js.list((0..first + exprs.len()).map(property))))
            }
            Op::With(key) => {
                let others = Property::Alone(js.expr(ExprKind::Spread(exprs[0])));
                js.expr(ExprKind::Object(js.list([others, js.property(key.as_str(), exprs[1])])))
            }
            // Engines report a failed read at the property's name.
            Op::Get(key) => js.member(exprs[0], key.as_str(), at),
            Op::TagOf => js.member(exprs[0], "_tag", at),
            Op::Length => js.member(exprs[0], "length", at),
            Op::Member(key) => js.member(exprs[0], key.as_str(), None),
            Op::Item => js.index(exprs[0], exprs[1]),
            Op::Binary(operator) => js.binary(exprs[0], operator, exprs[1]),
            // Foreign code may give any value for a Boolean, which `!!` turns into one.
            Op::Not if matches!(exprs[0].kind, ExprKind::Unary(..)) => {
                js.unary(UnaryOp::Bang, exprs[0])
            }
            Op::Not => js.not(exprs[0]),
            Op::Call(_) | Op::Equal(_) | Op::Range => self.call(exprs[0], &exprs[1..], at),
            Op::Invoke(key) => self.call(js.member(exprs[0], key.as_str(), at), &exprs[1..], at),
            Op::CallMethod if is_member_of(exprs[0], exprs[1]) => {
                self.call(exprs[0], &exprs[2..], at)
            }
            Op::CallMethod => self.call(js.member(exprs[0], "call", at), &exprs[1..], at),
            Op::Set(key) => js.assignment(js.member(exprs[0], key.as_str(), None), exprs[1]),
            Op::SetItem => js.assignment(js.index(exprs[0], exprs[1]), exprs[2]),
            Op::Fold(_) | Op::Push => unreachable!("the optimiser has made loops of these"),
            Op::Lambda(_) | Op::Isolated(_) | Op::Foreign(_) => {
                unreachable!("these take no plain operands")
            }
        }
    }

    fn call(&self, callee: Expr<'a>, arguments: &'a [Expr<'a>], at: Position) -> Expr<'a> {
        let js = self.js;
        // Engines report a call at its function's name.
        let callee = match callee.kind {
            ExprKind::Member(object, name, _) => {
                js.node(ExprKind::Member(object, name, at), callee.at)
            }
            _ => callee,
        };
        self.annotated(js.node(js.call(callee, arguments).kind, at))
    }

    fn annotated(&self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Call { callee, arguments, .. } if self.is_pure && self.lambdas == 0 => {
                self.js.node(ExprKind::Call { callee, arguments, is_pure: true }, expr.at)
            }
            _ => expr,
        }
    }

    /// Also gives how deep its statements are nested.
    pub fn function(&mut self, function: &Function) -> (lean::Function<'a>, u32) {
        self.open(FrameKind::Repeated);
        let (js, region) = (self.js, function.body.span);
        let parameters = js.list(function.parameters.iter().map(|&parameter| {
            let name = self.declare(parameter, self.innermost());
            self.slots[parameter] = Slot::Parameter(name, self.clock);
            name.as_str()
        }));
        let outer = std::mem::replace(&mut self.function_region, region);
        self.block(&function.body, Exits::default());
        self.function_region = outer;
        let frame = self.close();
        (lean::Function { parameters, body: js.body(&frame.statements, region) }, frame.height + 1)
    }

    fn lambda(&mut self, function: &Function) -> Operand<'a> {
        self.lambdas += 1;
        let (function, height) = self.function(function);
        self.lambdas -= 1;
        Operand { expr: self.js.arrow(function), effect: Effect::Pure, height }
    }

    fn isolated(&mut self, function: &Function, at: Position) -> Operand<'a> {
        let (function, height) = self.function(function);
        Operand {
            expr: self.run_in_place(function.body.statements, at),
            effect: Effect::Any,
            height,
        }
    }

    /// `(() => { … })()`, unless the body only returns.
    pub fn run_in_place(&self, statements: &'a [Stmt<'a>], at: Position) -> Expr<'a> {
        if let [only] = statements
            && let Some(value) = only.kind.as_return()
        {
            return value;
        }
        let function = lean::Function { parameters: &[], body: Body { statements, region: None } };
        self.call(self.js.arrow(function), &[], at)
    }

    /// An expression can go straight into a hole that has a turn.
    fn foreign(&mut self, foreign: &Foreign, values: &[Value], at: Position) -> Operand<'a> {
        let holes = &foreign.template.holes;
        for (&value, hole) in values.iter().zip(holes) {
            if hole.turn.is_none() || foreign.is_in_place {
                self.store(value);
            }
        }
        let mut order: SmallVec<[usize; 4]> = (0..values.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(holes[index].turn));
        let origin = (!foreign.is_in_place).then_some(at);
        self.combine(values, order.into_iter(), |emitter, exprs| {
            let is_script = emitter.options.format == Format::CommonJs;
            emitter.annotated(foreign.template.fill(exprs, origin, is_script, emitter.js))
        })
    }

    /// Makes one operand of several. `order` has their positions, from the last evaluated to the first.
    fn combine(
        &mut self,
        values: &[Value],
        order: impl Iterator<Item = usize>,
        build: impl FnOnce(&Self, &'a [Expr<'a>]) -> Expr<'a>,
    ) -> Operand<'a> {
        let (exprs, mut effect, mut height) = (self.js.blanks(values.len()), Effect::Pure, 0);
        for position in order {
            let operand = self.operand(values[position]);
            exprs[position] = operand.expr;
            (effect, height) = (effect.max(operand.effect), height.max(operand.height));
        }
        Operand { expr: build(self, exprs), effect, height: height + 1 }
    }
}

fn is_member_of(callee: Expr, owner: Expr) -> bool {
    let (ExprKind::Member(object, ..) | ExprKind::Index(object, _)) = callee.kind else {
        return false;
    };
    owner.as_variable().is_some_and(|name| object.as_variable() == Some(name))
}
