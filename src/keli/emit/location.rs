//! Makes `require`, `__dirname` and `__filename` in a built file's foreign code start from its source.

use super::globals::Globals;
use super::options::{Format, SourcePath};
use crate::js::ast::{Expr, MetaPropExpr, MetaPropKind, NewExpr, Stmt};
use crate::js::{self, Atom, NOWHERE, Printer, build};
use crate::source::Name;

// CommonJS has these names already. What a file finds from its own place, as it must when it is
// deployed without its source, stays within reach.

const REQUIRE_FROM_SOURCE: &str = r#"(own, path) => {
    const source = own("node:module").createRequire(own("node:path").resolve(__dirname, path));
    const finder = (specifier) => { try { source.resolve(specifier); return source; } catch { return own; } };
    const resolve = (specifier, options) => finder(specifier).resolve(specifier, options);
    return Object.assign((specifier) => finder(specifier)(specifier), own, { resolve: Object.assign(resolve, source.resolve) });
}"#;

const FOLDER_OF_SOURCE: &str = r#"(own, path) => {
    const source = own("node:path").resolve(__dirname, path);
    return own("node:fs").existsSync(source) ? own("node:path").dirname(source) : __dirname;
}"#;

/// Follows the module's imports, which CommonJS makes with its own `require`.
pub fn supply(printer: &mut Printer, source: &SourcePath, globals: &Globals, format: Format) {
    // No declaration can have one of these names, so only foreign code takes them.
    let is_used = |name| globals.is_taken(Name::new(name));
    if format == Format::CommonJs {
        let is_beside_source = !source.path.contains(['/', '\\']);
        for (name, code) in [("require", REQUIRE_FROM_SOURCE), ("__dirname", FOLDER_OF_SOURCE)] {
            if is_used(name) && !is_beside_source {
                let arguments = [build::variable("require"), build::string(source.path.as_str())];
                let value = build::call(js::fixed_expression(code), arguments, NOWHERE);
                printer.item(build::assign(build::variable(name), value));
            }
        }
        return;
    }
    let url = || url_from_here(&source.url);
    if is_used("require") {
        let value = call_builtin(printer, globals, "node:module", "createRequire", url());
        printer.item(Stmt::from(build::constant(build::pattern("require"), value)));
    }
    if is_used("__filename") || is_used("__dirname") {
        let value = call_builtin(printer, globals, "node:url", "fileURLToPath", url());
        printer.item(Stmt::from(build::constant(build::pattern("__filename"), value)));
    }
    if is_used("__dirname") {
        let file = build::variable("__filename");
        let value = call_builtin(printer, globals, "node:path", "dirname", file);
        printer.item(Stmt::from(build::constant(build::pattern("__dirname"), value)));
    }
}

/// Imports a function of Node, and gives the call of it.
fn call_builtin(
    printer: &mut Printer,
    globals: &Globals,
    module: &str,
    function: &str,
    argument: Expr,
) -> Expr {
    let local = helper_name(globals, function);
    printer.item(build::import(module, [(function.into(), local.clone())]));
    build::call(build::variable(local), [argument], NOWHERE)
}

/// The standard library's names start with one `$`.
pub fn helper_name(globals: &Globals, wanted: &str) -> Atom {
    globals.unused(Name::new(&format!("$${wanted}"))).atom()
}

pub fn own_url() -> Expr {
    build::member(MetaPropExpr { span: NOWHERE, kind: MetaPropKind::ImportMeta }.into(), "url")
}

fn url_from_here(relative: &str) -> Expr {
    Expr::New(NewExpr {
        // The program may have a `URL` of its own.
        callee: Box::new(build::member(build::variable("globalThis"), "URL")),
        args: Some(vec![build::string(relative).into(), own_url().into()]),
        ..Default::default()
    })
}
