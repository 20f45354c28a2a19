//! Fold/build fusion (Gill, Launchbury and Peyton Jones): an array that one fold builds only for
//! another to read is never built. The second fold's step takes the place of the first one's `push`.
//!
//! That interleaves the two steps, so their effects must commute.
//!
//! ```text
//! v3 = fold(items, []) by (built, x) {           v5 = fold(items, 0) by (total, x) {
//!   v2 = *(x, 2); return push(built, v2)           v2 = *(x, 2)
//! }                                         →      return +(total, v2)
//! v5 = fold(v3, 0) by (total, y) {               }
//!   return +(total, y)
//! }
//! ```

use super::{Context, producers};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Block, Builder, Census, Constant, Effect, Function, Item, Let, Op, Statement, Symbols, Table,
    Terminator, Value, Values,
};
use crate::name;

/// How many statements may stand between the two folds.
const FURTHEST: usize = 32;

pub fn run(item: &mut Item, context: Context) -> bool {
    let builds = |binding: &Let| matches!(binding.op, Op::Push);
    if context.options.for_coverage || !item.function.body.any_let(builds) {
        return false;
    }
    let uses = Census::of(item).uses;
    let mut is_range = Table::default();
    item.function.body.walk(&mut |block| {
        block
            .lets()
            .filter(|binding| matches!(binding.op, Op::Range))
            .for_each(|range| is_range[range.result] = true)
    });
    let mut fuser = Fuser { symbols: &mut item.symbols, uses, is_range, has_changed: false };
    item.function.body.rewrite(&mut |block| fuser.block(block));
    fuser.has_changed
}

struct Fuser<'a> {
    symbols: &'a mut Symbols,
    uses: Table<Value, u32>,
    is_range: Table<Value, bool>,
    has_changed: bool,
}

impl Fuser<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Let(consumer) = &mut statement
                && let Some((position, push)) = self.producer_for(consumer, &block.statements)
                && let Statement::Let(producer) = block.statements.remove(position)
            {
                self.fuse(producer, push, consumer);
            }
            block.statements.push(statement);
        }
    }

    /// The position of a fold that can be fused with the consumer, and the result of its `push`.
    fn producer_for(&self, consumer: &Let, before: &[Statement]) -> Option<(usize, Value)> {
        let step_effect = match &consumer.op {
            Op::Fold(step) => step.body.effect(),
            Op::Length => Effect::Pure,
            _ => return None,
        };
        let array = Some(consumer.operands[0]).filter(|&array| self.uses[array] == 1)?;
        let makes_it = |statement: &Statement| {
            statement.as_let().is_some_and(|binding| binding.result == array)
        };
        let distance = before.iter().rev().take(FURTHEST).position(makes_it)?;
        let position = before.len() - 1 - distance;
        let producer = before[position].as_let()?;
        let Op::Fold(step) = &producer.op else { return None };
        let &[push] = &producers::pushes(step)[..] else { return None };
        let reads_source =
            !self.is_range[producer.operands[0]] || self.uses[producer.operands[0]] > 1;
        let effect =
            step.body.effect().max(if reads_source { Effect::Reads } else { Effect::Pure });
        let can_pass = |statement: &Statement| {
            statement.effect().commutes_with(effect)
                && match statement {
                    Statement::Join(join) => {
                        effect.is_removable() || join.scope.only_exits_to(join.label)
                    }
                    Statement::Let(_) => true,
                }
        };
        (effect.commutes_with(step_effect) && before[position + 1..].iter().all(can_pass))
            .then_some((position, push))
    }

    fn fuse(&mut self, producer: Let, push: Value, consumer: &mut Let) {
        let (Op::Fold(mut outer), source) = (producer.op, producer.operands[0]) else {
            unreachable!("a producer is a fold")
        };
        let (start, inner) = match std::mem::replace(&mut consumer.op, Op::Copy) {
            Op::Fold(step) => (consumer.operands[1], *step),
            _ => (self.symbols.add_constant(Constant::Number(0.0)), self.counting_step()),
        };
        let accumulator = self.symbols.variable(inner.parameters[0]).unwrap_or_default();
        self.symbols.rename(outer.parameters[0], accumulator);
        let mut inner = Some(inner);
        outer.body.rewrite(&mut |block| {
            let is_push = |statement: &Statement| {
                statement.as_let().is_some_and(|binding| binding.result == push)
            };
            let Some(position) = block.statements.iter().position(is_push) else { return };
            let (Statement::Let(binding), Some(step)) =
                (block.statements.remove(position), inner.take())
            else {
                unreachable!("there is one push")
            };
            let arguments = step.parameters.iter().zip(binding.operands);
            let mut statements: Vec<_> =
                arguments.map(|(&parameter, value)| Statement::copy(parameter, value)).collect();
            Builder { symbols: self.symbols, statements: &mut statements, at: binding.at }
                .run_in_place(push, step.body);
            block.statements.splice(position..position, statements);
        });
        (consumer.op, consumer.operands) = (Op::Fold(outer), Values::from_slice(&[source, start]));
        self.has_changed = true;
    }

    fn counting_step(&mut self) -> Function {
        let parameters =
            Values::from_slice(&[self.symbols.named(name!("count")), self.symbols.temporary()]);
        let body = Builder { symbols: self.symbols, statements: &mut Vec::new(), at: None }.block(
            |code| {
                let one = code.constant(Constant::Number(1.0));
                Terminator::Return(code.op(Op::Binary(BinaryOp::Add), [parameters[0], one]))
            },
        );
        Function { parameters, body }
    }
}
