//! Lowers a match to an `if` or a `switch`.

use super::ir::{Block, Expr, Statement, Switch};
use super::{Bound, Lowerer};
use crate::js::ast::BinaryOp;
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::Branch;
use crate::name;

impl Lowerer<'_> {
    pub(super) fn lower_match(
        &mut self,
        subject: Expr,
        union: DefinitionId,
        branches: &[Branch],
    ) -> Expr {
        let definition = self.scope.definition(union);
        // An `else` after a branch for every tag can never run.
        let branches = &branches[..branches.len().min(definition.tags().len())];
        let has_bindings = branches.iter().any(|branch| branch.binding.is_some());
        let subject = if has_bindings { self.atom(subject) } else { subject };
        let mut cases = Vec::with_capacity(branches.len());
        for branch in branches {
            let tag = branch
                .tag
                .map(|word| definition.find_tag(word.name).expect("the checker has found the tag"));
            let label = tag.map(|tag| Expr::String(definition.label(tag).clone().into()));
            cases
                .push((label.unwrap_or_default(), self.lower_branch(&subject, union, tag, branch)));
        }
        // The match is exhaustive, so its last branch needs no test.
        let otherwise = cases.pop().expect("a match has a branch").1;
        if cases.len() > 1 {
            return Expr::Switch(Box::new(Switch {
                subject: subject.get(name!("_tag")),
                cases,
                otherwise,
            }));
        }
        let Some((label, first)) = cases.pop() else {
            self.discard(subject);
            return self.splice(otherwise);
        };
        match branches[0].tag.filter(|_| union == self.scope.boolean()) {
            Some(tag) if tag.name == name!("True") => Expr::branch(subject, first, otherwise),
            Some(_) => Expr::branch(subject, otherwise, first),
            None => Expr::branch(
                Expr::binary(subject.get(name!("_tag")), BinaryOp::EqEqEq, label),
                first,
                otherwise,
            ),
        }
    }

    fn lower_branch(
        &mut self,
        subject: &Expr,
        union: DefinitionId,
        tag: Option<u32>,
        branch: &Branch,
    ) -> Block {
        let mut carried = None;
        if let (Some(binding), Some(tag)) = (branch.binding, tag) {
            let bound = match self.inline_keys(union, tag) {
                Some(_) => Bound::Payload(subject.clone(), union, tag),
                None => Bound::Atom(Expr::Local(
                    *carried.insert(self.new_local(self.unit.nodes[binding].word.name)),
                )),
            };
            self.bindings.insert(binding, bound);
        }
        let mut block = self.block(|lowerer| lowerer.lower(branch.body));
        if let Some(local) = carried.filter(|local| self.part.locals[local.index()].is_used) {
            block
                .statements
                .insert(0, Statement::Bind(local, self.repeat(subject).get(name!("_value"))));
        }
        block
    }
}
