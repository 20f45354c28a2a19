//! Copies code, with new variables and labels for all that it binds.

use super::{
    Block, Function, Join, Label, Let, Loop, Op, Position, Statement, Switch, Symbols, Table,
    Terminator, Value, Values, Variable,
};

pub struct Copier<'a> {
    /// Absent within one item, where constants and free variables stay what they are.
    source: Option<&'a Symbols>,
    target: &'a mut Symbols,
    values: Table<Value, Option<Value>>,
    labels: Table<Label, Option<Label>>,
    /// The copy takes the place of a call, so its names are mere hints.
    is_inlined: bool,
    /// For code that is not in the module's own text: the position of that call.
    call_site: Option<Position>,
}

impl<'a> Copier<'a> {
    pub fn within(symbols: &'a mut Symbols) -> Self {
        let (values, labels) = Default::default();
        Self { source: None, target: symbols, values, labels, is_inlined: false, call_site: None }
    }

    pub fn between(source: &'a Symbols, target: &'a mut Symbols) -> Self {
        Self { source: Some(source), values: source.table(), ..Self::within(target) }
    }

    pub fn inlined(self) -> Self {
        Self { is_inlined: true, ..self }
    }

    /// Gives the copy this position throughout.
    pub fn at_call_site(self, at: Position) -> Self {
        Self { call_site: Some(at), ..self.inlined() }
    }

    /// Makes the copy use `new` for `old`, be that free in the code or bound by it.
    pub fn replace(&mut self, old: Value, new: Value) {
        self.values[old] = Some(new);
    }

    pub fn value(&mut self, value: Value) -> Value {
        if let Some(copy) = self.values[value] {
            return copy;
        }
        let Some(source) = self.source else { return value };
        let constant = source.constant(value).expect("a variable is bound before it is used");
        *self.values[value].insert(self.target.add_constant(constant.clone()))
    }

    fn values(&mut self, values: &[Value]) -> Values {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn binder(&mut self, value: Value) -> Value {
        let variable = self.source.unwrap_or(self.target).variable(value).unwrap_or_default();
        let is_declared = variable.is_declared && !self.is_inlined;
        let variable = Variable { is_declared, ..variable };
        let copy = *self.values[value].get_or_insert_with(|| self.target.temporary());
        self.target.offer_name(copy, variable);
        copy
    }

    fn binders(&mut self, values: &[Value]) -> Values {
        values.iter().map(|&value| self.binder(value)).collect()
    }

    fn label_binder(&mut self, label: Label) -> Label {
        *self.labels[label].insert(self.target.add_label())
    }

    pub fn function(&mut self, function: &Function) -> Function {
        Function {
            parameters: self.binders(&function.parameters),
            body: self.block(&function.body),
        }
    }

    pub fn block(&mut self, block: &Block) -> Block {
        Block {
            statements: block
                .statements
                .iter()
                .map(|statement| self.statement(statement))
                .collect(),
            terminator: self.terminator(&block.terminator),
            at: self.call_site.unwrap_or(block.at),
            span: block.span.filter(|_| !self.is_inlined),
        }
    }

    pub fn statement(&mut self, statement: &Statement) -> Statement {
        match statement {
            Statement::Let(binding) => Statement::Let(Let {
                operands: self.values(&binding.operands),
                op: match &binding.op {
                    Op::Lambda(function) => Op::Lambda(Box::new(self.function(function))),
                    Op::Isolated(function) => Op::Isolated(Box::new(self.function(function))),
                    Op::Fold(function) => Op::Fold(Box::new(self.function(function))),
                    op => op.clone(),
                },
                result: self.binder(binding.result),
                at: self.call_site.unwrap_or(binding.at),
            }),
            Statement::Join(join) => Statement::Join(Box::new(Join {
                label: self.label_binder(join.label),
                scope: self.block(&join.scope),
                parameters: self.binders(&join.parameters),
            })),
        }
    }

    fn terminator(&mut self, terminator: &Terminator) -> Terminator {
        match terminator {
            Terminator::Return(value) => Terminator::Return(self.value(*value)),
            Terminator::Throw(value) => Terminator::Throw(self.value(*value)),
            Terminator::Jump(label, arguments) => {
                Terminator::Jump(self.labels[*label].unwrap_or(*label), self.values(arguments))
            }
            Terminator::Switch(switch) => Terminator::Switch(Box::new(Switch {
                subject: self.value(switch.subject),
                cases: switch
                    .cases
                    .iter()
                    .map(|(case, arm)| (case.clone(), self.block(arm)))
                    .collect(),
                aliases: switch.aliases.clone(),
                default: self.block(&switch.default),
            })),
            Terminator::Loop(repeat) => Terminator::Loop(Box::new(Loop {
                initial: self.values(&repeat.initial),
                label: self.label_binder(repeat.label),
                parameters: self.binders(&repeat.parameters),
                body: self.block(&repeat.body),
            })),
            Terminator::Open => Terminator::Open,
        }
    }
}
