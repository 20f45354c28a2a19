//! Carries out the plans: adds the owners, the releases and the versions of functions that take owners.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::flow::Holder;
use super::plan::{Action, Plan};
use crate::keli::ir::{
    Block, Builder, Constant, Effect, Function, Global, Item, ItemKind, Layout, Let, Op, Statement,
    Symbols, Terminator, Value, Values,
};
use crate::keli::optimize::updates::twin_of;
use crate::keli::optimize::{Context, splice};
use crate::name;
use crate::source::Name;

/// The version of a function that takes owners after its own parameters.
struct Worker {
    global: Global,
    arity: usize,
    /// The plans that the owners belong to.
    plans: Vec<usize>,
}

/// Gives the positions of the items that it has changed or added.
pub fn apply(plans: &[Plan], items: &mut Vec<Item>, context: Context) -> Vec<usize> {
    let (mut workers, mut by_item) = (FxHashMap::default(), BTreeMap::<_, Vec<_>>::new());
    for (index, plan) in plans.iter().enumerate() {
        plan.steps.keys().for_each(|&position| by_item.entry(position).or_default().push(index));
        for item in plan.threaded.iter().map(|&position| &items[position]) {
            let worker = workers.entry(item.global()).or_insert_with(|| Worker {
                global: Global::generated(
                    item.generated_name("inPlace", context.scope),
                    ("in place", item.global()),
                ),
                arity: item.function.parameters.len(),
                plans: Vec::new(),
            });
            worker.plans.push(index);
        }
    }
    let mut changed = BTreeSet::new();
    for (position, active) in by_item {
        let item = &mut items[position];
        let worker = workers.get(&item.global());
        let given = worker.iter().flat_map(|worker| &worker.plans);
        let owners: Vec<_> =
            given.map(|&plan| (plan, item.symbols.named(name!("owner")))).collect();
        let mut rewriter = Rewriter {
            context,
            plans,
            active,
            position,
            workers: &workers,
            owners: owners.clone(),
            last_owned: None,
        };
        rewriter.function(&mut item.function, &mut item.symbols);
        changed.insert(position);
        if let Some(worker) = worker {
            let mut threaded =
                Item { kind: ItemKind::Function(worker.global), contents: None, ..item.clone() };
            threaded.function.parameters.extend(owners.iter().map(|&(_, owner)| owner));
            forward(item, worker, plans);
            changed.insert(items.len());
            items.push(threaded);
        }
    }
    changed.into_iter().collect()
}

/// Leaves the function as a call of its worker, with new owners.
fn forward(item: &mut Item, worker: &Worker, plans: &[Plan]) {
    let Item { function, symbols, at, .. } = item;
    function.body = Builder { symbols, statements: &mut Vec::new(), at: *at }.block(|code| {
        let owners: Values =
            worker.plans.iter().map(|&plan| new_owner(&plans[plan], None, code)).collect();
        Terminator::Return(
            code.call(worker.global, function.parameters.iter().copied().chain(owners)),
        )
    });
}

fn new_owner(plan: &Plan, result: Option<Value>, code: &mut Builder) -> Value {
    let keys: Vec<_> =
        [name!("array")].into_iter().chain(plan.has_rows.then(|| name!("rows"))).collect();
    let (nothing, result) =
        (code.constant(Constant::Undefined), result.unwrap_or_else(|| code.symbols.temporary()));
    code.bind(result, Op::Object(Layout::plain(keys.iter().copied())), keys.iter().map(|_| nothing))
}

struct Rewriter<'a> {
    context: Context<'a>,
    plans: &'a [Plan],
    /// The plans that have steps for this item.
    active: Vec<usize>,
    position: usize,
    workers: &'a FxHashMap<Option<Global>, Worker>,
    /// Of the function or lambda at hand, with their plans.
    owners: Vec<(usize, Value)>,
    /// The result of the latest update and its owner, until any owner is next touched.
    last_owned: Option<(Value, Value)>,
}

impl Rewriter<'_> {
    fn function(&mut self, function: &mut Function, symbols: &mut Symbols) {
        let given = self.owners.len();
        self.block(&mut function.body, symbols);
        let mut statements = Vec::new();
        for &(plan, owner) in &self.owners[given..] {
            new_owner(
                &self.plans[plan],
                Some(owner),
                &mut Builder { symbols, statements: &mut statements, at: function.body.at },
            );
        }
        function.body.statements.splice(..0, statements);
    }

    fn block(&mut self, block: &mut Block, symbols: &mut Symbols) {
        for statement in std::mem::take(&mut block.statements) {
            match statement {
                Statement::Join(mut join) => {
                    self.block(&mut join.scope, symbols);
                    block.statements.push(Statement::Join(join));
                }
                Statement::Let(mut binding) => {
                    if let Some(function) = binding.op.function_mut() {
                        let outer = std::mem::take(&mut self.owners);
                        self.function(function, symbols);
                        self.owners = outer;
                    }
                    let at = binding.at;
                    self.binding(
                        binding,
                        &mut Builder { symbols, statements: &mut block.statements, at },
                    );
                }
            }
        }
        if matches!(block.terminator, Terminator::Loop(_)) {
            self.last_owned = None;
        }
        block.terminator.blocks_mut().for_each(|inner| self.block(inner, symbols));
    }

    fn binding(&mut self, mut binding: Let, code: &mut Builder) {
        let (plans, position) = (self.plans, self.position);
        let steps = self
            .active
            .iter()
            .filter_map(|&plan| Some((plan, plans[plan].steps[&position].get(&binding.result)?)));
        let steps: Vec<_> = steps.collect();
        for &(plan, step) in &steps {
            for holder in &step.releases {
                let owner = self.owner(plan, code);
                match holder.is_row {
                    true => _ = self.call(name!("_releaseRows"), [owner], code),
                    false => self.release(holder, owner, code),
                }
            }
        }
        for &(plan, step) in &steps {
            let owner = match &step.action {
                Action::Update => plans[plan].has_owner.then(|| self.owner(plan, code)),
                Action::UpdateRow { grid, index, live } => {
                    let arguments = [binding.operands[1], *grid, *index, self.owner(plan, code)];
                    let owner = self.call(name!("_rowOwner"), arguments, code);
                    code.symbols.suggest_name(owner, name!("rowOwner"));
                    live.iter().for_each(|holder| self.release(holder, owner, code));
                    Some(owner)
                }
                Action::None | Action::PassOwner => continue,
            };
            let has_rows = plans[plan].has_rows && matches!(step.action, Action::Update);
            return self.update(
                &binding,
                owner,
                if has_rows { name!("_ownGrid") } else { name!("_own") },
                code,
            );
        }
        let passes = |plan: usize| {
            steps.iter().any(|&(own, step)| own == plan && matches!(step.action, Action::PassOwner))
        };
        if let Some(worker) =
            binding.callee(code.symbols).and_then(|callee| self.workers.get(&Some(callee)))
            && worker.plans.iter().any(|&plan| passes(plan))
        {
            binding.operands[0] = code.symbols.add_global(worker.global);
            // The call of a merged function may have left out its last arguments.
            binding.operands.resize(1 + worker.arity, code.constant(Constant::Undefined));
            for &plan in &worker.plans {
                binding.operands.push(if passes(plan) {
                    self.owner(plan, code)
                } else {
                    new_owner(&plans[plan], None, code)
                });
            }
            binding.op = Op::Call(Effect::Any);
            self.last_owned = None;
        }
        code.statements.push(Statement::Let(binding));
    }

    fn update(&mut self, call: &Let, owner: Option<Value>, own: Name, code: &mut Builder) {
        let twin = twin_of(call, code.symbols).expect("only an update is planned as one");
        let mut arguments = Values::from_slice(call.arguments());
        if let Some(owner) = owner.filter(|&owner| self.last_owned != Some((arguments[0], owner))) {
            arguments[0] = self.call(own, [arguments[0], owner], code);
            code.symbols.suggest_name(arguments[0], name!("owned"));
        }
        self.last_owned = owner.map(|owner| (call.result, owner));
        splice::library_call(twin, &arguments, code);
        code.bind(call.result, Op::Copy, [arguments[0]]);
    }

    fn release(&mut self, holder: &Holder, owner: Value, code: &mut Builder) {
        let part = |value: Value, key: &Name| {
            let key = code.constant(Constant::text(key.as_str()));
            splice::library_call(name!("_part"), &[value, key], code)
        };
        let array =
            holder.path.iter().fold(holder.value.expect("a result is never released"), part);
        self.call(name!("_release"), [array, owner], code);
    }

    fn owner(&mut self, plan: usize, code: &mut Builder) -> Value {
        let known = self.owners.iter().find(|&&(own, _)| own == plan).map(|&(_, owner)| owner);
        known.unwrap_or_else(|| {
            let owner = code.symbols.named(name!("owner"));
            self.owners.push((plan, owner));
            owner
        })
    }

    fn call(
        &mut self,
        helper: Name,
        arguments: impl IntoIterator<Item = Value>,
        code: &mut Builder,
    ) -> Value {
        self.last_owned = None;
        code.call(Global::Definition(self.context.scope.standard(helper)), arguments)
    }
}
