//! What can be typed at the cursor: after a dot what fits the receiver, elsewhere the names in scope.

mod matches;

use rustc_hash::FxHashSet;

use super::describe::sort_of;
use super::draft::{Draft, StandIn, Text, with_draft};
use super::offers::{Offer, Receiver};
use super::pattern_site::Surroundings;
use super::{Analysis, Sort};
use crate::keli::resolve::Type;
use crate::keli::syntax::lexer::{TokenKind, lex};
use crate::keli::syntax::{Binding, Expr, ExprKind, Part, Step, StepId, StepKind};
use crate::project::Build;
use crate::source::{FileId, Language, Source, Span};

pub struct Completions {
    /// The start of a word that is typed already, which each completion replaces.
    pub replaces: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
}

pub struct Completion {
    /// A name, or all keywords of a call.
    pub label: String,
    pub sort: Sort,
    pub detail: String,
    pub docs: Option<String>,
    /// What to insert. The pieces at odd positions are placeholders for the user to replace.
    pub pieces: Vec<String>,
}

impl Completion {
    fn of_name(name: &str, sort: Sort, detail: String) -> Self {
        Self { label: name.into(), sort, detail, docs: None, pieces: vec![name.into()] }
    }
}

impl From<Offer> for Completion {
    fn from(offer: Offer) -> Self {
        let (detail, mut pieces) = (offer.signature().0, vec![String::new()]);
        let keywords: Vec<_> = offer.parts.iter().map(|part| part.keyword).collect();
        for (position, part) in offer.parts.into_iter().enumerate() {
            let before = pieces.pop().unwrap_or_default()
                + if position == 0 { "" } else { " " }
                + part.keyword;
            match part.parameter {
                Some(parameter) => pieces.extend([before + "(", parameter.name, ")".into()]),
                None => pieces.push(before),
            }
        }
        Self { label: keywords.join(" "), sort: offer.sort, detail, docs: offer.docs, pieces }
    }
}

impl Analysis<'_> {
    pub fn completions(&mut self, file: FileId, offset: u32) -> Option<Completions> {
        let buffer =
            self.workspace.buffers.get(&file).filter(|open| open.language == Language::Keli)?;
        complete(&mut self.build, Text { source: &buffer.source, earlier: &[] }, offset)
    }
}

pub(super) fn complete(build: &mut Build, text: Text, offset: u32) -> Option<Completions> {
    let word = word_at(&text.source.text, offset)?;
    let around = Surroundings::new(&text.source.text, word);
    let in_pattern = around.site().and_then(|site| matches::in_pattern(build, text, &site, word));
    let mut items = in_pattern.or_else(|| outside_patterns(build, text, &around, word))?;
    if word.end == offset && text.source.text[offset as usize..].starts_with('(') {
        // Its argument is there already.
        for item in items.iter_mut().filter(|item| item.sort != Sort::Match) {
            item.pieces = item.label.split(' ').take(1).map(String::from).collect();
        }
    }
    Some(Completions { replaces: Span::new(word.start, offset), items })
}

fn outside_patterns(
    build: &mut Build,
    text: Text,
    around: &Surroundings,
    word: Span,
) -> Option<Vec<Completion>> {
    // Without a result the branch would be a call, whose arguments bind no names.
    let mut mended = text.source.text.clone();
    around.bare_conditions().into_iter().for_each(|end| mended.insert_str(end as usize, ": (_) "));
    let text = Text { source: &Source::new(text.source.file, mended), ..text };

    let follows_argument = text.source.text[..word.start as usize].trim_end().ends_with(')');
    let stand_in = if follows_argument { StandIn::Part(word) } else { StandIn::Word(word) };
    let items =
        with_draft(build, text, Some(stand_in), word.start, |draft| at_stand_in(draft, word.start));
    let Some(previous) = around.previous_keyword() else { return items };
    Some(items.into_iter().flatten().chain(matches::keywords_after(previous)).collect())
}

/// The word that is being typed, which may be empty. There is none inside a literal or a comment.
fn word_at(text: &str, offset: u32) -> Option<Span> {
    let lexed = lex(text);
    let is_inside = |span: Span| span.start < offset && offset < span.end;
    let ends_line_comment =
        |span: Span| span.end == offset && !text[span.range()].starts_with("/*");
    if lexed.comments.iter().any(|&comment| is_inside(comment) || ends_line_comment(comment)) {
        return None;
    }
    let before = &lexed.tokens[..lexed.tokens.partition_point(|token| token.span.start < offset)];
    let Some((last, earlier)) = before.split_last().filter(|(last, _)| last.span.end >= offset)
    else {
        return Some(Span::at(offset));
    };
    let follows_dot = earlier.last().is_some_and(|token| token.kind == TokenKind::Dot);
    match last.kind {
        TokenKind::Name => Some(last.span),
        TokenKind::Operator | TokenKind::Equals if follows_dot => Some(last.span),
        TokenKind::StringStart | TokenKind::StringMiddle | TokenKind::StringEnd => None,
        TokenKind::String | TokenKind::Int | TokenKind::Float | TokenKind::Invalid => None,
        _ => Some(Span::at(offset)),
    }
}

fn at_stand_in(draft: Draft, offset: u32) -> Option<Vec<Completion>> {
    let nodes = draft.nodes;
    for (id, step) in nodes.iter::<Step>().filter(|(_, step)| step.span.touches(offset)) {
        let StepKind::Call(call) = step.kind else { continue };
        let parts = &nodes[call.parts];
        match parts.iter().position(|part| part.keyword.span.start == offset) {
            Some(0) => return after_dot(draft, id, offset),
            Some(at) => return after_parts(draft, id, &parts[..at], offset),
            None => {}
        }
    }
    let is_name = |kind| matches!(kind, ExprKind::Name(_) | ExprKind::Local(_));
    let is_expression = nodes
        .all::<Expr>()
        .iter()
        .any(|expr| expr.span == Span::new(offset, offset + 1) && is_name(expr.kind));
    is_expression.then(|| names_in_scope(draft, offset))
}

fn after_dot(draft: Draft, step: StepId, offset: u32) -> Option<Vec<Completion>> {
    let mut probe = draft.probe(Some(step));
    let receiver = draft.receiver(&probe, step)?;
    let union = if let Receiver::Value(ty) = receiver { probe.union(ty) } else { None };
    let offers = draft.offers(&mut probe, &receiver, offset).into_iter().map(Completion::from);
    Some(
        union
            .and_then(|union| matches::whole_match(draft, union))
            .into_iter()
            .chain(offers)
            .collect(),
    )
}

/// The rest of each call that starts with the `written` parts.
fn after_parts(
    draft: Draft,
    step: StepId,
    written: &[Part],
    offset: u32,
) -> Option<Vec<Completion>> {
    let mut probe = draft.probe(Some(step));
    let receiver = draft.receiver(&probe, step)?;
    let rests = draft.offers(&mut probe, &receiver, offset).into_iter().filter_map(|mut offer| {
        for part in written {
            // The properties of an object come in any order.
            let at = offer.parts.iter().position(|own| part.keyword.name == own.keyword);
            offer.parts.remove(at.filter(|&at| at == 0 || offer.sort == Sort::Constructor)?);
        }
        (!offer.parts.is_empty()).then(|| Completion::from(offer))
    });
    // Overloads that differ in an earlier argument go on alike.
    let mut seen = FxHashSet::default();
    Some(rests.filter(|rest| seen.insert(rest.pieces.clone())).collect())
}

fn names_in_scope(draft: Draft, offset: u32) -> Vec<Completion> {
    let (tree, scope, wants_type) =
        (draft.world.own_tree, draft.world.scope, draft.is_in_type(offset));
    let (mut items, mut probe) = (Vec::new(), draft.probe(None));
    if wants_type {
        let variables = tree[draft.declaration].generics().iter();
        items.extend(variables.map(|generic| {
            Completion::of_name(generic.name.name.as_str(), Sort::TypeVariable, String::new())
        }));
    } else {
        for (id, binding) in draft.nodes.iter::<Binding>().rev() {
            if binding.scope.touches(offset) && !binding.is_implicit {
                let ty = if draft.is_checked() { probe.binding_type(id) } else { Type::ERROR };
                items.push(Completion::of_name(
                    binding.word.name.as_str(),
                    Sort::Local,
                    probe.show(ty),
                ));
            }
        }
    }
    for definition in scope.definitions() {
        let Some(id) = scope.find(definition.name, &mut drop) else { continue };
        let sort = sort_of(scope.definition(id));
        if sort != if wants_type { Sort::Constant } else { Sort::Interface } {
            let is_own_constant = sort == Sort::Constant && id.file == scope.own.file();
            let inferred = is_own_constant
                .then(|| probe.show_inferred(scope.definition(id).declaration))
                .flatten();
            let detail = inferred.unwrap_or_else(|| draft.world.definition_head(id));
            let item = Completion::of_name(definition.name.name.as_str(), sort, detail);
            items.push(Completion { docs: draft.world.definition_docs(id), ..item });
        }
    }
    let keywords: &[_] =
        if wants_type { &["Type"] } else { &["ffi", "module", "undefined", "choice"] };
    items.extend(
        keywords.iter().map(|keyword| Completion::of_name(keyword, Sort::Keyword, String::new())),
    );
    // An inner name hides the outer ones, which come later.
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.label.clone()));
    items
}
