//! The Khepri compiler: one file of text in, one CommonJS script out. It reads no files.
//!
//! Khepri is so close to JavaScript that the parser builds the JavaScript tree itself.

mod dialect;
mod errors;
mod fresh;
pub mod lexer;
mod literal;
mod parser;
mod requires;
mod wrap;

use std::collections::HashMap;

use self::requires::Require;
use crate::diagnostic::Diagnostic;
use crate::js::ast::{ExportDefaultExpr, ModuleDecl, Stmt, TsExportAssignment, TsKeywordTypeKind};
use crate::js::{self, NOWHERE, Printed, Printer, Spanned, build, types};
use crate::limits;

/// A parsed file. It may be printed only if it had no error.
pub struct Script {
    body: Vec<Stmt>,
    requires: Vec<Require>,
}

pub struct Options<'a> {
    pub with_mappings: bool,
    /// Replaces the specifiers of literal `require` calls.
    pub specifiers: &'a HashMap<String, String>,
    /// Asks for an ES module in place of a script, and lists the specifiers that lead to others
    /// of that kind. See [`wrap`].
    pub wrapped: Option<&'a [String]>,
}

impl Script {
    pub fn parse(text: &str) -> (Self, Vec<Diagnostic>) {
        let (body, diagnostics) = parser::parse(text);
        js::release_strings();
        let requires = if text.contains("require") { requires::find(&body) } else { Vec::new() };
        (Self { body, requires }, dialect::summarise(text, diagnostics))
    }

    /// The specifiers of its literal `require` calls.
    pub fn required(&self) -> impl Iterator<Item = &str> {
        self.requires.iter().map(|require| require.specifier.as_str())
    }

    /// The same specifiers, each with the offset of its literal.
    pub fn required_at(&self) -> impl Iterator<Item = (&str, u32)> {
        let offsets = self.requires.iter().map(|require| js::offset_of(require.origin));
        self.required().zip(offsets.map(Option::unwrap_or_default))
    }

    /// `text` is what was parsed.
    pub fn print(&self, text: &str, options: &Options) -> Printed {
        let mut printer = Printer::for_script(options.with_mappings);
        if options.wrapped.is_some() {
            wrap::module(self, text, options).into_iter().for_each(|item| printer.item(item));
            return printer.finish();
        }
        let is_relinked = self.required().any(|written| options.specifiers.contains_key(written));
        let relinked = is_relinked.then(|| requires::relink(self, options.specifiers));
        for statement in relinked.as_ref().unwrap_or(&self.body) {
            if follows_blank_line(text, statement) {
                printer.blank_line();
            }
            printer.statement(statement);
        }
        printer.finish()
    }
}

/// Dropping a tree recurses as deep as the tree is, on whichever thread holds it last.
impl Drop for Script {
    fn drop(&mut self) {
        limits::with_full_stack(|| self.body.clear());
    }
}

fn follows_blank_line(text: &str, statement: &Stmt) -> bool {
    let before = &text[..js::offset_of(statement.span()).unwrap_or_default() as usize];
    before[before.trim_end().len()..].matches('\n').nth(1).is_some()
}

/// The TypeScript declarations of any script: it exports one value of an unknown type.
/// TypeScript wants that said one way in a package of ES modules, and another elsewhere.
pub fn declarations(among_es_modules: bool) -> String {
    let mut printer = Printer::for_types(false);
    let any = types::keyword(TsKeywordTypeKind::TsAnyKeyword);
    printer.item(Stmt::Decl(types::declare_constant(build::ident("script", NOWHERE), any)));
    let expr = Box::new(build::variable("script"));
    printer.item(match among_es_modules {
        true => ModuleDecl::from(ExportDefaultExpr { span: NOWHERE, expr }),
        false => ModuleDecl::from(TsExportAssignment { span: NOWHERE, expr }),
    });
    printer.finish().code
}
