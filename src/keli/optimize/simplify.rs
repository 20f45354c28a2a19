//! Shrinking reductions (Appel and Jim): rewrites that never make the code larger, done in one walk.
//!
//! - A copy is propagated, and an operation on constants is folded.
//! - A lambda that is called once, and used in no other way, is run in place (beta reduction).
//! - What is read from an object that was built in sight is known, and so is the arm that its tag takes.
//! - A join point with one jump goes to that jump; one that only passes its values on goes away.
//!
//! ```text
//! v1 = Box.With[_value](n)
//! v2 = tag_of(v1)
//! switch v2 {                         →    return n
//!   "Box.With" => { v3 = get._value(v1); return v3 }
//!   _ => { return 0 }
//! }
//! ```

mod arithmetic;
mod folding;

use rustc_hash::FxHashMap;

use self::folding::Environment;
use super::Context;
use crate::keli::ir::{
    Block, Builder, Census, Constant, Effect, Function, Global, Item, Join, Label, Let, Op,
    Position, Statement, Switch, Symbols, Table, Terminator, Value, Values,
};

/// Moving a join point to its jump nests the code, which engines parse by recursion.
const DEEPEST: u32 = 24;

pub fn run(item: &mut Item, context: Context) -> bool {
    let mut simplifier = Simplifier {
        context,
        census: Census::of(item),
        symbols: &mut item.symbols,
        replacements: Table::default(),
        environment: Environment::default(),
        lambdas: FxHashMap::default(),
        joins: Table::default(),
        place: Place::default(),
        has_changed: false,
    };
    simplifier.block(&mut item.function.body);
    simplifier.has_changed
}

struct Simplifier<'a> {
    context: Context<'a>,
    symbols: &'a mut Symbols,
    /// Kept up as values are replaced. A count may be too high, but never too low.
    census: Census,
    replacements: Table<Value, Option<Value>>,
    environment: Environment,
    /// A lambda waits here until the end of its block, so its body is walked once even if it is moved.
    lambdas: FxHashMap<Value, Box<Function>>,
    joins: Table<Label, JoinState>,
    place: Place,
    has_changed: bool,
}

/// What is around the code at hand.
#[derive(Clone, Copy, Default)]
struct Place {
    blocks: u32,
    loops: u32,
    /// The number of blocks at the innermost arm or step of a fold, either of which may not run.
    guarded: Option<u32>,
}

#[derive(Default)]
enum JoinState {
    #[default]
    Unreached,
    ReachedOnce(Values, Place),
    ReachedOften,
    /// Jumps to it return, or go to this label: with this constant from this position, or else with
    /// their own values.
    Forwarded(Option<Label>, Option<(Value, Position)>),
}

/// What is left to do in a block, with the next statement last.
struct Rest {
    statements: Vec<Statement>,
    terminator: Terminator,
    at: Position,
}

impl Rest {
    fn of(block: &mut Block) -> Self {
        let mut statements = std::mem::take(&mut block.statements);
        statements.reverse();
        Self { statements, terminator: std::mem::take(&mut block.terminator), at: block.at }
    }

    fn prepend(&mut self, statements: Vec<Statement>) {
        self.statements.extend(statements.into_iter().rev());
    }
}

impl Simplifier<'_> {
    fn block(&mut self, block: &mut Block) {
        let rest = Rest::of(block);
        self.place.blocks += 1;
        self.fill(block, rest);
        self.place.blocks -= 1;
    }

    /// Simplifies `rest` into the empty `block`.
    fn fill(&mut self, block: &mut Block, mut rest: Rest) {
        block.statements.reserve(rest.statements.len());
        while matches!(block.terminator, Terminator::Open) {
            match rest.statements.pop() {
                Some(Statement::Let(binding)) => self.binding(binding, block, &mut rest),
                Some(Statement::Join(join)) => self.join(*join, block, &mut rest),
                None => self.terminator(block, &mut rest),
            }
        }
        self.restore_lambdas(block);
    }

    fn resolve(&self, values: &mut [Value]) {
        for value in values {
            while let Some(replacement) = self.replacements[*value] {
                *value = replacement;
            }
        }
    }

    fn replace(&mut self, old: Value, new: Value) {
        self.replacements[old] = Some(new);
        self.census.uses[new] += self.census.uses[old];
        self.census.escapes[new] += self.census.escapes[old];
        self.symbols.offer_name(new, self.symbols.variable(old).unwrap_or_default());
        self.has_changed = true;
    }

    /// Binds a parameter or a copy, which uses `value` up.
    fn pass(&mut self, value: Value, parameter: Value, block: &mut Block) {
        // A text that the program has named is written once.
        let is_kept = self.symbols.is_declared(parameter)
            && self.census.uses[parameter] > 1
            && matches!(self.symbols.constant(value), Some(Constant::String(_)));
        if is_kept {
            return block.statements.push(Statement::copy(parameter, value));
        }
        self.replace(parameter, value);
        self.census.uses[value] = self.census.uses[value].saturating_sub(1);
        self.census.escapes[value] = self.census.escapes[value].saturating_sub(1);
    }

    fn binding(&mut self, mut binding: Let, block: &mut Block, rest: &mut Rest) {
        self.resolve(&mut binding.operands);
        if matches!(binding.op, Op::CallMethod) && self.ignores_this(binding.operands[0]) {
            binding.operands.remove(1);
            binding.op = Op::Call(Effect::Any);
            self.has_changed = true;
        }
        self.drop_surplus_dictionaries(&mut binding);
        if let Op::Copy = binding.op {
            return self.pass(binding.operands[0], binding.result, block);
        }
        if let Some(function) = self.take_if_only_called(&binding) {
            return self.beta_reduce(*function, &binding, block, rest);
        }
        if let Some(known) = self.fold(&binding) {
            return self.replace(binding.result, known);
        }
        match &mut binding.op {
            Op::Lambda(function) => {
                _ = self.lambdas.insert(binding.result, std::mem::take(function))
            }
            Op::Isolated(function) => self.block(&mut function.body),
            Op::Fold(step) => {
                let outer = self.place.guarded.replace(self.place.blocks + 1);
                self.repeated(&mut step.body);
                self.place.guarded = outer;
            }
            _ => self.environment.learn(&binding),
        }
        block.statements.push(Statement::Let(binding));
    }

    /// What replaces a default function is handed that one's dictionaries, and may not take them.
    fn drop_surplus_dictionaries(&mut self, call: &mut Let) {
        let is_shared = |&value| matches!(self.symbols.constant(value), Some(Constant::Shared(_)));
        if !matches!(call.op, Op::Call(_)) || !call.arguments().iter().any(is_shared) {
            return;
        }
        let arity = match (call.callee(self.symbols), self.lambdas.get(&call.operands[0])) {
            (Some(Global::Function(id)), _) => {
                let function = self.context.scope.function(id);
                let constrained = function.generics.iter().filter(|it| it.takes_dictionary());
                function.parameters.len() + constrained.count()
            }
            (_, Some(lambda)) => lambda.parameters.len(),
            _ => return,
        };
        self.has_changed |= call.arguments().len() > arity;
        call.operands.truncate(1 + arity);
    }

    fn ignores_this(&self, function: Value) -> bool {
        self.lambdas.contains_key(&function)
    }

    fn take_if_only_called(&mut self, call: &Let) -> Option<Box<Function>> {
        let callee = *call.operands.first().filter(|_| matches!(call.op, Op::Call(_)))?;
        let fits = self.lambdas.get(&callee)?.parameters.len() == call.arguments().len();
        (fits && self.census.uses[callee] == 1).then(|| self.lambdas.remove(&callee))?
    }

    fn beta_reduce(&mut self, function: Function, call: &Let, block: &mut Block, rest: &mut Rest) {
        for (&parameter, &argument) in function.parameters.iter().zip(call.arguments()) {
            self.pass(argument, parameter, block);
        }
        // An arm or a step from the library has no text of its own, and so stands for the lambda.
        if block.span.is_none() && self.place.guarded == Some(self.place.blocks) {
            block.span = function.body.span;
        }
        let mut statements = Vec::new();
        Builder { symbols: self.symbols, statements: &mut statements, at: call.at }
            .run_in_place(call.result, function.body);
        rest.prepend(statements);
        self.has_changed = true;
    }

    /// From last to first, since a later lambda may hold the only call of an earlier one.
    fn restore_lambdas(&mut self, block: &mut Block) {
        let mut has_gaps = false;
        for statement in block.statements.iter_mut().rev() {
            let Statement::Let(Let { result, op: Op::Lambda(slot), .. }) = statement else {
                continue;
            };
            if let Some(function) = self.lambdas.remove(result) {
                *slot = function;
                self.repeated(&mut slot.body);
            }
            has_gaps |= matches!(slot.body.terminator, Terminator::Open);
        }
        if has_gaps {
            let is_gap = |inner: &Block| matches!(inner.terminator, Terminator::Open);
            block.statements.retain(|statement| !statement.block().is_some_and(is_gap));
        }
    }

    /// A loop or a lambda runs again after its own effects, and after any others.
    fn repeated(&mut self, body: &mut Block) {
        self.environment.forget_contents();
        self.place.loops += 1;
        self.block(body);
        self.place.loops -= 1;
    }

    fn join(&mut self, mut join: Join, block: &mut Block, rest: &mut Rest) {
        if let Some(forwarded) = self.forwarding(&join, rest) {
            self.joins[join.label] = forwarded;
            *rest = Rest::of(&mut join.scope);
            self.has_changed = true;
            return;
        }
        self.block(&mut join.scope);
        match std::mem::take(&mut self.joins[join.label]) {
            JoinState::Unreached => {}
            JoinState::ReachedOnce(arguments, _) if matches!(join.scope.terminator, Terminator::Jump(label, _) if label == join.label) =>
            {
                block.statements.append(&mut join.scope.statements);
                arguments
                    .iter()
                    .zip(&join.parameters)
                    .for_each(|(&value, &parameter)| self.pass(value, parameter, block));
                self.has_changed = true;
                return;
            }
            JoinState::ReachedOnce(arguments, site)
                if site.loops == self.place.loops && site.blocks < DEEPEST =>
            {
                self.move_to_jump(&mut join, &arguments, site, rest);
            }
            _ => return block.statements.push(Statement::Join(Box::new(join))),
        }
        block.statements.append(&mut join.scope.statements);
        (block.terminator, block.at) = (join.scope.terminator, join.scope.at);
        self.has_changed = true;
    }

    /// If the join point only passes on its values, or a constant.
    fn forwarding(&self, join: &Join, rest: &Rest) -> Option<JoinState> {
        let constant = match rest.terminator.operands() {
            _ if !rest.statements.is_empty() => return None,
            operands if operands == &join.parameters[..] => None,
            &[only] if self.symbols.constant(only).is_some() => Some((only, rest.at)),
            _ => return None,
        };
        match rest.terminator {
            Terminator::Return(_) => Some(JoinState::Forwarded(None, constant)),
            Terminator::Jump(label, _) => Some(JoinState::Forwarded(Some(label), constant)),
            _ => None,
        }
    }

    fn move_to_jump(&mut self, join: &mut Join, arguments: &[Value], site: Place, rest: &mut Rest) {
        let (mut body, outer) = (Block::default(), std::mem::replace(&mut self.place, site));
        arguments
            .iter()
            .zip(&join.parameters)
            .for_each(|(&value, &parameter)| self.pass(value, parameter, &mut body));
        let (statements, terminator) =
            (std::mem::take(&mut rest.statements), std::mem::take(&mut rest.terminator));
        self.fill(&mut body, Rest { statements, terminator, at: rest.at });
        self.place = outer;
        join.scope.rewrite_own(&mut |block| {
            if matches!(block.terminator, Terminator::Jump(label, _) if label == join.label) {
                block.statements.append(&mut body.statements);
                (block.terminator, block.at) = (std::mem::take(&mut body.terminator), body.at);
            }
        });
    }

    /// Ends the block, unless a switch turns out to have one arm: that becomes the rest.
    fn terminator(&mut self, block: &mut Block, rest: &mut Rest) {
        let mut terminator = std::mem::take(&mut rest.terminator);
        self.resolve(terminator.operands_mut());
        match &mut terminator {
            Terminator::Jump(label, arguments) => {
                terminator = self.jump(*label, std::mem::take(arguments), &mut rest.at)
            }
            Terminator::Loop(repeat) => self.repeated(&mut repeat.body),
            Terminator::Switch(switch)
                if let Some(constant) = self.known_constant(switch.subject) =>
            {
                let case = switch.case_for(&constant).map(|case| &mut switch.cases[case]);
                *rest = Rest::of(case.map_or(&mut switch.default, |(_, arm)| arm));
                self.has_changed = true;
                return;
            }
            Terminator::Switch(switch) => self.arms(switch),
            _ => {}
        }
        (block.terminator, block.at) = (terminator, rest.at);
    }

    fn jump(&mut self, label: Label, mut arguments: Values, at: &mut Position) -> Terminator {
        self.joins[label] = match &self.joins[label] {
            JoinState::Forwarded(target, constant) => {
                if let Some((value, written)) = *constant {
                    (arguments, *at) = (Values::from_slice(&[value]), written.or(*at));
                }
                return match *target {
                    Some(target) => self.jump(target, arguments, at),
                    None => Terminator::Return(arguments[0]),
                };
            }
            JoinState::Unreached => JoinState::ReachedOnce(arguments.clone(), self.place),
            _ => JoinState::ReachedOften,
        };
        Terminator::Jump(label, arguments)
    }

    fn arms(&mut self, switch: &mut Switch) {
        let outer = self.place.guarded.replace(self.place.blocks + 1);
        for (case, arm) in &mut switch.cases {
            if !switch.aliases.is_empty() {
                self.block(arm);
                continue;
            }
            self.environment.assume(switch.subject, case.clone());
            self.block(arm);
            self.environment.retract();
        }
        self.block(&mut switch.default);
        self.place.guarded = outer;
    }
}
