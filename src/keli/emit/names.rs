//! Gives every global and local a JavaScript name, as close to the program's own as is safe.
//!
//! No name hides another that is still needed, and none takes a name that foreign code uses.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::js::names::declarable;
use crate::keli::lower::ir::{Global, Item, ItemKind, Local, LocalId, Part, Program, Statement};
use crate::keli::resolve::Scope;
use crate::name;
use crate::source::Name;

/// The names of a module's top level.
pub struct Globals {
    names: FxHashMap<Global, Name>,
    /// The globals of other modules that this one uses, in the order that they first come up.
    pub imported: Vec<Global>,
    taken: Taken,
}

/// The names inside one part of a module.
pub struct Names<'a> {
    globals: &'a Globals,
    /// First the name that each local wants, and once it is declared the one that it has.
    locals: Vec<Name>,
    /// What a new local of the item at hand must not be called.
    in_item: Taken,
    /// The locals in scope, innermost last.
    declared: Vec<Name>,
    declarable: FxHashMap<Name, Name>,
}

#[derive(Default)]
pub struct Taken {
    names: FxHashSet<Name>,
    /// The last suffix given to each name, so that the thousandth `value` takes no thousand tries.
    suffixes: FxHashMap<Name, u32>,
}

impl Taken {
    pub fn claim(&mut self, wanted: Name, is_allowed: impl Fn(Name) -> bool) -> Name {
        let mut name = wanted;
        while !(is_allowed(name) && self.names.insert(name)) {
            let suffix = self.suffixes.entry(wanted).or_insert(1);
            *suffix += 1;
            name = Name::new(&format!("{wanted}${suffix}"));
        }
        name
    }
}

impl Globals {
    /// Also names the locals of constants' initialisers, which live beside the globals.
    pub fn new(scope: Scope, program: &mut Program) -> Self {
        let mut globals =
            Self { names: FxHashMap::default(), imported: Vec::new(), taken: Taken::default() };
        let items = || program.parts.iter().flat_map(Part::all_items);
        globals.names.reserve(items().count());
        globals.taken.names.reserve(items().count());
        globals.taken.names.extend(program.parts.iter().flat_map(|part| &part.reserved));
        // `linking` needs these two in rare cases.
        if program.exports.iter().any(|(name, _)| *name == name!("__proto__")) {
            globals.taken.names.insert(name!("Object"));
        }
        let used = || items().flat_map(|item| &item.uses).copied();
        if used().any(|global| matches!(global, Global::Import { name, .. } if name == "default")) {
            globals.taken.names.insert(name!("Symbol"));
        }
        // What is exported chooses first.
        let exported = program.exports.iter().map(|&(_, global)| global);
        exported
            .chain(items().filter_map(|item| item.global))
            .for_each(|global| _ = globals.add(scope, global));
        globals.imported = used().filter(|&global| globals.add(scope, global)).collect();
        program.parts.iter_mut().for_each(|part| globals.name_initialisers(part));
        globals
    }

    /// Returns whether the global is new.
    fn add(&mut self, scope: Scope, global: Global) -> bool {
        let Entry::Vacant(entry) = self.names.entry(global) else { return false };
        entry.insert(self.taken.claim(safe(wanted_name(scope, global)), |_| true));
        true
    }

    fn name_initialisers(&mut self, part: &mut Part) {
        for item in &part.items {
            let ItemKind::Constant { value, .. } = &item.kind else { continue };
            let is_flat = value.is_straight();
            for statement in value.statements.iter().filter(|_| is_flat) {
                if let Statement::Bind(local, _) = statement {
                    let name = &mut part.locals[local.index()].name;
                    *name = self.taken.claim(safe(*name), |name| !item.reserved.contains(&name));
                }
            }
        }
    }

    pub fn claim(&mut self, wanted: Name) -> Name {
        self.taken.claim(wanted, |_| true)
    }

    pub fn name(&self, global: Global) -> Name {
        self.names[&global]
    }
}

pub fn safe(wanted: Name) -> Name {
    match declarable(wanted.as_str()) {
        Cow::Borrowed(same) if wanted == same => wanted,
        changed => Name::new(&changed),
    }
}

impl<'a> Names<'a> {
    pub fn new(globals: &'a Globals, locals: &[Local]) -> Self {
        let locals = locals.iter().map(|local| local.name).collect();
        Self {
            globals,
            locals,
            in_item: Taken::default(),
            declared: Vec::new(),
            declarable: FxHashMap::default(),
        }
    }

    pub fn global(&self, global: Global) -> Name {
        self.globals.name(global)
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
                .map(|&global| self.globals.name(global))
                .chain(item.reserved.iter().copied()),
        );
    }

    pub fn declare(&mut self, local: LocalId) -> Name {
        let wanted = *self
            .declarable
            .entry(self.locals[local.index()])
            .or_insert_with_key(|&name| safe(name));
        let name = self.in_item.claim(wanted, |_| true);
        self.declared.push(name);
        self.locals[local.index()] = name;
        name
    }

    /// Declares a local that [`Globals`] has named.
    pub fn keep(&mut self, local: LocalId) -> Name {
        self.in_item.names.insert(self.local(local));
        self.local(local)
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

fn wanted_name(scope: Scope, global: Global) -> Name {
    let (export, plain) = match global {
        Global::Generated { name, .. } | Global::Overloads(name) => return name,
        Global::Shape(union) => {
            return Name::new(&format!("{}$shape", scope.definition(union).name.name));
        }
        Global::Import { specifier, name } => {
            let stem = specifier
                .as_str()
                .rsplit(['/', ':'])
                .next()
                .and_then(|file| file.split('.').next());
            return stem.filter(|_| name == "default").map_or(name, Name::new);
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
