//! The wording of Khepri's diagnostics. One about a removed construct says what to write instead.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;

pub fn malformed_number(span: Span, text: &str) -> Diagnostic {
    Diagnostic::error(Code::InvalidNumber, span, format!("`{text}` is neither a number nor a name"))
        .help("Numbers look like `12`, `0xFF`, `1.5` or `1e9`. A name cannot start with a digit.")
}

pub fn octal_number(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidNumber, span, "Khepri has no octal numbers")
        .help("Write it in decimal without the leading zero, or in hexadecimal as in `0x1FF`.")
}

pub fn invalid_escape(span: Span, letter: &str) -> Diagnostic {
    let (message, help) = match letter {
        "x" => ("This `\\x` lacks its two hexadecimal digits", "Write it as in `\\x41`."),
        "u" => (
            "This `\\u` lacks its four hexadecimal digits",
            "Write it as in `\\u00E9`. A character beyond U+FFFF takes two such escapes.",
        ),
        _ => ("Khepri has no octal escapes", "Write the code in hexadecimal, as in `\\x1B`."),
    };
    Diagnostic::error(Code::InvalidEscape, span, message).help(help)
}

pub fn invalid_name_escape(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidEscape,
        span,
        "This backslash starts no escape that a name may hold",
    )
    .help("In a name, `\\uHHHH` stands for a letter or a digit. A lambda is `x -> x + 1`.")
}

pub fn unclosed_string(span: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedString, span, "This string is not closed on its line")
        .help("End it with the quote that it starts with.")
}

pub fn unclosed_regex(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidRegex, span, "This regular expression is not closed on its line")
        .help("Backticks enclose a regular expression, not a template string. Each `[` needs its `]`.")
}

pub fn invalid_regex(span: Span, fault: String) -> Diagnostic {
    Diagnostic::error(Code::InvalidRegex, span, fault)
        .help("Backticks enclose a regular expression. Khepri has no template strings.")
}

pub fn template_string(span: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::TemplateString,
        span,
        "This is a regular expression, not a template string",
    )
    .help("Join strings with `+`. If the pattern is meant, write `\\${`.")
}

pub fn unclosed_comment(opener: Span) -> Diagnostic {
    Diagnostic::error(Code::UnclosedComment, opener, "This comment is never closed")
        .help("End it with `*/`.")
}

pub fn unclosed_bracket(opener: Span, closer: &str) -> Diagnostic {
    Diagnostic::error(Code::UnclosedBracket, opener, "This bracket is never closed")
        .help(format!("The file ends before its `{closer}`."))
}

/// `found` is the token's text, which is empty at the end of the file.
pub fn expected(span: Span, wanted: &str, found: &str) -> Diagnostic {
    let found = match found.chars().next() {
        None => "the end of the file".into(),
        Some('"' | '\'') => "a string".into(),
        Some('`') => "a regular expression".into(),
        _ => format!("`{found}`"),
    };
    Diagnostic::error(Code::UnexpectedToken, span, format!("Expected {wanted}, but found {found}"))
}

pub fn object_as_block(colon: Span) -> Diagnostic {
    Diagnostic::error(Code::UnexpectedToken, colon, "These braces are a block, not an object")
        .help("At the start of a statement or of a lambda's body, write `({'key': value})`.")
}

pub fn invalid_parameters(arrow: Span) -> Diagnostic {
    Diagnostic::error(
        Code::UnexpectedToken,
        arrow,
        "A lambda takes one name before `->`, or several in parentheses",
    )
    .help("A lambda is `x -> body`, `(x y) -> body` or `() -> body`.")
}

pub fn too_tall(span: Span) -> Diagnostic {
    let message = format!(
        "The `else if`s or chains that end here lie deeper than the limit of {} links",
        limits::CHAINS
    );
    Diagnostic::error(Code::NestingLimit, span, message)
        .help("Use a `switch`, or move a part into a variable of its own.")
}

pub fn too_many_items(span: Span) -> Diagnostic {
    let message = format!(
        "This list is longer than the limit of {} arguments or parameters",
        limits::ARGUMENTS
    );
    Diagnostic::error(Code::ArgumentLimit, span, message).help("Pass an array.")
}

pub fn reserved_name(span: Span, word: &str) -> Diagnostic {
    Diagnostic::error(Code::ReservedName, span, format!("`{word}` is a reserved word"))
        .help(format!("Choose another name. It may still follow a dot, as in `object.{word}`."))
}

pub fn function_declaration(span: Span, name: &str) -> Diagnostic {
    Diagnostic::error(Code::FunctionDeclaration, span, "Khepri has no function declarations")
        .help(format!("Write `var {name} = function(…) {{ … }};` above its first use."))
}

pub fn comma_expression(comma: Span) -> Diagnostic {
    Diagnostic::error(Code::CommaExpression, comma, "Khepri has no comma expressions")
        .help("Make each part a statement of its own, or bind it with `let a = first in second`.")
}

pub fn with_statement(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::WithStatement, keyword, "Khepri has no `with` statement")
        .help("Put the object in a variable, and write `object.name`.")
}

pub fn label(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Label, span, "Khepri has no labels")
        .help("To leave several loops, put them in a function and `return`, or use a flag.")
}

pub fn missing_semicolon(last: Span) -> Diagnostic {
    Diagnostic::error(Code::MissingSemicolon, last, "This statement needs a semicolon")
        .help("Write `;` after this. Khepri never inserts one.")
        .fix("Add `;`", Span::at(last.end), ";")
}

pub fn array_hole(comma: Span) -> Diagnostic {
    Diagnostic::error(Code::ArrayHole, comma, "An array cannot have an empty element")
        .help("Write `undefined` before this comma.")
        .fix("Add `undefined`", Span::at(comma.start), "undefined")
}

pub fn trailing_comma(comma: Span) -> Diagnostic {
    Diagnostic::error(Code::TrailingComma, comma, "A list cannot end with a comma")
        .help("Remove it.")
        .fix("Remove the comma", comma, "")
}

pub fn unquoted_key(span: Span, key: &str) -> Diagnostic {
    Diagnostic::error(Code::UnquotedKey, span, "The keys of an object must be strings")
        .help(format!(
            "Write `'{key}'`. A property is `'{key}': value`, and a getter `get '{key}'() {{ … }}`."
        ))
        .fix("Quote the key", span, format!("'{key}'"))
}

pub fn in_operator(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::InOperator, keyword, "Khepri has no `in` operator").help(
        "Write `Reflect.has(object, key)`, or `object.hasOwnProperty(key)` for its own properties.",
    )
}

pub fn for_in(span: Span) -> Diagnostic {
    Diagnostic::error(Code::ForIn, span, "Khepri has no `for…in` statement")
        .help("Write `Object.keys(object).forEach(key -> …);`.")
}

/// `sign` is `+` or `-`.
pub fn increment(span: Span, sign: &str) -> Diagnostic {
    Diagnostic::error(Code::Increment, span, format!("Khepri has no `{sign}{sign}` operator"))
        .help(format!("Write `x {sign}= 1`."))
}

pub fn double_sign(span: Span, sign: &str) -> Diagnostic {
    let message = format!("`{sign}{sign}` is two signs here, and changes no variable");
    Diagnostic::warning(Code::DoubleSign, span, message).help(format!(
        "To change a variable, write `x {sign}= 1`. For two signs, write `{sign} {sign}x`."
    ))
}

pub fn early_default(keyword: Span, later: Span) -> Diagnostic {
    Diagnostic::error(Code::EarlyDefault, keyword, "`default` must be the last clause of a switch")
        .note(later, "this clause follows it")
        .help("Move it to the end.")
}

/// `rewritten` is the same literal between backticks.
pub fn slash_regex(span: Span, rewritten: String) -> Diagnostic {
    Diagnostic::error(Code::SlashRegex, span, "A regular expression goes between backticks")
        .help(format!("Write {rewritten}."))
        .fix("Use backticks", span, rewritten)
}

pub fn fat_arrow(span: Span) -> Diagnostic {
    Diagnostic::error(Code::ArrowLambda, span, "A lambda is written with `->`, not `=>`")
        .help("Write `x -> x + 1`. It has its own `this`, like a `function`.")
        .fix("Change to `->`", span, "->")
}

pub fn const_declaration(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::ConstDeclaration, keyword, "Khepri has no `const`")
        .help("Write `var`, or bind the value with `let name = value in expression`.")
        .fix("Change to `var`", keyword, "var")
}

pub fn let_statement(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::LetStatement, keyword, "This `let` has no `in`")
        .help("`let` is an expression: `let a = 1 in a + a`. A variable is declared with `var`.")
        .fix("Change to `var`", keyword, "var")
}

pub fn class(keyword: Span) -> Diagnostic {
    Diagnostic::error(Code::ClassDeclaration, keyword, "Khepri has no classes")
        .help("Write a constructor, `var Point = function(x) { … };`, and add methods to its `prototype`.")
}

pub fn newer_syntax(span: Span, text: &str) -> Diagnostic {
    let help = match text {
        "import" => "Write `var name = require('module');`.",
        "export" => "Write `exports.name = value;`.",
        "async" | "await" => "Chain promises with `then`.",
        "yield" => "Return an array, or a function that gives the next value.",
        "..." => "Use `arguments`, `concat` or `apply`.",
        "**" | "**=" => "Write `Math.pow(base, exponent)`.",
        "of" => "Write `items.forEach(item -> …);`.",
        "?." => "Write `object && object.name`.",
        _ => "Write the condition out with `? :`.",
    };
    let message = format!("`{text}` is newer than ECMAScript 5.1, on which Khepri is built");
    Diagnostic::error(Code::NewerSyntax, span, message).help(help)
}

pub fn invalid_target(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::InvalidAssignment,
        span,
        "Only a variable or a property can be assigned to",
    )
}

pub fn assignment_to_let(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidAssignment, span, "A `let` expression cannot be assigned to")
        .help("Its body stops at `=`. To assign inside it, write `let a = … in (a = value)`.")
}

pub fn assignment_in_binding(operator: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidAssignment, operator, "A bound value stops at an assignment")
        .help("Put it in parentheses: `let a = (b = value) in …`.")
}

pub fn misplaced_jump(keyword: Span, word: &str) -> Diagnostic {
    let place = match word {
        "break" => "a loop or a switch",
        "continue" => "a loop",
        _ => "a function",
    };
    Diagnostic::error(Code::MisplacedJump, keyword, format!("`{word}` works only inside {place}"))
}

pub fn accessor_parameters(span: Span, is_getter: bool) -> Diagnostic {
    let message = match is_getter {
        true => "A getter takes no parameter",
        false => "A setter takes exactly one parameter",
    };
    Diagnostic::error(Code::InvalidAccessor, span, message)
}

pub fn second_prototype(span: Span) -> Diagnostic {
    Diagnostic::error(Code::DuplicateProperty, span, "An object can have `'__proto__'` only once")
}

/// `what` completes "Strict code cannot …".
pub fn not_strict(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(Code::StrictMode, span, format!("Strict code cannot {what}"))
        .help("This code is strict because it stands under a `'use strict';`.")
}

#[derive(Clone, Copy)]
pub enum LaterSyntax {
    Package,
    Binding,
    Lambda,
}

pub fn later_dialect(code: Code, span: Span, syntax: LaterSyntax) -> Diagnostic {
    let (what, instead) = match syntax {
        LaterSyntax::Package => {
            ("`package`", "A file imports with `require`, and assigns to `exports`.")
        }
        LaterSyntax::Binding => ("`:=`", "A variable is declared as `var x = 2;`."),
        LaterSyntax::Lambda => {
            ("A lambda with a backslash", "A lambda is `x -> x + 1`, or `(x y) -> x + y`.")
        }
    };
    Diagnostic::error(
        code,
        span,
        format!("{what} belongs to a later dialect of Khepri than the one supported"),
    )
    .help(format!("This compiler reads the dialect of May 2013. {instead}"))
    .help("If the file comes from a package, load the JavaScript that was published with it.")
}
