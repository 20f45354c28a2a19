//! Gives every global and local a JavaScript name, as close to the program's own as is safe.
//!
//! No name hides another that is still needed, and none takes a name that foreign code uses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::js::names::declarable;
use crate::keli::lower::ir::{Global, Item, LocalId, Program};
use crate::keli::resolve::Scope;
use crate::name;
use crate::source::Name;

pub struct Names {
    globals: FxHashMap<Global, Name>,
    /// The globals of other modules that this one uses, in the order that they first come up.
    pub imported: Vec<Global>,
    top_level: Taken,
    /// First the name that each local wants, and once it is declared the one that it has.
    locals: Vec<Name>,
    /// What a new local of the item at hand must not be called.
    in_item: Taken,
    /// The locals in scope, innermost last.
    declared: Vec<Name>,
    declarable: FxHashMap<Name, Name>,
}

#[derive(Default)]
struct Taken {
    names: FxHashSet<Name>,
    /// The last suffix given to each name, so that the thousandth `value` takes no thousand tries.
    suffixes: FxHashMap<Name, u32>,
}

impl Taken {
    fn claim(&mut self, wanted: Name, is_allowed: impl Fn(Name) -> bool) -> Name {
        let mut name = wanted;
        while !(is_allowed(name) && self.names.insert(name)) {
            let suffix = self.suffixes.entry(wanted).or_insert(1);
            *suffix += 1;
            name = Name::new(&format!("{wanted}${suffix}"));
        }
        name
    }
}

impl Names {
    pub fn new(scope: Scope, program: &Program) -> Self {
        let mut names = Self {
            globals: FxHashMap::default(),
            imported: Vec::new(),
            top_level: Taken::default(),
            locals: program.locals.iter().map(|local| local.name).collect(),
            in_item: Taken::default(),
            declared: Vec::new(),
            declarable: FxHashMap::default(),
        };
        names.top_level.names.extend(&program.reserved);
        // `linking` needs these two globals in rare cases.
        if program.exports.iter().any(|(name, _)| *name == name!("__proto__")) {
            names.top_level.names.insert(name!("Object"));
        }
        if program.imports.iter().any(|import| import.name == "default") {
            names.top_level.names.insert(name!("Symbol"));
        }
        // The module's own declarations choose first.
        let items = || program.items.iter().chain(&program.support).chain(&program.effects);
        for global in items().filter_map(|item| item.global) {
            let name = names.top_level_name(wanted_name(scope, program, global));
            names.globals.insert(global, name);
        }
        for &global in items().flat_map(|item| &item.uses) {
            if !names.globals.contains_key(&global) {
                let name = names.top_level_name(wanted_name(scope, program, global));
                names.globals.insert(global, name);
                names.imported.push(global);
            }
        }
        names
    }

    fn safe(&mut self, wanted: Name) -> Name {
        *self.declarable.entry(wanted).or_insert_with(|| match declarable(wanted.as_str()) {
            std::borrow::Cow::Borrowed(same) if wanted == same => wanted,
            changed => Name::new(&changed),
        })
    }

    pub fn top_level_name(&mut self, wanted: Name) -> Name {
        let wanted = self.safe(wanted);
        self.top_level.claim(wanted, |_| true)
    }

    pub fn global(&self, global: Global) -> Name {
        self.globals[&global]
    }

    pub fn local(&self, local: LocalId) -> Name {
        self.locals[local.index()]
    }

    pub fn enter_item(&mut self, item: &Item) {
        // Clearing costs as much as the largest item so far did, so a large table is let go.
        if self.in_item.names.capacity() > 256 {
            self.in_item = Taken::default();
        }
        self.in_item.names.clear();
        self.in_item.suffixes.clear();
        self.declared.clear();
        self.in_item.names.extend(
            item.uses
                .iter()
                .map(|global| self.globals[global])
                .chain(item.reserved.iter().copied()),
        );
    }

    pub fn declare(&mut self, local: LocalId) -> Name {
        let wanted = self.safe(self.local(local));
        let name = self.in_item.claim(wanted, |_| true);
        self.declared.push(name);
        self.locals[local.index()] = name;
        name
    }

    /// Declares a local of a constant's initialiser, which lives beside the globals.
    pub fn declare_at_top_level(&mut self, local: LocalId) -> Name {
        let wanted = self.safe(self.local(local));
        let name = self.top_level.claim(wanted, |name| !self.in_item.names.contains(&name));
        self.in_item.names.insert(name);
        self.locals[local.index()] = name;
        name
    }

    /// Pass the result to `leave_scope` to free the names declared in between.
    pub fn enter_scope(&self) -> usize {
        self.declared.len()
    }

    pub fn leave_scope(&mut self, scope: usize) {
        for name in self.declared.drain(scope..) {
            self.in_item.names.remove(&name);
        }
    }
}

fn wanted_name(scope: Scope, program: &Program, global: Global) -> Name {
    let (export, plain) = match global {
        Global::Generated(index) => return program.generated[index as usize],
        Global::Import(index) => {
            let import = &program.imports[index as usize];
            let stem =
                import.specifier.rsplit(['/', ':']).next().and_then(|file| file.split('.').next());
            return Name::new(stem.filter(|_| import.name == "default").unwrap_or(&import.name));
        }
        Global::Definition(id) => (scope.definition(id).export(), scope.definition(id).name.name),
        Global::Function(id) => (scope.function(id).export, scope.function(id).plain_export()),
    };
    // The `$` sets the library apart from the program, and from all names inside its foreign code.
    match global.file().is_some_and(|file| scope.is_standard(file)) {
        true => Name::new(&format!(
            "${}",
            declarable(plain.as_str().trim_start_matches('_')).trim_end_matches('$')
        )),
        false => export,
    }
}
