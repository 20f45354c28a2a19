//! Writes the orders of keys that have no `>`: JavaScript comparators, from those in `std/Sorting.keli`.

use super::Converters;
use crate::keli::ir::{Constant, Op, Value, Values};
use crate::keli::lower::Lowerer;
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::Id;
use crate::keli::types::{Converter, Form};
use crate::name;
use crate::source::Name;

/// The library's order, if it has one for the whole type.
pub fn standard(form: &Form) -> Option<Name> {
    match form {
        Form::Boolean => Some(name!("_booleanOrder")),
        Form::Unit | Form::Anything => Some(name!("_noOrder")),
        Form::Int | Form::Float | Form::String => Some(name!("_nativeOrder")),
        _ => None,
    }
}

impl<'a> Converters<'a> {
    pub(super) fn order(&mut self, id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        let form = &self.get(id).form;
        let (helper, argument) = match *form {
            Form::Array(_) => {
                return self.combine(name!("_arrayOrder"), &form.parts(), None, lowerer);
            }
            Form::List(_) => {
                return self.combine(name!("_listOrder"), &form.parts(), None, lowerer);
            }
            Form::Set(_, call) => {
                return self.combine(name!("_setOrder"), &form.parts(), Some(call), lowerer);
            }
            Form::Map { call, .. } => {
                return self.combine(name!("_mapOrder"), &form.parts(), Some(call), lowerer);
            }
            Form::Comparable(call) => {
                let is_after = lowerer.lambda([name!("this"), name!("that")], |lowerer, sides| {
                    lowerer.call_with_values(call, sides[0], std::iter::once(sides[1]), None)
                });
                (name!("_comparator"), is_after)
            }
            Form::Object(ref properties) => {
                let mut properties = properties.clone();
                properties.sort_by_key(|&(key, _)| key);
                (
                    name!("_objectOrder"),
                    self.rows(properties.iter().map(|&(key, id)| (key.as_str(), id)), lowerer),
                )
            }
            Form::Union(union, ref payloads) => {
                (name!("_unionOrder"), self.tags(union, payloads, lowerer))
            }
            _ => unreachable!("the library has this order, or the checker has refused the type"),
        };
        lowerer.call_helper(helper, [argument], None)
    }

    fn tags(
        &mut self,
        union: DefinitionId,
        payloads: &[Option<Id<Converter>>],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let definition = lowerer.scope.definition(union);
        let rows = (0..).zip(payloads).map(|(tag, payload)| {
            let order = payload.map(|id| self.function(id, lowerer));
            let head = [
                Constant::text(definition.label(tag)),
                Constant::Boolean(lowerer.inline_keys(union, tag).is_some()),
            ];
            let head = head.map(|constant| lowerer.constant(constant));
            lowerer.code(None).op(Op::Array, head.into_iter().chain(order))
        });
        let rows: Values = rows.collect();
        lowerer.code(None).op(Op::Array, rows)
    }

    fn rows<'k>(
        &mut self,
        properties: impl Iterator<Item = (&'k str, Id<Converter>)>,
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let rows = properties.map(|(key, id)| {
            let row = [lowerer.constant(Constant::text(key)), self.function(id, lowerer)];
            lowerer.code(None).op(Op::Array, row)
        });
        let rows: Values = rows.collect();
        lowerer.code(None).op(Op::Array, rows)
    }
}
