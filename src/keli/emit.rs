//! Turns the core IR into a JavaScript module: picks the names, links the imports and exports, and prints.

mod branches;
mod declarations;
mod emitter;
mod globals;
mod interop;
mod items;
mod jumps;
mod library_text;
mod linking;
mod locals;
mod location;
mod loops;
mod names;
mod operands;
mod operations;
mod options;

pub use self::declarations::{Declarations, Delivery, declarations};
use self::globals::Globals;
pub use self::options::{Format, Import, Interop, Options, RUN, SourcePath};
use super::ir::{self, Global};
use super::resolve::Scope;
use crate::js::Printed;
use crate::parallel;
use crate::source::Name;

pub struct Emitted {
    pub printed: Printed,
    /// The specifiers of the `ffi.import`s, in the order that the code loads them. One may repeat.
    pub load_order: Vec<Name>,
}

pub fn module(mut module: ir::Module, scope: Scope, options: &Options) -> Emitted {
    let globals = Globals::new(&module, scope, options);
    let chunks = parallel::map(ir::chunks(&mut module.items), |items| {
        let printed = items::print(items, &globals, options);
        // Freed here, the items are still in the cache, and all cores share the work.
        for item in items {
            (item.function, item.symbols) = Default::default();
        }
        printed
    });
    let mut sections = vec![linking::imports(&module.imports, &globals, options)];
    let mut effects = Vec::new();
    for chunk in chunks {
        sections.push(chunk.declarations);
        effects.push(chunk.effects);
    }
    sections.push(linking::exports(&module.exports, &globals, options));
    match options.defers_effects {
        true => sections.push(linking::deferred_effects(&effects, &globals, options)),
        false => sections.extend(effects),
    }
    let load_order = globals.imports.iter().filter_map(|global| match *global {
        Global::Import { specifier, .. } => Some(specifier),
        _ => None,
    });
    Emitted { printed: Printed::join(sections), load_order: load_order.collect() }
}
