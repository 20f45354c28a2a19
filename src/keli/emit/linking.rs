//! Writes what differs between ES modules and CommonJS: imports, exports and the entry's effects.

use rustc_hash::FxHashMap;

use super::{Emitter, Format, Import, RUN};
use crate::js::ast::{BinaryOp, Expr, Stmt};
use crate::js::{Atom, NOWHERE, build};
use crate::keli::lower::ir::{Global, Program};
use crate::keli::resolve::Scope;
use crate::name;
use crate::source::Name;

/// Pairs of an exported name and a local one.
type Bindings = Vec<(Atom, Atom)>;

impl Emitter<'_> {
    pub(super) fn emit_imports(&mut self, scope: Scope, program: &Program) {
        if self.options.format == Format::CommonJs {
            self.printer.item(build::statement(build::string("use strict")));
            self.printer.blank_line();
        }
        let mut of_modules = FxHashMap::<_, Bindings>::default();
        let mut of_foreign: Vec<(&str, Bindings)> = Vec::new();
        for &global in &self.names.imported {
            let local = self.names.global(global).atom();
            match global {
                Global::Definition(id) => of_modules
                    .entry(id.file)
                    .or_default()
                    .push((scope.definition(id).export().atom(), local)),
                Global::Function(id) => of_modules
                    .entry(id.file)
                    .or_default()
                    .push((scope.function(id).export.atom(), local)),
                Global::Import(index) => {
                    let import = &program.imports[index as usize];
                    let binding = (import.name.as_str().into(), local);
                    match of_foreign
                        .iter_mut()
                        .find(|(specifier, _)| *specifier == import.specifier)
                    {
                        Some((_, bindings)) => bindings.push(binding),
                        None => of_foreign.push((&import.specifier, vec![binding])),
                    }
                }
                Global::Generated(_) => {}
            }
        }
        if let Some(bindings) = of_modules.remove(&scope.library().file()) {
            self.emit_import(Import::Library, bindings);
        }
        // A module is imported even if nothing of it is used: its constants may have effects.
        for &file in &scope.own.imports {
            self.emit_import(Import::Module(file), of_modules.remove(&file).unwrap_or_default());
        }
        for (specifier, bindings) in of_foreign {
            self.emit_import(Import::Foreign(specifier), bindings);
        }
    }

    fn emit_import(&mut self, import: Import, mut bindings: Bindings) {
        let specifier = (self.options.specifier)(import);
        if self.options.format == Format::Esm {
            return self.printer.item(build::import(&specifier, bindings));
        }
        let required = || {
            build::call(build::variable("require"), [build::string(specifier.as_str())], NOWHERE)
        };
        if let Import::Foreign(_) = import
            && let Some(position) = bindings.iter().position(|(exported, _)| exported == "default")
        {
            let (_, local) = bindings.remove(position);
            self.printer.item(Stmt::from(build::constant(
                build::pattern(local),
                default_export(required()),
            )));
            if bindings.is_empty() {
                return;
            }
        }
        self.printer.item(match bindings.is_empty() {
            true => build::statement(required()),
            false => build::constant(build::object_pattern(bindings), required()).into(),
        });
    }

    pub(super) fn emit_exports(&mut self, exports: &[(Name, Global)]) {
        if exports.is_empty() {
            return;
        }
        self.printer.blank_line();
        let bindings =
            exports.iter().map(|&(name, global)| (name.atom(), self.names.global(global).atom()));
        match self.options.format {
            Format::Esm => self.printer.item(build::export(bindings)),
            Format::CommonJs => {
                bindings.for_each(|(name, local)| self.printer.item(assign_export(name, local)))
            }
        }
    }

    pub(super) fn emit_effects(&mut self, effects: Vec<Stmt>) {
        if effects.is_empty() {
            return;
        }
        self.printer.blank_line();
        if !self.options.defers_effects {
            return effects.into_iter().for_each(|effect| self.printer.item(effect));
        }
        let run = self.names.top_level_name(name!("$run")).atom();
        let function =
            build::function_declaration(build::ident(run.clone(), NOWHERE), Vec::new(), effects);
        self.printer.item(Stmt::from(function));
        match self.options.format {
            Format::Esm => self.printer.item(build::export([(RUN.into(), run)])),
            Format::CommonJs => {
                self.printer.item(build::assign(
                    build::member(build::variable("module"), RUN),
                    build::variable(run),
                ));
            }
        }
    }
}

/// What `import` would give as the default: an ES module's own, or all of `module.exports`.
fn default_export(required: Expr) -> Expr {
    let loaded = || build::variable("loaded");
    let tag = build::member(build::variable("Symbol"), "toStringTag");
    let is_module =
        build::binary(build::index(loaded(), tag), BinaryOp::EqEqEq, build::string("Module"));
    let is_module = build::binary(loaded(), BinaryOp::LogicalAnd, is_module);
    let pick = build::conditional(is_module, build::member(loaded(), "default"), loaded());
    build::call(
        build::arrow(vec![build::pattern("loaded")], vec![build::returning(pick)]),
        [required],
        NOWHERE,
    )
}

fn assign_export(name: Atom, local: Atom) -> Stmt {
    let (exports, value) = (build::variable("exports"), build::variable(local));
    if name != "__proto__" {
        return build::assign(build::member(exports, name), value);
    }
    // Assigning this one would change the prototype.
    let descriptor = vec![
        build::property("enumerable".into(), build::boolean(true)),
        build::property("value".into(), value),
    ];
    let define = build::member(build::variable("Object"), "defineProperty");
    build::statement(build::call(
        define,
        [exports, build::string(name), build::object(descriptor)],
        NOWHERE,
    ))
}
