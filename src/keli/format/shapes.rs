//! Recognises the forms of expression that have a layout of their own.

use super::Printer;
use crate::keli::syntax::{ExprId, ExprKind, StepId, StepKind};

impl Printer<'_> {
    pub(super) fn is_name(&self, expr: ExprId, test: impl Fn(&str) -> bool) -> bool {
        matches!(self.nodes[expr].kind, ExprKind::Name(name) if test(name.as_str()))
    }

    /// A string that is written on several lines.
    pub(super) fn is_tall_string(&self, expr: ExprId) -> bool {
        let expr = self.nodes[expr];
        matches!(expr.kind, ExprKind::String(_) | ExprKind::Interpolation(..))
            && self.text[expr.span.range()].contains('\n')
    }

    pub(super) fn is_match(&self, step: StepId) -> bool {
        matches!(self.nodes[step].kind, StepKind::Match(_))
    }

    pub(super) fn last_argument(&self, step: StepId) -> Option<ExprId> {
        self.nodes[self.nodes.as_call(step)?.parts].last()?.argument
    }

    /// A call with one keyword and an argument that names no parameter.
    pub(super) fn is_plain_call(&self, step: StepId) -> bool {
        self.nodes.as_call(step).is_some_and(|call| call.selector.arity == 1)
            && self.lambda_body(step).is_none()
    }

    /// Of a step whose last argument is a lambda with a named parameter.
    pub(super) fn lambda_body(&self, step: StepId) -> Option<ExprId> {
        match self.nodes[self.last_argument(step)?].kind {
            ExprKind::Lambda { parameter, body } if !self.nodes[parameter].is_implicit => {
                Some(body)
            }
            _ => None,
        }
    }

    /// Of a step that names a value for the rest of a computation, such as `.let(name | body)`.
    pub(super) fn binding_body(&self, step: StepId) -> Option<ExprId> {
        let selector = self.nodes.as_call(step)?.selector;
        let binds = matches!(selector.name.as_str(), "let" | "andThen" | "then");
        self.lambda_body(step).filter(|_| binds)
    }

    /// Whether the step names a value only to go on and name another. Such rungs read like the
    /// statements of other languages, so they are not indented under one another:
    ///
    /// ```text
    /// this.text("name").andThen(name |
    /// this.number("age").then(age |
    ///     Person.name(name) age(age)))
    /// ```
    pub(super) fn is_ladder(&self, step: StepId) -> bool {
        let Some(ExprKind::Chain { steps, .. }) =
            self.binding_body(step).map(|body| self.nodes[body].kind)
        else {
            return false;
        };
        let mut backwards = steps.ids().rev();
        backwards.next().is_some_and(|last| self.binding_body(last).is_some())
            && backwards.all(|step| !self.is_match(step) && self.lambda_body(step).is_none())
    }
}
