//! Recognises a lambda of `reduce` whose two parameters are written in the wrong order.
//!
//! The sign is a use of one parameter that fails, and that the other's type would suit. Every further
//! use is then likely to fail too, so the lambda gets one error.

use crate::diagnostic::{Code, Diagnostic};
use crate::keli::resolve::Type;
use crate::keli::syntax::{BindingId, Expr, ExprKind, Step};
use crate::keli::types::Checker;
use crate::keli::types::calls::CallSite;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Swap {
    lambda: Span,
    parameters: [BindingId; 2],
    /// The type of the parameter that was not used.
    other: Type,
}

impl Checker<'_> {
    /// If `used` is a parameter of such a lambda, and the two differ in type.
    fn possible_swap(&mut self, used: Span) -> Option<Swap> {
        let nodes = self.nodes;
        let binding = nodes.all::<Expr>().iter().find_map(|expr| match expr.kind {
            ExprKind::Local(binding) if expr.span == used => Some(binding),
            _ => None,
        })?;
        let (selector, lambda, parameters) = nodes.iter::<Step>().find_map(|(step, _)| {
            let call =
                nodes.as_call(step).filter(|call| call.selector.name == "reduce startingWith")?;
            let lambda = nodes.arguments(call).next()?;
            let (first, body) = nodes.as_lambda(lambda)?;
            let parameters = [first, nodes.as_lambda(body)?.0];
            parameters.contains(&binding).then_some((call.selector, nodes[lambda].span, parameters))
        })?;
        let other = self.result[parameters[usize::from(parameters[0] == binding)]];
        let is_standard = self.solver().candidates(selector, Type::ERROR).program.is_empty();
        (is_standard && !self.table.can_unify(self.result[binding], other)).then_some(Swap {
            lambda,
            parameters,
            other,
        })
    }

    pub(super) fn swap_at_call(&mut self, site: &CallSite) -> Option<Swap> {
        let swap = self.possible_swap(site.receiver().span)?;
        let object = self.known_properties(swap.other);
        let has_key = self.table.types.keys(object).contains(&site.selector.name);
        (has_key || self.selectors_for(swap.other).contains(&site.selector)).then_some(swap)
    }

    pub(super) fn swap_at_value(&mut self, span: Span, expected: Type) -> Option<Swap> {
        self.possible_swap(span).filter(|swap| self.table.can_unify(swap.other, expected))
    }

    pub(super) fn swapped_parameters(&mut self, diagnostic: Diagnostic, swap: Swap) -> Diagnostic {
        if !self.follows_swap(&diagnostic) {
            self.swapped = Some((swap.lambda, diagnostic.span));
        }
        let [first, second] = swap.parameters.map(|binding| self.nodes[binding].word);
        let [so_far, item] = swap.parameters.map(|binding| self.show(self.result[binding]));
        diagnostic
            .note(first.span, format!("the result so far: `{so_far}`"))
            .note(second.span, format!("the item: `{item}`"))
            .help(format!(
                "`reduce` passes the result so far first, and then the item. Did you mean `{} | {} | …`?",
                second.name, first.name
            ))
    }

    pub(in crate::keli::types) fn follows_swap(&self, diagnostic: &Diagnostic) -> bool {
        use Code::*;
        matches!(
            diagnostic.code,
            NoMatchingFunction | UnknownFunction | UnknownProperty | TypeMismatch
        ) && self.swapped.is_some_and(|(lambda, reported)| {
            lambda.touches(diagnostic.span.start) && diagnostic.span != reported
        })
    }
}
