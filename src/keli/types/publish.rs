//! Completes a module's interface with what only the checker could find out.

use std::sync::Arc;

use super::{Foreign, Inference, Meaning, Target};
use crate::keli::foreign::{Inline, InlineHole};
use crate::keli::resolve::{Copies, DefinitionKind, Imports, ModuleInterface, Scope};
use crate::keli::syntax::{DeclarationId, ExprId, Tree};

pub fn publish(own: &mut ModuleInterface, imports: &Imports, tree: &Tree, inference: &Inference) {
    let (file, mut copies) = (own.file(), Copies::default());
    let inlines = own.functions.iter().map(|function| function.declaration);
    let inlines: Vec<_> =
        inlines.map(|at| inline_form(Scope { own, imports }, tree, inference, at)).collect();
    let mut inferred = |declaration| {
        let ty = inference.facts(declaration).inferred?;
        Some(own.types.copy(&inference.types, file, ty, &mut copies))
    };
    for (function, inline) in own.functions.iter_mut().zip(inlines) {
        function.returns = function.returns.or_else(|| inferred(function.declaration));
        function.has_effects = inference.facts(function.declaration).has_effects;
        function.inline = inline;
    }
    for definition in &mut own.definitions {
        if let DefinitionKind::Constant { ty, has_effects } = &mut definition.kind {
            *ty = inferred(definition.declaration).unwrap_or(*ty);
            *has_effects = inference.facts(definition.declaration).has_effects;
        }
    }
}

/// The function's body as a template, if that can stand in for a call in any module.
pub fn inline_form(
    scope: Scope,
    tree: &Tree,
    inference: &Inference,
    declaration: DeclarationId,
) -> Option<Arc<Inline>> {
    if inference.foreign.is_empty() {
        return None;
    }
    let function = tree[declaration].as_function()?;
    let foreign = only_foreign(tree, inference, function.body)
        .filter(|foreign| foreign.template.is_inlinable)?;
    let holes = foreign.targets.iter().map(|&target| match target {
        Target::Local(binding) => {
            let position =
                function.parameters.iter().position(|parameter| parameter.binding == binding)?;
            Some(InlineHole::Parameter(position as u32))
        }
        Target::Tag(union, tag) if union == scope.boolean() => Some(InlineHole::Boolean(
            scope.definition(union).tags()[tag as usize].name.name == "True",
        )),
        Target::Definition(id)
            if scope.is_standard(id.file) && scope.definition(id).is_constant() =>
        {
            Some(InlineHole::Standard(scope.definition(id).name.name))
        }
        _ => None,
    });
    let (template, text) =
        (Arc::clone(&foreign.template), tree[foreign.text].value.to_string_lossy().into());
    Some(Arc::new(Inline { template, holes: holes.collect::<Option<_>>()?, text }))
}

/// The foreign code that an expression consists of, apart from annotations.
fn only_foreign<'a>(tree: &Tree, inference: &'a Inference, expr: ExprId) -> Option<&'a Foreign> {
    let (head, steps) = tree.as_chain(expr);
    let mut acting = steps
        .ids()
        .map(|step| inference.meaning(step))
        .filter(|step| !matches!(step, Meaning::Transparent));
    match (acting.next(), acting.next()) {
        (None, _) if !steps.is_empty() => only_foreign(tree, inference, head),
        (Some(Meaning::Foreign(foreign)), None) => Some(&inference.foreign[foreign.index()]),
        _ => None,
    }
}
