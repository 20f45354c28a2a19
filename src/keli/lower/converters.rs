//! Writes the functions that convert values to and from their plain form: writers and readers.
//! The orders of keys are made in the same way.
//!
//! `std/Readers.keli` and `std/Writers.keli` say how they are called, and have those that fit any type
//! of a kind. Objects and unions get code of their own. Each is a shared constant, so a module has one
//! for each type that it converts. Types that contain one another share one.

mod orders;
mod readers;
mod writers;

use std::sync::Arc;

use super::Lowerer;
use crate::keli::graph;
use crate::keli::ir::{Constant, Effect, Op, Position, Shared, Value, Values};
use crate::keli::syntax::Id;
use crate::keli::types::{Callee, Conversion, Converter, Direction, Form};
use crate::name;
use crate::source::Name;

pub struct Converters<'a> {
    pub conversion: &'a Conversion,
    /// For each converter that is part of a cycle: all the members of that.
    cycles: Vec<Option<Arc<[u32]>>>,
    shared: Vec<Option<Arc<Shared>>>,
    /// The variables of the cycle that is being written.
    locals: Vec<Option<Value>>,
}

impl<'a> Converters<'a> {
    pub fn new(conversion: &'a Conversion) -> Self {
        let parts = |converter: &Converter| {
            converter.form.parts().iter().map(|part| part.index() as u32).collect()
        };
        let (edges, count): (Vec<Vec<u32>>, _) =
            (conversion.converters.iter().map(parts).collect(), conversion.converters.len());
        let mut cycles = vec![None; count];
        graph::visit_components(
            count,
            0..count,
            |index| &edges[index],
            |members| {
                if members.len() > 1 || edges[members[0] as usize].contains(&members[0]) {
                    let cycle = Arc::<[u32]>::from(members);
                    members
                        .iter()
                        .for_each(|&member| cycles[member as usize] = Some(Arc::clone(&cycle)));
                }
            },
        );
        Self { conversion, cycles, shared: vec![None; count], locals: vec![None; count] }
    }

    fn get(&self, id: Id<Converter>) -> &'a Converter {
        &self.conversion.converters[id.index()]
    }

    /// The plain form of a value.
    pub fn write(
        &mut self,
        id: Id<Converter>,
        value: Value,
        subject: Value,
        at: Position,
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        if writers::is_plain(&self.get(id).form) {
            return value;
        }
        let writer = self.function(id, lowerer);
        lowerer.code(at).op(Op::Call(Effect::Any), [writer, value, subject])
    }

    pub fn function(&mut self, id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        let Converter { direction, name, form } = self.get(id);
        let (standard, role) = match direction {
            Direction::In => (readers::standard(form), "reader"),
            Direction::Out => (writers::standard(form, self.conversion.medium), "writer"),
            Direction::Order => (orders::standard(form), "order"),
        };
        if let Some(known) = self.locals[id.index()]
            .or_else(|| Some(lowerer.symbols.add_global(lowerer.helper(standard?))))
        {
            return known;
        }
        let shared = self.shared[id.index()].clone().unwrap_or_else(|| {
            let name = Name::joined([name.as_str(), role], "$");
            // The constant has symbols of its own.
            let outer = std::mem::replace(&mut self.locals, vec![None; self.shared.len()]);
            let shared = lowerer.shared(name, |lowerer| match self.cycles[id.index()].clone() {
                Some(cycle) if matches!(form, Form::Union(..)) => {
                    self.member_of(&cycle, id, lowerer)
                }
                _ => self.build(id, lowerer),
            });
            self.locals = outer;
            shared
        });
        self.shared[id.index()] = Some(Arc::clone(&shared));
        lowerer.constant(Constant::Shared(shared))
    }

    fn build(&mut self, id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        match self.get(id).direction {
            Direction::In => self.reader(id, lowerer),
            Direction::Out => self.writer(id, lowerer),
            Direction::Order => self.order(id, lowerer),
        }
    }

    /// Every cycle leads through a union. Each of those is reached through a stand-in, which keeps the
    /// recursion shallow.
    fn member_of(&mut self, cycle: &[u32], id: Id<Converter>, lowerer: &mut Lowerer<'a>) -> Value {
        let members = cycle.iter().map(|&member| Id::<Converter>::new(member as usize));
        let mut unions: Vec<_> = members
            .clone()
            .filter(|&member| matches!(self.get(member).form, Form::Union(..)))
            .collect();
        unions.sort_by_key(|&union| {
            (self.get(union).name, self.get(union).direction == Direction::In)
        });
        // A Set or a Map looks into its keys at once, so those cannot be left for later.
        let holds_keys = members.clone().any(|member| match self.get(member) {
            Converter {
                direction: Direction::In,
                form: Form::Set(key, _) | Form::Map { key: Some(key), .. },
                ..
            } => cycle.contains(&(key.index() as u32)),
            _ => false,
        });
        let all = lowerer.shared(
            Name::joined([self.get(unions[0]).name.as_str(), "cycle"], "$"),
            |lowerer| {
                let stand_ins: Values = unions
                    .iter()
                    .map(|&union| match self.get(union).direction {
                        Direction::In if holds_keys => name!("_eagerReader"),
                        Direction::In => name!("_deferringReader"),
                        Direction::Out => name!("_deferringWriter"),
                        Direction::Order => name!("_asItIs"),
                    })
                    .map(|helper| lowerer.symbols.add_global(lowerer.helper(helper)))
                    .collect();
                let define = lowerer.lambda(
                    unions.iter().map(|&union| self.get(union).name).collect::<Vec<_>>(),
                    |lowerer, parameters| {
                        unions.iter().zip(parameters).for_each(|(union, &parameter)| {
                            self.locals[union.index()] = Some(parameter)
                        });
                        let converters: Values = unions
                            .iter()
                            .map(|&union| self.build_in_cycle(union, cycle, lowerer))
                            .collect();
                        lowerer.code(None).op(Op::Array, converters)
                    },
                );
                let stand_ins = lowerer.code(None).op(Op::Array, stand_ins);
                lowerer.call_helper(name!("_cycle"), [stand_ins, define], None)
            },
        );
        let position = unions.iter().position(|&union| union == id).expect("it is one of them");
        let operands = [
            lowerer.constant(Constant::Shared(all)),
            lowerer.constant(Constant::Number(position as f64)),
        ];
        lowerer.call_helper(name!("_member"), operands, None)
    }

    fn build_in_cycle(
        &mut self,
        id: Id<Converter>,
        cycle: &[u32],
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        for part in self.get(id).form.parts() {
            if self.locals[part.index()].is_none() && cycle.contains(&(part.index() as u32)) {
                self.locals[part.index()] = Some(self.build_in_cycle(part, cycle, lowerer));
            }
        }
        self.build(id, lowerer)
    }

    /// A call of one of the library's functions that make a converter from others.
    fn combine(
        &mut self,
        helper: Name,
        parts: &[Id<Converter>],
        call: Option<Id<Callee>>,
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let mut arguments: Values =
            parts.iter().map(|&part| self.function(part, lowerer)).collect();
        arguments.extend(call.map(|call| {
            lowerer.lambda([name!("items")], |lowerer, parameters| {
                lowerer.call_with_values(call, parameters[0], std::iter::empty(), None)
            })
        }));
        lowerer.call_helper(helper, arguments, None)
    }

    /// A parameter of type Unit has no argument, and so no converter.
    fn lambda(
        &mut self,
        helper: Name,
        parameters: &[Id<Converter>],
        result: Id<Converter>,
        identity: Option<Value>,
        lowerer: &mut Lowerer<'a>,
    ) -> Value {
        let parameter = |&id: &Id<Converter>| match self.get(id).form {
            Form::Unit => lowerer.constant(Constant::Undefined),
            _ => self.function(id, lowerer),
        };
        let parameters: Values = parameters.iter().map(parameter).collect();
        let mut arguments = vec![lowerer.code(None).op(Op::Array, parameters)];
        arguments.push(self.function(result, lowerer));
        arguments.extend(
            self.guard(result).map(|guard| lowerer.symbols.add_global(lowerer.helper(guard))),
        );
        arguments.extend(identity);
        lowerer.call_helper(helper, arguments, None)
    }

    /// The library's function that makes a call, if this result holds what the call throws.
    pub fn guard(&self, result: Id<Converter>) -> Option<Name> {
        let is_attempt = |id| matches!(self.get(id).form, Form::Attempt(_));
        match *self.get(result) {
            Converter { direction: Direction::Out, .. } => None,
            Converter { form: Form::Promise(inner), .. } => {
                is_attempt(inner).then(|| name!("_checkedSettling"))
            }
            _ => is_attempt(result).then(|| name!("_checkedAttempt")),
        }
    }
}
