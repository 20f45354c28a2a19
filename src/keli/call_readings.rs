//! Decides whether `x.if(a): (b) else (c)` is a call after all. It is, if a function of the program's fits.
//!
//! The two readings differ in what their names mean, so a file that may hold such a call is parsed and
//! checked again. Only a program that declares a function or an object with the keyword `if` pays for that.

use super::resolve::Scope;
use super::syntax::{CallReading, Step, Tree};
use super::types::{ModuleInference, Resolution};
use crate::diagnostic::Diagnostic;

/// The offsets of the dots before matches that some function or object type in scope has the keywords of.
pub fn possible(tree: &Tree, scope: Scope) -> Vec<u32> {
    let is_known =
        |reading: &&CallReading| reading.fault.is_none() && scope.may_take_if(reading.selector);
    let readings =
        tree.declarations.iter().flat_map(|declaration| declaration.nodes.all::<CallReading>());
    let mut offsets: Vec<_> = readings.filter(is_known).map(|reading| reading.at).collect();
    offsets.sort_unstable();
    offsets
}

/// Those of the `calls` that have found their function, and whose would-be patterns are sound arguments.
pub fn fitting(
    calls: &[u32],
    tree: &Tree,
    inference: &ModuleInference,
    diagnostics: &[Diagnostic],
) -> Vec<u32> {
    let fits = |at: u32| {
        let declaration = tree.declaration_at(at)?;
        let nodes = &tree[declaration].nodes;
        let (id, step) = nodes.iter::<Step>().find(|(_, step)| step.span.start == at)?;
        let patterns = nodes[nodes.as_call(id)?.parts]
            .iter()
            .filter(|part| matches!(part.keyword.name.as_str(), "if" | "or"));
        let places =
            patterns.filter_map(|part| Some(part.keyword.span.to(nodes[part.argument?].span)));
        let is_faulty = |fault: &Diagnostic| {
            fault.is_error()
                && (fault.span.end == at
                    || fault.span == step.span
                    || places.clone().any(|place| place.touches(fault.span.start)))
        };
        let is_resolved = matches!(
            inference[declaration].resolution(id),
            Resolution::Call(_) | Resolution::Construct
        );
        Some(is_resolved && !diagnostics.iter().any(is_faulty))
    };
    calls.iter().copied().filter(|&at| fits(at) == Some(true)).collect()
}
