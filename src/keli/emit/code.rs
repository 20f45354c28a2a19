//! Turns the IR's blocks and expressions into JavaScript's statements and expressions.

use super::{Emitter, Format};
use crate::js::ast::{self, BinaryOp, Pat, Stmt, UnaryOp};
use crate::js::{self, build};
use crate::keli::lower::ir::{
    Block, Effect, Expr, Global, If, Lambda, LocalId, Origin, Statement, Switch,
};

/// What becomes of a block's result.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Return,
    Local(LocalId),
    Nowhere,
}

impl Emitter<'_> {
    pub(super) fn function(&mut self, function: Lambda) -> (Vec<Pat>, Vec<Stmt>) {
        let (scope, is_pure) = (self.names.enter_scope(), std::mem::take(&mut self.is_pure));
        let parameters = function
            .parameters
            .iter()
            .map(|&local| build::pattern(self.names.declare(local).atom()))
            .collect();
        let body = self.block(function.body, Destination::Return);
        self.names.leave_scope(scope);
        self.is_pure = is_pure;
        (parameters, body)
    }

    /// A constant's value, and the declarations that it needs before it.
    pub(super) fn initialiser(&mut self, value: Block) -> (Vec<Stmt>, ast::Expr) {
        if !value.is_straight() {
            // Loose statements would keep a bundler from dropping the constant.
            return (Vec::new(), self.expr(Expr::run_in_place(value)));
        }
        let mut statements = Vec::new();
        for statement in value.statements {
            if let Statement::Bind(local, value) = statement {
                let name = build::pattern(self.names.declare_at_top_level(local).atom());
                statements.push(build::constant(name, self.expr(value)).into());
            }
        }
        (statements, self.expr(value.result))
    }

    pub(super) fn block(&mut self, block: Block, destination: Destination) -> Vec<Stmt> {
        let (scope, mut statements) =
            (self.names.enter_scope(), Vec::with_capacity(block.statements.len() + 2));
        self.append_block(block, destination, &mut statements);
        self.names.leave_scope(scope);
        statements
    }

    fn append_block(&mut self, block: Block, destination: Destination, output: &mut Vec<Stmt>) {
        for statement in block.statements {
            self.append_statement(statement, output);
        }
        self.deliver(block.result, destination, output);
    }

    fn append_statement(&mut self, statement: Statement, output: &mut Vec<Stmt>) {
        match statement {
            Statement::Bind(local, value) if value.is_expression() => {
                let name = build::pattern(self.names.declare(local).atom());
                output.push(build::constant(name, self.expr(value)).into());
            }
            Statement::Bind(local, value) => {
                output.push(
                    build::mutable(build::pattern(self.names.declare(local).atom()), None).into(),
                );
                self.deliver(value, Destination::Local(local), output);
            }
            Statement::Declare(local, value) => {
                let name = build::pattern(self.names.declare(local).atom());
                output.push(build::mutable(name, Some(self.expr(value))).into());
            }
            Statement::Assign(target, value) => {
                output.push(build::assign(self.expr(target), self.expr(value)))
            }
            Statement::Run(value) => self.deliver(value, Destination::Nowhere, output),
        }
    }

    fn deliver(&mut self, value: Expr, destination: Destination, output: &mut Vec<Stmt>) {
        match value {
            Expr::If(branch)
                if destination == Destination::Nowhere || !reads_well_as_expression(&branch) =>
            {
                self.append_if(*branch, destination, output);
            }
            Expr::Switch(switch) => output.push(self.switch(*switch, destination)),
            Expr::Loop(body) => {
                let mut body = self.block(*body, destination);
                body.pop_if(|last| last.is_continue_stmt());
                output.push(build::forever(body));
            }
            Expr::Continue => output.push(build::continuing()),
            _ if destination == Destination::Nowhere && value.effect() < Effect::Any => {}
            _ => output.push(match destination {
                Destination::Return => build::returning(self.expr(value)),
                Destination::Local(local) => {
                    build::assign(self.expr(Expr::Local(local)), self.expr(value))
                }
                Destination::Nowhere => build::statement(self.expr(value)),
            }),
        }
    }

    fn append_if(&mut self, branch: If, destination: Destination, output: &mut Vec<Stmt>) {
        let If { condition, mut then, mut otherwise } = branch;
        let has_plain_opposite = !matches!(condition, Expr::Binary(operator, _) if !matches!(operator, BinaryOp::EqEqEq | BinaryOp::NotEqEq));
        let mut test = self.expr(condition);
        if destination != Destination::Return {
            let (then, otherwise) =
                (self.block(then, destination), self.block(otherwise, destination));
            return output.push(build::branch(test, then, otherwise));
        }
        // Each branch leaves, so the short one becomes a guard and the other needs no `else`.
        if has_plain_opposite && otherwise.is_expression() && !then.is_expression() {
            (test, then, otherwise) = (build::not(test), otherwise, then);
        }
        output.push(build::branch(test, self.block(then, destination), Vec::new()));
        self.append_block(otherwise, destination, output);
    }

    fn switch(&mut self, switch: Switch, destination: Destination) -> Stmt {
        let subject = self.expr(switch.subject);
        let tested = switch.cases.into_iter().map(|(test, block)| (Some(test), block));
        let cases = tested.chain([(None, switch.otherwise)]).map(|(test, block)| {
            let mut body = self.block(block, destination);
            body.extend(
                (destination != Destination::Return && test.is_some()).then(build::breaking),
            );
            (test.map(|test| self.expr(test)), body)
        });
        build::switch(subject, cases)
    }

    fn exprs(&mut self, values: Vec<Expr>) -> impl Iterator<Item = ast::Expr> {
        values.into_iter().map(|value| self.expr(value))
    }

    fn expr(&mut self, expr: Expr) -> ast::Expr {
        match expr {
            Expr::Undefined => build::undefined(),
            Expr::Boolean(value) => build::boolean(value),
            Expr::Number(value) => build::number(value),
            Expr::String(value) => build::string(value),
            Expr::Local(local) => build::variable(self.names.local(local).atom()),
            Expr::Global(global @ Global::Import { .. }) if self.has_live_imports => {
                build::call(build::variable(self.names.global(global).atom()), [], js::NOWHERE)
            }
            Expr::Global(global) => build::variable(self.names.global(global).atom()),
            Expr::Array(items) => build::array(self.exprs(items)),
            Expr::Object(fields) => build::object(
                fields
                    .into_iter()
                    .map(|(key, value)| build::property(key.atom(), self.expr(value)))
                    .collect(),
            ),
            Expr::Spread(parts) => {
                let (object, key, value) = *parts;
                build::object(vec![
                    build::spread(self.expr(object)),
                    build::property(key.atom(), self.expr(value)),
                ])
            }
            Expr::Get(object, key) => build::member(self.expr(*object), key.atom()),
            Expr::Index(pair) => {
                let [object, key] = pair.map(|side| self.expr(side));
                build::index(object, key)
            }
            Expr::Binary(operator, pair) => {
                let [left, right] = pair.map(|side| self.expr(side));
                build::binary(left, operator, right)
            }
            Expr::Call { callee, arguments, at } => self.call(*callee, arguments, at),
            Expr::Lambda(lambda) => {
                let (parameters, body) = self.function(*lambda);
                build::arrow(parameters, body)
            }
            Expr::Foreign(foreign) => {
                let origin = match foreign.origin {
                    Origin::Written => None,
                    Origin::Call(at) => Some(js::origin(at)),
                    Origin::Nowhere => Some(js::NOWHERE),
                };
                let mut filled = foreign.template.fill(
                    self.exprs(foreign.values).collect(),
                    origin,
                    self.format == Format::CommonJs,
                );
                if let (true, ast::Expr::Call(call)) = (self.is_pure, &mut filled) {
                    call.span = js::PURE;
                }
                filled
            }
            Expr::If(branch) => self.conditional(*branch),
            Expr::Switch(_) | Expr::Loop(_) | Expr::Continue | Expr::AfterCall(_) => {
                unreachable!("an operand is an expression")
            }
        }
    }

    fn call(&mut self, callee: Expr, arguments: Vec<Expr>, at: Option<u32>) -> ast::Expr {
        let origin = at.map_or(js::NOWHERE, js::origin);
        let mut callee = self.expr(callee);
        // Engines report a call at its function's name.
        match &mut callee {
            ast::Expr::Ident(name) => name.span = origin,
            ast::Expr::Member(ast::MemberExpr { prop: ast::MemberProp::Ident(name), .. }) => {
                name.span = origin
            }
            _ => {}
        }
        let origin = if self.is_pure { js::PURE } else { origin };
        build::call(callee, self.exprs(arguments), origin)
    }

    fn conditional(&mut self, branch: If) -> ast::Expr {
        let test = self.expr(branch.condition);
        match (branch.then.result, branch.otherwise.result) {
            (Expr::Boolean(false), Expr::Boolean(true)) => build::unary(UnaryOp::Bang, test),
            (Expr::Boolean(true), Expr::Boolean(false))
                if test.as_bin().is_some_and(|test| test.op == BinaryOp::EqEqEq) =>
            {
                test
            }
            (then @ Expr::Boolean(_), otherwise @ Expr::Boolean(_)) => {
                build::conditional(test, self.expr(then), self.expr(otherwise))
            }
            (then, Expr::Boolean(false)) => {
                build::binary(test, BinaryOp::LogicalAnd, self.expr(then))
            }
            (Expr::Boolean(true), otherwise) => {
                build::binary(test, BinaryOp::LogicalOr, self.expr(otherwise))
            }
            (then, otherwise) => build::conditional(test, self.expr(then), self.expr(otherwise)),
        }
    }
}

/// `a && b`, `a || b`, or `a ? b : c` with little in its branches.
fn reads_well_as_expression(branch: &If) -> bool {
    let results = (&branch.then.result, &branch.otherwise.result);
    let is_logical = matches!(results, (_, Expr::Boolean(false)) | (Expr::Boolean(true), _));
    let is_brief = is_logical || (is_short(results.0) && is_short(results.1));
    is_brief && branch.then.is_expression() && branch.otherwise.is_expression()
}

/// Whether the expression takes up only a small part of a line.
pub fn is_short(expr: &Expr) -> bool {
    const MOST_NODES: usize = 7;
    let mut nodes = 0;
    !expr.any(&mut |inner| {
        nodes += 1;
        nodes > MOST_NODES
            || match inner {
                Expr::If(_) | Expr::Lambda(_) => true,
                Expr::Foreign(foreign) => !foreign.template.is_inlinable,
                _ => false,
            }
    })
}
