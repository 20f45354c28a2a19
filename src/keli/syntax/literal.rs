//! The values of number and string tokens.

use std::borrow::Cow;

use swc_core::atoms::wtf8::{CodePoint, Wtf8Buf};

use super::errors;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::js::Wtf8Atom;
use crate::source::Span;

const LARGEST_INT: u64 = (1 << 53) - 1;

pub(super) fn int(digits: &str, span: Span) -> Result<f64, Diagnostic> {
    let digits = without_underscores(digits);
    let value = match digits.get(..2) {
        Some("0x" | "0X") => u64::from_str_radix(&digits[2..], 16),
        _ => digits.parse(),
    };
    let exact = value.ok().filter(|&value| value <= LARGEST_INT);
    exact.map(|value| value as f64).ok_or_else(|| errors::int_too_large(span, &digits))
}

pub(super) fn float(digits: &str, span: Span) -> Result<f64, Diagnostic> {
    let finite = without_underscores(digits).parse().ok().filter(|value: &f64| value.is_finite());
    finite.ok_or_else(|| errors::float_too_large(span))
}

fn without_underscores(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

/// A string token with its escapes resolved.
pub struct Decoded {
    pub value: Wtf8Atom,
    pub diagnostics: Diagnostics,
    /// Offsets in the value and in the source from which both run side by side.
    anchors: Vec<(u32, u32)>,
    start: u32,
}

impl Decoded {
    /// Where the byte at `offset` of the value was written.
    pub fn source_offset(&self, offset: u32) -> u32 {
        let passed = self.anchors.partition_point(|&(in_value, _)| in_value <= offset);
        let anchor = passed.checked_sub(1).map_or((0, self.start), |last| self.anchors[last]);
        anchor.1 + (offset - anchor.0)
    }
}

/// `token` is a closed string with its quotes, and starts at `token_start` in its file.
pub fn string(token: &str, token_start: u32) -> Decoded {
    let quotes = if token.len() >= 6 && token.starts_with("\"\"\"") { 3 } else { 1 };
    let (inside, start) = (&token[quotes..token.len() - quotes], token_start + quotes as u32);
    decode(inside, start, quotes == 3)
}

/// `inside` is the text of a string, or that on one side of an insertion, and starts at `start`.
pub(super) fn decode(inside: &str, start: u32, is_raw: bool) -> Decoded {
    let (mut diagnostics, mut anchors) = (Diagnostics::default(), Vec::new());
    if is_raw || !inside.contains('\\') {
        return Decoded { value: inside.into(), diagnostics, anchors, start };
    }
    let offset_of = |rest: &str| start + (inside.len() - rest.len()) as u32;
    let (mut value, mut rest) = (Wtf8Buf::new(), inside);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.push_str(plain);
        rest = escape(escaped, &mut value).unwrap_or_else(|| {
            let letter = escaped.chars().next();
            let end = offset_of(escaped) + letter.map_or(0, char::len_utf8) as u32;
            diagnostics
                .push(errors::invalid_escape(Span::new(offset_of(escaped) - 1, end), letter));
            escaped
        });
        anchors.push((value.len() as u32, offset_of(rest)));
    }
    value.push_str(rest);
    Decoded { value: value.into(), diagnostics, anchors, start }
}

/// Reads what follows a backslash into `value`, and returns the text after it.
fn escape<'a>(text: &'a str, value: &mut Wtf8Buf) -> Option<&'a str> {
    let letter = text.chars().next()?;
    let rest = &text[letter.len_utf8()..];
    let (code, rest) = match letter {
        'n' => ('\n'.into(), rest),
        'r' => ('\r'.into(), rest),
        't' => ('\t'.into(), rest),
        '0' => (0, rest),
        '\\' | '"' | '\'' => (letter.into(), rest),
        'x' => hexadecimal(rest, 2)?,
        'u' => match rest.strip_prefix('{') {
            Some(braced) => {
                let length = braced.bytes().take_while(u8::is_ascii_hexdigit).count();
                let (code, rest) = hexadecimal(braced, length)?;
                (code, rest.strip_prefix('}')?)
            }
            None => hexadecimal(rest, 4)?,
        },
        _ if letter.is_whitespace() => return rest.trim_start().strip_prefix('\\'),
        _ => return None,
    };
    value.push(CodePoint::from_u32(code)?);
    Some(rest)
}

fn hexadecimal(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(length)?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((code, rest))
}
