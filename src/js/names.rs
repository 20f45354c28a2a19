//! Which names JavaScript allows, and the nearest allowed name to one that it does not.

use std::borrow::Cow;

use super::ast::Ident;

/// For each byte: whether it is ASCII and may stand inside an identifier.
static CONTINUES_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
        byte += 1;
    }
    table
};

/// Whether `text` may follow a dot or be an unquoted key.
pub fn is_identifier_name(text: &str) -> bool {
    if let [first, ..] = text.as_bytes()
        && text.bytes().all(|byte| CONTINUES_NAME[usize::from(byte)])
    {
        return !first.is_ascii_digit();
    }
    let mut characters = text.chars();
    characters.next().is_some_and(Ident::is_valid_start) && characters.all(Ident::is_valid_continue)
}

/// Words that strict code cannot declare, and names whose meaning every module relies on.
#[rustfmt::skip]
pub fn is_reserved(text: &str) -> bool {
    is_reserved_when_strict(text) || matches!(
        text,
        "arguments" | "await" | "break" | "case" | "catch" | "class" | "const" | "continue"
            | "debugger" | "default" | "delete" | "do" | "else" | "enum" | "eval" | "export"
            | "extends" | "false" | "finally" | "for" | "function" | "if" | "import" | "in"
            | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw"
            | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
            | "undefined" | "NaN" | "Infinity" | "globalThis" | "__proto__"
            | "require" | "module" | "exports" | "__filename" | "__dirname"
    )
}

/// Words that only code which is not strict may use as names.
#[rustfmt::skip]
pub fn is_reserved_when_strict(text: &str) -> bool {
    matches!(
        text,
        "implements" | "interface" | "let" | "package" | "private" | "protected" | "public"
            | "static" | "yield"
    )
}

/// `text` with each character that an identifier cannot hold replaced by `_`.
pub fn underscored(text: &str) -> Cow<'_, str> {
    if text.chars().all(Ident::is_valid_continue) {
        return text.into();
    }
    text.chars().map(|c| if Ident::is_valid_continue(c) { c } else { '_' }).collect()
}

/// A name that can be declared and still reads like `text`: `<=` becomes `lessEqual`.
pub fn declarable(text: &str) -> Cow<'_, str> {
    if is_reserved(text) {
        return if text == "this" { "self".into() } else { format!("{text}$").into() };
    }
    if is_identifier_name(text) {
        return text.into();
    }
    let mut name = String::new();
    for word in text.split_inclusive([' ', '$']) {
        let is_operator = !word.contains(|c: char| c.is_alphabetic() || "_#?".contains(c));
        for character in word.trim_end().chars() {
            match spelled_out(character).filter(|_| is_operator) {
                Some(spelling) if name.is_empty() => name += &spelling.to_lowercase(),
                Some(spelling) => name += spelling,
                None if Ident::is_valid_continue(character) => name.push(character),
                None => name.push('_'),
            }
        }
    }
    if !is_identifier_name(&name) || is_reserved(&name) {
        name.insert(0, '_');
    }
    name.into()
}

fn spelled_out(operator: char) -> Option<&'static str> {
    Some(match operator {
        '+' => "Plus",
        '-' => "Minus",
        '*' => "Times",
        '/' => "Slash",
        '%' => "Percent",
        '^' => "Caret",
        '<' => "Less",
        '>' => "Greater",
        '=' => "Equal",
        '!' => "Bang",
        '&' => "And",
        '~' => "Tilde",
        '@' => "At",
        ':' => "Colon",
        '\\' => "Backslash",
        _ => return None,
    })
}

/// Whether every object has a property of this name.
pub fn is_inherited(key: &str) -> bool {
    key.starts_with("__")
        || matches!(
            key,
            "constructor"
                | "hasOwnProperty"
                | "isPrototypeOf"
                | "propertyIsEnumerable"
                | "toLocaleString"
                | "toString"
                | "valueOf"
        )
}
