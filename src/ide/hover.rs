//! The type and the documentation of what is under the cursor.

use super::occurrences::{
    Occurrence, Role, Symbol, chain_of, object_type, occurrence_at, receiver_type,
};
use super::{Analysis, World};
use crate::keli::Module;
use crate::keli::resolve::{Type, TypeWriter};
use crate::keli::syntax::{BindingId, ExprKind, Tree};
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
    let (scope, tree, inference) = (world.scope, world.own_tree, &module.inference);
    let show = |ty| TypeWriter { scope, types: &inference.types }.show(ty);
    let (mut code, docs) = match symbol {
        Symbol::Local(_, binding) => {
            let ty = show(inference.binding_types[binding.index()]);
            (format!("{} : {ty}", tree[binding].word.name), parameter_docs(tree, binding))
        }
        Symbol::TypeVariable(_, declaration, position) => {
            let generic = tree[declaration].generics()[position as usize];
            (
                format!(
                    "{{{} {}}}",
                    generic.name.name,
                    scope.own.source.slice(tree[generic.constraint].span)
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
                Role::Key(value) => show(inference.expr_types[value.index()]),
                Role::Step(step) => {
                    let (head, steps) = chain_of(tree, step)?;
                    let object =
                        object_type(inference, receiver_type(inference, head, steps, step));
                    show(inference.types.property(object, key)?)
                }
                _ => {
                    let written =
                        tree.parts.iter().find(|part| part.keyword.span == span)?.argument?;
                    scope.own.source.slice(tree[written].span).into()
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
    if let (Role::Step(step), true) = (role, is_generic) {
        code += &format!("\n// here: {}", show(inference.step_types[step.index()]));
    }
    Some(Hover { span, code, docs })
}

fn parameter_docs(tree: &Tree, binding: BindingId) -> Option<String> {
    let function = tree[tree.declaration_at(tree[binding].word.span.start)?].as_function()?;
    let text = function.parameters.iter().find(|parameter| parameter.binding == binding)?.docs?;
    Some(tree[text].value.to_string_lossy().into())
}

/// Answers on a number or a string, and on the sign that opens an array or an object.
fn of_literal(module: &Module, world: World, offset: u32) -> Option<Hover> {
    let (index, expr) =
        world.own_tree.exprs.iter().enumerate().find(|(_, expr)| match expr.kind {
            ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::String(_) => {
                expr.span.touches(offset)
            }
            ExprKind::Array(_) | ExprKind::Object(_) => expr.span.start == offset,
            _ => false,
        })?;
    let ty = Some(module.inference.expr_types[index]).filter(|&ty| ty != Type::ERROR)?;
    let code = TypeWriter { scope: world.scope, types: &module.inference.types }.show(ty);
    Some(Hover { span: expr.span, code, docs: None })
}
