//! The values of tokens. Numbers and strings keep their text too, and are printed as written.

use swc_core::atoms::wtf8::{CodePoint, Wtf8Buf};

use super::errors;
use super::lexer::{is_line_end, pattern_length};
use crate::diagnostic::Diagnostic;
use crate::js::ast::{Ident, Number, Regex, Str};
use crate::js::{self, Atom};
use crate::source::Span;

pub fn number(token: &str, span: Span) -> Result<Number, Diagnostic> {
    let value = match token.as_bytes() {
        [b'0', b'0'..=b'9', ..] => return Err(errors::octal_number(span)),
        [b'0', b'x' | b'X', ..] => (token[2..].chars().filter_map(|digit| digit.to_digit(16)))
            .fold(0.0, |value, digit| value * 16.0 + f64::from(digit)),
        _ => token.parse().map_err(|_| errors::malformed_number(span, token))?,
    };
    Ok(Number { span: js::origin(span.start), value, raw: Some(token.into()) })
}

/// `token` is closed, and has its quotes.
pub fn string(token: &str, span: Span) -> Result<Str, Diagnostic> {
    let mut rest = &token[1..token.len() - 1];
    let value = if rest.contains('\\') {
        let mut value = Wtf8Buf::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            value.push_str(plain);
            rest = escape(escaped, &mut value).ok_or_else(|| {
                let start = span.end - escaped.len() as u32 - 2;
                errors::invalid_escape(Span::new(start, start + 2), &escaped[..1])
            })?;
        }
        value.push_str(rest);
        value.into()
    } else {
        rest.into()
    };
    Ok(Str { span: js::origin(span.start), value, raw: Some(token.into()) })
}

/// Reads what follows a backslash into `value`, and returns the text after it.
fn escape<'a>(text: &'a str, value: &mut Wtf8Buf) -> Option<&'a str> {
    let letter = text.chars().next()?;
    let rest = &text[letter.len_utf8()..];
    let (code, rest) = match letter {
        'b' => (0x08, rest),
        't' => (0x09, rest),
        'n' => (0x0A, rest),
        'v' => (0x0B, rest),
        'f' => (0x0C, rest),
        'r' => (0x0D, rest),
        '0' if !rest.starts_with(|next: char| next.is_ascii_digit()) => (0, rest),
        '0'..='9' => return None,
        'x' => hexadecimal(rest, 2)?,
        'u' => hexadecimal(rest, 4)?,
        _ if is_line_end(letter) => return Some(rest),
        _ => (letter.into(), rest),
    };
    value.push(CodePoint::from_u32(code)?);
    Some(rest)
}

fn hexadecimal(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(length)?;
    let code = digits.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
    Some((code, rest))
}

/// A name with its `\uHHHH` escapes resolved.
pub fn name(token: &str, span: Span) -> Result<Atom, Diagnostic> {
    if !token.contains('\\') {
        return Ok(token.into());
    }
    let mut pieces = token.split('\\');
    let mut name = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let fits = if name.is_empty() { Ident::is_valid_start } else { Ident::is_valid_continue };
        let (character, rest) = (piece.strip_prefix('u').and_then(|piece| hexadecimal(piece, 4)))
            .and_then(|(code, rest)| Some((char::from_u32(code).filter(|&c| fits(c))?, rest)))
            .ok_or_else(|| errors::invalid_name_escape(span))?;
        name.push(character);
        name += rest;
    }
    Ok(name.into())
}

/// Rewrites a closed literal between backticks for its place between slashes.
pub fn regex(token: &str, span: Span) -> Result<Regex, Diagnostic> {
    let length = pattern_length(&token[1..], '`').unwrap_or_default();
    let (written, flags) = (&token[1..=length], &token[length + 2..]);
    let mut pattern = String::with_capacity(length + 4);
    let (mut characters, mut is_in_class) = (written.chars(), false);
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('`') | None => pattern.push('`'),
                Some(escaped) => pattern.extend(['\\', escaped]),
            },
            '/' if !is_in_class => pattern += "\\/",
            _ => {
                is_in_class = character == '[' || (is_in_class && character != ']');
                pattern.push(character);
            }
        }
    }
    // Two slashes would start a comment.
    let pattern = if pattern.is_empty() { "(?:)" } else { &pattern };
    match js::regex_fault(pattern, flags) {
        Some(fault) => Err(errors::invalid_regex(span, fault)),
        None => {
            Ok(Regex { span: js::origin(span.start), exp: pattern.into(), flags: flags.into() })
        }
    }
}
