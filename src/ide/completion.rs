//! What can be typed at the cursor: after a dot what fits the receiver, elsewhere the names in scope.

mod matches;
mod objects;
mod paths;
mod ranking;
mod usage;

use rustc_hash::FxHashSet;

use self::ranking::Ranking;
use super::describe::sort_of;
use super::draft::{Draft, StandIn, Text, with_draft};
use super::offers::{Offer, Receiver, starting_with};
use super::pattern_site::Surroundings;
use super::{Analysis, Sort};
use crate::keli::resolve::Type;
use crate::keli::syntax::lexer::{TokenKind, lex};
use crate::keli::syntax::{Binding, DeclarationKind, Expr, ExprKind, Part, Step, StepId, StepKind};
use crate::project::Build;
use crate::source::{FileId, Language, Source, Span};

/// Generated bindings declare thousands of names, which an editor is slow to take in.
const MOST_ITEMS: usize = 400;

pub struct Completions {
    /// The start of a word that is typed already, which each completion replaces.
    pub replaces: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// There were too many, so the editor must ask again as the word grows.
    pub is_incomplete: bool,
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

    fn with_argument(name: &str, placeholder: &str, sort: Sort, detail: String) -> Self {
        let pieces = vec![format!("{name}("), placeholder.into(), ")".into()];
        Self { pieces, ..Self::of_name(name, sort, detail) }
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
    if let Some(paths) = paths::in_import(text.source, offset) {
        return Some(paths);
    }
    let word = word_at(&text.source.text, offset)?;
    let replaces = Span::new(word.start, offset);
    let typed = text.source.slice(replaces);
    let around = Surroundings::new(&text.source.text, word);
    let in_pattern = around.site().and_then(|site| matches::in_pattern(build, text, &site, word));
    let mut items = in_pattern.or_else(|| outside_patterns(build, text, &around, word, typed))?;
    if word.end == offset && text.source.text[offset as usize..].starts_with('(') {
        // Its argument is there already.
        for item in items.iter_mut().filter(|item| item.sort != Sort::Match) {
            item.pieces = item.label.split(' ').take(1).map(String::from).collect();
        }
    }
    let is_incomplete = items.len() > MOST_ITEMS;
    if is_incomplete {
        narrow(&mut items, typed);
    }
    Some(Completions { replaces, items, is_incomplete })
}

/// Keeps those that start with what is `typed`, and then those that have its letters in order.
fn narrow(items: &mut Vec<Completion>, typed: &str) {
    items.retain(|item| has_letters(&item.label, typed));
    items.sort_by_key(|item| !item.label.starts_with(typed));
    items.truncate(MOST_ITEMS);
}

fn has_letters(name: &str, typed: &str) -> bool {
    let mut letters = name.chars();
    typed.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}

fn outside_patterns(
    build: &mut Build,
    text: Text,
    around: &Surroundings,
    word: Span,
    typed: &str,
) -> Option<Vec<Completion>> {
    // Without a result the branch would be a call, whose arguments bind no names.
    let mut mended = text.source.text.clone();
    around.bare_conditions().into_iter().for_each(|end| mended.insert_str(end as usize, ": (_) "));

    let follows_argument = mended[..word.start as usize].trim_end().ends_with(')');
    let takes_argument = follows_argument || around.is_at_key();
    let stand_in = if takes_argument { StandIn::Part(word) } else { StandIn::Word(word) };
    let mut ask = |mended: String| {
        let text = Text { source: &Source::new(text.source.file, mended), ..text };
        with_draft(build, text, Some(stand_in), word.start, |draft| {
            at_stand_in(draft, word.start, typed)
        })
    };
    let mut items = ask(mended.clone());
    // A body with an open bracket has no type, and so neither has a recursive call inside it.
    if items.as_ref().is_none_or(Vec::is_empty)
        && let closers = around.missing_closers()
        && !closers.is_empty()
    {
        mended.insert_str(word.end as usize, &closers);
        items = ask(mended).or(items);
    }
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

fn at_stand_in(draft: Draft, offset: u32, typed: &str) -> Option<Vec<Completion>> {
    let nodes = draft.nodes;
    for (id, step) in nodes.iter::<Step>().filter(|(_, step)| step.span.touches(offset)) {
        let StepKind::Call(call) = step.kind else { continue };
        let parts = &nodes[call.parts];
        match parts.iter().position(|part| part.keyword.span.start == offset) {
            Some(0) => return after_dot(draft, id, offset, typed),
            Some(at) => return after_parts(draft, id, &parts[..at], offset),
            None => {}
        }
    }
    if let Some(keys) = objects::keys(draft, offset) {
        return Some(keys);
    }
    let is_name = |kind| matches!(kind, ExprKind::Name(_) | ExprKind::Local(_));
    let is_expression = nodes
        .all::<Expr>()
        .iter()
        .any(|expr| expr.span == Span::new(offset, offset + 1) && is_name(expr.kind));
    is_expression.then(|| names_in_scope(draft, offset))
}

fn after_dot(draft: Draft, step: StepId, offset: u32, typed: &str) -> Option<Vec<Completion>> {
    let mut probe = draft.probe(Some(step));
    let receiver = draft.receiver(&probe, step)?;
    // A value of no known type fits every binding, and describing thousands would take long.
    let is_unknown = matches!(receiver, Receiver::Value(ty) if probe.is_open(ty));
    let mut bindings = 0;
    let offers = draft.offers(&mut probe, &receiver, offset, |function| {
        if !(is_unknown && function.is_binding) {
            return true;
        }
        let is_wanted =
            bindings < 2 * MOST_ITEMS && has_letters(function.selector.name.as_str(), typed);
        bindings += usize::from(is_wanted);
        is_wanted
    });
    let ranking = Ranking::new(draft, &probe, step);
    Some(match receiver {
        Receiver::Value(ty) if probe.is_error(ty) => Vec::new(),
        Receiver::Value(ty) => ranking.for_value(&mut probe, ty, offers),
        Receiver::Definition(_) => ranking.for_type(offers),
        Receiver::Special(_) => offers.into_iter().map(Completion::from).collect(),
    })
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
    let offers = draft.offers(&mut probe, &receiver, offset, starting_with(written[0].keyword));
    let rests = offers.into_iter().filter_map(|mut offer| {
        for part in written {
            // The properties of an object come in any order.
            let at = offer.parts.iter().position(|own| part.keyword.name == own.keyword);
            offer.parts.remove(at.filter(|&at| at == 0 || offer.sort == Sort::Constructor)?);
        }
        (!offer.parts.is_empty()).then(|| Completion::from(offer))
    });
    // Overloads that differ in an earlier argument go on alike.
    let mut seen = FxHashSet::default();
    let mut items: Vec<_> = rests.filter(|rest| seen.insert(rest.pieces.clone())).collect();
    if matches!(receiver, Receiver::Special("ffi")) {
        items.extend(binding_options(draft, written));
    }
    Some(items)
}

/// What may follow the form of a binding that calls something.
fn binding_options(draft: Draft, written: &[Part]) -> Vec<Completion> {
    if !matches!(written[0].keyword.name.as_str(), "method" | "function" | "new") {
        return Vec::new();
    }
    let option = |name, placeholder, detail: &str| {
        Completion::with_argument(name, placeholder, Sort::Keyword, detail.into())
    };
    let declaration = &draft.world.own_tree[draft.declaration];
    let last = declaration.as_function().and_then(|function| function.parameters.last());
    let spread =
        last.filter(|_| written.iter().all(|part| part.keyword.name != "spread")).map(|last| {
            let name = declaration.nodes[last.binding].word.name.as_str();
            option("spread", name, "Passes the items of the last parameter as separate arguments")
        });
    let passing = option("passing", "\"text\"", "Passes this string before the other arguments");
    [passing].into_iter().chain(spread).collect()
}

/// The words that can be the whole of the declaration's body, if the cursor is at its start.
fn body_keywords(draft: Draft, offset: u32) -> &'static [&'static str] {
    let declaration = &draft.world.own_tree[draft.declaration];
    match &declaration.kind {
        _ if declaration.nodes[declaration.body()].span.start != offset => &[],
        DeclarationKind::Definition(own) if own.generics.is_empty() => {
            &["choice", "interface", "ffi"]
        }
        DeclarationKind::Definition(_) => &["choice", "ffi"],
        DeclarationKind::Function(own) if !own.generics.is_empty() => &["required"],
        _ => &[],
    }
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
    let locals = items.len();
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
    let keyword = |name: &&str| Completion::of_name(name, Sort::Keyword, String::new());
    let anywhere: &[_] = if wants_type { &["Type"] } else { &["ffi", "module", "undefined"] };
    items.splice(locals..locals, body_keywords(draft, offset).iter().map(keyword));
    items.extend(anywhere.iter().map(keyword));
    // An inner name hides the outer ones, which come later.
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.label.clone()));
    items
}
