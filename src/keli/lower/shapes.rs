//! Describes types as run-time data, for printing and for choosing among exported overloads.
//!
//! `std/Runtime.keli` reads these shapes and says what each form means.

use super::Lowerer;
use crate::keli::ir::{
    Constant, Effect, Global, Item, ItemKind, Layout, Op, Position, Value, Values,
};
use crate::keli::library::Library;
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
    pub(super) fn text_of(&mut self, value: Value, ty: Type, at: Position) -> Value {
        let types = self.inference.types();
        match types.kind(types.unalias(ty)) {
            Kind::String => value,
            Kind::Int => {
                let digits = Library::get().function(name!("_digits"), 0);
                self.code(at).call(Global::Function(digits), [value])
            }
            Kind::Float => self.call_helper(name!("_showFloat"), [value], at),
            _ => self.with_shape(name!("_text"), value, ty, at),
        }
    }

    /// Calls a printing helper, with the value's shape if the value alone does not tell enough.
    pub(super) fn with_shape(
        &mut self,
        helper: Name,
        value: Value,
        ty: Type,
        at: Position,
    ) -> Value {
        let shape = self.shape_for_printing(ty);
        self.call_helper(helper, [value].into_iter().chain(shape), at)
    }

    pub(super) fn shape_for_printing(&mut self, ty: Type) -> Option<Value> {
        let types = self.inference.types();
        self.needs_shape(types, ty).then(|| self.shape(types, ty, &[]))
    }

    fn needs_shape(&self, types: &Types, ty: Type) -> bool {
        let ty = types.unalias(ty);
        match types.kind(ty) {
            Kind::Float | Kind::Unit | Kind::Object(_) => true,
            Kind::Array => self.needs_shape(types, types.arguments(ty)[0]),
            Kind::Union(union) => !self.carries_nothing(union) || self.is_opaque(union),
            _ => false,
        }
    }

    /// `parameters` are the shapes of the type variables, where those are known.
    fn shape(&mut self, types: &Types, ty: Type, parameters: &[Value]) -> Value {
        let ty = types.unalias(ty);
        if types.size(ty) <= LARGEST_IN_PLACE || (types.has_parameter(ty) && !parameters.is_empty())
        {
            return self.shape_in_place(types, ty, parameters);
        }
        let key = (std::ptr::from_ref(types), ty);
        let shared = self.large_shapes.get(&key).cloned().unwrap_or_else(|| {
            self.shared(name!("shape"), |lowerer| lowerer.shape_in_place(types, ty, &[]))
        });
        self.large_shapes.insert(key, shared.clone());
        self.constant(Constant::Shared(shared))
    }

    fn inner_shapes(&mut self, types: &Types, ty: Type, parameters: &[Value]) -> Values {
        let arguments = types.arguments(types.unalias(ty));
        arguments.iter().map(|&inner| self.shape(types, inner, parameters)).collect()
    }

    fn shape_in_place(&mut self, types: &Types, ty: Type, parameters: &[Value]) -> Value {
        let op = match types.kind(types.unalias(ty)) {
            kind @ (Kind::Int | Kind::Float | Kind::String | Kind::Unit | Kind::Function) => {
                return self.constant(Constant::text(self.scope.constructor_name(kind)));
            }
            Kind::Parameter(index, _) if let Some(&shape) = parameters.get(index as usize) => {
                return shape;
            }
            Kind::Union(union) if union == self.scope.boolean() => {
                return self.constant(Constant::text("Boolean"));
            }
            Kind::Union(union) if self.carries_nothing(union) => {
                return self.union_by_name(union);
            }
            Kind::Union(union) => {
                let function = self.symbols.add_global(Global::Shape(union));
                let operands =
                    [function].into_iter().chain(self.inner_shapes(types, ty, parameters));
                return self.code(None).op(Op::Call(Effect::Pure), operands);
            }
            Kind::Array => Op::Array,
            Kind::Object(_) => Op::Object(Layout::plain(types.keys(ty).iter().copied())),
            _ => return self.constant(Constant::Undefined),
        };
        let inner = self.inner_shapes(types, ty, parameters);
        self.code(None).op(op, inner)
    }

    pub(super) fn is_promise(&self, union: DefinitionId) -> bool {
        union == self.scope.standard(name!("Promise"))
    }

    /// Whether it is a foreign type whose values the run time cannot recognise.
    fn is_opaque(&self, id: DefinitionId) -> bool {
        let definition = self.scope.definition(id);
        let is_known = self.scope.is_standard(id.file)
            && matches!(definition.name.name.as_str(), "Promise" | "BigInt" | "Regex");
        definition.is_foreign() && !is_known
    }

    fn union_by_name(&mut self, union: DefinitionId) -> Value {
        let name = self.scope.definition(union).name.name;
        self.constant(Constant::text(&match self.scope.definition(union).is_foreign() {
            true if self.is_opaque(union) => format!("<{name}>"),
            true => name.to_string(),
            false => format!("{name}."),
        }))
    }

    /// The function from the shapes of a union's arguments to its own. That shape is a function too,
    /// since a union may contain itself.
    pub(super) fn lower_union_shape(&mut self, union: DefinitionId) -> Item {
        let (definition, types) =
            (self.scope.definition(union), &self.scope.module(union.file).types);
        let payloads = |lowerer: &mut Self, parameters: &[Value]| {
            let shapes = definition.tags().iter().map(|tag| match tag.payload {
                Some(payload) => lowerer.shape(types, payload, parameters),
                None => lowerer.constant(Constant::Undefined),
            });
            let shapes: Values = shapes.collect();
            let labels = (0..shapes.len() as u32).map(|tag| Name::new(definition.label(tag)));
            lowerer.code(None).op(Op::Object(Layout::plain(labels)), shapes)
        };
        let names = definition.generics.iter().map(|generic| generic.name.name);
        self.item(ItemKind::Function(Global::Shape(union)), None, |lowerer| {
            lowerer.function(None, names, |lowerer, parameters| {
                lowerer.lambda([], |lowerer, _| payloads(lowerer, parameters))
            })
        })
    }

    /// One function that picks among the module's overloads by the arguments that it is given.
    pub(super) fn lower_overloads(&mut self, name: Name, indexes: &[u32]) -> Value {
        let rows = most_specific_first(self.scope.own, indexes).into_iter().map(|id| {
            let function = self.scope.function(id);
            let head =
                [Constant::Global(Global::Function(id)), Constant::text(&self.scope.signature(id))];
            let mut row: Values =
                head.into_iter().map(|constant| self.constant(constant)).collect();
            row.extend(function.parameters.iter().map(|&ty| self.parameter_shape(function, ty)));
            let dictionaries =
                function.generics.iter().filter(|generic| generic.takes_dictionary());
            row.extend(dictionaries.map(|_| self.open_object(&[], Values::new())));
            self.code(None).op(Op::Array, row)
        });
        let rows: Values = rows.collect();
        let arguments =
            [self.constant(Constant::text(name.as_str())), self.code(None).op(Op::Array, rows)];
        self.call_helper(name!("_overloaded"), arguments, None)
    }

    fn parameter_shape(&mut self, function: &Function, ty: Type) -> Value {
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
            Kind::Parameter(index, _) if let Some(row) = function.generics[index as usize].row => {
                let shapes = self.inner_shapes(types, row, &[]);
                self.open_object(types.keys(row), shapes)
            }
            _ => self.shape(types, ty, &[]),
        }
    }

    /// The shape of an object that may have further properties.
    fn open_object(&mut self, keys: &[Name], mut shapes: Values) -> Value {
        shapes.push(self.constant(Constant::Undefined));
        let layout = Layout::plain(keys.iter().copied().chain([name!("_value")]));
        self.code(None).op(Op::Object(layout), shapes)
    }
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
