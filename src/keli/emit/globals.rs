//! Names everything at the top level of a module, and finds what it has to import.
//!
//! This comes last, and goes by what the finished code uses. No name takes one that foreign code needs.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::names::{Taken, safe};
use super::options::{Format, Options};
use crate::js::names::declarable;
use crate::keli::ir::{Contents, Global, Item, Module, Op};
use crate::keli::library::{self, Library};
use crate::keli::resolve::{DefinitionId, FunctionId, Scope};
use crate::name;
use crate::source::Name;

pub struct Globals<'a> {
    pub scope: Scope<'a>,
    /// In the order of their first use.
    pub imports: Vec<Global>,
    names: FxHashMap<Global, Named>,
    /// By specifier.
    namespaces: FxHashMap<Name, Name>,
    taken: Taken,
}

#[derive(Clone, Copy)]
struct Named {
    name: Name,
    is_export: bool,
}

impl<'a> Globals<'a> {
    pub fn new(module: &Module, scope: Scope<'a>, options: &Options) -> Self {
        let count = module.items.len();
        let names = FxHashMap::with_capacity_and_hasher(count, Default::default());
        let mut globals = Self {
            scope,
            imports: Vec::new(),
            names,
            namespaces: FxHashMap::default(),
            taken: Taken::with_capacity(count),
        };
        globals.taken.reserve(library::GLOBALS.map(Name::new).into_iter());
        for item in module.items.iter().filter(|item| item.may_hold(Contents::FOREIGN)) {
            globals.reserve_for_foreign_code(item);
        }
        // What is exported chooses first.
        for &(export, global) in &module.exports {
            let is_standard = global.file().is_some_and(|file| scope.is_standard(file));
            globals.introduce(global, (!is_standard).then_some(export));
        }
        for global in module.items.iter().filter_map(Item::global) {
            globals.introduce(global, None);
        }
        if scope.own.is_external && options.format == Format::Esm {
            globals.name_namespaces(module, options);
        }
        module
            .foreign_imports
            .iter()
            .chain(&module.used)
            .for_each(|&global| globals.import(global));
        globals
    }

    fn reserve_for_foreign_code(&mut self, item: &Item) {
        item.function.body.walk(&mut |block| {
            for binding in block.lets() {
                let Op::Foreign(foreign) = &binding.op else { continue };
                self.taken.reserve(foreign.template.globals.iter().copied());
                // What it declares itself could hide what fills a hole. The library's names have a `$`.
                let mut filling = binding
                    .operands
                    .iter()
                    .filter_map(|&value| item.symbols.constant(value)?.global());
                if filling
                    .any(|global| !global.file().is_some_and(|file| self.scope.is_standard(file)))
                {
                    self.taken.reserve(foreign.template.bound.iter().copied());
                }
            }
        });
    }

    /// Declarations may name an export that does not exist. Importing it by name would stop the whole
    /// module from linking, while reading it from a namespace fails only its own callers.
    fn name_namespaces(&mut self, module: &Module, options: &Options) {
        for &global in &module.foreign_imports {
            if let Global::Import { specifier, .. } = global
                && (options.interop)(specifier.as_str()).is_none()
            {
                let whole = Global::Import { specifier, name: name!("default") };
                let claim = || self.taken.claim(safe(wanted_name(self.scope, whole)), |_| true);
                let name = *self.namespaces.entry(specifier).or_insert_with(claim);
                if self.names.insert(global, Named { name, is_export: false }).is_none() {
                    self.imports.push(global);
                }
            }
        }
    }

    /// The variable whose properties are the exports of this module, if they are not imported by name.
    pub fn namespace(&self, specifier: Name) -> Option<Name> {
        self.namespaces.get(&specifier).copied()
    }

    fn import(&mut self, global: Global) {
        if self.introduce(global, None) {
            self.imports.push(global);
        }
    }

    /// Says whether the global is new.
    fn introduce(&mut self, global: Global, export: Option<Name>) -> bool {
        if self.names.contains_key(&global) {
            return false;
        }
        let wanted = export.unwrap_or_else(|| wanted_name(self.scope, global));
        let name = self.taken.claim(safe(wanted), |_| true);
        self.names.insert(global, Named { name, is_export: export == Some(name) });
        true
    }

    pub fn name(&self, global: Global) -> Name {
        self.names[&global].name
    }

    pub fn is_exported_by_its_name(&self, global: Global) -> bool {
        self.names[&global].is_export
    }

    /// The name, or one like it, for a helper of the code that links modules.
    pub fn unused(&self, mut name: Name) -> Name {
        while self.is_taken(name) {
            name = Name::new(&format!("{name}$"));
        }
        name
    }

    pub fn is_taken(&self, name: Name) -> bool {
        self.taken.has(name)
    }
}

fn wanted_name(scope: Scope, global: Global) -> Name {
    match global {
        Global::Definition(id) if scope.is_standard(id.file) => standard_definition(id),
        Global::Function(id) if scope.is_standard(id.file) => standard_function(id),
        Global::Shape(union) => {
            Name::joined([scope.definition(union).name.name.as_str(), "shape"], "$")
        }
        Global::Overloads(name) | Global::Generated { name, .. } => name,
        Global::Definition(id) => scope.definition(id).export(),
        Global::Function(id) => scope.function(id).export,
        Global::Import { specifier, name } => {
            let stem = specifier
                .as_str()
                .rsplit(['/', ':'])
                .next()
                .and_then(|file| file.split('.').next());
            stem.filter(|_| name == "default").map_or(name, Name::new)
        }
    }
}

// The `$` sets the library apart from the program, and from all names inside its foreign code.

fn standard_definition(id: DefinitionId) -> Name {
    static NAMES: LazyLock<Vec<OnceLock<Name>>> =
        LazyLock::new(|| vec![OnceLock::new(); Library::get().signature.definitions.len()]);
    *NAMES[id.index as usize].get_or_init(|| {
        let name = Library::get().scope().definition(id).name.name;
        Name::new(&format!("${}", name.as_str().trim_start_matches('_')))
    })
}

/// `$select$List`: the export's name, cut short after the receiver's type if that is enough.
fn standard_function(id: FunctionId) -> Name {
    static NAMES: LazyLock<Vec<OnceLock<Name>>> =
        LazyLock::new(|| vec![OnceLock::new(); Library::get().signature.functions.len()]);
    *NAMES[id.index as usize].get_or_init(|| {
        let library = &Library::get().signature;
        let export = library.functions[id.index as usize].export.as_str();
        let sharing = library
            .exports
            .iter()
            .filter(|other| up_to_receiver(other.name.as_str()) == up_to_receiver(export));
        let name = if sharing.count() == 1 { up_to_receiver(export) } else { export };
        Name::new(&format!("${}", declarable(name)))
    })
}

fn up_to_receiver(export: &str) -> &str {
    let Some(receiver) = export.find('$').map(|dollar| dollar + 1) else { return export };
    &export[..export[receiver..].find(['_', '$']).map_or(export.len(), |length| receiver + length)]
}
