//! Finds the symbols that must have one name, since a constraint ties them together by it.

use rustc_hash::FxHashSet;

use super::Analysis;
use super::occurrences::{Symbol, object_type, property_of};
use crate::keli::resolve::FunctionId;
use crate::keli::types::Dictionary;
use crate::source::FileId;

impl Analysis<'_> {
    /// A function of an interface, and the functions by which types meet it, share their name.
    pub(super) fn function_family(
        &mut self,
        function: FunctionId,
        origin: FileId,
        files: &[FileId],
    ) -> FxHashSet<FunctionId> {
        let selector = self.view(origin, |_, world| Some(world.scope.function(function).selector));
        let mut pairs = Vec::new();
        for &file in files {
            self.view(file, |module, world| {
                let entries = module.inference.arenas().flat_map(|arena| {
                    let entries =
                        arena.dictionaries.iter().flat_map(|dictionary| match dictionary {
                            Dictionary::Built { entries, .. } => entries.as_slice(),
                            Dictionary::Given(_) | Dictionary::Structural(_) => &[],
                        });
                    entries.map(move |entry| (arena, entry))
                });
                for (arena, entry) in entries.filter(|(_, entry)| Some(entry.selector) == selector)
                {
                    let Some(callee) = entry.callee else { continue };
                    let members = world
                        .scope
                        .visible()
                        .flat_map(|module| module.overloads(entry.selector, None));
                    let members = members.filter(|&id| {
                        world
                            .scope
                            .function(id)
                            .member()
                            .is_some_and(|member| member.key == entry.key)
                    });
                    pairs.extend(
                        members.map(|member| (member, arena.calls[callee.index()].function)),
                    );
                }
                Some(())
            });
        }
        let mut family = FxHashSet::from_iter([function]);
        family.extend(pairs.iter().filter(|&&(_, own)| own == function).map(|&(member, _)| member));
        let others: Vec<_> = pairs
            .iter()
            .filter(|(member, _)| family.contains(member))
            .map(|&(_, own)| own)
            .collect();
        family.extend(others);
        family
    }

    /// A property that a row asks for, and those of the objects that are passed for the row. Any
    /// other symbol is alone in its family.
    pub(super) fn property_family(
        &mut self,
        symbol: Symbol,
        files: &[FileId],
    ) -> FxHashSet<Symbol> {
        let mut family = FxHashSet::from_iter([symbol]);
        let Symbol::Property(key, _) = symbol else { return family };
        let mut pairs = FxHashSet::default();
        for &file in files {
            self.view(file, |module, world| {
                let calls = module
                    .inference
                    .arenas()
                    .flat_map(|arena| arena.calls.iter().map(move |callee| (arena, callee)));
                for (arena, callee) in calls {
                    let declared = &world.scope.module(callee.function.file).types;
                    let generics = &world.scope.function(callee.function).generics;
                    for (generic, &argument) in generics.iter().zip(&callee.type_arguments) {
                        let wanted = generic.row.map_or(&[][..], |row| declared.keys(row));
                        let given = arena.types.keys(object_type(arena, argument));
                        if wanted.contains(&key) && given.contains(&key) {
                            pairs.insert(
                                [wanted, given].map(|keys| property_of(key, keys.iter().copied())),
                            );
                        }
                    }
                }
                Some(())
            });
        }
        while let Some(&pair) =
            pairs.iter().find(|[one, other]| family.contains(one) != family.contains(other))
        {
            family.extend(pair);
        }
        family
    }
}
