//! Turns the IR into a JavaScript module: picks the names, links the imports and exports, and prints.

mod code;
mod declarations;
mod linking;
mod names;

use rustc_hash::FxHashSet;

pub use self::declarations::declarations;
use self::names::{Globals, Names};
use super::lower::ir::{Global, Item, ItemKind, Program};
use super::resolve::Scope;
use crate::js::ast::{Decl, Stmt};
use crate::js::{self, Printed, Printer, build};
use crate::parallel;
use crate::source::{FileId, Name};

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
    pub specifier: &'a (dyn Fn(Import) -> String + Sync),
}

pub fn program(scope: Scope, mut program: Program, options: &Options) -> Printed {
    let mut globals = Globals::new(scope, &mut program);
    // A declaration whose own name is the exported one is exported where it stands.
    let is_in_place = |&(name, global): &(Name, Global)| {
        options.format == Format::Esm && globals.name(global) == name
    };
    let (in_place, others): (Vec<_>, Vec<_>) = program.exports.into_iter().partition(is_in_place);
    let exported: FxHashSet<_> = in_place.into_iter().map(|(_, global)| global).collect();
    let parts = parallel::map(program.parts, |part| {
        let mut emitter = Emitter {
            names: Names::new(&globals, &part.locals),
            format: options.format,
            is_pure: false,
        };
        let declarations =
            [part.dictionaries, part.items].map(|items| emitter.print(items, &exported, options));
        let effects: Vec<_> =
            part.effects.into_iter().flat_map(|item| emitter.item(item).0).collect();
        (declarations, effects)
    });
    let (mut stretches, mut later, mut effects) =
        (vec![linking::imports(scope, &globals, options)], Vec::new(), Vec::new());
    for ([dictionaries, items], of_part) in parts {
        stretches.push(dictionaries);
        later.push(items);
        effects.extend(of_part);
    }
    stretches.extend(later);
    stretches.push(linking::exports(&others, &globals, options));
    stretches.push(linking::effects(effects, &mut globals, options));
    Printed::join(stretches)
}

struct Emitter<'a> {
    names: Names<'a>,
    format: Format,
    /// The calls at hand initialise a constant that a bundler may drop.
    is_pure: bool,
}

impl Emitter<'_> {
    fn print(
        &mut self,
        items: Vec<Item>,
        exported: &FxHashSet<Global>,
        options: &Options,
    ) -> Printed {
        if items.is_empty() {
            return Printed::default();
        }
        let (mut printer, mut was_short) = (Printer::new(options.with_mappings), false);
        for item in items {
            let is_short = matches!(&item.kind, ItemKind::Constant { value, .. } if value.statements.is_empty() && code::is_short(&value.result));
            if !(std::mem::replace(&mut was_short, is_short) && is_short) {
                printer.blank_line();
            }
            let is_exported = item.global.is_some_and(|global| exported.contains(&global));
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
