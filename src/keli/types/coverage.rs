//! Checks that a match takes every value, and that each of its branches takes some.

use smallvec::SmallVec;

use super::matches::Match;
use super::{Checker, errors};
use crate::keli::decision::{self, Decision, Matrix, Node};
use crate::keli::resolve::Kind;
use crate::keli::syntax::{Branch, PatternKind};
use crate::limits;

impl Checker<'_> {
    /// Says whether the match may be complete. If one of its patterns waits, so does this.
    pub(super) fn check_coverage_or_defer(&mut self, whole: Match) -> bool {
        if self.lists_each_tag(whole) {
            return true;
        }
        let mut waits = false;
        for pattern in whole.patterns(self.nodes) {
            self.nodes.walk_pattern(pattern, &mut |inner| {
                waits |=
                    matches!(self.nodes[inner].kind, PatternKind::Tag(..) | PatternKind::Object(_))
                        && self.table.is_unknown(self.result[inner]);
            });
        }
        if waits {
            self.deferred.matches.push((self.current, whole));
        }
        waits || self.check_coverage(whole)
    }

    pub(super) fn check_deferred_coverage(&mut self) {
        for (owner, whole) in std::mem::take(&mut self.deferred.matches) {
            self.enter(owner);
            self.check_coverage(whole);
        }
    }

    /// Most matches have a branch for each tag, or an `else` for the rest, and need no decision tree.
    fn lists_each_tag(&self, whole: Match) -> bool {
        let Kind::Union(union) = self.table.kind(whole.subject.ty) else { return false };
        let (definition, branches) = (self.scope.definition(union), &self.nodes[whole.branches]);
        let tested =
            &branches[..branches.len() - usize::from(branches.last().is_some_and(Branch::is_else))];
        let tag = |branch| definition.find_tag(self.nodes.as_flat_branch(branch)?.0.name);
        let Some(mut tags) = tested.iter().map(tag).collect::<Option<SmallVec<[u32; 8]>>>() else {
            return false;
        };
        tags.sort_unstable();
        tags.is_sorted_by(|one, next| one < next)
            && (tags.len() == definition.tags().len()) == (tested.len() == branches.len())
    }

    fn check_coverage(&mut self, whole: Match) -> bool {
        let (nodes, scope) = (self.nodes, self.scope);
        let (branches, mut has_error, mut has_tag_like_name) =
            (&nodes[whole.branches], false, false);
        for pattern in whole.patterns(nodes) {
            nodes.walk_pattern(pattern, &mut |inner| {
                has_error |= self.table.kind(self.result[inner]) == Kind::Error;
                has_tag_like_name |= self.is_tag_like_name(inner);
            });
        }
        let union_of = |pattern| self.table.kind(self.result[pattern]).as_union();
        let matrix = Matrix::of(branches, nodes, scope, &union_of)
            .filter(|_| !has_error && !branches.is_empty());
        let Some(matrix) = matrix else { return self.table.kind(whole.subject.ty) == Kind::Error };
        let Some(decision) = Decision::of(&matrix, scope) else {
            self.report(errors::patterns::too_complex(whole.subject.span));
            return true;
        };
        let (mut is_reached, mut is_complete) = (vec![false; matrix.alternatives.len()], true);
        for node in &decision.nodes {
            match *node {
                Node::Match { alternative, .. } => is_reached[alternative] = true,
                Node::Fail => is_complete = false,
                Node::Test { .. } => {}
            }
        }
        let union = self.table.kind(whole.subject.ty).as_union();
        for unreached in (0..is_reached.len())
            .filter(|&alternative| !is_reached[alternative])
            .take(limits::DIAGNOSTICS + 1)
        {
            // The name has a warning of its own, and once it is a tag the `else` is needed.
            if has_tag_like_name && matrix.alternatives[unreached].pattern.is_none() {
                continue;
            }
            let union_of = |pattern| self.table.kind(self.result[pattern]).as_union();
            let diagnostic = errors::patterns::unreachable(
                scope, nodes, branches, &matrix, unreached, &union_of,
            );
            self.report(diagnostic);
        }
        if !is_complete && !self.diagnostics.is_full() {
            const MOST_PATTERNS: usize = 4_096;
            let missing = decision::missing_patterns(&decision, &matrix, scope, MOST_PATTERNS);
            let shown = match union {
                Some(union) => scope.definition(union).name.name.to_string(),
                None => self.show(whole.subject.ty),
            };
            self.report(errors::patterns::missing_branches(
                scope,
                whole.subject.span,
                (&shown, union),
                branches,
                &missing,
            ));
        }
        is_complete
    }
}
