//! Writes the values that no branch takes as patterns, in an order in which each can be reached.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Class, Condition, Decision, Matrix, Node, NodeId, Part, PlaceId};
use crate::keli::resolve::{DefinitionId, Scope};

/// A pattern of n items misses n shorter arrays, whose text grows with the square of n.
const MOST_BYTES: usize = 100_000;

pub struct Missing {
    pub patterns: Vec<String>,
    /// There are more than were asked for, or than anyone would paste.
    pub is_cut_off: bool,
    /// A union with a missing tag that the module cannot name.
    pub private: Option<DefinitionId>,
}

pub fn missing_patterns(
    decision: &Decision,
    matrix: &Matrix,
    scope: Scope,
    most: usize,
) -> Missing {
    let mut can_fail = Vec::new();
    for node in &decision.nodes {
        can_fail.push(matches!(node, Node::Fail) || node.successors().any(|next| can_fail[next]));
    }
    let mut parts = vec![Vec::new(); matrix.places.len()];
    for (place, &(whole, part)) in matrix
        .places
        .iter()
        .enumerate()
        .filter_map(|(place, origin)| Some((place, origin.as_ref()?)))
    {
        parts[whole].push((part, place));
    }
    let missing = Missing { patterns: Vec::new(), is_cut_off: false, private: None };
    let mut finder = Finder {
        decision,
        scope,
        can_fail,
        parts,
        path: FxHashMap::default(),
        missing,
        most,
        bytes: 0,
    };
    finder.visit(decision.root());
    finder.missing
}

struct Finder<'a> {
    decision: &'a Decision,
    scope: Scope<'a>,
    can_fail: Vec<bool>,
    parts: Vec<Vec<(Part, PlaceId)>>,
    /// What the tests on the way to the node at hand have found.
    path: FxHashMap<PlaceId, Condition>,
    missing: Missing,
    most: usize,
    bytes: usize,
}

impl Finder<'_> {
    fn visit(&mut self, node: NodeId) {
        match &self.decision.nodes[node] {
            _ if !self.can_fail[node] || self.missing.is_cut_off => {}
            Node::Fail if self.missing.patterns.len() == self.most || self.bytes > MOST_BYTES => {
                self.missing.is_cut_off = true
            }
            Node::Fail => {
                let pattern = self.write(Some(0));
                self.bytes += pattern.len();
                self.missing.patterns.push(pattern);
            }
            Node::Match { otherwise, .. } => otherwise.iter().for_each(|&next| self.visit(next)),
            Node::Test { place, arms } => {
                for (position, (class, next)) in arms.iter().enumerate() {
                    // If the last class goes on alike, its pattern stands for this one's values too.
                    let is_like_rest = matches!(arms.last(), Some((Class::Other, last)) if last == next)
                        && matches!(
                            class,
                            Class::Meets(
                                Condition::Int(_) | Condition::Text(_) | Condition::Prefix(_)
                            )
                        );
                    if !self.can_fail[*next] || is_like_rest {
                        continue;
                    }
                    for condition in self.members(class, &arms[..position]) {
                        _ = condition.map(|condition| self.path.insert(*place, condition));
                        self.visit(*next);
                        self.path.remove(place);
                    }
                }
            }
        }
    }

    /// Conditions that together say what the class does. Other numbers and strings have none.
    fn members(&self, class: &Class, earlier: &[(Class, NodeId)]) -> Vec<Option<Condition>> {
        match (class, earlier.last()) {
            (Class::Meets(condition), _) => vec![Some(condition.clone())],
            (&Class::Shorter(end), last) => {
                let start = match last {
                    Some((Class::Meets(Condition::Length(length)), _)) => length + 1,
                    Some(&(Class::Shorter(end), _)) => end,
                    _ => 0,
                };
                (start..end).map(Condition::Length).map(Some).collect()
            }
            (Class::Other, Some(&(Class::Meets(Condition::Tag(union, _)), _))) => {
                let condition = |(class, _): &(Class, NodeId)| {
                    if let Class::Meets(condition) = class { Some(condition.clone()) } else { None }
                };
                let tested: FxHashSet<_> = earlier.iter().filter_map(condition).collect();
                let tags = (0..self.scope.definition(union).tags().len() as u32)
                    .map(|tag| Condition::Tag(union, tag));
                tags.filter(|tag| !tested.contains(tag)).map(Some).collect()
            }
            (Class::Other, _) => vec![None],
        }
    }

    fn write(&mut self, place: Option<PlaceId>) -> String {
        let Some(place) = place else { return "_".into() };
        let part = |finder: &mut Self, wanted: Part| {
            let found = finder.parts[place]
                .iter()
                .find(|&&(part, _)| part == wanted)
                .map(|&(_, place)| place);
            finder.write(found)
        };
        match self.path.get(&place).cloned() {
            Some(Condition::Tag(union, index)) => {
                let tag = &self.scope.definition(union).tags()[index as usize];
                if !self.scope.is_reachable(tag.name.name, union.file) {
                    self.missing.private = Some(union);
                }
                match tag.payload {
                    Some(_) => {
                        format!(".{}({})", tag.name.name, part(self, Part::Payload(union, index)))
                    }
                    None => format!(".{}", tag.name.name),
                }
            }
            Some(Condition::Int(value)) => value.to_string(),
            Some(Condition::Text(text)) => quoted(&text),
            Some(Condition::Prefix(text)) => format!("{}.++(_)", quoted(&text)),
            Some(condition @ (Condition::Length(length) | Condition::LeastLength(length))) => {
                let items: Vec<_> =
                    (0..length).map(|index| part(self, Part::Item(index))).collect();
                format!(
                    "[{}]{}",
                    items.join(", "),
                    if let Condition::Length(_) = condition { "" } else { ".++(_)" }
                )
            }
            None => {
                let parts = self.parts[place].clone();
                let property = |(part, place)| match part {
                    Part::Property(key) => Some(self.write(Some(place)))
                        .filter(|text| text != "_")
                        .map(|text| format!("{key}({text})")),
                    _ => None,
                };
                let properties: Vec<_> = parts.into_iter().filter_map(property).collect();
                if properties.is_empty() {
                    "_".into()
                } else {
                    format!("$.{}", properties.join(" "))
                }
            }
        }
    }
}

fn quoted(units: &[u16]) -> String {
    let mut text = String::from('"');
    for decoded in char::decode_utf16(units.iter().copied()) {
        _ = match decoded.map_err(|lone| lone.unpaired_surrogate()) {
            Ok(character @ ('"' | '\\' | '\n' | '\r' | '\t')) => {
                write!(text, "{}", character.escape_default())
            }
            Ok(character) if character.is_control() => {
                write!(text, "{}", character.escape_unicode())
            }
            Ok(character) => write!(text, "{character}"),
            Err(lone) => write!(text, "\\u{{{lone:x}}}"),
        };
    }
    text + "\""
}
