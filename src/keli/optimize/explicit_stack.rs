//! Defunctionalised continuations: recursion that keeps its frames on the heap.
//!
//! A function that calls itself at most once on each path becomes two loops. The first goes down, and
//! at each call links a frame with the variables that are still needed. The second takes the frames
//! back, and does what came after each call. So effects happen in the order that they always did.
//!
//! ```text
//! v4 = call(@sum, v3)          down:  frame = object[below, v2](stack, v2); jump down(v3, frame)
//! v5 = +(v2, v4)          →
//! return v5                    up:    v6 = get.v2(stack); v5 = +(v6, result); jump up(v5, below)
//! ```
//!
//! It also serves any call inside a returned tag that `modulo_cons` cannot, since a property is read
//! after it.

use super::Context;
use super::modulo_cons::{Site, may_write};
use super::self_loop::{SelfLoop, constructors_around, final_call, is_linear, is_tail_call};
use crate::keli::ir::{
    Block, Builder, Constant, Copier, Global, Item, Label, Layout, Loop, Op, Statement, Symbols,
    Terminator, Value, Values,
};
use crate::name;
use crate::source::Name;

pub fn run(item: &mut Item, context: Context) -> bool {
    let Some(own) = item.global() else { return false };
    // The library recurses only as deep as a balanced tree, and the engine's stack is faster.
    let takes_any = !context.is_library() && is_linear(&item.function.body, own, &item.symbols);
    let sites = Sites { own, takes_any };
    if !sites.need_frames(item) {
        return false;
    }
    let stack = item.symbols.named(name!("stack"));
    let repeat = SelfLoop::new(item, own, Values::from_slice(&[stack]));
    let unchanging =
        item.function.parameters.iter().copied().filter(|&value| !repeat.changes(value)).collect();
    let unwind = item.symbols.add_label();
    let mut descent = Descent { sites, repeat, stack, unwind, unchanging, frames: Vec::new() };
    descent.block(&mut item.function.body, &mut item.symbols);

    let Descent { repeat, frames, .. } = descent;
    let empty = item.symbols.add_constant(Constant::Undefined);
    repeat.close(item, &[empty]);
    let Item { function, symbols, .. } = item;
    let state = [name!("result"), name!("stack")].map(|name| symbols.named(name));
    let scope = std::mem::take(&mut function.body);
    (function.body.at, function.body.span) = (scope.at, scope.span);
    function.body.statements.push(Statement::join(unwind, state, Block { span: None, ..scope }));
    function.body.terminator = ascent(frames, state, symbols);
    true
}

#[derive(Clone, Copy)]
struct Sites {
    own: Global,
    takes_any: bool,
}

impl Sites {
    /// The position of a call that gets a frame.
    fn find(self, block: &Block, symbols: &Symbols) -> Option<usize> {
        let call =
            final_call(block, self.own, symbols).filter(|&call| !is_tail_call(block, call))?;
        (self.takes_any || constructors_around(block, call).is_some()).then_some(call)
    }

    /// Not if `modulo_cons` serves every call. Nor if every path has one: that recursion cannot end,
    /// and should overflow the stack rather than fill the heap.
    fn need_frames(self, item: &Item) -> bool {
        let (may_write, mut is_needed) = (may_write(item, self.own), false);
        item.function.body.walk_own(&mut |block| {
            is_needed |= self.find(block, &item.symbols).is_some()
                && Site::of(block, self.own, &item.symbols, may_write).is_none();
        });
        is_needed && self.has_base_case(&item.function.body, &item.symbols)
    }

    fn has_base_case(self, block: &Block, symbols: &Symbols) -> bool {
        let scopes = block.statements.iter().filter(|statement| statement.as_let().is_none());
        let mut inner = scopes.filter_map(Statement::block).chain(block.terminator.blocks());
        final_call(block, self.own, symbols).is_none()
            && (matches!(block.terminator, Terminator::Return(_) | Terminator::Throw(_))
                || inner.any(|inner| self.has_base_case(inner, symbols)))
    }
}

/// What one call leaves to do.
struct Frame {
    result: Value,
    saved: Vec<(Name, Value)>,
    continuation: Block,
}

struct Descent {
    sites: Sites,
    repeat: SelfLoop,
    stack: Value,
    unwind: Label,
    /// The parameters that the second loop can read as they are.
    unchanging: Values,
    frames: Vec<Frame>,
}

impl Descent {
    fn block(&mut self, block: &mut Block, symbols: &mut Symbols) {
        if let Some(call) = self.sites.find(block, symbols) {
            self.push_frame(block, call, symbols);
        } else if !self.repeat.replace_tail_call(block, symbols)
            && let Terminator::Return(value) = block.terminator
        {
            block.terminator = Terminator::jump(self.unwind, [value, self.stack]);
        }
        let scopes = block.statements.iter_mut().filter(|statement| statement.as_let().is_none());
        for inner in scopes.filter_map(Statement::block_mut).chain(block.terminator.blocks_mut()) {
            self.block(inner, symbols);
        }
    }

    fn push_frame(&mut self, block: &mut Block, position: usize, symbols: &mut Symbols) {
        let (statements, terminator) =
            (block.statements.split_off(position + 1), std::mem::take(&mut block.terminator));
        let continuation = Block { statements, terminator, at: block.at, span: None };
        let Some(Statement::Let(call)) = block.statements.pop() else {
            unreachable!("a site has a call")
        };
        let mut needed = continuation.free_variables(symbols);
        needed.retain(|value| *value != call.result && !self.unchanging.contains(value));
        // No Keli name holds a `$`.
        let key = |(index, value): (usize, Value)| {
            let name = symbols.variable(value).and_then(|variable| variable.name);
            (Name::new(&format!("{}${index}", name.map_or("value", Name::as_str))), value)
        };
        let saved: Vec<_> = needed.into_iter().enumerate().map(key).collect();
        let mut code = Builder { symbols, statements: &mut block.statements, at: call.at };
        // With one site there is nothing to tell apart, but the first does not know that it is alone.
        let site = (!self.frames.is_empty())
            .then(|| (name!("site"), code.constant(Constant::Number(self.frames.len() as f64))));
        let properties =
            [(name!("below"), self.stack)].into_iter().chain(site).chain(saved.iter().copied());
        let (keys, values): (Vec<_>, Values) = properties.unzip();
        let frame = code.op(Op::Object(Layout::plain(keys)), values);
        (block.terminator, block.at) = (self.repeat.next(&call, &[frame]), call.at);
        self.frames.push(Frame { result: call.result, saved, continuation });
    }
}

/// The loop that takes the frames back, starting from the deepest result and the full stack.
fn ascent(frames: Vec<Frame>, initial: [Value; 2], symbols: &mut Symbols) -> Terminator {
    let label = symbols.add_label();
    let [result, stack] = [name!("result"), name!("stack")].map(|name| symbols.named(name));
    let mut code = Builder { symbols, statements: &mut Vec::new(), at: None };
    let mut arms = Vec::new();
    for frame in frames {
        let mut reads = Vec::new();
        let mut reader =
            Builder { symbols: code.symbols, statements: &mut reads, at: frame.continuation.at };
        let restored: Values =
            frame.saved.iter().map(|&(key, _)| reader.op(Op::Get(key), [stack])).collect();
        let mut copier = Copier::within(code.symbols);
        copier.replace(frame.result, result);
        frame.saved.iter().zip(restored).for_each(|(&(_, old), new)| copier.replace(old, new));
        let mut arm = copier.block(&frame.continuation);
        arm.rewrite_own(&mut |block| {
            if let Terminator::Return(value) = block.terminator {
                let mut code = Builder {
                    symbols: code.symbols,
                    statements: &mut block.statements,
                    at: block.at,
                };
                block.terminator =
                    Terminator::jump(label, [value, code.op(Op::Get(name!("below")), [stack])]);
            }
        });
        arm.statements.splice(..0, reads);
        arms.push((Constant::Number(arms.len() as f64), arm));
    }
    let (_, mut resume) = arms.remove(0);
    if !arms.is_empty() {
        resume = code.block(|code| {
            Terminator::switch(code.op(Op::Get(name!("site")), [stack]), arms, resume)
        });
    }
    let done = Terminator::Return(result).into();
    let body = Terminator::switch(stack, vec![(Constant::Undefined, done)], resume).into();
    let (parameters, initial) =
        (Values::from_slice(&[result, stack]), Values::from_slice(&initial));
    Terminator::Loop(Box::new(Loop { label, parameters, initial, body }))
}
