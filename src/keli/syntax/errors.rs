//! The wording of syntax errors, with hints for the habits that people bring from other languages.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub const MATCH_ON_BOOLEAN: &str = "Match on the Boolean: `condition.if(.True): (…) else (…)`.";

pub const ONE_EXPRESSION: &str =
    "A body is one expression. To do one thing and then another, write `first.let(_ | second)`.";

pub const BAR_AS_OPERATOR: &str =
    "`|` only makes lambdas. Write `a.bitOr(b)` for Ints, and `a.or(b)` for Booleans.";

pub fn wrong_quotes(span: Span, quote: char, inside: Option<&str>) -> Diagnostic {
    let found = match quote {
        '\'' => "single quotes",
        '`' => "backticks",
        _ => "curly quotes",
    };
    let message = format!("Strings take straight double quotes, not {found}");
    let diagnostic = Diagnostic::error(Code::WrongQuotes, span, message);
    let Some(inside) = inside else { return diagnostic.help("Write a string as `\"text\"`.") };
    let (mut string, mut rest) = (String::from('"'), inside);
    while quote == '`'
        && let Some((before, opened)) = rest.split_once("${")
        && let Some((value, after)) = opened.split_once('}')
    {
        string += &format!("{}\\({value})", before.replace('"', "\\\""));
        rest = after;
    }
    string += &(rest.replace('"', "\\\"") + "\"");
    diagnostic.help(format!("Write `{string}`.")).fix("Use double quotes", span, string)
}

pub fn unclosed_string(span: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedString, span, "This string is not closed on its line")
        .help("End it with `\"`. Text of several lines goes between `\"\"\"` and `\"\"\"`.")
}

pub fn unclosed_insertion(opener: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedString, opener, "This `\\(` is not closed on its line")
        .help("It inserts a value, and ends with `)`: `\"Hello, \\(name)!\"`.")
        .help("For a backslash and a parenthesis as text, write `\\\\(`.")
}

pub fn escaped_quotes_in_insertion(span: Span, inside: &str) -> Diagnostic {
    Diagnostic::error(Code::InvalidEscape, span, "Quotes inside `\\(…)` are not escaped")
        .help(format!("Write `\"{}\"`, as in any other code.", short(inside, "text")))
        .fix("Remove the backslashes", span, format!("\"{inside}\""))
}

fn misplaced_insertion(string: Span, place: &str) -> Diagnostic {
    let message = format!("`\\(…)` cannot insert a value into {place}");
    Diagnostic::error(Code::MisplacedInterpolation, string, message)
}

pub fn insertion_in_docstring(string: Span) -> Diagnostic {
    misplaced_insertion(string, "a docstring")
        .help("To print the string, put `=` before it. To keep `\\(` as text, use `\"\"\"`.")
}

pub fn insertion_in_path(string: Span) -> Diagnostic {
    misplaced_insertion(string, "an import")
        .help("Modules are found before the program runs, so write the text out in full.")
}

pub fn insertion_in_foreign_code(string: Span) -> Diagnostic {
    misplaced_insertion(string, "foreign code")
        .help("JavaScript reads a Keli name as `k$name`. To keep `\\(` as text, use `\"\"\"`.")
}

pub fn insertion_in_pattern(string: Quoted) -> Diagnostic {
    let text = short(string.text, "\"…\"");
    misplaced_insertion(string.span, "a pattern")
        .help("To name the rest of a text, write `if(\"start\".++(rest))`.")
        .help(format!("To compare with a computed one, write `if(text) where(text.==({text}))`."))
}

pub fn unclosed_raw_string(opener: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedString, opener, "This string is never closed")
        .help("End it with `\"\"\"`.")
}

pub fn unclosed_comment(opener: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedComment, opener, "This comment is never closed")
        .help("Comments nest, so each `/*` needs a `*/` of its own.")
}

pub fn invalid_escape(span: Span, letter: Option<char>) -> Diagnostic {
    let help = match letter {
        Some('x') => "`\\x` takes two hexadecimal digits, as in `\\x41`.",
        Some('u') => {
            "`\\u` takes four hexadecimal digits, or a code point in braces: `\\u{1F600}`."
        }
        Some('{') => "A value is inserted with parentheses: `\"\\(name)\"`.",
        _ => {
            "The escapes are \\n \\r \\t \\0 \\\\ \\\" \\' \\xHH \\uHHHH and \\u{H…}, and \\(…) inserts a value. \
             Between `\"\"\"` and `\"\"\"`, a backslash is plain text."
        }
    };
    Diagnostic::error(Code::InvalidEscape, span, "This backslash starts no valid escape").help(help)
}

pub fn malformed_number(span: Span, text: &str) -> Diagnostic {
    let has_stray_underscore =
        text.ends_with('_') || ["__", "x_", "X_", "_e", "e_"].iter().any(|it| text.contains(it));
    let digits = text.strip_suffix('n').map(|digits| digits.replace('_', ""));
    let help = match digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())) {
        Some(digits) if digits.len() < 16 => format!(
            "A BigInt has no literal. Write `{digits}.toBigInt`, or `\"…\".toBigInt` for more digits than an Int holds."
        ),
        Some(digits) => format!("A BigInt has no literal. {}", big_int_advice(&digits)),
        None if has_stray_underscore => {
            "An underscore stands between two digits, as in `1_000_000`.".into()
        }
        None => "Numbers look like `12`, `0xFF`, `1.5` or `1e9`. A name cannot start with a digit."
            .into(),
    };
    Diagnostic::error(Code::InvalidNumber, span, format!("`{text}` is neither a number nor a name"))
        .help(help)
}

fn big_int_advice(digits: &str) -> String {
    let decimal = if digits.contains(['x', 'X']) { "" } else { digits };
    format!("`\"{}\".toBigInt` reads decimal digits exactly, and gives a Box.", short(decimal, "…"))
}

pub fn int_too_large(span: Span, digits: &str) -> Diagnostic {
    Diagnostic::error(Code::InvalidNumber, span, "This number is too large for an Int")
        .help("An Int is exact up to ±9007199254740991. Add `.0` to get the nearest Float.")
        .help(big_int_advice(digits))
}

pub fn float_too_large(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidNumber, span, "This number is too large for a Float")
        .help("The largest Float is about 1.8e308.")
}

/// `found` is the token's text, which is empty at the end of the file.
pub fn expected(span: Span, wanted: &str, found: &str) -> Diagnostic {
    let found = match found {
        "" => "the end of the file".into(),
        _ if found.starts_with('"') => "a string".into(),
        _ => format!("`{found}`"),
    };
    Diagnostic::error(Code::UnexpectedToken, span, format!("Expected {wanted}, but found {found}"))
}

/// The declaration stops short, and what comes next belongs to another one.
pub fn ends_early(last: Span, wanted: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, last, format!("Expected {wanted} after this"))
}

pub fn not_a_declaration(span: Span, found: &str) -> Diagnostic {
    let help = match found {
        "let" | "const" | "var" | "val" => "A constant needs no keyword: `name = value`.",
        "function" | "def" | "fn" | "fun" => {
            "A function is declared as `(this Int).double = this.*(2)`."
        }
        "import" => "Import a module with `= module.import(\"./Other.keli\")`.",
        "type" => "A type needs no keyword: `Point = $.x(Int) y(Int)`.",
        "export" => "Every declaration is exported already.",
        "enum" | "data" => "A union is declared as `Shape = choice.Circle(Float).Empty`.",
        "class" | "struct" => "An object type is declared as `Point = $.x(Int) y(Int)`.",
        _ if is_foreign_comment(found) => {
            return with_comment_advice(expected(span, "a declaration", found), found);
        }
        _ => {
            "A declaration is `name = value`, `(this Type).name = body`, \
             or `= value` to print the value."
        }
    };
    expected(span, "a declaration", found).help(help)
}

pub fn is_foreign_comment(token: &str) -> bool {
    token.starts_with('#') || token == "--"
}

/// For a diagnostic at a `token` that starts a comment in another language.
pub fn with_comment_advice(diagnostic: Diagnostic, token: &str) -> Diagnostic {
    let start = diagnostic.span.start;
    let marker = Span::new(start, start + if token == "--" { 2 } else { 1 });
    diagnostic.help("A comment starts with `//`.").fix("Change to `//`", marker, "//")
}

pub fn unclosed_bracket(opener: Span, closer: &str, last: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedBracket, opener, "This bracket is never closed")
        .note(last, format!("the declaration ends here without its `{closer}`"))
}

/// A piece of the user's text.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    pub span: Span,
    pub text: &'a str,
}

/// Among several operators only the author knows the grouping, so a fix needs this one `is_alone`.
pub fn infix_operator(left: Quoted, operator: Quoted, right: Quoted, is_alone: bool) -> Diagnostic {
    let function = match operator.text {
        "&&" => "and",
        "||" => "or",
        "===" => "==",
        "!==" => "!=",
        "**" => "^",
        "&" => "bitAnd",
        "<<" => "shiftLeft",
        ">>" => "shiftRight",
        "+" if left.text.starts_with('"') || right.text.starts_with('"') => "++",
        other => other,
    };
    let (a, b) = (short(left.text, "a"), short(right.text, "b"));
    let message = format!("`{}` cannot stand between two values", operator.text);
    let diagnostic = Diagnostic::error(Code::InfixOperator, operator.span, message)
        .help(format!("An operator is called like any function: `{a}.{function}({b})`."));
    if !is_alone || right.text.is_empty() {
        return diagnostic;
    }
    let rest = Span::new(left.span.end, right.span.end);
    diagnostic.fix(format!("Call `.{function}`"), rest, format!(".{function}({})", right.text))
}

pub fn prefix_operator(operator: Quoted, operand: Quoted) -> Diagnostic {
    let function = if operator.text == "-" { "negate" } else { "not" };
    let message = format!("`{}` cannot stand before a value", operator.text);
    let diagnostic = Diagnostic::error(Code::InfixOperator, operator.span, message)
        .help(format!("Write `{}.{function}`.", short(operand.text, "x")));
    if operand.text.is_empty() {
        return diagnostic;
    }
    let call = format!("{}.{function}", operand.text);
    diagnostic.fix(format!("Call `.{function}`"), operator.span.to(operand.span), call)
}

pub fn prefix_call(span: Span, function: &str, arguments: &str) -> Diagnostic {
    let is_atom = |text: &&str| !text.is_empty() && !text.contains([' ', ',', '(', '[']);
    let atoms: Vec<_> = arguments.split(',').map(str::trim).collect();
    let atom = |index: usize, other| short(Some(atoms[index]).filter(is_atom).unwrap_or(""), other);
    let help = match atoms.len() {
        _ if function.starts_with(char::is_uppercase) => format!(
            "A type's arguments follow a keyword, as in `Array.of(Int)`. A tag follows its union: `Union.{function}(…)`."
        ),
        _ if arguments.trim().is_empty() => {
            format!(
                "Every function has a receiver: `value.{function}`. A constant is just `{function}`."
            )
        }
        2.. if !arguments.contains(['(', '[', '"']) => {
            format!("Write `{}.{function}({})`.", atom(0, "a"), atom(1, "b"))
        }
        _ => {
            let receiver = if atoms.len() == 1 { atom(0, "value") } else { "value" };
            format!(
                "Write `{receiver}.{function}`. If `{function}` is a lambda, write `{function}.apply({receiver})`."
            )
        }
    };
    Diagnostic::error(Code::PrefixCall, span, "A call starts with its first argument, then a dot")
        .help(help)
}

pub fn empty_arguments(span: Span, function: &str) -> Diagnostic {
    Diagnostic::error(Code::EmptyArguments, span, "A call without arguments takes no parentheses")
        .help(format!("Write `.{function}`."))
        .fix("Remove the parentheses", span, "")
}

/// `keyword` stands before the parenthesis, if any does.
pub fn comma_in_arguments(span: Span, keyword: &str) -> Diagnostic {
    expected(span, "`)`", ",").help(match keyword.chars().next() {
        Some(first) if first.is_uppercase() => {
            "A tag carries one value. For several, use an object: `.Box($.width(Int) height(Int))`."
        }
        _ => "Each argument has a keyword of its own, as in `text.replace(\"a\") with(\"b\")`.",
    })
}

pub fn prefix_declaration(span: Span, function: &str) -> Diagnostic {
    let message = "A function is declared with its first parameter, then a dot";
    Diagnostic::error(Code::PrefixCall, span, message)
        .help(format!("Write `(this Type).{function} = …`."))
}

pub fn assignment(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::UnexpectedToken,
        span,
        "Values never change, so nothing can be assigned",
    )
    .help("Give the new value a name of its own: `next = count.+(1)`, `older = person.age(37)`.")
}

pub fn else_if(span: Span) -> Diagnostic {
    Diagnostic::error(Code::IfStatement, span, "Keli has no `else if`")
        .help("Another tag needs no `else`. Another condition nests: `else (other.if(.True): (…) else (…))`.")
}

pub fn arrow_lambda(span: Span, parameter: &str) -> Diagnostic {
    Diagnostic::error(Code::ArrowLambda, span, "A lambda is written with `|`, not with an arrow")
        .help(format!("Write `{parameter} | …`. Two parameters are two lambdas: `x | y | …`."))
}

/// A lambda that starts with `\` or `|`.
pub fn marked_lambda(span: Span, parameter: &str) -> Diagnostic {
    Diagnostic::error(Code::ArrowLambda, span, "A lambda starts with its parameter, then a `|`")
        .help(format!("Write `{parameter} | …`."))
}

pub fn if_statement(span: Span, condition: &str) -> Diagnostic {
    let condition = if condition.starts_with('.') || condition.contains([' ', '<', '>', '=', '!']) {
        ""
    } else {
        condition
    };
    Diagnostic::error(Code::IfStatement, span, "`if` follows the value that it looks at")
        .help(MATCH_ON_BOOLEAN.replace("condition", short(condition, "condition")))
}

pub fn match_without_dot(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, keyword, "A match starts with a dot")
        .help("Add a dot before the first `if`: `value.if(.Tag): (…)`.")
        .fix("Add the dot", Span::at(keyword.start), ".")
}

pub fn local_definition(span: Span, name: &str, value: &str) -> Diagnostic {
    let value = if value.contains('|') { "value" } else { short(value, "value") };
    Diagnostic::error(Code::UnexpectedToken, span, "`=` cannot name a value inside an expression")
        .help(format!("Write `{value}.let({name} | …)`."))
}

/// Each tag comes with whether it carries a value.
pub fn union_with_bars(span: Span, tags: &[(&str, bool)]) -> Diagnostic {
    let tag =
        |&(name, carries): &(&str, bool)| format!(".{name}{}", if carries { "(…)" } else { "" });
    let tags: String = tags.iter().map(tag).collect();
    Diagnostic::error(Code::UnexpectedToken, span, "No bar stands between the tags of a union")
        .help(format!("Write `choice{tags}`."))
}

pub fn parameter_list(span: Span, names: &[&str]) -> Diagnostic {
    Diagnostic::error(
        Code::UnexpectedToken,
        span,
        "A lambda has one parameter, without parentheses",
    )
    .help(format!("Give each parameter its own bar: `{} | …`.", names.join(" | ")))
}

pub fn match_statement(span: Span, keyword: &str) -> Diagnostic {
    Diagnostic::error(Code::IfStatement, span, format!("Keli has no `{keyword}`"))
        .help("Branches follow the value: `value.if(.Tag(name)): (…) else (…)`.")
}

pub fn return_statement(span: Span) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, "Keli has no `return`")
        .help("A function's body is one expression, and that is its result.")
        .fix("Remove `return`", span, "")
}

pub fn annotated_constant(span: Span, name: &str, ty: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, "A constant's type follows its value")
        .help(format!("Write `{name} = value.as({})`, or leave the type out.", short(ty, "Type")))
}

pub fn bare_expression(span: Span, found: &str) -> Diagnostic {
    expected(span, "a declaration", found)
        .help("An expression cannot stand alone. To print its value, write `= value`.")
}

pub fn second_expression(span: Span) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, "A second expression starts here")
        .help(ONE_EXPRESSION)
}

pub fn surplus_bracket(span: Span, bracket: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, format!("This `{bracket}` closes nothing"))
        .help("Remove it, or add its opening bracket.")
}

pub fn semicolon(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Semicolon, span, "Keli has no semicolons")
        .help("Remove the `;`. A declaration ends where its expression cannot go on.")
        .fix("Remove the semicolon", span, "")
}

pub fn stray_docstring(span: Span) -> Diagnostic {
    Diagnostic::warning(Code::StrayDocstring, span, "No declaration follows this docstring")
        .help("To print the string, put `=` before it.")
}

pub fn invalid_import(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidImport,
        span,
        "An import takes one string literal and nothing more",
    )
    .help("Write `= module.import(\"./Other.keli\")`.")
}

pub fn duplicate_parameter(span: Span, first: Span, name: &str) -> Diagnostic {
    Diagnostic::error(Code::DuplicateName, span, format!("Two parameters are named `{name}`"))
        .note(first, "the first one")
}

/// The user's own text for an example, unless it would not fit in one.
fn short<'a>(text: &'a str, placeholder: &'a str) -> &'a str {
    if text.is_empty() || text.len() > 40 || text.contains('\n') { placeholder } else { text }
}

/// `patterns` are those on either side of the comma, if both are known.
pub fn comma_between_alternatives(
    comma: Span,
    next: u32,
    patterns: Option<[&str; 2]>,
) -> Diagnostic {
    let [one, other] = patterns.map_or([".A", ".B"], |texts| texts.map(|text| short(text, "…")));
    Diagnostic::error(Code::UnexpectedToken, comma, "An `if` has one pattern")
        .help(format!("Each further one gets an `or`: `if({one}) or({other}): (…)`."))
        .fix("Write `or`", Span::new(comma.start, next), ") or(")
}

/// `span` reaches from the end of the last item to the end of the array.
pub fn spread_in_pattern(dots: Span, span: Span, rest: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, dots, "A pattern has no `...`")
        .help(format!("The rest of an array is matched as it is joined: `[first].++({rest})`."))
        .fix("Write `.++`", span, format!("].++({rest})"))
}

pub fn union_in_pattern(span: Span, tag: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, "A pattern names a tag without its union")
        .help(format!("Write `.{tag}`."))
        .fix("Remove the union's name", span, "")
}

pub fn tag_without_dot(span: Span, tag: &str) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, span, "A tag in a pattern starts with a dot")
        .help(format!("Write `.{tag}(…)`."))
        .fix("Add the dot", Span::at(span.start), ".")
}
