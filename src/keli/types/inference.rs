//! What the checker found out: an [`InferenceResult`] for each declaration.
//!
//! The declarations that one checker went through keep their results side by side in one
//! [`InferenceArena`], which also holds their types and the dictionaries that they share. An id of a
//! type, callee or dictionary means something only to the results that have that arena.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bindings::ForeignCall;
use super::plain_form::Conversion;
use crate::keli::foreign::Template;
use crate::keli::resolve::{DefinitionId, FunctionId, Type, TypeList, Types};
use crate::keli::syntax::{
    Binding, BindingId, DeclarationId, Expr, ExprId, Id, Nodes, Pattern, PatternId, Selector, Step,
    StepId, TextId,
};
use crate::source::{Name, Span};

#[derive(Default, Debug)]
pub struct ModuleInference {
    pub(super) declarations: Vec<InferenceResult>,
    pub(super) arenas: Vec<Arc<InferenceArena>>,
    /// Every declaration, each after the constants that it needs.
    pub order: Vec<DeclarationId>,
}

/// Side tables for the nodes of one declaration.
#[derive(Default, Debug)]
pub struct InferenceResult {
    pub(super) arena: Arc<InferenceArena>,
    pub(super) start: Start,
    pub summary: Summary,
}

/// What is known of a declaration as a whole.
#[derive(Default, Debug)]
pub struct Summary {
    /// The type of a constant, or the result of a function without an annotation, as others see it.
    pub inferred: Option<Type>,
    /// Its type variables as seen from inside.
    pub rigids: TypeList,
    pub(super) uses: Uses,
    /// Whether it can reach foreign code of the user's, or `print`.
    pub has_effects: bool,
    /// Whether it is generic, and can make a Cell or something else that changes. See `order.rs`.
    pub makes_state: bool,
    /// The index of the last declaration that it both uses and is used by, or else its own.
    pub last_of_group: usize,
    /// For an evaluated declaration: the program's own `toString` that fits its value.
    pub printer: Option<Id<Callee>>,
}

/// The indexes of the module's own declarations that one refers to.
pub(super) type Uses = SmallVec<[u32; 4]>;

#[derive(Default, Debug)]
pub struct InferenceArena {
    pub types: Types,
    pub calls: Vec<Callee>,
    pub dictionaries: Vec<Dictionary>,
    pub foreign: Vec<Foreign>,
    pub foreign_calls: Vec<ForeignCall>,
    pub conversions: Vec<Conversion>,
    pub rigids: Vec<Rigid>,
    exprs: Vec<Type>,
    steps: Vec<StepResult>,
    bindings: Vec<Type>,
    patterns: Vec<Type>,
    /// By position in `exprs`.
    names: FxHashMap<usize, DefinitionId>,
}

/// Where the side tables of one declaration start in its arena.
#[derive(Clone, Copy, Default, Debug)]
pub(super) struct Start {
    exprs: u32,
    steps: u32,
    bindings: u32,
    patterns: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct StepResult {
    /// The type of the chain up to and including the step.
    pub ty: Type,
    pub resolution: Resolution,
}

/// A dictionary together with its arena, and so the same for all declarations that share it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct DictionaryKey {
    arena: usize,
    id: Id<Dictionary>,
}

/// The arena while it is written. Node ids are those of the declaration at `start`.
#[derive(Default)]
pub(super) struct Recorder {
    pub arena: InferenceArena,
    pub start: Start,
}

/// What a step of a chain turned out to be.
#[derive(Clone, Copy, Debug)]
pub enum Resolution {
    /// It has an error.
    Unknown,
    /// `.as` and `.using`, which do nothing at run time.
    Transparent,
    Call(Id<Callee>),
    Get,
    Set,
    /// A setter whose argument is a function from the old value to the new one.
    Update,
    /// An object built by its alias.
    Construct,
    Tag(DefinitionId, u32),
    Match,
    Foreign(Id<Foreign>),
    /// The body of a binding.
    Binding(Id<ForeignCall>),
    Import {
        name: TextId,
        specifier: TextId,
    },
}

/// A function, as one call uses it.
#[derive(Debug)]
pub struct Callee {
    pub function: FunctionId,
    pub type_arguments: TypeList,
    /// One for each type variable that an interface constrains.
    pub dictionaries: Vec<Id<Dictionary>>,
    /// The function that a standard one goes through at this call: the program's own `toString` for
    /// `print`, and the `==` that is not structural for `!=`.
    pub delegate: Option<Id<Callee>>,
    /// For `toJson`, `toForeign` and `decode`.
    pub conversion: Option<Id<Conversion>>,
    /// For a binding that is lowered at the call.
    pub external: Option<Id<ForeignCall>>,
}

/// The functions by which a type meets its interfaces.
#[derive(Debug)]
pub enum Dictionary {
    /// The one that the enclosing function was passed for this type variable.
    Given(Id<Rigid>),
    /// The `>` of a key that has none of its own.
    Structural(Id<Conversion>),
    Built {
        ty: Type,
        entries: Vec<Entry>,
        /// It rests on no given dictionary, so one copy serves the whole module.
        is_closed: bool,
    },
}

#[derive(Debug)]
pub struct Entry {
    pub key: Name,
    /// Absent if the type has a property of that name, whose getter it is.
    pub callee: Option<Id<Callee>>,
    pub selector: Selector,
    /// The member's other constrained variables, whose dictionaries follow its arguments.
    pub given: Vec<Id<Rigid>>,
}

/// A type variable as seen from inside its function.
#[derive(Clone, Debug)]
pub struct Rigid {
    pub name: Name,
    pub span: Span,
    pub interfaces: Vec<DefinitionId>,
    pub row: Option<Type>,
}

#[derive(Debug)]
pub struct Foreign {
    pub template: Arc<Template>,
    /// What each hole stands for.
    pub targets: Vec<Target>,
    /// Where each Keli name is written inside the string, without its `k$`.
    pub mentions: Vec<(Span, Target)>,
    /// The declaration that it is written in, which `text` and the bindings belong to.
    pub owner: DeclarationId,
    pub text: TextId,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Target {
    Unknown,
    Local(BindingId),
    /// A constant, or a union as the object of its tags.
    Definition(DefinitionId),
    Tag(DefinitionId, u32),
}

impl Summary {
    /// The module's own declarations that this one refers to.
    pub fn uses(&self) -> impl Iterator<Item = DeclarationId> {
        self.uses.iter().map(|&index| Id::new(index as usize))
    }
}

impl ModuleInference {
    pub fn arenas(&self) -> impl Iterator<Item = &InferenceArena> {
        self.arenas.iter().map(Arc::as_ref)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Callee> {
        self.arenas().flat_map(|arena| &arena.calls)
    }

    pub fn external_calls(&self) -> impl Iterator<Item = &ForeignCall> {
        self.arenas().flat_map(|arena| {
            arena.calls.iter().filter_map(|call| Some(&arena.foreign_calls[call.external?.index()]))
        })
    }

    pub fn foreign(&self) -> impl Iterator<Item = &Foreign> {
        self.arenas().flat_map(|arena| &arena.foreign)
    }
}

impl Index<DeclarationId> for ModuleInference {
    type Output = InferenceResult;

    fn index(&self, declaration: DeclarationId) -> &InferenceResult {
        &self.declarations[declaration.index()]
    }
}

impl InferenceResult {
    pub fn arena(&self) -> &InferenceArena {
        &self.arena
    }

    pub fn types(&self) -> &Types {
        &self.arena.types
    }

    pub fn expr_type(&self, expr: ExprId) -> Type {
        self.arena.exprs[self.start.expr(expr)]
    }

    /// The type of a chain up to and including this step.
    pub fn step_type(&self, step: StepId) -> Type {
        self.arena.steps[self.start.step(step)].ty
    }

    pub fn binding_type(&self, binding: BindingId) -> Type {
        self.arena.bindings[self.start.binding(binding)]
    }

    /// The type of the values that a pattern is held against.
    pub fn pattern_type(&self, pattern: PatternId) -> Type {
        self.arena.patterns[self.start.pattern(pattern)]
    }

    /// The union that the tag in a pattern belongs to.
    pub fn union_of(&self, pattern: PatternId) -> Option<DefinitionId> {
        self.types().kind(self.types().unalias(self.pattern_type(pattern))).as_union()
    }

    pub fn resolution(&self, step: StepId) -> Resolution {
        self.arena.steps[self.start.step(step)].resolution
    }

    /// What a name refers to. `undefined` and `ffi` refer to nothing.
    pub fn definition(&self, name: ExprId) -> Option<DefinitionId> {
        self.arena.names.get(&self.start.expr(name)).copied()
    }

    pub fn dictionary_key(&self, id: Id<Dictionary>) -> DictionaryKey {
        DictionaryKey { arena: Arc::as_ptr(&self.arena).addr(), id }
    }
}

macro_rules! index_arena {
    ($($field:ident: $item:ty),*) => {$(
        impl Index<Id<$item>> for InferenceResult {
            type Output = $item;

            fn index(&self, id: Id<$item>) -> &$item {
                &self.arena.$field[id.index()]
            }
        }
    )*};
}

index_arena!(calls: Callee, dictionaries: Dictionary, foreign: Foreign, foreign_calls: ForeignCall, conversions: Conversion, rigids: Rigid);

impl Start {
    fn expr(self, id: ExprId) -> usize {
        self.exprs as usize + id.index()
    }

    fn step(self, id: StepId) -> usize {
        self.steps as usize + id.index()
    }

    fn binding(self, id: BindingId) -> usize {
        self.bindings as usize + id.index()
    }

    fn pattern(self, id: PatternId) -> usize {
        self.patterns as usize + id.index()
    }
}

impl Recorder {
    pub fn reserve(&mut self, exprs: usize, steps: usize) {
        self.arena.exprs.reserve(exprs);
        self.arena.steps.reserve(steps);
        self.arena.bindings.reserve(exprs / 4);
        self.arena.calls.reserve(steps);
        self.arena.names.reserve(steps / 8);
    }

    /// Adds blank tables for a declaration.
    pub fn allocate(&mut self, nodes: &Nodes) -> Start {
        fn grow<T: Clone>(table: &mut Vec<T>, count: usize, blank: T) -> u32 {
            let start = table.len();
            table.resize(start + count, blank);
            start as u32
        }
        let InferenceArena { exprs, steps, bindings, patterns, .. } = &mut self.arena;
        let unknown = StepResult { ty: Type::ERROR, resolution: Resolution::Unknown };
        Start {
            exprs: grow(exprs, nodes.all::<Expr>().len(), Type::ERROR),
            steps: grow(steps, nodes.all::<Step>().len(), unknown),
            bindings: grow(bindings, nodes.all::<Binding>().len(), Type::ERROR),
            patterns: grow(patterns, nodes.all::<Pattern>().len(), Type::ERROR),
        }
    }

    pub fn record_name(&mut self, name: ExprId, definition: Option<DefinitionId>) {
        self.arena.names.extend(definition.map(|id| (self.start.expr(name), id)));
    }

    pub fn map_types(&mut self, mut change: impl FnMut(Type) -> Type) {
        let InferenceArena { exprs, steps, bindings, patterns, calls, .. } = &mut self.arena;
        let of_steps = steps.iter_mut().map(|step| &mut step.ty);
        let of_calls = calls.iter_mut().flat_map(|callee| &mut callee.type_arguments);
        let all = exprs.iter_mut().chain(of_steps).chain(bindings).chain(patterns).chain(of_calls);
        all.for_each(|ty| *ty = change(*ty));
    }
}

macro_rules! index_recorder {
    ($($table:ident[$position:ident($id:ty)]: $value:ty),*) => {$(
        impl Index<$id> for Recorder {
            type Output = $value;

            fn index(&self, id: $id) -> &$value {
                &self.arena.$table[self.start.$position(id)]
            }
        }

        impl IndexMut<$id> for Recorder {
            fn index_mut(&mut self, id: $id) -> &mut $value {
                &mut self.arena.$table[self.start.$position(id)]
            }
        }
    )*};
}

index_recorder!(exprs[expr(ExprId)]: Type, steps[step(StepId)]: StepResult, bindings[binding(BindingId)]: Type, patterns[pattern(PatternId)]: Type);
