//! Keeps values in their order of evaluation while statements are added between them.

use super::Lowerer;
use super::ir::{Block, Effect, Expr, Statement};
use crate::keli::syntax::ExprId;
use crate::name;
use crate::source::Name;

/// How deep an expression may get before it is stored. Engines parse by recursion.
const TALLEST: u32 = 48;

/// A lambda inside this many others is stored too, which leaves the engine one level for each.
const DEEPEST_LAMBDA: u32 = 16;

/// The items of a longer array are never stored: an engine has room for only so many locals.
const MOST_STORED_ITEMS: usize = 256;

/// An operand that is lowered already, or is yet to be.
pub(super) enum Operand {
    Value(Expr),
    Source(ExprId),
}

/// The operands of one expression, as far as they are lowered.
pub(super) struct Operands {
    pub lowered: Vec<Expr>,
    /// So many of them are safe from any further statement.
    stored: usize,
}

impl Operands {
    pub fn with_capacity(operands: usize) -> Self {
        Self { lowered: Vec::with_capacity(operands), stored: 0 }
    }
}

impl Lowerer<'_> {
    /// Lowers a branch or a body, whose statements stay inside it.
    pub(super) fn block(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Block {
        let outer = std::mem::take(&mut self.frame.statements);
        let result = self.measured(lower);
        Block { statements: std::mem::replace(&mut self.frame.statements, outer), result }
    }

    /// Adds a block's statements to the one at hand.
    pub(super) fn splice(&mut self, block: Block) -> Expr {
        self.frame.statements.extend(block.statements);
        block.result
    }

    pub(super) fn measured(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = std::mem::take(&mut self.frame.height);
        let value = lower(self);
        self.frame.height = self.frame.height.max(outer);
        value
    }

    pub(super) fn store(&mut self, name: Name, value: Expr) -> Expr {
        let local = self.new_local(name);
        self.frame.statements.push(Statement::Bind(local, value));
        self.use_local(local)
    }

    /// The value in a form that may be used any number of times.
    pub(super) fn atom(&mut self, value: Expr) -> Expr {
        if value.is_atom() { value } else { self.store(hint(&value), value) }
    }

    /// Evaluates a value that nothing uses.
    pub(super) fn discard(&mut self, value: Expr) {
        if value.effect() == Effect::Any {
            self.frame.statements.push(Statement::Run(value));
        }
    }

    /// The value, which was lowered last, in a form that can be part of a larger expression.
    pub(super) fn nestable(&mut self, value: Expr) -> Expr {
        self.frame.height += 1;
        let is_buried = matches!(value, Expr::Lambda(_)) && self.frame.lambdas >= DEEPEST_LAMBDA;
        if self.frame.height < TALLEST
            && !is_buried
            && self.options.optimize
            && value.is_expression()
        {
            return value;
        }
        let is_low = std::mem::take(&mut self.frame.height) < TALLEST;
        // A function that is stored would lose the `this` that it is called with.
        match value {
            Expr::Get(object, key) => self.atom(*object).get(key),
            Expr::Lambda(_) if is_low && !is_buried => value,
            _ if is_low && value.is_member() => value,
            _ => self.atom(value),
        }
    }

    pub(super) fn operand(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.measured(|lowerer| {
            let value = lower(lowerer);
            lowerer.nestable(value)
        })
    }

    pub(super) fn lower_operand(&mut self, operand: Operand) -> Expr {
        match operand {
            Operand::Value(value) => value,
            Operand::Source(expr) => self.lower(expr),
        }
    }

    /// Lowers expressions from left to right.
    pub(super) fn operands(
        &mut self,
        count: usize,
        exprs: impl Iterator<Item = ExprId>,
    ) -> Vec<Expr> {
        let mut values = Operands::with_capacity(count);
        exprs.for_each(|expr| self.add_operand(&mut values, Operand::Source(expr)));
        values.lowered
    }

    #[inline]
    pub(super) fn add_operand(&mut self, values: &mut Operands, operand: Operand) {
        let mark = self.frame.statements.len();
        let value = self.next_operand(operand);
        if self.frame.statements.len() > mark {
            let pending = values.lowered[values.stored..].iter_mut();
            self.store_before(mark, pending.filter(|value| !value.is_pure()));
            values.stored = values.lowered.len();
        }
        values.lowered.push(value);
    }

    pub(super) fn items(&mut self, items: &[ExprId]) -> Vec<Expr> {
        if items.len() <= MOST_STORED_ITEMS {
            return self.operands(items.len(), items.iter().copied());
        }
        let in_place = |&item: &ExprId| {
            let body = self.block(|lowerer| lowerer.next_operand(Operand::Source(item)));
            if body.statements.is_empty() {
                return body.result;
            }
            Expr::run_in_place(body)
        };
        items.iter().map(in_place).collect()
    }

    /// Like `operands`, without the vector.
    pub(super) fn operand_pair(&mut self, left: Operand, right: Operand) -> [Expr; 2] {
        let mut left = self.next_operand(left);
        let mark = self.frame.statements.len();
        let right = self.next_operand(right);
        if self.frame.statements.len() > mark {
            self.store_before(mark, Some(&mut left).into_iter().filter(|value| !value.is_pure()));
        }
        [left, right]
    }

    pub(super) fn next_operand(&mut self, operand: Operand) -> Expr {
        match operand {
            Operand::Value(value) => value,
            Operand::Source(expr) => self.operand(|lowerer| lowerer.lower(expr)),
        }
    }

    /// Stores values ahead of the statements that were added since `mark`.
    pub(super) fn store_before<'v>(
        &mut self,
        mark: usize,
        values: impl Iterator<Item = &'v mut Expr>,
    ) {
        let later = self.frame.statements.split_off(mark);
        self.store_all(values);
        self.frame.statements.extend(later);
    }

    pub(super) fn store_all<'v>(&mut self, values: impl Iterator<Item = &'v mut Expr>) {
        for value in values {
            *value = self.atom(std::mem::take(value));
        }
    }
}

fn hint(value: &Expr) -> Name {
    match value {
        Expr::Get(_, key) => *key,
        _ => name!("value"),
    }
}
