//! Lowers objects, tags and setters.

use super::Lowerer;
use super::calls::Argument;
use crate::keli::ir::{Constant, Layout, Let, Op, Position, Statement, Value, Values};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::{Call, ExprId, Part, Slice, StepId};
use crate::keli::types::Resolution;
use crate::name;
use crate::source::Name;

/// A setter on an object with more properties than this spreads it, to keep the output small.
const WIDEST_LITERAL: usize = 32;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_object(&mut self, parts: Slice<Part>, at: Position) -> Value {
        let parts = &self.nodes[parts];
        let values: Values =
            parts.iter().filter_map(|part| Some(self.value(part.argument?))).collect();
        self.code(at)
            .op(Op::Object(Layout::plain(parts.iter().map(|part| part.keyword.name))), values)
    }

    /// The keys of a payload that is declared as an object, and so lives in the tagged value itself.
    pub(super) fn inline_keys(&self, union: DefinitionId, tag: u32) -> Option<&'a [Name]> {
        let types = &self.scope.module(union.file).types;
        let payload = self.scope.definition(union).tags()[tag as usize].payload?;
        types.is_object(payload).then(|| types.keys(payload))
    }

    pub(super) fn copy_object(&mut self, object: Value, keys: &[Name], at: Position) -> Value {
        let values = self.read_properties(object, keys, at);
        self.code(at).op(Op::Object(Layout::plain(keys.iter().copied())), values)
    }

    fn read_properties(&mut self, object: Value, keys: &[Name], at: Position) -> Values {
        keys.iter().map(|&key| self.code(at).op(Op::Get(key), [object])).collect()
    }

    /// Takes back the object literal that has just made `value`, and gives its properties.
    fn take_literal(&mut self, value: Value) -> Option<(Layout, Values)> {
        self.last_definition(value).filter(|last| matches!(last.op, Op::Object(_)))?;
        match self.statements.pop() {
            Some(Statement::Let(Let { op: Op::Object(layout), operands, .. })) => {
                Some((layout, operands))
            }
            _ => unreachable!("it was seen above"),
        }
    }

    pub(super) fn lower_tag(
        &mut self,
        union: DefinitionId,
        tag: u32,
        payload: Option<ExprId>,
        at: Position,
    ) -> Value {
        let Some(payload) = payload else {
            // As a lambda, it can be inlined into what it is passed to.
            return match self.scope.definition(union).tags()[tag as usize].payload {
                Some(_) => self.tag_constructor(union, tag),
                None => self.tag_member(union, tag),
            };
        };
        let payload = self.value(payload);
        self.tagged(union, tag, Some(payload), at)
    }

    /// `Shape.Empty`, which all its uses share, or the function `Shape.Circle`.
    pub(super) fn tag_member(&mut self, union: DefinitionId, tag: u32) -> Value {
        let definition = self.scope.definition(union);
        let name = definition.tags()[tag as usize].name.name;
        if union == self.scope.boolean() {
            return self.constant(Constant::Boolean(name == name!("True")));
        }
        // Through an alias, a module can name the tags of a union that it does not import.
        match self.scope.visible().any(|module| module.file() == union.file) {
            true => {
                self.constant(Constant::Tag { union, name, label: definition.label(tag).clone() })
            }
            false => self.tag_constructor(union, tag),
        }
    }

    /// What the union's object holds for a tag.
    pub(super) fn tag_constructor(&mut self, union: DefinitionId, tag: u32) -> Value {
        match self.scope.definition(union).tags()[tag as usize].payload {
            None if union == self.scope.boolean() => self.tag_member(union, tag),
            None => self.tagged(union, tag, None, None),
            Some(_) => self.lambda([name!("value")], |lowerer, parameters| {
                lowerer.tagged(union, tag, Some(parameters[0]), None)
            }),
        }
    }

    /// Values of one tag all get their properties in the declared order, so engines see one shape.
    pub(super) fn tagged(
        &mut self,
        union: DefinitionId,
        tag: u32,
        payload: Option<Value>,
        at: Position,
    ) -> Value {
        let (keys, values) = match (payload, self.inline_keys(union, tag)) {
            (Some(payload), Some(keys)) => {
                let values = match self.take_literal(payload) {
                    Some((layout, values)) if layout.keys[..] == *keys => values,
                    Some((layout, values)) => {
                        keys.iter().filter_map(|&key| Some(values[layout.position(key)?])).collect()
                    }
                    None => self.read_properties(payload, keys, at),
                };
                (keys.into(), values)
            }
            _ => payload.map(|value| (name!("_value"), value)).into_iter().unzip(),
        };
        let tag = Some(self.scope.definition(union).label(tag).clone());
        self.code(at).op(Op::Object(Layout { tag, keys }), values)
    }

    /// A setter copies its object once it has the new value, whose effects may change that object.
    pub(super) fn lower_setter(
        &mut self,
        object: Value,
        step: StepId,
        call: Call,
        at: Position,
    ) -> Value {
        let (inference, key) = (self.inference, call.selector.name);
        // Behind a row constraint the type has no keys: the object may have any others.
        let keys = inference.types().keys(inference.step_type(step));
        let is_spread = keys.is_empty() || keys.len() > WIDEST_LITERAL;
        let literal = if is_spread { None } else { self.take_literal(object) };
        let argument = self.nodes.arguments(call).next().expect("a setter has an argument");
        let position = literal.as_ref().and_then(|(layout, _)| layout.position(key));
        let new = match inference.resolution(step) {
            Resolution::Update => {
                let old =
                    literal.as_ref().zip(position).map(|((_, values), position)| values[position]);
                let old = old.unwrap_or_else(|| self.code(at).op(Op::Get(key), [object]));
                let new = self.pipe(old, Argument::Written(argument), at);
                self.value_of(new)
            }
            _ => self.value(argument),
        };
        let mut code = self.code(at);
        if let Some(((layout, mut values), position)) = literal.zip(position) {
            values[position] = new;
            return code.op(Op::Object(layout), values);
        }
        if is_spread {
            return code.op(Op::With(key), [object, new]);
        }
        let property =
            |&other: &Name| if other == key { new } else { code.op(Op::Get(other), [object]) };
        let values: Values = keys.iter().map(property).collect();
        code.op(Op::Object(Layout::plain(keys.iter().copied())), values)
    }
}
