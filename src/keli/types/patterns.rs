//! Checks one pattern against the type of its value, and gives its names their types.

use super::expressions::Receiver;
use super::matches::Match;
use super::{Checker, Expected, Why, errors};
use crate::keli::resolve::{Kind, Type};
use crate::keli::syntax::{BindingId, Branch, Field, Pattern, PatternId, PatternKind, Word};
use crate::name;
use crate::source::{Name, Span};

impl Checker<'_> {
    /// Each name of a branch must stand exactly once in each of its alternatives.
    pub(super) fn check_names(&mut self, branch: &Branch) {
        let nodes = self.nodes;
        if branch.bindings.is_empty() || nodes.as_flat_branch(branch).is_some() {
            return;
        }
        for alternative in branch.alternatives.ids() {
            let mut found = vec![None; branch.bindings.len()];
            nodes.walk_pattern(alternative, &mut |pattern| {
                if let Pattern { kind: PatternKind::Name(binding), span } = nodes[pattern]
                    && let Some(first) =
                        found[binding.index() - branch.bindings.range().start].replace(span)
                {
                    self.report(errors::patterns::repeated_name(
                        nodes[binding].word.name,
                        span,
                        first,
                    ));
                }
            });
            if let Some((binding, _)) =
                nodes[branch.bindings].iter().zip(found).find(|(_, found)| found.is_none())
            {
                self.report(errors::patterns::unbound_in_alternative(
                    binding.word,
                    nodes[alternative].span,
                ));
            }
        }
    }

    /// Says whether the value is of the pattern's kind.
    pub(super) fn check_pattern(&mut self, id: PatternId, whole: Match) -> bool {
        let (Pattern { kind, span }, ty) = (self.nodes[id], whole.subject.ty);
        self.result[id] = ty;
        let fits = match kind {
            PatternKind::Missing | PatternKind::Wildcard => true,
            PatternKind::Name(binding) => {
                if self.table.is_unknown(ty) || self.is_tag_like_name(id) {
                    self.deferred.names.push((self.current, id));
                }
                self.bind_name(binding, ty, span)
            }
            PatternKind::Int(_) => self.table.unify(ty, Type::INT).is_ok(),
            PatternKind::String(_) => self.table.unify(ty, Type::STRING).is_ok(),
            PatternKind::Float => {
                self.result[id] = self.fail(errors::patterns::float(self.scope, span));
                true
            }
            PatternKind::Prefix(_, rest) => {
                self.table.unify(ty, Type::STRING).is_ok() && self.check_part(rest, ty, whole)
            }
            PatternKind::Array(items, rest) => {
                let item = if self.table.kind(ty) == Kind::Error {
                    Type::ERROR
                } else {
                    self.table.fresh()
                };
                let array = self.table.types.make(Kind::Array, &[item]);
                let parts =
                    items.ids().map(|inner| (inner, item)).chain(rest.map(|rest| (rest, ty)));
                self.table.unify(ty, array).is_ok()
                    && parts.into_iter().all(|(inner, ty)| self.check_part(inner, ty, whole))
            }
            PatternKind::Tag(word, payload) => self.check_tag_pattern(id, word, payload, whole),
            PatternKind::Object(fields) => self.check_fields(id, &self.nodes[fields], whole),
        };
        if !fits {
            let shown = self.show(ty);
            self.report(errors::patterns::wrong_kind(
                self.scope,
                self.nodes[id],
                whole,
                &shown,
                self.table.kind(ty),
            ));
            self.nodes.walk_pattern(id, &mut |inner| {
                self.result[inner] = Type::ERROR;
                if let PatternKind::Name(binding) = self.nodes[inner].kind {
                    self.table.poison(self.result[binding]);
                }
            });
        }
        fits
    }

    /// What is wrong with a part has been reported for the part, so this always says that it fits.
    fn check_part(&mut self, inner: PatternId, ty: Type, whole: Match) -> bool {
        let subject = Receiver { ty, span: self.nodes[inner].span };
        self.check_patterns_or_wait(Match { subject, inner: Some(inner), ..whole });
        true
    }

    fn bind_name(&mut self, binding: BindingId, ty: Type, span: Span) -> bool {
        // Another alternative may have given it a type, or the branch, if the match had to wait.
        let assumed = std::mem::replace(&mut self.result[binding], ty);
        if assumed != Type::ERROR {
            let first = self.nodes[binding].word.span;
            let why = if first == span { Why::Uses } else { Why::FirstAlternative(first) };
            self.require(ty, Expected { ty: assumed, why }, span);
        }
        true
    }

    /// Whether the pattern is a name that reads as a test, though it matches anything: `true`, or `Red`
    /// for `.Red`.
    pub(super) fn is_tag_like_name(&self, id: PatternId) -> bool {
        let PatternKind::Name(binding) = self.nodes[id].kind else { return false };
        let name = self.nodes[binding].word.name;
        boolean_tag(name).is_some() || self.tag_spelled(name, self.result[id]).is_some()
    }

    fn tag_spelled(&self, name: Name, ty: Type) -> Option<Name> {
        let union = self.scope.definition(self.table.kind(ty).as_union()?);
        [name].into_iter().chain(boolean_tag(name)).find(|&tag| union.find_tag(tag).is_some())
    }

    pub(super) fn warn_of_tag_like_names(&mut self) {
        for (owner, id) in std::mem::take(&mut self.deferred.names) {
            self.enter(owner);
            if let Pattern { kind: PatternKind::Name(binding), span } = self.nodes[id]
                && self.is_tag_like_name(id)
            {
                let name = self.nodes[binding].word.name;
                let tag = self.tag_spelled(name, self.result[id]);
                self.report(errors::patterns::tag_like_name(Word { name, span }, tag));
            }
        }
    }

    fn check_tag_pattern(
        &mut self,
        id: PatternId,
        word: Word,
        inner: Option<PatternId>,
        whole: Match,
    ) -> bool {
        let ty = whole.subject.ty;
        let payload = match self.table.kind(ty) {
            Kind::Error => Type::ERROR,
            Kind::Union(union) if self.scope.definition(union).is_foreign() => return false,
            Kind::Union(union)
                if let Some(tag) = self.scope.definition(union).find_tag(word.name) =>
            {
                self.scope
                    .warn_if_private(word, union.file, &mut |diagnostic| self.report(diagnostic));
                let Some(inner) = inner else { return true };
                self.payload(ty, tag).unwrap_or_else(|| {
                    let name = matches!(self.nodes[inner].kind, PatternKind::Name(_));
                    self.fail(errors::patterns::no_payload(
                        self.scope,
                        union,
                        tag,
                        self.nodes[inner].span,
                        name,
                    ))
                })
            }
            Kind::Union(union) => {
                self.unknown_tag(union, word);
                self.result[id] = Type::ERROR;
                Type::ERROR
            }
            _ => return false,
        };
        inner.is_none_or(|inner| self.check_part(inner, payload, whole))
    }

    fn check_fields(&mut self, id: PatternId, fields: &[Field], whole: Match) -> bool {
        let object = self.known_properties(whole.subject.ty);
        if object != Type::ERROR && !self.table.types.is_object(object) {
            return false;
        }
        for (position, &Field { key, pattern }) in fields.iter().enumerate() {
            if let Some(first) =
                fields[..position].iter().find(|earlier| earlier.key.name == key.name)
            {
                self.result[id] = self.fail(errors::patterns::repeated_key(key, first.key.span));
            }
            let ty = self.table.types.property(object, key.name).unwrap_or_else(|| {
                if object != Type::ERROR {
                    let shown = self.show(whole.subject.ty);
                    self.report(errors::patterns::unknown_key(
                        key,
                        &shown,
                        self.table.types.keys(object),
                    ));
                }
                Type::ERROR
            });
            self.check_part(pattern, ty, whole);
        }
        true
    }
}

/// The tag that the standard constant of this name stands for.
fn boolean_tag(name: Name) -> Option<Name> {
    if name == name!("true") {
        Some(name!("True"))
    } else {
        (name == name!("false")).then(|| name!("False"))
    }
}
