//! Specialises structural equality where the type is known.
//!
//! Tags and small flat objects are compared on the spot. Any other known type gets a function of its
//! own, which leaves its recursive and unknown parts to the library's.
//!
//! ```text
//! v2 = equal(a, Light.Off)    →    v3 = tag_of(a)
//!                                  v2 = ===(v3, "Light.Off")
//! ```

use super::Context;
use crate::js::Atom;
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    Builder, Comparand, Constant, Effect, Function, Global, Item, Let, Loop, Op, Properties,
    Shared, Statement, Symbols, Table, Terminator, Value, Values,
};
use crate::name;
use crate::source::Name;

/// An object with more properties is not compared on the spot.
const WIDEST: usize = 4;

type Sides = [Value; 2];

pub fn run(item: &mut Item, context: Context) -> bool {
    let is_chosen = |binding: &Let, symbols: &Symbols| match &binding.op {
        Op::Equal(Comparand::Unknown) => false,
        Op::Equal(Comparand::Union) => has_bare_tag(binding, symbols),
        Op::Equal(comparand) => comparand.is_scalar() || !context.is_library(),
        _ => false,
    };
    specialise(item, context, is_chosen)
}

/// Only the comparisons that the library's function would get wrong.
pub fn of_handles(item: &mut Item, context: Context) -> bool {
    specialise(
        item,
        context,
        |binding, _| matches!(&binding.op, Op::Equal(comparand) if comparand.holds_handle()),
    )
}

fn specialise(
    item: &mut Item,
    context: Context,
    is_chosen: impl Fn(&Let, &Symbols) -> bool + Copy,
) -> bool {
    if !item.function.body.any_let(|binding| is_chosen(binding, &item.symbols)) {
        return false;
    }
    let mut comparer = Comparer { context, is_literal: Table::default() };
    item.function.body.walk(&mut |block| {
        for literal in block.lets().filter(|binding| matches!(binding.op, Op::Object(_))) {
            comparer.is_literal[literal.result] = true;
        }
    });
    item.expand(is_chosen, |binding, code| {
        let Op::Equal(comparand) = &binding.op else { unreachable!("it was chosen") };
        let only_tags_differ = has_bare_tag(&binding, code.symbols);
        let comparand = if only_tags_differ { &Comparand::Enumeration } else { comparand };
        let is_equal = comparer.equal(comparand, [binding.operands[1], binding.operands[2]], code);
        match code.statements.last_mut() {
            Some(Statement::Let(last)) if last.result == is_equal => last.result = binding.result,
            _ => code.statements.push(Statement::copy(binding.result, is_equal)),
        }
    })
}

/// Only its tag can differ from a tag without a payload.
fn has_bare_tag(binding: &Let, symbols: &Symbols) -> bool {
    let is_tag = |&side: &Value| matches!(symbols.constant(side), Some(Constant::Tag { .. }));
    binding.arguments().iter().any(is_tag)
}

struct Comparer<'a> {
    context: Context<'a>,
    is_literal: Table<Value, bool>,
}

impl Comparer<'_> {
    fn equal(&self, comparand: &Comparand, sides: Sides, code: &mut Builder) -> Value {
        let function = match comparand {
            Comparand::Primitive | Comparand::Handle | Comparand::Float => {
                return identical(sides, code);
            }
            Comparand::Enumeration => return identical(read(Op::TagOf, sides, code), code),
            Comparand::Object(properties)
                if properties.len() <= WIDEST
                    && properties.iter().all(|(_, part)| part.is_scalar()) =>
            {
                return self.structure(comparand, sides, code);
            }
            Comparand::Union | Comparand::Unknown => self.helper(name!("_equal")),
            Comparand::Object(_) => self.function(name!("object"), comparand),
            Comparand::Array(_) => self.function(name!("array"), comparand),
            Comparand::Tagged(name, _) => self.function(*name, comparand),
        };
        let function = code.constant(function);
        code.op(Op::Equal(Comparand::Unknown), [function, sides[0], sides[1]])
    }

    fn helper(&self, name: Name) -> Constant {
        Constant::Global(Global::Definition(self.context.scope.standard(name)))
    }

    fn function(&self, name: Name, comparand: &Comparand) -> Constant {
        let comparer = Self { context: self.context, is_literal: Table::default() };
        let mut symbols = Symbols::default();
        let sides = [name!("left"), name!("right")].map(|side| symbols.named(side));
        let mut code = Builder { symbols: &mut symbols, statements: &mut Vec::new(), at: None };
        let body =
            code.block(|code| Terminator::Return(comparer.structure(comparand, sides, code)));
        let lambda =
            Op::Lambda(Box::new(Function { parameters: Values::from_slice(&sides), body }));
        let body = code.block(|code| Terminator::Return(code.op(lambda, [])));
        let name = Name::joined([name.as_str(), "equal"], "$");
        Constant::Shared(Shared::new(name, symbols, Function { body, ..Function::default() }))
    }

    fn structure(&self, comparand: &Comparand, sides: Sides, code: &mut Builder) -> Value {
        let by_parts = |code: &mut Builder| match comparand {
            Comparand::Object(properties) => {
                let is_alike = self.properties(properties, sides, code);
                and(is_alike, code, |code| self.undeclared(properties.len(), sides, code))
            }
            Comparand::Array(item) => self.items(item, sides, code),
            Comparand::Tagged(_, payloads) => self.payloads(payloads, sides, code),
            _ => unreachable!("nothing else has parts"),
        };
        match comparand {
            Comparand::Object(properties)
                if properties.iter().all(|(_, part)| {
                    matches!(
                        part,
                        Comparand::Primitive | Comparand::Handle | Comparand::Enumeration
                    )
                }) =>
            {
                by_parts(code)
            }
            // A value equals itself even with a NaN inside.
            _ => {
                let is_same = identical(sides, code);
                code.choose(is_same, |code| code.constant(Constant::Boolean(true)), by_parts)
            }
        }
    }

    fn properties(
        &self,
        properties: &[(Name, Comparand)],
        sides: Sides,
        code: &mut Builder,
    ) -> Value {
        let mut is_equal = code.constant(Constant::Boolean(true));
        for (key, part) in properties {
            is_equal = and(is_equal, code, |code| {
                self.equal(part, read(Op::Get(*key), sides, code), code)
            });
        }
        is_equal
    }

    /// An object from JavaScript can be an instance, or have more properties than its type.
    fn undeclared(&self, declared: usize, sides: Sides, code: &mut Builder) -> Value {
        let (helper, sides) = match sides.iter().position(|&side| self.is_literal[side]) {
            Some(literal) => (name!("_hasOnly"), &sides[1 - literal..][..1]),
            None => (name!("_restIsEqual"), &sides[..]),
        };
        let helper = code.constant(self.helper(helper));
        let declared = code.constant(Constant::Number(declared as f64));
        code.op(Op::Call(Effect::Reads), [&[helper], sides, &[declared]].concat())
    }

    fn payloads(&self, payloads: &[(Atom, Properties)], sides: Sides, code: &mut Builder) -> Value {
        let tags = read(Op::TagOf, sides, code);
        and(identical(tags, code), code, |code| {
            let cases = payloads.iter().map(|(label, properties)| {
                let arm =
                    code.block(|code| Terminator::Return(self.properties(properties, sides, code)));
                (Constant::String(label.clone().into()), arm)
            });
            let cases = cases.collect();
            let bare = code.block(|code| answer(true, code));
            run_block(code, |_| Terminator::switch(tags[0], cases, bare))
        })
    }

    fn items(&self, item: &Comparand, sides: Sides, code: &mut Builder) -> Value {
        let lengths = read(Op::Length, sides, code);
        let (label, index) = (code.symbols.add_label(), code.symbols.named(name!("index")));
        let compare = code.block(|code| {
            let items = sides.map(|side| code.op(Op::Item, [side, index]));
            let is_equal = self.equal(item, items, code);
            let next = code.block(|code| {
                let one = code.constant(Constant::Number(1.0));
                Terminator::jump(label, [code.op(Op::Binary(BinaryOp::Add), [index, one])])
            });
            Terminator::branch(is_equal, next, code.block(|code| answer(false, code)))
        });
        let body = code.block(|code| {
            let has_more = code.op(Op::Binary(BinaryOp::Lt), [index, lengths[0]]);
            Terminator::branch(has_more, compare, code.block(|code| answer(true, code)))
        });
        let parameters = Values::from_slice(&[index]);
        let initial = Values::from_slice(&[code.constant(Constant::Number(0.0))]);
        and(identical(lengths, code), code, |code| {
            run_block(code, |_| {
                Terminator::Loop(Box::new(Loop { label, parameters, initial, body }))
            })
        })
    }
}

fn read(op: Op, sides: Sides, code: &mut Builder) -> Sides {
    sides.map(|side| code.op(op.clone(), [side]))
}

fn identical(sides: Sides, code: &mut Builder) -> Value {
    code.op(Op::Binary(BinaryOp::EqEqEq), sides)
}

fn and(left: Value, code: &mut Builder, right: impl FnOnce(&mut Builder) -> Value) -> Value {
    code.choose(left, right, |code| code.constant(Constant::Boolean(false)))
}

fn answer(is_equal: bool, code: &mut Builder) -> Terminator {
    Terminator::Return(code.constant(Constant::Boolean(is_equal)))
}

/// Gives what the block returns.
fn run_block(code: &mut Builder, build: impl FnOnce(&mut Builder) -> Terminator) -> Value {
    let (block, result) = (code.block(build), code.symbols.temporary());
    code.run_in_place(result, block);
    result
}
