//! Makes a loop of each fold, and drops each range that is only read.
//!
//! A fold over such a range counts. One that pushes exactly once for each item fills an array of the
//! right length from the start.
//!
//! ```text
//! v1 = range(0, n)                          join j0(v3) {
//! v3 = fold(v1, 0) by (total, i) {            loop j1(total, i) from (0, 0) {
//!   return +(total, i)                 →        switch <(i, n) {
//! }                                               true => jump j1(+(total, i), +(i, 1))
//!                                                 _ => jump j0(total)
//!                                           } } }
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::producers::pushes;
use super::{Context, splice};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Block, Builder, Census, Constant, Function, Item, Let, Loop, Op, Statement, Symbols,
    Terminator, Value, Variable,
};
use crate::name;

pub fn run(item: &mut Item, _: Context) -> bool {
    let mut expander = Expander::new(item);
    let ranges: FxHashSet<_> = expander.ranges.keys().copied().collect();
    let is_chosen = |binding: &Let, _: &Symbols| match binding.op {
        Op::Fold(_) => true,
        Op::Range => ranges.contains(&binding.result),
        Op::Length | Op::Item => ranges.contains(&binding.operands[0]),
        _ => false,
    };
    let has_changed = item.expand(is_chosen, |binding, code| expander.expand(binding, code));
    item.expand(
        |binding, _| matches!(binding.op, Op::Push),
        |push, code| {
            code.op(Op::Invoke(name!("push")), push.operands.clone());
            code.bind(push.result, Op::Copy, [push.operands[0]]);
        },
    );
    has_changed
}

#[derive(Clone, Copy)]
struct Range {
    start: Value,
    end: Value,
    /// Present if `end` is this plus one.
    last: Option<Value>,
    length: Value,
}

struct Expander {
    /// Those that nothing gets hold of.
    ranges: FxHashMap<Value, Range>,
    /// The folds that build an array, and whether that starts out empty.
    producers: FxHashMap<Value, bool>,
}

impl Expander {
    fn new(item: &mut Item) -> Self {
        let escapes = Census::of(item).escapes;
        let (mut ranges, mut producers) = (FxHashMap::default(), FxHashMap::default());
        let (mut predecessors, mut empty_arrays) = (FxHashMap::default(), FxHashSet::default());
        let symbols = &mut item.symbols;
        item.function.body.walk(&mut |block| {
            for Let { result, op, operands, .. } in block.lets() {
                match op {
                    Op::Binary(BinaryOp::Add) if symbols.is_number(operands[1], 1.0) => {
                        _ = predecessors.insert(*result, operands[0])
                    }
                    Op::Array if operands.is_empty() => _ = empty_arrays.insert(*result),
                    Op::Range if escapes[*result] == 0 => {
                        let (start, end, length) =
                            (operands[1], operands[2], symbols.named(name!("length")));
                        ranges.insert(
                            *result,
                            Range { start, end, last: predecessors.get(&end).copied(), length },
                        );
                    }
                    Op::Fold(step) if !pushes(step).is_empty() => {
                        _ = producers.insert(*result, empty_arrays.contains(&operands[1]))
                    }
                    _ => {}
                }
            }
        });
        Self { ranges, producers }
    }

    fn expand(&mut self, binding: Let, code: &mut Builder) {
        let Let { result, op, operands, .. } = binding;
        let range =
            self.ranges.get(if let Op::Range = op { &result } else { &operands[0] }).copied();
        match (op, range) {
            (Op::Fold(step), _) => {
                self.fold(*step, [operands[0], operands[1], result], range, code)
            }
            (Op::Range, Some(range)) => {
                let difference = offset(range.end, BinaryOp::Sub, range.start, code);
                let length = splice::library_call(name!("_atLeastZero"), &[difference], code);
                code.bind(range.length, Op::Copy, [length]);
            }
            (Op::Length, Some(range)) => _ = code.bind(result, Op::Copy, [range.length]),
            (_, Some(range)) => {
                let item = offset(operands[1], BinaryOp::Add, range.start, code);
                code.bind(result, Op::Copy, [item]);
            }
            (_, None) => unreachable!("it was chosen for its range"),
        }
    }

    fn fold(
        &self,
        step: Function,
        [source, mut start, result]: [Value; 3],
        range: Option<Range>,
        code: &mut Builder,
    ) {
        let (only_push, Function { parameters, mut body }) = (only_push(&step), step);
        let (accumulator, item) = (parameters[0], parameters[1]);
        let counter = if range.is_some() { item } else { code.symbols.named(name!("index")) };
        if code
            .symbols
            .variable(counter)
            .and_then(|variable| variable.name)
            .is_none_or(|name| name == "_")
        {
            code.symbols
                .rename(counter, Variable { name: Some(name!("index")), is_declared: false });
        }
        let is_unchanged = returns_only(&body, accumulator);
        let starts_empty = self.producers.get(&result).copied();
        if let (Some(position), Some(true)) = (only_push, starts_empty) {
            let length = range.map_or_else(|| code.op(Op::Length, [source]), |range| range.length);
            start = splice::library_call(name!("_slots"), &[length], code);
            let Statement::Let(push) = body.statements.remove(position) else {
                unreachable!("it is a push")
            };
            let mut stores = Vec::new();
            let mut store = Builder { symbols: code.symbols, statements: &mut stores, at: push.at };
            let index = range
                .map_or(counter, |range| offset(counter, BinaryOp::Sub, range.start, &mut store));
            store.op(Op::SetItem, [start, index, push.operands[1]]);
            store.bind(push.result, Op::Copy, [start]);
            body.statements.splice(position..position, stores);
        }
        // An array that is being built stays the same object, so the loop need not carry it.
        let is_carried = starts_empty.is_none() && !is_unchanged;
        let carried = |value: Value| is_carried.then_some(value).into_iter();
        if !is_carried {
            code.bind(accumulator, Op::Copy, [start]);
        }
        let [label, exit] = [(); 2].map(|()| code.symbols.add_label());
        let mut each = code.block(|code| {
            let one = code.constant(Constant::Number(1.0));
            let next = code.op(Op::Binary(BinaryOp::Add), [counter, one]);
            if range.is_none() {
                code.bind(item, Op::Item, [source, counter]);
            }
            body.rewrite_own(&mut |block| {
                if let Terminator::Return(value) = block.terminator {
                    block.terminator = Terminator::jump(label, carried(value).chain([next]));
                }
            });
            code.statements.append(&mut body.statements);
            std::mem::take(&mut body.terminator)
        });
        (each.at, each.span) = (body.at, body.span);
        let body = code.block(|code| {
            let (comparison, bound) = match range {
                Some(Range { last: Some(last), .. }) => (BinaryOp::LtEq, last),
                Some(Range { end, .. }) => (BinaryOp::Lt, end),
                None => (BinaryOp::Lt, code.op(Op::Length, [source])),
            };
            let has_more = code.op(Op::Binary(comparison), [counter, bound]);
            Terminator::branch(has_more, each, Terminator::jump(exit, carried(accumulator)).into())
        });
        let first = range.map_or_else(|| code.constant(Constant::Number(0.0)), |range| range.start);
        let (parameters, initial) = (
            carried(accumulator).chain([counter]).collect(),
            carried(start).chain([first]).collect(),
        );
        let scope =
            code.block(|_| Terminator::Loop(Box::new(Loop { label, parameters, initial, body })));
        code.statements.push(Statement::join(exit, carried(result), scope));
        if !is_carried {
            code.bind(result, Op::Copy, [start]);
        }
    }
}

/// The position of a `push` that runs exactly once in each step.
fn only_push(step: &Function) -> Option<usize> {
    step.body.statements.iter().position(|statement| {
        matches!(statement, Statement::Let(Let { op: Op::Push, operands, result, .. })
            if operands[0] == step.parameters[0] && returns_only(&step.body, *result))
    })
}

fn returns_only(body: &Block, value: Value) -> bool {
    let mut is_so = true;
    body.walk_own(&mut |block| {
        is_so &= !matches!(block.terminator, Terminator::Return(other) if other != value)
    });
    is_so
}

fn offset(value: Value, operator: BinaryOp, amount: Value, code: &mut Builder) -> Value {
    if code.symbols.is_number(amount, 0.0) {
        value
    } else {
        code.op(Op::Binary(operator), [value, amount])
    }
}
