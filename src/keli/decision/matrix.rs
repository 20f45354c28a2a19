//! Flattens patterns: each becomes a list of tests, and of names, at places inside the value.

use rustc_hash::FxHashMap;

use crate::keli::resolve::{DefinitionId, Scope};
use crate::keli::syntax::{BindingId, Branch, Nodes, PatternId, PatternKind, TextId};
use crate::source::Name;

/// An index into [`Matrix::places`]. The value itself is place 0.
pub type PlaceId = usize;

/// The way from one place to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Payload(DefinitionId, u32),
    Property(Name),
    Item(usize),
    /// What follows so many items of an array.
    LaterItems(usize),
    /// What follows so many UTF-16 units of a string.
    LaterText(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    Tag(DefinitionId, u32),
    Int(i64),
    /// In UTF-16, as JavaScript compares it.
    Text(Vec<u16>),
    Prefix(Vec<u16>),
    Length(usize),
    LeastLength(usize),
}

pub struct Test {
    pub place: PlaceId,
    pub condition: Condition,
}

/// One pattern of a branch, or an `else`.
pub struct Alternative {
    pub branch: usize,
    pub pattern: Option<PatternId>,
    pub has_condition: bool,
    /// That of a place comes before those of its parts.
    pub tests: Vec<Test>,
    pub names: Vec<(BindingId, PlaceId)>,
}

pub struct Matrix {
    /// For each place but the first: the place that it is a part of.
    pub places: Vec<Option<(PlaceId, Part)>>,
    pub alternatives: Vec<Alternative>,
}

struct Flattener<'a> {
    nodes: &'a Nodes,
    scope: Scope<'a>,
    union_of: &'a dyn Fn(PatternId) -> Option<DefinitionId>,
    places: Vec<Option<(PlaceId, Part)>>,
    ids: FxHashMap<(PlaceId, Part), PlaceId>,
}

impl Matrix {
    /// `union_of` gives the union that a tag belongs to. Nothing comes of patterns with errors.
    pub fn of(
        branches: &[Branch],
        nodes: &Nodes,
        scope: Scope,
        union_of: &dyn Fn(PatternId) -> Option<DefinitionId>,
    ) -> Option<Self> {
        let mut flattener =
            Flattener { nodes, scope, union_of, places: vec![None], ids: FxHashMap::default() };
        let mut alternatives = Vec::new();
        for (branch, written) in branches.iter().enumerate() {
            for pattern in
                written.alternatives.ids().map(Some).chain(written.is_else().then_some(None))
            {
                let has_condition = written.condition.is_some();
                let mut alternative = Alternative {
                    branch,
                    pattern,
                    has_condition,
                    tests: Vec::new(),
                    names: Vec::new(),
                };
                if let Some(pattern) = pattern {
                    flattener.flatten(pattern, 0, &mut alternative)?;
                }
                alternatives.push(alternative);
            }
        }
        Some(Self { places: flattener.places, alternatives })
    }
}

impl Alternative {
    /// Whether it fits every value that `other` does.
    pub fn covers(&self, other: &Self) -> bool {
        let implies = |given: &Condition, wanted: &Condition| match (given, wanted) {
            (Condition::Text(text) | Condition::Prefix(text), Condition::Prefix(prefix)) => {
                text.starts_with(prefix)
            }
            (
                Condition::Length(length) | Condition::LeastLength(length),
                Condition::LeastLength(least),
            ) => length >= least,
            _ => given == wanted,
        };
        self.tests.iter().all(|wanted| {
            other.tests.iter().any(|given| {
                given.place == wanted.place && implies(&given.condition, &wanted.condition)
            })
        })
    }
}

impl Flattener<'_> {
    fn place(&mut self, whole: PlaceId, part: Part) -> PlaceId {
        *self.ids.entry((whole, part)).or_insert_with(|| {
            self.places.push(Some((whole, part)));
            self.places.len() - 1
        })
    }

    fn flatten(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
        into: &mut Alternative,
    ) -> Option<()> {
        let nodes = self.nodes;
        let mut test = |condition| into.tests.push(Test { place, condition });
        match nodes[pattern].kind {
            PatternKind::Missing | PatternKind::Float => return None,
            PatternKind::Wildcard => {}
            PatternKind::Name(binding) => into.names.push((binding, place)),
            PatternKind::Int(value) => test(Condition::Int(value as i64)),
            PatternKind::String(text) => test(Condition::Text(self.units(text))),
            PatternKind::Tag(word, payload) => {
                let union = (self.union_of)(pattern)?;
                let tag = self.scope.definition(union).find_tag(word.name)?;
                test(Condition::Tag(union, tag));
                if let Some(payload) = payload {
                    let place = self.place(place, Part::Payload(union, tag));
                    self.flatten(payload, place, into)?;
                }
            }
            PatternKind::Object(fields) => {
                for field in &nodes[fields] {
                    let place = self.place(place, Part::Property(field.key.name));
                    self.flatten(field.pattern, place, into)?;
                }
            }
            PatternKind::Prefix(..) => return self.flatten_text(pattern, place, into),
            PatternKind::Array(..) => return self.flatten_array(pattern, place, into),
        }
        Some(())
    }

    /// `"a".++("b".++(rest))` is `"ab".++(rest)`.
    fn flatten_text(
        &mut self,
        mut pattern: PatternId,
        place: PlaceId,
        into: &mut Alternative,
    ) -> Option<()> {
        let mut units = Vec::new();
        while let PatternKind::Prefix(text, rest) = self.nodes[pattern].kind {
            units.extend(self.units(text));
            pattern = rest;
        }
        if let PatternKind::String(text) = self.nodes[pattern].kind {
            units.extend(self.units(text));
            into.tests.push(Test { place, condition: Condition::Text(units) });
            return Some(());
        }
        let rest = self.place(place, Part::LaterText(units.len()));
        into.tests.extend(
            (!units.is_empty()).then_some(Test { place, condition: Condition::Prefix(units) }),
        );
        self.flatten(pattern, rest, into)
    }

    fn flatten_array(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
        into: &mut Alternative,
    ) -> Option<()> {
        let (mut items, mut rest) = (Vec::new(), Some(pattern));
        while let Some(PatternKind::Array(more, after)) = rest.map(|rest| self.nodes[rest].kind) {
            items.extend(more.ids());
            rest = after;
        }
        let condition = if rest.is_some() {
            Condition::LeastLength(items.len())
        } else {
            Condition::Length(items.len())
        };
        into.tests
            .extend((condition != Condition::LeastLength(0)).then_some(Test { place, condition }));
        let rest = rest.map(|rest| (Part::LaterItems(items.len()), rest));
        for (part, inner) in
            items.into_iter().enumerate().map(|(index, item)| (Part::Item(index), item)).chain(rest)
        {
            let place = self.place(place, part);
            self.flatten(inner, place, into)?;
        }
        Some(())
    }

    fn units(&self, text: TextId) -> Vec<u16> {
        self.nodes[text].value.to_ill_formed_utf16().collect()
    }
}
