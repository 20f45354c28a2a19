//! Names what is shared by all parts of a module: its exports, its imports and the standard library.
//!
//! This happens before anything is lowered, so that each part can be printed while it is still in
//! the processor's cache.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::names::{Taken, safe};
use crate::js::names::declarable;
use crate::keli::library::{self, Library};
use crate::keli::lower::Lowering;
use crate::keli::lower::ir::Global;
use crate::keli::resolve::{DefinitionId, FunctionId, Scope};
use crate::source::Name;

pub struct Globals<'a> {
    pub scope: Scope<'a>,
    /// By their positions in the module's interface.
    definitions: Vec<Option<Name>>,
    functions: Vec<Option<Name>>,
    /// Imports, and the exports that pick among overloads.
    others: FxHashMap<Global, Option<Name>>,
    taken: Taken,
}

impl<'a> Globals<'a> {
    pub fn new(lowering: &Lowering<'a>) -> Self {
        let scope = lowering.scope();
        let mut globals = Self {
            scope,
            definitions: vec![None; scope.own.definitions.len()],
            functions: vec![None; scope.own.functions.len()],
            others: FxHashMap::default(),
            taken: Taken::with_capacity(scope.own.exports.len()),
        };
        globals
            .taken
            .reserve(library::GLOBALS.map(Name::new).into_iter().chain(lowering.reserved()));
        // What is exported chooses first.
        let imports =
            lowering.imports().into_iter().map(|global| (imported_name(scope, global), global));
        for (wanted, global) in lowering.exports().chain(imports) {
            let name = match global {
                _ if global.file().is_some_and(|file| scope.is_standard(file)) => continue,
                Global::Definition(id) if id.file == scope.own.file() => {
                    &mut globals.definitions[id.index as usize]
                }
                Global::Function(id) if id.file == scope.own.file() => {
                    &mut globals.functions[id.index as usize]
                }
                _ => globals.others.entry(global).or_default(),
            };
            name.get_or_insert_with(|| globals.taken.claim(safe(wanted), |_| true));
        }
        globals
    }

    /// Absent for what a part makes up for itself.
    pub fn name(&self, global: Global) -> Option<Name> {
        let wanted = match global {
            Global::Shape(union) => self.shape_name(union),
            Global::Definition(id) if self.scope.is_standard(id.file) => standard_definition(id),
            Global::Function(id) if self.scope.is_standard(id.file) => standard_function(id),
            _ => return self.own_name(global).or_else(|| *self.others.get(&global)?),
        };
        Some(self.unused(wanted))
    }

    /// Differs for any two unions, and is the same whichever part asks.
    fn shape_name(&self, union: DefinitionId) -> Name {
        let word = self.scope.definition(union).name;
        let name = safe(word.name);
        Name::new(&if name == word.name && self.scope.find(word, &mut drop) == Some(union) {
            format!("{name}$shape")
        } else if self.scope.is_standard(union.file) {
            format!("{name}$shapeOfLibrary")
        } else {
            let module = self.scope.reached().take_while(|&file| file != union.file).count();
            format!("{name}$shape{module}_{}", union.index)
        })
    }

    /// Present for a declaration of the module itself, unless that is the standard library.
    pub fn own_name(&self, global: Global) -> Option<Name> {
        let own = self.scope.own.file();
        match global {
            Global::Definition(id) if id.file == own => self.definitions[id.index as usize],
            Global::Function(id) if id.file == own => self.functions[id.index as usize],
            _ => None,
        }
    }

    /// The name, or one like it, for something that no part could name alike: it starts with `$`, or
    /// is a shape.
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

fn imported_name(scope: Scope, global: Global) -> Name {
    match global {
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
        _ => unreachable!("nothing else is imported"),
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
        let name = declarable(name);
        // A constant such as `_select` has taken `$select`, and a function of that name yields.
        let is_shared = library.find(Name::new(&format!("_{name}"))).is_some();
        Name::new(&format!("${name}{}", if is_shared { "$function" } else { "" }))
    })
}

fn up_to_receiver(export: &str) -> &str {
    let Some(receiver) = export.find('$').map(|dollar| dollar + 1) else { return export };
    &export[..export[receiver..].find(['_', '$']).map_or(export.len(), |length| receiver + length)]
}
