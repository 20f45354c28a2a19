//! Reads the parts of a matched value, each once on a path, and makes the subjects of tests.

use rustc_hash::FxHashMap;
use swc_core::atoms::wtf8::Wtf8Buf;

use crate::js::ast::BinaryOp;
use crate::keli::decision::{Class, Condition, Matrix, Part, PlaceId};
use crate::keli::ir::{Constant, Global, Op, Position, Value};
use crate::keli::library::Library;
use crate::keli::lower::{Bound, Lowerer};
use crate::keli::resolve::{Kind, Scope};
use crate::keli::syntax::BindingId;
use crate::name;

pub struct Places<'t> {
    matrix: &'t Matrix,
    at: Position,
    known: FxHashMap<PlaceId, Bound>,
    /// In the order in which they were read.
    read: Vec<PlaceId>,
}

impl<'t> Places<'t> {
    pub fn new(matrix: &'t Matrix, subject: Value, at: Position) -> Self {
        Self {
            matrix,
            at,
            known: FxHashMap::from_iter([(0, Bound::Value(subject))]),
            read: Vec::new(),
        }
    }

    pub fn mark(&self) -> usize {
        self.read.len()
    }

    /// At the end of a block, its variables go out of scope.
    pub fn forget_since(&mut self, mark: usize) {
        self.read.drain(mark..).for_each(|place| _ = self.known.remove(&place));
    }

    pub fn bind(&mut self, names: &[(BindingId, PlaceId)], lowerer: &mut Lowerer) {
        for &(binding, place) in names {
            match self.read(place, lowerer) {
                Bound::Value(value) => lowerer.bind(binding, value),
                payload => _ = lowerer.bindings.insert(binding, payload),
            }
        }
    }

    /// For values that only go on to a join point, whose parameters get the names.
    pub fn bind_unnamed(&mut self, names: &[(BindingId, PlaceId)], lowerer: &mut Lowerer) {
        for &(binding, place) in names {
            let bound = self.read(place, lowerer);
            lowerer.bindings.insert(binding, bound);
        }
    }

    /// What to compare with the [`case`] of a class.
    pub fn subject(&mut self, place: PlaceId, class: &Class, lowerer: &mut Lowerer) -> Value {
        let (value, boolean) = (self.holder(place, lowerer), lowerer.scope.boolean());
        let mut code = lowerer.code(self.at);
        let (comparison, bound) = match *class {
            Class::Meets(Condition::Tag(union, _)) if union != boolean => {
                return code.op(Op::TagOf, [value]);
            }
            Class::Meets(Condition::Length(_)) => return code.op(Op::Length, [value]),
            Class::Meets(Condition::Prefix(ref prefix)) => {
                let (starts_with, prefix) = (
                    Library::get().method(Kind::String, name!("startsWith"), 1),
                    code.constant(text(prefix)),
                );
                return code.call(Global::Function(starts_with), [value, prefix]);
            }
            Class::Meets(Condition::LeastLength(least)) => (BinaryOp::GtEq, least),
            Class::Shorter(end) => (BinaryOp::Lt, end),
            _ => return value,
        };
        let sides = [code.op(Op::Length, [value]), code.constant(Constant::Number(bound as f64))];
        code.op(Op::Binary(comparison), sides)
    }

    /// The value at a place, or the tagged value that has its properties.
    fn holder(&mut self, place: PlaceId, lowerer: &mut Lowerer) -> Value {
        let (Bound::Value(value) | Bound::Payload { subject: value, .. }) =
            self.read(place, lowerer);
        value
    }

    fn read(&mut self, place: PlaceId, lowerer: &mut Lowerer) -> Bound {
        let (None, Some((whole, part))) = (self.known.get(&place), self.matrix.places[place])
        else {
            return self.known[&place];
        };
        let whole = self.holder(whole, lowerer);
        let bound = match part {
            Part::Payload(union, tag) if lowerer.inline_keys(union, tag).is_some() => {
                Bound::Payload { subject: whole, union, tag }
            }
            _ => Bound::Value(self.read_part(whole, part, lowerer)),
        };
        self.known.insert(place, bound);
        self.read.push(place);
        bound
    }

    fn read_part(&self, whole: Value, part: Part, lowerer: &mut Lowerer) -> Value {
        let mut code = lowerer.code(self.at);
        match part {
            Part::Payload(..) => code.op(Op::Get(name!("_value")), [whole]),
            Part::Property(key) => code.op(Op::Get(key), [whole]),
            Part::LaterItems(0) | Part::LaterText(0) => whole,
            Part::Item(count) | Part::LaterItems(count) | Part::LaterText(count) => {
                let operands = [whole, code.constant(Constant::Number(count as f64))];
                let receiver = match part {
                    Part::LaterItems(_) => Kind::Array,
                    Part::LaterText(_) => Kind::String,
                    _ => return code.op(Op::Item, operands),
                };
                code.call(
                    Global::Function(Library::get().method(receiver, name!("drop"), 1)),
                    operands,
                )
            }
        }
    }
}

pub fn case(class: &Class, scope: Scope) -> Constant {
    match *class {
        Class::Meets(Condition::Tag(union, tag)) if union == scope.boolean() => Constant::Boolean(
            scope.definition(union).tags()[tag as usize].name.name == name!("True"),
        ),
        Class::Meets(Condition::Tag(union, tag)) => {
            Constant::String(scope.definition(union).label(tag).clone().into())
        }
        Class::Meets(Condition::Int(value)) => Constant::Number(value as f64),
        Class::Meets(Condition::Length(length)) => Constant::Number(length as f64),
        Class::Meets(Condition::Text(ref units)) => text(units),
        _ => Constant::Boolean(true),
    }
}

fn text(units: &[u16]) -> Constant {
    Constant::String(Wtf8Buf::from_ill_formed_utf16(units).into())
}
