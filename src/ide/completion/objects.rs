//! The keys that can go on an object that is being written: `$.‸`.

use rustc_hash::FxHashSet;

use super::Completion;
use crate::ide::Sort;
use crate::ide::draft::Draft;
use crate::keli::syntax::{Expr, ExprKind, Part};
use crate::source::Name;

/// The keys that the expected type still lacks: all at once, then one by one. If no type is expected,
/// those of the file's other objects. Nothing if no key starts at `offset`.
pub fn keys(draft: Draft, offset: u32) -> Option<Vec<Completion>> {
    let is_typed = |part: &Part| part.keyword.span.start == offset;
    let (object, parts) = draft.nodes.iter::<Expr>().find_map(|(id, expr)| {
        let ExprKind::Object(parts) = expr.kind else { return None };
        Some((id, &draft.nodes[parts])).filter(|(_, parts)| parts.iter().any(is_typed))
    })?;
    if draft.is_in_type(offset) || !draft.is_checked() {
        return Some(Vec::new());
    }
    let written: Vec<_> =
        parts.iter().filter(|part| !is_typed(part)).map(|part| part.keyword.name).collect();
    let mut probe = draft.probe(None);
    // An object that does not fit has been given the type that was expected of it.
    let mut expected = probe.properties(probe.expr_type(object));
    if expected.is_empty() || expected.iter().any(|(key, _)| *key == "_") {
        return Some(like_others(draft, offset, &written));
    }
    expected.retain(|(key, _)| !written.contains(key));
    let keys: Vec<_> = expected.iter().map(|&(key, _)| key).collect();
    let singles = expected.into_iter().map(|(key, ty)| {
        Completion::with_argument(key.as_str(), key.as_str(), Sort::Property, probe.show(ty))
    });
    Some((keys.len() > 1).then(|| all_of(&keys)).into_iter().chain(singles).collect())
}

/// The rest of each object or object type that has the `written` keys, the nearest first.
fn like_others(draft: Draft, offset: u32, written: &[Name]) -> Vec<Completion> {
    let objects = draft.world.own_tree.all_nodes().flat_map(|nodes| {
        nodes.all::<Expr>().iter().filter_map(move |expr| match expr.kind {
            ExprKind::Object(parts) => Some((expr.span.start.abs_diff(offset), &nodes[parts])),
            _ => None,
        })
    });
    let is_other = |parts: &[Part]| parts.iter().all(|part| part.keyword.span.start != offset);
    let mut others: Vec<_> = objects.filter(|(_, parts)| is_other(parts)).collect();
    others.sort_by_key(|&(distance, _)| distance);
    let mut seen = FxHashSet::default();
    let rests = others.into_iter().filter_map(|(_, parts)| {
        let keys = parts.iter().map(|part| part.keyword.name);
        let rest: Vec<_> = keys.filter(|key| !written.contains(key)).collect();
        let goes_on = !rest.is_empty() && rest.len() + written.len() == parts.len();
        (goes_on && seen.insert(rest.clone())).then(|| all_of(&rest))
    });
    rests.collect()
}

fn all_of(keys: &[Name]) -> Completion {
    let mut pieces = Vec::new();
    for key in keys {
        let gap = if pieces.is_empty() { "" } else { ") " };
        pieces.extend([format!("{gap}{key}("), key.to_string()]);
    }
    pieces.push(")".into());
    let label = keys.iter().map(|key| key.as_str()).collect::<Vec<_>>().join(" ");
    Completion { pieces, ..Completion::of_name(&label, Sort::Constructor, String::new()) }
}
