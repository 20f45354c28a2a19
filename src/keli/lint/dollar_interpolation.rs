//! Finds `"${name}"`, which inserts a value in JavaScript and is plain text in Keli.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::keli::Module;
use crate::keli::resolve::{Scope, Type};
use crate::keli::syntax::lexer::is_name_character;
use crate::keli::syntax::{Expr, ExprKind, Nodes, Text, Word};
use crate::source::{Name, Span};

pub(super) fn check(module: &Module, scope: Scope, found: &mut Diagnostics) {
    let tree = &module.parsed.tree;
    for id in tree.ids() {
        let nodes = &tree[id].nodes;
        // Foreign code and paths are no values, and so have not been given a type.
        let strings = nodes
            .iter::<Expr>()
            .filter(|&(expr, _)| module.inference[id].expr_type(expr) == Type::STRING);
        for (_, expr) in strings {
            let (first, rest) = match expr.kind {
                ExprKind::String(_) if scope.own.source.slice(expr.span).starts_with("\"\"\"") => {
                    continue;
                }
                ExprKind::String(text) => (text, &[][..]),
                ExprKind::Interpolation(first, rest) => (first, &nodes[rest]),
                _ => continue,
            };
            for text in [first].into_iter().chain(rest.iter().map(|next| next.text_after)) {
                check_text(&nodes[text], nodes, scope, found);
            }
        }
    }
}

fn check_text(text: &Text, nodes: &Nodes, scope: Scope, found: &mut Diagnostics) {
    let written = scope.own.source.slice(text.span);
    for (offset, opener) in written.match_indices("${") {
        let rest = &written[offset + opener.len()..];
        let after = rest.trim_start_matches(|next| is_name_character(next) || next == '.');
        let path = &rest[..rest.len() - after.len()];
        if !after.starts_with('}') || path.split('.').any(str::is_empty) {
            continue;
        }
        let start = text.span.start + offset as u32;
        let span = Span::new(start, start + (path.len() + "${}".len()) as u32);
        let name = Name::new(path.split('.').next().unwrap_or(path));
        let is_local = nodes
            .visible(text.scope)
            .any(|binding| nodes[binding].word.name == name && !nodes[binding].is_implicit);
        let global = || scope.find(Word { name, span }, &mut drop);
        if is_local || global().is_some_and(|id| scope.definition(id).is_constant()) {
            found.push(warning(span, path));
        }
    }
}

fn warning(span: Span, path: &str) -> Diagnostic {
    let message = format!("`${{{path}}}` is plain text, and inserts nothing");
    Diagnostic::warning(Code::DollarInterpolation, span, message)
        .help(format!(
            "Write `\\({path})`. If the text is meant as it is, put it between `\"\"\"`."
        ))
        .fix(format!("Write `\\({path})`"), span, format!("\\({path})"))
}
