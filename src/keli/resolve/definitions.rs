//! Sorts each `name = …` into constant, alias, union or interface, and resolves the types.

use super::{Definition, DefinitionKind, Kind, Resolver, Type, Union, errors};
use crate::keli::syntax::{
    self, DeclarationId, DeclarationKind, ExprId, ExprKind, Id, Nodes, Slice, Step,
};
use crate::source::Span;
use crate::{limits, name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It may be a constant or an alias.
    Unsorted,
    Sorting,
    Sorted,
    Resolving,
    Resolved,
}

const CONSTANT: DefinitionKind =
    DefinitionKind::Constant { ty: Type::ERROR, has_effects: false, makes_state: false };

impl<'a> Resolver<'a> {
    pub(super) fn declare_definitions(&mut self) {
        for (index, declaration) in self.tree.declarations.iter().enumerate() {
            if let DeclarationKind::Definition(definition) = &declaration.kind {
                self.declare(Id::new(index), definition);
            }
        }
        for index in 0..self.own.definitions.len() {
            if self.is_foreign_type(index) {
                (self.own.definitions[index].kind, self.progress[index]) =
                    (DefinitionKind::Foreign, Progress::Sorted);
            }
        }
        for index in 0..self.own.definitions.len() {
            self.sort(index);
        }
        for index in 0..self.own.definitions.len() {
            self.resolve_definition(index);
        }
    }

    fn declare(&mut self, declaration: DeclarationId, syntax: &syntax::Definition) {
        self.current = declaration;
        let index = self.own.definitions.len() as u32;
        self.own.positions[declaration.index()] = index;
        let first = *self.own.by_name.entry(syntax.name.name).or_insert(index);
        if first != index {
            let first = self.own.definitions[first as usize].name.span;
            self.report(errors::duplicate_name(syntax.name, first));
        }
        let kind = self.evident_kind(syntax);
        self.progress.push(if kind.is_some() { Progress::Sorted } else { Progress::Unsorted });
        self.own.definitions.push(Definition {
            literal: None,
            name: syntax.name,
            declaration,
            keywords: syntax.keywords.iter().map(|keyword| keyword.name).collect(),
            generics: Vec::new(),
            kind: kind.unwrap_or(CONSTANT),
        });
    }

    /// The kind, where no other declaration is needed to tell.
    fn evident_kind(&mut self, syntax: &syntax::Definition) -> Option<DefinitionKind> {
        let (head, steps) = self.nodes().as_chain(syntax.body);
        let is_standard = self.imports.library.is_none();
        match self.nodes().as_word(head).map(|word| word.name.as_str()) {
            Some("choice") if !is_standard && self.is_boolean(syntax, steps) => {
                Some(DefinitionKind::Boolean)
            }
            Some("choice") => Some(DefinitionKind::Union(Union::default())),
            Some("interface") if steps.is_empty() => Some(DefinitionKind::Interface(Vec::new())),
            Some("builtin") if is_standard => Some(DefinitionKind::Builtin(self.builtin(syntax))),
            _ if !syntax.generics.is_empty() => Some(DefinitionKind::Alias(Type::ERROR)),
            _ => None,
        }
    }

    fn is_foreign_type(&self, index: usize) -> bool {
        let declaration = &self.tree[self.own.definitions[index].declaration];
        self.foreign_form(&declaration.nodes, declaration.body())
            .is_some_and(|call| call.selector.is(name!("type"), 0))
    }

    /// The one call on `ffi` that a body consists of, unless the program has an `ffi` of its own.
    pub(super) fn foreign_form(
        &self,
        nodes: &syntax::Nodes,
        body: syntax::ExprId,
    ) -> Option<syntax::Call> {
        let (head, steps) = nodes.as_chain(body);
        let word = nodes.as_word(head).filter(|word| word.name == name!("ffi"))?;
        let step = steps.get(0).filter(|_| steps.len() == 1)?;
        nodes.as_call(step).filter(|_| self.scope().find(word, &mut drop).is_none())
    }

    fn is_boolean(&self, syntax: &syntax::Definition, steps: Slice<Step>) -> bool {
        if syntax.name.name != name!("Boolean") || !syntax.generics.is_empty() {
            return false;
        }
        let selectors =
            steps.ids().map(|step| self.nodes().as_call(step).map(|call| call.selector));
        let tags: Vec<_> =
            selectors.map(|tag| tag.map(|tag| (tag.name.as_str(), tag.arity))).collect();
        tags.len() == 2 && tags.contains(&Some(("True", 0))) && tags.contains(&Some(("False", 0)))
    }

    fn builtin(&mut self, syntax: &syntax::Definition) -> Type {
        let kind = match syntax.name.name.as_str() {
            "Int" => Kind::Int,
            "Float" => Kind::Float,
            "String" => Kind::String,
            "Unit" => Kind::Unit,
            "Foreign" => Kind::Foreign,
            "Array" => Kind::Array,
            "Function" => Kind::Function,
            other => panic!("`{other}` is not a built-in type"),
        };
        let parameters =
            (0..).zip(&syntax.generics).map(|(at, generic)| Kind::Parameter(at, generic.name.name));
        let parameters: Vec<_> = parameters.map(|kind| self.own.types.make(kind, &[])).collect();
        self.own.types.make(kind, &parameters)
    }

    /// Looks into another definition, unless too many are being looked into already.
    fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= limits::INFERENCE_DEPTH {
            self.diagnostics.push(errors::chain_too_long(span));
            return None;
        }
        self.depth += 1;
        let result = limits::with_full_stack(|| work(self));
        self.depth -= 1;
        Some(result)
    }

    /// Whether the definition is a type. While it is being decided, nobody knows.
    fn sort(&mut self, index: usize) -> Option<bool> {
        match self.progress[index] {
            Progress::Sorting => return None,
            Progress::Unsorted => {
                self.progress[index] = Progress::Sorting;
                let Definition { name, declaration, .. } = self.own.definitions[index];
                let (nodes, body) = (&self.tree[declaration].nodes, self.tree[declaration].body());
                // Only a faulty program leaves it open, and the guess only picks the message.
                let is_type = self
                    .deeper(name.span, |resolver| resolver.is_type(nodes, body))
                    .flatten()
                    .unwrap_or_else(|| name.name.as_str().starts_with(char::is_uppercase));
                if is_type {
                    self.own.definitions[index].kind = DefinitionKind::Alias(Type::ERROR);
                }
                self.progress[index] = Progress::Sorted;
            }
            _ => {}
        }
        Some(!self.own.definitions[index].is_constant())
    }

    /// `$.age(Int)` is a type and `$.age(36)` a value: the first leaf that is known decides.
    pub(super) fn is_type(&mut self, nodes: &Nodes, expr: ExprId) -> Option<bool> {
        let (head, steps) = nodes.as_chain(expr);
        let word = match nodes[head].kind {
            ExprKind::Missing => return None,
            ExprKind::Local(_) => return Some(false),
            ExprKind::Object(parts) if steps.is_empty() => {
                return nodes[parts].iter().find_map(|part| self.is_type(nodes, part.argument?));
            }
            _ => nodes.as_word(head),
        };
        let Some(word) =
            word.filter(|word| word.name != name!("ffi") && word.name != name!("undefined"))
        else {
            return Some(false);
        };
        let using = steps.get(0).and_then(|step| nodes.as_using(step));
        let steps = steps.skip(usize::from(using.is_some()));
        let id = match using {
            Some(module) => self.scope().find_using(word, module, &mut drop),
            None => self.scope().find(word, &mut drop),
        };
        let Some(step) = steps.get(0) else {
            let id = id?;
            let is_own = id.file == self.own.file();
            return if is_own {
                self.sort(id.index as usize)
            } else {
                Some(!self.scope().definition(id).is_constant())
            };
        };
        let Some(call) =
            nodes.as_call(step).filter(|call| steps.len() == 1 && call.selector.arity > 0)
        else {
            return Some(false);
        };
        if id.is_some_and(|id| self.scope().definition(id).keywords.is_empty()) {
            return Some(false);
        }
        nodes.arguments(call).find_map(|argument| self.is_type(nodes, argument))
    }

    /// Returns false if the definition is being resolved already, and so needs itself.
    pub(super) fn resolve_definition(&mut self, index: usize) -> bool {
        match self.progress[index] {
            Progress::Resolving => return false,
            Progress::Resolved => return true,
            _ => self.progress[index] = Progress::Resolving,
        }
        let declaration = self.own.definitions[index].declaration;
        let outer = std::mem::replace(&mut self.current, declaration);
        let body = self.tree[declaration].body();
        self.own.definitions[index].generics = self.resolve_generics();
        match self.own.definitions[index].kind {
            DefinitionKind::Alias(_) => {
                let target = self
                    .deeper(self.nodes()[body].span, |resolver| resolver.resolve_type(body))
                    .unwrap_or(Type::ERROR);
                self.own.definitions[index].kind = DefinitionKind::Alias(target);
            }
            DefinitionKind::Union(_) => {
                let union = self.resolve_union(body);
                self.own.definitions[index].kind = DefinitionKind::Union(union);
            }
            DefinitionKind::Interface(_) if !self.own.definitions[index].generics.is_empty() => {
                self.report(errors::generic_interface(self.own.definitions[index].name));
            }
            _ => {}
        }
        self.current = outer;
        self.progress[index] = Progress::Resolved;
        true
    }

    fn resolve_union(&mut self, body: ExprId) -> Union {
        let nodes = self.nodes();
        let (_, steps) = nodes.as_chain(body);
        if steps.is_empty() {
            self.report(errors::empty_union(nodes[body].span));
        }
        let mut union = Union::with_capacity(steps.len());
        for step in steps.ids() {
            let Some(call) = nodes.as_call(step) else {
                self.report(errors::invalid_tag(nodes[step].span));
                continue;
            };
            let word = nodes.keyword(call);
            if call.selector.arity > 1 || syntax::lexer::is_operator(word.name.as_str()) {
                self.report(errors::invalid_tag(nodes[step].span));
            }
            for part in &nodes[call.parts] {
                let payload = part.argument.map(|argument| self.resolve_type(argument));
                let tag = part.keyword;
                if let Some(first) = union.find(tag.name) {
                    self.report(errors::duplicate_tag(tag, union.tags[first as usize].name.span));
                    continue;
                }
                union.push(tag, payload);
            }
        }
        union
    }
}
