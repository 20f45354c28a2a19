//! Turns join points, loops and jumps into assignments, `while`, `break` and `continue`.
//!
//! A jump to what follows anyway is only its assignments. A label is written only where one is needed.

use smallvec::SmallVec;

use super::branches::has_plain_opposite;
use super::emitter::{Emitter, Exits, FrameKind, Operand, Slot, Target};
use crate::js::ast::Expr;
use crate::js::regions::{self, Region};
use crate::js::{build, inspect};
use crate::keli::ir::{Block, Effect, Join, Label, Loop, Op, Position, Terminator, Value, Values};
use crate::source::{Name, Span};

impl Emitter<'_> {
    pub fn join(&mut self, join: &Join, exits: Exits, at: Position) {
        let (parameters, home) = (join.parameters.clone(), self.innermost());
        let variables = SmallVec::from_elem(None, parameters.len());
        self.targets[join.label] = Target { parameters, variables, home, ..Target::default() };
        self.open(FrameKind::Scope);
        self.block(&join.scope, Exits { next: Some(join.label), is_spliced: true, ..exits });
        let mut scope = self.close_spliced();
        let target = std::mem::take(&mut self.targets[join.label]);
        // All that is left may be one assignment, of a conditional expression.
        if let ([Some(name)], [only], None) =
            (&target.variables[..], &mut scope.statements[..], target.label)
            && inspect::assigned_variable(only) == Some(&name.atom())
        {
            let names = &mut self.frame().names;
            names
                .remove(names.iter().rposition(|taken| taken == name).expect("a jump declared it"));
            self.locals.release(*name);
            let operand = Operand {
                expr: inspect::take_value(only),
                effect: scope.effect,
                height: scope.height,
            };
            return self.define(join.parameters[0], operand, join.scope.at);
        }
        self.make_way_for(Effect::Any);
        for (position, &parameter) in join.parameters.iter().enumerate() {
            self.slots[parameter] = match (&target.direct, target.variables[position]) {
                (Some(arguments), _) => Slot::Alias(arguments[position]),
                _ if self.census.uses[parameter] == 0 => continue,
                (None, name) => {
                    let name = name.unwrap_or_else(|| self.declare(parameter, home));
                    self.push(
                        build::mutable(build::pattern(name.atom()), None).into(),
                        Effect::Pure,
                        join.scope.at.or(at),
                    );
                    Slot::Named(name)
                }
            };
        }
        match target.label {
            Some(label) => self.push(
                build::labelled(label.atom(), build::block(scope.statements)),
                Effect::Any,
                join.scope.at,
            ),
            None => self.frame().statements.append(&mut scope.statements),
        }
    }

    pub fn jump(&mut self, label: Label, arguments: &[Value], exits: Exits, at: Position) {
        self.targets[label].jumps += 1;
        let (target, is_next) = (&self.targets[label], exits.next == Some(label));
        if target.is_loop {
            self.advance(label, arguments, at);
        } else if is_next && exits.is_spliced && self.can_alias(label, arguments) {
            self.make_way_for(Effect::Any);
            arguments.iter().for_each(|&argument| self.store(argument));
            self.targets[label].direct = Some(Values::from_slice(arguments));
        } else {
            self.assign_parameters(label, arguments, at);
        }
        let statement = match Some(label) {
            _ if is_next => return,
            target if target == exits.on_continue => build::continuing(None),
            target if target == exits.on_break => build::breaking(None),
            _ if self.targets[label].is_loop => {
                build::continuing(Some(self.label_of(label, "outer").atom()))
            }
            _ => build::breaking(Some(self.label_of(label, "done").atom())),
        };
        self.push(statement, Effect::Any, at);
    }

    /// Whether the parameters can simply stand for these arguments.
    fn can_alias(&self, label: Label, arguments: &[Value]) -> bool {
        self.census.jumps[label] == 1
            && self.targets[label]
                .parameters
                .iter()
                .all(|&parameter| self.census.uses[parameter] > 0)
            && !arguments.iter().any(|&argument| matches!(self.slots[argument], Slot::Changing(_)))
    }

    fn label_of(&mut self, label: Label, word: &str) -> Name {
        *self.targets[label].label.get_or_insert_with(|| {
            self.labels += 1;
            if self.labels == 1 {
                Name::new(word)
            } else {
                Name::new(&format!("{word}{}", self.labels))
            }
        })
    }

    fn assign_parameters(&mut self, label: Label, arguments: &[Value], at: Position) {
        for (position, operand) in self.last_operands(arguments).into_iter().enumerate() {
            let Target { parameters, variables, home, .. } = &self.targets[label];
            let (parameter, known, home) = (parameters[position], variables[position], *home);
            if self.census.uses[parameter] == 0 {
                self.discard(operand, at);
                continue;
            }
            let name = known.unwrap_or_else(|| self.declare(parameter, home));
            self.targets[label].variables[position] = Some(name);
            self.push(build::assign(build::variable(name.atom()), operand.expr), Effect::Any, at);
        }
    }

    /// Gives a loop's variables their next values, all of which see the old ones (a parallel move).
    fn advance(&mut self, label: Label, arguments: &[Value], at: Position) {
        let target = &self.targets[label];
        let moves = target.variables.iter().flatten().zip(arguments.iter().zip(&target.parameters));
        let (names, values): (SmallVec<[Name; 4]>, Values) = moves
            .filter(|(_, (new, old))| new != old)
            .map(|(name, (new, _))| (*name, *new))
            .unzip();
        let mut moves =
            names.into_iter().zip(self.last_operands(&values)).collect::<Vec<_>>().into_iter();
        let mut delayed = Vec::new();
        while let Some((name, operand)) = moves.next() {
            let later = moves.as_slice();
            if !later.iter().any(|(_, other)| inspect::mentions(&other.expr, name.as_str())) {
                self.push(build::update(name.atom(), operand.expr), Effect::Any, at);
            } else if can_wait(&operand, later) {
                delayed.push(build::update(name.atom(), operand.expr));
            } else {
                let next = self
                    .declare_as(Name::joined([name.as_str(), "next"], "$"), self.innermost())
                    .atom();
                self.push(
                    build::constant(build::pattern(next.clone()), operand.expr).into(),
                    Effect::Any,
                    at,
                );
                delayed.push(build::update(name.atom(), build::variable(next)));
            }
        }
        // A value that waited may read the variable of one that was delayed before it.
        delayed.into_iter().rev().for_each(|statement| self.push(statement, Effect::Any, at));
    }

    pub fn repeat(&mut self, repeat: &Loop, exits: Exits, at: Position) {
        let variables = self.loop_variables(repeat, at);
        self.open(FrameKind::Repeated);
        // A closure must keep the value of its own iteration.
        let captured = captured_among(&repeat.parameters, &repeat.body);
        for (&parameter, &name) in repeat.parameters.iter().zip(variables.iter().flatten()) {
            self.slots[parameter] = Slot::Changing(name);
            if captured.contains(&parameter) {
                let copy = self.declare(parameter, self.innermost());
                self.push(
                    build::constant(build::pattern(copy.atom()), build::variable(name.atom()))
                        .into(),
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
        let mut statement = build::repeating(test, self.close().statements);
        regions::mark_loop(&mut statement, repeated_region(body, after));
        let statement = self.targets[label]
            .label
            .into_iter()
            .fold(statement, |statement, name| build::labelled(name.atom(), statement));
        self.push(statement, Effect::Any, at);
        for &parameter in &repeat.parameters {
            if let Slot::Changing(name) = self.slots[parameter] {
                self.slots[parameter] = Slot::Named(name);
            }
        }
        after.into_iter().for_each(|after| self.block(after, exits));
    }

    /// A parameter of the function serves as the variable that starts with it, if it has no other use.
    fn loop_variables(&mut self, repeat: &Loop, at: Position) -> SmallVec<[Option<Name>; 4]> {
        let operands = self.last_operands(&repeat.initial);
        let declare = |((&parameter, &initial), operand): ((&Value, &Value), Operand)| {
            if let Slot::Parameter(name, time) = self.slots[initial]
                && self.census.uses[initial] == 1
                && self.frames[self.home_of(time) + 1..]
                    .iter()
                    .all(|frame| frame.kind != FrameKind::Repeated)
            {
                return Some(name);
            }
            let name = self.declare(parameter, self.innermost());
            self.push(
                build::mutable(build::pattern(name.atom()), Some(operand.expr)).into(),
                Effect::Any,
                at,
            );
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
    ) -> (Expr, Option<&'b Block>) {
        let forever = (build::boolean(true), None);
        let Terminator::Switch(switch) = &body.terminator else {
            self.terminator(body, inside);
            return forever;
        };
        let [(case, then)] = &switch.cases[..] else {
            self.terminator(body, inside);
            return forever;
        };
        let (test, otherwise) = (self.test(switch, case), &switch.default);
        let (test, rest, after) = match self.frame().statements.is_empty() {
            true if !otherwise.jumps_to(label) && can_follow(otherwise, then) => {
                (test, then, otherwise)
            }
            true if !then.jumps_to(label)
                && has_plain_opposite(&test)
                && can_follow(then, otherwise) =>
            {
                (build::not(test), otherwise, then)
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

/// Whether a value may be evaluated after the `later` assignments, in place of before them.
fn can_wait(operand: &Operand, later: &[(Name, Operand)]) -> bool {
    later.iter().all(|(name, other)| {
        operand.effect.commutes_with(other.effect)
            && !inspect::mentions(&operand.expr, name.as_str())
    })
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
