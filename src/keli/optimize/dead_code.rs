//! Dead code elimination: removes what has no use and no effect, in one walk from the end.
//!
//! ```text
//! v1 = object[x, y](a, b)
//! v2 = call(@log, a)         →    v2 = call(@log, a)
//! return b                        return b
//! ```

use super::Context;
use crate::keli::ir::{Block, Census, Item, Label, Statement, Table, Terminator, Value};

pub fn run(item: &mut Item, _: Context) -> bool {
    let uses = Census::of(item).uses;
    let mut sweeper = Sweeper { uses, kept_parameters: Table::default(), has_changed: false };
    sweeper.block(&mut item.function.body);
    sweeper.has_changed
}

struct Sweeper {
    uses: Table<Value, u32>,
    /// For a join point that has lost some.
    kept_parameters: Table<Label, Option<Vec<bool>>>,
    has_changed: bool,
}

impl Sweeper {
    fn block(&mut self, block: &mut Block) {
        self.terminator(&mut block.terminator);
        block.statements.reverse();
        block.statements.retain_mut(|statement| self.is_live(statement));
        block.statements.reverse();
    }

    fn is_live(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Let(binding)
                if self.uses[binding.result] == 0 && binding.op.effect().is_removable() =>
            {
                statement.for_each_use(&mut |value| self.uses[value] -= 1);
                self.has_changed = true;
                return false;
            }
            Statement::Join(join) if join.parameters.iter().any(|&value| self.uses[value] == 0) => {
                let kept = join.parameters.iter().map(|&value| self.uses[value] > 0).collect();
                self.kept_parameters[join.label] = Some(kept);
                join.parameters.retain(|value| self.uses[*value] > 0);
                self.has_changed = true;
            }
            _ => {}
        }
        statement.block_mut().into_iter().for_each(|inner| self.block(inner));
        true
    }

    fn terminator(&mut self, terminator: &mut Terminator) {
        terminator.blocks_mut().for_each(|inner| self.block(inner));
        match terminator {
            Terminator::Jump(label, arguments)
                if let Some(kept) = &self.kept_parameters[*label] =>
            {
                let mut kept = kept.iter();
                arguments.retain(|value| {
                    let is_kept = kept.next() == Some(&true);
                    self.uses[*value] -= u32::from(!is_kept);
                    is_kept
                });
            }
            Terminator::Switch(switch)
                if let Some(label) = bare_jump(&switch.default)
                    && switch.cases.iter().all(|(_, arm)| bare_jump(arm) == Some(label)) =>
            {
                self.uses[switch.subject] -= 1;
                *terminator = Terminator::jump(label, []);
                self.has_changed = true;
            }
            _ => {}
        }
    }
}

fn bare_jump(block: &Block) -> Option<Label> {
    match &block.terminator {
        Terminator::Jump(label, arguments)
            if block.statements.is_empty() && arguments.is_empty() =>
        {
            Some(*label)
        }
        _ => None,
    }
}
