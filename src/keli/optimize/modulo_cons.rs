//! Tail recursion modulo cons: a recursive call inside the value being returned.
//!
//! The value is built first, with a hole where the call stood, and the next iteration fills that hole.
//! A dummy first cell receives the whole result. No cell is seen by anyone before it is complete, so
//! the mutation cannot be observed.
//!
//! ```text
//! v4 = call(@copy, v3)                     v5 = List.Cons[value, next](v2, undefined)
//! v5 = List.Cons[value, next](v2, v4)  →   set.next(last, v5)
//! return v5                                jump j0(v3, v5)
//! ```

use super::Context;
use super::self_loop::{SelfLoop, as_self_call, constructors_around, final_call};
use crate::keli::ir::{
    Block, Builder, Constant, Effect, Global, Item, Layout, Let, Op, Statement, Symbols,
    Terminator, Value, Values,
};
use crate::name;
use crate::source::Name;

/// Among more keys than this, the hole is found by its key at run time. That is slower, but shorter.
const MOST_TESTED_KEYS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Property(Name),
    Index(usize),
}

pub fn run(item: &mut Item, _: Context) -> bool {
    let Some(own) = item.global() else { return false };
    let (may_write, mut keys) = (may_write(item, own), Vec::new());
    item.function.body.walk_own(&mut |block| {
        let key = Site::of(block, own, &item.symbols, may_write).map(|site| site.key);
        keys.extend(key.filter(|key| !keys.contains(key)));
    });
    let Some(&first_key) = keys.first() else { return false };
    let [first, last, hole] =
        [name!("first"), name!("last"), name!("hole")].map(|name| item.symbols.named(name));
    let cells = Cells { first, last, hole, keys };
    let repeat = SelfLoop::new(item, own, cells.state(last, hole));
    let Item { function, symbols, .. } = item;
    function.body.rewrite_own(&mut |block| match Site::of(block, own, symbols, may_write) {
        Some(site) => cells.extend(block, &site, &repeat, symbols),
        None if repeat.replace_tail_call(block, symbols) => {}
        None => cells.complete(block, symbols),
    });
    let initial = cells.state(first, symbols.add_constant(first_key.constant()));
    repeat.close(item, &initial);
    let mut code = Builder {
        symbols: &mut item.symbols,
        statements: &mut item.function.body.statements,
        at: None,
    };
    let (op, nothing) = match first_key {
        Key::Property(name) => {
            (Op::Object(Layout::plain([name])), Some(code.constant(Constant::Undefined)))
        }
        Key::Index(_) => (Op::Object(Layout::plain([])), None),
    };
    code.bind(first, op, nothing);
    true
}

/// Whether a property could change while the function runs. If so, no read may go ahead of a call.
pub fn may_write(item: &Item, own: Global) -> bool {
    let writes = |binding: &Let| {
        binding.op.effect() == Effect::Any && binding.callee(&item.symbols) != Some(own)
    };
    item.function.body.any_let(writes)
}

/// A block that ends in a recursive call inside constructors.
pub struct Site {
    call: usize,
    innermost: usize,
    /// Where the call stands in the innermost constructor.
    operand: usize,
    key: Key,
}

impl Site {
    pub fn of(block: &Block, own: Global, symbols: &Symbols, may_write: bool) -> Option<Self> {
        let call = final_call(block, own, symbols)?;
        let innermost = constructors_around(block, call)?[0];
        if may_write
            && block.statements[call + 1..].iter().any(|later| later.effect() > Effect::Pure)
        {
            return None;
        }
        let result = as_self_call(&block.statements[call], own, symbols)?.result;
        let constructor = block.statements[innermost].as_let()?;
        let operand = constructor.operands.iter().position(|&value| value == result)?;
        let key = match &constructor.op {
            Op::Object(layout) => Key::Property(layout.keys[operand]),
            Op::With(key) => Key::Property(*key),
            _ => Key::Index(operand),
        };
        Some(Self { call, innermost, operand, key })
    }
}

impl Key {
    fn constant(self) -> Constant {
        match self {
            Self::Property(name) => Constant::text(name.as_str()),
            Self::Index(index) => Constant::Number(index as f64),
        }
    }

    fn get(self, cell: Value, code: &mut Builder) -> Value {
        match self {
            Self::Property(name) => code.op(Op::Get(name), [cell]),
            Self::Index(_) => {
                let index = code.constant(self.constant());
                code.op(Op::Item, [cell, index])
            }
        }
    }

    fn set(self, cell: Value, value: Value, code: &mut Builder) -> Value {
        match self {
            Self::Property(name) => code.op(Op::Set(name), [cell, value]),
            Self::Index(_) => {
                let index = code.constant(self.constant());
                code.op(Op::SetItem, [cell, index, value])
            }
        }
    }
}

struct Cells {
    first: Value,
    last: Value,
    /// The key of the hole in the last cell, where there is a choice.
    hole: Value,
    keys: Vec<Key>,
}

impl Cells {
    /// What the loop carries.
    fn state(&self, last: Value, hole: Value) -> Values {
        [last].into_iter().chain((self.keys.len() > 1).then_some(hole)).collect()
    }

    fn fill_hole(&self, value: Value, code: &mut Builder) {
        match self.keys[..] {
            [only] => _ = only.set(self.last, value, code),
            [one, other] => {
                let label = code.symbols.add_label();
                let [then, otherwise]: [_; MOST_TESTED_KEYS] = [one, other].map(|key| {
                    code.block(|code| {
                        key.set(self.last, value, code);
                        Terminator::jump(label, [])
                    })
                });
                let scope = code.block(|_| {
                    Terminator::switch(self.hole, vec![(one.constant(), then)], otherwise)
                });
                code.statements.push(Statement::join(label, [], scope));
            }
            _ => _ = code.op(Op::SetItem, [self.last, self.hole, value]),
        }
    }

    /// Builds the cells without the call, links them, and goes on with the call's arguments.
    fn extend(&self, block: &mut Block, site: &Site, repeat: &SelfLoop, symbols: &mut Symbols) {
        let Statement::Let(innermost) = &mut block.statements[site.innermost] else { return };
        innermost.operands[site.operand] = symbols.add_constant(Constant::Undefined);
        let (last, outermost) = (innermost.result, block.terminator.operands()[0]);
        symbols.suggest_name(last, name!("cell"));
        let Statement::Let(call) = block.statements.remove(site.call) else { return };
        let mut code = Builder { symbols, statements: &mut block.statements, at: call.at };
        self.fill_hole(outermost, &mut code);
        let state = self.state(last, code.constant(site.key.constant()));
        (block.terminator, block.at) = (repeat.next(&call, &state), call.at);
    }

    /// Puts what the block returns into the last hole, and returns the whole.
    fn complete(&self, block: &mut Block, symbols: &mut Symbols) {
        let Terminator::Return(value) = block.terminator else { return };
        let mut code = Builder { symbols, statements: &mut block.statements, at: block.at };
        self.fill_hole(value, &mut code);
        block.terminator = Terminator::Return(self.keys[0].get(self.first, &mut code));
    }
}
