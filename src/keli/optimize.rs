//! Improves the core IR. Each pass is a function from IR to IR, in a file of its own.
//!
//! No pass changes a result, an effect or the order of effects. Each finds out quickly if an item has
//! nothing for it, so plain code stays cheap to compile.

mod dead_code;
mod equality;
mod eta;
mod explicit_stack;
mod final_calls;
mod inline;
pub mod library;
mod modulo_cons;
mod mutual_recursion;
mod primitives;
mod self_loop;
mod simplify;
mod tail_calls;

use std::panic::RefUnwindSafe;

use super::ir::{self, Item};
use super::resolve::Scope;
use crate::parallel;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub scope: Scope<'a>,
    pub observer: Option<&'a Observer>,
}

/// Is given each item as it was lowered, and then as each pass that changes it leaves it.
pub type Observer = dyn Fn(&'static str, &Item, Scope) + Send + Sync + RefUnwindSafe;

/// A name, and a function that says whether it changed the item.
type Pass = (&'static str, fn(&mut Item, Context) -> bool);

const EQUALITY: Pass = ("equality", equality::run);
const INLINE: Pass = ("inline", inline::run);
const SIMPLIFY: Pass = ("simplify", simplify::run);
const DEAD_CODE: Pass = ("dead_code", dead_code::run);
const FINAL_CALLS: Pass = ("final_calls", final_calls::run);
const EXPLICIT_STACK: Pass = ("explicit_stack", explicit_stack::run);
const MODULO_CONS: Pass = ("modulo_cons", modulo_cons::run);
const TAIL_CALLS: Pass = ("tail_calls", tail_calls::run);
const ETA: Pass = ("eta", eta::run);

pub fn module(module: &mut ir::Module, context: Context) {
    if let Some(observe) = context.observer {
        module.items.iter().for_each(|item| observe("lower", item, context.scope));
    }
    each_item(module, |item| reduce(item, context));
    mutual_recursion::run(&mut module.items, context);
    each_item(module, |item| {
        make_loops(item, context);
        finish(item, context);
    });
}

/// For an item that is in no cycle with others.
pub fn item(item: &mut Item, context: Context) {
    reduce(item, context);
    make_loops(item, context);
    finish(item, context);
}

fn reduce(item: &mut Item, context: Context) {
    context.run(EQUALITY, item);
    context.run(INLINE, item);
    tidy(item, context);
}

fn make_loops(item: &mut Item, context: Context) {
    if !self_loop::is_recursive(item) {
        return;
    }
    if context.run(FINAL_CALLS, item) {
        tidy(item, context);
    }
    // Each of these makes the one loop, and takes the tail calls along.
    [EXPLICIT_STACK, MODULO_CONS, TAIL_CALLS].into_iter().any(|pass| context.run(pass, item));
}

fn finish(item: &mut Item, context: Context) {
    if context.run(ETA, item) {
        tidy(item, context);
    }
}

/// What one of these removes can give the other more to do.
fn tidy(item: &mut Item, context: Context) {
    const MOST_ROUNDS: usize = 8;
    for _ in 0..MOST_ROUNDS {
        if !(context.run(SIMPLIFY, item) | context.run(DEAD_CODE, item)) {
            break;
        }
    }
}

fn each_item(module: &mut ir::Module, improve: impl Fn(&mut Item) + Sync) {
    parallel::map(ir::chunks(&mut module.items), |chunk| chunk.iter_mut().for_each(&improve));
}

impl Context<'_> {
    fn run(self, (name, pass): Pass, item: &mut Item) -> bool {
        let has_changed = pass(item, self);
        if has_changed {
            self.report(name, item);
        }
        has_changed
    }

    fn report(self, pass: &'static str, item: &Item) {
        ir::debug_validate(item, self.scope, pass);
        if let Some(observe) = self.observer {
            observe(pass, item, self.scope);
        }
    }

    fn is_library(self) -> bool {
        self.scope.imports.library.is_none()
    }
}
