//! Describes types as run-time data, for printing and for choosing among exported overloads.
//!
//! `std/Runtime.keli` reads these shapes and says what each form means.

use super::Lowerer;
use super::ir::{Expr, Fields, Global, Item, ItemKind};
use crate::keli::resolve::{
    DefinitionId, Function, FunctionId, Kind, ModuleSignature, Type, Types,
};
use crate::name;
use crate::source::Name;

/// The shape of a type with more parts is a constant of its own. Written out at each use, it could
/// multiply the output's size, and nest deeper than an engine parses.
const LARGEST_IN_PLACE: u32 = 100;

impl Lowerer<'_> {
    /// The standard `toString` of a value.
    pub(super) fn text_of(&mut self, value: Expr, ty: Type, at: Option<u32>) -> Expr {
        let types = self.unit.inference.types();
        match types.kind(types.unalias(ty)) {
            Kind::String => value,
            Kind::Int
                if let Some(digits) = self.inline(self.standard_function(name!("_digits"), 0)) =>
            {
                self.lower_inline(digits, vec![value], at)
            }
            Kind::Float => self.call_helper(name!("_showFloat"), vec![value], at),
            _ => self.with_shape(name!("_text"), value, ty, at),
        }
    }

    /// Calls a printing helper, with the value's shape if the value alone does not tell enough.
    pub(super) fn with_shape(
        &mut self,
        helper: Name,
        value: Expr,
        ty: Type,
        at: Option<u32>,
    ) -> Expr {
        let types = self.unit.inference.types();
        let shape = self.needs_shape(types, ty).then(|| self.shape(types, ty, &[]));
        self.call_helper(helper, [value].into_iter().chain(shape).collect(), at)
    }

    fn needs_shape(&self, types: &Types, ty: Type) -> bool {
        let ty = types.unalias(ty);
        match types.kind(ty) {
            Kind::Float | Kind::Object(_) => true,
            Kind::Array => self.needs_shape(types, types.arguments(ty)[0]),
            Kind::Union(union) => !self.carries_nothing(union),
            _ => false,
        }
    }

    /// `parameters` are the shapes of the type variables, where those are known.
    fn shape(&mut self, types: &Types, ty: Type, parameters: &[Expr]) -> Expr {
        let ty = types.unalias(ty);
        if types.size(ty) <= LARGEST_IN_PLACE || (types.has_parameter(ty) && !parameters.is_empty())
        {
            return self.shape_in_place(types, ty, parameters);
        }
        let key = (std::ptr::from_ref(types), ty);
        let global = self.shapes.get(&key).copied().unwrap_or_else(|| {
            self.shared_constant(name!("shape"), |lowerer| lowerer.shape_in_place(types, ty, &[]))
        });
        self.shapes.insert(key, global);
        self.use_global(global)
    }

    fn shape_in_place(&mut self, types: &Types, ty: Type, parameters: &[Expr]) -> Expr {
        let ty = types.unalias(ty);
        let inner = |lowerer: &mut Self| -> Vec<_> {
            types
                .arguments(ty)
                .iter()
                .map(|&inner| lowerer.shape(types, inner, parameters))
                .collect()
        };
        match types.kind(ty) {
            kind @ (Kind::Int | Kind::Float | Kind::String | Kind::Function) => {
                Expr::text(self.scope.constructor_name(kind))
            }
            Kind::Parameter(index, _) => {
                parameters.get(index as usize).cloned().unwrap_or_default()
            }
            Kind::Array => Expr::Array(inner(self)),
            Kind::Object(_) => {
                Expr::Object(types.keys(ty).iter().copied().zip(inner(self)).collect())
            }
            Kind::Union(union) if union == self.scope.boolean() => Expr::text("Boolean"),
            Kind::Union(union) if self.carries_nothing(union) || self.is_promise(union) => {
                self.union_by_name(union)
            }
            Kind::Union(union) => {
                Expr::call(self.use_global(Global::Shape(union)), inner(self), None)
            }
            _ => Expr::Undefined,
        }
    }

    fn is_promise(&self, union: DefinitionId) -> bool {
        union == self.scope.standard(name!("Promise"))
    }

    fn union_by_name(&self, union: DefinitionId) -> Expr {
        if self.is_promise(union) {
            return Expr::text("Promise");
        }
        Expr::text(&[self.scope.definition(union).name.name.as_str(), "."].concat())
    }

    /// The function from the shapes of a union's arguments to its own. That shape is a function too,
    /// since a union may contain itself.
    pub(super) fn lower_union_shape(&mut self, union: DefinitionId) -> Item {
        let (definition, types) =
            (self.scope.definition(union), &self.scope.module(union.file).types);
        self.item(Some(Global::Shape(union)), None, |lowerer| {
            let names = definition.generics.iter().map(|generic| generic.name.name);
            ItemKind::Function(lowerer.function(names, |lowerer, locals| {
                let parameters: Vec<_> = locals.iter().copied().map(Expr::Local).collect();
                lowerer.lambda([], |lowerer, _| {
                    let payloads = (0..).zip(definition.tags()).map(|(index, tag)| {
                        let shape =
                            tag.payload.map(|payload| lowerer.shape(types, payload, &parameters));
                        (Name::new(definition.label(index)), shape.unwrap_or_default())
                    });
                    Expr::Object(payloads.collect())
                })
            }))
        })
    }

    /// One function that picks among the module's overloads by the arguments that it is given.
    pub(super) fn lower_overloads(&mut self, name: Name, indexes: &[u32]) -> Expr {
        let rows = most_specific_first(self.scope.own, indexes).into_iter().map(|id| {
            let function = self.scope.function(id);
            let mut row = Vec::with_capacity(2 + function.parameters.len());
            row.push(self.use_global(Global::Function(id)));
            row.push(Expr::text(&self.scope.signature(id)));
            row.extend(function.parameters.iter().map(|&ty| self.parameter_shape(function, ty)));
            let dictionaries =
                function.generics.iter().filter(|generic| generic.takes_dictionary());
            row.extend(dictionaries.map(|_| open_object(Vec::new())));
            Expr::Array(row)
        });
        let rows = Expr::Array(rows.collect());
        self.call_helper(name!("_overloaded"), vec![Expr::text(name.as_str()), rows], None)
    }

    fn parameter_shape(&mut self, function: &Function, ty: Type) -> Expr {
        let types = &self.scope.own.types;
        let ty = types.unalias(ty);
        let is_open = |&inner: &Type| matches!(types.kind(inner), Kind::Parameter(..));
        match types.kind(ty) {
            // Nothing inside such a value could tell two overloads apart, so it is not walked.
            Kind::Union(union)
                if union != self.scope.boolean() && types.arguments(ty).iter().all(is_open) =>
            {
                self.union_by_name(union)
            }
            Kind::Parameter(index, _) => {
                match function.generics[index as usize]
                    .row
                    .map(|row| self.shape_in_place(types, row, &[]))
                {
                    Some(Expr::Object(fields)) => open_object(fields),
                    _ => Expr::Undefined,
                }
            }
            _ => self.shape(types, ty, &[]),
        }
    }
}

/// The shape of an object that may have further properties.
fn open_object(mut fields: Fields) -> Expr {
    fields.push((name!("_value"), Expr::Undefined));
    Expr::Object(fields)
}

/// The order in which overloads are tried on JavaScript's values.
pub fn most_specific_first(module: &ModuleSignature, indexes: &[u32]) -> Vec<FunctionId> {
    let mut indexes = indexes.to_vec();
    indexes.sort_by_cached_key(|&index| {
        let function = &module.functions[index as usize];
        let detail =
            function.parameters.iter().map(|&ty| detail(&module.types, function, ty, true));
        (std::cmp::Reverse(detail.sum::<u64>()), function.export)
    });
    indexes.into_iter().map(|index| module.function_id(index)).collect()
}

/// How much a parameter's type says. A more specific overload says more, and Int more than Float,
/// which takes every number.
fn detail(types: &Types, function: &Function, ty: Type, with_rows: bool) -> u64 {
    let ty = types.unalias(ty);
    match types.kind(ty) {
        Kind::Parameter(index, _) => {
            let row = function.generics[index as usize].row.filter(|_| with_rows);
            row.map_or(0, |row| detail(types, function, row, false) - 1)
        }
        Kind::Foreign => 0,
        Kind::Int => 3,
        _ => {
            2 + types
                .arguments(ty)
                .iter()
                .map(|&inner| detail(types, function, inner, with_rows))
                .sum::<u64>()
        }
    }
}
