//! Puts constants after the ones that they need, and finds which declarations can have effects.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Checker, Meaning, Uses, Window, errors};
use crate::diagnostic::Code;
use crate::keli::graph;
use crate::keli::syntax::{
    Declaration, DeclarationId, DeclarationKind, ExprId, ExprKind, Id, Part, Slice, Word,
};

impl Checker<'_> {
    pub(super) fn order_declarations(&mut self) {
        let uses = std::mem::take(&mut self.uses);
        let (own, count) = (self.scope.own, self.tree.declarations.len());
        // Starting from the constants keeps those that do not need each other in source order.
        let roots =
            own.definitions.iter().map(|definition| definition.declaration.index()).chain(0..count);
        self.found.order.reserve(count);
        let visit = |group: &[u32]| {
            let reached = || group.iter().flat_map(|&member| &uses[member as usize]).chain(group);
            let has_effects =
                reached().any(|&index| self.found.declarations[index as usize].has_effects);
            for &member in group {
                let facts = &mut self.found.declarations[member as usize];
                (facts.has_effects, facts.last_of_group) =
                    (has_effects, group[group.len() - 1] as usize);
            }
            if group.len() > 1 || uses[group[0] as usize].contains(&group[0]) {
                self.order_cycle(group, &uses);
            } else {
                self.found.order.push(Id::new(group[0] as usize));
            }
        };
        graph::visit_components(count, roots, |index| &uses[index], visit);
    }

    /// Orders declarations that all refer to one another. That can be done if each constant among
    /// them is a literal, and none holds itself.
    fn order_cycle(&mut self, group: &[u32], uses: &Window<Uses>) {
        let mut faulty = None;
        let holdings = group.iter().map(|&member| {
            let (declaration, mut held) = (&self.tree.declarations[member as usize], Vec::new());
            if declaration.as_function().is_none()
                && !self.is_literal(declaration.body(), &mut held)
            {
                faulty.get_or_insert(member);
            }
            held.iter().filter_map(|other| Some(group.binary_search(other).ok()? as u32)).collect()
        });
        let holdings: Vec<Uses> = holdings.collect();
        let place = |positions: &[u32]| {
            let first = positions[0];
            if positions.len() > 1 || holdings[first as usize].contains(&first) {
                faulty.get_or_insert(group[first as usize]);
            }
            self.found
                .order
                .extend(positions.iter().map(|&at| Id::new(group[at as usize] as usize)));
        };
        graph::visit_components(group.len(), 0..group.len(), |at| &holdings[at], place);
        if let Some(constant) = faulty {
            self.report_cycle(constant, group, uses);
        }
    }

    /// Whether the value can be made without running any code. The module's own constants that it
    /// takes are added to `held`; a lambda takes none until it is applied.
    fn is_literal(&self, expr: ExprId, held: &mut Vec<u32>) -> bool {
        let tree = self.tree;
        let mut all = |parts: Slice<Part>| {
            tree[parts]
                .iter()
                .filter_map(|part| part.argument)
                .all(|part| self.is_literal(part, held))
        };
        let (head, steps) = tree.as_chain(expr);
        let mut acting =
            steps.ids().filter(|&step| !matches!(self.found.meaning(step), Meaning::Transparent));
        let Some(step) = acting.next() else {
            return match tree[head].kind {
                ExprKind::Array(items) => {
                    tree[items].iter().all(|&item| self.is_literal(item, held))
                }
                ExprKind::Object(parts) => all(parts),
                ExprKind::Chain { .. } => self.is_literal(head, held),
                _ => {
                    let own =
                        self.found.names.get(&head).filter(|id| id.file == self.scope.own.file());
                    held.extend(
                        own.map(|&id| self.scope.definition(id).declaration.index() as u32),
                    );
                    true
                }
            };
        };
        acting.next().is_none()
            && match self.found.meaning(step) {
                Meaning::Tag(..) | Meaning::Construct => {
                    tree.as_call(step).is_some_and(|call| all(call.parts))
                }
                Meaning::Foreign(foreign) => {
                    self.found.foreign[foreign.index()].template.is_function()
                }
                _ => false,
            }
    }

    fn report_cycle(&mut self, constant: u32, group: &[u32], uses: &Window<Uses>) {
        let tree = self.tree;
        // Types are guesswork where a value rests on itself.
        let follows = |code| matches!(code, Code::AnnotationNeeded | Code::InfiniteType);
        let is_in_group = |at: DeclarationId| group.binary_search(&(at.index() as u32)).is_ok();
        self.diagnostics.retain(|diagnostic| {
            !(follows(diagnostic.code)
                && tree.declaration_at(diagnostic.span.start).is_some_and(is_in_group))
        });
        let path = shortest_cycle(constant, group, uses);
        let words: Vec<_> = path
            .iter()
            .filter_map(|&member| name_of(&tree.declarations[member as usize]))
            .collect();
        self.current = Id::new(constant as usize);
        self.report(errors::constant_cycle(&words));
    }
}

fn name_of(declaration: &Declaration) -> Option<Word> {
    match &declaration.kind {
        DeclarationKind::Definition(definition) => Some(definition.name),
        _ => declaration.as_function().map(|function| function.keywords[0]),
    }
}

/// From `start` up to the last declaration before it comes up again.
fn shortest_cycle(start: u32, group: &[u32], uses: &Window<Uses>) -> Vec<u32> {
    let (mut reached_from, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
    while let Some(from) = queue.pop_front().filter(|_| !reached_from.contains_key(&start)) {
        for &to in uses[from as usize].iter().filter(|to| group.binary_search(to).is_ok()) {
            reached_from.entry(to).or_insert_with(|| {
                queue.push_back(to);
                from
            });
        }
    }
    let back = |member: &u32| reached_from.get(member).copied().filter(|&from| from != start);
    let mut path: Vec<_> = std::iter::successors(back(&start), back).chain([start]).collect();
    path.reverse();
    path
}
