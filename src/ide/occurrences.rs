//! Lists every name in a module with what it stands for. Navigation and renaming rest on this.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::World;
use crate::keli::Module;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};
use crate::keli::syntax::{
    BindingId, DeclarationId, ExprId, ExprKind, Id, Part, Slice, Step, StepId, StepKind, Tree,
};
use crate::keli::types::{Inference, Meaning, Target};
use crate::source::{FileId, Name, Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Symbol {
    Local(FileId, BindingId),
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

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Declaration,
    Use,
    /// The keyword of this step.
    Step(StepId),
    /// The key of this value in an object.
    Key(ExprId),
    /// After `k$` in foreign code.
    Foreign,
}

/// In the order of the text.
pub fn occurrences(module: &Module, world: World) -> Vec<Occurrence> {
    let mut list = List { module, world, tree: &module.parsed.tree, found: Vec::new() };
    list.add_declarations();
    list.add_names();
    for (index, expr) in list.tree.exprs.iter().enumerate() {
        match expr.kind {
            ExprKind::Chain { head, steps } => {
                steps.ids().for_each(|step| list.add_step(head, steps, step))
            }
            ExprKind::Object(parts) => {
                list.add_keys(parts, module.inference.expr_types[index] == Type::ERROR)
            }
            _ => {}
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

/// The type of what stands before `step` in its chain.
pub fn receiver_type(
    inference: &Inference,
    head: ExprId,
    steps: Slice<Step>,
    step: StepId,
) -> Type {
    match steps.get(0) == Some(step) {
        true => inference.expr_types[head.index()],
        false => inference.step_types[step.index() - 1],
    }
}

/// The chain that a step belongs to.
pub fn chain_of(tree: &Tree, step: StepId) -> Option<(ExprId, Slice<Step>)> {
    tree.exprs.iter().find_map(|expr| match expr.kind {
        ExprKind::Chain { head, steps } if steps.range().contains(&step.index()) => {
            Some((head, steps))
        }
        _ => None,
    })
}

/// The object type that gives a value of type `ty` its properties.
pub fn object_type(inference: &Inference, ty: Type) -> Type {
    match inference.types.kind(inference.types.unalias(ty)) {
        Kind::Rigid(index, _) => inference.rigids[index as usize].row.unwrap_or(ty),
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
        for (index, binding) in
            tree.bindings.iter().enumerate().filter(|(_, binding)| !binding.is_implicit)
        {
            self.add(
                binding.word.span,
                Symbol::Local(own.file(), Id::new(index)),
                Role::Declaration,
            );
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
        for expr in tree.exprs.iter().filter(|expr| !taken.contains(&expr.span)) {
            if let ExprKind::Local(binding) = expr.kind
                && !tree[binding].is_implicit
            {
                self.add(expr.span, Symbol::Local(file, binding), Role::Use);
            }
        }
        for (&expr, &id) in &inference.names {
            self.add(tree[expr].span, Symbol::Definition(id), Role::Use);
        }
        for &(span, target) in inference.foreign.iter().flat_map(|foreign| &foreign.mentions) {
            match target {
                Target::Local(binding) => {
                    self.add(span, Symbol::Local(file, binding), Role::Foreign)
                }
                Target::Definition(id) => self.add(span, Symbol::Definition(id), Role::Foreign),
                Target::Tag(union, tag) => self.add(span, Symbol::Tag(union, tag), Role::Foreign),
                Target::Unknown => {}
            }
        }
        for &(span, import) in
            self.world.build.get(file).into_iter().flat_map(|loaded| &loaded.imports)
        {
            self.add(span, Symbol::Module(import), Role::Use);
        }
    }

    /// The checker gives no type to an object that is itself a type.
    fn add_keys(&mut self, parts: Slice<Part>, is_type: bool) {
        let parts = &self.tree[parts];
        let keys = hash_of(parts.iter().map(|part| part.keyword.name));
        for Part { keyword, argument } in parts {
            let role = argument.filter(|_| !is_type).map_or(Role::Declaration, Role::Key);
            self.add(keyword.span, Symbol::Property(keyword.name, keys), role);
        }
    }

    fn add_step(&mut self, head: ExprId, steps: Slice<Step>, step: StepId) {
        let (inference, tree, scope) = (&self.module.inference, self.tree, self.world.scope);
        match (tree[step].kind, inference.meaning(step)) {
            (StepKind::Call(call), Meaning::Call(callee)) => {
                let function = inference.calls[callee.index()].function;
                for (position, part) in (0..).zip(&tree[call.parts]) {
                    self.add(
                        part.keyword.span,
                        Symbol::Keyword(function, position),
                        Role::Step(step),
                    );
                }
            }
            (StepKind::Call(call), Meaning::Get | Meaning::Set | Meaning::Update) => {
                let object = object_type(inference, receiver_type(inference, head, steps, step));
                let (key, keys) =
                    (tree.keyword(call), inference.types.keys(object).iter().copied());
                self.add(key.span, property_of(key.name, keys), Role::Step(step));
            }
            (StepKind::Call(call), Meaning::Construct) => self.add_keys(call.parts, false),
            (StepKind::Call(call), Meaning::Tag(union, tag)) => {
                self.add(tree.keyword(call).span, Symbol::Tag(union, tag), Role::Step(step));
            }
            (StepKind::Match(branches), Meaning::Match(union)) => {
                for word in tree[branches].iter().filter_map(|branch| branch.tag) {
                    if let Some(tag) = scope.definition(union).find_tag(word.name) {
                        self.add(word.span, Symbol::Tag(union, tag), Role::Use);
                    }
                }
            }
            _ => {
                if let Some(word) = tree.as_using(step)
                    && let Some(module) = scope.with_stem(word.name.as_str()).next()
                {
                    self.add(word.span, Symbol::Module(module.file()), Role::Use);
                }
            }
        }
    }
}
