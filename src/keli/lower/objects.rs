//! Lowers objects, tags, getters and setters to literals, with as few allocations as can be.

use super::Lowerer;
use super::ir::{Block, Effect, Expr, Fields, Global};
use super::operands::Operand;
use crate::keli::resolve::{DefinitionId, Kind};
use crate::keli::syntax::{Call, ExprId, Part, Slice, StepId};
use crate::keli::types::Resolution;
use crate::name;
use crate::source::Name;

/// A setter on an object with more properties than this spreads it, to keep the output small.
const WIDEST_LITERAL: usize = 32;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_object(&mut self, parts: Slice<Part>) -> Expr {
        let parts = &self.unit.nodes[parts];
        let values = self.operands(parts.len(), parts.iter().filter_map(|part| part.argument));
        let mut fields = with_room_for_tag(parts.len());
        fields.extend(parts.iter().map(|part| part.keyword.name).zip(values));
        Expr::Object(fields)
    }

    /// The keys of a payload that is declared as an object, and so lives in the tagged value itself.
    pub(super) fn inline_keys(&self, union: DefinitionId, tag: u32) -> Option<&'a [Name]> {
        let types = &self.scope.module(union.file).types;
        let payload = self.scope.definition(union).tags()[tag as usize].payload?;
        types.is_object(payload).then(|| types.keys(payload))
    }

    pub(super) fn copy_fields(&mut self, atom: &Expr, keys: &[Name]) -> Fields {
        let mut fields = with_room_for_tag(keys.len());
        fields.extend(keys.iter().map(|&key| (key, self.repeat(atom).get(key))));
        fields
    }

    /// The properties of an object, without building it if it is a literal.
    fn open_object(&mut self, object: Expr, keys: &[Name]) -> Fields {
        match object {
            Expr::Object(fields) => fields,
            other => {
                let atom = self.atom(other);
                self.copy_fields(&atom, keys)
            }
        }
    }

    pub(super) fn lower_tag(
        &mut self,
        union: DefinitionId,
        tag: u32,
        payload: Option<ExprId>,
    ) -> Expr {
        let Some(payload) = payload else { return self.tag_member(union, tag) };
        let mut tags_branches = false;
        let payload = self.measured(|lowerer| {
            let payload = lowerer.lower(payload);
            tags_branches = lowerer.branches_into_recursion(&payload)
                && lowerer.inline_keys(union, tag).is_some();
            if tags_branches { payload } else { lowerer.nestable(payload) }
        });
        if !tags_branches {
            return self.tagged(union, tag, Some(payload));
        }
        // With a tag in each branch, the call is inside the tagged value and can become a loop.
        let mut whole = Block::from(payload);
        whole.visit_results(&mut |branch| {
            *branch = self.block(|lowerer| {
                let payload = lowerer.splice(std::mem::take(branch));
                lowerer.tagged(union, tag, Some(payload))
            });
        });
        whole.result
    }

    fn branches_into_recursion(&self, value: &Expr) -> bool {
        let own = self.frame.function.filter(|_| self.options.optimize).map(Global::Function);
        matches!(value, Expr::If(_) | Expr::Switch(_))
            && value.any(&mut |inner| matches!(*inner, Expr::Global(used) if Some(used) == own))
    }

    /// `Shape.Empty`, which all its uses share, or the function `Shape.Circle`.
    pub(super) fn tag_member(&mut self, union: DefinitionId, tag: u32) -> Expr {
        let name = self.scope.definition(union).tags()[tag as usize].name.name;
        if union == self.scope.boolean() {
            return Expr::Boolean(name == name!("True"));
        }
        // Through an alias, a module can name the tags of a union that it does not import.
        let is_imported = self.scope.visible().any(|module| module.file() == union.file);
        if is_imported {
            self.use_global(Global::Definition(union)).get(name)
        } else {
            self.tag_constructor(union, tag)
        }
    }

    pub(super) fn carries_nothing(&self, union: DefinitionId) -> bool {
        self.scope.definition(union).tags().iter().all(|tag| tag.payload.is_none())
    }

    /// Whether the union is one of the library's, such as Set, whose values can be equal across tags.
    pub(super) fn is_abstract(&self, union: DefinitionId) -> bool {
        let tags = self.scope.definition(union).tags();
        self.scope.is_standard(union.file) && tags.iter().any(|tag| tag.name.name.is_private())
    }

    /// Whether the value is written as a tag without a payload, which only its tag can differ from.
    pub(super) fn is_bare_tag(&self, union: DefinitionId, value: &Expr) -> bool {
        matches!(value, Expr::Get(object, _) if matches!(**object, Expr::Global(Global::Definition(id)) if id == union))
    }

    pub(super) fn tag_of(&self, union: DefinitionId, value: Expr) -> Expr {
        let definition = self.scope.definition(union);
        match value {
            Expr::Get(_, name) if self.is_bare_tag(union, &value) => {
                Expr::text(&format!("{}.{name}", definition.name.name))
            }
            other => other.get(name!("_tag")),
        }
    }

    /// What the union's object holds for a tag.
    pub(super) fn tag_constructor(&mut self, union: DefinitionId, tag: u32) -> Expr {
        match self.scope.definition(union).tags()[tag as usize].payload {
            None if union == self.scope.boolean() => self.tag_member(union, tag),
            None => self.tagged(union, tag, None),
            Some(_) => self.lambda([name!("value")], |lowerer, locals| {
                lowerer.tagged(union, tag, Some(Expr::Local(locals[0])))
            }),
        }
    }

    fn tagged(&mut self, union: DefinitionId, tag: u32, payload: Option<Expr>) -> Expr {
        let label = self.scope.definition(union).label(tag).clone();
        let mut fields = match (payload, self.inline_keys(union, tag)) {
            (Some(payload), Some(keys)) => {
                let fields = self.open_object(payload, keys);
                self.in_order(fields, keys)
            }
            (payload, _) => {
                let mut fields = with_room_for_tag(usize::from(payload.is_some()));
                fields.extend(payload.map(|value| (name!("_value"), value)));
                fields
            }
        };
        fields.insert(0, (name!("_tag"), Expr::String(label.into())));
        Expr::Object(fields)
    }

    /// Values of one tag all get their properties in one order, so engines see one shape.
    fn in_order(&mut self, mut fields: Fields, keys: &[Name]) -> Fields {
        if fields.iter().map(|(key, _)| key).eq(keys) {
            return fields;
        }
        let position = |key: Name| keys.iter().position(|&declared| declared == key);
        // A property that is read must keep its turn too, if anything here could assign it.
        let has_effects = fields.iter().any(|(_, value)| value.effect() == Effect::Any);
        let in_turn = fields.iter().filter(|(_, value)| !value.is_pure());
        if has_effects && !in_turn.map(|&(key, _)| position(key)).is_sorted() {
            let mut in_turn: Vec<_> = fields
                .iter_mut()
                .map(|(_, value)| value)
                .filter(|value| !value.is_pure())
                .collect();
            in_turn.pop();
            self.store_all(in_turn.into_iter());
        }
        fields.sort_by_cached_key(|&(key, _)| position(key));
        fields
    }

    pub(super) fn lower_getter(&mut self, object: Expr, step: StepId, key: Name) -> Expr {
        let inference = self.unit.inference;
        let ty = inference.types().unalias(inference.step_type(step));
        // A function may be called next, and then needs its object as `this`.
        let is_needed = |(other, value): &(Name, Expr)| match *other == key {
            true => inference.types().kind(ty) == Kind::Function,
            false => value.effect() == Effect::Any,
        };
        match object {
            Expr::Object(mut fields) if !fields.iter().any(is_needed) => {
                let position = position_of(&fields, key);
                fields.swap_remove(position).1
            }
            object => object.get(key),
        }
    }

    pub(super) fn lower_setter(&mut self, object: Expr, step: StepId, call: Call) -> Expr {
        let (inference, key) = (self.unit.inference, call.selector.name);
        let argument = self.unit.nodes.arguments(call).next().expect("a setter has an argument");
        let is_update = matches!(inference.resolution(step), Resolution::Update);
        let new_value = |lowerer: &mut Self, old: Expr| {
            lowerer.operand(|lowerer| match is_update {
                true => lowerer.pipe(old, Operand::Source(argument), None),
                false => lowerer.lower(argument),
            })
        };
        // Behind a row constraint the type has no keys: the object may have any others.
        let keys = inference.types().keys(inference.step_type(step));
        if keys.is_empty() || keys.len() > WIDEST_LITERAL {
            let object = self.atom(object);
            let old = self.repeat(&object).get(key);
            let value = new_value(self, old);
            return Expr::Spread(Box::new((object, key, self.ahead_of_copy(value))));
        }
        let is_literal = matches!(object, Expr::Object(_));
        let mut fields = self.open_object(object, keys);
        let position = position_of(&fields, key);
        if fields.iter().any(|(_, value)| value.effect() == Effect::Any) {
            self.store_all(impure_values(&mut fields));
        }
        let mark = self.frame.statements.len();
        let mut value = new_value(self, std::mem::take(&mut fields[position].1));
        if !is_literal && fields.len() > 1 {
            value = self.ahead_of_copy(value);
        } else if self.frame.statements.len() > mark || value.effect() == Effect::Any {
            self.store_before(mark, impure_values(&mut fields));
        }
        fields[position].1 = value;
        Expr::Object(fields)
    }

    /// A setter copies its object once it has the new value, whose effects may change that object.
    fn ahead_of_copy(&mut self, value: Expr) -> Expr {
        if value.effect() == Effect::Any { self.atom(value) } else { value }
    }
}

fn position_of(fields: &Fields, key: Name) -> usize {
    fields.iter().position(|(other, _)| *other == key).expect("the checker has found the property")
}

fn impure_values(fields: &mut Fields) -> impl Iterator<Item = &mut Expr> {
    fields.iter_mut().map(|(_, value)| value).filter(|value| !value.is_pure())
}

fn with_room_for_tag(properties: usize) -> Fields {
    Vec::with_capacity(properties + 1)
}
