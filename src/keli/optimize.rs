//! Improves the core IR. Each pass is a function from IR to IR, in a file of its own.
//!
//! No pass changes a result, an effect or the order of effects. One is skipped if an item's
//! [`Contents`] have nothing for it, so plain code stays cheap to compile.

mod callee;
mod contents;
mod dead_code;
mod effects;
mod equality;
mod eta;
mod explicit_stack;
mod final_calls;
mod folds;
mod fusion;
mod in_place;
mod inline;
mod json;
pub mod library;
mod modulo_cons;
mod mutual_recursion;
mod offsets;
mod peephole;
mod primitives;
mod producers;
mod self_loop;
mod simplify;
mod sinking;
mod specialise;
mod splice;
mod tail_calls;
mod threading;
mod unboxing;
mod updates;

use std::panic::RefUnwindSafe;

use self::callee::Callees;
use super::ir::{self, Contents, Item, ItemKind};
use super::resolve::Scope;
use crate::parallel;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub scope: Scope<'a>,
    pub options: Options<'a>,
    /// The module's own functions that may be inlined.
    callees: Option<&'a Callees>,
}

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// A tool will count what runs, so the program's functions and branches must run where they are written.
    pub for_coverage: bool,
    /// The names of passes to leave out, so that a test can try the others alone.
    pub skipped: &'a [String],
    pub observer: Option<&'a Observer>,
}

/// Is given each item as it was lowered, and then as each pass that changes it leaves it.
pub type Observer = dyn Fn(&'static str, &Item, Scope) + Send + Sync + RefUnwindSafe;

/// A name, the contents of which it needs any, and a function that says whether it changed the item.
type Pass = (&'static str, Option<Contents>, fn(&mut Item, Context) -> bool);

const EQUALITY: Pass = ("equality", Some(Contents::EQUALITY), equality::run);
const INLINE: Pass = ("inline", None, inline::run);
const SIMPLIFY: Pass = ("simplify", None, simplify::run);
const DEAD_CODE: Pass = ("dead_code", None, dead_code::run);
const THREADING: Pass = ("threading", Some(Contents::JOIN), threading::run);
const FUSION: Pass = ("fusion", Some(Contents::FOLD), fusion::run);
const JSON: Pass = ("json", Some(Contents::JSON), json::run);
const FOLDS: Pass = ("folds", Some(Contents::FOLD), folds::run);
const FINAL_CALLS: Pass = ("final_calls", None, final_calls::run);
const EXPLICIT_STACK: Pass = ("explicit_stack", None, explicit_stack::run);
const MODULO_CONS: Pass = ("modulo_cons", None, modulo_cons::run);
const TAIL_CALLS: Pass = ("tail_calls", None, tail_calls::run);
const UNBOXING: Pass = ("unboxing", None, unboxing::run);
const OFFSETS: Pass = ("offsets", Some(Contents::UPDATE), offsets::run);
const PEEPHOLE: Pass = ("peephole", Some(Contents::FOREIGN), peephole::run);
const SINKING: Pass = ("sinking", Some(Contents::UPDATE), sinking::run);
const INLINE_UPDATES: Pass = ("inline_updates", Some(Contents::UPDATE), inline::updates);
const ETA: Pass = ("eta", Some(Contents::LAMBDA), eta::run);

/// Passes that give one another more to do are repeated, at most this often.
const MOST_ROUNDS: usize = 8;

/// All that an item of a module needs no other item for.
pub fn begin(item: &mut Item, context: Context) {
    context.report("lower", item);
    reduce(item, context);
}

/// What an item needs even if it is not optimised.
pub fn unoptimised(item: &mut Item, context: Context) {
    context.run((EQUALITY.0, EQUALITY.1, equality::of_handles), item);
}

/// Goes on from where [`begin`] has left each item.
pub fn module(module: &mut ir::Module, context: Context) {
    let items = &mut module.items;
    specialise::run(items, context);
    let callees = Callees::of(items, context);
    if !callees.is_empty() {
        each_item(items, |item| inline_own(item, Context { callees: Some(&callees), ..context }));
    }
    effects::infer(items, context);
    each_item(items, |item| {
        fuse(item, context);
        expand_folds(item, context);
    });
    mutual_recursion::run(items, context);
    each_item(items, |item| {
        make_loops(item, context);
        context.run_and_tidy(OFFSETS, item);
        context.run(SINKING, item);
    });
    in_place::run(items, context);
    each_item(items, |item| finish(item, context));
}

/// For an item that stands alone.
pub fn item(item: &mut Item, context: Context) {
    unfold(item, context);
    complete(item, context);
}

/// All that leaves the item fit to be inlined, with its folds and updates still in sight.
fn unfold(item: &mut Item, context: Context) {
    reduce(item, context);
    fuse(item, context);
    make_loops(item, context);
}

fn complete(item: &mut Item, context: Context) {
    expand_folds(item, context);
    finish(item, context);
}

fn reduce(item: &mut Item, context: Context) {
    context.run(INLINE, item);
    context.run(EQUALITY, item);
    tidy(item, context);
    take_apart(item, context);
}

fn inline_own(item: &mut Item, context: Context) {
    const DEEPEST_CALL: usize = 3;
    for _ in 0..DEEPEST_CALL {
        if !(inline::calls_own_callee(item, context) && context.run(INLINE, item)) {
            break;
        }
        tidy(item, context);
        take_apart(item, context);
    }
}

/// Drops the tagged values that are built only to be matched.
fn take_apart(item: &mut Item, context: Context) {
    for _ in 0..MOST_ROUNDS {
        if !context.run_and_tidy(THREADING, item) {
            break;
        }
        context.run_and_tidy(UNBOXING, item);
    }
}

fn fuse(item: &mut Item, context: Context) {
    context.run_and_tidy(JSON, item);
    for _ in 0..MOST_ROUNDS {
        if !context.run_and_tidy(FUSION, item) {
            break;
        }
        take_apart(item, context);
    }
}

fn expand_folds(item: &mut Item, context: Context) {
    if context.run_and_tidy(FOLDS, item) {
        context.run_and_tidy(UNBOXING, item);
    }
}

fn make_loops(item: &mut Item, context: Context) {
    let is_function = matches!(item.kind, ItemKind::Function(_));
    if !(is_function && contents::note(item, context).contains(Contents::SELF_CALL)) {
        return;
    }
    context.run_and_tidy(FINAL_CALLS, item);
    // Each of these makes the one loop, and takes the tail calls along.
    [EXPLICIT_STACK, MODULO_CONS, TAIL_CALLS].into_iter().any(|pass| context.run(pass, item));
}

fn finish(item: &mut Item, context: Context) {
    if context.run(INLINE_UPDATES, item) | context.run(ETA, item) {
        tidy(item, context);
    }
    context.run(PEEPHOLE, item);
}

/// What one of these removes can give the other more to do.
fn tidy(item: &mut Item, context: Context) {
    for _ in 0..MOST_ROUNDS {
        if !(context.run(SIMPLIFY, item) | context.run(DEAD_CODE, item)) {
            break;
        }
    }
}

fn each_item(items: &mut [Item], improve: impl Fn(&mut Item) + Sync) {
    parallel::map(ir::chunks(items), |chunk| chunk.iter_mut().for_each(&improve));
}

impl<'a> Context<'a> {
    pub fn new(scope: Scope<'a>, options: Options<'a>) -> Self {
        Self { scope, options, callees: None }
    }

    fn run(self, (name, needs, pass): Pass, item: &mut Item) -> bool {
        // No JavaScript can be made of a fold.
        let has_changed = (name == FOLDS.0 || !self.skips(name))
            && needs.is_none_or(|needs| contents::note(item, self).intersects(needs))
            && pass(item, self);
        if has_changed {
            item.contents = None;
            self.report(name, item);
        }
        has_changed
    }

    fn run_and_tidy(self, pass: Pass, item: &mut Item) -> bool {
        let has_changed = self.run(pass, item);
        if has_changed {
            tidy(item, self);
        }
        has_changed
    }

    fn skips(self, pass: &str) -> bool {
        self.options.skipped.iter().any(|skipped| skipped == pass)
    }

    fn report(self, pass: &'static str, item: &Item) {
        ir::debug_validate(item, self.scope, pass);
        if let Some(observe) = self.options.observer {
            observe(pass, item, self.scope);
        }
    }

    fn is_library(self) -> bool {
        self.scope.imports.library.is_none()
    }
}
