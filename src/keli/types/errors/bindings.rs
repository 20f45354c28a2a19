//! The wording of mistakes in bindings, and of types that have no plain form.

use crate::diagnostic::{Code, Diagnostic};
use crate::keli::types::plain_form::Medium;
use crate::limits;
use crate::source::{Name, Span};

/// Why a type cannot be converted.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    Function,
    Promise,
    Variable,
    Foreign,
    NoData,
    NestedBox,
    Unordered,
    Endless,
    Reported,
}

fn example(form: Name) -> &'static str {
    match form.as_str() {
        "type" => "Database = ffi.type",
        "method" => r#"(db Database).exec(sql String) | Unit = ffi.method("exec")"#,
        "property" => r#"(db Database).name | String = ffi.property("name")"#,
        "new" => r#"(path String).open | Database = ffi.new("Database") from("./database.js")"#,
        "call" => "(matcher Matcher).matches(path String) | Boolean = ffi.call",
        "cast" => "(button Button).asElement | Element = ffi.cast",
        _ => r#"(_ Unit).now | Float = ffi.function("Date.now")"#,
    }
}

fn invalid(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::InvalidBinding, span, message.into())
}

pub fn misplaced(span: Span, form: Name) -> Diagnostic {
    let place = if form == "type" {
        "the whole declaration of a type"
    } else {
        "the whole body of a function, whose signature says what crosses"
    };
    invalid(span, format!("`ffi.{form}` must be {place}"))
        .help(format!("Declare it on its own, and use that:\n{}", example(form)))
}

pub fn dot_in_binding(dot: Span, form: Name, keyword: Name) -> Diagnostic {
    let diagnostic = invalid(dot, format!("This dot cuts `{keyword}` off from `ffi.{form}`"));
    super::dot_before_keyword(diagnostic, dot, keyword, format!("ffi.{form}(…) {keyword}(…)"))
}

pub fn no_result(function: Span, form: Name) -> Diagnostic {
    invalid(function, "A binding must state its result").help(format!(
        "The result is checked against that type. It is `Unit` if there is none:\n{}",
        example(form)
    ))
}

pub fn wrong_form(span: Span, form: Name) -> Diagnostic {
    let takes = match form.as_str() {
        "cast" => "nothing, or a string literal that names a class and perhaps `from(\"module\")`",
        "call" => "no argument. `passing(\"text\")` and `spread(…)` may follow",
        "method" => {
            "a string literal, and perhaps `passing(\"text\")` and `spread(…)`. A method belongs to its receiver, not to a module"
        }
        "property" => {
            "a string literal. With a receiver of type Unit, `from(\"module\")` may follow"
        }
        _ => {
            "a string literal, and perhaps `from(\"module\")`, `passing(\"text\")` and `spread(…)`"
        }
    };
    invalid(span, format!("`ffi.{form}` cannot take this"))
        .help(format!("It takes {takes}:\n{}", example(form)))
}

pub fn no_receiver(span: Span, form: Name) -> Diagnostic {
    invalid(span, format!("`ffi.{form}` needs a receiver, but a Unit is not passed"))
        .help("To call a global, write `ffi.function(\"name\")`.")
}

pub fn too_many_parameters(span: Span, message: &str) -> Diagnostic {
    invalid(span, message)
        .label("the function has more parameters")
        .help("To pass them to a method, write `ffi.method(\"name\")`.")
}

pub fn cast_without_box(span: Span) -> Diagnostic {
    invalid(span, "A cast to a class can fail, so its result must be a Box").help(
        r#"It is empty for any other value: (this Element).asInput | Box.of(Input) = ffi.cast("HTMLInputElement")"#,
    )
}

pub fn assigned_export(span: Span) -> Diagnostic {
    invalid(span, "A module's export cannot be assigned")
        .help("Assign a property of one: `ffi.property(\"default.name\") from(\"module\")`.")
}

pub fn invalid_spread(span: Span) -> Diagnostic {
    invalid(span, "`spread` names the last argument, which must be an Array")
        .help(r#"Its items are passed one by one: (parts Array.of(String)).join | String = ffi.function("join") from("node:path") spread(parts)"#)
}

pub fn empty_name(span: Span) -> Diagnostic {
    invalid(span, "A part of this name is empty")
        .help("It is one name, or several with a dot between each two: `\"JSON.parse\"`.")
}

pub fn decode_needs_type(span: Span) -> Diagnostic {
    Diagnostic::error(Code::NotAType, span, "`decode` takes a type, and this is a value")
        .help("Name the type that the result should have: `json.decode(Array.of(Int))`.")
}

/// `part` lies in `whole`, behind the properties and tags of `path`.
pub fn no_plain_form(
    span: Span,
    medium: Medium,
    obstacle: Obstacle,
    [whole, part]: [&str; 2],
    path: &[Name],
) -> Diagnostic {
    let lack = match medium {
        Medium::Json => "has no JSON form",
        Medium::Foreign => "has no plain form",
        Medium::Binding => "cannot cross to JavaScript",
    };
    if obstacle == Obstacle::Endless {
        return Diagnostic::error(
            Code::NoPlainForm,
            span,
            format!(
                "`{whole}` {lack}: it holds more than {} different types",
                limits::CONVERTED_TYPES
            ),
        )
        .help("A union that holds itself with ever larger arguments has no end of them.");
    }
    let (what, help) = described(obstacle);
    Diagnostic::error(Code::NoPlainForm, span, because(lack, what, [whole, part], path)).help(help)
}

pub fn no_order(span: Span, obstacle: Obstacle, types: [&str; 2], path: &[Name]) -> Diagnostic {
    let what =
        if obstacle == Obstacle::Foreign { "not made of data" } else { described(obstacle).0 };
    Diagnostic::error(Code::ConstraintNotMet, span, because("cannot be a key", what, types, path))
        .help("A key is made of data, or is `Comparable`: it has a `>` of its own.")
}

/// What the type is, and what to do about it.
fn described(obstacle: Obstacle) -> (&'static str, &'static str) {
    match obstacle {
        Obstacle::Endless => ("without end", ""),
        Obstacle::Function => (
            "a function",
            "Convert an object of the other properties. Only a binding can pass a function.",
        ),
        Obstacle::Promise => ("a promise", "Convert its value when that arrives: `.then(…)`."),
        Obstacle::Variable => (
            "a type variable",
            "The compiler writes the conversion for a known type. Convert where the type is known, or take a lambda that does.",
        ),
        Obstacle::NoData => ("no data", "Leave it out."),
        Obstacle::NestedBox => (
            "a Box directly in a Box",
            "Both would be empty in the same way. Declare a union with a tag for each case.",
        ),
        Obstacle::Unordered => (
            "a key without a known order",
            "Take an Array, and make the Set or Map where the type is known.",
        ),
        _ => ("not made of JSON's values", "Convert it to a String or another type of data first."),
    }
}

fn because(lack: &str, what: &str, [whole, part]: [&str; 2], path: &[Name]) -> String {
    match path {
        [] if whole == part => format!("`{whole}` {lack}: it is {what}"),
        [] => format!("`{whole}` {lack}: `{part}` is {what}"),
        _ => format!(
            "`{whole}` {lack}: its `{}` holds `{part}`, which is {what}",
            Name::joined(path.iter().map(|key| key.as_str()), ".")
        ),
    }
}
