//! Checks a whole module: a small one with one checker, a large one in chunks, side by side.
//!
//! A declaration that states its type tells the others nothing by its body. So once the inferred ones
//! are done, the rest are independent, and each chunk of them gets a checker of its own.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::{Checked, Checker, ModuleInference};
use crate::diagnostic::Diagnostics;
use crate::keli::resolve::{Annotations, Scope};
use crate::keli::syntax::{DeclarationId, DeclarationKind, Id, Tree};
use crate::parallel;

/// In nodes of the tree, so that the result depends on neither the layout nor the machine.
const SIZE: usize = 2 << 10;

/// About how many chunks a module is checked in.
pub fn chunks_in(tree: &Tree) -> usize {
    let sizes = tree.declarations.iter().map(|declaration| declaration.nodes.size());
    sizes.sum::<usize>().div_ceil(SIZE)
}

pub(super) fn check_all(
    scope: Scope,
    tree: &Tree,
    annotations: &Annotations,
) -> (ModuleInference, Diagnostics) {
    let (mut inferred, stated): (Vec<_>, Vec<_>) =
        tree.ids().partition(|&id| is_inferred(scope, tree, id));
    let mut chunks = tree.chunks(SIZE);
    if chunks.len() < parallel::FEWEST_CHUNKS {
        chunks.clear();
        inferred.extend(stated);
    }
    let first = Checker::new(scope, tree, annotations).check_all(&inferred);
    let (mut arenas, mut diagnostics) = (vec![first.arena], first.diagnostics);
    let mut results: Vec<_> = tree.ids().map(|_| None).collect();
    first.results.into_iter().for_each(|(id, result)| results[id.index()] = Some(result));

    // Wording an error can take a look at every declaration.
    let has_enough_errors = AtomicBool::new(diagnostics.is_full());
    let check = |chunk: Range<usize>| {
        let mut checker = Checker::new(scope, tree, annotations);
        checker.earlier = &results;
        if has_enough_errors.load(Relaxed) {
            checker.diagnostics = Diagnostics::full();
        }
        let unchecked = chunk.filter(|&index| results[index].is_none());
        checker.check_all(&unchecked.map(Id::new).collect::<Vec<_>>())
    };
    let mut later = Vec::new();
    parallel::stream(chunks, check, |chunk: Checked| {
        arenas.push(chunk.arena);
        later.push(chunk.results);
        // Whether a chunk knew that there were enough is a matter of timing, which must not show.
        if !diagnostics.is_full() {
            diagnostics.extend(chunk.diagnostics.into_vec());
        }
        has_enough_errors.store(diagnostics.is_full(), Relaxed);
    });
    later.into_iter().flatten().for_each(|(id, result)| results[id.index()] = Some(result));
    let declarations = results.into_iter().map(|result| result.expect("each is in one chunk"));
    (
        ModuleInference { declarations: declarations.collect(), arenas, order: Vec::new() },
        diagnostics,
    )
}

/// Whether others learn the declaration's type from its body.
fn is_inferred(scope: Scope, tree: &Tree, declaration: DeclarationId) -> bool {
    match &tree[declaration].kind {
        DeclarationKind::Function(function) => function.returns.is_none(),
        DeclarationKind::Definition(_) => scope.own.definition_at(declaration).is_constant(),
        _ => false,
    }
}
