//! Turns blocks and switches into `if`, `switch`, `?:`, `&&` and `||`.

use super::emitter::{Emitter, Exits, Frame, FrameKind};
use super::operands::TALLEST;
use crate::js::ast::{BinaryOp, Expr, Lit, Stmt, UnaryOp};
use crate::js::regions::{self, Region};
use crate::js::{self, Spanned, build, inspect};
use crate::keli::ir::{Block, Constant, Effect, Position, Statement, Switch, Terminator};

impl Emitter<'_> {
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
                return self.push(build::returning(value), Effect::Any, at);
            }
            Terminator::Throw(message) => {
                build::throwing(self.last_operand(*message), js::origin_of(block.at))
            }
            Terminator::Jump(label, arguments) => {
                return self.jump(*label, arguments, exits, block);
            }
            Terminator::Loop(repeat) => return self.repeat(repeat, exits, block.at),
            Terminator::Switch(switch) if let [(case, then)] = &switch.cases[..] => {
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
    pub fn located_result(&self, mut value: Expr, block: &Block) -> (Expr, Position) {
        match (block.span, block.at) {
            (Some(span), Some(at))
                if block.span != self.function_region
                    && (span.start + 1..span.end).contains(&at) =>
            {
                if value.span().is_dummy() {
                    value.set_span(js::origin(at));
                }
                (value, Some(span.start))
            }
            _ => (value, block.at),
        }
    }

    /// Whether the subject is this case.
    pub fn test(&mut self, switch: &Switch, case: &Constant) -> Expr {
        let subject = self.last_operand(switch.subject);
        match case {
            Constant::Boolean(true) => subject,
            _ => build::binary(subject, BinaryOp::EqEqEq, self.constant(case)),
        }
    }

    /// An arm in braces, and whether control can run off its end.
    fn arm(&mut self, arm: &Block, exits: Exits) -> (Frame, bool) {
        let jumps = |emitter: &Self| exits.next.map(|next| emitter.targets[next].jumps);
        let before = jumps(self);
        self.open(FrameKind::Arm);
        self.block(arm, Exits { is_spliced: false, ..exits });
        (self.close(), jumps(self) != before)
    }

    fn switch(&mut self, switch: &Switch, exits: Exits) -> Stmt {
        let subject = self.last_operand(switch.subject);
        let tested = switch.cases.iter().map(|(case, arm)| (Some(case), arm));
        let cases = tested.chain([(None, &switch.default)]).map(|(case, arm)| {
            let (mut frame, runs_off) = self.arm(arm, Exits { on_break: exits.next, ..exits });
            frame.statements.extend((runs_off && case.is_some()).then(|| build::breaking(None)));
            (case.map(|case| self.constant(case)), frame.statements)
        });
        let mut statement = build::switch(subject, cases);
        let arms = switch.cases.iter().map(|(_, arm)| arm).chain([&switch.default]);
        regions::mark_cases(&mut statement, arms.map(|arm| arm.span));
        statement
    }

    /// An arm that leaves becomes a guard, and the other then needs no `else`.
    pub fn branch(&mut self, test: Expr, mut arms: [&Block; 2], exits: Exits, at: Position) {
        let regions = arms.map(|arm| arm.span);
        let is_swapped = match regions {
            // Coverage tools take what follows a guard to reach to the end of the function.
            [Some(then), Some(otherwise)] => otherwise.start < then.start,
            _ => {
                leaves_soon(arms[1], exits)
                    && !leaves_soon(arms[0], exits)
                    && has_plain_opposite(&test)
            }
        };
        // A debugger stops at statements, so the branches of a match keep their own `return`s.
        let keeps_returns =
            regions.iter().all(Option::is_some) && (self.is_function || self.lambdas > 0);
        arms.rotate_left(is_swapped.into());
        let (mut first, runs_off) = self.arm(arms[0], exits);
        let mut second = match runs_off {
            true => self.arm(arms[1], exits).0,
            false => {
                self.open(FrameKind::Arm);
                self.block(arms[1], exits);
                self.close_spliced()
            }
        };
        let frame = self.frame();
        frame.effect = frame.effect.max(first.effect).max(second.effect);
        frame.height = 1 + frame.height.max(first.height).max(second.height);
        let mut written = [&mut first.statements, &mut second.statements];
        written.rotate_left(is_swapped.into());
        if frame.height < TALLEST
            && let [then, otherwise] = written
            && can_merge(then, otherwise)
            && !(keeps_returns && then[0].is_return_stmt())
        {
            let merged = merge(test, then.remove(0), otherwise.remove(0), regions);
            return self.push(merged, Effect::Any, at);
        }
        let test = if is_swapped { build::not(test) } else { test };
        let (then, otherwise) = (first.statements, second.statements);
        let [first, second] = arms.map(|arm| arm.span);
        let marked = |test, then, otherwise, regions| {
            let mut statement = build::branch(test, then, otherwise);
            regions::mark_if(&mut statement, regions);
            statement
        };
        if !runs_off {
            self.push(marked(test, then, Vec::new(), [first, None]), Effect::Any, at);
            return self.frame().statements.extend(starting_at(second, otherwise));
        }
        let statement = match then.is_empty() {
            true => marked(build::not(test), otherwise, Vec::new(), [second, None]),
            false => marked(test, then, otherwise, [first, second]),
        };
        self.push(statement, Effect::Any, at);
    }
}

/// An arm without braces has only its first statement to bind a breakpoint on its first line. A
/// `throw` keeps its own place, which heads the report of a crash.
fn starting_at(region: Region, statements: Vec<Stmt>) -> impl Iterator<Item = Stmt> {
    let mut start = region.map(|region| js::origin(region.start));
    statements.into_iter().map(move |statement| match start.take() {
        Some(origin) if !statement.is_throw() => build::located(statement, origin),
        _ => statement,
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
pub fn has_plain_opposite(test: &Expr) -> bool {
    test.as_bin().is_none_or(|test| matches!(test.op, BinaryOp::EqEqEq | BinaryOp::NotEqEq))
}

/// Whether both arms only assign one variable, or only return what reads well as one expression.
fn can_merge(then: &[Stmt], otherwise: &[Stmt]) -> bool {
    match (then, otherwise) {
        ([Stmt::Return(then)], [Stmt::Return(otherwise)]) => {
            then.arg.as_deref().zip(otherwise.arg.as_deref()).is_some_and(|(then, otherwise)| {
                as_boolean(then) == Some(true)
                    || as_boolean(otherwise) == Some(false)
                    || (inspect::is_short(then) && inspect::is_short(otherwise))
            })
        }
        ([then], [otherwise]) => inspect::assigned_variable(then)
            .is_some_and(|name| inspect::assigned_variable(otherwise) == Some(name)),
        _ => false,
    }
}

fn merge(test: Expr, mut then: Stmt, mut otherwise: Stmt, regions: [Region; 2]) -> Stmt {
    let values = [&mut then, &mut otherwise].map(inspect::take_value);
    inspect::put_value(&mut then, conditional(test, values, regions));
    then
}

fn conditional(test: Expr, [then, otherwise]: [Expr; 2], regions: [Region; 2]) -> Expr {
    let logical = |test, operator, right, region| {
        let mut expr = build::binary(test, operator, right);
        expr.as_mut_bin().into_iter().for_each(|bin| regions::mark_operand(&mut bin.right, region));
        expr
    };
    match (as_boolean(&then), as_boolean(&otherwise)) {
        (Some(false), Some(true)) if test.is_unary() => build::unary(UnaryOp::Bang, test),
        (Some(false), Some(true)) => build::not(test),
        (Some(true), Some(false))
            if test.as_bin().is_some_and(|test| test.op == BinaryOp::EqEqEq) =>
        {
            test
        }
        (None, Some(false)) => logical(test, BinaryOp::LogicalAnd, then, regions[0]),
        (Some(true), None) => logical(test, BinaryOp::LogicalOr, otherwise, regions[1]),
        _ => {
            let mut arms = [then, otherwise];
            arms.iter_mut().zip(regions).for_each(|(arm, at)| regions::mark_operand(arm, at));
            let [then, otherwise] = arms;
            build::conditional(test, then, otherwise)
        }
    }
}

fn as_boolean(expr: &Expr) -> Option<bool> {
    match expr {
        Expr::Lit(Lit::Bool(literal)) => Some(literal.value),
        _ => None,
    }
}
