//! Checks one call: picks the function, getter or setter, then the arguments against it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::constraints::Cause;
use super::expressions::Receiver;
use super::obligations::{Fallback, Obligation};
use super::solver::{Candidates, Choice, Fit, Signature};
use super::table::Instance;
use super::{Callee, Checker, Expected, Resolution, Why, errors};
use crate::keli::resolve::{FunctionId, Kind, Type, TypeList};
use crate::keli::syntax::{Call, ExprId, Id, Nodes, Selector, StepId, Word};
use crate::name;
use crate::source::Span;

/// A call that is not resolved yet. Arguments are checked as late as possible, so that they can
/// be told what to expect.
#[derive(Clone)]
pub(super) struct CallSite {
    pub step: StepId,
    pub selector: Selector,
    pub keyword: Word,
    pub using: Option<Word>,
    /// The receiver first.
    pub arguments: SmallVec<[Argument; 3]>,
}

#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub expr: Option<ExprId>,
    pub span: Span,
    /// Present once the argument has been checked.
    pub ty: Option<Type>,
}

impl CallSite {
    pub fn new(
        nodes: &Nodes,
        step: StepId,
        call: Call,
        receiver: Receiver,
        using: Option<Word>,
    ) -> Self {
        let first = Argument { expr: None, span: receiver.span, ty: Some(receiver.ty) };
        let mut arguments = SmallVec::new();
        arguments.push(first);
        for expr in nodes.arguments(call) {
            arguments.push(Argument { expr: Some(expr), span: nodes[expr].span, ty: None });
        }
        Self { step, selector: call.selector, keyword: nodes.keyword(call), using, arguments }
    }

    pub fn receiver(&self) -> Receiver {
        Receiver { ty: self.arguments[0].ty.unwrap_or(Type::ERROR), span: self.arguments[0].span }
    }

    /// Whether it is a `decode(Type)`.
    pub fn takes_type(&self) -> bool {
        self.arguments.get(1).is_some_and(|argument| argument.expr.is_none())
    }

    pub fn is_lambda(&self, nodes: &Nodes, index: usize) -> bool {
        self.arguments[index].expr.is_some_and(|expr| nodes.as_lambda(expr).is_some())
    }

    fn is_open_lambda(&self, nodes: &Nodes, index: usize) -> bool {
        self.arguments[index].ty.is_none() && self.is_lambda(nodes, index)
    }
}

impl<'a> Checker<'a> {
    /// `outcome` is only a hint: the caller compares the result with it.
    pub(super) fn check_call(&mut self, mut site: CallSite, outcome: Option<Expected>) -> Type {
        if self.probing.is_some_and(|probing| probing.hole == Some((self.current.id, site.step))) {
            return self.table.fresh();
        }
        let is_if = site.keyword.name == name!("if");
        if is_if && self.reports_faulty_match(&site)
            || (is_if || site.receiver().ty == Type::ERROR) && self.reports_dot_in_branch(&site)
        {
            return Type::ERROR;
        }
        if let [_, argument] = &mut site.arguments[..]
            && site.selector.name == name!("decode")
            && let Some(written) = argument
                .expr
                .filter(|&expr| self.annotations.types.contains_key(&(self.current.id, expr)))
        {
            (argument.expr, argument.ty) = (None, Some(self.annotation(written)));
        }
        if let Some(result) = self.attempt_call(&mut site, outcome, Fallback::None) {
            return result;
        }
        for index in 1..site.arguments.len() {
            self.infer_argument(&mut site, index);
        }
        let result = self.table.fresh();
        self.register(Obligation::Call { site: Box::new(site), result });
        result
    }

    /// Gives the call's type, or nothing if it has to wait.
    pub(super) fn attempt_call(
        &mut self,
        site: &mut CallSite,
        outcome: Option<Expected>,
        fallback: Fallback,
    ) -> Option<Type> {
        let receiver = site.receiver().ty;
        match self.table.kind(receiver) {
            Kind::Error => return Some(self.abandon(site)),
            // Any unknown receiver may yet turn out to be an object with such a property.
            Kind::Variable(_) if fallback == Fallback::None => return None,
            _ => {}
        }
        let property = self.accessed_property(site);
        if property.is_some() && site.selector.arity == 0 {
            self.result[site.step].resolution = Resolution::Get;
            return property;
        }
        let Some(candidates) = self.candidates_at(site) else { return Some(self.abandon(site)) };
        if property.is_some() && fallback == Fallback::None && !candidates.program.is_empty() {
            // Only the argument tells the setter from a function of the same name.
            let argument = self.trial_types(site)[1];
            if self.table.is_unknown(argument) {
                return None;
            }
        }
        if let Some(property) = property
            && (candidates.program.is_empty() && candidates.standard.is_empty()
                || self.is_setter(site, property))
        {
            return self.check_setter(site, property, fallback != Fallback::None);
        }
        if let Some(result) = self.attempt_mixed_unequal(site, fallback) {
            return result;
        }
        if let Some(only) =
            candidates.only().filter(|only| property.is_none() && !only.function.is_required())
            && !self.is_for_late_addition(site, &candidates)
        {
            let mut instance = Instance::default();
            if self.table.unify_pattern(only.parameters[0], receiver, &mut instance).is_ok() {
                return Some(self.commit(site, only, instance, outcome));
            }
        }
        let mut choice = self.choose_at(site, &candidates, fallback);
        if matches!(choice, Choice::None)
            && !candidates.late.is_empty()
            && property.is_none()
            && (fallback == Fallback::Late || !self.table.is_unknown(receiver))
        {
            choice = self.choose_at(site, &Candidates::of(candidates.late.clone()), fallback);
            // As `n | n.isEven` takes an Int and not a BigInt, so does `n | n.sign`.
            if matches!(choice, Choice::Undecided(_)) && fallback == Fallback::Late {
                let older = candidates.late.iter().filter(|late| !late.function.has_late_receiver);
                let older = Candidates::of(older.cloned().collect());
                if let found @ Choice::One(_) = self.choose_at(site, &older, fallback) {
                    choice = found;
                }
            }
        }
        match (choice, property) {
            (Choice::One(signature), _) => Some(self.commit_to(site, &signature, outcome)),
            (Choice::Undecided(_), _) => None,
            (Choice::None, Some(property)) => self.check_setter(site, property, true),
            (Choice::None, None) if self.table.is_unknown(receiver) => None,
            (Choice::None, None) => {
                match self.probing {
                    Some(_) => self.guess_arguments(site),
                    None => self.no_function_fits(site),
                }
                Some(self.abandon(site))
            }
            (Choice::Ambiguous(rivals), _) => {
                self.ambiguous_call(site, &rivals);
                Some(self.abandon(site))
            }
        }
    }

    /// Whether the arguments say so, as a Regex does for `splitBy`.
    fn is_for_late_addition(&mut self, site: &mut CallSite, candidates: &Candidates<'a>) -> bool {
        if candidates.late.is_empty() || self.table.is_unknown(site.receiver().ty) {
            return false;
        }
        let types = self.trial_types(site);
        candidates.late.iter().any(|late| self.solver().fit(late, &types) == Fit::Yes)
    }

    /// Returns nothing if the call picks a module that does not exist, which has been reported.
    pub(super) fn candidates_at(&mut self, site: &CallSite) -> Option<Rc<Candidates<'a>>> {
        let candidates = self.solver().candidates(site.selector, site.receiver().ty);
        if site.selector.is(name!("decode"), 1) && site.using.is_none() {
            return self.decode_candidates(site, &candidates).map(Rc::new);
        }
        let Some(module) = site.using else { return Some(candidates) };
        let modules = self.scope.named(module, &mut |diagnostic| self.report(diagnostic));
        let is_picked =
            |found: &&Rc<Signature>| modules.iter().any(|module| module.file() == found.id.file);
        let program = candidates.program.iter().filter(is_picked).cloned().collect();
        (!modules.is_empty()).then(|| Rc::new(Candidates::of(program)))
    }

    /// Only the library's `decode` takes a type, and it takes nothing else.
    fn decode_candidates(
        &mut self,
        site: &CallSite,
        all: &Candidates<'a>,
    ) -> Option<Candidates<'a>> {
        let is_meant = !all.late.is_empty()
            && all.program.is_empty()
            && !self.table.is_unknown(site.receiver().ty);
        match site.takes_type() {
            true => Some(Candidates::of(all.late.clone())),
            false if is_meant => {
                self.report(errors::bindings::decode_needs_type(site.arguments[1].span));
                None
            }
            false => Some(Candidates::of(all.program.clone())),
        }
    }

    fn choose_at(
        &mut self,
        site: &mut CallSite,
        candidates: &Candidates<'a>,
        fallback: Fallback,
    ) -> Choice<'a> {
        let mut types = self.trial_types(site);
        let mut choice = self.solver().choose(candidates, &types, site.using.is_none());
        let is_open = |&index: &usize| site.is_open_lambda(self.nodes, index);
        if let Choice::Undecided(open) = &choice
            && let lambdas = (1..types.len()).filter(is_open).collect::<Vec<_>>()
            && !lambdas.is_empty()
        {
            // What a lambda returns may decide, and its body can be told what all rivals would pass.
            let shapes: TypeList = lambdas.iter().map(|&index| types[index]).collect();
            self.solver().assume_common_parameters(open, &types, &shapes);
            for index in lambdas {
                self.check_argument(site, index, Expected { ty: types[index], why: Why::Uses });
            }
            types = self.trial_types(site);
            choice = self.solver().choose(candidates, &types, site.using.is_none());
        }
        match choice {
            Choice::Undecided(open) if fallback != Fallback::None => {
                self.solver().choose_by_fallback(open, candidates, &types, fallback)
            }
            decided => decided,
        }
    }

    /// The types of all arguments. A lambda that is not checked yet counts as a function about
    /// which only its annotations are known.
    pub(super) fn trial_types(&mut self, site: &mut CallSite) -> TypeList {
        (0..site.arguments.len())
            .map(|index| match site.arguments[index].expr {
                Some(lambda) if site.is_open_lambda(self.nodes, index) => self.lambda_shape(lambda),
                _ => self.infer_argument(site, index),
            })
            .collect()
    }

    fn lambda_shape(&mut self, expr: ExprId) -> Type {
        let Some((parameter, body)) = self.nodes.as_lambda(expr) else { return self.table.fresh() };
        let parameter = match self.nodes[parameter].annotation {
            Some(annotation) => self.annotation(annotation),
            None => self.table.fresh(),
        };
        let result = self.lambda_shape(body);
        self.table.function(parameter, result)
    }

    pub(super) fn infer_argument(&mut self, site: &mut CallSite, index: usize) -> Type {
        let Argument { expr, ty, .. } = site.arguments[index];
        let (Some(expr), None) = (expr, ty) else { return ty.unwrap_or(Type::ERROR) };
        let is_function = self.is_tag_without_payload(expr) && self.may_take_function(site, index);
        let expected = is_function.then(|| {
            let (payload, union) = (self.table.fresh(), self.table.fresh());
            Expected { ty: self.table.function(payload, union), why: Why::Uses }
        });
        *site.arguments[index].ty.insert(self.check(expr, expected))
    }

    /// Whether any function that the call may come to mean expects a function as this argument.
    fn may_take_function(&mut self, site: &CallSite, index: usize) -> bool {
        let candidates = self.solver().candidates(site.selector, site.receiver().ty);
        let mut all = candidates.all().chain(&candidates.late).peekable();
        // With no function at all, the mistake is the call's.
        all.peek().is_none()
            || all.any(|found| self.table.kind(found.parameters[index]) == Kind::Function)
    }

    pub(super) fn check_argument(&mut self, site: &mut CallSite, index: usize, expected: Expected) {
        match site.arguments[index] {
            Argument { ty: Some(ty), span, .. } => _ = self.require(ty, expected, span),
            Argument { expr, .. } => {
                site.arguments[index].ty = expr.map(|expr| self.check(expr, Some(expected)))
            }
        }
    }

    /// Gives up on a call that has been reported. Its arguments may have mistakes of their own.
    pub(super) fn abandon(&mut self, site: &mut CallSite) -> Type {
        for index in 0..site.arguments.len() {
            self.check_argument(site, index, Expected::ANYTHING);
        }
        Type::ERROR
    }

    pub(super) fn commit_to(
        &mut self,
        site: &mut CallSite,
        signature: &Signature,
        outcome: Option<Expected>,
    ) -> Type {
        let mut instance = Instance::default();
        _ = self.table.unify_pattern(signature.parameters[0], site.receiver().ty, &mut instance);
        self.commit(site, signature, instance, outcome)
    }

    /// Checks the call against the chosen function, whose receiver `instance` has matched already.
    fn commit(
        &mut self,
        site: &mut CallSite,
        signature: &Signature,
        mut instance: Instance,
        outcome: Option<Expected>,
    ) -> Type {
        // Lambdas go last: the other arguments tell what their parameters are.
        let mut lambdas = SmallVec::<[_; 2]>::new();
        for index in 1..site.arguments.len() {
            if site.is_open_lambda(self.nodes, index) {
                lambdas.push(index);
                continue;
            }
            let pattern = signature.parameters[index];
            if let Kind::Parameter(variable, _) = self.table.types.kind(pattern)
                && instance.slot(variable).is_none()
            {
                *instance.slot(variable) = Some(self.infer_argument(site, index));
            } else {
                let ty = self.table.instantiate(pattern, &mut instance);
                self.check_argument(
                    site,
                    index,
                    Expected { ty, why: Why::Argument(signature.id, index as u32) },
                );
            }
        }
        let type_arguments = self.table.arguments(signature.function.generics.len(), &mut instance);
        for &(variable, row) in &signature.rows {
            let row = self.table.instantiate(row, &mut instance);
            let cause = Cause::of_call(self.scope, signature.id, variable, site.keyword.span);
            self.require_row(type_arguments[variable as usize], row, cause);
        }
        let result = self.result_of(signature.id, &type_arguments, site.keyword.span);
        for index in lambdas {
            let ty = self.table.instantiate(signature.parameters[index], &mut instance);
            self.check_lambda_argument(
                site,
                index,
                Expected { ty, why: Why::Argument(signature.id, index as u32) },
                outcome,
                result,
            );
        }
        let callee = self.record_call(signature.id, type_arguments, site.keyword.span);
        self.result[site.step].resolution = Resolution::Call(callee);
        self.scope.warn_if_private(site.keyword, signature.id.file, &mut |diagnostic| {
            self.report(diagnostic)
        });
        result
    }

    /// Where the call's `result` is whatever the lambda returns, as with `let`, the lambda's body
    /// answers directly to what is expected of the call.
    fn check_lambda_argument(
        &mut self,
        site: &mut CallSite,
        index: usize,
        expected: Expected,
        outcome: Option<Expected>,
        result: Type,
    ) {
        let lambda =
            site.arguments[index].expr.and_then(|expr| Some((expr, self.nodes.as_lambda(expr)?)));
        match (lambda, self.expect_inside(Some(expected), Kind::Function)) {
            (Some((expr, (parameter, body))), Some([given, returned]))
                if self.table.is_unknown(result)
                    && self.table.expose(returned.ty) == self.table.expose(result) =>
            {
                let ty = self.check_lambda_parts(parameter, body, Some(given), outcome);
                self.result[expr] = ty;
                site.arguments[index].ty = Some(ty);
                self.check_argument(site, index, expected);
            }
            _ => self.check_argument(site, index, expected),
        }
    }

    pub(super) fn record_call(
        &mut self,
        function: FunctionId,
        type_arguments: TypeList,
        span: Span,
    ) -> Id<Callee> {
        let declared = self.scope.function(function);
        self.note_use(function.file, declared.declaration, declared.has_effects);
        self.summary_mut().makes_state |= declared.makes_state;
        let callee = Callee {
            function,
            type_arguments,
            dictionaries: Vec::new(),
            delegate: None,
            conversion: None,
            external: None,
        };
        let callee = Id::push(&mut self.result.arena.calls, callee);
        self.complete_call_later(callee, span);
        callee
    }
}
