//! Describes a type as far as that helps to compare two of its values.

use std::sync::Arc;

use super::Lowerer;
use crate::keli::ir::Comparand;
use crate::keli::resolve::{DefinitionId, Kind, Type, Types};

/// Each part becomes code, so the further parts of a larger type count as unknown.
const MOST_PARTS: usize = 48;

struct Describer<'a, 'b> {
    lowerer: &'a Lowerer<'b>,
    parts_left: usize,
    /// The unions around the part at hand, and whether each has turned out to contain itself.
    open: Vec<(DefinitionId, bool)>,
}

impl Lowerer<'_> {
    pub(super) fn comparand(&self, ty: Type) -> Comparand {
        let mut describer = Describer { lowerer: self, parts_left: MOST_PARTS, open: Vec::new() };
        describer.describe(self.inference.types(), ty, &[])
    }

    pub(super) fn carries_nothing(&self, union: DefinitionId) -> bool {
        self.scope.definition(union).tags().iter().all(|tag| tag.payload.is_none())
    }

    /// Whether the union is one of the library's, such as Set, whose values can be equal across tags.
    fn is_abstract(&self, union: DefinitionId) -> bool {
        let tags = self.scope.definition(union).tags();
        self.scope.is_standard(union.file) && tags.iter().any(|tag| tag.name.name.is_private())
    }
}

impl Describer<'_, '_> {
    /// `parameters` describe the type variables of the union that `ty` is a payload of.
    fn describe(&mut self, types: &Types, ty: Type, parameters: &[Comparand]) -> Comparand {
        let (lowerer, ty) = (self.lowerer, types.unalias(ty));
        match types.kind(ty) {
            Kind::Int | Kind::String | Kind::Unit => Comparand::Primitive,
            Kind::Float => Comparand::Float,
            Kind::Parameter(index, _)
                if let Some(known) = parameters.get(index as usize)
                    && self.afford(known.size()) =>
            {
                known.clone()
            }
            Kind::Array if self.afford(1) => {
                Comparand::Array(Arc::new(self.describe(types, types.arguments(ty)[0], parameters)))
            }
            Kind::Object(_) if self.afford(types.keys(ty).len()) => {
                let parts = self.arguments(types, ty, parameters);
                Comparand::Object(types.keys(ty).iter().copied().zip(parts).collect())
            }
            Kind::Union(union) if union == lowerer.scope.boolean() => Comparand::Primitive,
            Kind::Union(union) if lowerer.scope.definition(union).is_foreign() => {
                if lowerer.scope.is_standard(union.file) {
                    Comparand::Primitive
                } else {
                    Comparand::Handle
                }
            }
            Kind::Union(union) if lowerer.carries_nothing(union) => Comparand::Enumeration,
            Kind::Union(union) if lowerer.is_abstract(union) => Comparand::Unknown,
            Kind::Union(union) if self.afford(lowerer.scope.definition(union).tags().len()) => {
                let arguments = self.arguments(types, ty, parameters);
                self.union(union, &arguments)
            }
            Kind::Union(_) => Comparand::Union,
            _ => Comparand::Unknown,
        }
    }

    fn arguments(&mut self, types: &Types, ty: Type, parameters: &[Comparand]) -> Vec<Comparand> {
        types.arguments(ty).iter().map(|&inner| self.describe(types, inner, parameters)).collect()
    }

    fn union(&mut self, union: DefinitionId, arguments: &[Comparand]) -> Comparand {
        if let Some((_, is_recursive)) = self.open.iter_mut().find(|(open, _)| *open == union) {
            *is_recursive = true;
            return Comparand::Union;
        }
        let scope = self.lowerer.scope;
        let (definition, types) = (scope.definition(union), &scope.module(union.file).types);
        self.open.push((union, false));
        let payloads = definition.tags().iter().zip(0..).filter_map(|(tag, index)| {
            let described = self.describe(types, tag.payload?, arguments);
            let properties = match (types.is_object(tag.payload?), described) {
                (true, Comparand::Object(properties)) => Some(properties),
                (true, _) => None,
                (false, value) => Some(Arc::from([(crate::name!("_value"), value)])),
            };
            Some(properties.map(|properties| (definition.label(index).clone(), properties)))
        });
        let payloads: Option<_> = payloads.collect();
        match (self.open.pop(), payloads) {
            (Some((_, false)), Some(payloads)) => Comparand::Tagged(definition.name.name, payloads),
            _ => Comparand::Union,
        }
    }

    fn afford(&mut self, parts: usize) -> bool {
        self.parts_left.checked_sub(parts).map(|left| self.parts_left = left).is_some()
    }
}
