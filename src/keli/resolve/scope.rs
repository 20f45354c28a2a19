//! What a module can see: its own declarations, then its direct imports, then the standard library.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Definition, DefinitionId, DefinitionKind, Function, FunctionId, ModuleSignature, errors,
};
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::{Selector, Word};
use crate::name;
use crate::source::{FileId, Name};

/// Every module of a build. A value can have a type from a module that is not in scope.
pub type Modules = FxHashMap<FileId, Arc<ModuleSignature>>;

pub struct Imports<'a> {
    pub direct: Vec<&'a ModuleSignature>,
    /// Absent in the standard library itself.
    pub library: Option<&'a ModuleSignature>,
    pub modules: &'a Modules,
    /// An import failed, so an unknown name may well be declared there and is not reported.
    pub is_incomplete: bool,
    /// Which of the `direct` imports declare each name or selector, if there are many of them.
    declarers: Option<FxHashMap<Name, Vec<u32>>>,
}

impl<'a> Imports<'a> {
    pub fn new(
        direct: Vec<&'a ModuleSignature>,
        library: Option<&'a ModuleSignature>,
        modules: &'a Modules,
        is_incomplete: bool,
    ) -> Self {
        // Asking each of a few imports is cheaper than indexing everything that they declare.
        const FEW: usize = 16;
        let declarers = (direct.len() > FEW).then(|| {
            let mut declarers = FxHashMap::<Name, Vec<u32>>::default();
            for (position, module) in (0..).zip(&direct) {
                let selectors = module.index.selectors().map(|selector| selector.name);
                for name in module.by_name.keys().copied().chain(selectors) {
                    let positions = declarers.entry(name).or_default();
                    if positions.last() != Some(&position) {
                        positions.push(position);
                    }
                }
            }
            declarers
        });
        Self { direct, library, modules, is_incomplete, declarers }
    }

    /// Any module but the importer itself.
    #[inline(never)]
    pub fn module(&self, file: FileId) -> &'a ModuleSignature {
        self.library
            .filter(|library| library.file() == file)
            .unwrap_or_else(|| &self.modules[&file])
    }

    /// The direct imports that may declare `name`, as a definition or a function.
    pub fn declaring(&self, name: Name) -> impl Iterator<Item = &'a ModuleSignature> {
        let (all, some) = match &self.declarers {
            None => (self.direct.as_slice(), None),
            Some(declarers) => (&[][..], declarers.get(&name)),
        };
        all.iter().copied().chain(some.into_iter().flatten().map(|&at| self.direct[at as usize]))
    }
}

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub own: &'a ModuleSignature,
    pub imports: &'a Imports<'a>,
}

impl<'a> Scope<'a> {
    pub fn library(self) -> &'a ModuleSignature {
        self.imports.library.unwrap_or(self.own)
    }

    pub fn is_standard(self, file: FileId) -> bool {
        file == self.library().file()
    }

    #[inline]
    pub fn module(self, file: FileId) -> &'a ModuleSignature {
        if file == self.own.file() { self.own } else { self.imports.module(file) }
    }

    /// Among equal declarations, that of the nearest module wins.
    pub fn nearness(self, file: FileId) -> u32 {
        if file == self.own.file() { u32::MAX } else { self.imports.module(file).generation }
    }

    #[inline]
    pub fn definition(self, id: DefinitionId) -> &'a Definition {
        &self.module(id.file).definitions[id.index as usize]
    }

    #[inline]
    pub fn function(self, id: FunctionId) -> &'a Function {
        &self.module(id.file).functions[id.index as usize]
    }

    /// A definition that the compiler relies on the standard library for.
    pub fn standard(self, name: Name) -> DefinitionId {
        self.library().find(name).unwrap_or_else(|| panic!("the standard library lacks `{name}`"))
    }

    pub fn boolean(self) -> DefinitionId {
        self.standard(name!("Boolean"))
    }

    /// The module itself, its direct imports and the standard library, in that order.
    pub fn visible(self) -> impl Iterator<Item = &'a ModuleSignature> {
        [self.own]
            .into_iter()
            .chain(self.imports.direct.iter().copied())
            .chain(self.imports.library)
    }

    pub fn definitions(self) -> impl Iterator<Item = &'a Definition> {
        self.visible().flat_map(move |module| {
            let is_own = module.file() == self.own.file();
            module.definitions.iter().filter(move |found| is_own || !found.name.name.is_private())
        })
    }

    /// What `word` refers to. A clash between imports and a private name are reported.
    pub fn find(self, word: Word, report: &mut impl FnMut(Diagnostic)) -> Option<DefinitionId> {
        if let Some(id) = self.own.find(word.name) {
            return Some(self.original(id));
        }
        let standard = || {
            self.imports.library?.find(word.name).filter(|id| self.is_reachable(word.name, id.file))
        };
        self.find_imported(word, report).or_else(standard)
    }

    fn find_imported(
        self,
        word: Word,
        report: &mut impl FnMut(Diagnostic),
    ) -> Option<DefinitionId> {
        let mut imported = (self.imports.declaring(word.name))
            .filter_map(|module| module.find(word.name))
            .peekable();
        imported.peek()?;
        let mut found: Vec<_> = imported.collect();
        let latest = found.iter().map(|id| self.nearness(id.file)).max();
        found.retain(|id| Some(self.nearness(id.file)) == latest);
        found.iter_mut().for_each(|id| *id = self.original(*id));
        found.dedup();
        if found.len() > 1 {
            report(errors::ambiguous_name(self, word, &found));
        }
        let id = found[0];
        self.warn_if_private(word, id.file, report);
        Some(id)
    }

    /// What `word.using(module)` refers to. Every failure is reported.
    pub fn find_using(
        self,
        word: Word,
        module: Word,
        report: &mut impl FnMut(Diagnostic),
    ) -> Option<DefinitionId> {
        let modules = self.named(module, report);
        let found: Vec<_> = modules.iter().filter_map(|module| module.find(word.name)).collect();
        match found.as_slice() {
            [] if modules.is_empty() => {}
            [] => report(errors::not_in_module(word, module, modules[0])),
            [only] => self.warn_if_private(word, only.file, report),
            _ => report(errors::ambiguous_name(self, word, &found)),
        }
        found.first().map(|&id| self.original(id))
    }

    /// The module itself and its direct imports that have this file name.
    pub fn with_stem(self, stem: &str) -> impl Iterator<Item = &'a ModuleSignature> {
        let own_and_imported = [self.own].into_iter().chain(self.imports.direct.iter().copied());
        own_and_imported.filter(move |module| module.file().stem() == stem)
    }

    /// The modules that `.using(word)` picks. Finding none is reported.
    pub fn named(
        self,
        word: Word,
        report: &mut impl FnMut(Diagnostic),
    ) -> Vec<&'a ModuleSignature> {
        let modules: Vec<_> = self.with_stem(word.name.as_str()).collect();
        if modules.is_empty() && !self.imports.is_incomplete {
            report(errors::unknown_module(self, word));
        }
        modules
    }

    /// The standard library's private names are not even there to be warned about.
    pub fn is_reachable(self, name: Name, owner: FileId) -> bool {
        !name.is_private() || self.imports.library.is_none_or(|library| library.file() != owner)
    }

    pub fn warn_if_private(self, word: Word, owner: FileId, report: &mut impl FnMut(Diagnostic)) {
        if owner != self.own.file() && word.name.is_private() {
            report(errors::private_name(word, owner));
        }
    }

    /// Looks through a redeclaration of `Boolean`.
    pub fn original(self, id: DefinitionId) -> DefinitionId {
        if matches!(self.definition(id).kind, DefinitionKind::Boolean) {
            self.boolean()
        } else {
            id
        }
    }

    pub fn has_function(self, selector: Selector) -> bool {
        self.visible().any(|module| !module.index.with_selector(selector).is_empty())
    }

    /// Whether a function or an object type may have these keywords, which start with `if`.
    pub fn may_take_if(self, selector: Selector) -> bool {
        self.has_function(selector)
            || self.visible().any(|module| module.types.has_key(name!("if")))
    }

    /// Whether the program declares a `decode(…)`, which unlike the library's takes a value.
    pub fn has_own_decode(self) -> bool {
        let decode = Selector { name: name!("decode"), arity: 1 };
        self.visible().any(|module| {
            !self.is_standard(module.file()) && module.overloads(decode, None).next().is_some()
        })
    }

    /// The direct imports, then theirs, and so on, each once.
    pub fn reached(self) -> impl Iterator<Item = FileId> {
        let mut queue = VecDeque::from_iter(self.own.imports.iter().copied());
        let mut seen: FxHashSet<_> = queue.iter().copied().collect();
        std::iter::from_fn(move || {
            let file = queue.pop_front()?;
            queue.extend(self.module(file).imports.iter().filter(|&&import| seen.insert(import)));
            Some(file)
        })
    }

    /// The nearest module that is imported only by imports and passes `test`.
    pub fn find_indirect(self, test: impl Fn(&ModuleSignature) -> bool) -> Option<FileId> {
        self.reached().skip(self.own.imports.len()).find(|&file| test(self.module(file)))
    }
}
