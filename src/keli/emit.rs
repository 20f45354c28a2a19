//! Turns the IR into a JavaScript module: picks the names, links the imports and exports, and prints.

mod code;
mod linking;
mod names;

use rustc_hash::FxHashSet;

use self::names::Names;
use super::lower::ir::{Global, Item, ItemKind, Program};
use super::resolve::Scope;
use crate::js::ast::{Decl, Stmt};
use crate::js::{self, Printed, Printer, build};
use crate::source::FileId;

/// The export, or in CommonJS the property of `module`, that runs deferred evaluated declarations.
/// No Keli name can be spelled like this.
pub const RUN: &str = "keli:run";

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

pub struct Options<'a> {
    pub format: Format,
    /// Put the evaluated declarations into the function [`RUN`], for the host to call.
    pub defers_effects: bool,
    pub with_mappings: bool,
    pub specifier: &'a dyn Fn(Import) -> String,
}

pub fn program(scope: Scope, mut program: Program, options: &Options) -> Printed {
    let names = Names::new(scope, &program);
    let mut emitter =
        Emitter { options, names, printer: Printer::new(options.with_mappings), is_pure: false };
    emitter.emit_imports(scope, &program);
    // A declaration whose own name is the exported one is exported where it stands.
    let exported_in_place: FxHashSet<Global> = program
        .exports
        .iter()
        .filter(|&&(name, global)| {
            options.format == Format::Esm && emitter.names.global(global) == name
        })
        .map(|&(_, global)| global)
        .collect();
    let mut was_short = false;
    for item in
        std::mem::take(&mut program.support).into_iter().chain(std::mem::take(&mut program.items))
    {
        let is_short = matches!(&item.kind, ItemKind::Constant { value, .. } if value.statements.is_empty() && code::is_short(&value.result));
        if !(std::mem::replace(&mut was_short, is_short) && is_short) {
            emitter.printer.blank_line();
        }
        let is_exported = item.global.is_some_and(|global| exported_in_place.contains(&global));
        emitter.emit_declaration(item, is_exported);
    }
    program.exports.retain(|(_, global)| !exported_in_place.contains(global));
    emitter.emit_exports(&program.exports);
    let effects = program.effects.into_iter().flat_map(|item| emitter.item(item).0).collect();
    emitter.emit_effects(effects);
    emitter.printer.finish()
}

struct Emitter<'a> {
    options: &'a Options<'a>,
    names: Names,
    printer: Printer,
    /// The calls at hand initialise a constant that a bundler may drop.
    is_pure: bool,
}

impl Emitter<'_> {
    fn emit_declaration(&mut self, item: Item, is_exported: bool) {
        let (statements, declaration) = self.item(item);
        statements.into_iter().for_each(|statement| self.printer.item(statement));
        match declaration {
            Some(declaration) if is_exported => {
                self.printer.item(build::export_declaration(declaration))
            }
            Some(declaration) => self.printer.item(Stmt::Decl(declaration)),
            None => {}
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
