//! Which type arguments of a union can be seen by looking through its values.
//!
//! An argument shows if some tag carries it, other than in a function, in a promise, or as an argument
//! of a union that does not show it either. Unions refer to one another, so this is a least fixed
//! point. A work list finds it, and looks at each part of a payload's type once.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::keli::resolve::{DefinitionId, Kind, Scope, Type};

/// A union, and the position of one of its type variables.
type Variable = (DefinitionId, u32);

/// A union, and a part of the type of one of its payloads.
type Part = (DefinitionId, Type);

pub(super) struct Visibility<'a> {
    scope: Scope<'a>,
    entered: FxHashSet<DefinitionId>,
    shown_parts: FxHashSet<Part>,
    shown_variables: FxHashSet<Variable>,
    /// The parts that show as soon as the variable does, being the arguments for it.
    waiting: FxHashMap<Variable, Vec<Part>>,
    pending: Vec<Part>,
}

impl<'a> Visibility<'a> {
    pub(super) fn new(scope: Scope<'a>) -> Self {
        Self {
            scope,
            entered: FxHashSet::default(),
            shown_parts: FxHashSet::default(),
            shown_variables: FxHashSet::default(),
            waiting: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    pub(super) fn shows(&mut self, union: DefinitionId, variable: u32) -> bool {
        self.enter(union);
        while let Some(part) = self.pending.pop() {
            self.show(part);
        }
        self.shown_variables.contains(&(union, variable))
    }

    fn enter(&mut self, union: DefinitionId) {
        if self.entered.insert(union) {
            let tags = self.scope.definition(union).tags();
            self.pending.extend(tags.iter().filter_map(|tag| Some((union, tag.payload?))));
        }
    }

    fn show(&mut self, (owner, ty): Part) {
        let types = &self.scope.module(owner.file).types;
        let ty = types.unalias(ty);
        if !types.has_parameter(ty) || !self.shown_parts.insert((owner, ty)) {
            return;
        }
        let inner = types.arguments(ty).iter().map(|&inner| (owner, inner));
        match types.kind(ty) {
            Kind::Parameter(index, _) => {
                self.shown_variables.insert((owner, index));
                self.pending.extend(self.waiting.remove(&(owner, index)).into_iter().flatten());
            }
            Kind::Array | Kind::Object(_) => self.pending.extend(inner),
            Kind::Union(union) => {
                self.enter(union);
                for (index, part) in (0..).zip(inner) {
                    if self.shown_variables.contains(&(union, index)) {
                        self.pending.push(part);
                    } else {
                        self.waiting.entry((union, index)).or_default().push(part);
                    }
                }
            }
            _ => {}
        }
    }
}
