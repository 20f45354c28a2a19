//! Marks where a function or a branch starts and ends, for coverage tools.
//!
//! V8 counts runs of stretches of code, and a tool looks up the first and the last character of each in
//! the source map. swc hands the writer nothing but positions, so a mark is a position with a kind in its
//! top bits. An expression has no token to carry its end, and gets parentheses that the writer leaves out.

use swc_core::common::BytePos;

use super::ast::{ArrowFunctionBody, Decl, Expr, ForStmt, ParenExpr, Stmt, WhileStmt};
use super::{NOWHERE, Origin};
use crate::source::Span;

/// The source text that some code stands for, if it stands for any.
pub type Region = Option<Span>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// An unwritten `(` that maps nothing.
    Open = 3,
    /// An unwritten `(` that maps the operator before it, where V8 starts an arm.
    OpenArm,
    /// An unwritten `)`, which maps the character before it.
    Close,
    Start,
    End,
}

const KIND_SHIFT: u32 = 29;

impl Mark {
    /// The lowest bit is spare, since swc takes one from some ends and not from others.
    fn at(self, offset: u32) -> BytePos {
        BytePos((self as u32) << KIND_SHIFT | offset << 1 | 1)
    }

    pub fn of(position: BytePos) -> Option<(Self, u32)> {
        let marks = [Self::Open, Self::OpenArm, Self::Close, Self::Start, Self::End];
        let mark = marks.get((position.0 >> KIND_SHIFT).checked_sub(Self::Open as u32)? as usize)?;
        Some((*mark, (position.0 % (1 << KIND_SHIFT)) >> 1))
    }
}

fn origin(region: Region) -> Origin {
    region.map_or(NOWHERE, |span| Origin {
        lo: Mark::Start.at(span.start),
        hi: Mark::End.at(span.end),
    })
}

fn enclose(expr: &mut Expr, open: Mark, region: Region) {
    if let Some(region) = region {
        let span = Origin { lo: open.at(region.start), hi: Mark::Close.at(region.end) };
        *expr = Expr::Paren(ParenExpr { span, expr: Box::new(std::mem::take(expr)) });
    }
}

pub(super) fn is_unwritten(expr: &Expr) -> bool {
    expr.as_paren().is_some_and(|paren| Mark::of(paren.span.lo).is_some())
}

pub fn mark_function(declaration: &mut Decl, region: Region) {
    if let Decl::Fn(declaration) = declaration {
        declaration.function.span.lo = origin(region).lo;
        declaration.function.body.iter_mut().for_each(|body| body.span.hi = origin(region).hi);
    }
}

pub fn mark_arrow(arrow: &mut Expr, region: Region) {
    let Expr::Arrow(arrow) = arrow else { return };
    arrow.span.lo = origin(region).lo;
    match &mut *arrow.body {
        ArrowFunctionBody::FunctionBody(body) => body.span.hi = origin(region).hi,
        ArrowFunctionBody::Expr(body) => enclose(body, Mark::Open, region),
    }
}

/// An operand after `?`, `:`, `&&` or `||`, which has the parentheses that it needs.
pub fn mark_operand(operand: &mut Expr, region: Region) {
    enclose(operand, Mark::OpenArm, region);
}

/// What follows an arm, be it an `else` or the next statements, starts for V8 at that arm's `}`.
pub fn mark_if(statement: &mut Stmt, [then, otherwise]: [Region; 2]) {
    let Stmt::If(statement) = statement else { return };
    statement.cons.as_mut_block().into_iter().for_each(|block| block.span = origin(then));
    if let Some(block) = statement.alt.as_deref_mut().and_then(Stmt::as_mut_block) {
        block.span = origin(otherwise);
    }
}

pub fn mark_loop(statement: &mut Stmt, region: Region) {
    if let Stmt::While(WhileStmt { body, .. }) | Stmt::For(ForStmt { body, .. }) = statement {
        body.as_mut_block().into_iter().for_each(|block| block.span = origin(region));
    }
}

pub fn mark_cases(switch: &mut Stmt, regions: impl Iterator<Item = Region>) {
    let Stmt::Switch(switch) = switch else { return };
    for (case, region) in switch.cases.iter_mut().zip(regions).filter(|(_, at)| at.is_some()) {
        case.span.lo = origin(region).lo;
        match &mut case.cons[..] {
            [Stmt::Block(block)] => block.span = origin(region),
            [Stmt::Return(only)] => {
                only.span.lo = origin(region).lo;
                only.arg.iter_mut().for_each(|value| enclose(value, Mark::Open, region));
            }
            _ => {}
        }
    }
}
