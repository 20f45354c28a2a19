//! Ties `!=` to the `==` that the same call would take, and notices an `==` that is out of scope.

use std::rc::Rc;

use super::calls::Site;
use super::candidates::{Choice, Fit};
use super::waiting::Force;
use super::{Callee, Checker, Meaning};
use crate::keli::resolve::{FunctionId, Head, Kind, Type};
use crate::keli::syntax::{Id, Selector};
use crate::name;
use crate::source::Span;

fn equal() -> Selector {
    Selector { name: name!("=="), arity: 1 }
}

fn unequal() -> Selector {
    Selector { name: name!("!="), arity: 1 }
}

impl Checker<'_> {
    /// Whether this is the standard `==` or `!=` for any type.
    pub(super) fn is_structural_comparison(&self, id: FunctionId) -> bool {
        let function = self.scope.function(id);
        (function.selector == equal() || function.selector == unequal())
            && self.scope.is_standard(id.file)
            && !function.is_required()
            && self.scope.library().types.head(function.parameters[0]) == Head::Any
    }

    pub(super) fn complete_comparison(&mut self, callee: Id<Callee>, ty: Type, span: Span) {
        let function = self.found.calls[callee.index()].function;
        let delegate = (self.scope.function(function).selector == unequal())
            .then(|| self.own_equal(&[ty, ty], span))
            .flatten();
        self.found.calls[callee.index()].delegate = delegate;
        if delegate.is_none()
            && let Some(missed) = self.unimported_equal(ty)
        {
            self.unimported_equality(missed, ty, span);
        }
    }

    /// A call of the `==` for these arguments, unless that is the structural one or gives no Boolean.
    fn own_equal(&mut self, arguments: &[Type], span: Span) -> Option<Id<Callee>> {
        let candidates = self.candidates(equal(), arguments[0]);
        let Choice::One(found) = self.choose(&candidates, arguments, true) else { return None };
        if self.is_structural_comparison(found.id) {
            return None;
        }
        let boolean = self.table.types.make(Kind::Union(self.scope.boolean()), &[]);
        self.implicit_call(&found, arguments, boolean, span).ok()
    }

    /// Checks `a.!=(b)` where no `!=` takes the two types but an `==` of the program's does.
    /// The inner answer is absent while the types are unknown.
    pub(super) fn attempt_mixed_unequal(
        &mut self,
        site: &mut Site,
        force: Force,
    ) -> Option<Option<Type>> {
        if site.selector != unequal() || site.using.is_some() {
            return None;
        }
        let receiver = site.receiver().ty;
        let (equals, types) = (self.candidates(equal(), receiver), &self.table.types);
        if equals.near.iter().all(|own| types.are_same(own.parameters[0], own.parameters[1])) {
            return None;
        }
        let arguments = self.trial_types(site);
        if force == Force::Never && self.table.is_unknown(arguments[1]) {
            return Some(None);
        }
        let unequals = self.candidates(unequal(), receiver);
        if !matches!(self.choose(&unequals, &arguments, true), Choice::None) {
            return None;
        }
        let function =
            unequals.standard.iter().find(|found| self.is_structural_comparison(found.id))?.id;
        let Choice::One(found) = self.choose(&equals, &arguments, true) else { return None };
        site.selector = equal();
        let result = self.commit_to(site, &found, None);
        let boolean = self.table.types.make(Kind::Union(self.scope.boolean()), &[]);
        self.deliver(result, boolean, site.keyword.span);
        let Meaning::Call(delegate) = self.found.meaning(site.step) else {
            unreachable!("a call that is committed to has a callee")
        };
        let type_arguments = [receiver].into_iter().collect();
        let callee =
            Callee { function, type_arguments, dictionaries: Vec::new(), delegate: Some(delegate) };
        self.found.meanings[site.step.index()] =
            Meaning::Call(Id::push(&mut self.found.calls, callee));
        Some(Some(boolean))
    }

    /// An `==` for this type that a direct import would bring into scope.
    fn unimported_equal(&mut self, ty: Type) -> Option<FunctionId> {
        let (scope, head) = (self.scope, self.table.known_head(ty)?);
        if !matches!(head, Head::Object(_) | Head::Other(Kind::Union(_) | Kind::Array)) {
            return None;
        }
        let unimported = self.unimported_equals.get_or_insert_with(|| {
            let modules = scope.reached().skip(scope.own.imports.len());
            modules.flat_map(|file| scope.module(file).overloads(equal(), None)).collect()
        });
        Rc::clone(unimported).iter().copied().find(|&id| {
            scope.module(id.file).index.receiver_of(id.index) == Some(head) && {
                let signature = self.signature(id);
                self.fit(&signature, &[ty, ty]) == Fit::Yes
            }
        })
    }
}
