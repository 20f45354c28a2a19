//! Sums up everything that an importer can depend on, and nothing else.
//!
//! An edit that leaves the fingerprint as it was (most edits inside a body, a comment, a moved line)
//! leaves the results of all importers valid. Spans are left out on purpose.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::{DefinitionKind, Generic, Kind, ModuleSignature, Type, Types};

/// `imports` are the fingerprints of the direct imports, whose types may pass through.
pub fn fingerprint(module: &ModuleSignature, imports: &[u64]) -> u64 {
    let mut summary =
        Summary { types: &module.types, hasher: DefaultHasher::new(), seen: FxHashMap::default() };
    (module.file(), imports, module.definitions.len(), module.is_inert).hash(&mut summary.hasher);
    for definition in &module.definitions {
        let kind = std::mem::discriminant(&definition.kind);
        (definition.name.name, &definition.keywords, kind, &definition.literal)
            .hash(&mut summary.hasher);
        summary.generics(&definition.generics);
        match &definition.kind {
            DefinitionKind::Constant { ty, has_effects, makes_state } => {
                summary.typed((has_effects, makes_state), Some(*ty))
            }
            DefinitionKind::Alias(ty) | DefinitionKind::Builtin(ty) => summary.ty(*ty),
            DefinitionKind::Union(union) => {
                union.tags.iter().for_each(|tag| summary.typed(tag.name.name, tag.payload));
            }
            DefinitionKind::Boolean | DefinitionKind::Foreign | DefinitionKind::Interface(_) => {}
        }
    }
    for function in &module.functions {
        let inline = function.inline.as_ref().map(|inline| inline.identity());
        let attributes = (function.selector, function.role, function.export, function.is_broken);
        summary.typed(
            (attributes, function.has_effects, function.makes_state, inline, &function.external),
            function.returns,
        );
        summary.generics(&function.generics);
        function.parameters.iter().for_each(|&parameter| summary.ty(parameter));
    }
    summary.hasher.finish()
}

struct Summary<'a> {
    types: &'a Types,
    hasher: DefaultHasher,
    /// A type that comes up again is summed up by the order in which it first did.
    seen: FxHashMap<Type, usize>,
}

impl Summary<'_> {
    fn typed(&mut self, attributes: impl Hash, ty: Option<Type>) {
        (attributes, ty.is_some()).hash(&mut self.hasher);
        ty.into_iter().for_each(|ty| self.ty(ty));
    }

    fn generics(&mut self, generics: &[Generic]) {
        generics.len().hash(&mut self.hasher);
        generics.iter().for_each(|generic| self.typed(&generic.interfaces, generic.row));
    }

    fn ty(&mut self, ty: Type) {
        let next = self.seen.len();
        let number = *self.seen.entry(ty).or_insert(next);
        number.hash(&mut self.hasher);
        if number == next {
            match self.types.kind(ty) {
                Kind::Object(_) => self.types.keys(ty).hash(&mut self.hasher),
                kind => kind.hash(&mut self.hasher),
            }
            self.types.arguments(ty).iter().for_each(|&argument| self.ty(argument));
        }
    }
}
