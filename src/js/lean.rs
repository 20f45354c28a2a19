//! A small tree for generated code, which is built and printed at a fraction of the cost of swc's.
//!
//! It has only what Keli compiles to. Nodes never change, and are freed all at once with their [`Arena`].
//! Anything else, such as a function in foreign code, is a leaf that holds swc's tree.

mod build;
mod inspect;
mod print;

use bumpalo::Bump;

use super::ast::{self, BinaryOp, UnaryOp};
pub use super::writer::{Position, Region};
use crate::source::Span;

#[derive(Default)]
pub struct Arena {
    nodes: Bump,
    /// Unlike the nodes, these have to be dropped.
    opaque: typed_arena::Arena<ast::Expr>,
}

pub type Expr<'a> = &'a Located<ExprKind<'a>>;
pub type Stmt<'a> = &'a Located<StmtKind<'a>>;

#[derive(Clone, Copy)]
pub struct Located<Kind> {
    pub kind: Kind,
    /// Of its first token, unless a node inside that starts there has one too.
    pub at: Position,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Variable(&'a str),
    Boolean(bool),
    /// As it is written, and so without a sign.
    Number(&'a str),
    /// As it is written, with its quotes.
    String(&'a str),
    Array(&'a [Expr<'a>]),
    Object(&'a [Property<'a>]),
    Spread(Expr<'a>),
    /// The position is that of the name.
    Member(Expr<'a>, &'a str, Position),
    Index(Expr<'a>, Expr<'a>),
    /// A bundler may drop a call that `is_pure` if its value is unused.
    Call {
        callee: Expr<'a>,
        arguments: &'a [Expr<'a>],
        is_pure: bool,
    },
    Unary(UnaryOp, Expr<'a>),
    Binary(Expr<'a>, BinaryOp, Expr<'a>),
    Conditional(Expr<'a>, [Expr<'a>; 2]),
    Assignment(Expr<'a>, ast::AssignOp, Expr<'a>),
    Postfix(&'a str, ast::UpdateOp),
    Arrow(&'a Function<'a>),
    Paren(Expr<'a>),
    /// An operand after `?`, `:`, `&&` or `||` that stands for a branch.
    Arm(Expr<'a>, Span),
    Opaque(&'a ast::Expr),
}

#[derive(Clone, Copy)]
pub enum Property<'a> {
    /// The key is as it is written.
    Named(&'a str, Expr<'a>),
    /// The key is a string.
    Quoted(Expr<'a>, Expr<'a>),
    /// A variable or a spread.
    Alone(Expr<'a>),
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Expression(Expr<'a>),
    Constant(Expr<'a>, Expr<'a>),
    Mutable(Expr<'a>, Option<Expr<'a>>),
    Function(Expr<'a>, &'a Function<'a>),
    Export(Stmt<'a>),
    Return(Expr<'a>),
    /// `throw new Error(message);`
    Throw(Expr<'a>),
    /// An empty second arm is left out.
    If(Expr<'a>, &'a [Body<'a>; 2]),
    /// A case without a test is the `default`.
    Switch(Expr<'a>, &'a [(Option<Expr<'a>>, Body<'a>)]),
    While(Expr<'a>, &'a Body<'a>),
    /// `for (start; test; counter++)`, where `start` is a declaration.
    For {
        start: Option<Stmt<'a>>,
        test: Expr<'a>,
        counter: Expr<'a>,
        body: &'a Body<'a>,
    },
    Block(&'a [Stmt<'a>]),
    Labelled(&'a str, Stmt<'a>),
    Break(Option<&'a str>),
    Continue(Option<&'a str>),
}

#[derive(Clone, Copy, Default)]
pub struct Body<'a> {
    pub statements: &'a [Stmt<'a>],
    pub region: Region,
}

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub parameters: &'a [&'a str],
    pub body: Body<'a>,
}

impl Arena {
    /// Frees the nodes and keeps their memory, which is still in the cache.
    pub fn reset(&mut self) {
        self.nodes.reset();
        if self.opaque.len() > 0 {
            self.opaque = typed_arena::Arena::new();
        }
    }
}
