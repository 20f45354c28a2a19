//! Decides the order of a module's top level.

use rustc_hash::FxHashSet;

use crate::keli::resolve::{DefinitionId, ExportTarget, FunctionId, Scope};
use crate::keli::syntax::{DeclarationId, DeclarationKind, Id, Tree};
use crate::keli::types::ModuleInference;

/// One item to lower.
#[derive(Clone, Copy)]
pub enum Task {
    Definition(DefinitionId),
    Function(FunctionId),
    Evaluated(DeclarationId),
    /// The export at this position, which picks among overloads.
    Overloads(usize),
}

impl Task {
    pub fn declaration(self, scope: Scope) -> Option<DeclarationId> {
        match self {
            Self::Definition(id) => Some(scope.definition(id).declaration),
            Self::Function(id) => Some(scope.function(id).declaration),
            Self::Evaluated(declaration) => Some(declaration),
            Self::Overloads(_) => None,
        }
    }
}

/// The tasks in order, in chunks that are worth a thread.
pub fn chunks(
    scope: Scope,
    tree: &Tree,
    inference: &ModuleInference,
    is_entry: bool,
) -> Vec<Vec<Task>> {
    const TASKS_PER_CHUNK: usize = 128;
    tasks(scope, tree, inference, is_entry).chunks(TASKS_PER_CHUNK).map(<[_]>::to_vec).collect()
}

/// Unions come first, constants after what they need, and evaluated declarations last. All else stays in
/// source order. Foreign imports load in this order too.
fn tasks(scope: Scope, tree: &Tree, inference: &ModuleInference, is_entry: bool) -> Vec<Task> {
    let own = scope.own;
    let ids = (0..own.definitions.len() as u32).map(|index| own.definition_id(index));
    let unions = ids.filter(|&id| scope.definition(scope.original(id)).as_union().is_some());
    let mut tasks: Vec<_> = unions.map(Task::Definition).collect();
    let constant_at = |declaration: DeclarationId| match &tree[declaration].kind {
        DeclarationKind::Definition(syntax) => {
            own.find(syntax.name.name).filter(|&id| scope.definition(id).is_constant())
        }
        _ => None,
    };
    let mut constants = inference.order.iter().copied().filter_map(constant_at);
    let mut functions = (0..).map(|index| own.function_id(index));
    let (mut placed, mut evaluated) = (FxHashSet::default(), Vec::new());
    for (index, declaration) in tree.declarations.iter().enumerate() {
        let id = Id::new(index);
        match &declaration.kind {
            DeclarationKind::Function(_) => {
                let function = functions.next().filter(|&id| !scope.function(id).is_required());
                tasks.extend(function.map(Task::Function));
            }
            DeclarationKind::Evaluated(_) if is_entry => evaluated.push(Task::Evaluated(id)),
            _ => {
                while constant_at(id).is_some_and(|constant| !placed.contains(&constant))
                    && let Some(next) = constants.next()
                {
                    placed.insert(next);
                    tasks.push(Task::Definition(next));
                }
            }
        }
    }
    let is_overloaded =
        |&position: &usize| matches!(own.exports[position].target, ExportTarget::Overloads(_));
    tasks.extend((0..own.exports.len()).filter(is_overloaded).map(Task::Overloads));
    tasks.extend(evaluated);
    tasks
}
