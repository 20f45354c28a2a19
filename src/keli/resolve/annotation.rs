//! Reads expressions as types and as constraints.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::definitions::Progress;
use super::{
    ConstructorUse, DefinitionId, DefinitionKind, Generic, Kind, Resolver, Type, TypeList, errors,
};
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::{Call, ExprId, ExprKind, Part, Slice, Step, Word};
use crate::source::{Name, Span};
use crate::{limits, name};

impl Resolver<'_> {
    pub(super) fn resolve_type(&mut self, expr: ExprId) -> Type {
        let nodes = self.nodes();
        let span = nodes[expr].span;
        let (head, steps) = nodes.as_chain(expr);
        let ty = match (nodes[head].kind, nodes.as_word(head)) {
            (ExprKind::Missing, _) => Type::ERROR,
            (ExprKind::Object(parts), _) if steps.is_empty() => self.resolve_object(&nodes[parts]),
            (_, Some(word)) => self.resolve_named(word, steps, span),
            _ => self.fail(errors::not_a_type(span)),
        };
        if self.own.types.is_too_large(ty) { self.fail(errors::type_too_large(span)) } else { ty }
    }

    fn fail(&mut self, diagnostic: Diagnostic) -> Type {
        self.report(diagnostic);
        Type::ERROR
    }

    fn resolve_object(&mut self, parts: &[Part]) -> Type {
        let (mut keys, mut properties) = (SmallVec::<[_; 8]>::new(), TypeList::new());
        for &part in &*distinct_properties(parts, &mut |diagnostic| self.report(diagnostic)) {
            keys.push(part.keyword.name);
            properties.push(part.argument.map_or(Type::ERROR, |ty| self.resolve_type(ty)));
        }
        self.own.types.object(&keys, &properties)
    }

    fn resolve_named(&mut self, word: Word, steps: Slice<Step>, span: Span) -> Type {
        let nodes = self.nodes();
        let variables = self.tree[self.current].generics();
        if let Some(index) = variables.iter().position(|generic| generic.name.name == word.name) {
            self.annotations.variables.push((word.span, self.current, index as u32));
            return match steps.is_empty() {
                true => self.own.types.make(Kind::Parameter(index as u32, word.name), &[]),
                false => self.fail(errors::type_arguments(span, word.name, &[])),
            };
        }
        let (found, steps) = self.find(word, steps, "type");
        let call = steps.get(0).and_then(|step| nodes.as_call(step));
        let Some(id) = found else { return Type::ERROR };
        let definition = self.scope().definition(id);
        match definition.kind {
            DefinitionKind::Constant { .. } => {
                return self.fail(errors::constant_as_type(self.scope(), word, id));
            }
            DefinitionKind::Interface(_) => return self.fail(errors::interface_as_type(word)),
            _ => {}
        }
        if steps.len() > 1
            || steps.is_empty() != call.is_none()
            || !self.has_keywords(call, &definition.keywords)
        {
            return self.fail(errors::type_arguments(span, word.name, &definition.keywords));
        }
        let written = call.into_iter().flat_map(|call| nodes.arguments(call));
        let arguments: TypeList = written.map(|argument| self.resolve_type(argument)).collect();
        self.apply(id, word, arguments, span)
    }

    /// Looks a name up, through a `.using` that follows it. Returns the steps after that.
    fn find(
        &mut self,
        word: Word,
        steps: Slice<Step>,
        what: &str,
    ) -> (Option<DefinitionId>, Slice<Step>) {
        let using = steps.get(0).and_then(|step| self.nodes().as_using(step));
        let mut found = Vec::new();
        let id = match using {
            Some(module) => self.scope().find_using(word, module, &mut |fault| found.push(fault)),
            None => self.scope().find(word, &mut |fault| found.push(fault)),
        };
        if id.is_none()
            && using.is_none()
            && !self.imports.is_incomplete
            && !self.diagnostics.is_full()
        {
            found.push(errors::unknown_type(self.scope(), &self.tree[self.current], word, what));
        }
        found.into_iter().for_each(|diagnostic| self.report(diagnostic));
        self.annotations.references.extend(id.map(|id| (word.span, id)));
        (id, steps.skip(usize::from(using.is_some())))
    }

    fn has_keywords(&self, call: Option<Call>, keywords: &[Name]) -> bool {
        let Some(call) = call else { return keywords.is_empty() };
        let written = self.nodes()[call.parts].iter().map(|part| part.keyword.name);
        call.selector.arity > 0 && written.eq(keywords.iter().copied())
    }

    fn apply(&mut self, id: DefinitionId, word: Word, arguments: TypeList, span: Span) -> Type {
        let is_own = id.file == self.own.file();
        let is_union = self.scope().definition(id).as_union().is_some();
        if is_own && !is_union && !self.resolve_definition(id.index as usize) {
            let declared = self.scope().definition(id).name;
            return self.fail(errors::recursive_alias(word, declared.span));
        }
        let ty = match self.scope().definition(id).kind {
            DefinitionKind::Builtin(target) if target <= Type::FOREIGN => return target,
            DefinitionKind::Builtin(target) => self.instantiate(id, target, &arguments),
            DefinitionKind::Alias(target) => {
                let target = self.instantiate(id, target, &arguments);
                self.own.types.alias(id, &arguments, target)
            }
            _ => self.own.types.make(Kind::Union(id), &arguments),
        };
        // A union of this module may not have its constraints yet, so the checker filters these.
        let may_be_constrained = || {
            (is_own && self.progress[id.index as usize] != Progress::Resolved)
                || self.scope().definition(id).generics.iter().any(Generic::is_constrained)
        };
        if !arguments.is_empty() && may_be_constrained() {
            let constructor_use = ConstructorUse { span, constructor: id, arguments };
            self.annotations
                .constructor_uses
                .entry(self.current)
                .or_default()
                .push(constructor_use);
        }
        ty
    }

    fn instantiate(&mut self, owner: DefinitionId, mut target: Type, arguments: &[Type]) -> Type {
        if owner.file != self.own.file() {
            let module = self.imports.module(owner.file);
            target = self.own.types.copy(&module.types, owner.file, target, &mut self.copies);
        }
        self.own.types.substitute(target, arguments)
    }

    /// The type variables of the current declaration.
    pub(super) fn resolve_generics(&mut self) -> Vec<Generic> {
        let all = self.tree[self.current].generics();
        let mut generics: Vec<Generic> = Vec::with_capacity(all.len());
        if let Some(surplus) = all.get(limits::PARAMETERS) {
            self.report(Diagnostic::too_many(surplus.name.span, "type variables"));
        }
        for written in all {
            let mut earlier = generics.iter().take(limits::PARAMETERS);
            if let Some(first) = earlier.find(|first| first.name.name == written.name.name) {
                self.report(errors::duplicate_name(written.name, first.name.span));
            }
            let mut generic = Generic { name: written.name, interfaces: Vec::new(), row: None };
            self.resolve_constraint(written.constraint, &mut generic);
            generics.push(generic);
        }
        generics
    }

    fn resolve_constraint(&mut self, expr: ExprId, generic: &mut Generic) {
        let nodes = self.nodes();
        let (head, steps) = nodes.as_chain(expr);
        if !nodes
            .as_word(head)
            .is_some_and(|word| word.name == name!("Type") || word.name == name!("Any"))
        {
            return self.add_bound(expr, generic);
        }
        let mut calls =
            steps.ids().filter_map(|step| nodes.as_call(step)).flat_map(|call| &nodes[call.parts]);
        if let Some(surplus) = calls.nth(limits::PARAMETERS) {
            return self.report(Diagnostic::too_many(surplus.keyword.span, "bounds"));
        }
        for step in steps.ids() {
            let parts = nodes.as_call(step).map_or(&[][..], |call| &nodes[call.parts]);
            for part in parts {
                match part.argument.filter(|_| part.keyword.name == "extends") {
                    Some(bound) => self.add_bound(bound, generic),
                    None => self.report(errors::invalid_constraint(part.keyword.span)),
                }
            }
            if parts.is_empty() {
                self.report(errors::invalid_constraint(nodes[step].span));
            }
        }
    }

    fn add_bound(&mut self, bound: ExprId, generic: &mut Generic) {
        let (head, steps) = self.nodes().as_chain(bound);
        if let Some(word) = self.nodes().as_word(head) {
            let (found, rest) = self.find(word, steps, "interface");
            let Some(id) = found else { return };
            if matches!(self.scope().definition(id).kind, DefinitionKind::Interface(_))
                && rest.is_empty()
            {
                if !generic.interfaces.contains(&id) {
                    generic.interfaces.push(id);
                }
                return;
            }
        }
        let (row, span) = (self.resolve_type(bound), self.nodes()[bound].span);
        if self.own.types.is_object(row) {
            generic.row =
                Some(generic.row.map_or(row, |earlier| self.merge_rows(earlier, row, span)));
        } else if !self.own.types.has_error(row) {
            self.report(errors::invalid_constraint(span));
        }
    }

    fn merge_rows(&mut self, first: Type, second: Type, span: Span) -> Type {
        let types = &self.own.types;
        let (mut keys, mut properties): (Vec<_>, Vec<_>) = types.properties(first).unzip();
        let mut clash = None;
        for (key, property) in types.properties(second) {
            match types.property(first, key) {
                Some(earlier) if !types.are_same(earlier, property) => clash = Some(key),
                Some(_) => {}
                None => {
                    keys.push(key);
                    properties.push(property);
                }
            }
        }
        if let Some(key) = clash {
            self.report(errors::clashing_rows(span, key));
        }
        self.own.types.object(&keys, &properties)
    }
}

/// The parts of an object type or value, without any that repeats a key. Faults are reported.
pub fn distinct_properties<'a>(
    parts: &'a [Part],
    report: &mut impl FnMut(Diagnostic),
) -> Cow<'a, [Part]> {
    let (mut seen, mut distinct) = (FxHashMap::default(), Cow::Borrowed(&parts[..0]));
    for (position, &part) in parts.iter().enumerate() {
        let key = part.keyword;
        if key.name == name!("_tag") || key.name == name!("_value") {
            report(errors::reserved_property(key));
        }
        // Searching a few keys is quicker than hashing them.
        let first = match parts.len() {
            ..=8 => parts
                .iter()
                .find(|first| first.keyword.name == key.name)
                .map_or(key.span, |first| first.keyword.span),
            _ => *seen.entry(key.name).or_insert(key.span),
        };
        if first != key.span {
            report(errors::duplicate_property(key, first));
        } else if distinct.len() == position {
            distinct = Cow::Borrowed(&parts[..=position]);
        } else {
            distinct.to_mut().push(part);
        }
    }
    distinct
}
