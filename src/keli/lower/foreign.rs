//! Lowers foreign code, where it is written and where a function made of it is inlined.

use std::sync::Arc;

use super::Lowerer;
use super::ir::{self, Expr, Global, Origin, Statement};
use crate::keli::foreign::{Inline, InlineHole, Template};
use crate::keli::syntax::{Id, Nodes, TextId};
use crate::keli::types::{Foreign, Target};
use crate::name;
use crate::source::{Language, Name};

impl Lowerer<'_> {
    pub(super) fn lower_foreign(&mut self, id: Id<Foreign>) -> Expr {
        let Foreign { template, targets, .. } = &self.unit.inference[id];
        let mut values = Vec::with_capacity(targets.len());
        for (&target, hole) in targets.iter().zip(&template.holes) {
            self.frame.lambdas += u32::from(hole.is_captured);
            let value = self.lower_target(target);
            self.frame.lambdas -= u32::from(hole.is_captured);
            values.push(match value {
                // What foreign code assigns is a copy of its own, so a Keli value never changes.
                _ if hole.is_assigned => {
                    let copy = self.new_local(name!("copy"));
                    self.frame.statements.push(Statement::Declare(copy, value));
                    self.use_local(copy)
                }
                Expr::Object(_) if hole.turn.is_none() => self.atom(value),
                _ => value,
            });
        }
        let origin = if self.unit.standard.is_some() { Origin::Nowhere } else { Origin::Written };
        self.filled(template, values, origin)
    }

    fn lower_target(&mut self, target: Target) -> Expr {
        match target {
            Target::Unknown => unreachable!("only a module without errors is lowered"),
            Target::Local(binding) => self.lower_binding(binding),
            Target::Definition(id) => self.constant(id),
            Target::Tag(union, tag) => self.tag_member(union, tag),
        }
    }

    /// A function's body in place of a call with these arguments.
    pub(super) fn lower_inline(
        &mut self,
        inline: &Inline,
        mut arguments: Vec<Expr>,
        at: Option<u32>,
    ) -> Expr {
        let hole_of = |parameter: usize| {
            inline.holes.iter().position(|&hole| hole == InlineHole::Parameter(parameter as u32))
        };
        // The last arguments can go straight into the template, as long as it takes them in turn.
        let mut next_turn = u32::MAX;
        let last_out_of_turn = (0..arguments.len())
            .rev()
            .filter(|&index| !arguments[index].is_atom())
            .find(|&index| {
                let turn = hole_of(index).and_then(|hole| inline.template.holes[hole].turn);
                turn.is_none_or(|turn| turn >= std::mem::replace(&mut next_turn, turn))
            });
        for (index, argument) in
            arguments.iter_mut().enumerate().take(last_out_of_turn.map_or(0, |last| last + 1))
        {
            match hole_of(index) {
                Some(_) => *argument = self.atom(std::mem::take(argument)),
                None => self.discard(std::mem::take(argument)),
            }
        }
        let values = inline.holes.iter().map(|&hole| match hole {
            InlineHole::Parameter(index) => std::mem::take(&mut arguments[index as usize]),
            InlineHole::Boolean(value) => Expr::Boolean(value),
            InlineHole::Standard(name) => self.constant(self.scope.standard(name)),
        });
        let values = values.collect();
        self.filled(&inline.template, values, at.map_or(Origin::Nowhere, Origin::Call))
    }

    fn filled(&mut self, template: &Arc<Template>, values: Vec<Expr>, origin: Origin) -> Expr {
        self.frame.reserved.extend(template.globals.iter().chain(&template.bound));
        Expr::Foreign(Box::new(ir::Foreign { template: Arc::clone(template), values, origin }))
    }

    pub(super) fn lower_import(&mut self, name: TextId, specifier: TextId) -> Expr {
        let (import, key) = import_of(self.unit.nodes, name, specifier);
        key.into_iter().fold(self.use_global(import), Expr::get)
    }
}

/// What an `ffi.import` imports, and the property of that which it means, if not all of it.
pub fn import_of(nodes: &Nodes, name: TextId, specifier: TextId) -> (Global, Option<Name>) {
    let [name, specifier] =
        [name, specifier].map(|text| Name::new(&nodes[text].value.to_string_lossy()));
    // A Khepri file is a script: all that an ES module can import from it is `module.exports`.
    match Language::of(specifier.as_str().as_ref()) == Language::Khepri && name != "default" {
        true => (Global::Import { specifier, name: name!("default") }, Some(name)),
        false => (Global::Import { specifier, name }, None),
    }
}
