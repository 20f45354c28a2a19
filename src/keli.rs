//! The Keli compiler for one module. It reads no files: `project` hands it texts and signatures.
//!
//! The modules are listed in layers: each one uses only those above it.

pub mod syntax;

pub mod foreign;

mod graph;

pub mod resolve;

mod decision;

pub mod types;

pub mod library;

pub mod ir;

pub mod lower;

pub mod optimize;

pub mod link;

pub mod emit;

pub mod format;

pub mod examples;

mod call_readings;

pub mod lint;

use std::sync::Arc;

use self::library::Library;
use self::resolve::{Annotations, Exports, Imports, ModuleSignature, Modules, Scope};
use self::syntax::Tree;
use self::types::ModuleInference;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::js::Printed;
use crate::parallel;
use crate::source::{FileId, Source};

/// One version of a file, as far as it can be understood without its imports.
pub struct Parsed {
    pub source: Arc<Source>,
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
    /// Some of its matches are read as calls, which holds only for the imports that it was checked with.
    pub has_calls: bool,
}

/// A parsed file, checked against the signatures of its imports.
pub struct Module {
    pub parsed: Arc<Parsed>,
    pub signature: Arc<ModuleSignature>,
    pub annotations: Annotations,
    pub inference: ModuleInference,
    /// Without the syntax errors, which `parsed` holds.
    pub diagnostics: Vec<Diagnostic>,
    is_incomplete: bool,
}

impl Parsed {
    pub fn new(source: Source) -> Self {
        let (tree, diagnostics) = syntax::parse(&source.text);
        Self { source: Arc::new(source), tree, diagnostics, has_calls: false }
    }

    fn with_calls(&self, calls: &[u32]) -> Arc<Self> {
        let (tree, diagnostics) = syntax::parse_with_calls(&self.source.text, calls);
        Arc::new(Self {
            source: Arc::clone(&self.source),
            tree,
            diagnostics,
            has_calls: !calls.is_empty(),
        })
    }
}

impl Module {
    /// `modules` has the `direct` imports and all of theirs. `is_incomplete` says that one failed.
    /// For `in_other_packages`, see [`ModuleSignature::in_other_packages`].
    pub fn check(
        parsed: Arc<Parsed>,
        direct: &[FileId],
        in_other_packages: &[FileId],
        modules: &Modules,
        is_incomplete: bool,
        generation: u32,
    ) -> Self {
        let check = |parsed| {
            Self::check_as_parsed(
                parsed,
                direct,
                in_other_packages,
                modules,
                is_incomplete,
                generation,
            )
        };
        let as_matches = check(if parsed.has_calls { parsed.with_calls(&[]) } else { parsed });
        let scope = Scope { own: &as_matches.signature, imports: &as_matches.imports(modules) };
        let mut calls = call_readings::possible(&as_matches.parsed.tree, scope);
        while !calls.is_empty() {
            let module = check(as_matches.parsed.with_calls(&calls));
            let fitting = call_readings::fitting(
                &calls,
                &module.parsed.tree,
                &module.inference,
                &module.diagnostics,
            );
            if std::mem::replace(&mut calls, fitting).len() == calls.len() {
                return module;
            }
        }
        as_matches
    }

    fn check_as_parsed(
        parsed: Arc<Parsed>,
        direct: &[FileId],
        in_other_packages: &[FileId],
        modules: &Modules,
        is_incomplete: bool,
        generation: u32,
    ) -> Self {
        let (imports, tree) = (imports(direct, modules, is_incomplete), &parsed.tree);
        let mut declared = Diagnostics::default();
        let (mut own, annotations) =
            resolve::resolve(Arc::clone(&parsed.source), tree, &imports, &mut declared);
        own.in_other_packages = in_other_packages.to_vec();
        let scope = Scope { own: &own, imports: &imports };
        let (exports, (inference, faults)) = parallel::beside(
            types::chunks_in(tree),
            || Exports::of(scope),
            || types::check(scope, tree, &annotations),
        );
        declared.extend(exports.add_to(&mut own));
        own.generation = generation;
        types::publish(&mut own, &imports, tree, &inference);
        let diagnostics: Vec<_> = declared.into_vec().into_iter().chain(faults).collect();
        own.has_errors = is_incomplete
            || parsed.diagnostics.iter().chain(&diagnostics).any(Diagnostic::is_error);
        Self {
            parsed,
            signature: Arc::new(own),
            annotations,
            inference,
            diagnostics,
            is_incomplete,
        }
    }

    /// What the module imports, from which a [`Scope`] is made.
    pub fn imports<'a>(&self, modules: &'a Modules) -> Imports<'a> {
        imports(&self.signature.imports, modules, self.is_incomplete)
    }

    /// The imports that its code loads: all but the external ones that it calls no function of.
    pub fn loaded_imports(&self, modules: &Modules) -> Vec<FileId> {
        let is_called = |file| {
            self.inference.calls().any(|call| call.function.file == file && call.external.is_none())
        };
        let imports = self.signature.imports.iter().copied();
        imports.filter(|&file| !modules[&file].is_external || is_called(file)).collect()
    }

    /// The TypeScript declarations. A type that an error has left open is `any`.
    pub fn declarations(
        &self,
        modules: &Modules,
        delivery: emit::Delivery,
        specifier: &dyn Fn(emit::Import) -> String,
    ) -> emit::Declarations {
        emit::declarations(
            Scope { own: &self.signature, imports: &self.imports(modules) },
            &self.parsed.tree,
            delivery,
            specifier,
        )
    }

    /// Only for a module that has no errors, and whose imports have none.
    pub fn compile(
        &self,
        modules: &Modules,
        options: CompileOptions,
        output: &emit::Options,
    ) -> emit::Emitted {
        let scope = Scope { own: &self.signature, imports: &self.imports(modules) };
        let context = optimize::Context::new(scope, options.optimizing);
        let mut module =
            lower::module(scope, &self.parsed.tree, &self.inference, options.lowering, |item| {
                if options.linking.optimize {
                    optimize::begin(item, context);
                } else {
                    optimize::unoptimised(item, context);
                }
            });
        module.imports = self.loaded_imports(modules);
        if options.linking.optimize {
            optimize::module(&mut module, context);
        }
        link::complete(&mut module, context, options.linking);
        emit::module(module, scope, output)
    }
}

#[derive(Clone, Copy)]
pub struct CompileOptions<'a> {
    pub lowering: lower::Options,
    pub linking: link::Options,
    pub optimizing: optimize::Options<'a>,
}

/// The whole standard library, for modules that are compiled to share it.
pub fn compile_library(format: emit::Format) -> Printed {
    let specifier = &|_: emit::Import| unreachable!("the library imports nothing");
    let options = emit::Options {
        format,
        defers_effects: false,
        has_live_imports: false,
        with_mappings: false,
        import_site: &|_| None,
        interop: &|_| None,
        source: None,
        specifier,
    };
    let scope = Library::get().scope();
    let mut module = ir::Module { exports: lower::exports(scope), ..ir::Module::default() };
    // Compiled modules import exact overloads only, so the library needs nothing that picks one.
    module.exports.retain(|(_, global)| !matches!(global, ir::Global::Overloads(_)));
    let linking = link::Options { optimize: true, shares_library: false };
    link::complete(
        &mut module,
        optimize::Context::new(scope, optimize::Options::default()),
        linking,
    );
    emit::module(module, scope, &options).printed
}

pub fn imports<'a>(direct: &[FileId], modules: &'a Modules, is_incomplete: bool) -> Imports<'a> {
    let direct = direct.iter().map(|file| &*modules[file]).collect();
    Imports::new(direct, Some(&Library::get().signature), modules, is_incomplete)
}
