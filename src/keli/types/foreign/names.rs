//! Resolves the `k$` names in foreign code. It needs scopes, but no types.

use crate::diagnostic::Diagnostics;
use crate::js::names::underscored;
use crate::keli::foreign::{Names, Segment};
use crate::keli::resolve::{DefinitionId, DefinitionKind, Kind, ModuleSignature, Scope};
use crate::keli::syntax::literal::Decoded;
use crate::keli::syntax::{BindingId, Nodes, Word};
use crate::keli::types::{Target, errors};
use crate::source::{Name, Span};

pub struct NameResolver<'a> {
    pub scope: Scope<'a>,
    pub nodes: &'a Nodes,
    /// The string that holds the code.
    pub decoded: Decoded,
    /// The innermost binding around that string.
    pub innermost: Option<BindingId>,
    pub mentions: Vec<(Span, Target)>,
    /// The definitions that the code needs at run time.
    pub uses: Vec<DefinitionId>,
    pub diagnostics: Diagnostics,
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

impl NameResolver<'_> {
    fn local(&self, segment: &Segment) -> Option<BindingId> {
        let nodes = self.nodes;
        let named = nodes.visible(self.innermost).filter(|&binding| !nodes[binding].is_implicit);
        segment.pick(named.map(|binding| (nodes[binding].word.name, binding)))
    }

    fn definition(&mut self, segment: &Segment) -> Option<DefinitionId> {
        let scope = self.scope;
        let name = scope
            .visible()
            .find_map(|module| Some(scope.definition(in_module(module, segment)?).name.name))?;
        // A longer path may never use the answer, so its warnings wait until it is mentioned.
        scope.find(Word { name, span: segment.span }, &mut drop)
    }

    /// The union that a definition is, or is an alias of.
    fn union(&self, id: DefinitionId) -> Option<DefinitionId> {
        let scope = self.scope;
        let types = &scope.module(id.file).types;
        match scope.definition(id).kind {
            DefinitionKind::Union(_) | DefinitionKind::Boolean => Some(scope.original(id)),
            DefinitionKind::Alias(target) => match types.kind(types.unalias(target)) {
                Kind::Union(union) if !scope.definition(union).is_foreign() => Some(union),
                _ => None,
            },
            _ => None,
        }
    }

    fn tag(&self, union: DefinitionId, segment: &Segment) -> Option<Target> {
        let definition = self.scope.definition(union);
        let tags = definition.tags().iter().map(|tag| tag.name.name).zip(0..);
        let tag = definition.find_tag(Name::new(segment.bare())).or_else(|| segment.pick(tags))?;
        Some(Target::Tag(union, tag))
    }

    /// `k$Module.k$name`. The original's prelude modules are the standard library here.
    fn qualified(&mut self, module: &Segment, name: &Segment) -> Option<DefinitionId> {
        if !name.text.starts_with("k$") {
            return None;
        }
        let scope = self.scope;
        let mut named =
            scope.visible().filter(|found| underscored(found.file().stem()) == module.bare());
        let declared = named.find_map(|module| in_module(module, name));
        let is_standard = self.definition(module).is_some_and(|id| scope.is_standard(id.file));
        declared.or_else(|| self.definition(name).filter(|_| is_standard))
    }

    fn value(&self, id: DefinitionId) -> Option<Target> {
        let is_constant = self.scope.definition(id).is_constant();
        is_constant.then_some(id).or_else(|| self.union(id)).map(Target::Definition)
    }

    fn resolve_single(&mut self, name: &Segment) -> Target {
        if let Some(binding) = self.local(name) {
            return Target::Local(binding);
        }
        let found = self.definition(name);
        if let Some(id) = found {
            let word = Word { name: self.scope.definition(id).name.name, span: name.span };
            self.scope.find(word, &mut |diagnostic| self.diagnostics.push(diagnostic));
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
        let is_module = self.scope.with_stem(first.bare()).next().is_some();
        (union.is_some() || (is_module && definition.is_none()))
            .then(|| self.unknown(second, union))
    }

    /// Warns if the segment names a private tag, or is the spelling of another name too.
    fn warn_of(&mut self, segment: &Segment, is_alone: bool, target: Target) {
        let (scope, nodes) = (self.scope, self.nodes);
        let report = &mut |diagnostic| self.diagnostics.push(diagnostic);
        let chosen = match target {
            Target::Unknown => return,
            Target::Local(binding) => nodes[binding].word.name,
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
        let spelled_in = |module: &ModuleSignature| {
            let ids = module.spelled(segment.bare());
            ids.map(|id| scope.definition(id).name.name).collect::<Vec<_>>()
        };
        let rivals: Vec<_> = match target {
            Target::Tag(union, _) => {
                scope.definition(union).tags().iter().map(|tag| tag.name.name).collect()
            }
            Target::Definition(id) if !is_alone => spelled_in(scope.module(id.file)),
            _ => {
                let locals = nodes.visible(self.innermost).map(|binding| nodes[binding].word.name);
                locals.chain(scope.visible().flat_map(spelled_in)).collect()
            }
        };
        let others = rivals.into_iter().filter(|&name| name != chosen).map(|name| (name, name));
        if let Some(other) = segment.pick(others) {
            report(errors::ambiguous_foreign_name(segment.span, segment.bare(), chosen, other));
        }
    }

    fn unknown(&mut self, segment: &Segment, union: Option<DefinitionId>) -> Target {
        let (scope, nodes) = (self.scope, self.nodes);
        let word = Word { name: Name::new(segment.bare()), span: segment.bare_span() };
        let locals = nodes.visible(self.innermost).map(|binding| nodes[binding].word);
        match union {
            _ if self.diagnostics.is_full() => {}
            Some(union) => self.diagnostics.push(errors::unknown_tag(scope, union, word)),
            None if scope.imports.is_incomplete => {}
            None => self.diagnostics.push(errors::unknown_foreign_name(
                scope,
                segment.span,
                word,
                locals,
            )),
        }
        Target::Unknown
    }
}

fn in_module(module: &ModuleSignature, segment: &Segment) -> Option<DefinitionId> {
    let name = segment.bare();
    module
        .find(Name::new(name))
        .or_else(|| name.contains('_').then(|| module.spelled(name).next())?)
}

impl Names for NameResolver<'_> {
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
            self.uses.push(id);
        }
        let last = path.last()?;
        self.warn_of(last, path.len() == 1, target);
        self.mentions.push((last.bare_span(), target));
        Some(target)
    }

    fn helper(&mut self, name: Name) -> Target {
        Target::Definition(self.scope.standard(name))
    }

    fn source_offset(&self, offset: u32) -> u32 {
        self.decoded.source_offset(offset)
    }
}
