//! Lists every name in a module with what it stands for. Navigation and renaming rest on this.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::World;
use crate::keli::Module;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};
use crate::keli::syntax::{
    Binding, DeclarationId, Expr, ExprId, ExprKind, Id, Nodes, Part, Pattern, PatternId,
    PatternKind, Slice, Step, StepId, StepKind, Tree,
};
use crate::keli::types::{InferenceArena, InferenceResult, Resolution, Target};
use crate::source::{FileId, Name, Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Symbol {
    /// A parameter or binding, by the place that declares it.
    Local(FileId, Span),
    TypeVariable(FileId, DeclarationId, u32),
    Definition(DefinitionId),
    /// One keyword of a function, from zero.
    Keyword(FunctionId, u32),
    Tag(DefinitionId, u32),
    /// Object types are structural, so a property belongs to a set of keys, given as its hash.
    Property(Name, u64),
    Module(FileId),
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub role: Role,
}

/// Its ids are those of the declaration that the occurrence is in.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Declaration,
    Use,
    /// The keyword of this step.
    Step(StepId),
    /// The key of this value in an object.
    Key(ExprId),
    /// The tag of this pattern, or the key before it.
    Pattern(PatternId),
    /// After `k$` in foreign code.
    Foreign,
}

/// In the order of the text.
pub fn occurrences(module: &Module, world: World) -> Vec<Occurrence> {
    let mut list = List { module, world, tree: &module.parsed.tree, found: Vec::new() };
    list.add_declarations();
    list.add_names();
    for owner in list.tree.ids() {
        let (nodes, inference) = (&list.tree[owner].nodes, &module.inference[owner]);
        for (id, expr) in nodes.iter::<Expr>() {
            match expr.kind {
                ExprKind::Chain { head, steps } => {
                    steps.ids().for_each(|step| list.add_step(owner, head, steps, step))
                }
                ExprKind::Object(parts) => {
                    list.add_keys(&nodes[parts], inference.expr_type(id) == Type::ERROR)
                }
                _ => {}
            }
        }
        nodes.iter::<Pattern>().for_each(|(id, _)| list.add_pattern(owner, id));
    }
    for nodes in &list.tree.fragments {
        for expr in nodes.all::<Expr>() {
            if let ExprKind::Object(parts) = expr.kind {
                list.add_keys(&nodes[parts], true);
            }
        }
    }
    list.found.sort_by_key(|occurrence| occurrence.span);
    list.found.dedup_by_key(|occurrence| occurrence.span);
    list.found
}

/// The one under a cursor. Between two that touch, the later one.
pub fn occurrence_at(module: &Module, world: World, offset: u32) -> Option<Occurrence> {
    occurrences(module, world).into_iter().rfind(|occurrence| occurrence.span.touches(offset))
}

/// The step before `step` in its chain, unless the head is.
pub fn previous_step(steps: Slice<Step>, step: StepId) -> Option<StepId> {
    (steps.get(0) != Some(step)).then(|| Id::new(step.index() - 1))
}

/// The object type of what stands before `step` in its chain.
pub fn receiver_object(
    inference: &InferenceResult,
    head: ExprId,
    steps: Slice<Step>,
    step: StepId,
) -> Type {
    let ty = previous_step(steps, step)
        .map_or_else(|| inference.expr_type(head), |previous| inference.step_type(previous));
    object_type(inference.arena(), ty)
}

/// The chain that a step belongs to.
pub fn chain_of(nodes: &Nodes, step: StepId) -> Option<(ExprId, Slice<Step>)> {
    nodes.all::<Expr>().iter().find_map(|expr| match expr.kind {
        ExprKind::Chain { head, steps } if steps.range().contains(&step.index()) => {
            Some((head, steps))
        }
        _ => None,
    })
}

/// The object type that gives a value of type `ty` its properties.
pub fn object_type(arena: &InferenceArena, ty: Type) -> Type {
    match arena.types.kind(arena.types.unalias(ty)) {
        Kind::Rigid(index, _) => arena.rigids[index as usize].row.unwrap_or(ty),
        _ => ty,
    }
}

/// The property `key` of the objects that have exactly these `keys`.
pub fn property_of(key: Name, keys: impl Iterator<Item = Name>) -> Symbol {
    Symbol::Property(key, hash_of(keys))
}

fn hash_of(keys: impl Iterator<Item = Name>) -> u64 {
    keys.map(|key| FxBuildHasher.hash_one(key.as_str())).fold(0, u64::wrapping_add)
}

struct List<'a> {
    module: &'a Module,
    world: World<'a>,
    tree: &'a Tree,
    found: Vec<Occurrence>,
}

impl List<'_> {
    fn add(&mut self, span: Span, symbol: Symbol, role: Role) {
        self.found.push(Occurrence { span, symbol, role });
    }

    fn add_declarations(&mut self) {
        let (own, tree) = (self.world.scope.own, self.tree);
        for (index, definition) in (0..).zip(&own.definitions) {
            let id = self.world.scope.original(own.definition_id(index));
            self.add(definition.name.span, Symbol::Definition(id), Role::Declaration);
            for (tag, declared) in (0..).zip(definition.tags()) {
                self.add(declared.name.span, Symbol::Tag(id, tag), Role::Declaration);
            }
        }
        for (index, function) in (0..).zip(&own.functions) {
            let keywords = tree[function.declaration]
                .as_function()
                .into_iter()
                .flat_map(|syntax| &syntax.keywords);
            for (position, keyword) in (0..).zip(keywords) {
                self.add(
                    keyword.span,
                    Symbol::Keyword(own.function_id(index), position),
                    Role::Declaration,
                );
            }
        }
        for (index, declaration) in tree.declarations.iter().enumerate() {
            for (position, generic) in (0..).zip(declaration.generics()) {
                self.add(
                    generic.name.span,
                    Symbol::TypeVariable(own.file(), Id::new(index), position),
                    Role::Declaration,
                );
            }
        }
        for binding in tree.all_nodes().flat_map(Nodes::all::<Binding>) {
            if !binding.is_implicit {
                let span = binding.word.span;
                self.add(span, Symbol::Local(own.file(), span), Role::Declaration);
            }
        }
    }

    fn add_names(&mut self) {
        let (Module { annotations, inference, .. }, tree) = (self.module, self.tree);
        let file = self.world.scope.own.file();
        for &(span, id) in &annotations.references {
            self.add(span, Symbol::Definition(id), Role::Use);
        }
        for &(span, declaration, position) in &annotations.variables {
            self.add(span, Symbol::TypeVariable(file, declaration, position), Role::Use);
        }
        // In a type, a name means a type even if a parameter has that name too.
        let taken: FxHashSet<_> = self.found.iter().map(|occurrence| occurrence.span).collect();
        for nodes in tree.all_nodes() {
            for expr in nodes.all::<Expr>().iter().filter(|expr| !taken.contains(&expr.span)) {
                if let ExprKind::Local(binding) = expr.kind
                    && !nodes[binding].is_implicit
                {
                    self.add(expr.span, Symbol::Local(file, nodes[binding].word.span), Role::Use);
                }
            }
        }
        for owner in tree.ids() {
            for (id, expr) in tree[owner].nodes.iter::<Expr>() {
                if let ExprKind::Name(_) = expr.kind
                    && let Some(definition) = inference[owner].definition(id)
                {
                    self.add(expr.span, Symbol::Definition(definition), Role::Use);
                }
            }
        }
        for foreign in inference.foreign() {
            for &(span, target) in &foreign.mentions {
                let symbol = match target {
                    Target::Local(binding) => {
                        Symbol::Local(file, tree[foreign.owner].nodes[binding].word.span)
                    }
                    Target::Definition(id) => Symbol::Definition(id),
                    Target::Tag(union, tag) => Symbol::Tag(union, tag),
                    Target::Unknown => continue,
                };
                self.add(span, symbol, Role::Foreign);
            }
        }
        for &(span, import) in
            self.world.build.get(file).into_iter().flat_map(|loaded| &loaded.imports)
        {
            self.add(span, Symbol::Module(import), Role::Use);
        }
    }

    /// The checker gives no type to an object that is itself a type.
    fn add_keys(&mut self, parts: &[Part], is_type: bool) {
        let keys = hash_of(parts.iter().map(|part| part.keyword.name));
        for Part { keyword, argument } in parts {
            let role = argument.filter(|_| !is_type).map_or(Role::Declaration, Role::Key);
            self.add(keyword.span, Symbol::Property(keyword.name, keys), role);
        }
    }

    fn add_pattern(&mut self, owner: DeclarationId, id: PatternId) {
        let (inference, nodes, scope) =
            (&self.module.inference[owner], &self.tree[owner].nodes, self.world.scope);
        match nodes[id].kind {
            // The first alternative declares the name.
            PatternKind::Name(binding) if nodes[binding].word.span != nodes[id].span => {
                let symbol = Symbol::Local(scope.own.file(), nodes[binding].word.span);
                self.add(nodes[id].span, symbol, Role::Use);
            }
            PatternKind::Tag(word, _) => {
                if let Some(union) = inference.union_of(id)
                    && let Some(tag) = scope.definition(union).find_tag(word.name)
                {
                    self.add(word.span, Symbol::Tag(union, tag), Role::Pattern(id));
                }
            }
            PatternKind::Object(fields) => {
                let object = object_type(inference.arena(), inference.pattern_type(id));
                let keys = inference.types().keys(object);
                for field in nodes[fields].iter().filter(|field| keys.contains(&field.key.name)) {
                    let symbol = property_of(field.key.name, keys.iter().copied());
                    self.add(field.key.span, symbol, Role::Pattern(field.pattern));
                }
            }
            _ => {}
        }
    }

    fn add_step(&mut self, owner: DeclarationId, head: ExprId, steps: Slice<Step>, step: StepId) {
        let (inference, nodes, scope) =
            (&self.module.inference[owner], &self.tree[owner].nodes, self.world.scope);
        match (nodes[step].kind, inference.resolution(step)) {
            (StepKind::Call(call), Resolution::Call(callee)) => {
                let function = inference[callee].function;
                for (position, part) in (0..).zip(&nodes[call.parts]) {
                    self.add(
                        part.keyword.span,
                        Symbol::Keyword(function, position),
                        Role::Step(step),
                    );
                }
            }
            (StepKind::Call(call), Resolution::Get | Resolution::Set | Resolution::Update) => {
                let object = receiver_object(inference, head, steps, step);
                let (key, keys) =
                    (nodes.keyword(call), inference.types().keys(object).iter().copied());
                self.add(key.span, property_of(key.name, keys), Role::Step(step));
            }
            (StepKind::Call(call), Resolution::Construct) => {
                self.add_keys(&nodes[call.parts], false)
            }
            (StepKind::Call(call), Resolution::Tag(union, tag)) => {
                self.add(nodes.keyword(call).span, Symbol::Tag(union, tag), Role::Step(step));
            }
            _ => {
                if let Some(word) = nodes.as_using(step)
                    && let Some(module) = scope.with_stem(word.name.as_str()).next()
                {
                    self.add(word.span, Symbol::Module(module.file()), Role::Use);
                }
            }
        }
    }
}
