//! Lowers bindings, and the calls of `toJson`, `toForeign` and `decode`.

use std::sync::Arc;

use super::converters::Converters;
use super::{Lowerer, foreign};
use crate::keli::foreign::access::{self, Access, Binding, Root};
use crate::keli::ir::{Constant, Effect, Global, Op, Position, Value, Values};
use crate::keli::library::Library;
use crate::keli::resolve::FunctionId;
use crate::keli::syntax::Id;
use crate::keli::types::{Callee, Converter, Direction, ForeignCall, Form, Medium};
use crate::name;
use crate::source::Name;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_binding_body(&mut self, id: Id<ForeignCall>, at: Position) -> Value {
        let function = self.function.expect("a binding is a function");
        // Nothing else in a binding has a name, so the bindings are the parameters.
        let parameters: Values = (0..self.scope.function(function).parameters.len())
            .map(|position| self.lower_binding(Id::new(position), at))
            .collect();
        self.lower_foreign_call(id, function, &parameters, at)
    }

    pub(super) fn lower_foreign_call(
        &mut self,
        id: Id<ForeignCall>,
        function: FunctionId,
        values: &[Value],
        at: Position,
    ) -> Value {
        let inference = self.inference;
        let ForeignCall { binding: call, conversions, .. } = &inference[id];
        let (&result, parameters) =
            conversions.split_last().expect("only a module without errors is lowered");
        let subject = self.scope.function(function).plain_export();
        let subject = self.constant(Constant::text(subject.as_str()));
        let arguments = call.passed.iter().zip(parameters).map(|(&position, &conversion)| {
            let conversion = &inference[conversion];
            Converters::new(conversion).write(
                conversion.roots[0],
                values[position],
                subject,
                at,
                self,
            )
        });
        let arguments: Values = arguments.collect();
        let conversion = &inference[result];
        let (result, mut converters) = (conversion.roots[0], Converters::new(conversion));
        let access = |lowerer: &mut Self| lowerer.access(call, arguments.clone(), at);
        if let Some(guard) = converters.guard(result) {
            let (action, reader) =
                (self.lambda([], |lowerer, _| access(lowerer)), converters.function(result, self));
            let target = self.target(call, &arguments, at).into_iter().flatten();
            return self.call_helper(
                guard,
                [action, reader, subject].into_iter().chain(target),
                at,
            );
        }
        let returned = access(self);
        self.symbols.suggest_name(returned, name!("result"));
        self.checked(returned, result, &mut converters, subject, at)
    }

    fn access(&mut self, call: &Binding, mut holes: Values, at: Position) -> Value {
        let Some(access) = call.access else { return holes[0] };
        let mut path = &call.path[..];
        let fixed = call.fixed.iter().map(|text| self.constant(Constant::String(text.clone())));
        holes.insert_many(usize::from(call.root == Root::Receiver), fixed);
        if let Root::Module(specifier) = call.root {
            holes.insert(0, self.lower_export_of(path[0], specifier, at));
            path = &path[1..];
        }
        let is_global = call.root == Root::Global;
        let template = access::template(
            access,
            path,
            is_global,
            holes.len() - usize::from(!is_global),
            call.spreads_last,
        );
        self.code(at).op(foreign::foreign(Arc::new(template), false), holes)
    }

    /// A guard's further arguments, by which `_requireTarget` tells a misspelt name from a failure.
    fn target(&mut self, call: &Binding, holes: &[Value], at: Position) -> Option<[Value; 3]> {
        let is_called = call.access? != Access::Property;
        // A property may be absent, but not the object that holds it.
        let path = &call.path[..call.path.len() - usize::from(!is_called)];
        if path.is_empty() && !is_called {
            return None;
        }
        let nothing = self.constant(Constant::Undefined);
        let (start, specifier, root) = match call.root {
            Root::Receiver => ("receiver", "", holes[0]),
            Root::Global if access::is_variable(path[0]) => ("variable", "", nothing),
            Root::Global => ("global", "", nothing),
            Root::Module(specifier) => {
                ("export", specifier.as_str(), self.lower_export_of(path[0], specifier, at))
            }
        };
        let target = self.shared(name!("target"), |lowerer| {
            let head =
                [Constant::text(start), Constant::text(specifier), Constant::Boolean(is_called)];
            let parts = head.into_iter().chain(path.iter().map(|key| Constant::text(key.as_str())));
            let parts: Values = parts.map(|part| lowerer.constant(part)).collect();
            lowerer.code(None).op(Op::Array, parts)
        });
        Some([nothing, root, self.constant(Constant::Shared(target))])
    }

    /// The commonest results get a test that the optimiser puts in line.
    fn checked(
        &mut self,
        value: Value,
        id: Id<Converter>,
        converters: &mut Converters<'a>,
        subject: Value,
        at: Position,
    ) -> Value {
        let Converter { form, name, .. } = &converters.conversion.converters[id.index()];
        let (check, expected) = match form {
            Form::Unit => return self.constant(Constant::Undefined),
            Form::Anything => return value,
            Form::Int => (name!("_checkedInt"), None),
            Form::Float => (name!("_checkedFloat"), None),
            Form::String => (name!("_checkedString"), None),
            Form::Boolean => (name!("_checkedBoolean"), None),
            Form::Handle(id) if !self.scope.is_standard(id.file) => {
                (name!("_checkedPresent as"), Some(self.constant(Constant::text(name.as_str()))))
            }
            _ => {
                let reader = converters.function(id, self);
                return self.call_helper(name!("_checked"), [value, reader, subject], at);
            }
        };
        let check = Library::get().function(check, 1 + u32::from(expected.is_some()));
        self.code(at).call(Global::Function(check), [value, subject].into_iter().chain(expected))
    }

    pub(super) fn convert(&mut self, callee: &Callee, value: Value, at: Position) -> Value {
        let conversion =
            &self.inference[callee.conversion.expect("only a module without errors is lowered")];
        let (root, mut converters) = (conversion.roots[0], Converters::new(conversion));
        // A Json inside a value stays the very Json that it is, with the order of its keys.
        let holds_json =
            conversion.converters.iter().any(|converter| matches!(converter.form, Form::Json));
        let nothing = self.constant(Constant::Undefined);
        let (helper, value) =
            match (conversion.converters[root.index()].direction, conversion.medium) {
                (Direction::Out, Medium::Json) if holds_json => (name!("_encodeWithJson"), value),
                (Direction::Out, medium) => {
                    let plain = converters.write(root, value, nothing, at, self);
                    return if medium == Medium::Json {
                        self.call_between(name!("_toJson"), plain, at)
                    } else {
                        plain
                    };
                }
                (Direction::In, Medium::Json) if holds_json => (name!("_decodeWithJson"), value),
                (Direction::In, Medium::Json) => {
                    (name!("_decode"), self.call_between(name!("_plainOf"), value, at))
                }
                _ => (name!("_decode"), value),
            };
        let converter = converters.function(root, self);
        self.call_helper(helper, [value, converter], at)
    }

    /// Between a Json and plain data. The optimiser drops a conversion that the next one undoes.
    fn call_between(&mut self, helper: Name, value: Value, at: Position) -> Value {
        let helper = self.symbols.add_global(self.helper(helper));
        self.code(at).op(Op::Call(Effect::Reads), [helper, value])
    }
}
