//! Checks a match: its tags against the union, and its branches against one another.

use smallvec::{SmallVec, smallvec};

use super::expressions::Receiver;
use super::waiting::Wait;
use super::{Checker, Expected, Meaning, Why, errors};
use crate::keli::resolve::{DefinitionId, Kind, ModuleInterface, Type};
use crate::keli::syntax::{Branch, Slice, StepId};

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
        let reported = self.diagnostics.len();
        if self.table.is_unknown(subject.ty) {
            for binding in self.tree[branches].iter().filter_map(|branch| branch.binding) {
                self.found.binding_types[binding.index()] = self.table.fresh();
            }
            self.wait(Wait::Match(whole));
        } else {
            self.check_patterns(whole);
        }
        let is_cut_short = self.diagnostics.len() > reported
            && errors::dot_between_branches(self.scope, self.tree[step].span).is_some();
        let mut common = expected;
        for branch in &self.tree[branches] {
            self.check_alike(branch.body, &mut common, Why::FirstBranch);
        }
        common.filter(|_| !is_cut_short).map_or(Type::ERROR, |common| common.ty)
    }

    pub(super) fn check_patterns(&mut self, whole: Match) {
        let (subject, branches) = (whole.subject, &self.tree[whole.branches]);
        let Kind::Union(union) = self.table.kind(subject.ty) else {
            if self.table.kind(subject.ty) != Kind::Error {
                let shown = self.show(subject.ty);
                self.report(errors::not_a_union(subject.span, &shown));
            }
            return branches.iter().for_each(|branch| self.bind_payload(branch, Type::ERROR));
        };
        self.found.meanings[whole.step.index()] = Meaning::Match(union);
        let definition = self.scope.definition(union);
        let mut handled: SmallVec<[_; 4]> = smallvec![None; definition.tags().len()];
        let mut is_misspelt = false;
        for branch in branches {
            let Some(word) = branch.tag else { continue };
            let Some(tag) = definition.find_tag(word.name) else {
                is_misspelt = true;
                self.unknown_tag(union, word);
                self.bind_payload(branch, Type::ERROR);
                continue;
            };
            if let Some(first) = handled[tag as usize].replace(word.span) {
                self.report(errors::duplicate_branch(word, first));
            }
            let Some(binding) = branch.binding else { continue };
            let payload = self.payload(subject.ty, tag).unwrap_or_else(|| {
                self.fail(errors::nothing_to_bind(self.scope, union, tag, self.tree[binding].word))
            });
            self.bind_payload(branch, payload);
        }
        let missing: Vec<_> =
            (0..).zip(&handled).filter(|(_, at)| at.is_none()).map(|(tag, _)| tag).collect();
        match branches.iter().find(|branch| branch.tag.is_none()) {
            _ if is_misspelt || self.diagnostics.is_full() => {}
            Some(otherwise) if missing.is_empty() => {
                self.report(errors::unreachable_else(otherwise.span))
            }
            None if !missing.is_empty() => {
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
    }

    fn bind_payload(&mut self, branch: &Branch, payload: Type) {
        let Some(binding) = branch.binding else { return };
        // If the match had to wait, the branch has been checked and has its own idea of the type.
        let assumed = std::mem::replace(&mut self.found.binding_types[binding.index()], payload);
        if assumed != Type::ERROR {
            self.require(
                payload,
                Expected { ty: assumed, why: Why::Uses },
                self.tree[binding].word.span,
            );
        }
    }

    /// The unions that have all the tags of the match, from the nearest modules that have any.
    pub(super) fn unions_with_tags(&self, whole: Match) -> Vec<DefinitionId> {
        let tags = || self.tree[whole.branches].iter().filter_map(|branch| branch.tag);
        let search = |modules: &[&ModuleInterface]| {
            let ids = modules.iter().flat_map(|module| {
                (0..module.definitions.len() as u32).map(|index| module.definition_id(index))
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
