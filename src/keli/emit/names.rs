//! Gives every global and local a JavaScript name, as close to the program's own as is safe.
//!
//! No name hides another that is still needed, and none takes a name that foreign code uses.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::Globals;
use crate::js::names::declarable;
use crate::keli::lower::ir::{Global, Item, LocalId, Part};
use crate::source::Name;

/// The names inside one part of a module.
pub struct Names<'a> {
    globals: &'a Globals<'a>,
    /// Ends the top-level names that the part makes up, to keep them apart from other parts'.
    suffix: String,
    /// Every global that the part has or uses, besides the module's own declarations.
    known: FxHashMap<Global, Name>,
    top_level: Taken,
    /// First the name that each local wants, and once it is declared the one that it has.
    locals: Vec<Name>,
    /// What a new local of the item at hand must not be called.
    in_item: Taken,
    /// The locals in scope, innermost last.
    declared: Vec<Name>,
    declarable: FxHashMap<Name, Name>,
    /// The shapes, and the globals of other modules, that the part uses, in order of first use.
    pub borrowed: Vec<Global>,
}

#[derive(Default)]
pub struct Taken {
    names: FxHashSet<Name>,
    /// The last suffix given to each name, so that the thousandth `value` takes no thousand tries.
    suffixes: FxHashMap<Name, u32>,
}

impl Taken {
    pub fn with_capacity(names: usize) -> Self {
        Self {
            names: FxHashSet::with_capacity_and_hasher(names, Default::default()),
            ..Self::default()
        }
    }

    pub fn reserve(&mut self, names: impl Iterator<Item = Name>) {
        self.names.extend(names);
    }

    pub fn has(&self, name: Name) -> bool {
        self.names.contains(&name)
    }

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

pub fn safe(wanted: Name) -> Name {
    let text = wanted.as_str();
    match declarable(text) {
        Cow::Borrowed(same) if std::ptr::eq(same, text) => wanted,
        changed => Name::new(&changed),
    }
}

impl<'a> Names<'a> {
    pub fn new(globals: &'a Globals, part: &Part) -> Self {
        Self {
            globals,
            suffix: match part.number {
                0 => "$library".into(),
                1 => String::new(),
                number => format!("$part{number}"),
            },
            known: FxHashMap::default(),
            top_level: Taken::default(),
            locals: part.locals.iter().map(|local| local.name).collect(),
            in_item: Taken::default(),
            declared: Vec::new(),
            declarable: FxHashMap::default(),
            borrowed: Vec::new(),
        }
    }

    pub fn global(&mut self, global: Global) -> Name {
        let known = self.globals.own_name(global).or_else(|| self.known.get(&global).copied());
        known.unwrap_or_else(|| self.introduce(global))
    }

    fn introduce(&mut self, global: Global) -> Name {
        let scope = self.globals.scope;
        let name = match global {
            Global::Generated { name, .. } => self.made_up(name, false),
            _ => self.globals.name(global).expect("the survey finds every import"),
        };
        let is_borrowed = matches!(global, Global::Import { .. } | Global::Shape(_))
            || global.file().is_some_and(|file| file != scope.own.file());
        self.borrowed.extend(is_borrowed.then_some(global));
        self.known.insert(global, name);
        name
    }

    fn made_up(&mut self, wanted: Name, is_in_item: bool) -> Name {
        // Names that start with `$` are the standard library's.
        let (escape, wanted) = match wanted.as_str().strip_prefix('$') {
            Some(rest) => ("_", rest),
            None => ("", wanted.as_str()),
        };
        let wanted = safe(Name::new(&format!("{escape}{wanted}{}", self.suffix)));
        let is_free =
            |name| !(self.globals.is_taken(name) || (is_in_item && self.in_item.has(name)));
        self.top_level.claim(wanted, is_free)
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
        for &global in &item.uses {
            let name = self.global(global);
            self.in_item.names.insert(name);
        }
        self.in_item.names.extend(&item.reserved);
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

    /// Declares a local of a constant's initialiser, which lives beside the globals.
    pub fn declare_at_top_level(&mut self, local: LocalId) -> Name {
        let name = self.made_up(self.local(local), true);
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
