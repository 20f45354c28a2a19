//! Notices where the standard `==` or `toString` stands in for a type's own, which is out of scope.

use std::rc::Rc;

use super::DictionaryBuilder;
use crate::keli::resolve::{FunctionId, Head, Kind, Type};
use crate::keli::syntax::Selector;
use crate::keli::types::equality::equal;
use crate::keli::types::solver::Fit;
use crate::name;
use crate::source::Span;

impl DictionaryBuilder<'_, '_> {
    pub(super) fn warn_of_unimported_equal(&mut self, ty: Type, span: Span) {
        let head = self.checker.table.known_head(ty);
        if matches!(head, Some(Head::Object(_) | Head::Other(Kind::Union(_) | Kind::Array)))
            && let Some(missed) = self.find_unimported(equal(), &[ty, ty])
        {
            self.checker.unimported_equality(missed, ty, span);
        }
    }

    /// Only for an `ffi.type`, of whose values the standard `toString` shows nothing.
    pub(super) fn warn_of_unimported_to_string(&mut self, ty: Type, span: Span) {
        let selector = Selector { name: name!("toString"), arity: 0 };
        if let Kind::Union(id) = self.checker.table.kind(ty)
            && self.scope.definition(id).is_foreign()
            && let Some(missed) = self.find_unimported(selector, &[ty])
        {
            self.checker.unimported_to_string(missed, ty, span);
        }
    }

    /// A function for these very types that a direct import would bring into scope.
    fn find_unimported(&mut self, selector: Selector, arguments: &[Type]) -> Option<FunctionId> {
        let (scope, head) = (self.scope, self.checker.table.known_head(arguments[0])?);
        let unimported = self.unimported.entry(selector).or_insert_with(|| {
            let modules = scope.reached().skip(scope.own.imports.len());
            modules.flat_map(|file| scope.module(file).overloads(selector, None)).collect()
        });
        Rc::clone(unimported).iter().copied().find(|&id| {
            scope.module(id.file).index.receiver_of(id.index) == Some(head) && {
                let signature = self.solver().signature(id);
                self.solver().fit(&signature, arguments) == Fit::Yes
            }
        })
    }
}
