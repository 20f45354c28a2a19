//! Turns join points and jumps into assignments, `break` and `continue`.
//!
//! A jump to what follows anyway is only its assignments. A label is written only where one is needed.

use smallvec::SmallVec;

use super::emitter::{Emitter, Exits, FrameKind, Operand, Slot, Target};
use crate::js::lean::StmtKind;
use crate::keli::ir::{Block, Effect, Join, Label, Position, Statement, Value, Values};
use crate::source::Name;

impl<'a> Emitter<'a> {
    pub fn join(&mut self, join: &Join, exits: Exits, at: Position) {
        let (parameters, home) = (join.parameters.clone(), self.innermost());
        let variables = SmallVec::from_elem(None, parameters.len());
        self.targets[join.label] = Target { parameters, variables, home, ..Target::default() };
        self.open(FrameKind::Scope);
        self.block(&join.scope, Exits { next: Some(join.label), is_spliced: true, ..exits });
        let scope = self.close_spliced();
        let target = std::mem::take(&mut self.targets[join.label]);
        // All that is left may be one assignment, of a conditional expression.
        if let ([Some(name)], [only], None) =
            (&target.variables[..], &scope.statements[..], target.label)
            && let Some((assigned, expr)) = only.kind.as_assignment()
            && *name == assigned
        {
            let names = &mut self.frame().names;
            names
                .remove(names.iter().rposition(|taken| taken == name).expect("a jump declared it"));
            self.locals.release(*name);
            let operand = Operand { expr, effect: scope.effect, height: scope.height };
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
                        StmtKind::Mutable(self.variable(name), None),
                        Effect::Pure,
                        start_of(join).or(at),
                    );
                    Slot::Named(name)
                }
            };
        }
        match target.label {
            Some(label) => {
                let block = self.js.node(StmtKind::Block(self.js.list(scope.statements)), None);
                self.push(StmtKind::Labelled(label.as_str(), block), Effect::Any, start_of(join));
            }
            None => self.frame().statements.extend(scope.statements),
        }
    }

    pub fn jump(&mut self, label: Label, arguments: &[Value], exits: Exits, from: &Block) {
        let at = from.at;
        self.targets[label].jumps += 1;
        let (target, is_next) = (&self.targets[label], exits.next == Some(label));
        if target.is_loop {
            self.advance(label, arguments, at);
        } else if is_next && exits.is_spliced && self.can_alias(label, arguments) {
            self.make_way_for(Effect::Any);
            arguments.iter().for_each(|&argument| self.store(argument));
            self.targets[label].direct = Some(Values::from_slice(arguments));
        } else {
            self.assign_parameters(label, arguments, from);
        }
        let statement = match Some(label) {
            _ if is_next => return,
            target if target == exits.on_continue => StmtKind::Continue(None),
            target if target == exits.on_break => StmtKind::Break(None),
            _ if self.targets[label].is_loop => {
                StmtKind::Continue(Some(self.label_of(label, "outer").as_str()))
            }
            _ => StmtKind::Break(Some(self.label_of(label, "done").as_str())),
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

    fn assign_parameters(&mut self, label: Label, arguments: &[Value], from: &Block) {
        for (position, operand) in self.last_operands(arguments).into_iter().enumerate() {
            let Target { parameters, variables, home, .. } = &self.targets[label];
            let (parameter, known, home) = (parameters[position], variables[position], *home);
            if self.census.uses[parameter] == 0 {
                self.discard(operand, from.at);
                continue;
            }
            let name = known.unwrap_or_else(|| self.declare(parameter, home));
            self.targets[label].variables[position] = Some(name);
            let (value, at) = self.located_result(operand.expr, from);
            self.push(self.js.assign(name.as_str(), value), Effect::Any, at);
        }
    }

    /// Gives a loop's variables their next values, all of which see the old ones (a parallel move).
    fn advance(&mut self, label: Label, arguments: &[Value], at: Position) {
        let target = &self.targets[label];
        let moves = target.variables.iter().flatten().zip(arguments.iter().zip(&target.parameters));
        let (names, values): (SmallVec<[Name; 4]>, Values) = moves
            .filter(|&(_, (&new, &old))| {
                new != old && !matches!(self.slots[new], Slot::Alias(same) if same == old)
            })
            .map(|(name, (new, _))| (*name, *new))
            .unzip();
        let mut moves =
            names.into_iter().zip(self.last_operands(&values)).collect::<Vec<_>>().into_iter();
        let mut delayed = Vec::new();
        while let Some((name, operand)) = moves.next() {
            let later = moves.as_slice();
            if !later.iter().any(|(_, other)| other.expr.mentions(name.as_str())) {
                self.push(self.js.update(name.as_str(), operand.expr), Effect::Any, at);
            } else if can_wait(&operand, later) {
                delayed.push(self.js.update(name.as_str(), operand.expr));
            } else {
                let next =
                    self.declare_as(Name::joined([name.as_str(), "next"], "$"), self.innermost());
                self.push(StmtKind::Constant(self.variable(next), operand.expr), Effect::Any, at);
                delayed.push(self.js.update(name.as_str(), self.variable(next)));
            }
        }
        // A value that waited may read the variable of one that was delayed before it.
        delayed.into_iter().rev().for_each(|statement| self.push(statement, Effect::Any, at));
    }
}

/// The position for what is written ahead of a join point's scope. A scope that opens with another join
/// point ends in the code after that, such as one branch's result, where a breakpoint must not stop for all.
fn start_of(mut join: &Join) -> Position {
    while let Some(Statement::Join(inner)) = join.scope.statements.first() {
        join = inner;
    }
    join.scope.at
}

/// Whether a value may be evaluated after the `later` assignments, in place of before them.
fn can_wait(operand: &Operand, later: &[(Name, Operand)]) -> bool {
    later.iter().all(|(name, other)| {
        operand.effect.commutes_with(other.effect) && !operand.expr.mentions(name.as_str())
    })
}
