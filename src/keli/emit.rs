//! Turns the IR into a JavaScript module: picks the names, links the imports and exports, and prints.

mod code;
mod declarations;
mod globals;
mod interop;
mod linking;
mod location;
mod names;

use rustc_hash::FxHashSet;

pub use self::declarations::{Declarations, Delivery, declarations};
use self::globals::Globals;
pub use self::interop::Interop;
use self::names::Names;
use super::lower::Lowering;
use super::lower::ir::{Global, Item, ItemKind, Part};
use super::resolve::Scope;
use crate::js::ast::{Decl, Stmt};
use crate::js::{self, Printed, Printer, build};
use crate::parallel;
use crate::source::{FileId, Name};

/// The export that runs deferred evaluated declarations. No Keli name can be spelled like this.
pub const RUN: &str = "keli:run";

/// The method of `module` that takes a specifier and a name, and returns a function to read that export.
const IMPORT: &str = "keli:import";

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Format {
    #[default]
    Esm,
    CommonJs,
}

/// Something that a module imports.
#[derive(Clone, Copy)]
pub enum Import<'a> {
    Module(FileId),
    Library,
    /// The specifier of an `ffi.import`, as it was written.
    Foreign(&'a str),
}

/// The way from the folder of a built file to its source.
pub struct SourcePath {
    pub path: String,
    pub url: String,
}

pub struct Options<'a> {
    pub format: Format,
    /// Put the evaluated declarations into the function [`RUN`], for the host to call.
    pub defers_effects: bool,
    /// In CommonJS, leave each `ffi.import` to the host's [`IMPORT`] and read it anew at every use.
    pub has_live_imports: bool,
    pub with_mappings: bool,
    pub specifier: &'a (dyn Fn(Import) -> String + Sync),
    /// Takes the specifier of an `ffi.import`, as it was written.
    pub interop: &'a (dyn Fn(&str) -> Option<Interop> + Sync),
    /// Asks for `require`, `__dirname` and `__filename`, where foreign code uses them.
    pub source: Option<&'a SourcePath>,
}

pub struct Emitted {
    pub printed: Printed,
    /// The specifiers of the `ffi.import`s, in the order that the code loads them. One may repeat.
    pub load_order: Vec<Name>,
}

pub fn module(lowering: &Lowering, options: &Options) -> Emitted {
    let globals = Globals::new(lowering);
    let mut parts =
        parallel::map(lowering.plan(), |plan| emit_part(lowering.part(plan), &globals, options));
    let mut seen = FxHashSet::default();
    let mut borrowed: Vec<_> = parts
        .iter()
        .flat_map(|part| &part.borrowed)
        .copied()
        .filter(|&global| seen.insert(global))
        .collect();
    parts.insert(0, emit_part(lowering.library_part(&mut borrowed), &globals, options));

    let mut stretches = vec![linking::imports(&borrowed, &globals, options)];
    let (mut later, mut effects, mut deferred) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        stretches.push(part.shared);
        later.push(part.declarations);
        effects.push(part.effects);
        deferred.extend(part.deferred);
    }
    stretches.extend(later);
    let exports = lowering
        .exports()
        .map(|(name, global)| (name, globals.name(global).expect("every export has a name")));
    let exports = exports.filter(|&(name, local)| !is_exported_in_place(name, local, options));
    stretches.push(linking::exports(exports, options));
    stretches.extend(effects);
    stretches.push(linking::deferred_effects(deferred, &globals, options));
    let load_order = borrowed.iter().filter_map(|global| match *global {
        Global::Import { specifier, .. } => Some(specifier),
        _ => None,
    });
    Emitted { printed: Printed::join(stretches), load_order: load_order.collect() }
}

/// A declaration whose own name is the exported one is exported where it stands.
fn is_exported_in_place(export: Name, local: Name, options: &Options) -> bool {
    options.format == Format::Esm && export == local
}

struct EmittedPart {
    /// These go before the declarations of all parts, since any constant may need them.
    shared: Printed,
    declarations: Printed,
    effects: Printed,
    /// The effects instead, if they are to go into one function.
    deferred: Vec<Stmt>,
    borrowed: Vec<Global>,
}

fn emit_part(part: Part, globals: &Globals, options: &Options) -> EmittedPart {
    let mut emitter = Emitter {
        scope: globals.scope,
        names: Names::new(globals, &part),
        format: options.format,
        has_live_imports: options.has_live_imports,
        is_pure: false,
    };
    let (shared, declarations) =
        (emitter.print(part.shared, options), emitter.print(part.items, options));
    let (mut effects, mut deferred) = (Printer::new(options.with_mappings), Vec::new());
    for statement in part.effects.into_iter().flat_map(|item| emitter.item(item).0) {
        if options.defers_effects { deferred.push(statement) } else { effects.item(statement) }
    }
    EmittedPart {
        shared,
        declarations,
        effects: effects.finish(),
        deferred,
        borrowed: emitter.names.borrowed,
    }
}

struct Emitter<'a> {
    scope: Scope<'a>,
    names: Names<'a>,
    format: Format,
    has_live_imports: bool,
    /// The calls at hand initialise a constant that a bundler may drop.
    is_pure: bool,
}

impl Emitter<'_> {
    fn print(&mut self, items: Vec<Item>, options: &Options) -> Printed {
        if items.is_empty() {
            return Printed::default();
        }
        let (mut printer, mut was_short) = (Printer::new(options.with_mappings), false);
        printer.reserve(items.len());
        for item in items {
            let is_short = matches!(&item.kind, ItemKind::Constant { value, .. } if value.statements.is_empty() && code::is_short(&value.result));
            if !(std::mem::replace(&mut was_short, is_short) && is_short) {
                printer.blank_line();
            }
            let is_exported = item.global.is_some_and(|global| {
                self.export_of(global).is_some_and(|export| {
                    is_exported_in_place(export, self.names.global(global), options)
                })
            });
            let (statements, declaration) = self.item(item);
            statements.into_iter().for_each(|statement| printer.item(statement));
            match declaration {
                Some(declaration) if is_exported => {
                    printer.item(build::export_declaration(declaration))
                }
                Some(declaration) => printer.item(Stmt::Decl(declaration)),
                None => {}
            }
        }
        printer.finish()
    }

    fn export_of(&self, global: Global) -> Option<Name> {
        match global {
            Global::Definition(id) if id.file == self.scope.own.file() => {
                Some(self.scope.definition(id).export())
            }
            Global::Function(id) if id.file == self.scope.own.file() => {
                Some(self.scope.function(id).export)
            }
            Global::Overloads(name) => Some(name),
            _ => None,
        }
    }

    /// The item's declaration, if it has one, and the statements before that.
    fn item(&mut self, item: Item) -> (Vec<Stmt>, Option<Decl>) {
        self.names.enter_item(&item);
        let origin = item.at.map_or(js::NOWHERE, js::origin);
        let name = item
            .global
            .map(|global| build::ident(self.names.global(global).atom(), origin))
            .unwrap_or_default();
        match item.kind {
            ItemKind::Function(function) => {
                let (parameters, body) = self.function(function);
                (Vec::new(), Some(build::function_declaration(name, parameters, body)))
            }
            ItemKind::Constant { value, is_pure } => {
                self.is_pure = is_pure;
                let (statements, value) = self.initialiser(value);
                self.is_pure = false;
                (statements, Some(build::constant(name.into(), value)))
            }
            ItemKind::Effect(block) => {
                let statements = self.block(block, code::Destination::Nowhere);
                (
                    if statements.len() > 1 { vec![build::block(statements)] } else { statements },
                    None,
                )
            }
        }
    }
}
