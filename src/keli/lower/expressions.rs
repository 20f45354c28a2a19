//! Lowers literals, names, lambdas and chains.

use super::ir::{Expr, Global, Lambda, LocalId, Locals};
use super::operands::Operand;
use super::{Bound, Lowerer};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::{BindingId, ExprId, ExprKind, Slice, Step, StepId, StepKind};
use crate::keli::types::Resolution;
use crate::name;
use crate::source::Name;

impl Lowerer<'_> {
    pub(super) fn lower(&mut self, expr: ExprId) -> Expr {
        let nodes = self.unit.nodes;
        match nodes[expr].kind {
            ExprKind::Missing => unreachable!("only a module without errors is lowered"),
            ExprKind::Int(value) | ExprKind::Float(value) => Expr::Number(value),
            ExprKind::String(text) => Expr::String(nodes[text].value.clone()),
            ExprKind::Local(binding) => self.lower_binding(binding),
            ExprKind::Name(_) => self.lower_name(expr),
            ExprKind::Paren(inner) => self.lower(inner),
            ExprKind::Array(items) => Expr::Array(self.items(&nodes[items])),
            ExprKind::Object(parts) => self.lower_object(parts),
            ExprKind::Lambda { parameter, body } => self.lower_lambda([parameter], body),
            ExprKind::Chain { head, steps } => self.lower_chain(head, steps),
        }
    }

    pub(super) fn lower_lambda<const COUNT: usize>(
        &mut self,
        parameters: [BindingId; COUNT],
        body: ExprId,
    ) -> Expr {
        self.lambda(
            parameters.map(|parameter| self.unit.nodes[parameter].word.name),
            |lowerer, locals| {
                lowerer.bind_parameters(parameters, locals);
                lowerer.lower(body)
            },
        )
    }

    pub(super) fn bind_parameters(
        &mut self,
        parameters: impl IntoIterator<Item = BindingId>,
        locals: &[LocalId],
    ) {
        for (parameter, &local) in parameters.into_iter().zip(locals) {
            self.bindings.insert(parameter, Bound::Atom(Expr::Local(local)));
        }
    }

    /// A function with parameters of these names, whose locals `lower` is given.
    pub(super) fn lambda(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        lower: impl FnOnce(&mut Self, &[LocalId]) -> Expr,
    ) -> Expr {
        self.frame.lambdas += 1;
        let lambda = self.function(names, lower);
        self.frame.lambdas -= 1;
        match (&*lambda.parameters, &lambda.body.result) {
            // `x => f(x)` is `f`, which takes one argument just as well.
            (&[parameter], Expr::Call { callee, arguments, .. })
                if let (Expr::Global(Global::Function(_)), [only]) = (&**callee, &**arguments)
                    && only.is_local(parameter)
                    && lambda.body.statements.is_empty() =>
            {
                (**callee).clone()
            }
            _ => Expr::Lambda(Box::new(lambda)),
        }
    }

    pub(super) fn function(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        lower: impl FnOnce(&mut Self, &[LocalId]) -> Expr,
    ) -> Lambda {
        let mut parameters = Locals::new();
        names.into_iter().for_each(|name| parameters.push(self.new_local(name)));
        Lambda { body: self.block(|lowerer| lower(lowerer, &parameters)), parameters }
    }

    /// Another use of an atom.
    pub(super) fn repeat(&mut self, atom: &Expr) -> Expr {
        match *atom {
            Expr::Local(local) => self.use_local(local),
            _ => atom.clone(),
        }
    }

    pub(super) fn lower_binding(&mut self, binding: BindingId) -> Expr {
        match self.bindings.get_mut(&binding) {
            Some(&mut Bound::Atom(Expr::Local(local))) => self.use_local(local),
            Some(Bound::Atom(atom)) => atom.clone(),
            Some(Bound::Once(value)) => std::mem::take(value),
            Some(&mut Bound::Payload(ref subject, union, tag)) => {
                let subject = subject.clone();
                let keys = self.inline_keys(union, tag).expect("the payload is an object");
                Expr::Object(self.copy_fields(&subject, keys))
            }
            None => unreachable!("a binding is lowered before its uses"),
        }
    }

    fn lower_name(&mut self, expr: ExprId) -> Expr {
        if let Some(id) = self.unit.inference.definition(expr) {
            return self.constant(id);
        }
        let is_undefined =
            self.unit.nodes.as_word(expr).is_some_and(|word| word.name == "undefined");
        assert!(is_undefined, "any other name has a definition");
        let (source, start) = (&self.unit.scope.own.source, self.unit.nodes[expr].span.start);
        let place = format!("{}:{}", source.file.name(), source.position(start).line + 1);
        self.call_helper(name!("_undefined"), vec![Expr::text(&place)], self.place(start))
    }

    pub(super) fn constant(&mut self, id: DefinitionId) -> Expr {
        match self.scope.is_standard(id.file).then(|| self.scope.definition(id).name.name.as_str())
        {
            Some("true") => Expr::Boolean(true),
            Some("false") => Expr::Boolean(false),
            _ => self.use_global(Global::Definition(id)),
        }
    }

    /// The body of a lambda that is applied on the spot, which leaves no closure.
    pub(super) fn apply_in_place(
        &mut self,
        parameter: BindingId,
        body: ExprId,
        argument: Expr,
    ) -> Expr {
        let binding = self.unit.nodes[parameter];
        let bound = match argument {
            _ if binding.is_implicit => Bound::Once(argument),
            Expr::Local(_) | Expr::Global(_) => Bound::Atom(argument),
            _ => Bound::Atom(self.store(binding.word.name, argument)),
        };
        self.bindings.insert(parameter, bound);
        self.lower(body)
    }

    fn lower_chain(&mut self, head: ExprId, steps: Slice<Step>) -> Expr {
        let inference = self.unit.inference;
        let mut steps = steps
            .ids()
            .filter(|&step| !matches!(inference.resolution(step), Resolution::Transparent))
            .peekable();
        let first = steps.peek().and_then(|&step| self.lower_opening(head, step));
        steps.next_if(|_| first.is_some());
        let mut value = first.unwrap_or_else(|| self.lower(head));
        for step in steps {
            let receiver = self.nestable(value);
            value = self.lower_step(receiver, step);
        }
        value
    }

    /// Lowers a head together with its first step, where the head has no value of its own.
    fn lower_opening(&mut self, head: ExprId, step: StepId) -> Option<Expr> {
        let nodes = self.unit.nodes;
        let call = nodes.as_call(step)?;
        Some(match self.unit.inference.resolution(step) {
            Resolution::Construct => self.lower_object(call.parts),
            Resolution::Tag(union, tag) => self.lower_tag(union, tag, nodes.arguments(call).next()),
            Resolution::Foreign(foreign) => self.lower_foreign(foreign),
            Resolution::Import { name, specifier } => self.lower_import(name, specifier),
            Resolution::Get => {
                let ExprKind::Local(binding) = nodes[head].kind else { return None };
                let Some(Bound::Payload(subject, ..)) = self.bindings.get(&binding) else {
                    return None;
                };
                self.repeat(&subject.clone()).get(call.selector.name)
            }
            _ => return None,
        })
    }

    fn lower_step(&mut self, receiver: Expr, step: StepId) -> Expr {
        let (nodes, inference) = (self.unit.nodes, self.unit.inference);
        match (inference.resolution(step), nodes[step].kind) {
            (Resolution::Match(union), StepKind::Match(branches)) => {
                self.lower_match(receiver, union, &nodes[branches])
            }
            (Resolution::Get, StepKind::Call(call)) => {
                self.lower_getter(receiver, step, call.selector.name)
            }
            (Resolution::Set | Resolution::Update, StepKind::Call(call)) => {
                self.lower_setter(receiver, step, call)
            }
            (Resolution::Call(callee), StepKind::Call(call)) => {
                let at = self.place(nodes.keyword(call).span.start);
                self.lower_call(callee, receiver, nodes.arguments(call).map(Operand::Source), at)
            }
            _ => unreachable!("only a module without errors is lowered"),
        }
    }
}
