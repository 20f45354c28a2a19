//! Finds the modules that importers need not load, and how a caller reaches what their bindings name.
//!
//! A module is *inert* if it declares only bindings, types and literal constants, and imports only inert
//! modules. One that has a binding or an `ffi.type` is *external*, after ReScript's `external`: its
//! signature holds all that it does, so an importer lowers the parts that it uses.

use std::path::Path;
use std::sync::Arc;

use super::{InferenceResult, ModuleInference, Resolution};
use crate::keli::foreign::access::{Binding, Root};
use crate::keli::resolve::{
    DefinitionKind, FunctionId, Generic, Imports, Literal, ModuleSignature, Role, Scope,
};
use crate::keli::syntax::{DeclarationKind, ExprId, ExprKind, Nodes, Part, Slice, Tree};
use crate::name;
use crate::source::{FileId, Name};

/// A longer array is lowered in a way of its own, and is too much to copy into each importer.
const LONGEST_ARRAY: usize = 256;

pub(super) fn publish(
    own: &mut ModuleSignature,
    imports: &Imports,
    tree: &Tree,
    inference: &ModuleInference,
) {
    let Some(literals) = literals(Scope { own, imports }, tree, inference) else { return };
    own.is_inert = true;
    own.is_external = !own.functions.is_empty() || own.definitions.iter().any(|it| it.is_foreign());
    if !own.is_external {
        return;
    }
    for (definition, literal) in own.definitions.iter_mut().zip(literals) {
        definition.literal = literal.map(Box::new);
    }
    for function in &mut own.functions {
        let (declaration, result) = (&tree[function.declaration], &inference[function.declaration]);
        let (_, steps) = declaration.nodes.as_chain(declaration.body());
        if let Some(Resolution::Binding(call)) = steps.get(0).map(|step| result.resolution(step))
            && !result[call].conversions.is_empty()
            && function.role == Role::Plain
            && !function.generics.iter().any(Generic::takes_dictionary)
        {
            function.external = Some(Arc::clone(&result[call].binding));
        }
    }
}

/// For an inert module: the value of each definition that is a constant.
fn literals(
    scope: Scope,
    tree: &Tree,
    inference: &ModuleInference,
) -> Option<Vec<Option<Literal>>> {
    let is_evaluated = |id| matches!(tree[id].kind, DeclarationKind::Evaluated(_));
    if !scope.own.functions.iter().all(|function| function.is_binding)
        || !scope.imports.direct.iter().all(|import| import.is_inert)
        || tree.ids().any(is_evaluated)
    {
        return None;
    }
    let values = scope.own.definitions.iter().map(|definition| {
        let DefinitionKind::Constant { .. } = definition.kind else { return Some(None) };
        let (declaration, inference) =
            (&tree[definition.declaration], &inference[definition.declaration]);
        Reader { scope, nodes: &declaration.nodes, inference }.literal(declaration.body()).map(Some)
    });
    values.collect()
}

struct Reader<'a> {
    scope: Scope<'a>,
    nodes: &'a Nodes,
    inference: &'a InferenceResult,
}

impl Reader<'_> {
    fn literal(&self, expr: ExprId) -> Option<Literal> {
        let Self { scope, nodes, inference } = *self;
        match nodes[expr].kind {
            ExprKind::Paren(inner) => self.literal(inner),
            ExprKind::Int(value) | ExprKind::Float(value) => Some(Literal::Number(value.to_bits())),
            ExprKind::String(text) => Some(Literal::String(nodes[text].value.clone())),
            ExprKind::Name(_) => inference
                .definition(expr)
                .filter(|id| scope.is_standard(id.file))
                .filter(|&id| {
                    [name!("true"), name!("false"), name!("unit")]
                        .contains(&scope.definition(id).name.name)
                })
                .map(Literal::Standard),
            ExprKind::Array(items) if items.len() <= LONGEST_ARRAY => {
                let items = nodes[items].iter().map(|&item| self.literal(item));
                items.collect::<Option<_>>().map(Literal::Array)
            }
            ExprKind::Object(parts) => self.object(parts),
            ExprKind::Chain { head, steps } => {
                let mut acting = steps
                    .ids()
                    .filter(|&step| !matches!(inference.resolution(step), Resolution::Transparent));
                let Some(step) = acting.next() else { return self.literal(head) };
                let call = nodes.as_call(step).filter(|_| acting.next().is_none())?;
                match (inference.resolution(step), nodes.arguments(call).next()) {
                    (Resolution::Construct, _) => self.object(call.parts),
                    (Resolution::Tag(union, tag), None) => Some(Literal::Tag(union, tag, None)),
                    (Resolution::Tag(union, tag), Some(payload)) => {
                        Some(Literal::Tag(union, tag, Some(Box::new(self.literal(payload)?))))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn object(&self, parts: Slice<Part>) -> Option<Literal> {
        let property = |part: &Part| Some((part.keyword.name, self.literal(part.argument?)?));
        self.nodes[parts].iter().map(property).collect::<Option<_>>().map(Literal::Object)
    }
}

/// The binding as the module of `scope` would write it. Absent if no form means the same there, so that
/// the call has to go through the binding's module.
pub(super) fn at_caller(scope: Scope, id: FunctionId) -> Option<Arc<Binding>> {
    let binding = scope.function(id).external.as_ref()?;
    let modules = [scope.own, scope.module(id.file)];
    if binding.orders_keys && modules.into_iter().any(|module| declares_order(scope, module)) {
        return None;
    }
    match binding.root {
        Root::Module(specifier) if !specifier.as_str().starts_with("node:") => {
            if scope.own.in_other_packages.contains(&id.file) {
                return None;
            }
            let root = Root::Module(rebased(specifier, id.file, scope.own.file())?);
            Some(Arc::new(Binding { root, ..Binding::clone(binding) }))
        }
        _ => Some(Arc::clone(binding)),
    }
}

/// Whether the module sees a function of the program's that could change the order of keys.
pub(super) fn declares_order(scope: Scope, module: &ModuleSignature) -> bool {
    let members = scope.definition(scope.standard(name!("Comparable"))).members();
    let selectors = members.iter().map(|&index| scope.library().functions[index as usize].selector);
    module.imports.iter().map(|&file| scope.module(file)).chain([module]).any(|visible| {
        selectors.clone().any(|selector| !visible.index.with_selector(selector).is_empty())
    })
}

/// The specifier that leads from `importer` to where this one leads from `owner`.
fn rebased(specifier: Name, owner: FileId, importer: FileId) -> Option<Name> {
    let (mut folder, mut rest) = (owner.path().parent()?, specifier.as_str());
    if Some(folder) == importer.path().parent() {
        return Some(specifier);
    }
    loop {
        match rest.split_once('/').unwrap_or((rest, "")) {
            (".", after) => rest = after,
            ("..", after) => (folder, rest) = (folder.parent()?, after),
            _ if rest == specifier.as_str() => return Some(specifier),
            _ => break,
        }
    }
    // The way to a file in the folder, less the name of the file.
    let way = FileId::new(&Path::join(folder, "?")).relative_to(importer);
    let way = way.strip_suffix('?')?;
    // `import` would read these as parts of a URL, and `require` would not.
    (!way.contains(['%', '#', '?', '\\'])).then(|| Name::joined([way, rest], ""))
}
