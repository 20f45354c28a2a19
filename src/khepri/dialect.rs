//! Recognises a file in one of the later dialects of Khepri, whose every line would be an error here.
//!
//! It looks only at files that have an error, for syntax that no file of this dialect can hold.

use super::errors::{self, LaterSyntax};
use super::lexer::{EQUALS, Kind, Lexer, Token};
use crate::diagnostic::Diagnostic;
use crate::js::ast::BinaryOp;
use crate::source::Span;

/// Replaces the diagnostics of such a file by one, which has the code of its first error.
pub fn summarise(text: &str, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let first =
        diagnostics.iter().filter(|found| found.is_error()).min_by_key(|found| found.span.start);
    match first.and_then(|first| Some((first.code, find_later_syntax(text)?))) {
        Some((code, (span, syntax))) => vec![errors::later_dialect(code, span, syntax)],
        None => diagnostics,
    }
}

fn find_later_syntax(text: &str) -> Option<(Span, LaterSyntax)> {
    let mut lexer = Lexer::new(text, 0);
    let mut previous = Token { kind: Kind::Semicolon, span: Span::default() };
    let (mut package, mut backslash) = (None, None);
    loop {
        let token = lexer.next_token();
        let written = &text[token.span.range()];
        match (previous.kind, token.kind) {
            (_, Kind::End) => return None,
            (Kind::Colon, EQUALS) if previous.span.end == token.span.start => {
                return Some((previous.span.to(token.span), LaterSyntax::Binding));
            }
            (Kind::CloseParen, Kind::OpenBrace | Kind::With) if let Some(span) = package => {
                return Some((span, LaterSyntax::Package));
            }
            (_, Kind::Arrow) if let Some(span) = backslash => {
                return Some((span, LaterSyntax::Lambda));
            }
            (Kind::Semicolon, Kind::Name) if written == "package" => package = Some(token.span),
            _ if written.strip_prefix('\\').is_some_and(|rest| !is_escape(rest)) => {
                backslash = Some(token.span)
            }
            // A slash may end a regular expression in JavaScript's notation, which has backslashes too.
            (_, Kind::Semicolon | Kind::Binary(BinaryOp::Div) | Kind::Function) => {
                (package, backslash) = (None, None)
            }
            (Kind::CloseParen, _) => package = None,
            _ => {}
        }
        previous = token;
    }
}

/// `uHHHH`, which a name may hold after a backslash.
fn is_escape(text: &str) -> bool {
    text.starts_with('u')
        && text.get(1..5).is_some_and(|code| code.bytes().all(|byte| byte.is_ascii_hexdigit()))
}
