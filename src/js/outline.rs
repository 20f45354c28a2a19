//! What a JavaScript file imports and exports, read from its text without running it.

use swc_core::common::BytePos;
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax};

use super::ast::*;
use super::visit::{Visit, VisitWith};
use super::{declared_by_patterns, release_strings};

#[derive(Default)]
pub struct Outline {
    /// It has an `import` or `export` declaration.
    pub is_module: bool,
    pub exports: Vec<String>,
    /// The specifiers of `export * from`.
    pub passes_on: Vec<String>,
    /// The specifiers of all its declarations.
    pub imports: Vec<String>,
    /// The specifiers of its literal `require` calls.
    pub requires: Vec<String>,
    pub awaits_at_top_level: bool,
    pub uses_import_meta: bool,
}

impl Outline {
    /// Absent if the text is not JavaScript.
    pub fn of_file(text: &str) -> Option<Self> {
        let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
        let syntax = EsSyntax {
            import_attributes: true,
            allow_return_outside_function: true,
            ..EsSyntax::default()
        };
        let lexer = Lexer::new(Syntax::Es(syntax), EsVersion::EsNext, input, None);
        let program = Parser::new_from(lexer).parse_program();
        release_strings();
        Some(Self::of(&program.ok()?))
    }

    pub fn of_expression(expr: &Expr) -> Self {
        Self::of(expr)
    }

    fn of(node: &impl VisitWith<Reader>) -> Self {
        let mut reader = Reader::default();
        node.visit_with(&mut reader);
        reader.outline
    }
}

#[derive(Default)]
struct Reader {
    outline: Outline,
    functions: u32,
}

impl Reader {
    fn in_function(&mut self, node: &impl VisitWith<Self>) {
        self.functions += 1;
        node.visit_children_with(self);
        self.functions -= 1;
    }
}

fn text_of(literal: &Str) -> String {
    literal.value.to_string_lossy().into()
}

fn exported_name(specifier: &ExportSpecifier) -> String {
    let name = match specifier {
        ExportSpecifier::Namespace(all) => &all.name,
        ExportSpecifier::Named(named) => named.exported.as_ref().unwrap_or(&named.orig),
        ExportSpecifier::Default(only) => return only.exported.sym.to_string(),
    };
    match name {
        ModuleExportName::Ident(ident) => ident.sym.to_string(),
        ModuleExportName::Str(literal) => text_of(literal),
    }
}

fn declared_names(declaration: &Decl) -> Vec<&Ident> {
    match declaration {
        Decl::Class(class) => vec![&class.ident],
        Decl::Fn(function) => vec![&function.ident],
        Decl::Var(all) => declared_by_patterns(all.decls.iter().map(|one| &one.name)),
        _ => Vec::new(),
    }
}

impl Visit for Reader {
    fn visit_module_decl(&mut self, declaration: &ModuleDecl) {
        let Outline { is_module, exports, passes_on, imports, .. } = &mut self.outline;
        *is_module = true;
        match declaration {
            ModuleDecl::Import(import) => imports.push(text_of(&import.src)),
            ModuleDecl::ExportDecl(export) => {
                exports.extend(declared_names(&export.decl).iter().map(|name| name.sym.to_string()))
            }
            ModuleDecl::ExportNamed(export) => {
                exports.extend(export.specifiers.iter().map(exported_name));
                imports.extend(export.src.as_deref().map(text_of));
            }
            ModuleDecl::ExportDefaultDecl(_) | ModuleDecl::ExportDefaultExpr(_) => {
                exports.push("default".into())
            }
            ModuleDecl::ExportAll(export) => {
                passes_on.push(text_of(&export.src));
                imports.push(text_of(&export.src));
            }
            _ => {}
        }
        declaration.visit_children_with(self);
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        if let (Callee::Expr(callee), [only]) = (&call.callee, call.args.as_slice())
            && callee.is_ident_ref_to("require")
        {
            self.outline.requires.extend(only.expr.as_lit().and_then(Lit::as_str).map(text_of));
        }
        call.visit_children_with(self);
    }

    fn visit_meta_prop_expr(&mut self, meta: &MetaPropExpr) {
        self.outline.uses_import_meta |= meta.kind == MetaPropKind::ImportMeta;
    }

    fn visit_await_expr(&mut self, awaited: &AwaitExpr) {
        self.outline.awaits_at_top_level |= self.functions == 0;
        awaited.visit_children_with(self);
    }

    fn visit_for_of_stmt(&mut self, each: &ForOfStmt) {
        self.outline.awaits_at_top_level |= each.is_await && self.functions == 0;
        each.visit_children_with(self);
    }

    fn visit_function(&mut self, function: &Function) {
        self.in_function(function);
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.in_function(arrow);
    }
}
