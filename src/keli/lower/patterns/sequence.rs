//! Tries the branches of a match one after another. The code is flat, and as long as the match.

use super::{Tree, places};
use crate::keli::decision::{Alternative, Class, Test};
use crate::keli::ir::{Block, Constant, Label, Statement, Terminator};

impl Tree<'_, '_> {
    pub(super) fn in_sequence(&mut self) -> Block {
        let alternatives = &self.matrix.alternatives;
        let mut groups = alternatives.chunk_by(|one, other| one.branch == other.branch).peekable();
        self.block(|tree| {
            while let Some(group) = groups.next() {
                let (branch, next) = (group[0].branch, tree.lowerer.symbols.add_label());
                // The match is exhaustive, so the last branch needs no test.
                let is_last = groups.peek().is_none();
                let attempt = tree.block(|tree| {
                    let fits = tree.lowerer.symbols.add_label();
                    let tests =
                        tree.block(|tree| tree.try_each(group, fits, (!is_last).then_some(next)));
                    let join = Statement::join(fits, tree.parameters(branch), tests);
                    tree.lowerer.statements.push(join);
                    let (holds, body) =
                        (tree.condition(branch).filter(|_| !is_last), tree.body(branch));
                    match holds {
                        Some(holds) => tree.guard(
                            branch,
                            Terminator::branch(holds, body, Terminator::jump(next, []).into()),
                        ),
                        None => body,
                    }
                });
                if is_last {
                    return attempt;
                }
                tree.lowerer.statements.push(Statement::join(next, [], attempt));
            }
            unreachable!("a match has a branch")
        })
    }

    /// Jumps to `fits` with the names of the first alternative that does, or else to `otherwise`.
    fn try_each(
        &mut self,
        alternatives: &[Alternative],
        fits: Label,
        otherwise: Option<Label>,
    ) -> Block {
        let (last, earlier) = alternatives.split_last().expect("a branch has an alternative");
        for alternative in earlier {
            let next = self.lowerer.symbols.add_label();
            let attempt = self.block(|tree| tree.try_one(alternative, fits, Some(next)));
            self.lowerer.statements.push(Statement::join(next, [], attempt));
        }
        self.try_one(last, fits, otherwise)
    }

    fn try_one(
        &mut self,
        alternative: &Alternative,
        fits: Label,
        otherwise: Option<Label>,
    ) -> Block {
        for (Test { place, condition }, otherwise) in
            alternative.tests.iter().zip(otherwise.into_iter().cycle())
        {
            let (class, passes) =
                (Class::Meets(condition.clone()), self.lowerer.symbols.add_label());
            let subject = self.places.subject(*place, &class, self.lowerer);
            let [then, default] =
                [passes, otherwise].map(|label| self.ending_in(Terminator::jump(label, [])));
            let test = match places::case(&class, self.lowerer.scope) {
                Constant::Boolean(false) => Terminator::branch(subject, default, then),
                case => Terminator::switch(subject, vec![(case, then)], default),
            };
            let test = self.ending_in(test);
            self.lowerer.statements.push(Statement::join(passes, [], test));
        }
        self.places.bind_unnamed(&alternative.names, self.lowerer);
        let arguments = self.arguments(alternative.branch);
        self.ending_in(Terminator::Jump(fits, arguments))
    }
}
