//! Parses one expression of strict, modern JavaScript.

use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax};

use super::ast::{EsVersion, Expr, ModuleItem, Stmt};
use super::early_errors;
use super::parens::unwrap;

/// `offset` counts bytes of the parsed text.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub offset: u32,
    pub message: String,
}

/// Positions in the result follow [`super::origin`]. The expression comes back as if it stood in
/// parentheses, which it keeps only where dropping them would change its meaning.
pub fn parse_expression(text: &str) -> Result<Expr, SyntaxError> {
    // As part of a module the text is strict code. The line end closes a last `//` comment.
    let wrapped = format!("({text}\n)");
    // The parenthesis takes position 0, which puts the text where `origin` expects it.
    let input = StringInput::new(&wrapped, BytePos(0), BytePos(wrapped.len() as u32));
    let lexer = Lexer::new(Syntax::Es(EsSyntax::default()), EsVersion::EsNext, input, None);
    let mut parser = Parser::new_from(lexer);
    let parsed = parser.parse_module();
    let fault = |position: BytePos, message: String| SyntaxError {
        offset: position.0.saturating_sub(1).min(text.len() as u32),
        message,
    };
    let mut errors = parser.take_errors();
    let module = parsed.map_err(|error| errors.push(error));
    if let Some(error) = errors.iter().min_by_key(|error| error.span_lo()) {
        return Err(fault(error.span_lo(), error.kind().msg().into_owned()));
    }
    // Text such as `a) + (b` parses, but closes a parenthesis that it did not open.
    let mut items = module.into_iter().flat_map(|module| module.body);
    match (items.next(), items.next()) {
        (Some(ModuleItem::Stmt(Stmt::Expr(only))), None) if only.expr.is_paren() => {
            early_errors::check(&only.expr).map(|()| unwrap(*only.expr))
        }
        _ => Err(fault(BytePos(0), "The parentheses are not balanced".into())),
    }
}
