//! Completes a module's signature with what only the checker could find out.

use std::sync::Arc;

use super::{Foreign, InferenceResult, ModuleInference, Resolution, Target, external};
use crate::keli::foreign::{Inline, InlineHole};
use crate::keli::resolve::{Copies, Definition, DefinitionKind, Imports, ModuleSignature, Scope};
use crate::keli::syntax::{Declaration, DeclarationKind, ExprId, Nodes, Tree};

pub fn publish(
    own: &mut ModuleSignature,
    imports: &Imports,
    tree: &Tree,
    inference: &ModuleInference,
) {
    let (file, mut copies) = (own.file(), Copies::default());
    let inlines = own.functions.iter().map(|function| function.declaration);
    let inlines: Vec<_> =
        inlines.map(|at| inline_form(Scope { own, imports }, &tree[at], &inference[at])).collect();
    let mut inferred = |declaration| {
        // The inferred declarations share one arena, so one record of copies serves them all.
        let result: &InferenceResult = &inference[declaration];
        Some(own.types.copy(result.types(), file, result.summary.inferred?, &mut copies))
    };
    for (function, inline) in own.functions.iter_mut().zip(inlines) {
        function.returns = function.returns.or_else(|| inferred(function.declaration));
        function.has_effects = inference[function.declaration].summary.has_effects;
        function.makes_state = inference[function.declaration].summary.makes_state;
        function.inline = inline;
    }
    for definition in &mut own.definitions {
        if let DefinitionKind::Constant { ty, has_effects, makes_state } = &mut definition.kind {
            *ty = inferred(definition.declaration).unwrap_or(*ty);
            *has_effects = inference[definition.declaration].summary.has_effects;
            *makes_state = inference[definition.declaration].summary.makes_state;
        }
    }
    let is_evaluated = |id| matches!(tree[id].kind, DeclarationKind::Evaluated(_));
    own.has_effects =
        own.definitions.iter().any(Definition::has_effects) || tree.ids().any(is_evaluated);
    if imports.library.is_some() {
        external::publish(own, imports, tree, inference);
    }
}

/// The function's body as a template, if that can stand in for a call in any module.
pub fn inline_form(
    scope: Scope,
    declaration: &Declaration,
    inference: &InferenceResult,
) -> Option<Arc<Inline>> {
    if inference.arena().foreign.is_empty() {
        return None;
    }
    let (nodes, function) = (&declaration.nodes, declaration.as_function()?);
    let foreign = only_foreign(nodes, inference, function.body)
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
        (Arc::clone(&foreign.template), nodes[foreign.text].value.to_string_lossy().into());
    Some(Arc::new(Inline { template, holes: holes.collect::<Option<_>>()?, text }))
}

/// The foreign code that an expression consists of, apart from annotations.
fn only_foreign<'a>(
    nodes: &Nodes,
    inference: &'a InferenceResult,
    expr: ExprId,
) -> Option<&'a Foreign> {
    let (head, steps) = nodes.as_chain(expr);
    let mut acting = steps
        .ids()
        .map(|step| inference.resolution(step))
        .filter(|step| !matches!(step, Resolution::Transparent));
    match (acting.next(), acting.next()) {
        (None, _) if !steps.is_empty() => only_foreign(nodes, inference, head),
        (Some(Resolution::Foreign(foreign)), None) => Some(&inference[foreign]),
        _ => None,
    }
}
