//! Ways through the blocks of an item. Those with `own` in their name stay out of lambdas.

use rustc_hash::FxHashSet;

use super::{Block, Effect, Join, Label, Let, Statement, Symbols, Terminator, Value};

impl Terminator {
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Return(value) | Self::Throw(value) => std::slice::from_ref(value),
            Self::Jump(_, arguments) => arguments,
            Self::Switch(switch) => std::slice::from_ref(&switch.subject),
            Self::Loop(repeat) => &repeat.initial,
            Self::Open => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Return(value) | Self::Throw(value) => std::slice::from_mut(value),
            Self::Jump(_, arguments) => arguments,
            Self::Switch(switch) => std::slice::from_mut(&mut switch.subject),
            Self::Loop(repeat) => &mut repeat.initial,
            Self::Open => &mut [],
        }
    }

    /// The arms of a switch, or the body of a loop.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (cases, last) = match self {
            Self::Switch(switch) => (&switch.cases[..], Some(&switch.default)),
            Self::Loop(repeat) => (&[][..], Some(&repeat.body)),
            _ => (&[][..], None),
        };
        cases.iter().map(|(_, arm)| arm).chain(last)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let (cases, last) = match self {
            Self::Switch(switch) => (&mut switch.cases[..], Some(&mut switch.default)),
            Self::Loop(repeat) => (&mut [][..], Some(&mut repeat.body)),
            _ => (&mut [][..], None),
        };
        cases.iter_mut().map(|(_, arm)| arm).chain(last)
    }
}

impl Statement {
    /// The scope of a join, or the body of a lambda.
    pub fn block(&self) -> Option<&Block> {
        match self {
            Self::Let(binding) => binding.op.function().map(|function| &function.body),
            Self::Join(join) => Some(&join.scope),
        }
    }

    pub fn block_mut(&mut self) -> Option<&mut Block> {
        match self {
            Self::Let(binding) => binding.op.function_mut().map(|function| &mut function.body),
            Self::Join(join) => Some(&mut join.scope),
        }
    }

    pub fn for_each_use(&self, visit: &mut impl FnMut(Value)) {
        if let Self::Let(binding) = self {
            binding.operands.iter().for_each(|&value| visit(value));
        }
        if let Some(block) = self.block() {
            block.for_each_use(visit);
        }
    }

    pub fn uses(&self, value: Value) -> bool {
        let mut found = false;
        self.for_each_use(&mut |used| found |= used == value);
        found
    }

    pub fn effect(&self) -> Effect {
        match self {
            Self::Let(binding) => binding.op.effect(),
            Self::Join(join) => join.scope.effect(),
        }
    }
}

impl Block {
    /// Visits this block, and then each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.statements.iter().filter_map(Statement::block).for_each(|inner| inner.walk(visit));
        self.terminator.blocks().for_each(|inner| inner.walk(visit));
    }

    pub fn walk_own<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for statement in &self.statements {
            if let Statement::Join(join) = statement {
                join.scope.walk_own(visit);
            }
        }
        self.terminator.blocks().for_each(|inner| inner.walk_own(visit));
    }

    /// Visits each block inside this one, and then this one. What `visit` adds is not visited.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.statements
            .iter_mut()
            .filter_map(Statement::block_mut)
            .for_each(|inner| inner.rewrite(visit));
        self.terminator.blocks_mut().for_each(|inner| inner.rewrite(visit));
        visit(self);
    }

    pub fn rewrite_own(&mut self, visit: &mut impl FnMut(&mut Self)) {
        for statement in &mut self.statements {
            if let Statement::Join(join) = statement {
                join.scope.rewrite_own(visit);
            }
        }
        self.terminator.blocks_mut().for_each(|inner| inner.rewrite_own(visit));
        visit(self);
    }

    /// Those directly in this block.
    pub fn lets(&self) -> impl DoubleEndedIterator<Item = &Let> {
        self.statements.iter().filter_map(Statement::as_let)
    }

    pub fn joins(&self) -> impl Iterator<Item = &Join> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Let(_) => None,
            Statement::Join(join) => Some(&**join),
        })
    }

    pub fn lets_mut(&mut self) -> impl Iterator<Item = &mut Let> {
        self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Let(binding) => Some(binding),
            Statement::Join(_) => None,
        })
    }

    pub fn any_let(&self, mut test: impl FnMut(&Let) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |block| found = found || block.lets().any(&mut test));
        found
    }

    /// Visits every operand, in the order of the code.
    pub fn for_each_use(&self, visit: &mut impl FnMut(Value)) {
        self.statements.iter().for_each(|statement| statement.for_each_use(visit));
        self.terminator.operands().iter().for_each(|&value| visit(value));
        self.terminator.blocks().for_each(|inner| inner.for_each_use(visit));
    }

    /// The variables that it uses and does not bind, in the order of their first use.
    pub fn free_variables(&self, symbols: &Symbols) -> Vec<Value> {
        let mut seen = FxHashSet::default();
        self.walk(&mut |block| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(binding) => {
                        seen.insert(binding.result);
                        seen.extend(binding.op.function().iter().flat_map(|own| &own.parameters));
                    }
                    Statement::Join(join) => seen.extend(&join.parameters),
                }
            }
            if let Terminator::Loop(repeat) = &block.terminator {
                seen.extend(&repeat.parameters);
            }
        });
        let mut free = Vec::new();
        self.for_each_use(&mut |value| {
            free.extend((symbols.variable(value).is_some() && seen.insert(value)).then_some(value));
        });
        free
    }

    pub fn jumps_to(&self, label: Label) -> bool {
        let mut found = false;
        self.walk_own(&mut |block| {
            found |= matches!(block.terminator, Terminator::Jump(target, _) if target == label);
        });
        found
    }

    /// Whether it can only end by throwing, or by a jump to `exit`.
    pub fn only_exits_to(&self, exit: Label) -> bool {
        let (mut inner, mut stays) = (vec![exit], true);
        self.walk_own(&mut |block| {
            inner.extend(block.joins().map(|join| join.label));
            match &block.terminator {
                Terminator::Loop(repeat) => inner.push(repeat.label),
                Terminator::Jump(label, _) => stays &= inner.contains(label),
                Terminator::Return(_) => stays = false,
                _ => {}
            }
        });
        stays
    }

    /// Uses `new` wherever it used `old`.
    pub fn substitute(&mut self, old: Value, new: Value) {
        let replace = |operands: &mut [Value]| {
            operands.iter_mut().filter(|value| **value == old).for_each(|value| *value = new)
        };
        self.rewrite(&mut |block| {
            block.lets_mut().for_each(|binding| replace(&mut binding.operands));
            replace(block.terminator.operands_mut());
        });
    }

    /// Makes the body of a function the scope of a join point.
    pub fn redirect_returns(&mut self, label: Label) {
        self.rewrite_own(&mut |block| {
            if let Terminator::Return(value) = block.terminator {
                block.terminator = Terminator::jump(label, [value]);
            }
        });
    }

    /// The greatest effect of running it. A loop is taken to end.
    pub fn effect(&self) -> Effect {
        let mut greatest = Effect::Pure;
        self.walk_own(&mut |block| {
            let throws = matches!(block.terminator, Terminator::Throw(_)).then_some(Effect::Throws);
            let effects = block.lets().map(|binding| binding.op.effect()).chain(throws);
            greatest = effects.fold(greatest, Effect::max);
        });
        greatest
    }

    /// The number of statements and blocks inside it.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| size += 1 + block.statements.len());
        size - 1
    }
}
