//! Invents names that cannot clash with those of a program.

use super::lexer::{Kind, Lexer, Token};
use super::literal;
use crate::js::Atom;

/// `wanted` with so many `$` after it that no name in `text` starts like it.
pub fn unused_name(text: &str, wanted: &str) -> Atom {
    let mut lexer = Lexer::new(text, 0);
    let tokens = std::iter::repeat_with(|| lexer.next_token());
    let dollars =
        tokens.take_while(|token| token.kind != Kind::End).filter_map(|Token { kind, span }| {
            let name =
                literal::name(&text[span.range()], span).ok().filter(|_| kind == Kind::Name)?;
            Some(1 + name.strip_prefix(wanted)?.bytes().take_while(|&next| next == b'$').count())
        });
    (wanted.to_owned() + &"$".repeat(dollars.max().unwrap_or_default())).into()
}
