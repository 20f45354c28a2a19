//! Lowers calls: to a direct call, a member of a dictionary, an inlined body or an operator.

use std::iter;

use super::Lowerer;
use super::ir::{Expr, Global, Statement};
use super::operands::{Operand, Operands};
use crate::js::ast::BinaryOp;
use crate::keli::foreign::Inline;
use crate::keli::library::{Intrinsic, Library};
use crate::keli::resolve::{FunctionId, Kind, Role, Type};
use crate::keli::syntax::{ExprKind, Id, Selector};
use crate::keli::types::{Callee, Dictionary};
use crate::name;
use crate::source::Name;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_call(
        &mut self,
        callee: Id<Callee>,
        receiver: Expr,
        mut arguments: impl Iterator<Item = Operand>,
        at: Option<u32>,
    ) -> Expr {
        let callee = &self.unit.inference[callee];
        let (mut id, mut first) = (callee.function, arguments.next());
        match (Library::get().intrinsic(id), &mut first) {
            (Some(division @ (Intrinsic::Quotient | Intrinsic::Remainder)), Some(divisor)) => {
                id = self.unchecked_division(division, divisor).unwrap_or(id);
            }
            (Some(Intrinsic::Reduce), Some(step)) => {
                id = self.uncurried_reduce(id, step).unwrap_or(id)
            }
            (Some(intrinsic), _) => {
                return self.lower_intrinsic(intrinsic, callee, receiver, first, at);
            }
            (None, _) => {}
        }
        let (inline, arity) = (self.inline(id), self.scope.function(id).selector.arity);
        let receiver = Operand::Value(receiver);
        if let Some(operator) = inline
            .filter(|_| self.scope.is_standard(id.file) && arity == 1)
            .and_then(Inline::operator)
            && let Some(right) = first
        {
            return Expr::Binary(operator, Box::new(self.operand_pair(receiver, right)));
        }
        let mut values = Operands::with_capacity(1 + arity as usize + callee.dictionaries.len());
        self.add_operand(&mut values, receiver);
        first.into_iter().for_each(|first| self.add_operand(&mut values, first));
        arguments.for_each(|argument| self.add_operand(&mut values, argument));
        match inline {
            Some(inline) => self.lower_inline(inline, values.lowered, at),
            None => self.call_function(id, callee, values.lowered, at),
        }
    }

    /// `values` are the receiver and the arguments, which the dictionaries are to follow.
    fn call_function(
        &mut self,
        id: FunctionId,
        callee: &Callee,
        mut values: Vec<Expr>,
        at: Option<u32>,
    ) -> Expr {
        if callee.dictionaries.is_empty() {
            return Expr::call(self.use_global(Global::Function(id)), values, at);
        }
        let inference = self.unit.inference;
        let function = self.scope.function(id);
        let mut dictionaries: Vec<_> =
            callee.dictionaries.iter().map(|&found| self.lower_dictionary(found)).collect();
        let is_given = |found: &Id<Dictionary>| matches!(inference[*found], Dictionary::Given(_));
        let target = match function.role {
            Role::Required(member) => {
                let earlier = &function.generics[..member.variable as usize];
                dictionaries
                    .remove(earlier.iter().filter(|generic| generic.takes_dictionary()).count())
                    .get(member.key)
            }
            Role::Default(member) if callee.dictionaries.iter().all(is_given) => {
                let own_version = self.optional_member(dictionaries[0].clone(), member.key);
                if self.is_recursive_call(id) {
                    values.extend(dictionaries);
                    return self.call_recursive_default(id, own_version, values, at);
                }
                Expr::binary(
                    own_version,
                    BinaryOp::NullishCoalescing,
                    self.use_global(Global::Function(id)),
                )
            }
            _ => self.use_global(Global::Function(id)),
        };
        values.extend(dictionaries);
        Expr::call(target, values, at)
    }

    /// Whether the function leads back to the one that is being lowered.
    fn is_recursive_call(&self, id: FunctionId) -> bool {
        let group =
            |id| self.unit.module[self.scope.function(id).declaration].summary.last_of_group;
        id.file == self.scope.own.file()
            && self.unit.standard.is_none()
            && self.frame.function.is_some_and(|current| group(current) == group(id))
    }

    /// Gives the default a call of its own, which can become a round of a loop.
    fn call_recursive_default(
        &mut self,
        id: FunctionId,
        own_version: Expr,
        mut values: Vec<Expr>,
        at: Option<u32>,
    ) -> Expr {
        self.store_all(values.iter_mut());
        let default = Expr::call(self.use_global(Global::Function(id)), values.clone(), at);
        Expr::branch(own_version.clone(), Expr::call(own_version, values, at), default)
    }

    pub(super) fn inline(&self, id: FunctionId) -> Option<&'a Inline> {
        let function = self.scope.function(id);
        match self.scope.is_standard(id.file) {
            _ if !self.options.optimize || function.role != Role::Plain => None,
            true => Library::get().body(function.declaration).inline.as_deref(),
            false => function.inline.as_deref(),
        }
    }

    fn unchecked_division(&self, division: Intrinsic, divisor: &Operand) -> Option<FunctionId> {
        let Operand::Source(divisor) = *divisor else { return None };
        let is_safe = matches!(self.unit.nodes[divisor].kind, ExprKind::Int(value) if value != 0.0);
        let name =
            if division == Intrinsic::Quotient { name!("_quotient") } else { name!("_remainder") };
        is_safe.then(|| self.standard_function(name, 1))
    }

    /// Makes `result | item | …` one function of two arguments, and gives the `reduce` that takes it.
    fn uncurried_reduce(&mut self, reduce: FunctionId, step: &mut Operand) -> Option<FunctionId> {
        let (nodes, library) = (self.unit.nodes, self.scope.library());
        let Operand::Source(lambda) = *step else { return None };
        let (result, inner) = nodes.as_lambda(lambda).filter(|_| self.options.optimize)?;
        let (item, body) = nodes.as_lambda(inner)?;
        let receiver = library.types.head(self.scope.function(reduce).parameters[0]);
        let fold = library
            .overloads(Selector { name: name!("_fold onto"), arity: 2 }, Some(receiver))
            .next()?;
        *step = Operand::Value(self.operand(|lowerer| lowerer.lower_lambda([result, item], body)));
        Some(fold)
    }

    /// A private function that the compiler relies on the standard library for.
    pub(super) fn standard_function(&self, name: Name, arity: u32) -> FunctionId {
        let found = self.scope.library().overloads(Selector { name, arity }, None).next();
        found.unwrap_or_else(|| panic!("the standard library lacks `{name}`"))
    }

    fn lower_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        callee: &Callee,
        receiver: Expr,
        argument: Option<Operand>,
        at: Option<u32>,
    ) -> Expr {
        let argument = || argument.expect("the checker has counted the arguments");
        let ty = || callee.type_arguments[0];
        match intrinsic {
            Intrinsic::And => Expr::branch(
                receiver,
                self.block(|lowerer| lowerer.lower_operand(argument())),
                Expr::Boolean(false),
            ),
            Intrinsic::Or => Expr::branch(
                receiver,
                Expr::Boolean(true),
                self.block(|lowerer| lowerer.lower_operand(argument())),
            ),
            Intrinsic::Let => self.pipe(receiver, argument(), at),
            Intrinsic::Apply => self.apply(receiver, argument(), at),
            Intrinsic::Equal => self.equality(ty(), receiver, BinaryOp::EqEqEq, argument(), at),
            Intrinsic::NotEqual if let Some(equal) = callee.delegate => {
                let is_equal = self.operand(|lowerer| {
                    lowerer.lower_call(equal, receiver, iter::once(argument()), at)
                });
                Expr::branch(is_equal, Expr::Boolean(false), Expr::Boolean(true))
            }
            Intrinsic::NotEqual => self.equality(ty(), receiver, BinaryOp::NotEqEq, argument(), at),
            Intrinsic::ToString => self.text_of(receiver, ty(), at),
            Intrinsic::Print => {
                let value = self.atom(receiver);
                let text = self.operand(|lowerer| match callee.delegate {
                    Some(printer) => lowerer.lower_call(printer, value.clone(), iter::empty(), at),
                    None => lowerer.text_of(value.clone(), ty(), at),
                });
                let write = self.call_helper(name!("_writeLine"), vec![text], at);
                self.frame.statements.push(Statement::Run(write));
                value
            }
            Intrinsic::Quotient | Intrinsic::Remainder | Intrinsic::Reduce => {
                unreachable!("these stay calls")
            }
        }
    }

    /// Gives `value`, which is evaluated first, to `function`.
    pub(super) fn pipe(&mut self, value: Expr, function: Operand, at: Option<u32>) -> Expr {
        if let Operand::Source(lambda) = function
            && let Some((parameter, body)) = self.unit.nodes.as_lambda(lambda)
        {
            return self.apply_in_place(parameter, body, value);
        }
        let [value, function] = self.operand_pair(Operand::Value(value), function);
        let value = if function.is_atom() { value } else { self.atom(value) };
        Expr::call(function, vec![value], at)
    }

    fn apply(&mut self, function: Expr, argument: Operand, at: Option<u32>) -> Expr {
        if function.is_member() {
            return self.call_method(function, argument, at);
        }
        match self.operand_pair(Operand::Value(function), argument) {
            [Expr::Lambda(lambda), argument] => {
                self.frame.statements.push(Statement::Bind(lambda.parameters[0], argument));
                self.splice(lambda.body)
            }
            [function, argument] => Expr::call(function, vec![argument], at),
        }
    }

    /// Calls a function that is read from an object, which it gets as `this`.
    fn call_method(&mut self, method: Expr, argument: Operand, at: Option<u32>) -> Expr {
        let argument = self.block(|lowerer| lowerer.next_operand(argument));
        match method {
            _ if argument.statements.is_empty() => Expr::call(method, vec![argument.result], at),
            Expr::Get(object, key) => {
                let object = self.atom(*object);
                let function = self.store(key, object.clone().get(key));
                Expr::call(function.get(name!("call")), vec![object, self.splice(argument)], at)
            }
            _ => Expr::call(method, vec![Expr::run_in_place(argument)], at),
        }
    }

    fn equality(
        &mut self,
        ty: Type,
        left: Expr,
        operator: BinaryOp,
        right: Operand,
        at: Option<u32>,
    ) -> Expr {
        let [left, right] = self.operand_pair(Operand::Value(left), right);
        let types = self.unit.inference.types();
        match Some(types.kind(types.unalias(ty))).filter(|_| self.options.optimize) {
            Some(Kind::Int | Kind::Float | Kind::String) => Expr::binary(left, operator, right),
            Some(Kind::Union(union)) if union == self.scope.boolean() => {
                Expr::binary(left, operator, right)
            }
            Some(Kind::Union(union))
                if self.carries_nothing(union)
                    || (self.is_bare_tag(union, &right) && !self.is_abstract(union)) =>
            {
                let [left, right] = [left, right].map(|side| self.tag_of(union, side));
                Expr::binary(left, operator, right)
            }
            _ => {
                let is_equal = self.call_helper(name!("_equal"), vec![left, right], at);
                match operator {
                    BinaryOp::EqEqEq => is_equal,
                    _ => Expr::branch(is_equal, Expr::Boolean(false), Expr::Boolean(true)),
                }
            }
        }
    }
}
