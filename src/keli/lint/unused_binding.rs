//! Finds a parameter, or a name in a pattern, that nothing refers to.

use super::usage::Usage;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::keli::Module;
use crate::keli::resolve::{Scope, Type};
use crate::keli::syntax::{
    Binding, BindingId, DeclarationId, Expr, Nodes, Pattern, PatternKind, Word,
};

pub(super) fn check(module: &Module, scope: Scope, usage: &Usage, found: &mut Diagnostics) {
    let tree = &module.parsed.tree;
    for id in tree.ids() {
        let nodes = &tree[id].nodes;
        for (binding, &Binding { word, is_implicit, .. }) in nodes.iter() {
            let is_unused = !is_implicit
                && !word.name.is_private()
                && !usage.is_used(id, binding)
                && module.inference[id].binding_type(binding) != Type::ERROR
                && !is_prescribed(module, scope, usage, id, binding)
                // A name that reads as a tag has a better warning.
                && !module.diagnostics.iter().any(|other| other.span == word.span);
            if is_unused && !found.is_full() {
                found.push(warning(nodes, binding));
            }
        }
    }
}

/// Whether it is a parameter that the function has no choice about: the receiver, one that goes to
/// JavaScript, or one that an interface asks for.
fn is_prescribed(
    module: &Module,
    scope: Scope,
    usage: &Usage,
    id: DeclarationId,
    binding: BindingId,
) -> bool {
    module.parsed.tree[id].as_function().is_some_and(|function| {
        let position = function.parameters.iter().position(|found| found.binding == binding);
        position.is_some_and(|position| {
            position == 0
                || scope.own.function_at(id).is_binding
                || usage.is_member(function.selector)
        })
    })
}

fn warning(nodes: &Nodes, binding: BindingId) -> Diagnostic {
    let Word { name, span } = nodes[binding].word;
    let renamed = format!("_{name}");
    let diagnostic =
        Diagnostic::warning(Code::UnusedBinding, span, format!("`{name}` is never used"))
            .help(format!("If that is meant, call it `{renamed}` or `_`."));
    let binds = |pattern: &&Pattern| matches!(pattern.kind, PatternKind::Name(it) if it == binding);
    let is_in_alternatives = nodes.all::<Pattern>().iter().filter(binds).count() > 1;
    let mut taken = (nodes.iter::<Expr>().filter_map(|(expr, _)| nodes.as_word(expr)))
        .chain(nodes.all::<Binding>().iter().map(|other| other.word));
    if is_in_alternatives || taken.any(|word| word.name == renamed.as_str()) {
        return diagnostic;
    }
    diagnostic.fix(format!("Rename to `{renamed}`"), span, renamed)
}
