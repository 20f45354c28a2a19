//! Parses one expression of strict, modern JavaScript.

use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax};

use super::ast::{EsVersion, Expr, ModuleItem, Stmt};
use super::early_errors;
use super::parens::unwrap;
use super::visit::{VisitMut, VisitMutWith};
use super::{NOWHERE, Origin};
use crate::limits;

/// `offset` counts bytes of the parsed text.
#[derive(Debug, thiserror::Error)]
#[error("{fault}")]
pub struct SyntaxError {
    pub offset: u32,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("This is not a JavaScript expression: {0}")]
    Invalid(String),
    #[error("This foreign code is nested deeper than the limit of {} levels", limits::NESTING)]
    TooDeep,
    #[error("This foreign code is longer than the limit of {} KiB", limits::FOREIGN_SIZE >> 10)]
    TooLong,
}

/// Positions in the result follow [`super::origin`]. The expression comes back as if it stood in
/// parentheses, which it keeps only where dropping them would change its meaning.
pub fn parse_expression(text: &str) -> Result<Expr, SyntaxError> {
    if text.len() > limits::FOREIGN_SIZE {
        return Err(SyntaxError { offset: 0, fault: Fault::TooLong });
    }
    // swc's parser recurses with no limit of its own, and any byte may open another level.
    const STACK_PER_BYTE: usize = if cfg!(debug_assertions) { 32 << 10 } else { 4 << 10 };
    let stack = text.len() * STACK_PER_BYTE;
    limits::with_stack_of(stack, || parse_within_limits(text))
}

/// A constant piece of the compiler's own JavaScript, with no place in any source.
pub fn fixed_expression(code: &'static str) -> Expr {
    let mut expr = parse_expression(code).unwrap_or_else(|_| unreachable!("the code is ours"));
    expr.visit_mut_with(&mut Unplacer);
    expr
}

/// Keeps code of our own out of the source map.
struct Unplacer;

impl VisitMut for Unplacer {
    fn visit_mut_span(&mut self, span: &mut Origin) {
        *span = NOWHERE;
    }
}

fn parse_within_limits(text: &str) -> Result<Expr, SyntaxError> {
    // As part of a module the text is strict code. The line end closes a last `//` comment.
    let wrapped = format!("({text}\n)");
    // The parenthesis takes position 0, which puts the text where `origin` expects it.
    let input = StringInput::new(&wrapped, BytePos(0), BytePos(wrapped.len() as u32));
    let lexer = Lexer::new(Syntax::Es(EsSyntax::default()), EsVersion::EsNext, input, None);
    let mut parser = Parser::new_from(lexer);
    let parsed = parser.parse_module();
    let fault = |position: BytePos, message: String| SyntaxError {
        offset: position.0.saturating_sub(1).min(text.len() as u32),
        fault: Fault::Invalid(message),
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
