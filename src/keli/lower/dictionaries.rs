//! Lowers dictionaries: the objects of functions through which generic code follows its caller's type.

use super::Lowerer;
use super::ir::{Expr, Global};
use super::operands::Operand;
use crate::keli::library::Library;
use crate::keli::syntax::Id;
use crate::keli::types::{Dictionary, Entry};
use crate::name;
use crate::source::Name;

impl Lowerer<'_> {
    pub(super) fn lower_dictionary(&mut self, id: Id<Dictionary>) -> Expr {
        let inference = self.unit.inference;
        match &inference[id] {
            Dictionary::Given(rigid) => self.use_local(self.given[rigid]),
            Dictionary::Built { .. } if let Some(stored) = self.stored_dictionaries.get(&id) => {
                self.repeat(&stored.clone())
            }
            Dictionary::Built { entries, is_closed: false, .. } => {
                let mut stored = Vec::new();
                self.store_inner_dictionaries(entries, &mut stored);
                let dictionary = self.lower_entries(entries);
                stored.iter().for_each(|inner| _ = self.stored_dictionaries.remove(inner));
                dictionary
            }
            Dictionary::Built { ty, entries, .. } => {
                let key = inference.dictionary_key(id);
                let global = self.dictionaries.get(&key).copied().unwrap_or_else(|| {
                    let name = self.scope.constructor_name(inference.types().kind(*ty));
                    let global = self
                        .shared_constant(Name::new(&format!("{name}$functions")), |lowerer| {
                            lowerer.lower_entries(entries)
                        });
                    self.dictionaries.insert(key, global);
                    global
                });
                self.use_global(global)
            }
        }
    }

    /// Stores each dictionary that the entries pass on and that has to be built at run time. Several
    /// entries may need the same one, so writing them out could double the code at every level.
    fn store_inner_dictionaries(&mut self, entries: &[Entry], stored: &mut Vec<Id<Dictionary>>) {
        let inference = self.unit.inference;
        let callees =
            entries.iter().filter(|entry| entry.given.is_empty()).filter_map(|entry| entry.callee);
        for &id in callees.flat_map(|callee| &inference[callee].dictionaries) {
            if let Dictionary::Built { entries, is_closed: false, .. } = &inference[id]
                && !self.stored_dictionaries.contains_key(&id)
            {
                self.store_inner_dictionaries(entries, stored);
                let dictionary = self.lower_entries(entries);
                let local = self.store(name!("functions"), dictionary);
                self.stored_dictionaries.insert(id, local);
                stored.push(id);
            }
        }
    }

    fn lower_entries(&mut self, entries: &[Entry]) -> Expr {
        Expr::Object(entries.iter().map(|entry| (entry.key, self.lower_entry(entry))).collect())
    }

    fn lower_entry(&mut self, entry: &Entry) -> Expr {
        let inference = self.unit.inference;
        let Some(call) = entry.callee else {
            return self.lambda([name!("this")], |_, locals| {
                Expr::Local(locals[0]).get(entry.selector.name)
            });
        };
        let callee = &inference[call];
        let id = callee.function;
        if callee.dictionaries.is_empty()
            && Library::get().intrinsic(id).is_none()
            && self.inline(id).is_none()
        {
            return self.use_global(Global::Function(id));
        }
        let names = &self.scope.function(id).parameter_names;
        let given = entry.given.iter().map(|rigid| inference[*rigid].name);
        self.lambda(names.iter().copied().chain(given), |lowerer, locals| {
            let (values, dictionaries) = locals.split_at(names.len());
            lowerer.given.extend(entry.given.iter().copied().zip(dictionaries.iter().copied()));
            let arguments = values[1..].iter().map(|&local| Operand::Value(Expr::Local(local)));
            lowerer.lower_call(call, Expr::Local(values[0]), arguments, None)
        })
    }

    /// A default's replacement, which is undefined if the dictionary has none.
    pub(super) fn optional_member(&mut self, dictionary: Expr, key: Name) -> Expr {
        let is_inherited = key.as_str().starts_with("__")
            || matches!(
                key.as_str(),
                "constructor"
                    | "hasOwnProperty"
                    | "isPrototypeOf"
                    | "propertyIsEnumerable"
                    | "toLocaleString"
                    | "toString"
                    | "valueOf"
            );
        match is_inherited {
            true => self.call_helper(
                name!("_ownProperty"),
                vec![dictionary, Expr::text(key.as_str())],
                None,
            ),
            false => dictionary.get(key),
        }
    }
}
