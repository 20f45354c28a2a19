//! Checks literals, names, lambdas and chains.

use super::calls::CallSite;
use super::obligations::Obligation;
use super::table::Instance;
use super::{Checker, Expected, Resolution, Why, errors};
use crate::keli::resolve::{DefinitionId, DefinitionKind, Kind, Type};
use crate::keli::syntax::{
    BindingId, ExprId, ExprKind, Insertion, Slice, Step, StepId, StepKind, TextId, Word,
};
use crate::source::Span;
use crate::{js, name};

/// The part of a chain that has been checked.
#[derive(Clone, Copy)]
pub(super) struct Receiver {
    pub ty: Type,
    pub span: Span,
}

impl Checker<'_> {
    /// Gives the expression's type. If one is expected, any difference has been reported.
    pub(super) fn check(&mut self, expr: ExprId, expected: Option<Expected>) -> Type {
        let span = self.nodes[expr].span;
        let ty = match self.nodes[expr].kind {
            ExprKind::Missing => self.fulfil(Type::ERROR, expected, span),
            ExprKind::Int(_) => self.fulfil(Type::INT, expected, span),
            ExprKind::Float(_) => self.fulfil(Type::FLOAT, expected, span),
            ExprKind::String(_) => self.fulfil(Type::STRING, expected, span),
            ExprKind::Interpolation(_, insertions) => {
                self.nodes[insertions].iter().for_each(|&found| self.check_insertion(found));
                self.fulfil(Type::STRING, expected, span)
            }
            ExprKind::Local(binding) => self.fulfil(self.result[binding], expected, span),
            ExprKind::Name(_) => self.check_chain(expr, Slice::EMPTY, expected),
            ExprKind::Paren(inner) => self.check(inner, expected),
            ExprKind::Array(items) => self.check_array(items, expected, span),
            ExprKind::Object(parts) => self.check_object(parts, expected, span),
            ExprKind::Lambda { parameter, body } => {
                self.check_lambda(parameter, body, expected, span)
            }
            ExprKind::Chain { head, steps } => self.check_chain(head, steps, expected),
        };
        self.result[expr] = ty;
        ty
    }

    /// The expectation for each argument of a type of this kind, if that kind is expected.
    pub(super) fn expect_inside<const COUNT: usize>(
        &self,
        expected: Option<Expected>,
        kind: Kind,
    ) -> Option<[Expected; COUNT]> {
        let expected = expected?;
        if self.table.kind(expected.ty) == Kind::Error {
            return Some([expected; COUNT]);
        }
        let arguments = self.table.arguments_of(expected.ty, kind)?;
        Some(std::array::from_fn(|index| expected.with(arguments[index])))
    }

    /// Checks the next of several expressions that must have one type. The first one that says
    /// anything about that type is given as the reason for the rest.
    pub(super) fn check_alike(
        &mut self,
        expr: ExprId,
        common: &mut Option<Expected>,
        why: fn(Span) -> Why,
    ) {
        let is_first = common.is_none_or(|common| self.table.is_unknown(common.ty));
        let ty = self.check(expr, *common);
        if is_first {
            *common = Some(Expected { ty, why: why(self.nodes[expr].span) });
        }
    }

    fn check_insertion(&mut self, Insertion { value, conversion, .. }: Insertion) {
        let value = Receiver { ty: self.check(value, None), span: self.nodes[value].span };
        let call = self.nodes.as_call(conversion).expect("a conversion is a call");
        if self.table.is_unknown(value.ty) {
            self.propagate();
        }
        let text = self.check_call(CallSite::new(self.nodes, conversion, call, value, None), None);
        self.result[conversion].ty = text;
        if self.table.unify(Type::STRING, text).is_err() {
            let given = self.show(text);
            self.report(errors::insertion_gives_no_text(value.span, &given));
        }
    }

    fn check_array(
        &mut self,
        items: Slice<ExprId>,
        expected: Option<Expected>,
        span: Span,
    ) -> Type {
        let mut common = self.expect_inside(expected, Kind::Array).map(|[item]| item);
        for &item in &self.nodes[items] {
            self.check_alike(item, &mut common, Why::FirstItem);
        }
        let item = common.map_or_else(|| self.table.fresh(), |common| common.ty);
        let ty = self.table.types.make(Kind::Array, &[item]);
        self.fulfil(ty, expected, span)
    }

    fn check_lambda(
        &mut self,
        parameter: BindingId,
        body: ExprId,
        expected: Option<Expected>,
        span: Span,
    ) -> Type {
        let inside = self.expect_inside(expected, Kind::Function);
        let result = inside.map(|[_, result]| match result.why {
            Why::Argument(function, _) => Expected { why: Why::LambdaResult(function), ..result },
            _ => result,
        });
        let ty = self.check_lambda_parts(
            parameter,
            body,
            inside.map(|[parameter, _]| parameter),
            result,
        );
        self.fulfil(ty, expected, span)
    }

    pub(super) fn check_lambda_parts(
        &mut self,
        parameter: BindingId,
        body: ExprId,
        given: Option<Expected>,
        result: Option<Expected>,
    ) -> Type {
        let (inside, outside) = match (self.nodes[parameter].annotation, given) {
            (Some(annotation), _) => {
                let written = self.annotation(annotation);
                (written, self.fulfil(written, given, self.nodes[annotation].span))
            }
            (None, _) => {
                let ty = given.map_or_else(|| self.table.fresh(), |given| given.ty);
                (ty, ty)
            }
        };
        self.result[parameter] = inside;
        let result = self.check(body, result);
        self.table.function(outside, result)
    }

    fn check_chain(
        &mut self,
        head: ExprId,
        steps: Slice<Step>,
        expected: Option<Expected>,
    ) -> Type {
        let (mut receiver, mut rest) = self.check_head(head, steps, expected);
        while let Some(step) = rest.get(0) {
            let using = self.take_using(rest.get(1)).filter(|_| self.nodes.as_call(step).is_some());
            let taken = 1 + usize::from(using.is_some());
            let outcome = expected.filter(|_| rest.len() == taken);
            if self.table.is_unknown(receiver.ty) {
                self.propagate();
            }
            let ty = match self.nodes[step].kind {
                StepKind::Missing => Type::ERROR,
                StepKind::Match(branches) => self.check_match(step, receiver, branches, outcome),
                StepKind::Call(call) if call.selector.is(name!("as"), 1) => {
                    let annotation = self.nodes.arguments(call).next();
                    annotation.map_or(Type::ERROR, |annotation| {
                        self.check_cast(step, receiver, annotation)
                    })
                }
                StepKind::Call(call) => {
                    self.check_call(CallSite::new(self.nodes, step, call, receiver, using), outcome)
                }
            };
            receiver = self.advance(receiver, &mut rest, taken, ty);
        }
        if let (Some(text), Some(step)) = (self.nodes.as_text(head), steps.get(0)) {
            self.check_regex(text, step);
        }
        self.fulfil(receiver.ty, expected, receiver.span)
    }

    /// For a literal that the step is applied to, if that is the library's `toRegex`.
    fn check_regex(&mut self, text: TextId, step: StepId) {
        let Resolution::Call(callee) = self.result[step].resolution else { return };
        let id = self.result.arena.calls[callee.index()].function;
        if self.scope.function(id).selector.name == name!("toRegex")
            && self.scope.is_standard(id.file)
            && let pattern = self.nodes[text].value.to_string_lossy()
            && let Some(fault) = js::regex_fault(&pattern, "u")
        {
            self.report(errors::invalid_regex(self.nodes[text].span, &pattern, &fault));
        }
    }

    /// Records `ty` for the next `taken` steps, and moves past them.
    fn advance(
        &mut self,
        from: Receiver,
        rest: &mut Slice<Step>,
        taken: usize,
        ty: Type,
    ) -> Receiver {
        let mut span = from.span;
        let ty = self.within_limit(ty, rest.get(0).map_or(span, |step| self.nodes[step].span));
        for step in rest.ids().take(taken) {
            self.result[step].ty = ty;
            span = span.to(self.nodes[step].span);
        }
        *rest = rest.skip(taken);
        Receiver { ty, span }
    }

    /// The module that the step picks, unless `using` is a function of the program's here.
    fn take_using(&mut self, step: Option<StepId>) -> Option<Word> {
        let module = self.nodes.as_using(step?)?;
        let is_module = self.scope.with_stem(module.name.as_str()).next().is_some();
        if !is_module && self.scope.has_function(self.nodes.as_call(step?)?.selector) {
            return None;
        }
        self.result[step?].resolution = Resolution::Transparent;
        Some(module)
    }

    /// Checks the head, with the steps that belong to it if it is no value itself: `Shape.Empty`.
    fn check_head(
        &mut self,
        head: ExprId,
        mut rest: Slice<Step>,
        expected: Option<Expected>,
    ) -> (Receiver, Slice<Step>) {
        let mut start = Receiver { ty: Type::ERROR, span: self.nodes[head].span };
        let bare = self.nodes.without_parens(head);
        let ExprKind::Name(name) = self.nodes[bare].kind else {
            return (Receiver { ty: self.check(head, None), ..start }, rest);
        };
        let word = Word { name, span: self.nodes[bare].span };
        let using = self.take_using(rest.get(0));
        let (scope, report) = (self.scope, &mut |diagnostic| self.report(diagnostic));
        let found = match using {
            Some(module) => scope.find_using(word, module, report),
            None => scope.find(word, report),
        };
        self.result.record_name(bare, found);
        let value = match found {
            Some(id) if self.scope.definition(id).is_constant() => {
                Some(self.type_of_constant(id, word.span))
            }
            Some(_) => None,
            None if using.is_some() => Some(Type::ERROR),
            None if name == name!("undefined") => Some(self.table.fresh()),
            None if name == name!("ffi") => None,
            None => Some(self.unknown_name(word)),
        };
        self.result[head] = value.unwrap_or(Type::ERROR);
        start = self.advance(
            start,
            &mut rest,
            usize::from(using.is_some()),
            value.unwrap_or(Type::ERROR),
        );
        if value.is_none() {
            let call = rest.get(0).and_then(|step| Some((step, self.nodes.as_call(step)?)));
            let ty = match (found, call) {
                (Some(id), Some((step, call))) => {
                    let expected = expected.filter(|_| rest.len() == 1);
                    self.check_construction(id, word, step, call, expected)
                }
                (Some(id), None) => self.not_a_value(word, id),
                (None, Some((step, call))) => self.check_foreign(step, call),
                (None, None) => self.fail(errors::invalid_foreign(word.span)),
            };
            start = self.advance(start, &mut rest, usize::from(call.is_some()), ty);
        }
        (start, rest)
    }

    /// The type that a definition stands for, with a variable for each of its parameters.
    pub(super) fn instantiate_definition(&mut self, id: DefinitionId, span: Span) -> Type {
        let definition = self.scope.definition(id);
        let arguments = self.table.arguments(definition.generics.len(), &mut Instance::default());
        self.check_constructor_later(id, &arguments, span);
        match definition.kind {
            DefinitionKind::Union(_) | DefinitionKind::Foreign => {
                self.table.types.make(Kind::Union(id), &arguments)
            }
            DefinitionKind::Alias(target) | DefinitionKind::Builtin(target) => {
                let target = self.import(id.file, target);
                let target = self.table.types.substitute(target, &arguments);
                self.table.types.alias(id, &arguments, target)
            }
            _ => Type::FOREIGN,
        }
    }

    fn check_cast(&mut self, step: StepId, value: Receiver, annotation: ExprId) -> Type {
        self.result[step].resolution = Resolution::Transparent;
        let target = Expected {
            ty: self.annotation(annotation),
            why: Why::Annotation(self.nodes[annotation].span),
        };
        if self.table.is_unknown(value.ty) && !self.is_foreign_result(value.ty) {
            self.register(Obligation::Cast { value, target });
        } else {
            self.cast(value, target);
        }
        target.ty
    }

    pub(super) fn cast(&mut self, value: Receiver, target: Expected) {
        if self.table.kind(value.ty) != Kind::Foreign {
            self.require(value.ty, target, value.span);
        }
    }
}
