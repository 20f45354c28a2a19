//! Turns each operation into an expression.

use super::emitter::{Emitter, Exits, FrameKind, Operand, Slot};
use super::operands::Operands;
use super::options::Format;
use crate::js::ast::{self, Expr, Pat, Stmt};
use crate::js::{self, build, inspect, regions};
use crate::keli::ir::{Effect, Foreign, Function, Let, Op, Position, Value};
use crate::name;

impl Emitter<'_> {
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
                    && self.pending(operands[0]).is_some_and(|callee| is_member(&callee.expr))
                {
                    self.store(operands[0]);
                }
                let operands = self.operands(operands);
                combine(operands, |exprs| self.apply(op, exprs, *at))
            }
        };
        operand.effect = operand.effect.max(op.effect());
        // Engines report a failed read at the property's name.
        if let (Op::Get(_) | Op::TagOf | Op::Length, Expr::Member(member)) = (op, &mut operand.expr)
            && let ast::MemberProp::Ident(name) = &mut member.prop
        {
            name.span = js::origin_of(*at);
        }
        if let Op::Mutable = op {
            let name = self.declare_as(name!("copy"), self.innermost());
            self.slots[*result] = Slot::Named(name);
            return self.push(
                build::mutable(build::pattern(name.atom()), Some(operand.expr)).into(),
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

    fn apply(&self, op: &Op, exprs: &mut dyn Iterator<Item = Expr>, at: Position) -> Expr {
        let mut next = || exprs.next().expect("the operation has this operand");
        match op {
            Op::Copy | Op::Mutable => next(),
            Op::Import if self.options.has_live_imports => build::call(next(), [], js::NOWHERE),
            Op::Import => next(),
            Op::Array => build::array(exprs),
            Op::Object(layout) => {
                let tag = layout
                    .tag
                    .clone()
                    .map(|label| build::property(name!("_tag").atom(), build::string(label)));
                let properties = layout
                    .keys
                    .iter()
                    .zip(exprs)
                    .map(|(key, value)| build::property(key.atom(), value));
                build::object(tag.into_iter().chain(properties).collect())
            }
            Op::With(key) => {
                build::object(vec![build::spread(next()), build::property(key.atom(), next())])
            }
            Op::Get(key) | Op::Member(key) => build::member(next(), key.atom()),
            Op::TagOf => build::member(next(), name!("_tag").atom()),
            Op::Length => build::member(next(), name!("length").atom()),
            Op::Item => build::index(next(), next()),
            Op::Binary(operator) => build::binary(next(), *operator, next()),
            Op::Not => match next() {
                // Foreign code may give any value for a Boolean, which `!!` turns into one.
                negation @ Expr::Unary(_) => build::unary(ast::UnaryOp::Bang, negation),
                other => build::not(other),
            },
            Op::Call(_) | Op::Equal(_) | Op::Range => self.call(next(), exprs, at),
            Op::Invoke(key) => self.call(build::member(next(), key.atom()), exprs, at),
            Op::CallMethod => match (next(), next()) {
                (callee, owner) if is_member_of(&callee, &owner) => self.call(callee, exprs, at),
                (callee, owner) => {
                    self.call(build::member(callee, "call"), [owner].into_iter().chain(exprs), at)
                }
            },
            Op::Set(key) => build::assignment(build::member(next(), key.atom()), next()),
            Op::SetItem => build::assignment(build::index(next(), next()), next()),
            Op::Fold(_) | Op::Push => unreachable!("the optimiser has made loops of these"),
            Op::Lambda(_) | Op::Isolated(_) | Op::Foreign(_) => {
                unreachable!("these take no plain operands")
            }
        }
    }

    pub fn call(
        &self,
        mut callee: Expr,
        arguments: impl IntoIterator<Item = Expr>,
        at: Position,
    ) -> Expr {
        let origin = js::origin_of(at);
        // Engines report a call at its function's name.
        match &mut callee {
            Expr::Ident(name) => name.span = origin,
            Expr::Member(ast::MemberExpr { prop: ast::MemberProp::Ident(name), .. }) => {
                name.span = origin
            }
            _ => {}
        }
        self.annotated(build::call(callee, arguments, origin))
    }

    fn annotated(&self, mut expr: Expr) -> Expr {
        if let Expr::Call(call) = &mut expr
            && self.is_pure
            && self.lambdas == 0
        {
            build::mark_pure(call);
        }
        expr
    }

    /// The parameters, the statements, and how deep those are nested.
    pub fn function(&mut self, function: &Function) -> (Vec<Pat>, Vec<Stmt>, u32) {
        self.open(FrameKind::Repeated);
        let parameters = function.parameters.iter().map(|&parameter| {
            let name = self.declare(parameter, self.innermost());
            self.slots[parameter] = Slot::Parameter(name, self.clock);
            build::pattern(name.atom())
        });
        let parameters = parameters.collect();
        let outer = std::mem::replace(&mut self.function_region, function.body.span);
        self.block(&function.body, Exits::default());
        self.function_region = outer;
        let frame = self.close();
        (parameters, frame.statements, frame.height + 1)
    }

    fn lambda(&mut self, function: &Function) -> Operand {
        self.lambdas += 1;
        let (parameters, body, height) = self.function(function);
        self.lambdas -= 1;
        let mut expr = build::arrow(parameters, body);
        regions::mark_arrow(&mut expr, function.body.span);
        Operand { expr, effect: Effect::Pure, height }
    }

    fn isolated(&mut self, function: &Function, at: Position) -> Operand {
        let (_, body, height) = self.function(function);
        Operand { expr: self.run_in_place(body, at), effect: Effect::Any, height }
    }

    /// `(() => { … })()`, unless the body only returns.
    pub fn run_in_place(&self, mut body: Vec<Stmt>, at: Position) -> Expr {
        match &mut body[..] {
            [only @ Stmt::Return(_)] => inspect::take_value(only),
            _ => self.call(build::arrow(Vec::new(), body), [], at),
        }
    }

    /// An expression can go straight into a hole that has a turn.
    fn foreign(&mut self, foreign: &Foreign, values: &[Value], at: Position) -> Operand {
        let holes = &foreign.template.holes;
        for (&value, hole) in values.iter().zip(holes) {
            if hole.turn.is_none() || foreign.is_in_place {
                self.store(value);
            }
        }
        let mut order: Vec<_> = (0..values.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(holes[index].turn));
        let mut operands: Operands =
            values.iter().map(|_| Operand::atom(Expr::default())).collect();
        order.into_iter().for_each(|index| operands[index] = self.operand(values[index]));
        let origin = (!foreign.is_in_place).then(|| js::origin_of(at));
        combine(operands, |exprs| {
            let is_script = self.options.format == Format::CommonJs;
            self.annotated(foreign.template.fill(exprs.collect(), origin, is_script))
        })
    }
}

fn combine(
    operands: Operands,
    build: impl FnOnce(&mut dyn Iterator<Item = Expr>) -> Expr,
) -> Operand {
    let effect = operands.iter().map(|operand| operand.effect).max().unwrap_or_default();
    let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or_default();
    Operand { expr: build(&mut operands.into_iter().map(|operand| operand.expr)), effect, height }
}

fn is_member(expr: &Expr) -> bool {
    matches!(expr.unwrap_parens(), Expr::Member(_) | Expr::OptChain(_))
}

fn is_member_of(callee: &Expr, owner: &Expr) -> bool {
    let object = callee.as_member().and_then(|member| member.obj.as_ident());
    object.zip(owner.as_ident()).is_some_and(|(object, owner)| object.sym == owner.sym)
}
