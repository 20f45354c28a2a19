//! Inlining: puts the body of a function in the place of a call.
//!
//! That is done for any function that is one small piece of foreign code, and for those of the standard
//! library that are tiny or are handed a lambda to call. `simplify` then finds that lambda at its call.
//!
//! ```text
//! v2 = call(@plus, a, 1)    →    v2 = +(a, 1)
//! ```

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Context, library};
use crate::keli::ir::{
    Block, Builder, Copier, Effect, Foreign, Global, Item, Let, Op, Statement, Symbols, Terminator,
    Value, fill_holes,
};
use crate::keli::resolve::Role;

/// Engines parse by recursion, so no loop or branch is added below this many blocks.
const DEEPEST: u32 = 12;

pub fn run(item: &mut Item, context: Context) -> bool {
    let own = item.global();
    let mut inliner = Inliner {
        context,
        own,
        symbols: &mut item.symbols,
        lambdas: FxHashSet::default(),
        has_changed: false,
    };
    inliner.block(&mut item.function.body, 0);
    inliner.has_changed
}

struct Inliner<'a> {
    context: Context<'a>,
    own: Option<Global>,
    symbols: &'a mut Symbols,
    lambdas: FxHashSet<Value>,
    has_changed: bool,
}

impl Inliner<'_> {
    fn block(&mut self, block: &mut Block, depth: u32) {
        let mut statements = Vec::with_capacity(block.statements.len());
        for mut statement in std::mem::take(&mut block.statements) {
            statement.block_mut().into_iter().for_each(|inner| self.block(inner, depth + 1));
            let Statement::Let(binding) = &mut statement else {
                statements.push(statement);
                continue;
            };
            if let Op::Lambda(_) = binding.op {
                self.lambdas.insert(binding.result);
            }
            self.inline_template(binding);
            match self
                .library_callee(binding)
                .filter(|callee| self.is_worthwhile(callee, binding, depth))
            {
                Some(callee) => {
                    let at = binding.at;
                    splice(
                        callee,
                        binding,
                        &mut Builder { symbols: self.symbols, statements: &mut statements, at },
                    );
                    self.has_changed = true;
                }
                None => statements.push(statement),
            }
        }
        block.statements = statements;
        block.terminator.blocks_mut().for_each(|inner| self.block(inner, depth + 1));
    }

    fn inline_template(&mut self, call: &mut Let) {
        let scope = self.context.scope;
        let Some(Global::Function(id)) = call.callee(self.symbols) else { return };
        let function = scope.function(id);
        let Some(inline) = function.inline.as_deref().filter(|_| function.role == Role::Plain)
        else {
            return;
        };
        call.operands = fill_holes(inline, call.arguments(), scope, self.symbols);
        let template = Arc::clone(&inline.template);
        call.op = Op::Foreign(Foreign { template, effect: Effect::Any, is_in_place: false });
        self.has_changed = true;
    }

    fn library_callee(&self, call: &Let) -> Option<&'static Item> {
        let callee = call.callee(self.symbols).filter(|&callee| Some(callee) != self.own)?;
        matches!(callee, Global::Function(id) if self.context.scope.is_standard(id.file))
            .then(|| library::item(callee))
    }

    fn is_worthwhile(&self, callee: &Item, call: &Let, depth: u32) -> bool {
        const TINY: usize = 3;
        const SMALL: usize = 24;
        let (function, size) = (&callee.function, callee.function.body.size());
        let is_called = |parameter: Value| {
            function
                .body
                .any_let(|inner| matches!(inner.op, Op::Call(_)) && inner.operands[0] == parameter)
        };
        let mut pairs = function.parameters.iter().zip(call.arguments());
        let has_long_foreign_code = || {
            function.body.any_let(
                |inner| matches!(&inner.op, Op::Foreign(foreign) if !foreign.template.is_inlinable),
            )
        };
        let takes_lambda = size <= SMALL
            && depth < DEEPEST
            && pairs.any(|(&parameter, argument)| {
                self.lambdas.contains(argument) && is_called(parameter)
            });
        (size <= TINY || takes_lambda) && !has_long_foreign_code()
    }
}

fn splice(callee: &Item, call: &Let, code: &mut Builder) {
    let mut copier = Copier::between(&callee.symbols, code.symbols).at_call_site(call.at);
    for (&parameter, &argument) in callee.function.parameters.iter().zip(call.arguments()) {
        copier.replace(parameter, argument);
    }
    let body = &callee.function.body;
    // Most callees are one operation, which can bind the result itself.
    if let (Some(Statement::Let(last)), Terminator::Return(result)) =
        (body.statements.last(), &body.terminator)
        && last.result == *result
    {
        copier.replace(*result, call.result);
        return code
            .statements
            .extend(body.statements.iter().map(|statement| copier.statement(statement)));
    }
    let body = copier.block(body);
    code.run_in_place(call.result, body);
}
