//! Finds a `toString` that inserts its own receiver into a string, and so calls itself without end.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::keli::Module;
use crate::keli::resolve::Scope;
use crate::keli::syntax::{ExprKind, Insertion, Word};
use crate::keli::types::Resolution;

pub(super) fn check(module: &Module, scope: Scope, found: &mut Diagnostics) {
    let tree = &module.parsed.tree;
    for id in tree.ids() {
        let (nodes, inference) = (&tree[id].nodes, &module.inference[id]);
        let Some(function) = tree[id].as_function() else { continue };
        for insertion in nodes.all::<Insertion>() {
            if let ExprKind::Local(binding) = nodes[nodes.without_parens(insertion.value)].kind
                && function.parameters.first().is_some_and(|receiver| receiver.binding == binding)
                && let Resolution::Call(callee) = inference.resolution(insertion.conversion)
                && let called = inference[callee].function
                && called.file == scope.own.file()
                && scope.function(called).declaration == id
            {
                found.push(warning(Word {
                    span: nodes[insertion.value].span,
                    ..nodes[binding].word
                }));
            }
        }
    }
}

fn warning(Word { name, span }: Word) -> Diagnostic {
    Diagnostic::warning(Code::EndlessToString, span, "This `toString` calls itself without end")
        .label(format!("inserting `{name}` calls `{name}.toString`"))
        .help(format!("Insert the parts of `{name}`: its properties, or what a match finds in it."))
}
