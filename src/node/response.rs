//! What JavaScript gets back.

use napi_derive::napi;

use crate::keli::examples::{self, Examples};
use crate::project::{self, Outcome, Output};
use crate::source::Position;

#[derive(Default)]
#[napi(object, object_from_js = false)]
pub struct Response {
    pub diagnostics: serde_json::Value,
    pub dependencies: Vec<String>,
    pub summary: Option<Summary>,
    pub code: Option<String>,
    pub map: Option<String>,
    pub declarations: Option<String>,
    pub imported: Option<Vec<String>>,
    pub names: Option<Vec<NameMapping>>,
    pub modules: Option<Vec<LoadedModule>>,
    pub examples: Option<Vec<Example>>,
}

#[napi(object, object_from_js = false)]
pub struct Example {
    pub line: u32,
    pub declaration: String,
    pub result: String,
}

#[napi(object, object_from_js = false)]
pub struct Summary {
    pub file: String,
    pub exports: Vec<&'static str>,
    pub imports: Vec<ModuleImport>,
    pub foreign_imports: Vec<String>,
    pub has_evaluated_declarations: bool,
    pub is_external: bool,
    pub uses_module_scope: bool,
    pub hashbang: Option<String>,
}

#[napi(object, object_from_js = false)]
pub struct NameMapping {
    pub generated: Range,
    pub original: Range,
}

/// Counts from 1, like the place of a diagnostic.
#[napi(object, object_from_js = false)]
pub struct Range {
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

#[napi(object, object_from_js = false)]
pub struct ModuleImport {
    pub specifier: String,
    pub file: String,
}

#[napi(object, object_from_js = false)]
pub struct LoadedModule {
    pub summary: Summary,
    pub version: String,
    pub code: Option<String>,
    pub load_order: Vec<&'static str>,
    pub functions: Vec<&'static str>,
    pub import_sites: Vec<ImportSite>,
}

#[napi(object, object_from_js = false)]
pub struct ImportSite {
    pub name: String,
    pub specifier: String,
    pub line: u32,
    pub column: u32,
}

impl<T: Into<Self>> From<Outcome<T>> for Response {
    fn from(outcome: Outcome<T>) -> Self {
        Self {
            diagnostics: serde_json::json!(outcome.diagnostics),
            dependencies: outcome.dependencies,
            ..outcome.value.map(Into::into).unwrap_or_default()
        }
    }
}

impl From<()> for Response {
    fn from((): ()) -> Self {
        Self::default()
    }
}

impl From<project::Summary> for Response {
    fn from(summary: project::Summary) -> Self {
        Self { summary: Some(summary.into()), ..Self::default() }
    }
}

impl From<Output> for Response {
    fn from(output: Output) -> Self {
        Self {
            code: Some(output.code),
            map: output.map,
            declarations: output.declarations,
            imported: Some(output.imports.iter().map(ToString::to_string).collect()),
            ..Self::default()
        }
    }
}

impl From<project::MappedDeclarations> for Response {
    fn from(project::MappedDeclarations { code, names }: project::MappedDeclarations) -> Self {
        let range = |[start, end]: [Position; 2]| Range {
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        };
        let names = names.into_iter().map(|(generated, original)| NameMapping {
            generated: range(generated),
            original: range(original),
        });
        Self { declarations: Some(code), names: Some(names.collect()), ..Self::default() }
    }
}

impl From<Examples> for Response {
    fn from(Examples { examples, program }: Examples) -> Self {
        let convert =
            |examples::Example { line, declaration, result }| Example { line, declaration, result };
        let examples = Some(examples.into_iter().map(convert).collect());
        Self { code: Some(program), examples, ..Self::default() }
    }
}

impl From<project::Formatted> for Response {
    fn from(project::Formatted(text): project::Formatted) -> Self {
        Self { code: Some(text), ..Self::default() }
    }
}

impl From<Vec<project::LoadedModule>> for Response {
    fn from(modules: Vec<project::LoadedModule>) -> Self {
        let convert = |module: project::LoadedModule| LoadedModule {
            summary: Summary::from(module.summary),
            version: module.version,
            code: module.code,
            load_order: module.load_order,
            functions: module.functions,
            import_sites: module.import_sites.into_iter().map(Into::into).collect(),
        };
        Self { modules: Some(modules.into_iter().map(convert).collect()), ..Self::default() }
    }
}

impl From<project::ImportSite> for ImportSite {
    fn from(project::ImportSite { name, specifier, line, column }: project::ImportSite) -> Self {
        Self { name, specifier, line, column }
    }
}

impl From<project::Summary> for Summary {
    fn from(summary: project::Summary) -> Self {
        let imports = summary
            .imports
            .into_iter()
            .map(|(specifier, file)| ModuleImport { specifier, file: file.to_string() });
        Self {
            file: summary.file.to_string(),
            exports: summary.exports,
            imports: imports.collect(),
            foreign_imports: summary.foreign_imports,
            has_evaluated_declarations: summary.has_evaluated_declarations,
            is_external: summary.is_external,
            uses_module_scope: summary.uses_module_scope,
            hashbang: summary.hashbang,
        }
    }
}
