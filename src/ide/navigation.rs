//! Goes from a name to its declaration, and to all its uses.

use super::occurrences::{Occurrence, Role, Symbol, occurrence_at, occurrences};
use super::{Analysis, Location, World};
use crate::source::{FileId, Span};

impl Analysis<'_> {
    pub fn definition(&mut self, file: FileId, offset: u32) -> Option<Location> {
        let symbol = self.occurrence(file, offset)?.symbol;
        if let Some(found) = self.view(file, |_, world| declaration_of(symbol, world)) {
            return Some(found);
        }
        // A property is declared by each type that has it. A named type is the one worth seeing.
        let nearest_first =
            self.build.program(file).into_iter().rev().map(|loaded| loaded.source.file);
        let mut found = Vec::new();
        for file in nearest_first.collect::<Vec<_>>() {
            self.view(file, |module, world| {
                let tree = world.own_tree;
                for Occurrence { span, role, .. } in
                    occurrences(module, world).into_iter().filter(|found| found.symbol == symbol)
                {
                    let is_in_function = tree
                        .declaration_at(span.start)
                        .is_some_and(|id| tree[id].as_function().is_some());
                    let rank = match role {
                        Role::Declaration => u8::from(is_in_function),
                        Role::Key(_) => 2,
                        _ => continue,
                    };
                    found.push((rank, Location { file, span }));
                }
                Some(())
            });
        }
        found.into_iter().min_by_key(|&(rank, _)| rank).map(|(_, location)| location)
    }

    /// A call of several keywords is listed once, by its first.
    pub fn references(
        &mut self,
        file: FileId,
        offset: u32,
        with_declaration: bool,
    ) -> Vec<Location> {
        let symbol = match self.occurrence(file, offset).map(|found| found.symbol) {
            Some(Symbol::Keyword(function, _)) => Symbol::Keyword(function, 0),
            Some(symbol) => symbol,
            None => return Vec::new(),
        };
        let mut found = Vec::new();
        for file in self.possible_users(symbol, file) {
            let wanted = |one: &Occurrence| {
                one.symbol == symbol && (with_declaration || one.role != Role::Declaration)
            };
            found.extend(
                self.occurrences(file)
                    .into_iter()
                    .filter(wanted)
                    .map(|one| Location { file, span: one.span }),
            );
        }
        found
    }

    pub(super) fn occurrence(&mut self, file: FileId, offset: u32) -> Option<Occurrence> {
        self.view(file, |module, world| occurrence_at(module, world, offset))
    }

    pub(super) fn occurrences(&mut self, file: FileId) -> Vec<Occurrence> {
        self.view(file, |module, world| Some(occurrences(module, world))).unwrap_or_default()
    }

    pub(super) fn possible_users(&mut self, symbol: Symbol, origin: FileId) -> Vec<FileId> {
        match symbol {
            Symbol::Local(file, ..) | Symbol::TypeVariable(file, ..) => vec![file],
            _ => self.project_files(&[origin]),
        }
    }
}

/// Nothing for a property, which has no one declaration.
pub(super) fn declaration_of(symbol: Symbol, world: World) -> Option<Location> {
    let scope = world.scope;
    let (file, span) = match symbol {
        Symbol::Local(file, span) => (file, span),
        Symbol::TypeVariable(file, declaration, position) => {
            (file, world.tree(file)[declaration].generics()[position as usize].name.span)
        }
        Symbol::Definition(id) => (id.file, scope.definition(id).name.span),
        Symbol::Keyword(id, position) => {
            let syntax = world.tree(id.file)[scope.function(id).declaration].as_function()?;
            (id.file, syntax.keywords.get(position as usize)?.span)
        }
        Symbol::Tag(union, tag) => {
            (union.file, scope.definition(union).tags()[tag as usize].name.span)
        }
        Symbol::Module(file) => (file, Span::default()),
        Symbol::Property(..) => return None,
    };
    Some(Location { file, span })
}
