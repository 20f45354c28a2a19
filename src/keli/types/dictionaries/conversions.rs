//! Works out the conversion for a binding, or for a call of `toJson`, `toForeign` or `decode`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::DictionaryBuilder;
use crate::keli::resolve::{DefinitionId, DefinitionKind, Kind, Type, TypeList};
use crate::keli::syntax::{Id, Selector};
use crate::keli::types::errors::bindings::{self as errors, Obstacle};
use crate::keli::types::solver::Candidates;
use crate::keli::types::{
    Callee, Conversion, Converter, Dictionary, Direction, ForeignCall, Form, Medium, external,
};
use crate::source::{Name, Span};
use crate::{limits, name};

/// A type, where it is written, which way it goes, and whether it is a function's result.
type Root = (Type, Span, Direction, bool);

impl DictionaryBuilder<'_, '_> {
    pub(super) fn complete_binding(&mut self, id: Id<ForeignCall>) {
        let checker = &mut *self.checker;
        let (nodes, function) = (checker.nodes, self.scope.own.function_at(checker.current.id));
        let syntax =
            checker.tree[checker.current.id].as_function().expect("a binding is a function");
        let mut roots = Vec::new();
        for position in checker.result.arena.foreign_calls[id.index()].binding.passed.clone() {
            let binding = nodes[syntax.parameters[position].binding];
            let span = binding.annotation.map_or(binding.word.span, |written| nodes[written].span);
            roots.push((
                checker.inside(function.parameters[position]),
                span,
                Direction::Out,
                false,
            ));
        }
        let result = function.returns.zip(syntax.returns).expect("a binding states its result");
        roots.push((checker.inside(result.0), nodes[result.1].span, Direction::In, true));
        let Some(conversions) = roots.into_iter().map(|root| self.crossing(root)).collect() else {
            return;
        };
        let arena = &mut self.checker.result.arena;
        let call = &mut arena.foreign_calls[id.index()];
        call.conversions = conversions;
        if call.conversions.iter().any(|id| arena.conversions[id.index()].orders_keys) {
            Arc::make_mut(&mut call.binding).orders_keys = true;
        }
    }

    /// Plans from the declared types, as the binding's own module does. The call's could say more.
    pub(super) fn complete_external(&mut self, callee: Id<Callee>, span: Span) {
        let id = self.checker.result.arena.calls[callee.index()].function;
        let Some(binding) = external::at_caller(self.scope, id) else { return };
        let function = self.scope.function(id);
        let variables = vec![Type::FOREIGN; function.generics.len()];
        let passed = binding.passed.iter().map(|&at| (function.parameters[at], Direction::Out));
        let all = passed.chain(function.returns.map(|result| (result, Direction::In)));
        let conversions = all.map(|(declared, direction)| {
            let ty = self.checker.import(id.file, declared);
            let ty = self.checker.table.types.substitute(ty, &variables);
            self.crossing((ty, span, direction, direction == Direction::In))
        });
        let Some(conversions) = conversions.collect() else { return };
        let arena = &mut self.checker.result.arena;
        let call = ForeignCall { binding, conversions, import_span: span };
        arena.calls[callee.index()].external = Some(Id::push(&mut arena.foreign_calls, call));
    }

    /// Thousands of bindings may name one type, so it is planned once.
    fn crossing(&mut self, root: Root) -> Option<Id<Conversion>> {
        let key = (root.0, root.2);
        if let Some(&known) = self.crossings.get(&key) {
            return Some(known);
        }
        let id = self.conversion(Medium::Binding, &[root])?;
        // Planning records which of the program's functions a declaration uses.
        let orders_keys = self.checker.result.arena.conversions[id.index()].orders_keys;
        if !orders_keys || !external::declares_order(self.scope, self.scope.own) {
            self.crossings.insert(key, id);
        }
        Some(id)
    }

    pub(super) fn complete_conversion(&mut self, callee: Id<Callee>, ty: Type, span: Span) {
        let id = self.checker.result.arena.calls[callee.index()].function;
        let function = self.scope.function(id);
        let (medium, direction) = match function.selector.name.as_str() {
            "toJson" => (Medium::Json, Direction::Out),
            "toForeign" => (Medium::Foreign, Direction::Out),
            _ if function.parameters[0] == Type::FOREIGN => (Medium::Foreign, Direction::In),
            _ => (Medium::Json, Direction::In),
        };
        self.checker.result.arena.calls[callee.index()].conversion =
            self.conversion(medium, &[(ty, span, direction, false)]);
    }

    /// A type variable, or a type with one, must be Comparable: its structure is not known here.
    pub(super) fn is_ordered_by_structure(&mut self, ty: Type) -> bool {
        let ty = self.checker.table.resolve(ty);
        !self.checker.table.types.has_rigid(ty)
            && !self.checker.table.is_unknown(ty)
            && !self.is_comparable(ty)
    }

    fn is_comparable(&mut self, ty: Type) -> bool {
        let comparable = self.scope.standard(name!("Comparable"));
        self.solver().evaluate(ty, comparable).is_ok()
    }

    pub(super) fn structural_order(&mut self, ty: Type, span: Span) -> Option<Id<Dictionary>> {
        let conversion = self.conversion(Medium::Json, &[(ty, span, Direction::Order, false)])?;
        Some(Id::push(
            &mut self.checker.result.arena.dictionaries,
            Dictionary::Structural(conversion),
        ))
    }

    fn conversion(&mut self, medium: Medium, roots: &[Root]) -> Option<Id<Conversion>> {
        let mut planner = Planner {
            builder: self,
            medium,
            span: Span::default(),
            converters: Vec::new(),
            known: FxHashMap::default(),
            path: Vec::new(),
        };
        let mut ids = Vec::new();
        for &(ty, span, direction, is_result) in roots {
            planner.span = span;
            match planner.converter(ty, direction, is_result) {
                Ok(id) => ids.push(id),
                Err((Obstacle::Reported, _)) => return None,
                Err((obstacle, part)) => {
                    let (path, checker) = (planner.path, &mut *self.checker);
                    let [whole, part] = [ty, part].map(|ty| checker.show(ty));
                    checker.report(match direction {
                        Direction::Order => {
                            errors::no_order(span, obstacle, [&whole, &part], &path)
                        }
                        _ => errors::no_plain_form(span, medium, obstacle, [&whole, &part], &path),
                    });
                    return None;
                }
            }
        }
        let orders_keys = planner.converters.iter().any(|converter| {
            converter.direction == Direction::In
                && matches!(converter.form, Form::Set(..) | Form::Map { .. })
        });
        let conversion =
            Conversion { medium, converters: planner.converters, roots: ids, orders_keys };
        Some(Id::push(&mut self.checker.result.arena.conversions, conversion))
    }
}

struct Planner<'p, 'c, 'a> {
    builder: &'p mut DictionaryBuilder<'c, 'a>,
    medium: Medium,
    span: Span,
    converters: Vec<Converter>,
    known: FxHashMap<(Type, Direction, bool), Id<Converter>>,
    /// The properties and tags that lead to the type at hand. A fault leaves it as it is.
    path: Vec<Name>,
}

/// A fault comes with the type that has it.
type Planned<T> = Result<T, (Obstacle, Type)>;

impl Planner<'_, '_, '_> {
    fn converter(
        &mut self,
        ty: Type,
        direction: Direction,
        is_result: bool,
    ) -> Planned<Id<Converter>> {
        let table = &mut self.builder.checker.table;
        let ty = table
            .try_resolve(ty)
            .filter(|&ty| !table.types.is_too_large(ty))
            .ok_or((Obstacle::Endless, ty))?;
        let is_result = is_result && matches!(self.standard_name(ty), Some("Result" | "Promise"));
        if let Some(&known) = self.known.get(&(ty, direction, is_result)) {
            return Ok(known);
        }
        if self.converters.len() >= limits::CONVERTED_TYPES {
            return Err((Obstacle::Endless, ty));
        }
        let name = match self.builder.checker.table.types.kind(ty) {
            Kind::Object(_) => name!("object"),
            kind => Name::new(self.builder.scope.constructor_name(kind)),
        };
        let id =
            Id::push(&mut self.converters, Converter { direction, name, form: Form::Anything });
        self.known.insert((ty, direction, is_result), id);
        self.converters[id.index()].form = self.form(ty, direction, is_result)?;
        Ok(id)
    }

    fn standard_name(&self, ty: Type) -> Option<&'static str> {
        let (scope, id) = (self.builder.scope, self.builder.checker.table.kind(ty).as_union()?);
        scope.is_standard(id.file).then(|| scope.definition(id).name.name.as_str())
    }

    fn form(&mut self, ty: Type, direction: Direction, is_result: bool) -> Planned<Form> {
        let (scope, table) = (self.builder.scope, &self.builder.checker.table);
        let (kind, arguments) = (table.kind(ty), table.types.argument_list(table.expose(ty)));
        let medium = self.medium;
        let needs = |least: Medium, obstacle| {
            let is_allowed = medium == Medium::Binding || medium == least;
            if is_allowed { Ok(()) } else { Err((obstacle, ty)) }
        };
        let is_order = direction == Direction::Order;
        Ok(match kind {
            Kind::Unit if is_order => Form::Unit,
            _ if is_order
                && !matches!(kind, Kind::Variable(_))
                && let Some(call) = self.greater_than(ty) =>
            {
                Form::Comparable(call)
            }
            Kind::Int => Form::Int,
            Kind::Float => Form::Float,
            Kind::String => Form::String,
            Kind::Unit => needs(Medium::Foreign, Obstacle::NoData).map(|()| Form::Unit)?,
            Kind::Foreign => needs(Medium::Foreign, Obstacle::Foreign).map(|()| Form::Anything)?,
            // Nothing has told the type of the items in `[]`, so there are none.
            Kind::Variable(_)
                if ![&self.builder.generalised, &self.builder.foreign_variables]
                    .iter()
                    .any(|open| open.contains(&ty)) =>
            {
                Form::Anything
            }
            Kind::Variable(_) | Kind::Rigid(..) | Kind::Parameter(..) => {
                needs(Medium::Binding, Obstacle::Variable).map(|()| Form::Anything)?
            }
            Kind::Array => Form::Array(self.converter(arguments[0], direction, false)?),
            Kind::Function => needs(Medium::Binding, Obstacle::Function)
                .and_then(|()| self.function(ty, direction))?,
            Kind::Object(_)
                if (medium, direction) == (Medium::Binding, Direction::In)
                    && self.is_exception(ty) =>
            {
                Form::Exception
            }
            Kind::Object(_) => self.object(ty, direction)?,
            Kind::Union(id) => match self.standard_name(ty) {
                Some("Boolean") => Form::Boolean,
                Some("Json" | "Box") if is_order => self.union(ty, id, direction)?,
                Some("Json") => Form::Json,
                Some("List") => Form::List(self.converter(arguments[0], direction, false)?),
                Some("Set") => self.set(ty, arguments[0], direction)?,
                Some("Map") => self.map(ty, &arguments, direction)?,
                Some("Box") if self.standard_name(arguments[0]) == Some("Box") => {
                    return Err((Obstacle::NestedBox, ty));
                }
                Some("Box") => Form::Box(self.converter(arguments[0], direction, false)?),
                Some("Promise") => {
                    needs(Medium::Binding, Obstacle::Promise)?;
                    Form::Promise(self.converter(arguments[0], direction, true)?)
                }
                Some("Result") if is_result && self.is_exception(arguments[1]) => {
                    Form::Attempt(self.converter(arguments[0], direction, false)?)
                }
                _ if scope.definition(id).is_foreign() => {
                    needs(Medium::Foreign, Obstacle::Foreign).map(|()| Form::Handle(id))?
                }
                _ => self.union(ty, id, direction)?,
            },
            _ => return Err((Obstacle::Reported, ty)),
        })
    }

    fn greater_than(&mut self, ty: Type) -> Option<Id<Callee>> {
        let builder = &mut *self.builder;
        builder.is_comparable(ty).then_some(())?;
        let candidates = builder.solver().candidates(Selector { name: name!(">"), arity: 1 }, ty);
        let found = builder.final_choice(&candidates, &[ty, ty])?;
        let boolean = builder.checker.table.types.make(Kind::Union(builder.scope.boolean()), &[]);
        builder.implicit_call(&found, &[ty, ty], boolean, self.span).ok()
    }

    fn is_exception(&mut self, ty: Type) -> bool {
        let checker = &mut *self.builder.checker;
        let exception =
            checker.instantiate_definition(checker.scope.standard(name!("Exception")), self.span);
        checker.table.types.are_same(ty, exception)
    }

    fn part(&mut self, key: Name, ty: Type, direction: Direction) -> Planned<Id<Converter>> {
        self.path.push(key);
        let converter = self.converter(ty, direction, false)?;
        self.path.pop();
        Ok(converter)
    }

    /// The properties of an alias go in the order of its declaration, however a value was written.
    fn object(&mut self, ty: Type, direction: Direction) -> Planned<Form> {
        let (scope, table) = (self.builder.scope, &self.builder.checker.table);
        let (object, types) = (table.expose(ty), &table.types);
        let declared = match types.kind(ty) {
            Kind::Alias(alias)
                if let DefinitionKind::Alias(target) = scope.definition(alias).kind =>
            {
                let types = &scope.module(alias.file).types;
                types.keys(types.unalias(target))
            }
            _ => &[],
        };
        let keys = if declared.is_empty() { types.keys(object) } else { declared };
        let properties: Vec<_> =
            keys.iter().filter_map(|&key| Some((key, types.property(object, key)?))).collect();
        let properties =
            properties.into_iter().map(|(key, ty)| Ok((key, self.part(key, ty, direction)?)));
        properties.collect::<Planned<_>>().map(Form::Object)
    }

    fn union(&mut self, ty: Type, union: DefinitionId, direction: Direction) -> Planned<Form> {
        let payloads =
            (0..).zip(self.builder.scope.definition(union).tags()).map(|(index, tag)| {
                let payload = self.builder.checker.payload(ty, index);
                payload.map(|payload| self.part(tag.name.name, payload, direction)).transpose()
            });
        Ok(Form::Union(union, payloads.collect::<Planned<_>>()?))
    }

    fn function(&mut self, mut ty: Type, direction: Direction) -> Planned<Form> {
        let mut parameters = Vec::new();
        while let Some(sides) = self.builder.checker.table.arguments_of(ty, Kind::Function) {
            parameters.push(self.converter(sides[0], direction.reversed(), false)?);
            ty = sides[1];
        }
        Ok(Form::Function(parameters, self.converter(ty, direction, true)?))
    }

    fn set(&mut self, ty: Type, item: Type, direction: Direction) -> Planned<Form> {
        let items = self.builder.checker.table.types.make(Kind::Array, &[item]);
        let converter = self.converter(items, direction, false)?;
        Ok(Form::Set(
            converter,
            self.collection_call(name!("toSet"), [ty, items, item], direction)?,
        ))
    }

    fn map(&mut self, ty: Type, arguments: &TypeList, direction: Direction) -> Planned<Form> {
        let table = &mut self.builder.checker.table;
        let entry = table.types.object(&[name!("key"), name!("value")], arguments);
        let (entries, has_text_keys) = (
            table.types.make(Kind::Array, &[entry]),
            table.kind(arguments[0]) == Kind::String && direction != Direction::Order,
        );
        let key =
            (!has_text_keys).then(|| self.converter(arguments[0], direction, false)).transpose()?;
        let value = self.converter(arguments[1], direction, false)?;
        Ok(Form::Map {
            key,
            value,
            call: self.collection_call(name!("toMap"), [ty, entries, arguments[0]], direction)?,
        })
    }

    /// The library's function from an array to a Set or a Map, which takes the order in scope, or back.
    fn collection_call(
        &mut self,
        builder: Name,
        [collection, array, key]: [Type; 3],
        direction: Direction,
    ) -> Planned<Id<Callee>> {
        let (name, receiver, result) = match direction {
            Direction::In if self.builder.checker.table.types.has_rigid(key) => {
                return Err((Obstacle::Unordered, key));
            }
            Direction::In => (builder, array, collection),
            _ => (name!("toArray"), collection, array),
        };
        let standard = self
            .builder
            .solver()
            .candidates(Selector { name, arity: 0 }, receiver)
            .standard
            .clone();
        let found = self
            .builder
            .final_choice(&Candidates::of(standard), &[receiver])
            .ok_or((Obstacle::Unordered, key))?;
        self.builder
            .implicit_call(&found, &[receiver], result, self.span)
            .map_err(|_| (Obstacle::Unordered, key))
    }
}
