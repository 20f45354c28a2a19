//! Tail duplication: gives the last recursive call on a path its own copy of the join points that follow.
//!
//! The passes that make loops can then see all that happens after a call in the call's own block.
//!
//! ```text
//! join j0(rest) {                          …
//!   … v3 = call(@build, v2)                v3 = call(@build, v2)
//!     jump j0(v3)                    →     v5 = Chain.Wrap[_value](v3)
//! }                                        return v5
//! v4 = Chain.Wrap[_value](rest)
//! return v4
//! ```

use super::Context;
use super::self_loop::{as_self_call, is_linear};
use crate::keli::ir::{Block, Copier, Global, Item, Label, Statement, Symbols, Terminator, Value};

/// Statements that may be added to one function. Only many calls before much shared code get near it.
const BUDGET: usize = 20_000;

/// Where the function calls itself twice on a path, only a constructor is worth copying.
const LONGEST_CONSTRUCTOR: usize = 80;

pub fn run(item: &mut Item, context: Context) -> bool {
    let Some(own) = item.global() else { return false };
    let takes_any = !context.is_library() && is_linear(&item.function.body, own, &item.symbols);
    let mut duplicator = Duplicator { own, symbols: &mut item.symbols, takes_any, budget: BUDGET };
    duplicator.block(&mut item.function.body, None);
    duplicator.budget < BUDGET
}

struct Duplicator<'a> {
    own: Global,
    symbols: &'a mut Symbols,
    takes_any: bool,
    budget: usize,
}

/// A join point around the block at hand.
struct Continuation<'a> {
    label: Label,
    parameters: &'a [Value],
    statements: &'a [Statement],
    terminator: &'a Terminator,
    at: Option<u32>,
    outer: Option<&'a Self>,
}

impl Duplicator<'_> {
    fn block(&mut self, block: &mut Block, outer: Option<&Continuation>) {
        let last_call = block
            .statements
            .iter()
            .rposition(|statement| as_self_call(statement, self.own, self.symbols).is_some());
        if let (Some(position), Some(continuation)) = (last_call, outer)
            && self.is_worth_copying(continuation)
        {
            return self.append_copies(block, position, continuation);
        }
        if let Terminator::Switch(_) = block.terminator {
            block.terminator.blocks_mut().for_each(|arm| self.block(arm, outer));
        }
        for index in (last_call.unwrap_or(0)..block.statements.len()).rev() {
            let (before, statements) = block.statements.split_at_mut(index + 1);
            let Statement::Join(join) = &mut before[index] else { continue };
            let (label, parameters, terminator) = (join.label, &join.parameters, &block.terminator);
            let continuation =
                Continuation { label, parameters, statements, terminator, at: block.at, outer };
            self.block(&mut join.scope, Some(&continuation));
        }
    }

    fn is_worth_copying(&mut self, innermost: &Continuation) -> bool {
        let mut size = 0;
        for continuation in std::iter::successors(Some(innermost), |inner| inner.outer) {
            let is_straight = continuation.terminator.blocks().next().is_none()
                && continuation.statements.iter().all(|statement| {
                    statement.as_let().is_some_and(|binding| binding.op.effect().is_removable())
                });
            if !(self.takes_any || is_straight) {
                return false;
            }
            let inner = continuation
                .statements
                .iter()
                .filter_map(Statement::block)
                .chain(continuation.terminator.blocks());
            size += 1 + continuation.statements.len() + inner.map(Block::size).sum::<usize>();
        }
        let fits = size <= self.budget && (self.takes_any || size <= LONGEST_CONSTRUCTOR);
        self.budget -= if fits { size } else { 0 };
        fits
    }

    fn append_copies(&mut self, block: &mut Block, position: usize, innermost: &Continuation) {
        let (statements, terminator) =
            (block.statements.split_off(position + 1), std::mem::take(&mut block.terminator));
        let mut rest = Block { statements, terminator, at: block.at, span: None };
        for continuation in std::iter::successors(Some(innermost), |inner| inner.outer) {
            let join =
                Statement::join(continuation.label, continuation.parameters.iter().copied(), rest);
            let statements =
                [join].into_iter().chain(continuation.statements.iter().cloned()).collect();
            rest = Block {
                statements,
                terminator: continuation.terminator.clone(),
                at: continuation.at,
                span: None,
            };
        }
        let mut copy = Copier::within(self.symbols).block(&rest);
        block.statements.append(&mut copy.statements);
        (block.terminator, block.at) = (copy.terminator, copy.at);
    }
}
