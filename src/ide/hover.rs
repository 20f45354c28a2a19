//! The type and the documentation of what is under the cursor.

use super::occurrences::{Occurrence, Role, Symbol, chain_of, occurrence_at, receiver_object};
use super::{Analysis, World};
use crate::keli::Module;
use crate::keli::resolve::{Type, TypeWriter};
use crate::keli::syntax::{
    Binding, BindingId, Declaration, Expr, ExprKind, Part, Pattern, PatternKind,
};
use crate::source::{FileId, Span};

pub struct Hover {
    pub span: Span,
    /// Keli, or close to it.
    pub code: String,
    /// Markdown.
    pub docs: Option<String>,
}

impl Analysis<'_> {
    pub fn hover(&mut self, file: FileId, offset: u32) -> Option<Hover> {
        self.view(file, |module, world| match occurrence_at(module, world, offset) {
            Some(occurrence) => of_name(module, world, occurrence),
            None => of_literal(module, world, offset),
        })
    }
}

fn of_name(
    module: &Module,
    world: World,
    Occurrence { span, symbol, role }: Occurrence,
) -> Option<Hover> {
    let (scope, tree) = (world.scope, world.own_tree);
    // Nothing is inferred of a fragment, which belongs to no declaration.
    let checked = tree.declaration_at(span.start).filter(|&id| tree[id].span.touches(span.start));
    let checked = checked.map(|id| (&tree[id], &module.inference[id]));
    let types = checked.map_or(&scope.own.types, |(_, inference)| inference.types());
    let show = |ty| TypeWriter { scope, types }.show(ty);
    let (mut code, docs) = match symbol {
        Symbol::Local(_, declared) => {
            let found = checked.and_then(|(declaration, inference)| {
                let mut bindings = declaration.nodes.iter::<Binding>();
                let (id, _) = bindings
                    .find(|(_, binding)| binding.word.span == declared && !binding.is_implicit)?;
                Some((inference.binding_type(id), parameter_docs(declaration, id)))
            });
            let (ty, docs) = found.unwrap_or((Type::ERROR, None));
            (format!("{} : {}", scope.own.source.slice(declared), show(ty)), docs)
        }
        Symbol::TypeVariable(_, declaration, position) => {
            let generic = tree[declaration].generics()[position as usize];
            (
                format!(
                    "{{{} {}}}",
                    generic.name.name,
                    scope.own.source.slice(tree[declaration].nodes[generic.constraint].span)
                ),
                None,
            )
        }
        Symbol::Definition(id) => (world.definition_head(id), world.definition_docs(id)),
        Symbol::Keyword(id, _) => (scope.signature(id), world.function_docs(id)),
        Symbol::Tag(union, tag) => {
            let name = scope.definition(union).name.name;
            (format!("{name}{}", scope.tag_signature(union, tag)), world.definition_docs(union))
        }
        Symbol::Property(key, _) => {
            let ty = match role {
                Role::Key(value) => show(checked?.1.expr_type(value)),
                Role::Pattern(pattern) => show(checked?.1.pattern_type(pattern)),
                Role::Step(step) => {
                    let (declaration, inference) = checked?;
                    let (head, steps) = chain_of(&declaration.nodes, step)?;
                    let object = receiver_object(inference, head, steps, step);
                    show(inference.types().property(object, key)?)
                }
                _ => {
                    let written = tree.all_nodes().find_map(|nodes| {
                        let part =
                            nodes.all::<Part>().iter().find(|part| part.keyword.span == span)?;
                        Some(nodes[part.argument?].span)
                    })?;
                    scope.own.source.slice(written).into()
                }
            };
            (format!("{key} : {ty}"), None)
        }
        Symbol::Module(file) => {
            (format!("= module.import({:?})", file.relative_to(scope.own.file())), None)
        }
    };
    let is_generic = match symbol {
        Symbol::Keyword(id, _) => !scope.function(id).generics.is_empty(),
        Symbol::Tag(union, _) => !scope.definition(union).generics.is_empty(),
        _ => false,
    };
    let here = match role {
        Role::Step(step) if is_generic => Some(checked?.1.step_type(step)),
        Role::Pattern(pattern) if is_generic => Some(checked?.1.pattern_type(pattern)),
        _ => None,
    };
    code.extend(here.map(|ty| format!("\n// here: {}", show(ty))));
    Some(Hover { span, code, docs })
}

fn parameter_docs(declaration: &Declaration, binding: BindingId) -> Option<String> {
    let function = declaration.as_function()?;
    let text = function.parameters.iter().find(|parameter| parameter.binding == binding)?.docs?;
    Some(declaration.nodes[text].value.to_string_lossy().into())
}

/// Answers on a number, a string or `_`, and on the sign that opens an array or an object.
fn of_literal(module: &Module, world: World, offset: u32) -> Option<Hover> {
    let owner = world.own_tree.declaration_at(offset)?;
    let (nodes, inference) = (&world.own_tree[owner].nodes, &module.inference[owner]);
    let exprs = nodes.iter::<Expr>().filter(|(_, expr)| match expr.kind {
        ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::String(_) => expr.span.touches(offset),
        ExprKind::Array(_) | ExprKind::Object(_) | ExprKind::Interpolation(..) => {
            expr.span.start == offset
        }
        _ => false,
    });
    let patterns = nodes.iter::<Pattern>().filter(|(_, pattern)| match pattern.kind {
        PatternKind::Wildcard | PatternKind::Int(_) | PatternKind::String(_) => {
            pattern.span.touches(offset)
        }
        PatternKind::Prefix(text, _) => nodes[text].span.touches(offset),
        PatternKind::Array(..) | PatternKind::Object(_) => pattern.span.start == offset,
        _ => false,
    });
    let (span, ty) = exprs
        .map(|(id, expr)| (expr.span, inference.expr_type(id)))
        .chain(patterns.map(|(id, pattern)| (pattern.span, inference.pattern_type(id))))
        .find(|&(_, ty)| ty != Type::ERROR)?;
    let code = TypeWriter { scope: world.scope, types: inference.types() }.show(ty);
    Some(Hover { span, code, docs: None })
}
