//! Says what each use of a value does with an array that the value holds.

use crate::keli::ir::{
    Block, Global, Item, Label, Let, Op, Statement, Symbols, Table, Terminator, Value,
};
use crate::keli::library::Library;
use crate::keli::optimize::updates::twin_of;
use crate::keli::optimize::{library, primitives};
use crate::source::Name;

/// A value in a variant is the result of the operation, or the parameter of a jump.
#[derive(Clone, Copy)]
pub enum Use {
    Pass(Value),
    Get(Name, Value),
    /// As this property of a new object.
    Store(Name, Value),
    /// The object is copied, but for this property.
    Keep(Name, Value),
    /// The array is updated, which may also give it back as it is.
    Update(Value),
    Item(Value),
    /// To a function of the program, at this position.
    Argument(Global, usize),
    Return,
    /// It is looked at, and nothing is taken from it.
    Inspect,
    /// It is not kept, but its items may be.
    Borrow,
    Escape,
}

pub fn classify(binding: &Let, position: usize, symbols: &Symbols) -> Use {
    let result = binding.result;
    match (&binding.op, position) {
        (Op::Copy, _) => Use::Pass(result),
        (Op::Get(key), _) => Use::Get(*key, result),
        (Op::Object(layout), _) => Use::Store(layout.keys[position], result),
        (Op::With(key), 0) => Use::Keep(*key, result),
        (Op::With(key), _) => Use::Store(*key, result),
        (Op::Item, 0) => Use::Item(result),
        (Op::TagOf | Op::Length | Op::Equal(_), _) => Use::Inspect,
        (Op::Foreign(foreign), _) if primitives::only_measures(foreign) => Use::Inspect,
        (Op::Foreign(foreign), _) if primitives::only_looks_into(foreign, position) => Use::Borrow,
        (Op::Call(_), 1) if twin_of(binding, symbols).is_some() => Use::Update(result),
        (Op::Call(_), 1..) => match binding.callee(symbols) {
            Some(callee) if callee.file() == Some(Library::get().signature.file()) => {
                by_library(callee, position - 1)
            }
            Some(callee) => Use::Argument(callee, position - 1),
            None => Use::Escape,
        },
        _ => Use::Escape,
    }
}

fn by_library(callee: Global, position: usize) -> Use {
    let Global::Function(_) = callee else { return Use::Escape };
    let Item { function, symbols, .. } = library::item(callee);
    let (parameter, mut is_borrowed) = (function.parameters[position], true);
    function.body.walk(&mut |block| {
        is_borrowed &= !block.terminator.operands().contains(&parameter);
        for binding in block.lets() {
            let is_plain = binding.callee(symbols) != Some(callee);
            is_borrowed &= !binding
                .op
                .function()
                .is_some_and(|inner| inner.body.free_variables(symbols).contains(&parameter));
            for (position, _) in
                binding.operands.iter().enumerate().filter(|&(_, &operand)| operand == parameter)
            {
                is_borrowed &= is_plain
                    && matches!(
                        classify(binding, position, symbols),
                        Use::Inspect | Use::Item(_) | Use::Borrow
                    );
            }
        }
    });
    if is_borrowed { Use::Borrow } else { Use::Escape }
}

/// The uses of each variable of an item. To be captured by a lambda is to escape.
pub fn index(item: &Item) -> Table<Value, Vec<Use>> {
    let mut indexer = Indexer {
        symbols: &item.symbols,
        uses: item.symbols.table(),
        levels: Table::default(),
        labels: Table::default(),
        level: 0,
    };
    indexer.block(&item.function.body);
    indexer.uses
}

struct Indexer<'a> {
    symbols: &'a Symbols,
    uses: Table<Value, Vec<Use>>,
    /// The number of lambdas around each binding.
    levels: Table<Value, u32>,
    labels: Table<Label, &'a [Value]>,
    level: u32,
}

impl<'a> Indexer<'a> {
    fn block(&mut self, block: &'a Block) {
        for statement in &block.statements {
            match statement {
                Statement::Join(join) => {
                    self.open(join.label, &join.parameters);
                    self.block(&join.scope);
                }
                Statement::Let(binding) => {
                    for (position, &operand) in binding.operands.iter().enumerate() {
                        if self.symbols.variable(operand).is_some() {
                            self.add(operand, classify(binding, position, self.symbols));
                        }
                    }
                    self.levels[binding.result] = self.level;
                    if let Some(function) = binding.op.function() {
                        self.level += 1;
                        function
                            .parameters
                            .iter()
                            .for_each(|&parameter| self.levels[parameter] = self.level);
                        self.block(&function.body);
                        self.level -= 1;
                    }
                }
            }
        }
        match &block.terminator {
            Terminator::Return(value) => {
                self.add(*value, if self.level == 0 { Use::Return } else { Use::Escape })
            }
            Terminator::Jump(label, arguments) => self.pass(arguments, *label),
            Terminator::Loop(repeat) => {
                self.open(repeat.label, &repeat.parameters);
                self.pass(&repeat.initial, repeat.label);
            }
            _ => {}
        }
        block.terminator.blocks().for_each(|inner| self.block(inner));
    }

    fn open(&mut self, label: Label, parameters: &'a [Value]) {
        self.labels[label] = parameters;
        parameters.iter().for_each(|&parameter| self.levels[parameter] = self.level);
    }

    fn pass(&mut self, arguments: &[Value], label: Label) {
        for (&argument, &parameter) in arguments.iter().zip(self.labels[label]) {
            self.add(argument, Use::Pass(parameter));
        }
    }

    fn add(&mut self, value: Value, found: Use) {
        let is_captured = self.levels[value] != self.level;
        self.uses[value].push(if is_captured { Use::Escape } else { found });
    }
}
