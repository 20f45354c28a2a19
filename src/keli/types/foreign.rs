//! Checks `ffi.javascript` and `ffi.import`, and gives the `k$` names in foreign code their meaning.

use std::sync::Arc;

use super::waiting::Wait;
use super::{Checker, Foreign, Meaning, Target, errors};
use crate::js::{self, names::underscored};
use crate::keli::foreign::{Names, Segment, translate};
use crate::keli::resolve::{DefinitionId, DefinitionKind, Kind, ModuleInterface, Type};
use crate::keli::syntax::literal::{self, Decoded};
use crate::keli::syntax::{BindingId, Call, Id, StepId, TextId, Word};
use crate::source::{Name, Span};

impl Checker<'_> {
    pub(super) fn check_foreign(&mut self, step: StepId, call: Call) -> Type {
        let texts: Option<Vec<_>> =
            self.tree.arguments(call).map(|argument| self.tree.as_text(argument)).collect();
        self.found.meanings[step.index()] = match (call.selector.name.as_str(), texts.as_deref()) {
            ("javascript", Some(&[code])) => self.check_code(code),
            ("import from", Some(&[name, specifier])) => Meaning::Import { name, specifier },
            _ => return self.fail(errors::invalid_foreign(self.tree[step].span)),
        };
        let ty = self.table.fresh();
        self.foreign_types.insert(ty);
        self.wait(Wait::Foreign(ty));
        let is_users = self.scope.imports.library.is_some();
        self.found.declarations[self.current.index()].has_effects |= is_users;
        ty
    }

    fn check_code(&mut self, text: TextId) -> Meaning {
        let literal = &self.tree[text];
        let decoded =
            literal::string(self.scope.own.source.slice(literal.span), literal.span.start);
        let expr = match js::parse_expression(&literal.value.to_string_lossy()) {
            Ok(expr) => expr,
            Err(error) => {
                self.report(errors::foreign_syntax(
                    Span::at(decoded.source_offset(error.offset)),
                    &error,
                ));
                return Meaning::Unknown;
            }
        };
        let mut names =
            KeliNames { checker: self, decoded, scope: literal.scope, mentions: Vec::new() };
        let (template, targets) = translate(expr, &mut names);
        let foreign =
            Foreign { template: Arc::new(template), targets, mentions: names.mentions, text };
        Meaning::Foreign(Id::push(&mut self.found.foreign, foreign))
    }
}

struct KeliNames<'c, 'a> {
    checker: &'c mut Checker<'a>,
    decoded: Decoded,
    scope: Option<BindingId>,
    mentions: Vec<(Span, Target)>,
}

impl Segment {
    fn bare(&self) -> &str {
        self.text.strip_prefix("k$").unwrap_or(&self.text)
    }

    fn bare_span(&self) -> Span {
        Span::new(self.span.start + (self.text.len() - self.bare().len()) as u32, self.span.end)
    }

    /// The candidate that this is the JavaScript spelling of. One spelled just so comes first.
    fn pick<T>(&self, candidates: impl Iterator<Item = (Name, T)>) -> Option<T> {
        let matching = candidates.filter(|(name, _)| underscored(name.as_str()) == self.bare());
        matching.min_by_key(|(name, _)| *name != self.bare()).map(|(_, found)| found)
    }
}

impl KeliNames<'_, '_> {
    fn local(&self, segment: &Segment) -> Option<BindingId> {
        let tree = self.checker.tree;
        let named = tree.visible(self.scope).filter(|&binding| !tree[binding].is_implicit);
        segment.pick(named.map(|binding| (tree[binding].word.name, binding)))
    }

    fn definition(&mut self, segment: &Segment) -> Option<DefinitionId> {
        let scope = self.checker.scope;
        let name = scope
            .visible()
            .find_map(|module| Some(scope.definition(in_module(module, segment)?).name.name))?;
        // A longer path may never use the answer, so its warnings wait until it is mentioned.
        scope.find(Word { name, span: segment.span }, &mut drop)
    }

    /// The union that a definition is, or is an alias of.
    fn union(&self, id: DefinitionId) -> Option<DefinitionId> {
        let scope = self.checker.scope;
        let types = &scope.module(id.file).types;
        match scope.definition(id).kind {
            DefinitionKind::Union(_) | DefinitionKind::Boolean => Some(scope.original(id)),
            DefinitionKind::Alias(target) => match types.kind(types.unalias(target)) {
                Kind::Union(union) => Some(union),
                _ => None,
            },
            _ => None,
        }
    }

    fn tag(&self, union: DefinitionId, segment: &Segment) -> Option<Target> {
        let definition = self.checker.scope.definition(union);
        let tags = definition.tags().iter().map(|tag| tag.name.name).zip(0..);
        let tag = definition.find_tag(Name::new(segment.bare())).or_else(|| segment.pick(tags))?;
        Some(Target::Tag(union, tag))
    }

    /// `k$Module.k$name`. The original's prelude modules are the standard library here.
    fn qualified(&mut self, module: &Segment, name: &Segment) -> Option<DefinitionId> {
        if !name.text.starts_with("k$") {
            return None;
        }
        let scope = self.checker.scope;
        let mut named =
            scope.visible().filter(|found| underscored(found.file().stem()) == module.bare());
        let declared = named.find_map(|module| in_module(module, name));
        let is_standard = self.definition(module).is_some_and(|id| scope.is_standard(id.file));
        declared.or_else(|| self.definition(name).filter(|_| is_standard))
    }

    fn value(&self, id: DefinitionId) -> Option<Target> {
        let is_constant = self.checker.scope.definition(id).is_constant();
        is_constant.then_some(id).or_else(|| self.union(id)).map(Target::Definition)
    }

    fn resolve_single(&mut self, name: &Segment) -> Target {
        if let Some(binding) = self.local(name) {
            return Target::Local(binding);
        }
        let found = self.definition(name);
        if let Some(id) = found {
            let word = Word { name: self.checker.scope.definition(id).name.name, span: name.span };
            self.checker.scope.find(word, &mut |diagnostic| self.checker.report(diagnostic));
        }
        found.and_then(|id| self.value(id)).unwrap_or_else(|| self.unknown(name, None))
    }

    fn resolve_pair(&mut self, first: &Segment, second: &Segment) -> Option<Target> {
        let definition = self.definition(first);
        let union = definition.and_then(|id| self.union(id));
        if let Some(tag) = union.and_then(|union| self.tag(union, second)) {
            self.mentions.extend(union.map(|union| (first.bare_span(), Target::Definition(union))));
            return Some(tag);
        }
        if let Some(id) = self.qualified(first, second) {
            return self.value(id).or_else(|| Some(self.unknown(second, None)));
        }
        let is_module = self.checker.scope.with_stem(first.bare()).next().is_some();
        (union.is_some() || (is_module && definition.is_none()))
            .then(|| self.unknown(second, union))
    }

    /// Warns if the segment names a private tag, or is the spelling of another name too.
    fn warn_of(&mut self, segment: &Segment, is_alone: bool, target: Target) {
        let (scope, tree) = (self.checker.scope, self.checker.tree);
        let report = &mut |diagnostic| self.checker.report(diagnostic);
        let chosen = match target {
            Target::Unknown => return,
            Target::Local(binding) => tree[binding].word.name,
            Target::Definition(id) => scope.definition(id).name.name,
            Target::Tag(union, tag) => {
                let name = scope.definition(union).tags()[tag as usize].name.name;
                scope.warn_if_private(Word { name, span: segment.span }, union.file, report);
                name
            }
        };
        if chosen == segment.bare() || underscored(chosen.as_str()) != segment.bare() {
            return;
        }
        let spelled_in = |module: &ModuleInterface| {
            let ids = module.spelled(segment.bare());
            ids.map(|id| scope.definition(id).name.name).collect::<Vec<_>>()
        };
        let rivals: Vec<_> = match target {
            Target::Tag(union, _) => {
                scope.definition(union).tags().iter().map(|tag| tag.name.name).collect()
            }
            Target::Definition(id) if !is_alone => spelled_in(scope.module(id.file)),
            _ => {
                let locals = tree.visible(self.scope).map(|binding| tree[binding].word.name);
                locals.chain(scope.visible().flat_map(spelled_in)).collect()
            }
        };
        let others = rivals.into_iter().filter(|&name| name != chosen).map(|name| (name, name));
        if let Some(other) = segment.pick(others) {
            report(errors::ambiguous_foreign_name(segment.span, segment.bare(), chosen, other));
        }
    }

    fn unknown(&mut self, segment: &Segment, union: Option<DefinitionId>) -> Target {
        let (scope, tree) = (self.checker.scope, self.checker.tree);
        let word = Word { name: Name::new(segment.bare()), span: segment.bare_span() };
        let locals = tree.visible(self.scope).map(|binding| tree[binding].word);
        match union {
            Some(union) => self.checker.unknown_tag(union, word),
            None if scope.imports.is_incomplete || self.checker.diagnostics.is_full() => {}
            None => {
                self.checker.report(errors::unknown_foreign_name(scope, segment.span, word, locals))
            }
        }
        Target::Unknown
    }
}

fn in_module(module: &ModuleInterface, segment: &Segment) -> Option<DefinitionId> {
    let name = segment.bare();
    module
        .find(Name::new(name))
        .or_else(|| name.contains('_').then(|| module.spelled(name).next())?)
}

impl Names for KeliNames<'_, '_> {
    type Target = Target;

    fn resolve(&mut self, path: &[Segment]) -> Option<Target> {
        let target = match path {
            [name] => self.resolve_single(name),
            [first, ..] if self.local(first).is_some() => return None,
            [first, second] => self.resolve_pair(first, second)?,
            [module, union, tag] => {
                let owner = self.definition(module).and_then(|id| self.union(id));
                if owner.is_some_and(|owner| self.tag(owner, union).is_some()) {
                    return None;
                }
                let union = self.qualified(module, union).and_then(|id| self.union(id))?;
                self.tag(union, tag).unwrap_or_else(|| self.unknown(tag, Some(union)))
            }
            _ => return None,
        };
        if let Target::Definition(id) = target {
            let definition = self.checker.scope.definition(id);
            self.checker.note_use(id.file, definition.declaration, definition.has_effects());
        }
        let last = path.last()?;
        self.warn_of(last, path.len() == 1, target);
        self.mentions.push((last.bare_span(), target));
        Some(target)
    }

    fn helper(&mut self, name: Name) -> Target {
        Target::Definition(self.checker.scope.standard(name))
    }

    fn source_offset(&self, offset: u32) -> u32 {
        self.decoded.source_offset(offset)
    }
}
