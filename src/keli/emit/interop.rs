//! Imports into an ES module what a plain `import` declaration cannot.

use super::globals::Globals;
use super::location::{helper_name, own_url};
use super::options::Interop;
use crate::js::ast::{Expr, ModuleDecl, ModuleItem, ObjectLit, Stmt};
use crate::js::{self, Atom, NOWHERE, Printer, build};

/// The namespace comes first, since a bundler may have picked a package's ES module in its place.
const EXPORT_OF: &str = "(loaded, name) => loaded[name] ?? loaded.default?.[name]";

pub struct Importer<'a> {
    globals: &'a Globals<'a>,
    /// The helpers that have been printed.
    helpers: Vec<Atom>,
    namespaces: usize,
}

impl<'a> Importer<'a> {
    pub fn new(globals: &'a Globals<'a>) -> Self {
        Self { globals, helpers: Vec::new(), namespaces: 0 }
    }

    /// `bindings` are pairs of an exported name and a local one.
    pub fn print(
        &mut self,
        printer: &mut Printer,
        specifier: &str,
        interop: Interop,
        bindings: Vec<(Atom, Atom)>,
    ) {
        let (default, named): (Vec<_>, Vec<_>) =
            bindings.into_iter().partition(|(exported, _)| exported == "default");
        let typed = |import| if interop == Interop::Json { as_json(import) } else { import };
        match interop {
            Interop::WithoutDefault => {
                for (_, local) in default {
                    printer.item(build::import_namespace(specifier, local));
                }
                if !named.is_empty() {
                    printer.item(build::import(specifier, named));
                }
            }
            Interop::Required => {
                let create = self.helper(printer, "requireFrom", |local| {
                    build::import("node:module", [("createRequire".into(), local)])
                });
                let require = build::call(create, [own_url()], NOWHERE);
                let loaded = build::call(require, [build::string(specifier)], NOWHERE);
                for (_, local) in default {
                    printer.item(constant(local, loaded.clone()));
                }
                if !named.is_empty() {
                    printer.item(Stmt::from(build::constant(build::object_pattern(named), loaded)));
                }
            }
            Interop::CommonJs | Interop::Json => {
                if !default.is_empty() {
                    printer.item(typed(build::import(specifier, default)));
                }
                if named.is_empty() {
                    return;
                }
                self.namespaces += 1;
                let namespace = helper_name(self.globals, &format!("module{}", self.namespaces));
                printer.item(typed(build::import_namespace(specifier, namespace.clone())));
                let export_of = self.helper(printer, "exportOf", |local| {
                    constant(local, js::fixed_expression(EXPORT_OF))
                });
                for (exported, local) in named {
                    let arguments = [build::variable(namespace.clone()), build::string(exported)];
                    let value = build::call(export_of.clone(), arguments, js::PURE);
                    printer.item(constant(local, value));
                }
            }
        }
    }

    fn helper(
        &mut self,
        printer: &mut Printer,
        wanted: &str,
        declare: impl FnOnce(Atom) -> ModuleItem,
    ) -> Expr {
        let name = helper_name(self.globals, wanted);
        if !self.helpers.contains(&name) {
            self.helpers.push(name.clone());
            printer.item(declare(name.clone()));
        }
        build::variable(name)
    }
}

fn constant(name: Atom, value: Expr) -> ModuleItem {
    Stmt::from(build::constant(build::pattern(name), value)).into()
}

fn as_json(mut item: ModuleItem) -> ModuleItem {
    if let ModuleItem::ModuleDecl(ModuleDecl::Import(import)) = &mut item {
        let props = vec![build::property("type".into(), build::string("json"))];
        import.with = Some(Box::new(ObjectLit { span: NOWHERE, props }));
    }
    item
}
