//! Makes a script an ES module, for bundlers that know nothing else.
//!
//! The module's default export is a function that runs the script once and returns its exports:
//!
//! ```text
//! import required from "./other.kep";
//! var module;
//! export default function load() {
//!   if (!module) { module = { exports: {} }; (function (exports, require, module) { … }).call(…); }
//!   return module.exports;
//! }
//! ```
//!
//! A function exists before its module has run. So scripts that require one another run in Node's
//! order and may form a cycle, although `import` is eager.

use rustc_hash::FxHashMap;

use super::fresh::unused_name;
use super::{Options, Script, requires};
use crate::js::ast::*;
use crate::js::visit::{VisitMut, VisitMutWith};
use crate::js::{self, Atom, NOWHERE, build, parens};

/// What is left of `require` once its literal calls are imports.
const OTHER_REQUIRE: &str = r#"typeof require === "function" ? require : (specifier) => {
    throw new Error("Cannot require " + specifier + ": a bundle holds only what literal specifiers name");
}"#;

/// Bundlers give a CommonJS module its exports as the default, with at most copies beside it.
const EXPORTS_OF: &str = r#"(namespace) => {
    const { default: main, __moduleExports, ...named } = namespace;
    const isCopy = (name) => name in Object(main) || name === "module.exports";
    return "default" in namespace && Object.keys(named).every(isCopy) ? main : namespace;
}"#;

pub fn module(script: &Script, text: &str, options: &Options) -> Vec<ModuleItem> {
    let mut linker = Linker {
        options,
        prefix: unused_name(text, "required"),
        imports: Vec::new(),
        values: FxHashMap::default(),
    };
    let mut body = requires::rewrite(script, &mut |call, written| *call = linker.value_of(written));
    body.visit_mut_with(&mut Renamer { text, names: FxHashMap::default() });

    let [module, load] = ["script", "load"].map(|wanted| unused_name(text, wanted));
    let exports = || build::member(build::variable(module.clone()), "exports");
    let parameters = ["exports", "require", "module"].map(build::pattern).into();
    let mut function = FnExpr { ident: None, function: build::function(parameters, body) }.into();
    parens::wrap(&mut function);
    let require = match text.matches("require").count() > script.requires.len() {
        true => js::fixed_expression(OTHER_REQUIRE),
        false => build::undefined(),
    };
    let arguments = [exports(), exports(), require, build::variable(module.clone())];
    let empty = build::object(vec![build::property("exports".into(), build::object(Vec::new()))]);
    let first_run = vec![
        build::assign(build::variable(module.clone()), empty),
        build::statement(build::call(build::member(function, "call"), arguments, NOWHERE)),
    ];
    let once = build::branch(build::not(build::variable(module.clone())), first_run, Vec::new());
    let loader = build::function_declaration(
        build::ident(load.clone(), NOWHERE),
        Vec::new(),
        vec![once, build::returning(exports())],
    );
    let declarations = [build::hoisted(build::pattern(module.clone())), loader];
    (linker.imports.into_iter().chain(declarations.map(|declared| Stmt::Decl(declared).into())))
        .chain([build::export([("default".into(), load)])])
        .collect()
}

struct Linker<'a> {
    options: &'a Options<'a>,
    prefix: Atom,
    imports: Vec<ModuleItem>,
    /// By specifier, as it is written.
    values: FxHashMap<String, Expr>,
}

impl Linker<'_> {
    /// What `require(written)` gives.
    fn value_of(&mut self, written: &str) -> Expr {
        if let Some(value) = self.values.get(written) {
            return value.clone();
        }
        let specifier = self.options.specifiers.get(written).map_or(written, String::as_str);
        let local = Atom::from(format!("{}{}", self.prefix, self.imports.len()));
        let ends =
            |endings: &[&str]| endings.iter().any(|end| specifier.to_lowercase().ends_with(end));
        let is_wrapped =
            self.options.wrapped.unwrap_or_default().iter().any(|other| other == written);
        let is_default = is_wrapped || ends(&[".kep", ".cjs", ".json"]);
        self.imports.push(match is_default {
            true => build::import(specifier, [("default".into(), local.clone())]),
            false => build::import_namespace(specifier, local.clone()),
        });
        let mut value = build::variable(local);
        if is_wrapped {
            value = build::call(value, [], NOWHERE);
        } else if !is_default && !ends(&[".keli", ".mjs"]) {
            value = build::call(js::fixed_expression(EXPORTS_OF), [value], NOWHERE);
        }
        self.values.entry(written.into()).or_insert(value).clone()
    }
}

/// Renames the variables that only a script may have.
struct Renamer<'a> {
    text: &'a str,
    names: FxHashMap<Atom, Atom>,
}

impl VisitMut for Renamer<'_> {
    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        if ident.sym == "await" || js::names::is_reserved_when_strict(&ident.sym) {
            let renamed = self.names.entry(ident.sym.clone());
            ident.sym = renamed.or_insert_with_key(|name| unused_name(self.text, name)).clone();
        }
    }
}
