//! Recognises the structural `==` and `!=`, and lets `!=` take whatever types an `==` does.

use super::calls::CallSite;
use super::obligations::Fallback;
use super::solver::Choice;
use super::{Callee, Checker, Resolution};
use crate::keli::resolve::{FunctionId, Head, Kind, Type};
use crate::keli::syntax::{Id, Selector};
use crate::name;

pub(super) fn equal() -> Selector {
    Selector { name: name!("=="), arity: 1 }
}

pub(super) fn unequal() -> Selector {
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

    /// Checks `a.!=(b)` where no `!=` takes the two types but an `==` of the program's does.
    /// The inner answer is absent while the types are unknown.
    pub(super) fn attempt_mixed_unequal(
        &mut self,
        site: &mut CallSite,
        fallback: Fallback,
    ) -> Option<Option<Type>> {
        if site.selector != unequal() || site.using.is_some() {
            return None;
        }
        let receiver = site.receiver().ty;
        let (equals, types) = (self.solver().candidates(equal(), receiver), &self.table.types);
        if equals.program.iter().all(|own| types.are_same(own.parameters[0], own.parameters[1])) {
            return None;
        }
        let arguments = self.trial_types(site);
        if fallback == Fallback::None && self.table.is_unknown(arguments[1]) {
            return Some(None);
        }
        let unequals = self.solver().candidates(unequal(), receiver);
        if !matches!(self.solver().choose(&unequals, &arguments, true), Choice::None) {
            return None;
        }
        let function =
            unequals.standard.iter().find(|found| self.is_structural_comparison(found.id))?.id;
        let Choice::One(found) = self.solver().choose(&equals, &arguments, true) else {
            return None;
        };
        site.selector = equal();
        let result = self.commit_to(site, &found, None);
        let boolean = self.table.types.make(Kind::Union(self.scope.boolean()), &[]);
        self.deliver(result, boolean, site.keyword.span);
        let Resolution::Call(delegate) = self.result[site.step].resolution else {
            unreachable!("a call that is committed to has a callee")
        };
        let type_arguments = [receiver].into_iter().collect();
        let callee = Callee {
            function,
            type_arguments,
            dictionaries: Vec::new(),
            delegate: Some(delegate),
            conversion: None,
            external: None,
        };
        self.result[site.step].resolution =
            Resolution::Call(Id::push(&mut self.result.arena.calls, callee));
        Some(Some(boolean))
    }
}
