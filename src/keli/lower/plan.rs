//! Decides the order of a module's top level, and cuts it into parts that are lowered independently.

use rustc_hash::FxHashSet;

use super::Unit;
use crate::keli::resolve::{DefinitionId, ExportTarget, FunctionId};
use crate::keli::syntax::{DeclarationId, DeclarationKind, Id};

/// About how many nodes of the tree go into one part. Where the cuts fall shows in the output's
/// names, so counting bytes would let comments and layout change the compiled program.
const PART_SIZE: usize = 2 << 10;

#[derive(Clone, Copy)]
pub enum Task {
    Definition(DefinitionId),
    Function(FunctionId),
    Evaluated(DeclarationId),
    /// The export at this position, which picks among overloads.
    Overloads(usize),
}

pub struct Plan {
    /// From 1.
    pub(super) number: u32,
    pub(super) tasks: Vec<Task>,
}

#[derive(Default)]
struct Parts {
    finished: Vec<Vec<Task>>,
    current: Vec<Task>,
    size: usize,
}

impl Parts {
    fn add(&mut self, task: Task, size: usize) {
        self.current.push(task);
        self.size += size;
    }

    fn cut_if_full(&mut self) {
        if self.size >= PART_SIZE {
            self.finished.push(std::mem::take(&mut self.current));
            self.size = 0;
        }
    }
}

/// Unions come first and constants after what they need. All else stays in source order.
pub fn parts(unit: Unit, is_entry: bool) -> Vec<Plan> {
    let Unit { scope, tree, module: inference, .. } = unit;
    let own = scope.own;
    let size = |declaration: DeclarationId| tree[declaration].nodes.size();
    let mut parts = Parts::default();
    let ids = (0..own.definitions.len() as u32).map(|index| own.definition_id(index));
    for id in ids.filter(|&id| scope.definition(scope.original(id)).as_union().is_some()) {
        parts.add(Task::Definition(id), size(scope.definition(id).declaration));
        parts.cut_if_full();
    }
    let constant_at = |declaration: DeclarationId| match &tree[declaration].kind {
        DeclarationKind::Definition(syntax) => {
            own.find(syntax.name.name).filter(|&id| scope.definition(id).is_constant())
        }
        _ => None,
    };
    let mut constants = inference.order.iter().copied().filter_map(constant_at);
    let (mut placed, mut functions) =
        (FxHashSet::default(), (0..).map(|index| own.function_id(index)));
    // Functions that call one another may become one loop, so they stay in one part.
    let mut last_of_groups = 0;
    for (index, declaration) in tree.declarations.iter().enumerate() {
        let id = Id::new(index);
        match &declaration.kind {
            DeclarationKind::Function(_) => {
                if let Some(function) =
                    functions.next().filter(|&function| !scope.function(function).is_required())
                {
                    parts.add(Task::Function(function), size(id));
                }
            }
            DeclarationKind::Evaluated(_) if is_entry => parts.add(Task::Evaluated(id), size(id)),
            _ => {
                while constant_at(id).is_some_and(|constant| !placed.contains(&constant))
                    && let Some(next) = constants.next()
                {
                    placed.insert(next);
                    parts.add(Task::Definition(next), size(scope.definition(next).declaration));
                }
            }
        }
        last_of_groups = last_of_groups.max(inference[id].summary.last_of_group);
        if last_of_groups <= index {
            parts.cut_if_full();
        }
    }
    for (position, export) in own.exports.iter().enumerate() {
        if let ExportTarget::Overloads(indexes) = &export.target {
            const SIZE_OF_SIGNATURE: usize = 12;
            parts.add(Task::Overloads(position), indexes.len() * SIZE_OF_SIGNATURE);
            parts.cut_if_full();
        }
    }
    parts.finished.push(parts.current);
    (1..).zip(parts.finished).map(|(number, tasks)| Plan { number, tasks }).collect()
}
