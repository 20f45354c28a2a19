//! Turns blocks and switches into `if`, `switch`, `?:`, `&&` and `||`.

use smallvec::SmallVec;

use super::emitter::{Emitter, Exits, Frame, FrameKind};
use super::operands::TALLEST;
use crate::js::ast::{BinaryOp, UnaryOp};
use crate::js::lean::{Arena, Body, Expr, ExprKind, Region, Stmt, StmtKind};
use crate::keli::ir::{Block, Constant, Effect, Position, Statement, Switch, Terminator};

impl<'a> Emitter<'a> {
    pub fn block(&mut self, block: &Block, exits: Exits) {
        self.statements(block, exits);
        self.terminator(block, exits);
    }

    pub fn statements(&mut self, block: &Block, exits: Exits) {
        for statement in &block.statements {
            match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Join(join) => self.join(join, exits, block.at),
            }
        }
    }

    pub fn terminator(&mut self, block: &Block, exits: Exits) {
        let statement = match &block.terminator {
            Terminator::Return(value) => {
                let value = self.last_operand(*value);
                let (value, at) = self.located_result(value, block);
                return self.push(StmtKind::Return(value), Effect::Any, at);
            }
            Terminator::Throw(message) => StmtKind::Throw(self.last_operand(*message)),
            Terminator::Jump(label, arguments) => {
                return self.jump(*label, arguments, exits, block);
            }
            Terminator::Loop(repeat) => return self.repeat(repeat, exits, block.at),
            Terminator::Switch(switch) if let Some((case, then)) = switch.only_case() => {
                let test = self.test(switch, case);
                return self.branch(test, [then, &switch.default], exits, block.at);
            }
            Terminator::Switch(switch) => self.switch(switch, exits),
            Terminator::Open => unreachable!("the IR is valid"),
        };
        self.push(statement, Effect::Any, block.at);
    }

    /// What a block gives, and the position of the statement that returns or assigns it. In a branch that
    /// is the branch's start, and the value is at its body, so a breakpoint binds on either line.
    pub fn located_result(&self, value: Expr<'a>, block: &Block) -> (Expr<'a>, Position) {
        match (block.span, block.at) {
            (Some(span), Some(at))
                if block.span != self.function_region
                    && (span.start + 1..span.end).contains(&at) =>
            {
                (self.js.node(value.kind, value.at.or(Some(at))), Some(span.start))
            }
            _ => (value, block.at),
        }
    }

    /// Whether the subject is this case.
    pub fn test(&mut self, switch: &Switch, case: &Constant) -> Expr<'a> {
        let subject = self.last_operand(switch.subject);
        match case {
            Constant::Boolean(true) => subject,
            _ => self.js.binary(subject, BinaryOp::EqEqEq, self.constant(case)),
        }
    }

    /// An arm in braces, and whether control can run off its end.
    fn arm(&mut self, arm: &Block, exits: Exits) -> (Frame<'a>, bool) {
        let jumps = |emitter: &Self| exits.next.map(|next| emitter.targets[next].jumps);
        let before = jumps(self);
        self.open(FrameKind::Arm);
        self.block(arm, Exits { is_spliced: false, ..exits });
        (self.close(), jumps(self) != before)
    }

    fn switch(&mut self, switch: &Switch, exits: Exits) -> StmtKind<'a> {
        let (js, subject) = (self.js, self.last_operand(switch.subject));
        let tested = switch.cases.iter().map(|(case, arm)| (Some(case), arm));
        let cases = tested.chain([(None, &switch.default)]).map(|(case, arm)| {
            let (mut frame, runs_off) = self.arm(arm, Exits { on_break: exits.next, ..exits });
            frame
                .statements
                .extend((runs_off && case.is_some()).then(|| js.node(StmtKind::Break(None), None)));
            (case.map(|case| self.constant(case)), js.body(&frame.statements, arm.span))
        });
        let cases: SmallVec<[_; 4]> = cases.collect();
        // A case with an empty body falls through to the next. The aliases are in the order of their cases.
        let (mut written, mut aliases) =
            (SmallVec::<[_; 4]>::new(), switch.aliases.iter().peekable());
        for (position, (mut test, body)) in cases.into_iter().enumerate() {
            while let Some((alias, _)) = aliases.next_if(|&&(_, case)| case == position) {
                written.push((test.replace(self.constant(alias)), js.body(&[], None)));
            }
            written.push((test, body));
        }
        if written
            .last()
            .is_some_and(|(_, last)| last.statements.is_empty() && last.region.is_none())
        {
            written.pop();
        }
        StmtKind::Switch(subject, js.list(written))
    }

    /// An arm that leaves becomes a guard, and the other then needs no `else`.
    pub fn branch(&mut self, test: Expr<'a>, mut arms: [&Block; 2], exits: Exits, at: Position) {
        let regions = arms.map(|arm| arm.span);
        let is_swapped = match regions {
            // Coverage tools take what follows a guard to reach to the end of the function.
            [Some(then), Some(otherwise)] => otherwise.start < then.start,
            _ => {
                leaves_soon(arms[1], exits)
                    && !leaves_soon(arms[0], exits)
                    && has_plain_opposite(test)
            }
        };
        // A debugger stops at statements, so the branches of a match keep their own `return`s.
        let keeps_returns =
            regions.iter().all(Option::is_some) && (self.is_function || self.lambdas > 0);
        arms.rotate_left(is_swapped.into());
        let (first, runs_off) = self.arm(arms[0], exits);
        let second = match runs_off {
            true => self.arm(arms[1], exits).0,
            false => {
                self.open(FrameKind::Arm);
                self.block(arms[1], exits);
                self.close_spliced()
            }
        };
        let (js, frame) = (self.js, self.frame());
        frame.effect = frame.effect.max(first.effect).max(second.effect);
        frame.height = 1 + frame.height.max(first.height).max(second.height);
        let mut written = [&first.statements[..], &second.statements[..]];
        written.rotate_left(is_swapped.into());
        if frame.height < TALLEST
            && let [&[then], &[otherwise]] = written
        {
            if let Some(((name, first), (other, second))) =
                then.kind.as_assignment().zip(otherwise.kind.as_assignment())
                && name == other
            {
                let value = conditional(js, test, [first, second], regions);
                return self.push(js.assign(name, value), Effect::Any, then.at.or(at));
            }
            if let Some((first, second)) = then.kind.as_return().zip(otherwise.kind.as_return())
                && !keeps_returns
                && reads_well_merged(first, second)
            {
                let value = conditional(js, test, [first, second], regions);
                return self.push(StmtKind::Return(value), Effect::Any, at);
            }
        }
        let test = if is_swapped { js.not(test) } else { test };
        let then = js.body(&first.statements, arms[0].span);
        if !runs_off {
            self.push(StmtKind::If(test, js.keep([then, Body::default()])), Effect::Any, at);
            return self.frame().statements.extend(starting_at(
                js,
                arms[1].span,
                &second.statements,
            ));
        }
        let otherwise = js.body(&second.statements, arms[1].span);
        let statement = match then.statements {
            [] => StmtKind::If(js.not(test), js.keep([otherwise, Body::default()])),
            _ => StmtKind::If(test, js.keep([then, otherwise])),
        };
        self.push(statement, Effect::Any, at);
    }
}

/// An arm without braces has only its first statement to bind a breakpoint on its first line. A
/// `throw` keeps its own place, which heads the report of a crash, and so does an expression.
fn starting_at<'a>(
    js: &'a Arena,
    region: Region,
    statements: &[Stmt<'a>],
) -> impl Iterator<Item = Stmt<'a>> {
    let mut start = region.map(|region| region.start);
    statements.iter().map(move |&statement| match (start.take(), statement.kind) {
        (None, _) | (_, StmtKind::Throw(_) | StmtKind::Labelled(..)) => statement,
        (start, kind @ StmtKind::Expression(_)) => js.node(kind, statement.at.or(start)),
        (start, kind) => js.node(kind, start),
    })
}

fn leaves_soon(arm: &Block, exits: Exits) -> bool {
    const MOST_STATEMENTS: usize = 6;
    let leaves = match arm.terminator {
        Terminator::Return(_) | Terminator::Throw(_) => true,
        Terminator::Jump(label, _) => Some(label) != exits.next,
        _ => false,
    };
    leaves
        && arm.statements.len() <= MOST_STATEMENTS
        && arm.statements.iter().all(|statement| statement.block().is_none())
}

/// The opposite of `a < b` is not `a >= b`, because of NaN.
pub fn has_plain_opposite(test: Expr) -> bool {
    match test.kind {
        ExprKind::Binary(_, operator, _) => {
            matches!(operator, BinaryOp::EqEqEq | BinaryOp::NotEqEq)
        }
        _ => true,
    }
}

/// Whether the values that two arms return read well as one expression.
fn reads_well_merged(then: Expr, otherwise: Expr) -> bool {
    as_boolean(then) == Some(true)
        || as_boolean(otherwise) == Some(false)
        || (then.is_short() && otherwise.is_short())
}

fn conditional<'a>(
    js: &'a Arena,
    test: Expr<'a>,
    [then, otherwise]: [Expr<'a>; 2],
    regions: [Region; 2],
) -> Expr<'a> {
    match (as_boolean(then), as_boolean(otherwise), test.kind) {
        (Some(false), Some(true), ExprKind::Unary(..)) => js.unary(UnaryOp::Bang, test),
        (Some(false), Some(true), _) => js.not(test),
        (Some(true), Some(false), ExprKind::Binary(_, BinaryOp::EqEqEq, _)) => test,
        (None, Some(false), _) => js.logical(test, BinaryOp::LogicalAnd, then, regions[0]),
        (Some(true), None, _) => js.logical(test, BinaryOp::LogicalOr, otherwise, regions[1]),
        _ => js.conditional(test, [then, otherwise], regions),
    }
}

fn as_boolean(expr: Expr) -> Option<bool> {
    match expr.kind {
        ExprKind::Boolean(value) => Some(value),
        _ => None,
    }
}
