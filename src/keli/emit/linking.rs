//! Writes what differs between ES modules and CommonJS: imports, exports and the entry's effects.

use rustc_hash::FxHashMap;

use super::globals::Globals;
use super::interop::Importer;
use super::location;
use super::options::{Format, IMPORT, Import, Options, RUN};
use crate::js::ast::{BinaryOp, Expr, Stmt};
use crate::js::{Atom, NOWHERE, Printed, Printer, build};
use crate::keli::ir::Global;
use crate::name;
use crate::source::{FileId, Name};

/// Pairs of an exported name and a local one.
type Bindings = Vec<(Atom, Atom)>;

pub fn imports(modules: &[FileId], globals: &Globals, options: &Options) -> Printed {
    let (scope, mut printer) = (globals.scope, Printer::new(options.with_mappings));
    if options.format == Format::CommonJs {
        printer.item(build::statement(build::string("use strict")));
    }
    let mut of_modules = FxHashMap::<_, Bindings>::default();
    let mut of_foreign: Vec<(Name, Bindings)> = Vec::new();
    for &global in &globals.imports {
        let (bindings, exported) = match global {
            Global::Definition(id) => {
                (of_modules.entry(id.file).or_default(), scope.definition(id).export())
            }
            Global::Function(id) => {
                (of_modules.entry(id.file).or_default(), scope.function(id).export)
            }
            Global::Import { specifier, name } => {
                let known = of_foreign.iter().position(|&(known, _)| known == specifier);
                let position = known.unwrap_or(of_foreign.len());
                of_foreign.extend(known.is_none().then(|| (specifier, Vec::new())));
                (&mut of_foreign[position].1, name)
            }
            _ => unreachable!("what the compiler makes up is declared in the module"),
        };
        bindings.push((exported.atom(), globals.name(global).atom()));
    }
    if let Some(bindings) = of_modules.remove(&scope.library().file()) {
        print_import(&mut printer, Import::Library, bindings, options);
    }
    for &file in modules {
        printer.origin = (options.import_site)(Import::Module(file));
        print_import(
            &mut printer,
            Import::Module(file),
            of_modules.remove(&file).unwrap_or_default(),
            options,
        );
    }
    let mut importer = Importer::new(globals);
    for (specifier, bindings) in of_foreign {
        let import = Import::Foreign(specifier.as_str());
        printer.origin = (options.import_site)(import);
        match (options.format, (options.interop)(specifier.as_str())) {
            _ if let Some(namespace) = globals.namespace(specifier) => printer
                .item(build::import_namespace(&(options.specifier)(import), namespace.atom())),
            (Format::Esm, Some(interop)) => {
                importer.print(&mut printer, &(options.specifier)(import), interop, bindings)
            }
            _ => print_import(&mut printer, import, bindings, options),
        }
    }
    if let Some(source) = options.source {
        printer.origin = None;
        location::supply(&mut printer, source, globals, options.format);
    }
    printer.finish()
}

fn print_import(printer: &mut Printer, import: Import, mut bindings: Bindings, options: &Options) {
    let specifier = (options.specifier)(import);
    if options.format == Format::Esm {
        return printer.item(build::import(&specifier, bindings));
    }
    if options.has_live_imports && matches!(import, Import::Foreign(_)) {
        for (exported, local) in bindings {
            let arguments = [build::string(specifier.as_str()), build::string(exported)];
            let reader =
                build::call(build::member(build::variable("module"), IMPORT), arguments, NOWHERE);
            printer.item(Stmt::from(build::constant(build::pattern(local), reader)));
        }
        return;
    }
    let required =
        || build::call(build::variable("require"), [build::string(specifier.as_str())], NOWHERE);
    if let Import::Foreign(_) = import
        && let Some(position) = bindings.iter().position(|(exported, _)| exported == "default")
    {
        let (_, local) = bindings.remove(position);
        printer
            .item(Stmt::from(build::constant(build::pattern(local), default_export(required()))));
        if bindings.is_empty() {
            return;
        }
    }
    printer.item(match bindings.is_empty() {
        true => build::statement(required()),
        false => build::constant(build::object_pattern(bindings), required()).into(),
    });
}

/// An ES module exports a declaration where it stands, if its own name is the exported one.
pub fn exports(exports: &[(Name, Global)], globals: &Globals, options: &Options) -> Printed {
    let mut printer = Printer::new(false);
    let listed = exports.iter().map(|&(name, global)| (name, globals.name(global)));
    let listed = listed.filter(|(name, local)| options.format != Format::Esm || name != local);
    let mut bindings = listed.map(|(name, local)| (name.atom(), local.atom())).peekable();
    match options.format {
        _ if bindings.peek().is_none() => {}
        Format::Esm => printer.item(build::export(bindings)),
        Format::CommonJs => {
            bindings.for_each(|(name, local)| printer.item(assign_export(name, local)))
        }
    }
    printer.finish()
}

pub fn deferred_effects(effects: &[Printed], globals: &Globals, options: &Options) -> Printed {
    if effects.iter().all(|printed| printed.code.is_empty()) {
        return Printed::default();
    }
    let mut printer = Printer::new(options.with_mappings);
    let run = globals.unused(name!("$run")).atom();
    printer.function_around(&run, effects);
    match options.format {
        Format::Esm => printer.item(build::export([(RUN.into(), run)])),
        Format::CommonJs => printer.item(define_export(RUN.into(), run, false)),
    }
    printer.finish()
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
    // Assigning this one would change the prototype.
    if name == "__proto__" {
        return define_export(name, local, true);
    }
    build::assign(build::member(build::variable("exports"), name), build::variable(local))
}

fn define_export(name: Atom, local: Atom, is_enumerable: bool) -> Stmt {
    let descriptor = vec![
        build::property("enumerable".into(), build::boolean(is_enumerable)),
        build::property("value".into(), build::variable(local)),
    ];
    let define = build::member(build::variable("Object"), "defineProperty");
    build::statement(build::call(
        define,
        [build::variable("exports"), build::string(name), build::object(descriptor)],
        NOWHERE,
    ))
}
