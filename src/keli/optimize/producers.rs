//! Finds the `push`es by which a fold builds an array.

use crate::keli::ir::{Block, Function, Label, Let, Op, Statement, Terminator, Value, Values};

/// The results of the `push`es onto a step's accumulator. If there is one, the fold builds an array.
pub fn pushes(step: &Function) -> Values {
    let (mut accumulators, mut pushes) = (vec![step.parameters[0]], Values::new());
    follow(&step.body, &mut accumulators, &mut Vec::new(), &mut pushes);
    pushes
}

fn follow<'a>(
    block: &'a Block,
    accumulators: &mut Vec<Value>,
    joins: &mut Vec<(Label, &'a [Value])>,
    pushes: &mut Values,
) {
    for statement in &block.statements {
        match statement {
            Statement::Join(join) => {
                joins.push((join.label, &join.parameters));
                follow(&join.scope, accumulators, joins, pushes);
                joins.pop();
            }
            Statement::Let(Let { op: op @ (Op::Push | Op::Copy), operands, result, .. })
                if accumulators.contains(&operands[0]) =>
            {
                accumulators.push(*result);
                pushes.extend(matches!(op, Op::Push).then_some(*result));
            }
            Statement::Let(Let { op: Op::Fold(inner), operands, result, .. })
                if accumulators.contains(&operands[1]) =>
            {
                accumulators.extend([inner.parameters[0], *result]);
                follow(&inner.body, accumulators, joins, pushes);
            }
            Statement::Let(_) => {}
        }
    }
    if let Terminator::Jump(label, arguments) = &block.terminator
        && let Some((_, parameters)) = joins.iter().rfind(|(own, _)| own == label)
    {
        for (argument, &parameter) in arguments.iter().zip(*parameters) {
            accumulators.extend(accumulators.contains(argument).then_some(parameter));
        }
    }
    block.terminator.blocks().for_each(|inner| follow(inner, accumulators, joins, pushes));
}
