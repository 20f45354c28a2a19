//! Checks ordered modules level by level. Those of one level import none of one another, so they are
//! checked side by side. A cached result is taken wherever it still holds.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::discover::Syntax;
use super::order::{Links, Ordered, Unchecked};
use super::{Build, hash};
use crate::keli::Module;
use crate::keli::resolve::{Modules, fingerprint};
use crate::parallel;
use crate::project::Loaded;
use crate::project::cache::{self, Checked};
use crate::source::FileId;

impl Build {
    pub(super) fn check(&mut self, order: Vec<Ordered>) {
        let (mut files, mut levels) = (Vec::new(), Vec::<Vec<Unchecked>>::new());
        let mut done = FxHashMap::<FileId, Loaded>::default();
        for ordered in order {
            match ordered {
                Ordered::Module(module) => {
                    files.push(module.syntax.parsed.source.file);
                    levels.resize_with(levels.len().max(module.level + 1), Vec::new);
                    levels[module.level].push(module);
                }
                Ordered::Finished(loaded) => {
                    files.push(loaded.source.file);
                    done.insert(loaded.source.file, loaded);
                }
            }
        }
        for mut level in levels {
            // The longest first, so that no core is left with one at the end.
            level.sort_by_key(|module| Reverse(module.syntax.parsed.source.text.len()));
            let level: Vec<_> = level
                .into_iter()
                .map(|mut module| (self.in_other_packages(&mut module), module))
                .collect();
            let get = |file| done.get(&file).or_else(|| self.get(file));
            for loaded in parallel::map(level, |(apart, module)| {
                check_module(module, &apart, &self.modules, get)
            }) {
                let signature = loaded.module().map(|module| Arc::clone(&module.signature));
                self.modules.extend(signature.map(|signature| (loaded.source.file, signature)));
                done.insert(loaded.source.file, loaded);
            }
        }
        files.iter().filter_map(|file| done.remove(file)).for_each(|loaded| self.push(loaded));
    }

    /// See [`crate::keli::resolve::ModuleSignature::in_other_packages`].
    fn in_other_packages(&mut self, module: &mut Unchecked) -> Vec<FileId> {
        let own = module.syntax.parsed.source.file;
        let apart = module.links.direct.iter().copied().filter(|file| {
            self.modules[file].is_external && !self.finder.share_package(own, *file)
        });
        let apart = apart.collect();
        module.links.probed.append(&mut self.finder.dependencies);
        apart
    }
}

fn check_module<'a>(
    Unchecked { syntax, links, generation, .. }: Unchecked,
    in_other_packages: &[FileId],
    modules: &Modules,
    get: impl Fn(FileId) -> Option<&'a Loaded>,
) -> Loaded {
    let Syntax { parsed, cached, text_hash, is_kept } = syntax;
    let Links { found, direct, probed, faults, is_incomplete } = links;
    let (file, source) = (parsed.source.file, Arc::clone(&parsed.source));
    let loaded = || direct.iter().filter_map(|&file| get(file));
    let fingerprints = loaded().filter_map(|import| Some(import.checked.as_ref()?.fingerprint));
    let apart = || in_other_packages.iter().map(|file| hash(file.path()));
    let imports = (fingerprints.chain(apart()).collect::<Vec<_>>(), is_incomplete);
    let versions: Vec<_> = loaded().map(|import| import.version).chain(apart()).collect();
    let version = hash((file.path(), text_hash, versions));
    // A note that points into another file holds only for that very text.
    let is_valid = |cached: &Arc<Checked>| {
        let mut notes = cached.module.diagnostics.iter().flat_map(|diagnostic| &diagnostic.notes);
        cached.imports == imports
            && (cached.version == version
                || notes.all(|note| note.file.is_none_or(|other| other == file)))
    };
    let checked = cached.filter(is_valid).unwrap_or_else(|| {
        let module =
            Module::check(parsed, &direct, in_other_packages, modules, is_incomplete, generation);
        let fingerprint = if is_kept { fingerprint(&module.signature, &imports.0) } else { 0 };
        let checked = Arc::new(Checked { module, text_hash, imports, version, fingerprint });
        if is_kept {
            cache::insert(file, Arc::clone(&checked));
        }
        checked
    });
    Loaded {
        lints: Default::default(),
        source,
        checked: Some(checked),
        script: None,
        faults,
        version,
        imports: found,
        probed,
    }
}
