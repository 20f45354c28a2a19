//! Writes the readers, which check a plain form and make a Keli value of it.

use super::Converters;
use crate::js::names::is_inherited;
use crate::keli::ir::{Constant, Effect, Global, Layout, Op, Terminator, Value, Values};
use crate::keli::library::Library;
use crate::keli::lower::{Lowerer, Outcome};
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::Id;
use crate::keli::types::{Converter, Form, Medium};
use crate::name;
use crate::source::Name;

/// The library's reader, if it has one for the whole type.
pub fn standard(form: &Form) -> Option<Name> {
    Some(match form {
        Form::Int => name!("_readInt"),
        Form::Float => name!("_readFloat"),
        Form::String => name!("_readString"),
        Form::Boolean => name!("_readBoolean"),
        Form::Unit => name!("_readUnit"),
        Form::Anything => name!("_asItIs"),
        Form::Json => name!("_readJson"),
        Form::Exception => name!("_readException"),
        _ => return None,
    })
}

impl<'a> Converters<'a> {
    pub(super) fn reader(&mut self, id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        let form = &self.get(id).form;
        let (helper, call) = match *form {
            Form::Array(_) => (name!("_arrayReader"), None),
            Form::List(_) => (name!("_listReader"), None),
            Form::Box(_) => (name!("_boxReader"), None),
            Form::Set(_, call) => (name!("_setReader"), Some(call)),
            Form::Map { key: None, value, call }
                if matches!(self.get(value).form, Form::Box(_) | Form::Unit | Form::Anything) =>
            {
                (name!("_optionalsReader"), Some(call))
            }
            Form::Map { key: None, call, .. } => (name!("_dictionaryReader"), Some(call)),
            Form::Map { call, .. } => (name!("_mapReader"), Some(call)),
            Form::Promise(inner) if let Form::Attempt(value) = self.get(inner).form => {
                return self.combine(name!("_settledReader"), &[value], None, lowerer);
            }
            Form::Promise(_) => (name!("_promiseReader"), None),
            // Its function or promise has caught what was thrown.
            Form::Attempt(inner) => return self.function(inner, lowerer),
            Form::Function(ref parameters, result) => {
                return self.lambda(name!("_functionReader"), parameters, result, None, lowerer);
            }
            Form::Object(ref properties) => return self.object_reader(properties, lowerer),
            Form::Union(union, ref payloads) => return self.union_reader(union, payloads, lowerer),
            Form::Handle(id) => {
                let name = lowerer.scope.definition(id).name.name;
                let arguments = [
                    Constant::text(name.as_str()),
                    Constant::Boolean(lowerer.scope.is_standard(id.file)),
                ];
                let arguments = arguments.map(|constant| lowerer.constant(constant));
                return lowerer.call_helper(name!("_handleReader"), arguments, None);
            }
            _ => unreachable!("the library has this reader"),
        };
        self.combine(helper, &form.parts(), call, lowerer)
    }

    fn object_reader(
        &mut self,
        properties: &'a [(Name, Id<Converter>)],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let is_json = self.conversion.medium == Medium::Json;
        let readers: Values =
            properties.iter().map(|&(_, id)| self.function(id, lowerer)).collect();
        lowerer.lambda([name!("plain"), name!("parent"), name!("key")], |lowerer, parameters| {
            let (plain, place) = (
                parameters[0],
                lowerer.call_helper(name!("_enterObject"), parameters.iter().copied(), None),
            );
            lowerer.symbols.suggest_name(place, name!("place"));
            Outcome::branches(None, move |lowerer, destination| {
                let refused = lowerer.block(None, destination, |lowerer| {
                    lowerer.code(None).op(Op::Object(Layout::plain([])), [])
                });
                let read = lowerer.block(None, destination, |lowerer| {
                    let values = properties.iter().zip(readers).map(|(&(name, _), reader)| {
                        let key = lowerer.constant(Constant::text(name.as_str()));
                        // An instance may inherit a property, but what every object inherits is none.
                        let part = match is_json || is_inherited(name.as_str()) {
                            true => lowerer.code(None).call(
                                Global::Function(Library::get().function(name!("_ownPart"), 1)),
                                [plain, key],
                            ),
                            false => lowerer.code(None).op(Op::Get(name), [plain]),
                        };
                        lowerer.code(None).op(Op::Call(Effect::Any), [reader, part, place, key])
                    });
                    let values: Values = values.collect();
                    lowerer.code(None).op(
                        Op::Object(Layout::plain(properties.iter().map(|&(name, _)| name))),
                        values,
                    )
                });
                Terminator::switch(place, vec![(Constant::Undefined, refused)], read)
            })
        })
    }

    fn union_reader(
        &mut self,
        union: DefinitionId,
        payloads: &[Option<Id<Converter>>],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let tags = (0..).zip(lowerer.scope.definition(union).tags()).zip(payloads).map(
            |((index, tag), payload)| {
                let head = [
                    lowerer.constant(Constant::text(tag.name.name.as_str())),
                    lowerer.tag_constructor(union, index),
                ];
                let reader = payload.map(|payload| self.function(payload, lowerer));
                lowerer.code(None).op(Op::Array, head.into_iter().chain(reader))
            },
        );
        let tags: Values = tags.collect();
        let tags = lowerer.code(None).op(Op::Array, tags);
        lowerer.call_helper(name!("_unionReader"), [tags], None)
    }
}
