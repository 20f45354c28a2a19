//! The wording of mistakes in expressions.
//!
//! Messages that only need names are functions here. Those that need to look at types and overloads
//! are methods of the checker, in the modules below.

pub mod bindings;
mod calls;
mod constraints;
mod conversions;
mod mismatch;
mod names;
pub mod patterns;
mod suggestions;
mod swapped;

use std::fmt::Display;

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
    tag_payload(scope, union, tag, span).help(format!(
        "`{label}` is a function only where one is expected. Elsewhere, write `x | {label}(x)`."
    ))
}

pub fn insertion_gives_no_text(value: Span, given: &str) -> Diagnostic {
    let message =
        format!("The `toString` of this value gives `{given}`, but a string needs `String`");
    Diagnostic::error(Code::TypeMismatch, value, message)
        .help("`\\(value)` inserts what `value.toString` gives. Make that a String, or insert something else.")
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

pub fn dot_before_keyword(
    diagnostic: Diagnostic,
    dot: Span,
    keyword: Name,
    whole: impl Display,
) -> Diagnostic {
    diagnostic
        .help(format!("`{keyword}` belongs to the call before it, so drop the dot: `{whole}`."))
        .fix("Remove the dot", dot, " ")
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
        "`{last}` uses `{}`. Break the cycle, or make one of its constants a function.",
        constant.name
    ))
}

/// For a constant that is no literal, and whose way back to itself starts at `used`, inside a lambda.
pub fn computed_recursion(constant: Word, used: Span) -> Diagnostic {
    let name = constant.name;
    let message = format!(
        "The constant `{name}` is computed, so it cannot refer to itself, even inside a lambda"
    );
    Diagnostic::error(Code::ConstantCycle, constant.span, message)
        .note(used, format!("the computation could reach this before `{name}` has its value"))
        .help("Only a literal can: a lambda, or an object, array or tag that is made of literals.")
        .help(format!(
            "Make it a function, `(_ Unit).{name} | Type = …`, and use it as `unit.{name}`."
        ))
}

pub fn type_needed(span: Span) -> Diagnostic {
    Diagnostic::error(Code::AnnotationNeeded, span, "The types of this call cannot be inferred")
        .help("Give the function a return type (`| Type`), or the value one with `.as(Type)`.")
}

pub fn invalid_foreign(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidForeign, span, "This is none of the forms of `ffi`, which all take string literals").help(
        "A binding is `ffi.method(\"name\")`, `ffi.property(\"name\")`, `ffi.function(\"name\")`, `ffi.new(\"Name\")` or `ffi.cast`, \
         and a type `Name = ffi.type`. Unchecked are `ffi.javascript(\"expression\")` and `ffi.import(\"name\") from(\"module\")`.",
    )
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

pub fn invalid_regex(span: Span, pattern: &str, fault: &str) -> Diagnostic {
    let has_flags = pattern.split("(?").skip(1).any(|rest| {
        let after = rest.trim_start_matches(['i', 'm', 's', 'x', 'u']);
        after.len() < rest.len() && after.starts_with(')')
    });
    let mut characters = pattern.chars();
    let needless =
        std::iter::from_fn(|| characters.find(|&it| it == '\\').and_then(|_| characters.next()))
            .find(|&escaped| {
                !escaped.is_ascii_alphanumeric() && !r"^$\.*+?()[]{}|/".contains(escaped)
            });
    let help = match needless.filter(|_| fault.contains("escape")) {
        Some(plain) => format!(
            "`{plain}` means itself here, so remove the backslash. JavaScript's flag `u`, which every Regex has, allows no needless one."
        ),
        None if has_flags => {
            "A flag is set by a function, not in the pattern: `\"a\".toRegex.ignoringCase`, or `.multiline`.".into()
        }
        None if fault.contains("escape") => {
            "It is JavaScript's syntax, with the flag `u`, which has no such escape. A backslash itself is `\"\"\"\\\\\"\"\"`.".into()
        }
        None => "It is JavaScript's syntax, with the flag `u`. To match a character such as `(` itself, put a backslash before it, in a raw string: `\"\"\"\\(\"\"\"`.".into(),
    };
    Diagnostic::error(Code::InvalidRegex, span, fault.to_string()).help(help)
}

pub fn generic_cell(span: Span, shown: &str) -> Diagnostic {
    Diagnostic::error(
        Code::AnnotationNeeded,
        span,
        format!("The type of this constant is not fully known: `{shown}`"),
    )
    .label(
        "it may hold something that changes, so one use could put in what another does not expect",
    )
    .help("Say what it holds, with `.as(Type)`: `[].as(Array.of(Int)).toCell`.")
}
