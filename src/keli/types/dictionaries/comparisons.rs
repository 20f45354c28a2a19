//! Ties `!=` to the `==` that the same call would take, and notices an `==` that is out of scope.

use std::rc::Rc;

use super::DictionaryBuilder;
use crate::keli::resolve::{FunctionId, Head, Kind, Type};
use crate::keli::syntax::Id;
use crate::keli::types::Callee;
use crate::keli::types::equality::{equal, unequal};
use crate::keli::types::solver::{Choice, Fit};
use crate::source::Span;

impl DictionaryBuilder<'_, '_> {
    pub(super) fn complete_comparison(&mut self, callee: Id<Callee>, ty: Type, span: Span) {
        let function = self.checker.result.arena.calls[callee.index()].function;
        let delegate = (self.scope.function(function).selector == unequal())
            .then(|| self.own_equal(&[ty, ty], span))
            .flatten();
        self.checker.result.arena.calls[callee.index()].delegate = delegate;
        if delegate.is_none()
            && let Some(missed) = self.unimported_equal(ty)
        {
            self.checker.unimported_equality(missed, ty, span);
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

    /// An `==` for this type that a direct import would bring into scope.
    fn unimported_equal(&mut self, ty: Type) -> Option<FunctionId> {
        let (scope, head) = (self.scope, self.checker.table.known_head(ty)?);
        if !matches!(head, Head::Object(_) | Head::Other(Kind::Union(_) | Kind::Array)) {
            return None;
        }
        let unimported = self.unimported_equals.get_or_insert_with(|| {
            let modules = scope.reached().skip(scope.own.imports.len());
            modules.flat_map(|file| scope.module(file).overloads(equal(), None)).collect()
        });
        Rc::clone(unimported).iter().copied().find(|&id| {
            scope.module(id.file).index.receiver_of(id.index) == Some(head) && {
                let signature = self.solver().signature(id);
                self.solver().fit(&signature, &[ty, ty]) == Fit::Yes
            }
        })
    }
}
