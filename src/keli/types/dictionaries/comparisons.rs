//! Ties `!=` to the `==` that the same call would take.

use super::DictionaryBuilder;
use crate::keli::resolve::{Kind, Type};
use crate::keli::syntax::Id;
use crate::keli::types::Callee;
use crate::keli::types::equality::{equal, unequal};
use crate::keli::types::solver::Choice;
use crate::source::Span;

impl DictionaryBuilder<'_, '_> {
    pub(super) fn complete_comparison(&mut self, callee: Id<Callee>, ty: Type, span: Span) {
        let function = self.checker.result.arena.calls[callee.index()].function;
        let delegate = (self.scope.function(function).selector == unequal())
            .then(|| self.own_equal(&[ty, ty], span))
            .flatten();
        self.checker.result.arena.calls[callee.index()].delegate = delegate;
        if delegate.is_none() {
            self.warn_of_unimported_equal(ty, span);
        }
    }

    /// A call of the `==` for these arguments, unless that is the structural one or gives no Boolean.
    fn own_equal(&mut self, arguments: &[Type], span: Span) -> Option<Id<Callee>> {
        let candidates = self.solver().candidates(equal(), arguments[0]);
        let Choice::One(found) = self.solver().choose(&candidates, arguments, true) else {
            return None;
        };
        if self.checker.is_structural_comparison(found.id) {
            return None;
        }
        let boolean = self.checker.table.types.make(Kind::Union(self.scope.boolean()), &[]);
        self.implicit_call(&found, arguments, boolean, span).ok()
    }
}
