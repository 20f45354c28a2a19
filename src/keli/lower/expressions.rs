//! Lowers literals, names, lambdas and chains.

use super::ir::{Expr, Global, Lambda, LocalId, Locals};
use super::operands::Operand;
use super::{Bound, Lowerer};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::{BindingId, ExprId, ExprKind, Slice, Step, StepId, StepKind};
use crate::keli::types::Meaning;
use crate::name;
use crate::source::Name;

impl Lowerer<'_> {
    pub(super) fn lower(&mut self, expr: ExprId) -> Expr {
        let tree = self.unit.tree;
        match tree[expr].kind {
            ExprKind::Missing => unreachable!("only a module without errors is lowered"),
            ExprKind::Int(value) | ExprKind::Float(value) => Expr::Number(value),
            ExprKind::String(text) => Expr::String(tree[text].value.clone()),
            ExprKind::Local(binding) => self.lower_binding(binding),
            ExprKind::Name(_) => self.lower_name(expr),
            ExprKind::Paren(inner) => self.lower(inner),
            ExprKind::Array(items) => Expr::Array(self.items(&tree[items])),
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
            parameters.map(|parameter| self.unit.tree[parameter].word.name),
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
        if let Some(&id) = self.unit.inference.names.get(&expr) {
            return self.constant(id);
        }
        let is_undefined =
            self.unit.tree.as_word(expr).is_some_and(|word| word.name == "undefined");
        assert!(is_undefined, "any other name has a definition");
        let (source, start) = (&self.unit.scope.own.source, self.unit.tree[expr].span.start);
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
        let binding = self.unit.tree[parameter];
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
            .filter(|&step| !matches!(inference.meaning(step), Meaning::Transparent))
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
        let tree = self.unit.tree;
        let call = tree.as_call(step)?;
        Some(match self.unit.inference.meaning(step) {
            Meaning::Construct => self.lower_object(call.parts),
            Meaning::Tag(union, tag) => self.lower_tag(union, tag, tree.arguments(call).next()),
            Meaning::Foreign(foreign) => self.lower_foreign(foreign),
            Meaning::Import { name, specifier } => self.lower_import(name, specifier),
            Meaning::Get => {
                let ExprKind::Local(binding) = tree[head].kind else { return None };
                let Some(Bound::Payload(subject, ..)) = self.bindings.get(&binding) else {
                    return None;
                };
                self.repeat(&subject.clone()).get(call.selector.name)
            }
            _ => return None,
        })
    }

    fn lower_step(&mut self, receiver: Expr, step: StepId) -> Expr {
        let (tree, inference) = (self.unit.tree, self.unit.inference);
        match (inference.meaning(step), tree[step].kind) {
            (Meaning::Match(union), StepKind::Match(branches)) => {
                self.lower_match(receiver, union, &tree[branches])
            }
            (Meaning::Get, StepKind::Call(call)) => {
                self.lower_getter(receiver, step, call.selector.name)
            }
            (Meaning::Set | Meaning::Update, StepKind::Call(call)) => {
                self.lower_setter(receiver, step, call)
            }
            (Meaning::Call(callee), StepKind::Call(call)) => {
                let at = self.place(tree.keyword(call).span.start);
                self.lower_call(callee, receiver, tree.arguments(call).map(Operand::Source), at)
            }
            _ => unreachable!("only a module without errors is lowered"),
        }
    }
}
