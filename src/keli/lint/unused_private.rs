//! Finds the private functions and constants that cannot be reached from the rest of their module.
//!
//! One that only calls itself, or is only called by another such, is unused as well.

use super::usage::{Usage, extent};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::keli::Module;
use crate::keli::resolve::Scope;
use crate::keli::syntax::{DeclarationId, DeclarationKind, Word};

pub(super) fn check(module: &Module, scope: Scope, usage: &Usage, found: &mut Diagnostics) {
    let tree = &module.parsed.tree;
    let mut unreached: Vec<_> = tree.ids().map(|id| removable(module, scope, usage, id)).collect();
    let mut open: Vec<_> = tree.ids().filter(|id| unreached[id.index()].is_none()).collect();
    while let Some(id) = open.pop() {
        let uses = module.inference[id].summary.uses();
        open.extend(uses.filter(|used| unreached[used.index()].take().is_some()));
    }
    // Removing one that another still refers to would break that other.
    let mut is_referred_to = vec![false; unreached.len()];
    for id in tree.ids() {
        let others = module.inference[id].summary.uses().filter(|&used| used != id);
        others.for_each(|used| is_referred_to[used.index()] = true);
    }
    for (id, word) in tree.ids().zip(unreached) {
        let Some(Word { name, span }) = word else { continue };
        let warning = |message| Diagnostic::warning(Code::UnusedPrivate, span, message);
        found.push(if is_referred_to[id.index()] {
            warning(format!("`{name}` is private, and only unused code uses it"))
        } else {
            let extent = extent(&tree[id], &scope.own.source.text);
            warning(format!("`{name}` is private, and is never used"))
                .help("Remove it, or drop the `_` so that other modules may use it.")
                .fix(format!("Remove `{name}`"), extent, "")
        });
    }
}

/// The name of a declaration that is needed only if other code uses it.
fn removable(module: &Module, scope: Scope, usage: &Usage, id: DeclarationId) -> Option<Word> {
    let word = match &module.parsed.tree[id].kind {
        DeclarationKind::Function(function) if !usage.is_member(function.selector) => {
            *function.keywords.first()?
        }
        DeclarationKind::Definition(_) => {
            let definition = scope.own.definition_at(id);
            (definition.is_constant() && !definition.has_effects()).then_some(definition.name)?
        }
        _ => return None,
    };
    (word.name.is_private() && !usage.is_in_example(word.name.as_str())).then_some(word)
}
