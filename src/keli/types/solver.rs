//! Decides the two questions that inference asks: which overload a call means, and whether a type
//! meets a constraint. Each depends on the other, since a type meets an interface by having overloads.
//!
//! The solver sees types and signatures, never an expression. It goes back to the checker only for the
//! result of a function that states none.

mod cache;
mod goals;
mod overloads;
mod shortlist;
mod specificity;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::goals::{Reason, Unmet, members};
pub use self::overloads::{Candidates, Choice, Fit, Signature, Signatures};

use self::cache::EvaluationCache;
use super::Checker;
use crate::keli::resolve::{FunctionId, Head, Scope, TypeList};
use crate::keli::syntax::Selector;

pub struct Solver<'c, 'a> {
    checker: &'c mut Checker<'a>,
    scope: Scope<'a>,
}

/// What the solver keeps between queries.
#[derive(Default)]
pub struct Caches<'a> {
    signatures: FxHashMap<FunctionId, Rc<Signature<'a>>>,
    candidates: FxHashMap<(Selector, Option<Head>), Rc<Candidates<'a>>>,
    /// Choices among overloads for arguments whose types were fully known.
    choices: FxHashMap<(Selector, TypeList), Rc<Signature<'a>>>,
    pub evaluations: EvaluationCache,
}

impl Caches<'_> {
    pub fn reserve(&mut self, functions: usize) {
        self.signatures.reserve(functions);
        self.candidates.reserve(functions);
    }
}

impl<'a> Checker<'a> {
    pub(super) fn solver(&mut self) -> Solver<'_, 'a> {
        Solver { scope: self.scope, checker: self }
    }
}
