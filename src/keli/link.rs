//! Completes a module with what its code turned out to use: dictionaries, shapes, and either a copy or
//! an import of each part of the standard library.

use rustc_hash::FxHashSet;

use super::ir::{Constant, Global, Item, Module};
use super::lower;
use super::optimize::{self, Context};
use super::resolve::Scope;
use crate::js;

#[derive(Clone, Copy)]
pub struct Options {
    pub optimize: bool,
    /// Import the standard library's functions, in place of copying those that are used.
    pub shares_library: bool,
}

pub fn complete(module: &mut Module, context: Context, options: Options) {
    let mut linker = Linker {
        context,
        options,
        seen: FxHashSet::default(),
        wanted: Vec::new(),
        shared: Vec::new(),
    };
    module.items.iter().for_each(|item| linker.scan(item));
    module.exports.iter().for_each(|&(_, global)| linker.want(global));
    let mut copies = Vec::new();
    while let Some(global) = linker.wanted.pop() {
        let item = match global {
            Global::Shape(union) => lower::union_shape(context.scope, union),
            _ => optimize::library::item(global).clone(),
        };
        linker.scan(&item);
        copies.push(Item { at: Some(js::LIBRARY), ..item });
    }
    copies.sort_by_cached_key(|item| place_in_library(item, context.scope));
    module.items.splice(..0, linker.shared.into_iter().chain(copies));
}

/// Unions go first, as in any module. The library's constants are written after those that they need.
fn place_in_library(item: &Item, scope: Scope) -> Option<u32> {
    match item.global()? {
        Global::Definition(id) => {
            let definition = scope.definition(id);
            definition.is_constant().then_some(definition.name.span.start)
        }
        Global::Function(id) => Some(scope.function(id).span.start),
        _ => None,
    }
}

struct Linker<'a> {
    context: Context<'a>,
    options: Options,
    seen: FxHashSet<Global>,
    wanted: Vec<Global>,
    /// Each after those that it uses. Otherwise they use only functions, so they can come first.
    shared: Vec<Item>,
}

impl Linker<'_> {
    fn scan(&mut self, item: &Item) {
        item.for_each_constant(|constant| match (constant, constant.global()) {
            (Constant::Shared(shared), Some(global)) if self.seen.insert(global) => {
                let mut item = shared.item.clone();
                if self.options.optimize {
                    optimize::item(&mut item, self.context);
                }
                self.scan(&item);
                self.shared.push(item);
            }
            (_, global) => global.into_iter().for_each(|global| self.want(global)),
        });
    }

    fn want(&mut self, global: Global) {
        let is_copied = match global.file() {
            Some(file) => !self.options.shares_library && self.context.scope.is_standard(file),
            None => matches!(global, Global::Shape(_)),
        };
        if is_copied && self.seen.insert(global) {
            self.wanted.push(global);
        }
    }
}
