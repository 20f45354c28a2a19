//! The types that were inferred, for an editor to show where they were not written.

use super::{Analysis, Sort};
use crate::keli::resolve::{DefinitionKind, Type, TypeWriter};
use crate::keli::syntax::{Binding, DeclarationKind, Function, Nodes};
use crate::source::{FileId, Span};

pub struct Hint {
    pub offset: u32,
    pub label: String,
    /// What has the type: a name, or the head of a function.
    pub(super) subject: Span,
    /// `Constant`, `Function` or `Local`.
    pub(super) sort: Sort,
    pub(super) ty: String,
}

impl Analysis<'_> {
    /// In the order of the text.
    pub fn hints(&mut self, file: FileId, within: Span) -> Vec<Hint> {
        let mut hints = Vec::new();
        let mut add = |subject: Span, sort, writer: &TypeWriter, ty: Type| {
            if within.touches(subject.end) && !writer.types.has_error(ty) {
                let sign = match sort {
                    Sort::Constant => ": ",
                    Sort::Function => "| ",
                    _ => "",
                };
                let ty = writer.show(ty);
                hints.push(Hint {
                    offset: subject.end,
                    label: format!("{sign}{ty}"),
                    subject,
                    sort,
                    ty,
                });
            }
        };
        self.view(file, |module, world| {
            let (tree, own, declared) = (world.own_tree, world.scope.own, world.scope.writer(file));
            for definition in &own.definitions {
                if let DefinitionKind::Constant { ty, .. } = definition.kind {
                    add(definition.name.span, Sort::Constant, &declared, ty);
                }
            }
            for function in &own.functions {
                if let DeclarationKind::Function(syntax @ Function { returns: None, .. }) =
                    &tree[function.declaration].kind
                {
                    let end = end_of_signature(
                        &tree[function.declaration].nodes,
                        syntax,
                        &own.source.text,
                    );
                    let head = Span::new(tree[function.declaration].span.start, end);
                    add(head, Sort::Function, &declared, function.returns.unwrap_or(Type::ERROR));
                }
            }
            for owner in tree.ids() {
                let inference = &module.inference[owner];
                let writer = TypeWriter { scope: world.scope, types: inference.types() };
                for (id, binding) in tree[owner].nodes.iter::<Binding>() {
                    if binding.annotation.is_none() && !binding.is_implicit {
                        add(binding.word.span, Sort::Local, &writer, inference.binding_type(id));
                    }
                }
            }
            Some(())
        });
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

/// Where a return type would be written.
fn end_of_signature(nodes: &Nodes, function: &Function, text: &str) -> u32 {
    let Some(last) = function.parameters[1..].last() else { return function.keywords[0].span.end };
    let binding = &nodes[last.binding];
    let inside = binding.annotation.map_or(binding.word.span, |ty| nodes[ty].span).end;
    let after_bracket = || inside + text[inside as usize..].find(')').map_or(0, |at| at as u32 + 1);
    last.docs.map_or_else(after_bracket, |docs| nodes[docs].span.end)
}
