//! Writes the writers, which make the plain form of a Keli value. It shares no array or object with that.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Converters;
use crate::keli::ir::{Constant, Layout, Op, Statement, Terminator, Value, Values};
use crate::keli::lower::{Destination, Lowerer};
use crate::keli::resolve::{DefinitionId, Scope};
use crate::keli::syntax::Id;
use crate::keli::types::{Converter, Form, Medium};
use crate::name;
use crate::source::Name;

pub fn is_plain(form: &Form) -> bool {
    matches!(
        form,
        Form::Int
            | Form::Float
            | Form::String
            | Form::Boolean
            | Form::Unit
            | Form::Anything
            | Form::Handle(_)
    )
}

/// The library's writer, if it has one for the whole type.
pub fn standard(form: &Form, medium: Medium) -> Option<Name> {
    match form {
        Form::Json if medium == Medium::Json => Some(name!("_keepJson")),
        Form::Json => Some(name!("_writeJson")),
        _ => is_plain(form).then(|| name!("_asItIs")),
    }
}

impl<'a> Converters<'a> {
    pub(super) fn writer(&mut self, id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        let form = &self.get(id).form;
        let (helper, call) = match *form {
            Form::Array(_) => (name!("_arrayWriter"), None),
            Form::List(_) => (name!("_listWriter"), None),
            Form::Box(_) if self.conversion.medium == Medium::Json => {
                (name!("_nullableWriter"), None)
            }
            Form::Box(_) => (name!("_boxWriter"), None),
            Form::Set(_, call) => (name!("_setWriter"), Some(call)),
            Form::Map { key: None, call, .. } => (name!("_dictionaryWriter"), Some(call)),
            Form::Map { call, .. } => (name!("_mapWriter"), Some(call)),
            Form::Promise(_) => (name!("_promiseWriter"), None),
            Form::Attempt(_) => (name!("_attemptWriter"), None),
            Form::Function(ref parameters, result) => {
                let digest = self.digest(id, lowerer.scope, &mut FxHashMap::default());
                let identity = lowerer.constant(Constant::text(&format!("{digest:x}")));
                return self.lambda(
                    name!("_functionWriter"),
                    parameters,
                    result,
                    Some(identity),
                    lowerer,
                );
            }
            Form::Object(ref properties) => return self.object_writer(properties, lowerer),
            Form::Union(union, ref payloads) => return self.union_writer(union, payloads, lowerer),
            _ => unreachable!("the library has this writer"),
        };
        self.combine(helper, &form.parts(), call, lowerer)
    }

    /// The same in every module for the same conversion, whatever aliases its type is written with.
    fn digest(&self, id: Id<Converter>, scope: Scope, known: &mut FxHashMap<usize, u64>) -> u64 {
        if let Some(&digest) = known.get(&id.index()) {
            return digest;
        }
        let (form, mut hasher) = (&self.get(id).form, DefaultHasher::new());
        std::mem::discriminant(form).hash(&mut hasher);
        match form {
            Form::Object(properties) => {
                properties.iter().for_each(|(key, _)| key.as_str().hash(&mut hasher))
            }
            Form::Handle(id) | Form::Union(id, _) => {
                let definition = scope.definition(*id);
                definition.name.name.as_str().hash(&mut hasher);
                definition.tags().iter().for_each(|tag| tag.name.name.as_str().hash(&mut hasher));
            }
            _ => {}
        }
        // What it has so far stands for a type inside itself.
        known.insert(id.index(), hasher.finish());
        form.parts().into_iter().for_each(|part| self.digest(part, scope, known).hash(&mut hasher));
        known.insert(id.index(), hasher.finish());
        hasher.finish()
    }

    /// JavaScript tells a missing option from one that is `undefined`, and an empty Box means the first.
    fn object_writer(
        &mut self,
        properties: &[(Name, Id<Converter>)],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let has_boxes = properties.iter().any(|&(_, id)| matches!(self.get(id).form, Form::Box(_)));
        lowerer.lambda([name!("value"), name!("subject")], |lowerer, parameters| {
            let values = properties.iter().map(|&(key, id)| {
                let property = lowerer.code(None).op(Op::Get(key), [parameters[0]]);
                self.write(id, property, parameters[1], None, lowerer)
            });
            let values: Values = values.collect();
            let object = lowerer
                .code(None)
                .op(Op::Object(Layout::plain(properties.iter().map(|&(key, _)| key))), values);
            match has_boxes && self.conversion.medium != Medium::Json {
                true => lowerer.call_helper(name!("_withoutEmpty"), [object], None),
                false => object,
            }
        })
    }

    fn union_writer(
        &mut self,
        union: DefinitionId,
        payloads: &[Option<Id<Converter>>],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let definition = lowerer.scope.definition(union);
        lowerer.lambda([name!("value"), name!("subject")], |lowerer, parameters| {
            let (value, label, result) =
                (parameters[0], lowerer.symbols.add_label(), lowerer.symbols.temporary());
            let tag = lowerer.code(None).op(Op::TagOf, [value]);
            let arms = (0..).zip(definition.tags()).zip(payloads).map(|((index, tag), payload)| {
                let arm = lowerer.block(None, Destination::Join(label), |lowerer| {
                    let Some(writer) = *payload else {
                        return lowerer.constant(Constant::text(tag.name.name.as_str()));
                    };
                    let is_inline = lowerer.inline_keys(union, index).is_some();
                    let payload = if is_inline {
                        value
                    } else {
                        lowerer.code(None).op(Op::Get(name!("_value")), [value])
                    };
                    let plain = self.write(writer, payload, parameters[1], None, lowerer);
                    lowerer.code(None).op(Op::Object(Layout::plain([tag.name.name])), [plain])
                });
                (Constant::String(definition.label(index).clone().into()), arm)
            });
            let mut cases: Vec<_> = arms.collect();
            let (_, last) = cases.pop().expect("a union has a tag");
            let scope =
                if cases.is_empty() { last } else { Terminator::switch(tag, cases, last).into() };
            lowerer.statements.push(Statement::join(label, [result], scope));
            result
        })
    }
}
