//! Turns an array that a loop takes apart with `drop` into an offset into the array that it started from.
//!
//! A *suffix* is a parameter of the loop, a `drop` of a suffix, or a parameter that is passed only
//! suffixes. On the way round, one may only be measured and indexed, and no foreign code may run, since
//! that could change the source. On the way out, one that is needed whole is made.
//!
//! ```text
//! loop j0(items, total) from (given, 0) {        loop j0(start, total) from (0, 0) {
//!   v2 = item(items, 0)                     →      v2 = item(given, start)
//!   v3 = call(@drop, items, 1)                     v3 = +(start, 1)
//!   jump j0(v3, …)                                 jump j0(v3, …)
//! }                                              }
//! ```

use rustc_hash::FxHashMap;

use super::{Context, library, splice};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Block, Builder, Constant, Effect, Global, Item, Label, Let, Loop, Op, Statement, Symbols,
    Terminator, Value,
};
use crate::keli::library::Library;
use crate::keli::resolve::Kind;
use crate::name;

pub fn run(item: &mut Item, _: Context) -> bool {
    let drop = Global::Function(Library::get().method(Kind::Array, name!("drop"), 1));
    visit(&mut item.function.body, drop, &mut item.symbols)
}

/// An outer loop goes first, so that it need not make the array that an inner one leaves.
fn visit(block: &mut Block, drop: Global, symbols: &mut Symbols) -> bool {
    let mut has_changed = false;
    if let Terminator::Loop(repeat) = &mut block.terminator {
        if !repeat.body.any_let(|call| call.callee(symbols) == Some(drop)) {
            return visit_statements(block, drop, symbols);
        }
        for position in 0..repeat.parameters.len() {
            if let Some(better) = with_offset(repeat, position, drop, false, symbols) {
                (**repeat, has_changed) = (better, true);
            }
        }
    }
    block.terminator.blocks_mut().for_each(|inner| has_changed |= visit(inner, drop, symbols));
    has_changed | visit_statements(block, drop, symbols)
}

fn visit_statements(block: &mut Block, drop: Global, symbols: &mut Symbols) -> bool {
    let blocks = block.statements.iter_mut().filter_map(Statement::block_mut);
    blocks.fold(false, |has_changed, inner| visit(inner, drop, symbols) | has_changed)
}

fn with_offset(
    original: &Loop,
    position: usize,
    drop: Global,
    may_overrun: bool,
    symbols: &mut Symbols,
) -> Option<Loop> {
    let (mut repeat, source) = (original.clone(), original.initial[position]);
    let mut rewriter = Rewriter { source, drop, may_overrun, found: Found::default() };
    let passed: Vec<_> = (0..repeat.parameters.len()).map(|own| own == position).collect();
    rewriter.bind(&mut repeat.parameters, &passed, symbols);
    rewriter.found.labels.insert(repeat.label, Some(passed));
    repeat.initial[position] = symbols.add_constant(Constant::Number(0.0));
    rewriter.block(&mut repeat.body, symbols)?;
    match rewriter.found {
        // An offset of zero would not tell the source from a copy of it.
        Found { drops: false, .. } | Found { may_drop_none: true, makes_whole: true, .. } => None,
        Found { may_overrun: true, .. } if !may_overrun => {
            with_offset(original, position, drop, true, symbols)
        }
        _ => Some(repeat),
    }
}

struct Rewriter {
    source: Value,
    drop: Global,
    /// An offset may lie beyond the end of the source.
    may_overrun: bool,
    found: Found,
}

#[derive(Default)]
struct Found {
    /// Of each suffix.
    offsets: FxHashMap<Value, Value>,
    /// The loop's label and those inside it. Once one is jumped to: which parameters are suffixes.
    labels: FxHashMap<Label, Option<Vec<bool>>>,
    /// Suffixes that have been read at these indexes on the way to the code at hand.
    read: Vec<(Value, f64)>,
    drops: bool,
    may_drop_none: bool,
    may_overrun: bool,
    makes_whole: bool,
}

enum Reading {
    Length,
    IsEmpty,
    Has(Value),
    Item(Value),
}

/// Each step gives nothing if the loop is unfit.
impl Rewriter {
    fn block(&mut self, block: &mut Block, symbols: &mut Symbols) -> Option<()> {
        if self.is_exit(block) && !self.only_reads(block) {
            self.make_whole(block, symbols);
            return Some(());
        }
        let read = self.found.read.len();
        for statement in std::mem::take(&mut block.statements) {
            match statement {
                Statement::Let(binding) => {
                    let (statements, at) = (&mut block.statements, binding.at);
                    self.binding(binding, &mut Builder { symbols, statements, at })?;
                }
                Statement::Join(mut join) => {
                    self.found.labels.insert(join.label, None);
                    self.block(&mut join.scope, symbols)?;
                    let passed = self.found.labels[&join.label].clone().unwrap_or_default();
                    self.bind(&mut join.parameters, &passed, symbols);
                    block.statements.push(Statement::Join(join));
                }
            }
        }
        let passed = self.pass(block.terminator.operands_mut());
        match &mut block.terminator {
            Terminator::Jump(label, _) if let Some(known) = self.found.labels.get_mut(label) => {
                (*known.get_or_insert_with(|| passed.clone()) == passed).then_some(())?
            }
            Terminator::Loop(inner) => {
                self.bind(&mut inner.parameters, &passed, symbols);
                self.found.labels.insert(inner.label, Some(passed));
            }
            _ if passed.contains(&true) => return None,
            _ => {}
        }
        block.terminator.blocks_mut().try_for_each(|inner| self.block(inner, symbols))?;
        self.found.read.truncate(read);
        Some(())
    }

    fn is_suffix(&self, value: Value) -> bool {
        self.found.offsets.contains_key(&value)
    }

    fn bind(&mut self, parameters: &mut [Value], passed: &[bool], symbols: &mut Symbols) {
        for (parameter, _) in parameters.iter_mut().zip(passed).filter(|(_, passed)| **passed) {
            let offset = symbols.named(name!("offset"));
            self.found.offsets.insert(std::mem::replace(parameter, offset), offset);
        }
    }

    /// Says which of them were suffixes.
    fn pass(&self, arguments: &mut [Value]) -> Vec<bool> {
        let replace = |argument: &mut Value| {
            self.found.offsets.get(argument).map(|&offset| *argument = offset).is_some()
        };
        arguments.iter_mut().map(replace).collect()
    }

    fn is_exit(&self, block: &Block) -> bool {
        let mut leaves = true;
        block.walk_own(&mut |block| {
            if let Terminator::Jump(label, _) = block.terminator {
                leaves &= !self.found.labels.contains_key(&label);
            }
        });
        leaves
    }

    fn only_reads(&self, block: &Block) -> bool {
        let (mut uses, mut readings) = (0, 0);
        block.for_each_use(&mut |value| uses += usize::from(self.is_suffix(value)));
        block.walk_own(&mut |block| {
            readings += block.lets().filter_map(|binding| self.reading(binding)).count()
        });
        uses == readings && block.effect() < Effect::Any
    }

    /// By a call of `drop`, which `in_place` may yet improve.
    fn make_whole(&mut self, block: &mut Block, symbols: &mut Symbols) {
        let mut statements = Vec::new();
        for suffix in block.free_variables(symbols) {
            let Some(&offset) = self.found.offsets.get(&suffix) else { continue };
            let mut code = Builder { symbols, statements: &mut statements, at: block.at };
            let (zero, drop) =
                (code.constant(Constant::Number(0.0)), code.symbols.add_global(self.drop));
            let is_source = code.op(Op::Binary(BinaryOp::EqEqEq), [offset, zero]);
            let rest =
                |code: &mut Builder| code.op(Op::Call(Effect::Reads), [drop, self.source, offset]);
            block.substitute(suffix, code.choose(is_source, |_| self.source, rest));
            self.found.makes_whole = true;
        }
        block.statements.splice(..0, statements);
    }

    fn reading(&self, binding: &Let) -> Option<(Value, Reading)> {
        let suffix = binding.operands.iter().copied().find(|&value| self.is_suffix(value))?;
        let is = |name, arity| library::arguments_if_inlined(binding, name, arity);
        let reading = match binding.op {
            Op::Length => Reading::Length,
            Op::Item => Reading::Item(binding.operands[1]),
            _ if is(name!("isEmpty"), 0).is_some() => Reading::IsEmpty,
            _ => Reading::Has(is(name!("_has"), 1)?[1]),
        };
        Some((suffix, reading))
    }

    fn binding(&mut self, binding: Let, code: &mut Builder) -> Option<()> {
        if let Some((suffix, reading)) = self.reading(&binding) {
            let value = self.read(suffix, reading, code);
            code.bind(binding.result, Op::Copy, [value]);
        } else if binding.callee(code.symbols) == Some(self.drop)
            && let &[suffix, count] = binding.arguments()
            && self.is_suffix(suffix)
        {
            let offset = self.advance(suffix, count, code);
            self.found.offsets.insert(binding.result, offset);
        } else {
            let is_own_write = matches!(binding.op, Op::Set(_) | Op::SetItem);
            let mut is_fit = is_own_write || binding.op.effect() < Effect::Any;
            let statement = Statement::Let(binding);
            statement.for_each_use(&mut |value| is_fit &= !self.is_suffix(value));
            code.statements.push(is_fit.then_some(statement)?);
        }
        Some(())
    }

    fn read(&mut self, suffix: Value, reading: Reading, code: &mut Builder) -> Value {
        let (source, offset) = (self.source, self.found.offsets[&suffix]);
        let shifted = |index, code: &mut Builder| match code.symbols.is_number(index, 0.0) {
            true => offset,
            false => code.op(Op::Binary(BinaryOp::Add), [offset, index]),
        };
        let with_length = |operator, left, code: &mut Builder| {
            let length = code.op(Op::Length, [source]);
            code.op(Op::Binary(operator), [left, length])
        };
        match reading {
            Reading::Item(index) => {
                self.found.read.extend(number(index, code).map(|index| (suffix, index)));
                let index = shifted(index, code);
                code.op(Op::Item, [source, index])
            }
            Reading::Length => {
                let length = code.op(Op::Length, [source]);
                let left = code.op(Op::Binary(BinaryOp::Sub), [length, offset]);
                if self.may_overrun { at_least_zero(left, code) } else { left }
            }
            Reading::IsEmpty if self.may_overrun => with_length(BinaryOp::GtEq, offset, code),
            Reading::IsEmpty => with_length(BinaryOp::EqEqEq, offset, code),
            Reading::Has(index) => {
                let fits =
                    |code: &mut Builder| with_length(BinaryOp::Lt, shifted(index, code), code);
                if number(index, code).is_some_and(|index| index >= 0.0) {
                    return fits(code);
                }
                let zero = code.constant(Constant::Number(0.0));
                let is_natural = code.op(Op::Binary(BinaryOp::GtEq), [index, zero]);
                code.choose(is_natural, fits, |code| code.constant(Constant::Boolean(false)))
            }
        }
    }

    fn advance(&mut self, suffix: Value, count: Value, code: &mut Builder) -> Value {
        let (found, known) = (&mut self.found, number(count, code).filter(|&count| count > 0.0));
        let covers = |&(read, index): &(Value, f64)| {
            read == suffix && known.is_some_and(|count| count <= index + 1.0)
        };
        found.drops = true;
        found.may_drop_none |= known.is_none();
        found.may_overrun |= !found.read.iter().any(covers);
        let count = if known.is_some() { count } else { at_least_zero(count, code) };
        code.op(Op::Binary(BinaryOp::Add), [found.offsets[&suffix], count])
    }
}

fn number(value: Value, code: &Builder) -> Option<f64> {
    match code.symbols.constant(value)? {
        &Constant::Number(number) => Some(number),
        _ => None,
    }
}

fn at_least_zero(value: Value, code: &mut Builder) -> Value {
    splice::library_call(name!("_atLeastZero"), &[value], code)
}
