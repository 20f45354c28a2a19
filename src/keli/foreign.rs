//! The JavaScript inside `ffi.javascript("…")`, parsed once into a template with holes.
//!
//! A hole stands for a Keli name (`k$x`) or a run-time helper. What a name means is for the checker
//! to say; this module only knows JavaScript, and records what the optimiser must not disturb.

pub mod access;
mod fill;
mod order;
mod translate;

use std::hash::Hash;
use std::sync::Arc;

pub use translate::{Names, Segment, translate};

use crate::js::ast;
use crate::source::Name;

#[derive(Debug)]
pub struct Template {
    /// Holes are identifiers whose syntax context is the hole's index plus one.
    expr: ast::Expr,
    pub holes: Vec<Hole>,
    /// Free names, which must keep meaning the JavaScript globals.
    pub globals: Vec<Name>,
    /// Names that it declares, which must not capture what fills a hole.
    pub bound: Vec<Name>,
    /// It is small, has no function inside, and means the same in any function of any module.
    pub is_inlinable: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Hole {
    /// Present if the hole is evaluated exactly once, and before anything that could have an
    /// effect. Such holes are evaluated in the order of their turns.
    pub turn: Option<u32>,
    /// It is inside a function, which may run after the expression has ended.
    pub is_captured: bool,
    pub is_assigned: bool,
}

/// The body of a function that is one small foreign expression, which stands in for calls to it.
#[derive(Debug)]
pub struct Inline {
    pub template: Arc<Template>,
    pub holes: Vec<InlineHole>,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum InlineHole {
    Parameter(u32),
    Boolean(bool),
    /// A constant of the standard library, which every module can reach.
    Standard(Name),
}

/// The part of a property access after the object.
pub enum Key {
    Named(Name),
    Computed(Template),
}

impl Template {
    pub fn expr(&self) -> &ast::Expr {
        &self.expr
    }

    /// The object and the key, if it is a property access. Each has the holes of the whole.
    pub fn split_member(&self) -> Option<(Self, Key)> {
        let expr = self.expr.unwrap_parens();
        let member = expr.as_member().or_else(|| expr.as_opt_chain()?.base.as_member())?;
        let part = |expr: &ast::Expr| {
            let mut holes: Vec<_> =
                self.holes.iter().map(|&hole| Hole { turn: None, ..hole }).collect();
            order::assign_turns(expr, &mut holes);
            let (globals, bound) = (self.globals.clone(), self.bound.clone());
            Self { expr: expr.clone(), holes, globals, bound, is_inlinable: self.is_inlinable }
        };
        let key = match &member.prop {
            ast::MemberProp::Ident(name) => Key::Named(Name::new(&name.sym)),
            ast::MemberProp::Computed(key) => Key::Computed(part(&key.expr)),
            ast::MemberProp::PrivateName(_) => return None,
        };
        Some((part(&member.obj), key))
    }

    /// Whether evaluating it only makes a function.
    pub fn is_function(&self) -> bool {
        self.expr.is_arrow() || self.expr.is_fn_expr()
    }
}

impl Inline {
    pub fn identity(&self) -> impl Hash {
        (&self.text, &self.holes)
    }
}

/// Which hole an identifier of a template is, if any.
pub fn hole_index(ident: &ast::Ident) -> Option<usize> {
    (ident.ctxt.as_u32() as usize).checked_sub(1)
}
