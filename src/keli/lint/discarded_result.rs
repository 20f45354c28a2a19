//! Finds a Result that `.let(_ | …)` throws away, and with it the news of a failure.

use super::usage::Usage;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::keli::Module;
use crate::keli::resolve::Scope;
use crate::keli::syntax::{Binding, Step};
use crate::keli::types::Resolution;
use crate::name;
use crate::source::Span;

pub(super) fn check(module: &Module, scope: Scope, usage: &Usage, found: &mut Diagnostics) {
    let (tree, result) = (&module.parsed.tree, scope.standard(name!("Result")));
    for id in tree.ids() {
        let (nodes, inference) = (&tree[id].nodes, &module.inference[id]);
        let types = inference.types();
        for (step, &Step { span, .. }) in nodes.iter() {
            if let Some(call) = nodes.as_call(step)
                && call.selector.is(name!("let"), 1)
                && let Resolution::Call(callee) = inference.resolution(step)
                && scope.is_standard(inference[callee].function.file)
                && let Some((binding, _)) = nodes.arguments(call).find_map(|it| nodes.as_lambda(it))
                // Any other name is an unused binding.
                && nodes[binding].word.name.is_private()
                && !usage.is_used(id, binding)
                && types.kind(types.unalias(inference.binding_type(binding))).as_union() == Some(result)
            {
                found.push(warning(span, &nodes[binding]));
            }
        }
    }
}

fn warning(step: Span, binding: &Binding) -> Diagnostic {
    let message = "This throws a Result away, so a failure would go unnoticed";
    let diagnostic = Diagnostic::warning(Code::DiscardedResult, binding.word.span, message).help(
        "Go on with `.andThen(…)` or `.then(…)`, or match on it. If a failure does not matter, write `.ignore` before `.let`.",
    );
    match binding.annotation {
        Some(_) => diagnostic,
        None => diagnostic.fix("Ignore the Result", Span::at(step.start), ".ignore"),
    }
}
