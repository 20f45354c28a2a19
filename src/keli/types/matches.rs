//! Checks a match: its tags against the union, and its branches against one another.

use smallvec::SmallVec;

use super::expressions::Receiver;
use super::obligations::Obligation;
use super::{Checker, Expected, Resolution, Why, errors};
use crate::keli::resolve::{DefinitionId, Kind, ModuleSignature, Type};
use crate::keli::syntax::{Branch, Slice, StepId, Word};

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub step: StepId,
    pub subject: Receiver,
    pub branches: Slice<Branch>,
}

impl Checker<'_> {
    pub(super) fn check_match(
        &mut self,
        step: StepId,
        subject: Receiver,
        branches: Slice<Branch>,
        expected: Option<Expected>,
    ) -> Type {
        let whole = Match { step, subject, branches };
        let mut is_cut_short = false;
        if self.table.is_unknown(subject.ty) {
            for binding in self.nodes[branches].iter().filter_map(|branch| branch.binding) {
                self.result[binding] = self.table.fresh();
            }
            self.register(Obligation::Match(whole));
        } else if !self.check_patterns(whole) {
            is_cut_short =
                errors::dot_between_branches(self.scope, self.nodes[step].span).is_some();
        }
        let mut common = expected;
        for branch in &self.nodes[branches] {
            self.check_alike(branch.body, &mut common, Why::FirstBranch);
        }
        common.filter(|_| !is_cut_short).map_or(Type::ERROR, |common| common.ty)
    }

    /// Returns false if the tags are not those of the subject, or leave some out.
    pub(super) fn check_patterns(&mut self, whole: Match) -> bool {
        let (subject, branches) = (whole.subject, &self.nodes[whole.branches]);
        let Kind::Union(union) = self.table.kind(subject.ty) else {
            if self.table.kind(subject.ty) != Kind::Error {
                let shown = self.show(subject.ty);
                self.report(errors::not_a_union(subject.span, &shown));
            }
            branches.iter().for_each(|branch| self.bind_payload(branch, Type::ERROR));
            return self.table.kind(subject.ty) == Kind::Error;
        };
        self.result[whole.step].resolution = Resolution::Match(union);
        let definition = self.scope.definition(union);
        let mut handled = SmallVec::<[(u32, Word); 4]>::new();
        let mut is_misspelt = false;
        for branch in branches {
            let Some(word) = branch.tag else { continue };
            let Some(tag) = definition.find_tag(word.name) else {
                is_misspelt = true;
                self.unknown_tag(union, word);
                self.bind_payload(branch, Type::ERROR);
                continue;
            };
            self.scope.warn_if_private(word, union.file, &mut |diagnostic| self.report(diagnostic));
            handled.push((tag, word));
            let Some(binding) = branch.binding else { continue };
            let payload = self.payload(subject.ty, tag).unwrap_or_else(|| {
                self.fail(errors::nothing_to_bind(self.scope, union, tag, self.nodes[binding].word))
            });
            self.bind_payload(branch, payload);
        }
        handled.sort_by_key(|&(tag, _)| tag);
        for pair in handled.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.report(errors::duplicate_branch(pair[1].1, pair[0].1.span));
        }
        handled.dedup_by_key(|(tag, _)| *tag);
        let is_complete = handled.len() == definition.tags().len();
        let otherwise = branches.iter().find(|branch| branch.tag.is_none());
        match otherwise {
            _ if is_misspelt || self.diagnostics.is_full() => {}
            Some(otherwise) if is_complete => self.report(errors::unreachable_else(otherwise.span)),
            None if !is_complete => {
                let is_missing =
                    |tag: &u32| handled.binary_search_by_key(tag, |&(tag, _)| tag).is_err();
                let missing: Vec<_> =
                    (0..definition.tags().len() as u32).filter(is_missing).collect();
                let last = branches.last().map_or(subject.span, |last| last.span);
                self.report(errors::missing_branches(
                    self.scope,
                    union,
                    &missing,
                    subject.span,
                    last,
                ));
            }
            _ => {}
        }
        !is_misspelt && (is_complete || otherwise.is_some())
    }

    fn bind_payload(&mut self, branch: &Branch, payload: Type) {
        let Some(binding) = branch.binding else { return };
        // If the match had to wait, the branch has been checked and has its own idea of the type.
        let assumed = std::mem::replace(&mut self.result[binding], payload);
        if assumed != Type::ERROR {
            self.require(
                payload,
                Expected { ty: assumed, why: Why::Uses },
                self.nodes[binding].word.span,
            );
        }
    }

    /// The unions that have all the tags of the match, from the nearest modules that have any.
    pub(super) fn unions_with_tags(&self, whole: Match) -> Vec<DefinitionId> {
        let tags = || self.nodes[whole.branches].iter().filter_map(|branch| branch.tag);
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
