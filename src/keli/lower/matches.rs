//! Lowers a match on tags alone to one switch, with its arms in the order that they are written.

use super::{Bound, Destination, Lowerer, Outcome};
use crate::keli::ir::{Block, Constant, Op, Position, Terminator, Value};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::Branch;
use crate::name;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_match(
        &mut self,
        subject: Value,
        branches: &'a [Branch],
        at: Position,
    ) -> Outcome<'a> {
        let is_flat = branches
            .iter()
            .all(|branch| branch.is_else() || self.nodes.as_flat_branch(branch).is_some());
        let first = branches[0].alternatives.get(0).filter(|_| is_flat);
        let Some(union) = first.and_then(|first| self.inference.union_of(first)) else {
            return self.lower_patterns(subject, branches, at);
        };
        let definition = self.scope.definition(union);
        // An `else` after a branch for every tag can never run.
        let branches = &branches[..branches.len().min(definition.tags().len())];
        // The match is exhaustive, so its last branch needs no test.
        let (last, tested) = branches.split_last().expect("a match has a branch");
        if tested.is_empty() {
            return self.lower_branch(subject, union, last);
        }
        Outcome::branches(at, move |lowerer, destination| {
            if union == lowerer.scope.boolean() {
                let [first, last] = [&tested[0], last]
                    .map(|branch| lowerer.arm(subject, union, branch, destination));
                return match lowerer
                    .nodes
                    .as_flat_branch(&tested[0])
                    .is_some_and(|(tag, _)| tag.name == name!("True"))
                {
                    true => Terminator::branch(subject, first, last),
                    false => Terminator::branch(subject, last, first),
                };
            }
            let tag = lowerer.code(at).op(Op::TagOf, [subject]);
            let cases = tested.iter().map(|branch| {
                let label =
                    definition.label(lowerer.tag_of(union, branch).expect("`else` comes last"));
                (
                    Constant::String(label.clone().into()),
                    lowerer.arm(subject, union, branch, destination),
                )
            });
            Terminator::switch(tag, cases.collect(), lowerer.arm(subject, union, last, destination))
        })
    }

    fn tag_of(&self, union: DefinitionId, branch: &Branch) -> Option<u32> {
        self.scope.definition(union).find_tag(self.nodes.as_flat_branch(branch)?.0.name)
    }

    fn arm(
        &mut self,
        subject: Value,
        union: DefinitionId,
        branch: &Branch,
        destination: Destination,
    ) -> Block {
        let mut arm = self.block(Some(branch.span), destination, |lowerer| {
            lowerer.lower_branch(subject, union, branch)
        });
        if let Terminator::Return(_) | Terminator::Jump(..) = arm.terminator {
            arm.at = self.position(self.nodes[branch.body].span);
        }
        arm
    }

    fn lower_branch(
        &mut self,
        subject: Value,
        union: DefinitionId,
        branch: &Branch,
    ) -> Outcome<'a> {
        if let (Some((_, Some(binding))), Some(tag)) =
            (self.nodes.as_flat_branch(branch), self.tag_of(union, branch))
        {
            let word = self.nodes[binding].word;
            let bound = match self.inline_keys(union, tag) {
                Some(_) => Bound::Payload { subject, union, tag },
                None => {
                    let (payload, at) = (self.symbols.named(word.name), self.position(word.span));
                    Bound::Value(self.code(at).bind(payload, Op::Get(name!("_value")), [subject]))
                }
            };
            self.bindings.insert(binding, bound);
        }
        self.lower(branch.body)
    }
}
