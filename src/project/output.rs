//! Makes the code and source map of a file that has no errors, linked as its host needs.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::{Build, Loaded};
use crate::js::{self, Printed};
use crate::keli::emit::{self, Format, Import, Interop, SourcePath};
use crate::keli::foreign::access::Root;
use crate::keli::syntax::{DeclarationKind, Step};
use crate::keli::types::{ForeignCall, Resolution};
use crate::keli::{self, Module, link, lower, optimize};
use crate::khepri::{self, Script};
use crate::source::{FileId, LineIndex, Position, Span};

#[derive(Default)]
pub struct OutputOptions {
    pub format: Format,
    pub source_map: Option<SourceMapKind>,
    pub declarations: bool,
    pub is_entry: bool,
    pub optimize: bool,
    /// See [`optimize::Options`] for this and the next two.
    pub for_coverage: bool,
    pub skipped_passes: Vec<String>,
    pub observer: Option<Box<optimize::Observer>>,
    pub caption: lower::Caption,
    pub checks_overflow: bool,
    pub linking: Linking,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SourceMapKind {
    Separate,
    Inline,
}

/// How a module reaches others. By default it imports Keli files by their relative paths, and
/// holds a copy of what it uses of the standard library.
#[derive(Default)]
pub struct Linking {
    /// The specifier of the module that holds the standard library.
    pub library: Option<String>,
    /// Replaces specifiers, each given as it would be by default.
    pub specifiers: HashMap<String, String>,
    /// By the specifier of an `ffi.import`, as it was written.
    pub interop: HashMap<String, Interop>,
    /// See [`emit::Options::source`].
    pub source_path: Option<SourcePath>,
    /// Leaves the evaluated declarations for the host to run. See [`emit::RUN`].
    pub defers_effects: bool,
    /// See [`emit::Options::has_live_imports`].
    pub has_live_imports: bool,
    /// What the source map calls the file, in place of its bare name as a URL.
    pub source_name: Option<String>,
    /// Gives copied library code a source of its own in the map, for the sake of stack traces.
    pub maps_library: bool,
    /// See [`khepri::Options::wrapped`].
    pub wrapped_scripts: Option<Vec<String>>,
}

pub struct Output {
    pub code: String,
    /// Absent unless a separate one was asked for.
    pub map: Option<String>,
    pub declarations: Option<String>,
    /// See [`emit::Emitted::load_order`]. Empty for Khepri.
    pub load_order: Vec<&'static str>,
    /// The Keli modules that the code or the declarations import.
    pub imports: Vec<FileId>,
}

/// What a host needs to know of a file to link it.
pub struct Summary {
    pub file: FileId,
    pub exports: Vec<&'static str>,
    /// Each imported Keli module, with its default specifier.
    pub imports: Vec<(String, FileId)>,
    /// The specifiers of its `ffi.import`s or, in Khepri, of its literal `require` calls.
    pub foreign_imports: Vec<String>,
    pub has_evaluated_declarations: bool,
    /// Importers hold what they use of it, so their output may not import it.
    pub is_external: bool,
    /// Its foreign code uses what a module system supplies, such as `require` or `import.meta`.
    pub uses_module_scope: bool,
    /// Its `#!` line.
    pub hashbang: Option<String>,
}

/// An `ffi.import` or, in Khepri, a literal `require` call.
pub struct Use {
    pub specifier: String,
    pub span: Span,
    pub name: Option<(String, Span)>,
}

impl Summary {
    pub fn of(loaded: &Loaded) -> Self {
        let (file, module) = (loaded.source.file, loaded.module());
        let signature = module.map(|module| &*module.signature).into_iter();
        let mut declarations =
            module.into_iter().flat_map(|module| &module.parsed.tree.declarations);
        Self {
            file,
            exports: signature
                .clone()
                .flat_map(|own| &own.exports)
                .map(|export| export.name.as_str())
                .collect(),
            imports: signature
                .flat_map(|own| &own.imports)
                .map(|&import| (import.relative_to(file), import))
                .collect(),
            foreign_imports: foreign_uses(loaded).map(|found| found.specifier).collect(),
            is_external: module.is_some_and(|module| module.signature.is_external),
            uses_module_scope: module.is_some_and(uses_module_scope),
            hashbang: hashbang(&loaded.source.text).map(String::from),
            has_evaluated_declarations: declarations
                .any(|found| matches!(found.kind, DeclarationKind::Evaluated(_))),
        }
    }
}

pub(super) fn foreign_uses(loaded: &Loaded) -> impl Iterator<Item = Use> {
    let imports = loaded.module().into_iter().flat_map(|module| {
        let tree = &module.parsed.tree;
        let steps = tree
            .ids()
            .flat_map(|id| tree[id].nodes.iter::<Step>().map(move |(step, _)| (id, step)));
        let written = steps.filter_map(|(owner, step)| {
            let (inference, nodes) = (&module.inference[owner], &tree[owner].nodes);
            match inference.resolution(step) {
                Resolution::Import { name, specifier } => Some(Use {
                    specifier: nodes[specifier].value.to_string_lossy().into(),
                    span: nodes[specifier].span,
                    name: Some((nodes[name].value.to_string_lossy().into(), nodes[name].span)),
                }),
                Resolution::Binding(call) => binding_use(&inference[call], nodes[step].span),
                _ => None,
            }
        });
        let calls = module.inference.external_calls();
        written.chain(calls.filter_map(|call| binding_use(call, call.import_span)))
    });
    let requires = loaded.script.iter().flat_map(Script::required_at);
    imports.chain(requires.map(|(specifier, offset)| Use {
        specifier: specifier.into(),
        span: Span::at(offset),
        name: None,
    }))
}

fn binding_use(call: &ForeignCall, name_span: Span) -> Option<Use> {
    let Root::Module(specifier) = call.binding.root else { return None };
    let name = Some((call.binding.path[0].to_string(), name_span));
    Some(Use { specifier: specifier.to_string(), span: call.import_span, name })
}

fn uses_module_scope(module: &Module) -> bool {
    const NAMES: [&str; 5] = ["require", "module", "exports", "__dirname", "__filename"];
    module.inference.foreign().any(|foreign| {
        foreign.template.globals.iter().any(|global| NAMES.contains(&global.as_str()))
            || module.parsed.tree[foreign.owner].nodes[foreign.text]
                .value
                .to_string_lossy()
                .contains("import.meta")
    })
}

fn hashbang(text: &str) -> Option<&str> {
    text.starts_with("#!").then(|| text.split(['\n', '\r', '\u{2028}', '\u{2029}']).next())?
}

pub fn generate(build: &Build, loaded: &Loaded, options: &OutputOptions) -> Output {
    let (file, linking) = (loaded.source.file, &options.linking);
    let imports = Mutex::new(Vec::new());
    let specifier = |import: Import| {
        if let Import::Module(other) = import {
            imports.lock().unwrap_or_else(PoisonError::into_inner).push(other);
        }
        linking.specifier(file, import)
    };
    let (printed, load_order) = match (loaded.module(), &loaded.script) {
        (Some(module), _) => {
            let emit::Emitted { printed, load_order } =
                print_keli(build, loaded, module, options, &specifier);
            (printed, load_order.iter().map(|specifier| specifier.as_str()).collect())
        }
        (_, Some(script)) => (print_khepri(script, &loaded.source.text, options), Vec::new()),
        _ => Default::default(),
    };
    let name = || linking.source_name.clone().unwrap_or_else(|| js::name_as_url(file.name()));
    let map = options
        .source_map
        .map(|_| js::source_map(&printed, &loaded.source, &name(), linking.maps_library));
    let (code, map) = match map {
        Some(map) if options.source_map == Some(SourceMapKind::Inline) => {
            (printed.code + &js::inline_comment(&map), None)
        }
        map => (printed.code, map),
    };
    let declarations = options.declarations.then(|| match loaded.module() {
        Some(module) => module.declarations(&build.modules, emit::Delivery::File, &specifier).code,
        None => khepri::declarations(options.format == Format::Esm),
    });
    let imports = imports.into_inner().unwrap_or_else(PoisonError::into_inner);
    Output { code, map, declarations, load_order, imports }
}

/// What TypeScript's content mapper gives in place of a file, whatever errors it has.
pub struct MappedDeclarations {
    pub code: String,
    /// The start and end of a name in the code, and of the word in the source that it stands for.
    pub names: Vec<([Position; 2], [Position; 2])>,
}

pub fn mapped_declarations(build: &Build, loaded: &Loaded, format: Format) -> MappedDeclarations {
    let specifier = |import: Import| Linking::default().specifier(loaded.source.file, import);
    let Some(module) = loaded.module() else {
        let code = khepri::declarations(format == Format::Esm);
        return MappedDeclarations { code, names: Vec::new() };
    };
    let emit::Declarations { code, names } =
        module.declarations(&build.modules, emit::Delivery::Mapper, &specifier);
    let ends = |lines: &LineIndex, span: Span| [span.start, span.end].map(|at| lines.position(at));
    let (generated, original) = (LineIndex::new(&code), loaded.source.lines());
    let names =
        names.iter().map(|name| (ends(&generated, name.generated), ends(original, name.original)));
    MappedDeclarations { names: names.collect(), code }
}

impl Linking {
    fn specifier(&self, importer: FileId, import: Import) -> String {
        let written = match import {
            Import::Module(other) => other.relative_to(importer),
            Import::Foreign(specifier) => specifier.into(),
            Import::Library => return self.library.clone().unwrap_or_default(),
        };
        self.specifiers.get(&written).cloned().unwrap_or(written)
    }
}

fn print_keli(
    build: &Build,
    loaded: &Loaded,
    module: &Module,
    options: &OutputOptions,
    specifier: &(dyn Fn(Import) -> String + Sync),
) -> emit::Emitted {
    let linking = &options.linking;
    let compiling = keli::CompileOptions {
        lowering: lower::Options {
            is_entry: options.is_entry,
            caption: options.caption,
            checks_overflow: options.checks_overflow,
        },
        linking: link::Options {
            optimize: options.optimize,
            shares_library: linking.library.is_some(),
        },
        optimizing: optimize::Options {
            for_coverage: options.for_coverage,
            skipped: &options.skipped_passes,
            observer: options.observer.as_deref(),
        },
    };
    let (mut modules, mut foreign) = (HashMap::new(), HashMap::new());
    if options.source_map.is_some() {
        modules.extend(loaded.imports.iter().rev().map(|&(span, file)| (file, span.start)));
        for found in foreign_uses(loaded) {
            foreign.entry(found.specifier).or_insert(found.span.start);
        }
    }
    let output = emit::Options {
        format: options.format,
        defers_effects: linking.defers_effects,
        has_live_imports: linking.has_live_imports,
        with_mappings: options.source_map.is_some(),
        specifier,
        import_site: &|import| match import {
            Import::Module(file) => modules.get(&file).copied(),
            Import::Foreign(specifier) => foreign.get(specifier).copied(),
            Import::Library => None,
        },
        interop: &|specifier| linking.interop.get(specifier).copied(),
        source: linking.source_path.as_ref(),
    };
    module.compile(&build.modules, compiling, &output)
}

fn print_khepri(script: &Script, text: &str, options: &OutputOptions) -> Printed {
    let linking = &options.linking;
    let options = khepri::Options {
        with_mappings: options.source_map.is_some(),
        specifiers: &linking.specifiers,
        wrapped: linking.wrapped_scripts.as_deref(),
    };
    script.print(text, &options)
}

/// The module that [`Linking::library`] names.
pub fn library(format: Format) -> String {
    crate::limits::with_full_stack(|| keli::compile_library(format).code)
}
