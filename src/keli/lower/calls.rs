//! Lowers calls: to a direct call, a member of a dictionary, or what an intrinsic stands for.

use std::iter;

use super::{Lowerer, Outcome};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Comparand, Constant, Effect, Global, Op, Position, Terminator, Value, Values,
};
use crate::keli::library::{Intrinsic, Library};
use crate::keli::resolve::{FunctionId, Role, Type};
use crate::keli::syntax::{ExprId, Id};
use crate::keli::types::{Callee, Dictionary};
use crate::name;
use crate::source::Name;

/// An argument that is yet to be evaluated, or has been.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Written(ExprId),
    Value(Value),
}

impl<'a> Lowerer<'a> {
    pub(super) fn lower_call(
        &mut self,
        callee: Id<Callee>,
        receiver: Value,
        mut arguments: impl Iterator<Item = Argument>,
        at: Position,
    ) -> Outcome<'a> {
        let callee = &self.inference[callee];
        if let Some(intrinsic) = Library::get().intrinsic(callee.function) {
            return self.lower_intrinsic(intrinsic, callee, receiver, arguments.next(), at);
        }
        let arguments = arguments.map(|argument| self.argument(argument));
        let values = iter::once(receiver).chain(arguments).collect();
        self.call_function(callee, values, at)
    }

    pub(super) fn call_with_values(
        &mut self,
        callee: Id<Callee>,
        receiver: Value,
        arguments: impl Iterator<Item = Value>,
        at: Position,
    ) -> Value {
        let arguments: Vec<_> = arguments.map(Argument::Value).collect();
        let outcome = self.lower_call(callee, receiver, arguments.into_iter(), at);
        self.value_of(outcome)
    }

    fn lower_argument(&mut self, argument: Argument) -> Outcome<'a> {
        match argument {
            Argument::Written(expr) => self.lower(expr),
            Argument::Value(value) => value.into(),
        }
    }

    fn argument(&mut self, argument: Argument) -> Value {
        let outcome = self.lower_argument(argument);
        self.value_of(outcome)
    }

    /// `values` are the receiver and the arguments, which the dictionaries are to follow.
    fn call_function(&mut self, callee: &Callee, mut values: Values, at: Position) -> Outcome<'a> {
        let (inference, id) = (self.inference, callee.function);
        if let Some(call) = callee.external {
            return self.lower_foreign_call(call, id, &values, at).into();
        }
        let (function, first_dictionary) = (self.scope.function(id), values.len());
        values.extend(
            callee.dictionaries.iter().map(|&dictionary| self.lower_dictionary(dictionary)),
        );
        let is_given = |found: &Id<Dictionary>| matches!(inference[*found], Dictionary::Given(_));
        match function.role {
            Role::Required(member) => {
                let earlier = &function.generics[..member.variable as usize];
                let skipped = earlier.iter().filter(|generic| generic.takes_dictionary()).count();
                let dictionary = values.remove(first_dictionary + skipped);
                self.code(at)
                    .op(Op::Invoke(member.key), iter::once(dictionary).chain(values))
                    .into()
            }
            Role::Default(member)
                if first_dictionary < values.len() && callee.dictionaries.iter().all(is_given) =>
            {
                let replacement = self.optional_member(values[first_dictionary], member.key);
                self.call_default(id, replacement, values, at)
            }
            _ if self.needs_overflow_check(id) => self.call_checked(id, values, at).into(),
            _ => self.code(at).call(Global::Function(id), values).into(),
        }
    }

    /// Calls what the dictionary has in place of a default function, or else that function.
    fn call_default(
        &mut self,
        default: FunctionId,
        replacement: Value,
        values: Values,
        at: Position,
    ) -> Outcome<'a> {
        let call = move |lowerer: &mut Self, callee: Value| {
            lowerer.code(at).op(Op::Call(Effect::Any), iter::once(callee).chain(values.clone()))
        };
        let fallback = self.symbols.add_global(Global::Function(default));
        if !self.is_recursive_call(default) {
            let callee =
                self.code(at).op(Op::Binary(BinaryOp::NullishCoalescing), [replacement, fallback]);
            return call(self, callee).into();
        }
        // A direct call can become a loop.
        Outcome::branches(at, move |lowerer, destination| {
            let [then, otherwise] = [replacement, fallback]
                .map(|callee| lowerer.block(None, destination, |lowerer| call(lowerer, callee)));
            Terminator::branch(replacement, then, otherwise)
        })
    }

    /// Whether the function leads back to the one that is being lowered.
    fn is_recursive_call(&self, id: FunctionId) -> bool {
        let (Some(module), Some(current)) = (self.module, self.function) else { return false };
        let group = |id| module[self.scope.function(id).declaration].summary.last_of_group;
        id.file == self.scope.own.file() && group(current) == group(id)
    }

    fn lower_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        callee: &Callee,
        receiver: Value,
        argument: Option<Argument>,
        at: Position,
    ) -> Outcome<'a> {
        let argument = || argument.expect("the checker has counted the arguments");
        let ty = || callee.type_arguments[0];
        Outcome::Value(match intrinsic {
            Intrinsic::And => return self.short_circuit(receiver, false, argument(), at),
            Intrinsic::Or => return self.short_circuit(receiver, true, argument(), at),
            Intrinsic::Let => return self.pipe(receiver, argument(), at),
            Intrinsic::Apply => self.apply(receiver, argument(), at),
            Intrinsic::Equal => self.equality(ty(), receiver, argument(), at),
            Intrinsic::NotEqual => {
                let right = self.argument(argument());
                let is_equal = match callee.delegate {
                    Some(equal) => self.call_with_values(equal, receiver, iter::once(right), at),
                    None => self.equality(ty(), receiver, Argument::Value(right), at),
                };
                self.code(at).op(Op::Not, [is_equal])
            }
            Intrinsic::Contains => self.search(name!("some"), callee, receiver, argument(), at),
            Intrinsic::IndexOf => self.search(name!("findIndex"), callee, receiver, argument(), at),
            Intrinsic::HasNativeOrder => self.has_native_order(callee.dictionaries[0]),
            Intrinsic::GreaterThan => self.greater_than(callee.dictionaries[0]),
            Intrinsic::Convert => self.convert(callee, receiver, at),
            Intrinsic::ToString => self.text_of(receiver, ty(), at),
            Intrinsic::Assert => {
                let name = self.scope.function(callee.function).selector.name;
                let values = [receiver, self.argument(argument())];
                let shape = self.shape_for_printing(ty());
                self.call_helper(
                    Name::new(&format!("_{name}")),
                    values.into_iter().chain(shape),
                    at,
                )
            }
            Intrinsic::Print => {
                let text = match callee.delegate {
                    Some(printer) => self.call_with_values(printer, receiver, iter::empty(), at),
                    None => self.text_of(receiver, ty(), at),
                };
                let is_error =
                    self.scope.function(callee.function).selector.name == name!("printError");
                self.call_helper(
                    if is_error { name!("_writeError") } else { name!("_writeLine") },
                    [text],
                    at,
                );
                receiver
            }
        })
    }

    /// `and` or `or`. A left side that is `decisive` is the result, and the right one is not evaluated.
    fn short_circuit(
        &mut self,
        left: Value,
        decisive: bool,
        right: Argument,
        at: Position,
    ) -> Outcome<'a> {
        let span = match right {
            Argument::Written(expr) => Some(self.nodes[expr].span),
            Argument::Value(_) => None,
        };
        Outcome::branches(at, move |lowerer, destination| {
            let decided = lowerer
                .block(None, destination, |lowerer| lowerer.constant(Constant::Boolean(decisive)));
            let undecided =
                lowerer.block(span, destination, |lowerer| lowerer.lower_argument(right));
            match decisive {
                true => Terminator::branch(left, decided, undecided),
                false => Terminator::branch(left, undecided, decided),
            }
        })
    }

    /// Gives `value` to `function`. A lambda that is written here only names it.
    pub(super) fn pipe(&mut self, value: Value, function: Argument, at: Position) -> Outcome<'a> {
        if let Argument::Written(lambda) = function
            && let Some((parameter, body)) = self.nodes.as_lambda(lambda)
        {
            self.bind(parameter, value);
            return self.lower(body);
        }
        let function = self.argument(function);
        self.code(at).op(Op::Call(Effect::Any), [function, value]).into()
    }

    /// A function that has just been read from an object gets that object as `this`.
    fn apply(&mut self, function: Value, argument: Argument, at: Position) -> Value {
        let owner = self.owner_of(function);
        let argument = self.argument(argument);
        match owner {
            Some(owner) => self.code(at).op(Op::CallMethod, [function, owner, argument]),
            None => self.code(at).op(Op::Call(Effect::Any), [function, argument]),
        }
    }

    fn equality(&mut self, ty: Type, left: Value, right: Argument, at: Position) -> Value {
        let (comparand, right) = (self.comparand(ty), self.argument(right));
        let helper = self.symbols.add_global(self.helper(name!("_equal")));
        self.code(at).op(Op::Equal(comparand), [helper, left, right])
    }

    /// `contains` or `indexOf`, as the search that takes a test, which then compares at the item's type.
    fn search(
        &mut self,
        search: Name,
        callee: &Callee,
        items: Value,
        wanted: Argument,
        at: Position,
    ) -> Value {
        let (wanted, ty) = (self.argument(wanted), callee.type_arguments[0]);
        if matches!(self.comparand(ty), Comparand::Unknown | Comparand::Union) {
            return self.code(at).call(Global::Function(callee.function), [items, wanted]);
        }
        let test = self.lambda([name!("item")], |lowerer, parameters| {
            lowerer.equality(ty, parameters[0], Argument::Value(wanted), at)
        });
        let search = Library::get().sibling(callee.function, search);
        self.code(at).call(Global::Function(search), [items, test])
    }
}
