//! What the package can be asked to do with a program. Every fault comes back as data.

use std::any::Any;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::files::ReadError;
use super::foreign::{Destination, Link, Tracer};
use super::loader::{self, LoadedModule};
use super::output::{
    self, Linking, MappedDeclarations, Output, OutputOptions, SourceMapKind, Summary,
};
use super::{Build, Files, Loaded, errors};
use crate::diagnostic::{Report, Reporter, Severity};
use crate::keli::emit::Format;
use crate::keli::examples::{self, Examples};
use crate::keli::format::format;
use crate::keli::lower::Caption;
use crate::keli::resolve::Modules;
use crate::keli::syntax::Tree;
use crate::source::{self, FileId, Language, Source};
use crate::{limits, parallel};

#[derive(Default)]
pub struct Settings {
    /// Every relative path starts here.
    pub cwd: PathBuf,
    pub aliases: HashMap<String, String>,
    /// In-memory files, which are read before the disk.
    pub files: HashMap<String, String>,
    pub color: bool,
    /// Reports [lints](crate::keli::lint) too.
    pub lints: bool,
}

/// The file that a request is about.
#[derive(Default)]
pub struct Input {
    pub filename: Option<String>,
    /// Absent to read the file.
    pub source: Option<Text>,
    /// Absent to go by the file's extension.
    pub language: Option<Language>,
    /// For an entry of the REPL: the modules that it imports without saying so.
    pub earlier: Option<Vec<FileId>>,
}

pub enum Text {
    Decoded(String),
    Bytes(Vec<u8>),
}

impl Text {
    fn decode(self) -> Result<String, ReadError> {
        Ok(match self {
            Self::Decoded(text) => source::from_text(text)?,
            Self::Bytes(bytes) => source::decode(bytes)?,
        })
    }
}

/// `value` is absent if any diagnostic is an error, unless the request says otherwise.
pub struct Outcome<T> {
    pub value: Option<T>,
    pub diagnostics: Vec<Report>,
    pub dependencies: Vec<String>,
}

/// The text of a file after formatting.
pub struct Formatted(pub String);

/// One view of the files: each is read once, however many requests need it. A host makes a new
/// session for each round of building, and so sees edits.
pub struct Session {
    build: Build,
    cwd: PathBuf,
    color: bool,
    lints: bool,
    tracer: Option<Tracer>,
}

impl Session {
    pub fn new(Settings { cwd, aliases, files, color, lints }: Settings) -> Self {
        let files = Files::new(files.into_iter().map(|(path, text)| (cwd.join(path), text)));
        let aliases = aliases.iter().map(|(name, folder)| (name.as_str(), cwd.join(folder)));
        Self { build: Build::new(files, aliases), cwd, color, lints, tracer: None }
    }

    pub fn build(&mut self) -> &mut Build {
        &mut self.build
    }

    pub fn check(&mut self, input: Input) -> Outcome<()> {
        self.run(input, |_, _, _| ())
    }

    pub fn inspect(&mut self, input: Input) -> Outcome<Summary> {
        self.run(input, |_, root, _| Summary::of(root))
    }

    pub fn compile(&mut self, input: Input, options: &OutputOptions) -> Outcome<Output> {
        self.run(input, |build, root, _| output::generate(build, root, options))
    }

    /// Checks files and all that they import side by side, so that requests about them find it done.
    pub fn preload(&mut self, filenames: &[String]) {
        let work = || {
            let paths = filenames.iter().map(|filename| self.cwd.join(filename));
            let roots: Vec<_> =
                paths.map(|path| (self.build.identify(&path), Language::of(&path))).collect();
            self.build.load_files(&roots);
        };
        // The request that meets the panic again reports it, with its file.
        if guard(work).is_err() {
            self.build.recover();
        }
    }

    /// Like [`Self::compile`] for each job, side by side. No two jobs bring a text for one file.
    pub fn compile_all(&mut self, jobs: Vec<(Input, OutputOptions)>) -> Vec<Outcome<Output>> {
        let check = |(input, options)| (self.run(input, |_, root, _| root.source.file), options);
        let checked = limits::with_full_stack(|| jobs.into_iter().map(check).collect());
        let generate = |(outcome, options): (Outcome<FileId>, OutputOptions)| {
            let Outcome { value, diagnostics, dependencies } = outcome;
            let Some(root) = value.and_then(|root| self.build.get(root)) else {
                return Outcome { value: None, diagnostics, dependencies };
            };
            match guard(|| output::generate(&self.build, root, &options)) {
                Ok(output) => Outcome { value: Some(output), diagnostics, dependencies },
                Err(panic) => self.failure(root.source.file, &panic),
            }
        };
        limits::with_full_stack(|| parallel::map(checked, generate))
    }

    /// Describes a file to TypeScript, even if it has errors: an editor still needs its exports.
    pub fn declare(&mut self, input: Input, format: Format) -> Outcome<MappedDeclarations> {
        self.run_if(
            input,
            |_| true,
            |build, root, _| output::mapped_declarations(build, root, format),
        )
    }

    /// Compiles a file and all that it loads, each after its imports, for `keli/register`.
    pub fn load(
        &mut self,
        input: Input,
        options: OutputOptions,
        known_versions: &[String],
    ) -> Outcome<Vec<LoadedModule>> {
        let options = OutputOptions {
            format: Format::CommonJs,
            source_map: Some(SourceMapKind::Inline),
            linking: Linking {
                defers_effects: true,
                has_live_imports: true,
                // A coverage report would list the library as a file of the project. The harness
                // of `keli test` takes it out.
                maps_library: !options.for_coverage || matches!(options.caption, Caption::Harness),
                ..Linking::default()
            },
            ..options
        };
        let known: FxHashSet<_> = known_versions.iter().collect();
        self.run(input, |build, _, program| {
            parallel::map(loader::loaded_modules(build, program), |(loaded, imports)| {
                let version = format!("{:016x}", loaded.version);
                let output =
                    (!known.contains(&version)).then(|| output::generate(build, loaded, &options));
                LoadedModule::new(loaded, &imports, version, output)
            })
        })
    }

    /// Follows the foreign imports of a file that has no errors. A link holds its own diagnostics,
    /// and the outcome those of foreign code.
    pub fn trace(&mut self, input: Input, to: &Destination) -> Outcome<Vec<Link<Report>>> {
        self.guarded(input, |Self { build, cwd, color, tracer, .. }, root, language, _| {
            let tracer = tracer.get_or_insert_with(|| Tracer::new(to.can_require_esm));
            build.load_file(root, language);
            let links = tracer.links(build, root, to);
            let loaded = build.get(root).expect("the file has been loaded");
            let reporter = Reporter { sources: &|_| None, cwd, color: *color };
            let report = |faults: Vec<_>| {
                faults.iter().map(|fault| reporter.report(&loaded.source, fault)).collect()
            };
            let links = links.into_iter().map(|link| {
                let Link { specifier, file, suffix, portable, interop, faults } = link;
                Link { specifier, file, suffix, portable, interop, faults: report(faults) }
            });
            Outcome {
                value: Some(links.collect()),
                diagnostics: report(tracer.faults_of_code(loaded, to.format)),
                dependencies: tracer.take_dependencies(),
            }
        })
    }

    /// Lays out one file, whatever its types and imports. Khepri is only checked for syntax errors.
    pub fn format(&mut self, input: Input) -> Outcome<Formatted> {
        self.parse(input, is_sound, |Source { text, .. }, tree| {
            Some(Formatted(tree.map_or_else(|| text.clone(), |tree| format(text, tree))))
        })
    }

    /// The examples in one Keli file's docstrings, even if it has syntax errors.
    pub fn examples(&mut self, input: Input) -> Outcome<Examples> {
        self.parse(input, |_| true, |source, tree| Some(examples::extract(source, tree?)))
    }

    /// Reads one file and none of its imports. Only Keli has a tree.
    fn parse<T>(
        &mut self,
        input: Input,
        is_acceptable: fn(&[Report]) -> bool,
        produce: impl FnOnce(&Source, Option<&Tree>) -> Option<T>,
    ) -> Outcome<T> {
        self.guarded(input, |Self { build, cwd, color, .. }, root, language, text| {
            let text = text.unwrap_or_else(|| build.read(root));
            let (loaded, tree) = Loaded::parsed_alone(root, language, text);
            let reporter = Reporter { sources: &|_| None, cwd, color: *color };
            let diagnostics = reports(&[&loaded], root, None, &reporter);
            let value = is_acceptable(&diagnostics).then(|| produce(&loaded.source, tree.as_ref()));
            Outcome { value: value.flatten(), diagnostics, dependencies: Vec::new() }
        })
    }

    /// Checks the program. If it has no error, `produce` gets its root and all its files.
    fn run<T>(
        &mut self,
        input: Input,
        produce: impl FnOnce(&Build, &Loaded, &[&Loaded]) -> T,
    ) -> Outcome<T> {
        self.run_if(input, is_sound, produce)
    }

    fn run_if<T>(
        &mut self,
        mut input: Input,
        is_acceptable: fn(&[Report]) -> bool,
        produce: impl FnOnce(&Build, &Loaded, &[&Loaded]) -> T,
    ) -> Outcome<T> {
        let earlier = input.earlier.take();
        self.guarded(input, |Self { build, cwd, color, lints, .. }, root, language, text| {
            match (language, text) {
                (_, None) => build.load_file(root, language),
                (Language::Keli, Some(text)) => build.load_text(root, text, earlier.as_deref()),
                (Language::Khepri, Some(text)) => build.load_script(root, text),
            }
            let program = build.program(root);
            let reporter = Reporter { sources: &|file| build.source(file), cwd, color: *color };
            let diagnostics = reports(&program, root, lints.then_some(&build.modules), &reporter);
            let accepted = build.get(root).filter(|_| is_acceptable(&diagnostics));
            let value = accepted.map(|root| produce(build, root, &program));
            Outcome { value, diagnostics, dependencies: dependencies(&program, root) }
        })
    }

    /// Gives `work` the input's file, its language and any text that came with it. It runs on the
    /// full stack, and a panic becomes a diagnostic.
    fn guarded<T>(
        &mut self,
        input: Input,
        work: impl FnOnce(&mut Self, FileId, Language, Option<Result<String, ReadError>>) -> Outcome<T>,
    ) -> Outcome<T> {
        let unnamed =
            if input.language == Some(Language::Khepri) { "input.kep" } else { "input.keli" };
        let path = self.cwd.join(input.filename.as_deref().unwrap_or(unnamed));
        let work = || {
            let root = self.build.identify(&path);
            let language = input.language.unwrap_or(Language::of(&path));
            work(self, root, language, input.source.map(Text::decode))
        };
        guard(work).unwrap_or_else(|panic| {
            self.build.recover();
            self.failure(FileId::new(&path), &panic)
        })
    }

    fn failure<T>(&self, file: FileId, panic: &Panic) -> Outcome<T> {
        let reason = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let reporter = Reporter { sources: &|_| None, cwd: &self.cwd, color: self.color };
        let fault = errors::internal_error(reason.unwrap_or("unknown"));
        let report = reporter.report(&Source::new(file, String::new()), &fault);
        Outcome { value: None, diagnostics: vec![report], dependencies: Vec::new() }
    }
}

type Panic = Box<dyn Any + Send>;

/// Runs `work` on the full stack, and catches a panic.
fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    limits::with_full_stack(|| catch_unwind(AssertUnwindSafe(work)))
}

fn is_sound(reports: &[Report]) -> bool {
    reports.iter().all(|report| report.severity != Severity::Error)
}

/// Every file besides `root` that the result depends on, whether it exists or not.
fn dependencies(program: &[&Loaded], root: FileId) -> Vec<String> {
    let files = program.iter().map(|loaded| loaded.source.file.path());
    let probed = program.iter().flat_map(|loaded| &loaded.probed).map(PathBuf::as_path);
    let mut seen = FxHashSet::from_iter([root.path()]);
    files
        .chain(probed)
        .filter(|&path| seen.insert(path))
        .map(|path| path.to_string_lossy().into())
        .collect()
}

/// The diagnostics of all files, but for warnings about packages, which the user cannot act on.
/// `linted` is given to have lints among them.
fn reports(
    program: &[&Loaded],
    root: FileId,
    linted: Option<&Modules>,
    reporter: &Reporter,
) -> Vec<Report> {
    let (mut reports, mut counts) = (Vec::new(), [0; 2]);
    for loaded in program {
        let file = loaded.source.file;
        let is_package = || file != root && file.is_in_package();
        let all = match linted {
            Some(modules) => loaded.diagnostics_and_lints(modules),
            None => loaded.diagnostics(),
        };
        for diagnostic in all.into_iter().filter(|found| found.is_error() || !is_package()) {
            let count = &mut counts[usize::from(diagnostic.is_error())];
            *count += 1;
            if *count <= limits::DIAGNOSTICS {
                reports.push(reporter.report(&loaded.source, diagnostic));
            } else if *count == limits::DIAGNOSTICS + 1 {
                reports.push(reporter.report(
                    &loaded.source,
                    &errors::too_many(diagnostic.severity, diagnostic.span),
                ));
            }
        }
    }
    reports
}
