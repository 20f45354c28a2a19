//! Counts how each value and label of an item is used.

use super::{Item, Label, Table, Terminator, Value};

pub struct Census {
    pub uses: Table<Value, u32>,
    /// The uses that are no projections. Without any, nothing else can get hold of the value.
    pub escapes: Table<Value, u32>,
    pub jumps: Table<Label, u32>,
}

impl Census {
    pub fn of(item: &Item) -> Self {
        let (mut uses, mut escapes) = (item.symbols.table::<u32>(), item.symbols.table::<u32>());
        let mut jumps = Table::default();
        let mut count = |operands: &[Value], is_projection: bool| {
            for (position, &value) in operands.iter().enumerate() {
                uses[value] += 1;
                escapes[value] += u32::from(position > 0 || !is_projection);
            }
        };
        item.function.body.walk(&mut |block| {
            block.lets().for_each(|binding| count(&binding.operands, binding.op.is_projection()));
            count(block.terminator.operands(), false);
            if let Terminator::Jump(label, _) = block.terminator {
                jumps[label] += 1;
            }
        });
        Self { uses, escapes, jumps }
    }
}
