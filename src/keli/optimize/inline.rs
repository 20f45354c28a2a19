//! Inlining: puts the body of a function in the place of a call, where that gives later passes
//! something to remove. Engines inline small functions well enough for the sake of the call alone.
//!
//! | The function | is inlined if |
//! |---|---|
//! | is one small piece of foreign code, or a tiny one of the library | always |
//! | calls a parameter | it is handed a lambda, which `simplify` then finds at its call |
//! | builds a tagged value, or matches a parameter | the caller matches that value, or has built it |
//! | folds an array | the caller has just made that array, so `fusion` can drop it |
//! | is a member of a constant dictionary | always |
//! | is the library's, and uses a dictionary | that is constant, and the function is small or the order native |
//! | is the module's own, and updates an array | always, so that each array gets its own `in_place` |
//!
//! ```text
//! v2 = call(@plus, a, 1)    →    v2 = +(a, 1)
//! ```

mod members;

use std::sync::Arc;

use super::callee::Callee;
use super::splice::splice;
use super::{Context, library, updates};
use crate::keli::ir::{
    Block, Builder, Contents, Effect, Foreign, Global, Item, Label, Let, Op, Statement, Symbols,
    Table, Terminator, Value, fill_holes,
};
use crate::keli::resolve::Role;

/// Engines parse by recursion, so no loop or branch is added below this many blocks.
const DEEPEST: u32 = 40;

/// The sizes of functions that are always inlined, and that may be for the sake of a tagged value.
const TINY: usize = 3;
const SMALL: usize = 14;

pub fn run(item: &mut Item, context: Context) -> bool {
    let mut inliner = Inliner {
        context,
        own: item.global(),
        symbols: &mut item.symbols,
        origins: Table::default(),
        is_matched: Table::default(),
        has_changed: false,
    };
    inliner.find_matched(&item.function.body, &mut Table::default());
    inliner.block(&mut item.function.body, 0);
    inliner.has_changed
}

pub fn calls_own_callee(item: &Item, context: Context) -> bool {
    let is_callee = |call: &Let| context.callees?.get(call.callee(&item.symbols)?);
    item.may_hold(Contents::PROGRAM_CALL)
        && item.function.body.any_let(|call| is_callee(call).is_some())
}

/// The calls that were left for `in_place` to see, and that it has left as they were.
pub fn updates(item: &mut Item, _: Context) -> bool {
    let tiny_update = |call: &Let, symbols: &Symbols| {
        updates::twin_of(call, symbols)?;
        Some(library::item(call.callee(symbols)?))
            .filter(|callee| callee.function.body.size() <= TINY)
    };
    item.expand(
        |call, symbols| tiny_update(call, symbols).is_some(),
        |call, code| {
            let callee = tiny_update(&call, code.symbols).expect("it was chosen");
            splice(callee, call.arguments(), call.result, code, true)
        },
    )
}

struct Inliner<'a> {
    context: Context<'a>,
    own: Option<Global>,
    symbols: &'a mut Symbols,
    origins: Table<Value, Origin>,
    is_matched: Table<Value, bool>,
    has_changed: bool,
}

/// What has made a value.
#[derive(Clone, Copy, PartialEq, Default)]
enum Origin {
    #[default]
    Unknown,
    Lambda,
    Constructor,
    /// A range, or a fold that builds an array.
    Producer,
}

impl<'a> Inliner<'a> {
    /// Walks back from the end, so a join point's uses are seen before its jumps.
    fn find_matched<'b>(&mut self, block: &'b Block, joins: &mut Table<Label, &'b [Value]>) {
        block.terminator.blocks().for_each(|inner| self.find_matched(inner, joins));
        if let Terminator::Jump(label, arguments) = &block.terminator {
            for (&argument, &parameter) in arguments.iter().zip(joins[*label]) {
                self.is_matched[argument] |= self.is_matched[parameter];
            }
        }
        for statement in block.statements.iter().rev() {
            match statement {
                Statement::Join(join) => joins[join.label] = &join.parameters,
                Statement::Let(Let { op: Op::TagOf, operands, .. }) => {
                    self.is_matched[operands[0]] = true
                }
                // The mark of a lambda stands for what it returns.
                Statement::Let(Let { op: Op::Lambda(lambda), result, .. })
                    if self.is_matched[*result] =>
                {
                    lambda.body.walk_own(&mut |block| {
                        if let Terminator::Return(value) = block.terminator {
                            self.is_matched[value] = true;
                        }
                    });
                }
                Statement::Let(call) if let Some(callee) = self.callee(call) => {
                    let is_matched = callee.is_constructor && self.is_matched[call.result];
                    let called = callee.called.iter().filter(|_| is_matched);
                    for position in callee.matched.iter().chain(called).copied() {
                        self.is_matched[call.arguments()[position]] = true;
                    }
                }
                Statement::Let(_) => {}
            }
            statement.block().into_iter().for_each(|inner| self.find_matched(inner, joins));
        }
    }

    fn block(&mut self, block: &mut Block, depth: u32) {
        // Statements stay in place up to the first that is replaced. The rest then wait here, last first.
        let (statements, mut pending, mut next) = (&mut block.statements, Vec::new(), 0);
        loop {
            if next == statements.len() {
                let Some(statement) = pending.pop() else { break };
                statements.push(statement);
            }
            let statement = &mut statements[next];
            if let Statement::Let(binding) = statement {
                if let Some((replacement, is_final)) = self.replacement(binding, depth) {
                    pending.extend(statements.drain(next..).skip(1).rev());
                    match is_final {
                        true => statements.extend(replacement),
                        false => pending.extend(replacement.into_iter().rev()),
                    }
                    (next, self.has_changed) = (statements.len(), true);
                    continue;
                }
                self.note_origin(binding);
            }
            statement.block_mut().into_iter().for_each(|inner| self.block(inner, depth + 1));
            next += 1;
        }
        block.terminator.blocks_mut().for_each(|inner| self.block(inner, depth + 1));
    }

    /// Also says whether to leave it as it is. What the library calls may be worth inlining here, but a
    /// program's calls can go round.
    fn replacement(&mut self, call: &mut Let, depth: u32) -> Option<(Vec<Statement>, bool)> {
        if !matches!(call.op, Op::Call(_)) {
            return Some((self.member(call)?, false));
        }
        let (callee, mut statements) = (self.callee_to_inline(call, depth)?, Vec::new());
        let mut code = Builder { symbols: self.symbols, statements: &mut statements, at: call.at };
        splice(&callee.item, call.arguments(), call.result, &mut code, callee.is_standard);
        self.origins[call.result] = match (callee.is_producer, callee.is_constructor) {
            (true, _) => Origin::Producer,
            (_, true) => Origin::Constructor,
            _ => Origin::Unknown,
        };
        Some((statements, !callee.is_standard))
    }

    fn member(&mut self, binding: &Let) -> Option<Vec<Statement>> {
        let mut statements = Vec::new();
        let mut code =
            Builder { symbols: self.symbols, statements: &mut statements, at: binding.at };
        members::resolve(binding, &mut code).map(|()| statements)
    }

    fn note_origin(&mut self, binding: &Let) {
        self.origins[binding.result] = match &binding.op {
            Op::Lambda(_) => Origin::Lambda,
            Op::Object(layout) if layout.tag.is_some() => Origin::Constructor,
            Op::Range => Origin::Producer,
            _ => return,
        };
    }

    /// Meanwhile it inlines foreign code, and gives a call of the library its effect.
    fn callee_to_inline(&mut self, call: &mut Let, depth: u32) -> Option<&'a Callee> {
        self.inline_template(call);
        let callee = self.callee(call)?;
        if callee.is_standard {
            call.op = Op::Call(callee.effect);
        }
        self.is_worthwhile(callee, call, depth).then_some(callee)
    }

    fn inline_template(&mut self, call: &mut Let) {
        let scope = self.context.scope;
        let Some(Global::Function(id)) = call.callee(self.symbols) else { return };
        let function = scope.function(id);
        let Some(inline) = function.inline.as_deref().filter(|_| function.role == Role::Plain)
        else {
            return;
        };
        call.operands = fill_holes(inline, call.arguments(), scope, self.symbols);
        let template = Arc::clone(&inline.template);
        call.op = Op::Foreign(Foreign { template, effect: Effect::Any, is_in_place: false });
        self.has_changed = true;
    }

    fn callee(&self, call: &Let) -> Option<&'a Callee> {
        match call.callee(self.symbols).filter(|&callee| Some(callee) != self.own)? {
            callee @ Global::Function(id) if self.context.scope.is_standard(id.file) => {
                Some(library::callee(callee))
            }
            callee => self.context.callees?.get(callee),
        }
    }

    fn is_worthwhile(&self, callee: &Callee, call: &Let, depth: u32) -> bool {
        // Coverage tools count the runs of a lambda better than those of a loop.
        let must_stay = !callee.is_inlinable
            || updates::twin_of(call, self.symbols).is_some()
            || (self.context.options.for_coverage
                && callee.is_producer
                && !callee.called.is_empty());
        if must_stay {
            return false;
        }
        if callee.is_standard && callee.size <= TINY && callee.folded.is_empty() {
            return true;
        }
        let is_given = |positions: &[usize], origin| {
            positions.iter().any(|&position| self.origins[call.arguments()[position]] == origin)
        };
        let saves_tag = (callee.is_constructor && self.is_matched[call.result])
            || is_given(&callee.matched, Origin::Constructor);
        // Another dictionary may pass further ones on, and each level would multiply the code.
        let saves_dictionary = callee.invoked.iter().any(|&position| {
            members::dictionary(call.arguments()[position], self.symbols)
                .is_some_and(|known| callee.size <= SMALL || members::has_native_order(known))
        });
        depth < DEEPEST
            && (saves_dictionary
                || is_given(&callee.called, Origin::Lambda)
                || is_given(&callee.folded, Origin::Producer)
                || (saves_tag && (callee.size <= SMALL || !callee.is_standard))
                || (callee.updates && !callee.is_standard))
    }
}
