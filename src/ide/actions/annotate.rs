//! Writes the type that an inlay hint shows.

use super::{Action, touch};
use crate::ide::{Analysis, Edit, Hint, Location, Sort};
use crate::keli::syntax::{Declaration, ExprKind};
use crate::source::{FileId, Span};

impl Analysis<'_> {
    pub(super) fn annotation(&mut self, file: FileId, within: Span) -> Option<Action> {
        let hints = self.hints(file, Span::new(within.start, u32::MAX));
        let hint = hints.into_iter().find(|hint| touch(hint.subject, within))?;
        let insertions = self.view(file, |_, world| {
            let declaration = &world.own_tree[world.own_tree.declaration_at(hint.subject.start)?];
            insertions(&hint, Some(declaration).filter(|declaration| !declaration.is_broken)?)
        })?;
        let edit = |(offset, text)| Edit { at: Location { file, span: Span::at(offset) }, text };
        let edits: Vec<_> = insertions.into_iter().map(edit).collect();
        // The type may have no name in this file, and a name in a pattern takes none.
        let is_sound = self.edited(&edits).analyse().errors(file).len() <= self.errors(file).len();
        let title = format!("Write the type `{}`", hint.ty);
        is_sound.then_some(Action { title, edits, diagnostic: None, is_preferred: false })
    }
}

fn insertions(
    Hint { offset, ty, sort, .. }: &Hint,
    declaration: &Declaration,
) -> Option<Vec<(u32, String)>> {
    let (nodes, body) = (&declaration.nodes, declaration.body());
    let Span { start, end } = nodes[body].span;
    let last_call = nodes.as_chain(body).1.ids().last().and_then(|step| nodes.as_call(step));
    Some(match (sort, nodes[body].kind) {
        (Sort::Function, _) => vec![(*offset, format!(" | {ty}"))],
        (Sort::Local, _) => vec![(*offset, format!(" {ty}"))],
        _ if last_call.is_some_and(|call| call.selector.name == "as") => return None,
        (_, ExprKind::Lambda { .. }) => vec![(start, "(".into()), (end, format!(").as({ty})"))],
        _ => vec![(end, format!(".as({ty})"))],
    })
}
