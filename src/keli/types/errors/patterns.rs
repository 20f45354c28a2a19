//! The wording of mistakes in patterns and matches.

use super::dot_between_branches;
use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::decision::{Matrix, Missing};
use crate::keli::resolve::{DefinitionId, Kind, Scope};
use crate::keli::syntax::{
    BindingId, Branch, ExprId, Nodes, Part, Pattern, PatternId, PatternKind, Word,
};
use crate::keli::types::matches::Match;
use crate::limits;
use crate::source::{Name, Span};

fn text_at(scope: Scope<'_>, span: Span) -> &str {
    &scope.own.source.text[span.range()]
}

/// The last of the `parts` is the first that keeps a call from being a match.
pub fn faulty_part(scope: Scope, nodes: &Nodes, parts: &[Part]) -> Diagnostic {
    let (&Part { keyword, argument }, earlier) = parts.split_last().expect("a part is at fault");
    let previous = earlier.last().map_or(":", |part| part.keyword.name.as_str());
    let help = match (previous, keyword.name.as_str()) {
        (":" | "then", "if") | ("if" | "or", "or") if let Some(argument) = argument => {
            return not_a_pattern(scope, nodes, argument);
        }
        ("else", _) => "`else` must be the last branch.",
        ("where", "or" | "where" | "and") => {
            "One `where` comes last, after all the patterns. Join conditions inside it: `where(a.and(b))`."
        }
        ("if" | "or", "when" | "if" | "and") => {
            "A condition is written `if(pattern) where(condition): (…)`."
        }
        _ => {
            "A branch is `if(pattern) or(pattern) where(condition): (…)`, of which `or` and `where` are optional."
        }
    };
    let message = format!("A match cannot have `{}` here", keyword.name);
    Diagnostic::error(Code::InvalidPattern, keyword.span, message).help(help)
}

fn not_a_pattern(scope: Scope, nodes: &Nodes, expr: ExprId) -> Diagnostic {
    let (head, steps) = nodes.as_chain(expr);
    let is_union = |&word: &Word| {
        scope.find(word, &mut drop).is_some_and(|id| scope.definition(id).as_union().is_some())
    };
    match nodes.as_word(head).filter(|_| steps.len() == 1).filter(is_union) {
        Some(union) => {
            let message = "A pattern is a dot and a tag, without the union's name";
            Diagnostic::error(Code::UnknownFunction, union.span, message)
                .help("A match is `value.if(.Tag(name)): (…) else (…)`.")
                .fix(format!("Remove `{}`", union.name), union.span, "")
        }
        None => Diagnostic::error(Code::InvalidPattern, nodes[expr].span, "This is not a pattern")
            .help(Pattern::FORMS),
    }
}

pub fn no_payload(
    scope: Scope,
    union: DefinitionId,
    tag: u32,
    inner: Span,
    is_name: bool,
) -> Diagnostic {
    let tag = scope.definition(union).tags()[tag as usize].name;
    let what = if is_name {
        format!("`{}` could name", text_at(scope, inner))
    } else {
        "this could match".into()
    };
    Diagnostic::error(
        Code::TagPayload,
        inner,
        format!("`.{}` carries nothing that {what}", tag.name),
    )
    .note_in(union.file, tag.span, "the tag is declared here")
    .help(format!("Write `if(.{})`.", tag.name))
}

pub(in crate::keli::types) fn wrong_kind(
    scope: Scope,
    pattern: Pattern,
    whole: Match,
    shown: &str,
    kind: Kind,
) -> Diagnostic {
    let wanted = match pattern.kind {
        PatternKind::Tag(..) => None,
        PatternKind::Int(_) => Some("an Int"),
        PatternKind::Array(..) => Some("an Array"),
        PatternKind::Object(_) => Some("an object"),
        _ => Some("a String"),
    };
    let diagnostic = match wanted {
        None => Diagnostic::error(
            Code::NotAUnion,
            whole.subject.span,
            format!("Only a union has tags to match, but this is `{shown}`"),
        ),
        Some(wanted) => {
            let message = format!("This pattern matches {wanted}, but the value is `{shown}`");
            let diagnostic = Diagnostic::error(Code::TypeMismatch, pattern.span, message);
            if whole.inner.is_some() {
                diagnostic
            } else {
                diagnostic.note(whole.subject.span, format!("this is `{shown}`"))
            }
        }
    };
    diagnostic.help(match kind {
        Kind::Int => "An Int is matched by a number: `if(0): (…) else (…)`.".into(),
        Kind::String => "A String is matched by a text, or by its start: `if(\"a\"): (…) if(\"--\".++(rest)): (…)`.".into(),
        Kind::Array => "An Array is matched by its items: `if([]): (…) if([first].++(rest)): (…)`.".into(),
        Kind::Object(_) => "An object is matched by its properties: `if($.key(pattern)): (…)`.".into(),
        Kind::Foreign => "Give the value a type first: `.as(Type)`.".into(),
        Kind::Union(union) if !scope.definition(union).is_foreign() => {
            let tags = scope.definition(union).tags().iter().map(|tag| tag.name.name).filter(|&tag| scope.is_reachable(tag, union.file));
            format!("It is matched by its tags: {}.", list(tags.map(|tag| format!(".{tag}")), "or"))
        }
        _ => "Name the value and test it: `if(x) where(condition): (…)`.".to_string(),
    })
}

pub fn float(scope: Scope, span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidPattern, span, "A Float cannot be a pattern")
        .label("rounding decides whether two Floats are equal")
        .help(format!(
            "Name the value and say how to compare it: `if(x) where(x.==({})): (…)`.",
            text_at(scope, span)
        ))
}

/// `tag` is the one of the matched type that the name is spelled like.
pub fn tag_like_name(Word { name, span }: Word, tag: Option<Name>) -> Diagnostic {
    let message = format!("`{name}` is a new name here, which matches anything");
    let diagnostic = Diagnostic::warning(Code::TagLikeName, span, message);
    match tag {
        Some(tag) => diagnostic
            .help(format!(
                "To match the tag, write `.{tag}`. To take any value, pick another name."
            ))
            .fix(format!("Write `.{tag}`"), span, format!(".{tag}")),
        None => diagnostic.help(
            "A Boolean is matched by `.True` or `.False`. To take any value, pick another name.",
        ),
    }
}

/// The dot in `if(1).or(2)`.
pub fn dot_in_branch(dot: Span, keyword: Name) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidPattern,
        dot,
        format!("No dot stands before `{keyword}` in a match"),
    )
    .help("A branch is `if(pattern) or(pattern) where(condition): (…)`.")
    .fix("Remove the dot", dot, " ")
}

pub fn repeated_name(name: Name, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidPattern, span, format!("`{name}` stands twice in this pattern"))
        .note(first, "it is bound here first")
        .help(format!(
            "To ask for equal values, name them apart and compare them: `where({name}.==(other))`."
        ))
}

pub fn repeated_key(key: Word, first: Span) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidPattern,
        key.span,
        format!("The property `{}` stands twice in this pattern", key.name),
    )
    .note(first, "it is matched here first")
    .help("Remove one of them. For either of two patterns, write `if(…) or(…)`.")
}

pub fn unbound_in_alternative(name: Word, alternative: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidPattern, alternative, format!("This pattern does not bind `{}`", name.name))
        .note(name.span, "another pattern of the branch does")
        .help("All patterns of a branch bind the same names. Write `_` for a value that the branch does not use.")
}

pub fn unknown_key(key: Word, shown: &str, keys: &[Name]) -> Diagnostic {
    let diagnostic = Diagnostic::error(
        Code::UnknownProperty,
        key.span,
        format!("`{shown}` has no property `{}`", key.name),
    );
    match closest(key.name.as_str(), keys.iter().map(|key| key.as_str())) {
        None => diagnostic.help(format!("Its properties are {}.", list(keys, "and"))),
        suggestion => diagnostic.suggest(key.span, suggestion),
    }
}

pub fn too_complex(subject: Span) -> Diagnostic {
    Diagnostic::error(Code::MatchLimit, subject, "This match has too many combinations to check")
        .label(format!("the limit is {} steps", limits::MATCH_STEPS))
        .help("Split it: match one property first, and the others inside its branches.")
}

/// For the alternative of the matrix at this position.
pub fn unreachable(
    scope: Scope,
    nodes: &Nodes,
    branches: &[Branch],
    matrix: &Matrix,
    position: usize,
    union_of: &dyn Fn(PatternId) -> Option<DefinitionId>,
) -> Diagnostic {
    let own = &matrix.alternatives[position];
    let branch = &branches[own.branch];
    let earlier = || {
        matrix.alternatives[..position]
            .iter()
            .filter(|other| !other.has_condition || other.branch == own.branch)
    };
    let cover =
        earlier().find(|other| other.covers(own)).and_then(|other| Some((other, other.pattern?)));
    let flat_tag = |branch: usize| nodes.as_flat_branch(&branches[branch]).map(|(tag, _)| tag);
    if let (Some(tag), Some(first)) =
        (flat_tag(own.branch), cover.and_then(|(other, _)| flat_tag(other.branch)))
    {
        return Diagnostic::error(
            Code::DuplicateBranch,
            tag.span,
            format!("`.{}` has a branch already", tag.name),
        )
        .label("this branch could never run")
        .note(first.span, "the first branch");
    }
    let diagnostic = match own.pattern {
        None => {
            Diagnostic::warning(Code::UnreachableElse, branch.span, "This `else` can never run")
        }
        Some(pattern) => {
            let message = if branch.alternatives.len() > 1 {
                "This pattern can never be reached"
            } else {
                "This branch can never be taken"
            };
            Diagnostic::error(Code::UnreachableBranch, nodes[pattern].span, message)
        }
    };
    let is_odd = |binding: BindingId| {
        let name = nodes[binding].word.name.as_str();
        name.starts_with(char::is_uppercase) || matches!(name, "true" | "false")
    };
    let Some((other, pattern)) = cover else {
        return diagnostic.help(match own.pattern {
            Some(_) if earlier().flat_map(|other| &other.names).any(|name| is_odd(name.0)) => {
                "The branches before it take all its values, since a bare name matches anything. A tag starts with a dot."
            }
            None if branches
                .iter()
                .all(|branch| branch.is_else() || nodes.as_flat_branch(branch).is_some()) =>
            {
                "Every tag has a branch. Without the `else`, you are told when a new tag needs one."
            }
            _ => "The branches before it take all its values. Remove it, or move it ahead of them.",
        });
    };
    // A name that takes what this pattern tests for may have been meant as a tag or a constant.
    let is_bare = matches!(nodes[pattern].kind, PatternKind::Name(_));
    let is_at_fault = |&&(binding, place): &&(BindingId, _)| {
        is_bare || is_odd(binding) || own.tests.iter().any(|test| test.place == place)
    };
    let culprit = other.names.iter().find(is_at_fault);
    let Some(&(binding, _)) = culprit else {
        return diagnostic
            .note(nodes[pattern].span, "this takes all its values first")
            .help("Remove it, or move it ahead of that one.");
    };
    let (mut union, mut span, name) = (None, nodes[pattern].span, nodes[binding].word.name);
    nodes.walk_pattern(pattern, &mut |inner| {
        if matches!(nodes[inner].kind, PatternKind::Name(bound) if bound == binding) {
            (union, span) = (union_of(inner), nodes[inner].span);
        }
    });
    let diagnostic =
        diagnostic.note(span, format!("`{name}` is a new name, which matches anything"));
    let tags = union
        .iter()
        .flat_map(|&union| scope.definition(union).tags())
        .map(|tag| tag.name.name.as_str());
    let comparison = format!("`if(x) where(x.==({name}))`");
    match tags
        .clone()
        .find(|tag| tag.eq_ignore_ascii_case(name.as_str()))
        .or_else(|| closest(name.as_str(), tags))
    {
        Some(tag) => diagnostic
            .help(format!(
                "Did you mean the tag `.{tag}`? To compare with a value, write {comparison}."
            ))
            .fix(format!("Write `.{tag}`"), span, format!(".{tag}")),
        None => diagnostic.help(format!(
            "Did you mean to compare with a value? Write {comparison}. A tag is written `.{name}`."
        )),
    }
}

/// `ty` is the name of the subject's type, and its union if it is one.
pub fn missing_branches(
    scope: Scope,
    subject: Span,
    (ty, union): (&str, Option<DefinitionId>),
    branches: &[Branch],
    missing: &Missing,
) -> Diagnostic {
    const SHOWN: usize = 12;
    if let Some(union) = missing.private {
        let message =
            format!("The other forms of a `{}` are private", scope.definition(union).name.name);
        return Diagnostic::error(Code::MissingBranch, subject, message)
            .help("Add an `else (…)`, or use its functions in place of a match.");
    }
    let last = branches.last().map_or(subject, |last| last.span);
    let names = list(&missing.patterns, "or");
    let diagnostic = match &missing.patterns[..] {
        [only] if only == "_" => Diagnostic::error(
            Code::MissingBranch,
            subject,
            format!("Nothing here handles every other `{ty}`"),
        ),
        _ => {
            Diagnostic::error(Code::MissingBranch, subject, format!("Nothing here handles {names}"))
                .label(format!("this `{ty}` may be {names}"))
        }
    };
    if let Some(dot) = dot_between_branches(scope, last) {
        return diagnostic
            .note(dot, "this dot ends the match")
            .help("No dot stands between the branches of one match.")
            .fix("Remove the dot", dot, " ");
    }
    let first_tag = missing.patterns[0].strip_prefix('.').and_then(|tag| tag.split('(').next());
    let declared = union.zip(first_tag).and_then(|(union, first)| {
        Some((
            union,
            scope.definition(union).tags().iter().find(|tag| tag.name.name == first)?.name,
        ))
    });
    let diagnostic = match (branches.iter().find(|branch| branch.condition.is_some()), declared) {
        (Some(guarded), _) => diagnostic
            .note(guarded.span, "a branch with `where` may not be taken, so it covers nothing"),
        (_, Some((union, tag))) => {
            diagnostic.note_in(union.file, tag.span, format!("`.{}` is declared here", tag.name))
        }
        _ => diagnostic,
    };
    let written = missing.patterns.iter().map(|pattern| format!("if({pattern}): (undefined)"));
    let written: Vec<_> =
        written.chain(missing.is_cut_off.then(|| "else (undefined)".into())).collect();
    let (separator, end) = place_for_branches(&scope.own.source.text, last);
    diagnostic
        .help(format!("Add an `else (…)`, or:\n{}", written[..written.len().min(SHOWN)].join("\n")))
        .fix(
            "Add the missing branches",
            Span::at(end),
            separator.clone() + &written.join(&separator),
        )
}

/// What goes before each new branch, and where the first goes. They get lines of their own if the last has one.
fn place_for_branches(text: &str, last: Span) -> (String, u32) {
    let before = &text[..last.start as usize];
    let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
    let starts_line = before[..before.len() - indentation.len()].ends_with('\n');
    let rest_of_line = text[last.end as usize..].lines().next().unwrap_or_default();
    let has_comment = starts_line && rest_of_line.trim_start().starts_with("//");
    let separator = if starts_line { format!("\n{indentation}") } else { " ".into() };
    (separator, last.end + if has_comment { rest_of_line.len() as u32 } else { 0 })
}
