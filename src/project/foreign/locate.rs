//! Finds the file that a specifier of JavaScript means, by Node's rules for `import` and `require`.

use std::path::{Path, PathBuf};

use oxc_resolver::{ResolveContext, ResolveError, ResolveOptions, Resolver};

use crate::keli::emit::Format;
use crate::project::file_url;
use crate::project::files::normalized;

/// What `require` tries, in its order, once keli/register has added to it.
const EXTENSIONS: [&str; 5] = [".js", ".json", ".node", ".keli", ".kep"];

pub enum Target {
    Builtin(String),
    File(File),
}

pub struct File {
    /// With its symbolic links, which outlast an upgrade where the real path may not.
    pub path: PathBuf,
    pub real: PathBuf,
    /// The query and fragment of a URL.
    pub suffix: String,
    /// Its package has `exports`.
    pub is_mapped: bool,
    /// The name and version of its package.
    release: Option<(String, String)>,
}

impl File {
    fn at(path: PathBuf) -> Option<Self> {
        let real = dunce::canonicalize(&path).ok().filter(|real| real.is_file())?;
        Some(Self { path, real, suffix: String::new(), is_mapped: false, release: None })
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.release.is_some()
            && self.release == other.release
            && self.real.file_name() == other.real.file_name()
    }
}

pub struct Locator {
    import: Resolver,
    require: Resolver,
    /// The paths that the answers depend on, whether they exist or not, for the taking.
    pub probed: ResolveContext,
}

impl Locator {
    pub fn new(can_require_esm: bool) -> Self {
        let options = |condition: &str| ResolveOptions {
            condition_names: ["node", "node-addons", condition]
                .into_iter()
                .chain(can_require_esm.then_some("module-sync"))
                .map(String::from)
                .collect(),
            extensions: EXTENSIONS.map(String::from).into(),
            fully_specified: condition == "import",
            node_path: condition == "require",
            builtin_modules: true,
            symlinks: false,
            ..ResolveOptions::default()
        };
        let import = Resolver::new(options("import"));
        let require = import.clone_with_options(options("require"));
        Self { import, require, probed: ResolveContext::default() }
    }

    /// What a module of `format` in `folder` would get, or else one of the other format.
    pub fn find_either(
        &mut self,
        folder: &Path,
        specifier: &str,
        format: Format,
    ) -> Option<Target> {
        let other = if format == Format::Esm { Format::CommonJs } else { Format::Esm };
        self.find(folder, specifier, format).or_else(|| self.find(folder, specifier, other))
    }

    /// What a module of `format` in `folder` gets.
    pub fn find(&mut self, folder: &Path, specifier: &str, format: Format) -> Option<Target> {
        if specifier.starts_with("node:") {
            return Some(Target::Builtin(specifier.into()));
        }
        let is_path = is_relative(specifier) || Path::new(specifier).is_absolute();
        // The resolver would take a `?` in a file's name for the start of a query.
        if is_path
            && !specifier.ends_with('/')
            && let Some(file) = File::at(normalized(&folder.join(specifier)))
        {
            self.probed.file_dependencies.insert(file.path.clone());
            return Some(Target::File(file));
        }
        if format == Format::Esm && (is_path || specifier.starts_with("file:")) {
            let (path, suffix) = file_url::resolve(folder, specifier)?;
            let file = File::at(path)?;
            self.probed.file_dependencies.insert(file.path.clone());
            return Some(Target::File(File { suffix, ..file }));
        }
        let resolver = if format == Format::Esm { &self.import } else { &self.require };
        match resolver.resolve_with_context(folder, specifier, None, &mut self.probed) {
            Ok(found) => {
                let release = found.package_json().and_then(|manifest| {
                    Some((manifest.name()?.into(), manifest.version()?.into()))
                });
                let is_mapped = found.package_json().is_some_and(|it| it.exports().is_some());
                let suffix = [found.query(), found.fragment()].into_iter().flatten().collect();
                Some(Target::File(File {
                    release,
                    suffix,
                    is_mapped,
                    ..File::at(found.into_path_buf())?
                }))
            }
            Err(ResolveError::Builtin { resolved, .. }) => Some(Target::Builtin(resolved)),
            Err(_) => None,
        }
    }
}

pub fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split('/').next(), Some("." | ".."))
}
