//! Calls, at other types, of a generic function whose own result is still being inferred.
//!
//! The function's result and the call's differ only in the type variables, so what is learnt about
//! one is carried over to the other. They share no unknown part for as long as possible: that part
//! might turn out to be a type variable, which means nothing on the other side.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::obligations::{Fallback, Obligation};
use crate::keli::resolve::Type;
use crate::source::Span;

/// How many unknown parts of one result are followed. One that contains itself would never end.
const MOST_PARTS: usize = 16;

/// A part of the function's result, and the same part of the call's.
pub(super) struct Recursion {
    pub general: Type,
    pub result: Type,
    pub call: Rc<RecursiveCall>,
}

pub(super) struct RecursiveCall {
    pub span: Span,
    /// Each type variable of the function, with its value in the call.
    type_arguments: Vec<(Type, Type)>,
    parts: Cell<usize>,
}

impl Checker<'_> {
    pub(super) fn recursive_result(
        &mut self,
        general: Type,
        type_arguments: Vec<(Type, Type)>,
        span: Span,
    ) -> Type {
        let result = self.table.fresh();
        let call = Rc::new(RecursiveCall { span, type_arguments, parts: Cell::new(0) });
        self.register(Obligation::Recursion(Recursion { general, result, call }));
        result
    }

    /// Returns whether the two sides have been related.
    pub(super) fn relate_results(&mut self, recursion: &Recursion, fallback: Fallback) -> bool {
        let &Recursion { general, result, ref call } = recursion;
        let is_backward = self.table.is_unknown(general);
        let needed =
            if self.table.is_unknown(result) { Fallback::Shared } else { Fallback::Generic };
        if is_backward && fallback < needed {
            return false;
        }
        let (source, target) = if is_backward { (result, general) } else { (general, result) };
        let source = self.table.resolve(source);
        let mut replacements = FxHashMap::default();
        for &(variable, argument) in &call.type_arguments {
            if !is_backward {
                replacements.insert(variable, argument);
            } else if self.as_rigid(argument).is_some() {
                replacements.insert(self.table.expose(argument), variable);
            }
        }
        let mut parts = Vec::new();
        for part in self.table.unknowns(source) {
            if part != source && call.parts.get() < MOST_PARTS && !replacements.contains_key(&part)
            {
                call.parts.set(call.parts.get() + 1);
                let twin = self.table.fresh();
                replacements.insert(part, twin);
                parts.push(if is_backward { (twin, part) } else { (part, twin) });
            }
        }
        let ty = self.table.types.replace(source, &replacements);
        self.deliver(ty, target, call.span);
        for (general, result) in parts {
            self.register(Obligation::Recursion(Recursion {
                general,
                result,
                call: Rc::clone(call),
            }));
        }
        true
    }
}
