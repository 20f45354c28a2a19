//! Checks the rules of the IR. Development builds do so after lowering and after every pass.

use super::symbols::Key;
use super::{Block, Function, Item, Label, Op, Statement, Symbols, Table, Terminator, Value};
use crate::keli::resolve::Scope;

/// Panics in a development build, if `pass` has left the item invalid.
pub fn debug_validate(item: &Item, scope: Scope, pass: &str) {
    if cfg!(debug_assertions)
        && let Err(fault) = validate(item)
    {
        panic!("after `{pass}`, {fault}:\n{}", item.display(scope));
    }
}

fn validate(item: &Item) -> Result<(), String> {
    let (states, arities) = Default::default();
    let mut validator =
        Validator { symbols: &item.symbols, states, scope: Vec::new(), arities, level: 0 };
    validator.function(&item.function)
}

#[derive(Clone, Copy, PartialEq, Default)]
enum State {
    #[default]
    Unbound,
    InScope,
    OutOfScope,
}

struct Validator<'a> {
    symbols: &'a Symbols,
    states: Table<Value, State>,
    scope: Vec<Value>,
    /// For each label in scope: the `level` of its function, and its number of parameters.
    arities: Table<Label, Option<(u32, usize)>>,
    /// Functions around the code at hand.
    level: u32,
}

impl Validator<'_> {
    fn function(&mut self, function: &Function) -> Result<(), String> {
        self.level += 1;
        self.block(&function.parameters, &function.body)?;
        self.level -= 1;
        Ok(())
    }

    fn labelled(
        &mut self,
        label: Label,
        arity: usize,
        bound: &[Value],
        block: &Block,
    ) -> Result<(), String> {
        if self.arities[label].replace((self.level, arity)).is_some() {
            return Err(format!("j{} is bound inside itself", label.index()));
        }
        self.block(bound, block)?;
        self.arities[label] = None;
        Ok(())
    }

    fn block(&mut self, bound: &[Value], block: &Block) -> Result<(), String> {
        let outer = self.scope.len();
        self.bind(bound)?;
        for statement in &block.statements {
            match statement {
                Statement::Let(binding) => {
                    self.require(&binding.operands)?;
                    if !takes(&binding.op, binding.operands.len()) {
                        return Err(format!(
                            "v{} has the wrong number of operands",
                            binding.result.index()
                        ));
                    }
                    binding.op.function().map_or(Ok(()), |function| self.function(function))?;
                    self.bind(&[binding.result])?;
                }
                Statement::Join(join) => {
                    self.labelled(join.label, join.parameters.len(), &[], &join.scope)?;
                    self.bind(&join.parameters)?;
                }
            }
        }
        self.terminator(&block.terminator)?;
        self.scope.drain(outer..).for_each(|value| self.states[value] = State::OutOfScope);
        Ok(())
    }

    fn terminator(&mut self, terminator: &Terminator) -> Result<(), String> {
        self.require(terminator.operands())?;
        match terminator {
            Terminator::Open => Err("a block has no terminator".into()),
            Terminator::Jump(label, arguments)
                if self.arities[*label] != Some((self.level, arguments.len())) =>
            {
                Err(format!("j{} is out of reach, or takes other arguments", label.index()))
            }
            Terminator::Loop(repeat) if repeat.initial.len() != repeat.parameters.len() => {
                Err(format!("j{} has the wrong number of initial values", repeat.label.index()))
            }
            Terminator::Loop(repeat) => self.labelled(
                repeat.label,
                repeat.parameters.len(),
                &repeat.parameters,
                &repeat.body,
            ),
            _ => terminator.blocks().try_for_each(|arm| self.block(&[], arm)),
        }
    }

    fn bind(&mut self, values: &[Value]) -> Result<(), String> {
        for &value in values {
            let before = std::mem::replace(&mut self.states[value], State::InScope);
            if before != State::Unbound || self.symbols.constant(value).is_some() {
                return Err(format!("v{} is bound twice", value.index()));
            }
            self.scope.push(value);
        }
        Ok(())
    }

    fn require(&self, values: &[Value]) -> Result<(), String> {
        let is_missing = |&&value: &&Value| {
            self.symbols.variable(value).is_some() && self.states[value] != State::InScope
        };
        values
            .iter()
            .find(is_missing)
            .map_or(Ok(()), |value| Err(format!("v{} is not in scope", value.index())))
    }
}

fn takes(op: &Op, operands: usize) -> bool {
    match op {
        Op::Array => true,
        Op::Call(_) | Op::Invoke(_) => operands >= 1,
        Op::Object(layout) => operands == layout.keys.len(),
        Op::Foreign(foreign) => operands == foreign.template.holes.len(),
        Op::Lambda(_) | Op::Isolated(_) => operands == 0,
        Op::Copy
        | Op::Mutable
        | Op::Import
        | Op::Get(_)
        | Op::TagOf
        | Op::Length
        | Op::Not
        | Op::Member(_) => operands == 1,
        Op::With(_) | Op::Item | Op::Binary(_) | Op::Set(_) | Op::Fold(_) | Op::Push => {
            operands == 2
        }
        Op::Equal(_) | Op::Range | Op::CallMethod | Op::SetItem => operands == 3,
    }
}

#[cfg(test)]
mod tests {
    use super::validate;
    use crate::keli::ir::*;

    fn fault(build: impl FnOnce(&mut Builder) -> Terminator) -> Option<String> {
        let mut symbols = Symbols::default();
        let body =
            Builder { symbols: &mut symbols, statements: &mut Vec::new(), at: None }.block(build);
        let function = Function { parameters: Values::new(), body };
        validate(&Item { kind: ItemKind::Evaluated, symbols, function, at: None, contents: None })
            .err()
    }

    #[test]
    fn a_variable_of_one_arm_is_out_of_scope_after_the_join() {
        let choice = |leaks: bool| {
            fault(|code| {
                let (yes, mut inner) = (code.constant(Constant::Boolean(true)), None);
                let joined = code.choose(yes, |arm| *inner.insert(arm.op(Op::Not, [yes])), |_| yes);
                Terminator::Return(if leaks { inner.unwrap() } else { joined })
            })
        };
        assert_eq!([choice(false), choice(true)], [None, Some("v2 is not in scope".into())]);
    }

    #[test]
    fn a_jump_cannot_leave_a_lambda() {
        let found = fault(|code| {
            let label = code.symbols.add_label();
            let scope = code.block(|code| {
                let body = Terminator::jump(label, []).into();
                Terminator::Return(
                    code.op(Op::Lambda(Box::new(Function { parameters: Values::new(), body })), []),
                )
            });
            code.statements.push(Statement::join(label, [], scope));
            Terminator::Return(code.constant(Constant::Undefined))
        });
        assert_eq!(found.as_deref(), Some("j0 is out of reach, or takes other arguments"));
    }
}
