//! Jump threading (case-of-case): where every jump to a join point passes a value of a known tag, and
//! the join point matches on it, each jump goes straight to its arm.
//!
//! The arms become join points, so no code is copied. `simplify` and `unboxing` then drop the values.
//!
//! ```text
//! join j0(box) {                              join j2(box2) {
//!   … jump j0(Box.With[_value](n))              join j1(box1) {
//!   … jump j0(Box.Empty)                          … jump j1(Box.With[_value](n))
//! }                                     →         … jump j2(Box.Empty)
//! switch tag_of(box) {                          }
//!   "Box.With" => A                             A
//!   _ => B                                    }
//! }                                           B
//! ```

use super::Context;
use crate::js::Atom;
use crate::keli::ir::{
    Block, Census, Constant, Item, Join, Let, Op, Statement, Switch, Symbols, Table, Terminator,
    Value,
};

/// How many statements may stand between the join point and the match.
const FURTHEST: usize = 8;

/// Threading nests a chain of matches, which engines parse by recursion.
const DEEPEST: usize = 24;

pub fn run(item: &mut Item, context: Context) -> bool {
    if context.options.for_coverage {
        return false;
    }
    let mut tags = Table::<Value, Option<Atom>>::default();
    item.function.body.walk(&mut |block| {
        for binding in block.lets() {
            if let Op::Object(layout) = &binding.op {
                tags[binding.result].clone_from(&layout.tag);
            }
        }
    });
    let uses = Census::of(item).uses;
    let mut threader = Threader { symbols: &mut item.symbols, tags, uses, has_changed: false };
    item.function.body.rewrite(&mut |block| threader.block(block));
    threader.has_changed
}

struct Threader<'a> {
    symbols: &'a mut Symbols,
    tags: Table<Value, Option<Atom>>,
    uses: Table<Value, u32>,
    has_changed: bool,
}

impl Threader<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Join(join) = &mut statement
                && let [only] = &join.scope.statements[..]
                && let Some(subject) = self.matched_by(only, &join.scope.terminator)
                && count_uses(&join.scope, subject) == self.uses[subject]
                && let Some(source) = self.take_source(subject, &mut block.statements)
            {
                join.scope.statements.clear();
                self.thread(source, &mut join.scope);
            }
            block.statements.push(statement);
        }
        let subject =
            block.statements.last().and_then(|last| self.matched_by(last, &block.terminator));
        let Some((subject, tag_of)) =
            subject.and_then(|subject| Some((subject, block.statements.pop()?)))
        else {
            return;
        };
        match self.take_source(subject, &mut block.statements) {
            Some(source) => self.thread(source, block),
            None => block.statements.push(tag_of),
        }
    }

    /// The value whose tag the statement reads for the terminator's sake alone.
    fn matched_by(&self, statement: &Statement, terminator: &Terminator) -> Option<Value> {
        match (statement, terminator) {
            (
                Statement::Let(Let { op: Op::TagOf, operands, result, .. }),
                Terminator::Switch(switch),
            ) if switch.subject == *result && self.uses[*result] == 1 => Some(operands[0]),
            _ => None,
        }
    }

    /// Takes out the join point that binds `subject`, if it can be threaded and can move to the end.
    fn take_source(&self, subject: Value, statements: &mut Vec<Statement>) -> Option<Join> {
        let binds = |statement: &Statement| matches!(statement, Statement::Join(join) if join.parameters[..] == [subject]);
        let position = statements
            .len()
            .checked_sub(1 + statements.iter().rev().take(FURTHEST).position(binds)?)?;
        let Statement::Join(join) = &statements[position] else { return None };
        let (mut is_known, mut jumps) = (true, 0);
        join.scope.walk_own(&mut |block| {
            if let Terminator::Jump(label, arguments) = &block.terminator {
                jumps += usize::from(*label == join.label);
                is_known &= *label != join.label || self.tag(arguments[0]).is_some();
            }
        });
        let stays_in_line = |statement: &Statement| match statement {
            Statement::Join(join) => join.scope.only_exits_to(join.label),
            Statement::Let(_) => true,
        };
        let can_pass = |passed: &Statement| {
            !passed.uses(subject)
                && passed.effect().commutes_with(join.scope.effect())
                && stays_in_line(passed)
                && stays_in_line(&statements[position])
        };
        if !(is_known
            && depth(&join.scope) + jumps < DEEPEST
            && statements[position + 1..].iter().all(can_pass))
        {
            return None;
        }
        match statements.remove(position) {
            Statement::Join(join) => Some(*join),
            Statement::Let(_) => None,
        }
    }

    fn tag(&self, value: Value) -> Option<Constant> {
        let label = match self.symbols.constant(value) {
            Some(Constant::Tag { label, .. }) => Some(label),
            _ => self.tags[value].as_ref(),
        };
        Some(Constant::String(label?.clone().into()))
    }

    /// Replaces the switch that ends `block`.
    fn thread(&mut self, source: Join, block: &mut Block) {
        let Terminator::Switch(switch) = std::mem::take(&mut block.terminator) else {
            unreachable!("a match ends in a switch")
        };
        let Join { label: old, parameters, mut scope } = source;
        let labels: Vec<_> = (0..=switch.cases.len()).map(|_| self.symbols.add_label()).collect();
        let mut jumps = vec![0; labels.len()];
        scope.rewrite_own(&mut |block| {
            if let Terminator::Jump(label, arguments) = &mut block.terminator
                && *label == old
            {
                let tag = self.tag(arguments[0]);
                let arm = tag.and_then(|tag| switch.case_for(&tag)).unwrap_or(switch.cases.len());
                *label = labels[arm];
                jumps[arm] += 1;
            }
        });
        let Switch { cases, default, .. } = *switch;
        let arms = cases.into_iter().map(|(_, arm)| arm).chain([default]).zip(labels).zip(jumps);
        for ((mut arm, label), jumps) in arms.filter(|&(_, jumps)| jumps > 0) {
            // The only block that leads to an arm runs just when the arm does, and so can stand for it.
            if jumps == 1 && arm.span.is_some() {
                scope.rewrite_own(&mut |block| {
                    if matches!(block.terminator, Terminator::Jump(target, _) if target == label) {
                        block.span = block.span.or(arm.span);
                    }
                });
            }
            let parameter =
                self.symbols.add_variable(self.symbols.variable(parameters[0]).unwrap_or_default());
            arm.substitute(parameters[0], parameter);
            arm.statements.insert(0, Statement::join(label, [parameter], scope));
            scope = arm;
        }
        block.statements.append(&mut scope.statements);
        (block.terminator, block.at) = (scope.terminator, scope.at);
        self.has_changed = true;
    }
}

fn count_uses(block: &Block, value: Value) -> u32 {
    let mut count = 0;
    block.for_each_use(&mut |used| count += u32::from(used == value));
    count
}

fn depth(block: &Block) -> usize {
    let inner = block.joins().map(|join| &join.scope).chain(block.terminator.blocks());
    1 + inner.map(depth).max().unwrap_or(0)
}
