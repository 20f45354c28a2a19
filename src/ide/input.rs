//! Judges what was typed into the REPL: whether it declares or evaluates, and whether it is all there.

use super::pattern_site::Surroundings;
use crate::keli::syntax;
use crate::keli::syntax::lexer::{TokenKind, lex};
use crate::source::Span;

/// Input that declares nothing is an expression to evaluate.
pub fn as_declarations(input: &str) -> String {
    let (tree, diagnostics) = syntax::parse(input);
    let has_only_comments =
        diagnostics.is_empty() && input.contains(|next: char| !next.is_whitespace());
    let declares = match tree.declarations.first() {
        None => has_only_comments || input.starts_with('{'),
        // `(1.+(2)).negate` starts like a function.
        Some(first) => !first.is_broken || first.as_function().is_none() || has_signature(input),
    };
    if declares { input.into() } else { format!("= {input}") }
}

/// Whether the text starts with a type variable or a parameter, after any docstrings.
fn has_signature(input: &str) -> bool {
    use TokenKind::*;
    let kinds: Vec<_> = lex(input)
        .tokens
        .iter()
        .map(|token| token.kind)
        .skip_while(|&kind| kind == String)
        .collect();
    match kinds.as_slice() {
        [OpenBrace, ..] => true,
        [OpenParen, Name, Name | Dollar | OpenParen, rest @ ..] => {
            let mut depth = 1 + i32::from(kinds[2] == OpenParen);
            let inside = rest.iter().take_while(|&&kind| {
                depth += i32::from(kind == OpenParen) - i32::from(kind == CloseParen);
                depth > 0
            });
            // `(x Int | x.negate)` is a lambda.
            !inside.into_iter().any(|&kind| kind == Pipe)
        }
        _ => false,
    }
}

/// Whether another line must follow: a bracket, a raw string, a comment, a branch or a
/// declaration is open.
pub fn is_unfinished(input: &str) -> bool {
    use TokenKind::*;
    let lexed = lex(input);
    let count = |kinds: [TokenKind; 3]| {
        lexed.tokens.iter().filter(|token| kinds.contains(&token.kind)).count()
    };
    let [.., last, _] = lexed.tokens[..] else { return false };
    let text = &input[last.span.range()];
    match last.kind {
        Invalid => is_in_text(input),
        Dot | Equals | Pipe | Comma => true,
        _ if matches!(text, ":" | "choice") => true,
        _ => {
            count([OpenParen, OpenBracket, OpenBrace])
                > count([CloseParen, CloseBracket, CloseBrace])
                || (has_signature(input) && lexed.tokens.iter().all(|token| token.kind != Equals))
                || lacks_result(input)
        }
    }
}

/// Whether a match of several lines ends with a pattern or a condition. On one line, that may be a call.
fn lacks_result(input: &str) -> bool {
    let end = Surroundings::new(input, Span::at(input.len() as u32));
    input.contains('\n') && matches!(end.previous_keyword(), Some("if" | "or" | "where"))
}

/// Whether a raw string or a comment is open, in which even a blank line is text.
pub fn is_in_text(input: &str) -> bool {
    let [.., last, _] = lex(input).tokens[..] else { return false };
    let text = &input[last.span.range()];
    last.kind == TokenKind::Invalid && (text.starts_with("\"\"\"") || text.starts_with("/*"))
}
