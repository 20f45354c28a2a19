//! Lowers foreign code and foreign imports.

use std::sync::Arc;

use super::Lowerer;
use crate::keli::foreign::{Hole, Key, Template};
use crate::keli::ir::{self, Effect, Global, Op, Position, Value, Values};
use crate::keli::resolve::Role;
use crate::keli::syntax::{Id, TextId};
use crate::keli::types::{Foreign, Target};
use crate::name;
use crate::source::{Language, Name};

impl Lowerer<'_> {
    pub(super) fn lower_foreign(&mut self, id: Id<Foreign>, at: Position) -> Value {
        let Foreign { template, targets, .. } = &self.inference[id];
        let fill = |(&target, hole): (&Target, &Hole)| {
            let value = self.lower_target(target, at);
            // What foreign code assigns is a copy of its own, so a Keli value never changes.
            if hole.is_assigned { self.code(at).op(Op::Mutable, [value]) } else { value }
        };
        let values: Values = targets.iter().zip(&template.holes).map(fill).collect();
        let op = foreign(Arc::clone(template), !self.is_library());
        self.code(at).op(op, values)
    }

    fn lower_target(&mut self, target: Target, at: Position) -> Value {
        match target {
            Target::Unknown => unreachable!("only a module without errors is lowered"),
            Target::Local(binding) => self.lower_binding(binding, at),
            Target::Definition(id) => self.lower_constant(id),
            Target::Tag(union, tag) => self.tag_member(union, tag),
        }
    }

    pub(super) fn lower_import(&mut self, name: TextId, specifier: TextId, at: Position) -> Value {
        let [name, specifier] =
            [name, specifier].map(|text| Name::new(&self.nodes[text].value.to_string_lossy()));
        self.lower_export_of(name, specifier, at)
    }

    pub(super) fn lower_export_of(&mut self, name: Name, specifier: Name, at: Position) -> Value {
        // A Khepri file is a script: all that an ES module can import from it is `module.exports`.
        let is_property =
            Language::of(specifier.as_str().as_ref()) == Language::Khepri && name != "default";
        let import =
            Global::Import { specifier, name: if is_property { name!("default") } else { name } };
        self.foreign_imports.push(import);
        let import = self.symbols.add_global(import);
        let value = self.code(at).op(Op::Import, [import]);
        if is_property { self.code(at).op(Op::Get(name), [value]) } else { value }
    }

    /// The object that `value` has just been read from: by a getter, by foreign code such as `k$a.b`,
    /// or by a function that is nothing but such code. Foreign code is split to get at the object.
    pub(super) fn owner_of(&mut self, value: Value) -> Option<Value> {
        let last = self.last_definition(value)?.clone();
        let (template, holes, is_in_place) = match (&last.op, last.callee(&self.symbols)) {
            (Op::Get(_), _) => return Some(last.operands[0]),
            (Op::Foreign(foreign), _) => {
                (&foreign.template, last.operands.clone(), foreign.is_in_place)
            }
            (_, Some(Global::Function(id))) if self.scope.function(id).role == Role::Plain => {
                let inline = self.scope.function(id).inline.as_deref()?;
                let holes = ir::fill_holes(inline, last.arguments(), self.scope, &mut self.symbols);
                (&inline.template, holes, false)
            }
            _ => return None,
        };
        let (object, key) = template.split_member()?;
        self.statements.pop();
        let mut code = self.code(last.at);
        let owner = code.op(foreign(Arc::new(object), is_in_place), holes.clone());
        match key {
            Key::Named(key) => code.bind(value, Op::Get(key), [owner]),
            Key::Computed(key) => {
                let key = code.op(foreign(Arc::new(key), is_in_place), holes);
                code.bind(value, Op::Item, [owner, key])
            }
        };
        Some(owner)
    }
}

pub(super) fn foreign(template: Arc<Template>, is_in_place: bool) -> Op {
    Op::Foreign(ir::Foreign { template, effect: Effect::Any, is_in_place })
}
