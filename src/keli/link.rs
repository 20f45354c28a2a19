//! Completes a module with what its code turned out to use: dictionaries, shapes, and either a copy or
//! an import of each part of the standard library. Unions and constants of external modules are copied.

use rustc_hash::FxHashSet;

use super::ir::{self, Constant, Global, Item, Module};
use super::lower;
use super::optimize::{self, Context};
use super::resolve::Scope;
use crate::{js, parallel};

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
    let own = parallel::map(ir::chunks(&mut module.items), |items| references(items));
    own.iter().flatten().for_each(|constant| linker.note(constant));
    module.exports.iter().for_each(|&(_, global)| linker.want(global));
    let mut copies = Vec::new();
    while let Some(global) = linker.wanted.pop() {
        let item = match global {
            Global::Shape(union) => lower::union_shape(context.scope, union),
            Global::Definition(id) if !context.scope.is_standard(id.file) => {
                lower::external_item(context.scope, id)
            }
            _ => optimize::library::item(global).clone(),
        };
        let used = linker.scan(&item);
        copies.push((Item { at: Some(js::LIBRARY), ..item }, used));
    }
    copies.sort_by_cached_key(|(item, _)| place_in_library(item, context.scope));
    let (added, used): (Vec<_>, Vec<_>) = copies.into_iter().chain(linker.shared).unzip();
    module.used = used.iter().chain(&own).flatten().filter_map(Constant::global).collect();
    module.items.splice(..0, added);
}

/// The first constant that stands for each global.
fn references(items: &[Item]) -> Vec<Constant> {
    let mut seen = FxHashSet::with_capacity_and_hasher(2 * items.len(), Default::default());
    let mut references = Vec::new();
    for item in items {
        item.for_each_constant(|constant| {
            if constant.global().is_some_and(|global| seen.insert(global)) {
                references.push(constant.clone());
            }
        });
    }
    references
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
    /// Each after those that it uses. Otherwise they use only functions and the library.
    shared: Vec<(Item, Vec<Constant>)>,
}

impl Linker<'_> {
    fn scan(&mut self, item: &Item) -> Vec<Constant> {
        let used = references(std::slice::from_ref(item));
        used.iter().for_each(|constant| self.note(constant));
        used
    }

    fn note(&mut self, constant: &Constant) {
        match (constant, constant.global()) {
            (Constant::Shared(shared), Some(global)) if self.seen.insert(global) => {
                let mut item = shared.item.clone();
                if self.options.optimize {
                    optimize::item(&mut item, self.context);
                }
                let used = self.scan(&item);
                self.shared.push((item, used));
            }
            (_, global) => global.into_iter().for_each(|global| self.want(global)),
        }
    }

    fn want(&mut self, global: Global) {
        let scope = self.context.scope;
        let is_copied = match global.file() {
            Some(file) if scope.is_standard(file) => !self.options.shares_library,
            Some(file) => {
                matches!(global, Global::Definition(_))
                    && file != scope.own.file()
                    && scope.module(file).is_external
            }
            None => matches!(global, Global::Shape(_)),
        };
        if is_copied && self.seen.insert(global) {
            self.wanted.push(global);
        }
    }
}
