//! Turns loops into `while` and `for`.

use smallvec::SmallVec;

use super::branches::has_plain_opposite;
use super::emitter::{Emitter, Exits, FrameKind, Operand, Slot, Target};
use crate::js::ast::BinaryOp;
use crate::js::lean::{Expr, ExprKind, Region, Stmt, StmtKind};
use crate::keli::ir::{Block, Effect, Label, Let, Loop, Op, Position, Terminator, Value, Values};
use crate::source::{Name, Span};

impl<'a> Emitter<'a> {
    pub fn repeat(&mut self, repeat: &Loop, exits: Exits, at: Position) {
        let variables = self.loop_variables(repeat, at);
        let counter = self.counter(repeat).zip(variables.last().copied().flatten());
        if let Some((next, _)) = counter {
            self.slots[next.result] = Slot::Alias(next.operands[0]);
        }
        self.open(FrameKind::Repeated);
        // A closure must keep the value of its own iteration.
        let captured = captured_among(&repeat.parameters, &repeat.body);
        for (&parameter, &name) in repeat.parameters.iter().zip(variables.iter().flatten()) {
            self.slots[parameter] = Slot::Changing(name);
            if captured.contains(&parameter) {
                let copy = self.declare(parameter, self.innermost());
                self.push(
                    StmtKind::Constant(self.variable(copy), self.variable(name)),
                    Effect::Pure,
                    at,
                );
                self.slots[parameter] = Slot::Named(copy);
            }
        }
        let (label, body) = (repeat.label, &repeat.body);
        self.targets[label] = Target {
            parameters: repeat.parameters.clone(),
            variables,
            is_loop: true,
            ..Target::default()
        };
        let inside = Exits {
            next: Some(label),
            on_break: exits.next,
            on_continue: Some(label),
            is_spliced: false,
        };
        self.statements(body, inside);
        let (test, after) = self.loop_body(body, label, inside);
        let (js, statements) = (self.js, self.close().statements);
        let body = js.keep(js.body(&statements, repeated_region(body, after)));
        let statement = match counter {
            Some((next, name)) => {
                let mut is_used_after = false;
                after.iter().for_each(|after| {
                    after.for_each_use(&mut |used| is_used_after |= used == next.operands[0])
                });
                let start = if is_used_after { None } else { self.take_declaration(name) };
                StmtKind::For { start, test, counter: self.variable(name), body }
            }
            None => StmtKind::While(test, body),
        };
        let label = self.targets[label].label;
        let statement = label
            .map_or(statement, |name| StmtKind::Labelled(name.as_str(), js.node(statement, at)));
        self.push(statement, Effect::Any, at);
        for &parameter in &repeat.parameters {
            if let Slot::Changing(name) = self.slots[parameter] {
                self.slots[parameter] = Slot::Named(name);
            }
        }
        after.into_iter().for_each(|after| self.block(after, exits));
    }

    /// If the loop's last variable goes up by one at every jump: the operation that adds it.
    fn counter<'b>(&self, repeat: &'b Loop) -> Option<&'b Let> {
        let Terminator::Switch(switch) = &repeat.body.terminator else { return None };
        let next = switch.cases.first()?.1.statements.first()?.as_let()?;
        let counts = matches!(next.op, Op::Binary(BinaryOp::Add))
            && repeat.parameters.last() == Some(&next.operands[0])
            && self.symbols.is_number(next.operands[1], 1.0);
        let mut jumps = 0;
        repeat.body.walk_own(&mut |block| {
            jumps += u32::from(matches!(&block.terminator, Terminator::Jump(label, arguments)
                if *label == repeat.label && arguments.last() == Some(&next.result)));
        });
        (counts
            && jumps == self.census.jumps[repeat.label]
            && jumps == self.census.uses[next.result])
            .then_some(next)
    }

    /// Takes back the last statement, if it declares this variable.
    fn take_declaration(&mut self, name: Name) -> Option<Stmt<'a>> {
        let frame = self.frame();
        let StmtKind::Mutable(declared, _) = frame.statements.last()?.kind else { return None };
        let declaration =
            (declared.as_variable()? == name.as_str()).then(|| frame.statements.pop())??;
        frame.names.retain(|taken| *taken != name);
        self.locals.release(name);
        Some(declaration)
    }

    /// A parameter of the function serves as the variable that starts with it, if it has no other use.
    fn loop_variables(&mut self, repeat: &Loop, at: Position) -> SmallVec<[Option<Name>; 4]> {
        let operands = self.last_operands(&repeat.initial);
        let declare = |((&parameter, &initial), operand): ((&Value, &Value), Operand<'a>)| {
            if let Slot::Parameter(name, time) = self.slots[initial]
                && self.census.uses[initial] == 1
                && self.frames[self.home_of(time) + 1..]
                    .iter()
                    .all(|frame| frame.kind != FrameKind::Repeated)
            {
                return Some(name);
            }
            let name = self.declare(parameter, self.innermost());
            self.push(StmtKind::Mutable(self.variable(name), Some(operand.expr)), Effect::Any, at);
            Some(name)
        };
        repeat.parameters.iter().zip(&repeat.initial).zip(operands).map(declare).collect()
    }

    /// Gives the loop's condition. If the body opens with a test and one arm ends the loop, that is the
    /// test, and the arm is left to follow the loop.
    fn loop_body<'b>(
        &mut self,
        body: &'b Block,
        label: Label,
        inside: Exits,
    ) -> (Expr<'a>, Option<&'b Block>) {
        let forever = (self.js.expr(ExprKind::Boolean(true)), None);
        let Terminator::Switch(switch) = &body.terminator else {
            self.terminator(body, inside);
            return forever;
        };
        let Some((case, then)) = switch.only_case() else {
            self.terminator(body, inside);
            return forever;
        };
        let (test, otherwise) = (self.test(switch, case), &switch.default);
        let (test, rest, after) = match self.frame().statements.is_empty() {
            true if !otherwise.jumps_to(label) && can_follow(otherwise, then) => {
                (test, then, otherwise)
            }
            true if !then.jumps_to(label)
                && has_plain_opposite(test)
                && can_follow(then, otherwise) =>
            {
                (self.js.not(test), otherwise, then)
            }
            _ => {
                self.branch(test, [then, otherwise], inside, body.at);
                return forever;
            }
        };
        let is_empty = after.statements.is_empty()
            && matches!(&after.terminator, Terminator::Jump(next, values) if Some(*next) == inside.on_break && values.is_empty());
        self.block(rest, Exits { on_break: inside.on_break.filter(|_| is_empty), ..inside });
        (test, Some(after))
    }
}

/// The branches of a loop's match, without the one that was left to follow the loop.
fn repeated_region(body: &Block, after: Option<&Block>) -> Region {
    let Terminator::Switch(switch) = &body.terminator else { return None };
    let arms = switch.cases.iter().map(|(_, arm)| arm).chain([&switch.default]);
    let inside = arms.filter(|&arm| after.is_none_or(|after| !std::ptr::eq(arm, after)));
    inside.filter_map(|arm| arm.span).reduce(|one, other| Span {
        start: one.start.min(other.start),
        end: one.end.max(other.end),
    })
}

/// Whether coverage tools can tell that `after` did not run. They take what follows a loop to lie
/// further on in the source, and otherwise give it the count of the code before the loop.
fn can_follow(after: &Block, rest: &Block) -> bool {
    let mut returns = false;
    if after.span.zip(rest.span).is_some_and(|(after, rest)| after.start < rest.start) {
        rest.walk_own(&mut |block| returns |= matches!(block.terminator, Terminator::Return(_)));
    }
    !returns
}

/// Those of the `values` that a lambda or a function in foreign code holds on to.
fn captured_among(values: &[Value], body: &Block) -> Values {
    let mut captured = Values::new();
    let mut capture = |value: Value| {
        captured.extend((values.contains(&value) && !captured.contains(&value)).then_some(value))
    };
    body.walk_own(&mut |block| {
        for binding in block.lets() {
            match &binding.op {
                Op::Foreign(foreign) => {
                    let holes = binding.operands.iter().zip(&foreign.template.holes);
                    holes
                        .filter(|(_, hole)| hole.is_captured)
                        .for_each(|(&value, _)| capture(value));
                }
                op => op
                    .function()
                    .into_iter()
                    .for_each(|function| function.body.for_each_use(&mut capture)),
            }
        }
    });
    captured
}
