//! Puts constants after the ones that they need, and finds which declarations can have effects.
//!
//! It also applies the value restriction. A generic constant is computed once and used at many types, so
//! a Cell that was made for it, even one that only its lambdas see, could be given one type and read as
//! another. Unlike ML, it refuses only constants whose computation can reach the making of one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{InferenceResult, ModuleInference, Resolution, Uses, errors};
use crate::diagnostic::{Code, Diagnostics};
use crate::keli::graph;
use crate::keli::resolve::{DefinitionId, Scope, TypeWriter};
use crate::keli::syntax::{
    Declaration, DeclarationId, DeclarationKind, Expr, ExprId, ExprKind, Id, Part, Slice, Tree,
    Word,
};
use crate::source::Span;

pub fn order_declarations(
    scope: Scope,
    tree: &Tree,
    inference: &mut ModuleInference,
    diagnostics: &mut Diagnostics,
) {
    let (results, count) = (&inference.declarations, tree.declarations.len());
    let mut orderer =
        Orderer { scope, tree, results, diagnostics, order: Vec::with_capacity(count) };
    let uses = |index: u32| &results[index as usize].summary.uses;
    let mut effects: Vec<_> = results.iter().map(|result| result.summary.has_effects).collect();
    let mut states: Vec<_> = results.iter().map(|result| result.summary.makes_state).collect();
    let mut last_of_groups = vec![0; count];
    // Starting from the constants keeps those that do not need each other in source order.
    let roots = scope.own.definitions.iter().map(|definition| definition.declaration.index());
    let visit = |group: &[u32]| {
        let reached = || group.iter().flat_map(|&member| uses(member)).chain(group);
        let has_effects = reached().any(|&index| effects[index as usize]);
        let makes_state = reached().any(|&index| states[index as usize]);
        for &member in group {
            states[member as usize] = makes_state && orderer.may_make_state(member as usize);
            effects[member as usize] = has_effects;
            last_of_groups[member as usize] = group[group.len() - 1] as usize;
        }
        if group.len() > 1 || uses(group[0]).contains(&group[0]) {
            orderer.order_cycle(group);
        } else {
            orderer.order.push(Id::new(group[0] as usize));
        }
    };
    graph::visit_components(count, roots.chain(0..count), |index| uses(index as u32), visit);
    inference.order = orderer.order;
    for (index, InferenceResult { summary, .. }) in inference.declarations.iter_mut().enumerate() {
        (summary.has_effects, summary.last_of_group) = (effects[index], last_of_groups[index]);
        summary.makes_state = states[index];
    }
}

struct Orderer<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    results: &'a [InferenceResult],
    diagnostics: &'a mut Diagnostics,
    order: Vec<DeclarationId>,
}

impl Orderer<'_> {
    /// Whether the state that a declaration makes can be of a type that its user chooses. A constant that
    /// would have made it already is reported.
    fn may_make_state(&mut self, index: usize) -> bool {
        let (declaration, result) = (&self.tree.declarations[index], &self.results[index]);
        let generic = result.summary.inferred.filter(|&ty| result.types().has_parameter(ty));
        let Some(ty) = generic.filter(|_| declaration.as_function().is_none()) else {
            return generic.is_some() || !result.summary.rigids.is_empty();
        };
        if self.is_literal(index, declaration.body(), &mut Vec::new()) {
            return true;
        }
        let shown = TypeWriter { scope: self.scope, types: result.types() }.show(ty);
        let error = errors::generic_cell(declaration.nodes[declaration.body()].span, &shown);
        if declaration.admits(&error) {
            self.diagnostics.push(error);
        }
        false
    }

    /// Orders declarations that all refer to one another. That can be done if each constant among
    /// them is a literal, and none holds itself.
    fn order_cycle(&mut self, group: &[u32]) {
        let mut faulty = None;
        let holdings = group.iter().map(|&member| {
            let (declaration, mut held) = (&self.tree.declarations[member as usize], Vec::new());
            if declaration.as_function().is_none()
                && !self.is_literal(member as usize, declaration.body(), &mut held)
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
            self.order.extend(positions.iter().map(|&at| Id::new(group[at as usize] as usize)));
        };
        graph::visit_components(group.len(), 0..group.len(), |at| &holdings[at], place);
        if let Some(constant) = faulty {
            self.report_cycle(constant, group);
        }
    }

    /// Whether the value can be made without running any code. The module's own constants that it
    /// takes are added to `held`; a lambda takes none until it is applied.
    fn is_literal(&self, owner: usize, expr: ExprId, held: &mut Vec<u32>) -> bool {
        let (nodes, result) = (&self.tree.declarations[owner].nodes, &self.results[owner]);
        let mut all = |parts: Slice<Part>| {
            nodes[parts]
                .iter()
                .filter_map(|part| part.argument)
                .all(|part| self.is_literal(owner, part, held))
        };
        let (head, steps) = nodes.as_chain(expr);
        let mut acting =
            steps.ids().filter(|&step| !matches!(result.resolution(step), Resolution::Transparent));
        let Some(step) = acting.next() else {
            return match nodes[head].kind {
                ExprKind::Array(items) => {
                    nodes[items].iter().all(|&item| self.is_literal(owner, item, held))
                }
                ExprKind::Object(parts) => all(parts),
                ExprKind::Interpolation(..) => false,
                ExprKind::Chain { .. } => self.is_literal(owner, head, held),
                _ => {
                    let own = result.definition(head).filter(|id| id.file == self.scope.own.file());
                    held.extend(own.map(|id| self.scope.definition(id).declaration.index() as u32));
                    true
                }
            };
        };
        acting.next().is_none()
            && match result.resolution(step) {
                Resolution::Tag(..) | Resolution::Construct => {
                    nodes.as_call(step).is_some_and(|call| all(call.parts))
                }
                Resolution::Foreign(foreign) => result[foreign].template.is_function(),
                _ => false,
            }
    }

    /// The first place where a constant names one of its group, if all such places are in lambdas.
    fn use_in_lambda(&self, constant: usize, group: &[u32]) -> Option<Span> {
        let (nodes, result) = (&self.tree.declarations[constant].nodes, &self.results[constant]);
        let is_member = |id: DefinitionId| {
            id.file == self.scope.own.file()
                && group
                    .binary_search(&(self.scope.definition(id).declaration.index() as u32))
                    .is_ok()
        };
        let uses =
            nodes.iter::<Expr>().filter(|&(id, _)| result.definition(id).is_some_and(is_member));
        let mut uses: Vec<_> = uses.map(|(_, expr)| expr.span).collect();
        uses.sort_by_key(|span| span.start);
        let lambdas =
            nodes.all::<Expr>().iter().filter(|expr| matches!(expr.kind, ExprKind::Lambda { .. }));
        let mut is_inside = vec![false; uses.len()];
        for lambda in lambdas {
            let [start, end] = [lambda.span.start, lambda.span.end]
                .map(|at| uses.partition_point(|used| used.start < at));
            is_inside[start..end].fill(true);
        }
        uses.first().copied().filter(|_| !is_inside.contains(&false))
    }

    fn report_cycle(&mut self, constant: u32, group: &[u32]) {
        let tree = self.tree;
        // Types are guesswork where a value rests on itself.
        let follows = |code| matches!(code, Code::AnnotationNeeded | Code::InfiniteType);
        let is_in_group = |at: DeclarationId| group.binary_search(&(at.index() as u32)).is_ok();
        self.diagnostics.retain(|diagnostic| {
            !(follows(diagnostic.code)
                && tree.declaration_at(diagnostic.span.start).is_some_and(is_in_group))
        });
        let path = shortest_cycle(constant, group, self.results);
        let words: Vec<_> = path
            .iter()
            .filter_map(|&member| name_of(&tree.declarations[member as usize]))
            .collect();
        let cycle = match self.use_in_lambda(constant as usize, group) {
            Some(used) => errors::computed_recursion(words[0], used),
            None => errors::constant_cycle(&words),
        };
        if tree.declarations[constant as usize].admits(&cycle) {
            self.diagnostics.push(cycle);
        }
    }
}

fn name_of(declaration: &Declaration) -> Option<Word> {
    match &declaration.kind {
        DeclarationKind::Definition(definition) => Some(definition.name),
        _ => declaration.as_function().map(|function| function.keywords[0]),
    }
}

/// From `start` up to the last declaration before it comes up again.
fn shortest_cycle(start: u32, group: &[u32], results: &[InferenceResult]) -> Vec<u32> {
    let (mut reached_from, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
    while let Some(from) = queue.pop_front().filter(|_| !reached_from.contains_key(&start)) {
        for &to in
            results[from as usize].summary.uses.iter().filter(|to| group.binary_search(to).is_ok())
        {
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
