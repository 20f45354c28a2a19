//! The wording of mistakes in expressions.
//!
//! Messages that only need names are functions here. Those that need to look at types and overloads
//! are methods of the checker, in the modules below.

mod calls;
mod constraints;
mod mismatch;
mod names;
mod suggestions;

use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::js::{Fault, SyntaxError};
use crate::keli::resolve::{DefinitionId, Scope};
use crate::keli::syntax::Word;
use crate::source::{Name, Span};

pub fn unknown_tag(scope: Scope, union: DefinitionId, word: Word) -> Diagnostic {
    let definition = scope.definition(union);
    let tags = definition.tags().iter().map(|tag| tag.name.name.as_str());
    let message = format!("`{}` has no tag `.{}`", definition.name.name, word.name);
    let diagnostic = Diagnostic::error(Code::UnknownTag, word.span, message).note_in(
        union.file,
        definition.name.span,
        "the union is declared here",
    );
    match closest(word.name.as_str(), tags.clone()) {
        None => diagnostic
            .help(format!("Its tags are {}.", list(tags.map(|tag| format!(".{tag}")), "and"))),
        suggestion => diagnostic.suggest(word.span, suggestion),
    }
}

pub fn tag_payload(scope: Scope, union: DefinitionId, tag: u32, span: Span) -> Diagnostic {
    let definition = scope.definition(union);
    let declared = &definition.tags()[tag as usize];
    let message = match declared.payload.map(|payload| scope.writer(union.file).show(payload)) {
        Some(payload) => {
            format!("`.{}` carries one value, of type `{payload}`", declared.name.name)
        }
        None => format!("`.{}` carries nothing, so it takes no argument", declared.name.name),
    };
    Diagnostic::error(Code::TagPayload, span, message)
        .note_in(union.file, declared.name.span, "the tag is declared here")
        .help(format!(
            "Write `{}.{}{}`.",
            definition.name.name,
            declared.name.name,
            declared.payload.map_or(String::new(), |payload| {
                let keys = scope.module(union.file).types.keys(payload);
                let parts: Vec<_> = keys.iter().map(|key| format!("{key}(…)")).collect();
                if parts.is_empty() { "(…)".into() } else { format!("($.{})", parts.join(" ")) }
            })
        ))
}

pub fn missing_payload(scope: Scope, union: DefinitionId, tag: u32, span: Span) -> Diagnostic {
    let label = scope.definition(union).label(tag);
    tag_payload(scope, union, tag, span).help(format!("As a function, that is `x | {label}(x)`."))
}

pub fn nothing_to_bind(scope: Scope, union: DefinitionId, tag: u32, binding: Word) -> Diagnostic {
    let tag = scope.definition(union).tags()[tag as usize].name;
    let message = format!("`.{}` carries nothing that `{}` could name", tag.name, binding.name);
    Diagnostic::error(Code::TagPayload, binding.span, message)
        .note_in(union.file, tag.span, "the tag is declared here")
        .help(format!("Write `if(.{})`.", tag.name))
}

pub fn not_a_union(subject: Span, ty: &str) -> Diagnostic {
    Diagnostic::error(
        Code::NotAUnion,
        subject,
        format!("Only a union has tags to match, but this is `{ty}`"),
    )
    .help("To branch on another value, compare it first: `n.==(0).if(.True): (…) else (…)`.")
}

pub fn duplicate_branch(tag: Word, first: Span) -> Diagnostic {
    Diagnostic::error(
        Code::DuplicateBranch,
        tag.span,
        format!("`.{}` has a branch already", tag.name),
    )
    .label("this branch could never run")
    .note(first, "the first branch")
}

pub fn unreachable_else(span: Span) -> Diagnostic {
    Diagnostic::warning(Code::UnreachableElse, span, "This `else` can never run")
        .help("Every tag has a branch. Without the `else`, you are told when a new tag needs one.")
}

pub fn missing_branches(
    scope: Scope,
    union: DefinitionId,
    missing: &[u32],
    subject: Span,
    last: Span,
) -> Diagnostic {
    const SHOWN: usize = 12;
    let definition = scope.definition(union);
    let tags = || missing.iter().map(|&tag| &definition.tags()[tag as usize]);
    if tags().any(|tag| !scope.is_reachable(tag.name.name, union.file)) {
        let message = format!("The other forms of a `{}` are private", definition.name.name);
        return Diagnostic::error(Code::MissingBranch, subject, message)
            .help("Add an `else (…)`, or use its functions in place of a match.");
    }
    let names = list(tags().map(|tag| format!(".{}", tag.name.name)), "or");
    let branches: Vec<_> = tags()
        .map(|tag| {
            format!("if(.{}{}): (undefined)", tag.name.name, tag.payload.map_or("", |_| "(value)"))
        })
        .collect();
    // New branches go on lines of their own if the last one does.
    let before = &scope.own.source.text[..last.start as usize];
    let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
    let starts_line = before[..before.len() - indentation.len()].ends_with('\n');
    let separator = if starts_line { format!("\n{indentation}") } else { " ".into() };
    let rest_of_line =
        scope.own.source.text[last.end as usize..].lines().next().unwrap_or_default();
    let has_comment = starts_line && rest_of_line.trim_start().starts_with("//");
    let end = last.end + if has_comment { rest_of_line.len() as u32 } else { 0 };
    let first = definition.tags()[missing[0] as usize].name;
    let diagnostic =
        Diagnostic::error(Code::MissingBranch, subject, format!("Nothing here handles {names}"))
            .label(format!("this `{}` may be {names}", definition.name.name));
    if let Some(dot) = dot_between_branches(scope, last) {
        return diagnostic
            .note(dot, "this dot ends the match")
            .help("No dot stands between the branches of one match.")
            .fix("Remove the dot", dot, " ");
    }
    diagnostic
        .note_in(union.file, first.span, format!("`.{}` is declared here", first.name))
        .help(format!(
            "Add an `else (…)`, or:\n{}",
            branches[..branches.len().min(SHOWN)].join("\n")
        ))
        .fix(
            "Add the missing branches",
            Span::at(end),
            separator.clone() + &branches.join(&separator),
        )
}

/// The dot of an `.if(…)` or `.else (…)` that directly follows the branch `last`.
pub fn dot_between_branches(scope: Scope, last: Span) -> Option<Span> {
    let text = &scope.own.source.text;
    let rest = text[last.end as usize..].trim_start().strip_prefix('.')?;
    let end = (text.len() - rest.len()) as u32;
    let is_branch =
        ["if(", "else(", "else ("].iter().any(|start| rest.trim_start().starts_with(start));
    is_branch.then(|| Span::new(end - 1, end))
}

pub fn unknown_alias_property(
    scope: Scope,
    alias: DefinitionId,
    key: Word,
    missing: &[Name],
) -> Diagnostic {
    let declared = scope.definition(alias).name;
    let message = format!("`{}` has no property `{}`", declared.name, key.name);
    let diagnostic = Diagnostic::error(Code::UnknownProperty, key.span, message).note_in(
        alias.file,
        declared.span,
        "its properties are declared here",
    );
    match closest(key.name.as_str(), missing.iter().map(|key| key.as_str())) {
        None if !missing.is_empty() => {
            diagnostic.help(format!("Not given yet: {}.", list(missing, "and")))
        }
        suggestion => diagnostic.suggest(key.span, suggestion),
    }
}

pub fn missing_properties(
    scope: Scope,
    alias: DefinitionId,
    span: Span,
    missing: &[Name],
) -> Diagnostic {
    let declared = scope.definition(alias).name;
    let message = format!("This `{}` lacks {}", declared.name, list(missing, "and"));
    Diagnostic::error(Code::MissingProperty, span, message)
        .note_in(alias.file, declared.span, "its properties are declared here")
        .help(format!("Every property must be given. Add `{}(…)`.", missing[0]))
}

/// `path` starts with the constant and goes round once.
pub fn constant_cycle(path: &[Word]) -> Diagnostic {
    let constant = path[0];
    let message = format!("The constant `{}` needs its own value", constant.name);
    let diagnostic = Diagnostic::error(Code::ConstantCycle, constant.span, message);
    let through = |diagnostic: Diagnostic, pair: &[Word]| {
        diagnostic.note(pair[1].span, format!("`{}` uses `{}`", pair[0].name, pair[1].name))
    };
    let diagnostic = path.windows(2).take(6).fold(diagnostic, through);
    let last = path[path.len() - 1].name;
    diagnostic.help(format!(
        "`{last}` uses `{}`. Only functions and lambdas can be recursive.",
        constant.name
    ))
}

pub fn type_needed(span: Span) -> Diagnostic {
    Diagnostic::error(Code::AnnotationNeeded, span, "The types of this call cannot be inferred")
        .help("Give the function a return type (`| Type`), or the value one with `.as(Type)`.")
}

pub fn invalid_foreign(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidForeign,
        span,
        "`ffi` has two forms, and both take string literals",
    )
    .help("Write `ffi.javascript(\"expression\")` or `ffi.import(\"name\") from(\"module\")`.")
}

pub fn foreign_syntax(span: Span, error: &SyntaxError) -> Diagnostic {
    let too_much = "Move it into a JavaScript file, and reach that with `ffi.import`.";
    let (code, help) = match error.fault {
        Fault::Invalid(_) => (
            Code::ForeignSyntax,
            "Foreign code is one expression of strict JavaScript. Statements go in `(() => { … })()`.",
        ),
        Fault::TooDeep => (Code::NestingLimit, too_much),
        Fault::TooLong => (Code::FileSizeLimit, too_much),
    };
    Diagnostic::error(code, span, error.to_string()).help(help)
}

pub fn unknown_foreign_name(
    scope: Scope,
    span: Span,
    word: Word,
    locals: impl Iterator<Item = Word>,
) -> Diagnostic {
    let known = locals.chain(scope.definitions().map(|definition| definition.name));
    let message = format!(
        "`k${0}` refers to nothing: no parameter, binding, constant or union is named `{0}`",
        word.name
    );
    Diagnostic::error(Code::UnknownForeignName, span, message)
        .suggest(word.span, closest(word.name.as_str(), known.map(|known| known.name.as_str())))
}

pub fn ambiguous_foreign_name(span: Span, spelling: &str, chosen: Name, other: Name) -> Diagnostic {
    let message = format!("`{spelling}` is how JavaScript spells both `{chosen}` and `{other}`");
    Diagnostic::warning(Code::AmbiguousForeignName, span, message)
        .label(format!("this is taken to mean `{chosen}`"))
        .help("Rename one of them, or give it a plain name with `.let(name | …)` first.")
}
