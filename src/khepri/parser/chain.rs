//! Long chains of operators, properties and calls.
//!
//! A chain is read in a loop, but its tree is as tall as it is long, and both the printer and the
//! engine walk trees by recursion. So a long chain is cut into pieces that hand on their value:
//!
//! ```text
//! ((chain) => (chain = a.b()…, chain = chain.c()…, chain))().d
//! ```
//!
//! The last piece stays outside, so that it can still be assigned to, deleted or called.
//! [`Parser::height`] counts the links on the longest path through what has been built since the
//! innermost chain began, which bounds chains inside chains too.

use super::{Parsed, Parser};
use crate::js::ast::*;
use crate::js::{NOWHERE, build, parens};
use crate::khepri::errors;
use crate::khepri::fresh::unused_name;
use crate::limits;

const PIECE: usize = 400;

pub(super) struct Chain {
    /// The height of what was built before the chain.
    outer: usize,
    /// In the current piece.
    links: usize,
    pieces: Vec<Expr>,
    tallest_piece: usize,
}

impl Parser<'_> {
    pub(super) fn start_chain(&mut self) -> Chain {
        Chain {
            outer: std::mem::take(&mut self.height),
            links: 0,
            pieces: Vec::new(),
            tallest_piece: 0,
        }
    }

    /// Call this before a link is added to what there is `so_far`.
    pub(super) fn add_link(&mut self, chain: &mut Chain, so_far: &mut Expr, may_cut: bool) {
        if chain.links >= PIECE && may_cut {
            chain.pieces.push(std::mem::replace(so_far, self.temporary().into()));
            chain.tallest_piece = chain.tallest_piece.max(std::mem::take(&mut self.height));
            chain.links = 0;
        }
        chain.links += 1;
        self.height += 1;
    }

    pub(super) fn finish_chain(&mut self, chain: Chain, mut last: Box<Expr>) -> Parsed<Box<Expr>> {
        self.end_chain(&chain)?;
        if !chain.pieces.is_empty() {
            *start_of(&mut last) = self.join(chain.pieces);
        }
        Ok(last)
    }

    pub(super) fn end_chain(&mut self, chain: &Chain) -> Parsed<()> {
        self.height = chain.outer.max(self.height + chain.tallest_piece);
        match self.height > limits::CHAINS {
            true => Err(self.give_up(errors::too_tall(self.previous.span))),
            false => Ok(()),
        }
    }

    fn temporary(&mut self) -> Ident {
        let name = self.temporary.get_or_insert_with(|| unused_name(self.text, "chain"));
        build::ident(name.clone(), NOWHERE)
    }

    fn join(&mut self, pieces: Vec<Expr>) -> Expr {
        let name = self.temporary();
        let steps = pieces.into_iter().map(|piece| {
            let (left, right) = (name.clone().into(), Box::new(piece));
            AssignExpr { span: NOWHERE, op: AssignOp::Assign, left, right }.into()
        });
        let mut body = SeqExpr { span: NOWHERE, exprs: steps.collect() }.into();
        parens::wrap(&mut body);
        build::call(build::arrow(vec![name.into()], vec![build::returning(body)]), [], NOWHERE)
    }
}

fn start_of(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Bin(BinExpr { left: inner, .. })
        | Expr::Member(MemberExpr { obj: inner, .. })
        | Expr::Call(CallExpr { callee: Callee::Expr(inner), .. }) => start_of(inner),
        start => start,
    }
}
