//! Finds the overloads of one export that JavaScript's values cannot choose between.
//!
//! The export picks by what it can see of its arguments (`_fits` in `std/Runtime.keli`), and that is
//! less than their types say: `Promise.of(Int)` and `Promise.of(String)` are both just a promise. So
//! each signature is erased to what can be seen. Of those with one erasure, the same one always wins.
//! Erasures are interned, so no two overloads are ever compared.

mod visibility;

use rustc_hash::FxHashMap;

use self::visibility::Visibility;
use super::{DefinitionId, Function, Kind, Scope, Type, TypeList, errors};
use crate::diagnostic::Diagnostic;
use crate::source::Name;

/// What can be seen of a type's values. It follows the shapes that `lower/shapes.rs` writes.
#[derive(PartialEq, Eq, Hash)]
enum Erasure {
    Anything,
    /// A number, a string, `undefined` or a function.
    Primitive(Kind),
    Array(ErasureId),
    /// The properties are sorted. An open object may have further ones.
    Object {
        properties: Vec<(Name, ErasureId)>,
        is_open: bool,
    },
    /// A union that is known by the start of its `_tag` alone.
    Named(Name),
    Union(DefinitionId, Vec<ErasureId>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct ErasureId(usize);

pub(super) struct Dispatch<'a> {
    scope: Scope<'a>,
    ids: FxHashMap<Erasure, ErasureId>,
    /// Aliases share their parts, so a type can be far larger than its text.
    erased: FxHashMap<Type, ErasureId>,
    visibility: Visibility<'a>,
}

impl<'a> Dispatch<'a> {
    pub(super) fn new(scope: Scope<'a>) -> Self {
        let visibility = Visibility::new(scope);
        Self { scope, ids: FxHashMap::default(), erased: FxHashMap::default(), visibility }
    }

    /// One warning for each set of `overloads` that look alike. Each comes with its exact name.
    pub(super) fn warnings(
        &mut self,
        plain: Name,
        overloads: impl Iterator<Item = (&'a Function, Name)>,
    ) -> Vec<Diagnostic> {
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        for (function, exact) in overloads {
            let has_error = |&ty: &Type| self.scope.own.types.has_error(ty);
            let rows = function.generics.iter().filter_map(|generic| generic.row.as_ref());
            if !function.is_broken && !function.parameters.iter().chain(rows).any(has_error) {
                alike.entry(self.erase_signature(function)).or_default().push((function, exact));
            }
        }
        let mut sets: Vec<_> = alike.into_values().filter(|set| set.len() > 1).collect();
        sets.retain(|set| !set.iter().all(|(function, _)| function.is_binding));
        sets.sort_by_key(|set| set[0].0.span);
        sets.iter().map(|set| errors::indistinct_overloads(plain, set)).collect()
    }

    fn erase_signature(&mut self, function: &Function) -> Vec<ErasureId> {
        let mut arguments: Vec<_> =
            function.parameters.iter().map(|&ty| self.erase_parameter(function, ty)).collect();
        // Any object passes for a dictionary, whatever its interfaces.
        let dictionary = self.intern(Erasure::Object { properties: Vec::new(), is_open: true });
        let constrained = function.generics.iter().filter(|generic| generic.takes_dictionary());
        arguments.extend(constrained.map(|_| dictionary));
        arguments
    }

    /// Only a whole argument is tested for the properties that its type variable must have.
    fn erase_parameter(&mut self, function: &Function, ty: Type) -> ErasureId {
        let types = &self.scope.own.types;
        let ty = types.unalias(ty);
        let erasure = match types.kind(ty) {
            Kind::Parameter(index, _) if let Some(row) = function.generics[index as usize].row => {
                self.erase_object(row, true)
            }
            Kind::Union(union) if union != self.scope.boolean() => {
                let anything = self.intern(Erasure::Anything);
                if self.erase_arguments(union, ty).iter().any(|&argument| argument != anything) {
                    return self.erase(ty);
                }
                Erasure::Named(self.scope.definition(union).name.name)
            }
            _ => return self.erase(ty),
        };
        self.intern(erasure)
    }

    fn erase(&mut self, ty: Type) -> ErasureId {
        let types = &self.scope.own.types;
        let ty = types.unalias(ty);
        if let Some(&known) = self.erased.get(&ty) {
            return known;
        }
        let erasure = match types.kind(ty) {
            kind @ (Kind::Int | Kind::Float | Kind::String | Kind::Unit | Kind::Function) => {
                Erasure::Primitive(kind)
            }
            Kind::Array => Erasure::Array(self.erase(types.arguments(ty)[0])),
            Kind::Object(_) => self.erase_object(ty, false),
            Kind::Union(union) => {
                let definition = self.scope.definition(union);
                let carries_nothing = definition.tags().iter().all(|tag| tag.payload.is_none());
                if carries_nothing && union != self.scope.boolean() {
                    Erasure::Named(definition.name.name)
                } else {
                    Erasure::Union(union, self.erase_arguments(union, ty))
                }
            }
            _ => Erasure::Anything,
        };
        let id = self.intern(erasure);
        self.erased.insert(ty, id);
        id
    }

    fn erase_object(&mut self, ty: Type, is_open: bool) -> Erasure {
        let written = self.scope.own.types.properties(ty);
        let mut properties: Vec<_> = written.map(|(key, inner)| (key, self.erase(inner))).collect();
        properties.sort();
        Erasure::Object { properties, is_open }
    }

    /// Only those arguments of a union that show in its values.
    fn erase_arguments(&mut self, union: DefinitionId, ty: Type) -> Vec<ErasureId> {
        let shown: TypeList = (0..)
            .zip(self.scope.own.types.arguments(ty))
            .filter(|&(index, _)| self.visibility.shows(union, index))
            .map(|(_, &argument)| argument)
            .collect();
        shown.into_iter().map(|argument| self.erase(argument)).collect()
    }

    fn intern(&mut self, erasure: Erasure) -> ErasureId {
        let next = ErasureId(self.ids.len());
        *self.ids.entry(erasure).or_insert(next)
    }
}
