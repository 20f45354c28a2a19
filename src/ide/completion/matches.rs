//! The completions that make up a match: its branches, their keywords, and the parts of patterns.

use rustc_hash::FxHashSet;

use super::Completion;
use crate::ide::Sort;
use crate::ide::draft::{Draft, StandIn, Text, with_draft};
use crate::ide::offers::Receiver;
use crate::ide::pattern_site::{Projection, Site, Wanted};
use crate::keli::resolve::{DefinitionId, Type};
use crate::keli::syntax::{Nodes, PatternId, PatternKind, Step, StepId, StepKind};
use crate::keli::types::Probe;
use crate::project::Build;
use crate::source::{Name, Span};

/// A match with a branch for each tag.
pub fn whole_match(draft: Draft, union: DefinitionId) -> Option<Completion> {
    let definition = draft.world.scope.definition(union);
    let tags = definition.tags();
    if !tags.iter().all(|tag| draft.may_mention(tag.name, union)) {
        return None;
    }
    let mut pieces = vec![String::new()];
    for tag in tags {
        let start = pieces.pop().unwrap_or_default() + "\n    if(." + tag.name.name.as_str();
        match tag.payload {
            Some(_) => pieces.extend([start + "(", "value".into(), ")): (".into()]),
            None => pieces.push(start + "): ("),
        }
        pieces.extend(["undefined".into(), ")".into()]);
    }
    let detail = format!("Match every tag of {}", definition.name.name);
    Some(Completion { pieces, ..Completion::of_name("if", Sort::Match, detail) })
}

/// A match for a value whose branches cannot be listed.
pub fn open_match() -> Completion {
    let pieces = ["\n    if(", "pattern", "): (", "undefined", ")\n    else (", "undefined", ")"];
    let item = Completion::of_name("if", Sort::Match, "Match against patterns".into());
    Completion { pieces: pieces.map(String::from).into(), ..item }
}

/// What may follow the part of a match that has this keyword.
pub fn keywords_after(previous: &str) -> Vec<Completion> {
    let keyword = |name, detail: &str, pieces: &[&str]| Completion {
        pieces: pieces.iter().map(|&piece| piece.into()).collect(),
        ..Completion::of_name(name, Sort::Keyword, detail.into())
    };
    match previous {
        "if" | "or" => vec![
            keyword("or", "Another pattern for this branch", &["or(", "pattern", ")"]),
            keyword("where", "A condition for this branch", &["where(", "condition", ")"]),
        ],
        ":" | "then" => vec![
            keyword("if", "Another branch", &["if(", "pattern", "): (", "undefined", ")"]),
            keyword("else", "The branch for all other values", &["else (", "undefined", ")"]),
        ],
        _ => Vec::new(),
    }
}

/// Nothing if the value has no such part. Then the `if` may be a function's.
pub fn in_pattern(
    build: &mut Build,
    text: Text,
    site: &Site,
    word: Span,
) -> Option<Vec<Completion>> {
    let stand_in = match site.wanted {
        // An unknown tag would keep the checker from telling the union by the other tags.
        Wanted::Tag(dot) => StandIn::Word(Span::new(dot, word.end)),
        _ => StandIn::Part(word),
    };
    with_draft(build, text, Some(stand_in), site.dot, |draft| {
        let (step, _) = draft.nodes.iter::<Step>().find(|(_, step)| step.span.start == site.dot)?;
        let mut probe = draft.probe(Some(step));
        let Receiver::Value(subject) = draft.receiver(&probe, step)? else { return None };
        let ty = site.path.iter().try_fold(subject, |ty, part| project(&mut probe, ty, part))?;
        match &site.wanted {
            Wanted::Tag(_) => {
                let taken = site.path.is_empty().then(|| taken_tags(draft.nodes, step));
                Some(tags(draft, probe.union(ty)?, &taken.unwrap_or_default()))
            }
            Wanted::Property(written) => {
                let all = Some(probe.properties(ty)).filter(|all| !all.is_empty())?;
                let left = all.into_iter().filter(|(key, _)| !written.contains(&key.as_str()));
                let items = left.map(|(key, ty)| {
                    Completion::with_argument(
                        key.as_str(),
                        key.as_str(),
                        Sort::Property,
                        probe.show(ty),
                    )
                });
                Some(items.collect())
            }
            Wanted::Rest => (probe.is_string(ty) || probe.item(ty).is_some()).then(|| {
                vec![Completion::with_argument("++", "rest", Sort::Keyword, probe.show(ty))]
            }),
        }
    })
}

fn project(probe: &mut Probe, ty: Type, part: &Projection) -> Option<Type> {
    match *part {
        Projection::Payload(tag) => probe.payload(ty, Name::new(tag)),
        Projection::Property(key) => {
            probe.properties(ty).into_iter().find(|(own, _)| *own == key).map(|(_, ty)| ty)
        }
        Projection::Item => probe.item(ty),
    }
}

fn tags(draft: Draft, union: DefinitionId, taken: &FxHashSet<Name>) -> Vec<Completion> {
    let scope = draft.world.scope;
    let open = (0..)
        .zip(scope.definition(union).tags())
        .filter(|(_, tag)| draft.may_mention(tag.name, union) && !taken.contains(&tag.name.name));
    let items = open.map(|(index, tag)| {
        let (name, detail) = (tag.name.name.as_str(), scope.tag_signature(union, index));
        match tag.payload {
            Some(_) => Completion::with_argument(name, "value", Sort::Tag, detail),
            None => Completion::of_name(name, Sort::Tag, detail),
        }
    });
    items.collect()
}

/// The tags that some branch takes whatever they carry.
fn taken_tags(nodes: &Nodes, step: StepId) -> FxHashSet<Name> {
    let StepKind::Match(branches) = nodes[step].kind else { return FxHashSet::default() };
    let unguarded = nodes[branches].iter().filter(|branch| branch.condition.is_none());
    let tags = unguarded.flat_map(|branch| &nodes[branch.alternatives]).filter_map(|pattern| {
        let PatternKind::Tag(tag, payload) = pattern.kind else { return None };
        payload.is_none_or(|payload| is_irrefutable(nodes, payload)).then_some(tag.name)
    });
    tags.collect()
}

fn is_irrefutable(nodes: &Nodes, pattern: PatternId) -> bool {
    match nodes[pattern].kind {
        PatternKind::Wildcard | PatternKind::Name(_) => true,
        PatternKind::Object(fields) => {
            nodes[fields].iter().all(|field| is_irrefutable(nodes, field.pattern))
        }
        _ => false,
    }
}
