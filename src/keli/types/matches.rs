//! Checks a match: its patterns against the value, and its branches against one another.

use super::expressions::Receiver;
use super::obligations::Obligation;
use super::{Checker, Expected, Resolution, Why, errors};
use crate::keli::resolve::{DefinitionId, Kind, ModuleSignature, Type};
use crate::keli::syntax::{Branch, Nodes, PatternId, PatternKind, Slice, StepId};

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub subject: Receiver,
    pub branches: Slice<Branch>,
    /// Present if only this pattern inside the match is meant, with its part of the value as `subject`.
    pub inner: Option<PatternId>,
}

impl Match {
    pub fn patterns(self, nodes: &Nodes) -> impl Iterator<Item = PatternId> {
        let branches = if self.inner.is_some() { &[] } else { &nodes[self.branches] };
        branches.iter().flat_map(|branch| branch.alternatives.ids()).chain(self.inner)
    }
}

impl Checker<'_> {
    pub(super) fn check_match(
        &mut self,
        step: StepId,
        subject: Receiver,
        branches: Slice<Branch>,
        expected: Option<Expected>,
    ) -> Type {
        let whole = Match { subject, branches, inner: None };
        self.result[step].resolution = Resolution::Match;
        self.nodes[branches].iter().for_each(|branch| self.check_names(branch));
        self.check_patterns_or_wait(whole);
        let is_cut_short = !self.check_coverage_or_defer(whole)
            && errors::dot_between_branches(self.scope, self.nodes[step].span).is_some();
        let mut common = expected;
        for branch in &self.nodes[branches] {
            if let Some(condition) = branch.condition {
                let ty = self.table.types.make(Kind::Union(self.scope.boolean()), &[]);
                self.check(condition, Some(Expected { ty, why: Why::Condition }));
            }
            self.check_alike(branch.body, &mut common, Why::FirstBranch);
        }
        common.filter(|_| !is_cut_short).map_or(Type::ERROR, |common| common.ty)
    }

    /// A tag or an object does not say which type it belongs to, so it waits until that is known.
    pub(super) fn check_patterns_or_wait(&mut self, whole: Match) {
        let nodes = self.nodes;
        let must_wait = |pattern: PatternId| {
            matches!(nodes[pattern].kind, PatternKind::Tag(..) | PatternKind::Object(_))
        };
        if !(self.table.is_unknown(whole.subject.ty) && whole.patterns(nodes).any(must_wait)) {
            return self.check_patterns(whole);
        }
        for pattern in whole.patterns(nodes) {
            nodes.walk_pattern(pattern, &mut |inner| {
                self.result[inner] = self.table.fresh();
                if let PatternKind::Name(binding) = nodes[inner].kind
                    && self.result[binding] == Type::ERROR
                {
                    self.result[binding] = self.table.fresh();
                }
            });
        }
        self.register(Obligation::Match(whole));
    }

    pub(super) fn check_patterns(&mut self, mut whole: Match) {
        for pattern in whole.patterns(self.nodes) {
            // One message is enough for a value that is not what the match takes it for.
            if !self.check_pattern(pattern, whole) {
                whole.subject.ty = Type::ERROR;
            }
        }
    }

    /// The unions that have all the tags of the match, from the nearest modules that have any.
    pub(super) fn unions_with_tags(&self, whole: Match) -> Vec<DefinitionId> {
        let tags = || {
            whole.patterns(self.nodes).filter_map(|pattern| match self.nodes[pattern].kind {
                PatternKind::Tag(tag, _) => Some(tag),
                _ => None,
            })
        };
        let search = |modules: &[&ModuleSignature]| {
            let ids = modules.iter().flat_map(|module| {
                let rarest =
                    tags().map(|tag| module.unions_with(tag.name)).min_by_key(|all| all.len());
                rarest.into_iter().flatten().map(|&index| module.definition_id(index))
            });
            let has_all = |&id: &DefinitionId| {
                self.scope.is_reachable(self.scope.definition(id).name.name, id.file)
                    && tags().all(|tag| self.scope.definition(id).find_tag(tag.name).is_some())
            };
            Some(ids.filter(has_all).collect::<Vec<_>>()).filter(|found| !found.is_empty())
        };
        let nearest = search(&[self.scope.own]).or_else(|| search(&self.scope.imports.direct));
        nearest.or_else(|| search(&[self.scope.library()])).unwrap_or_default()
    }
}
