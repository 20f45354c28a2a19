//! Lowers literals, names, lambdas and chains.

use super::calls::Argument;
use super::{Bound, Lowerer, Outcome};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Constant, Global, Op, Position, Statement, Terminator, Value, Values, Variable,
};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::{
    BindingId, ExprId, ExprKind, Insertion, Slice, Step, StepId, StepKind, TextId,
};
use crate::keli::types::Resolution;

/// Each item of a longer array is evaluated in isolation: an engine has room for only so many variables.
const LONGEST_PLAIN_ARRAY: usize = 256;

impl<'a> Lowerer<'a> {
    pub(super) fn value(&mut self, expr: ExprId) -> Value {
        let outcome = self.lower(expr);
        self.value_of(outcome)
    }

    pub(super) fn lower(&mut self, expr: ExprId) -> Outcome<'a> {
        let nodes = self.nodes;
        let at = self.position(nodes[expr].span);
        Outcome::Value(match nodes[expr].kind {
            ExprKind::Missing => unreachable!("only a module without errors is lowered"),
            ExprKind::Paren(inner) => return self.lower(inner),
            ExprKind::Name(_) => return self.lower_name(expr),
            ExprKind::Chain { head, steps } => return self.lower_chain(head, steps),
            ExprKind::Int(value) | ExprKind::Float(value) => self.constant(Constant::Number(value)),
            ExprKind::String(text) => self.constant(Constant::String(nodes[text].value.clone())),
            ExprKind::Interpolation(first, rest) => self.lower_interpolation(first, rest, at),
            ExprKind::Local(binding) => self.lower_binding(binding, at),
            ExprKind::Array(items) => {
                let items = self.lower_items(&nodes[items]);
                self.code(at).op(Op::Array, items)
            }
            ExprKind::Object(parts) => self.lower_object(parts, at),
            ExprKind::Lambda { parameter, body } => {
                let names = [nodes[parameter].word.name];
                let function =
                    self.function(Some(nodes[expr].span), names, |lowerer, parameters| {
                        lowerer.bind(parameter, parameters[0]);
                        lowerer.lower(body)
                    });
                self.code(at).op(Op::Lambda(Box::new(function)), [])
            }
        })
    }

    /// Each value becomes text before the next one is evaluated.
    fn lower_interpolation(
        &mut self,
        first: TextId,
        rest: Slice<Insertion>,
        at: Position,
    ) -> Value {
        let nodes = self.nodes;
        let append = |lowerer: &mut Self, before: Option<Value>, piece: Value| match before {
            Some(before) => lowerer.code(at).op(Op::Binary(BinaryOp::Add), [before, piece]),
            None => piece,
        };
        let written = |lowerer: &mut Self, text: TextId| {
            let text = &nodes[text].value;
            (!text.is_empty()).then(|| lowerer.constant(Constant::String(text.clone())))
        };
        let mut whole = written(self, first);
        for insertion in &nodes[rest] {
            let value = self.value(insertion.value);
            let converted = self.lower_step(value, insertion.conversion);
            let converted = self.value_of(converted);
            whole = Some(append(self, whole, converted));
            if let Some(text) = written(self, insertion.text_after) {
                whole = Some(append(self, whole, text));
            }
        }
        whole.expect("there is an insertion")
    }

    fn lower_items(&mut self, items: &[ExprId]) -> Values {
        let lower_item = |&item: &ExprId| {
            if items.len() <= LONGEST_PLAIN_ARRAY {
                return self.value(item);
            }
            let function = self.function(None, [], |lowerer, _| lowerer.lower(item));
            match (&function.body.statements[..], &function.body.terminator) {
                ([], Terminator::Return(value)) => *value,
                _ => self.code(None).op(Op::Isolated(Box::new(function)), []),
            }
        };
        items.iter().map(lower_item).collect()
    }

    pub(super) fn bind(&mut self, binding: BindingId, mut value: Value) {
        let written = self.nodes[binding];
        if !written.is_implicit {
            // A text that is used several times is still written once.
            if let Some(Constant::String(_)) = self.symbols.constant(value) {
                let text = std::mem::replace(&mut value, self.symbols.temporary());
                self.statements.push(Statement::copy(value, text));
            }
            let variable = Variable { name: Some(written.word.name), is_declared: true };
            self.symbols.offer_name(value, variable);
        }
        self.bindings.insert(binding, Bound::Value(value));
    }

    pub(super) fn lower_binding(&mut self, binding: BindingId, at: Option<u32>) -> Value {
        self.lower_bound(self.bindings[&binding], at)
    }

    pub(super) fn lower_bound(&mut self, bound: Bound, at: Option<u32>) -> Value {
        match bound {
            Bound::Value(value) => value,
            Bound::Payload { subject, union, tag } => {
                let keys = self.inline_keys(union, tag).expect("the payload is an object");
                self.copy_object(subject, keys, at)
            }
        }
    }

    fn lower_name(&mut self, expr: ExprId) -> Outcome<'a> {
        if let Some(id) = self.inference.definition(expr) {
            return self.lower_constant(id).into();
        }
        let is_undefined = self.nodes.as_word(expr).is_some_and(|word| word.name == "undefined");
        assert!(is_undefined, "any other name has a definition");
        let (source, span) = (&self.scope.own.source, self.nodes[expr].span);
        let (file, line) = (source.file.name(), source.position(span.start).line + 1);
        let message =
            self.constant(Constant::text(&format!("Reached `undefined` at {file}:{line}")));
        Outcome::branches(self.position(span), move |_, _| Terminator::Throw(message))
    }

    pub(super) fn lower_constant(&mut self, id: DefinitionId) -> Value {
        let standard = self.scope.is_standard(id.file).then(|| self.scope.definition(id).name.name);
        self.constant(match standard.map(|name| name.as_str()) {
            Some("true") => Constant::Boolean(true),
            Some("unit") => Constant::Undefined,
            Some("false") => Constant::Boolean(false),
            _ => Constant::Global(Global::Definition(id)),
        })
    }

    fn lower_chain(&mut self, head: ExprId, steps: Slice<Step>) -> Outcome<'a> {
        let inference = self.inference;
        let is_acting =
            |&step: &StepId| !matches!(inference.resolution(step), Resolution::Transparent);
        let mut steps = steps.ids().filter(is_acting).peekable();
        let opening = steps.peek().and_then(|&step| self.lower_opening(head, step));
        steps.next_if(|_| opening.is_some());
        let mut outcome = opening.map_or_else(|| self.lower(head), Outcome::Value);
        for step in steps {
            let receiver = self.value_of(outcome);
            outcome = self.lower_step(receiver, step);
        }
        outcome
    }

    /// Lowers a head together with its first step, where the head has no value of its own.
    fn lower_opening(&mut self, head: ExprId, step: StepId) -> Option<Value> {
        let nodes = self.nodes;
        let (call, at) = (nodes.as_call(step)?, self.position(nodes[head].span));
        Some(match self.inference.resolution(step) {
            Resolution::Construct => self.lower_object(call.parts, at),
            Resolution::Tag(union, tag) => {
                self.lower_tag(union, tag, nodes.arguments(call).next(), at)
            }
            Resolution::Foreign(foreign) => self.lower_foreign(foreign, at),
            Resolution::Binding(call) => self.lower_binding_body(call, at),
            Resolution::Import { name, specifier } => self.lower_import(name, specifier, at),
            Resolution::Get => {
                let ExprKind::Local(binding) = nodes[head].kind else { return None };
                let Bound::Payload { subject, .. } = self.bindings[&binding] else { return None };
                self.code(at).op(Op::Get(call.selector.name), [subject])
            }
            _ => return None,
        })
    }

    fn lower_step(&mut self, receiver: Value, step: StepId) -> Outcome<'a> {
        let nodes = self.nodes;
        let place = nodes.as_call(step).map_or(nodes[step].span, |call| nodes.keyword(call).span);
        let at = self.position(place);
        match (self.inference.resolution(step), nodes[step].kind) {
            (Resolution::Match, StepKind::Match(branches)) => {
                self.lower_match(receiver, &nodes[branches], at)
            }
            (Resolution::Get, StepKind::Call(call)) => {
                self.code(at).op(Op::Get(call.selector.name), [receiver]).into()
            }
            (Resolution::Set | Resolution::Update, StepKind::Call(call)) => {
                self.lower_setter(receiver, step, call, at).into()
            }
            (Resolution::Call(callee), StepKind::Call(call)) => {
                self.lower_call(callee, receiver, nodes.arguments(call).map(Argument::Written), at)
            }
            _ => unreachable!("only a module without errors is lowered"),
        }
    }
}
