//! Appends statements to a block. Lowering and the passes make their code through this.

use super::{
    Block, Constant, Effect, Global, Let, Op, Position, Statement, Symbols, Terminator, Value,
    Values,
};

pub struct Builder<'a> {
    pub symbols: &'a mut Symbols,
    pub statements: &'a mut Vec<Statement>,
    /// Of each statement that is made.
    pub at: Position,
}

impl Builder<'_> {
    pub fn op(&mut self, op: Op, operands: impl IntoIterator<Item = Value>) -> Value {
        let result = self.symbols.temporary();
        self.bind(result, op, operands)
    }

    pub fn bind(
        &mut self,
        result: Value,
        op: Op,
        operands: impl IntoIterator<Item = Value>,
    ) -> Value {
        // For so few, `collect` costs several times as much.
        let mut values = Values::new();
        operands.into_iter().for_each(|operand| values.push(operand));
        self.statements.push(Statement::Let(Let { result, op, operands: values, at: self.at }));
        result
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.symbols.add_constant(constant)
    }

    pub fn call(&mut self, callee: Global, arguments: impl IntoIterator<Item = Value>) -> Value {
        let callee = self.symbols.add_global(callee);
        self.op(Op::Call(Effect::Any), [callee].into_iter().chain(arguments))
    }

    /// A block of its own, such as an arm of a switch.
    pub fn block(&mut self, build: impl FnOnce(&mut Builder) -> Terminator) -> Block {
        let (mut statements, at) = (Vec::new(), self.at);
        let terminator =
            build(&mut Builder { symbols: self.symbols, statements: &mut statements, at });
        Block { statements, terminator, at, span: None }
    }

    /// Runs what was the body of a function, and binds what that returned.
    pub fn run_in_place(&mut self, result: Value, mut body: Block) {
        let mut returns = 0;
        body.walk_own(&mut |block| {
            returns += u32::from(matches!(block.terminator, Terminator::Return(_)))
        });
        if let (1, Terminator::Return(value)) = (returns, &body.terminator) {
            self.statements.append(&mut body.statements);
            return self.statements.push(Statement::copy(result, *value));
        }
        let label = self.symbols.add_label();
        body.redirect_returns(label);
        self.statements.push(Statement::join(label, [result], body));
    }

    /// `condition ? then : otherwise`.
    pub fn choose(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Builder) -> Value,
        otherwise: impl FnOnce(&mut Builder) -> Value,
    ) -> Value {
        let (label, result) = (self.symbols.add_label(), self.symbols.temporary());
        let then = self.block(|code| Terminator::jump(label, [then(code)]));
        let otherwise = self.block(|code| Terminator::jump(label, [otherwise(code)]));
        let scope = self.block(|_| Terminator::branch(condition, then, otherwise));
        self.statements.push(Statement::join(label, [result], scope));
        result
    }
}
