//! Proves, where it can, that an array is unique from its start, so that no owner is needed.

use rustc_hash::FxHashSet;

use crate::keli::ir::{Block, Item, Label, Let, Op, Statement, Table, Terminator, Value};

/// Whether `array` only ever gets the results of updates in place, and new arrays that go nowhere else.
pub fn is_unique(
    array: Value,
    item: &Item,
    is_holder: impl Fn(Value) -> bool,
    is_updated: impl Fn(Value) -> bool,
) -> bool {
    let mut origins = Origins::default();
    origins.block(&item.function.body, 0);
    let (mut pending, mut seen) = (vec![array], FxHashSet::from_iter([array]));
    while let Some(value) = pending.pop() {
        if is_updated(value) {
            continue;
        }
        if !is_holder(value) || origins.incoming[value].is_empty() {
            return false;
        }
        let is_new = |&&(argument, loops): &&(Value, u32)| {
            origins.created[argument] == Some(loops) && origins.transfers[argument] == 1
        };
        let others = origins.incoming[value].iter().filter(|edge| !is_new(edge));
        pending.extend(
            others.map(|&(argument, _)| argument).filter(|&argument| seen.insert(argument)),
        );
    }
    true
}

/// Each number counts the loops and lambdas around a place.
#[derive(Default)]
struct Origins<'a> {
    labels: Table<Label, &'a [Value]>,
    incoming: Table<Value, Vec<(Value, u32)>>,
    created: Table<Value, Option<u32>>,
    foreign: Table<Value, Option<u32>>,
    /// The uses other than those that first fill an array.
    transfers: Table<Value, u32>,
}

impl<'a> Origins<'a> {
    fn block(&mut self, block: &'a Block, loops: u32) {
        for statement in &block.statements {
            match statement {
                Statement::Join(join) => {
                    self.labels[join.label] = &join.parameters;
                    self.block(&join.scope, loops);
                }
                Statement::Let(Let { result, op, operands, .. }) => {
                    match op {
                        Op::Array | Op::Range => self.created[*result] = Some(loops),
                        Op::Foreign(_) => self.foreign[*result] = Some(loops),
                        // Only a fold stores into what foreign code has made: the slots for its result.
                        Op::SetItem => self.created[operands[0]] = self.foreign[operands[0]],
                        _ => {}
                    }
                    let fills = matches!(op, Op::SetItem | Op::Invoke(_));
                    operands[usize::from(fills)..]
                        .iter()
                        .for_each(|&operand| self.transfers[operand] += 1);
                    op.function()
                        .into_iter()
                        .for_each(|function| self.block(&function.body, loops + 1));
                }
            }
        }
        let label = match &block.terminator {
            Terminator::Jump(label, _) => Some(*label),
            Terminator::Loop(repeat) => {
                self.labels[repeat.label] = &repeat.parameters;
                Some(repeat.label)
            }
            _ => None,
        };
        for (position, &operand) in block.terminator.operands().iter().enumerate() {
            self.transfers[operand] += 1;
            label.into_iter().for_each(|label| {
                self.incoming[self.labels[label][position]].push((operand, loops))
            });
        }
        let inner = loops + u32::from(matches!(block.terminator, Terminator::Loop(_)));
        block.terminator.blocks().for_each(|block| self.block(block, inner));
    }
}
