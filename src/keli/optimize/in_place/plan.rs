//! Decides, by a backward analysis of liveness, which updates of a family are made in place and where
//! its arrays are released.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Family, Fate, Graph, Holder, Update};
use super::uniqueness;
use super::uses::{self, Use};
use crate::keli::ir::{Block, Label, Let, Op, Statement, Table, Terminator, Value};

pub struct Plan {
    /// By item, and by the result of the statement that they go with.
    pub steps: BTreeMap<usize, FxHashMap<Value, Step>>,
    /// The functions that get a version that takes the owner.
    pub threaded: BTreeSet<usize>,
    /// Otherwise each update is known to be given an array that nothing else holds.
    pub has_owner: bool,
    pub has_rows: bool,
}

#[derive(Default)]
pub struct Step {
    /// Before the statement.
    pub releases: Vec<Holder>,
    pub action: Action,
}

#[derive(Default)]
pub enum Action {
    #[default]
    None,
    Update,
    /// Of a row, which the next statement puts into this grid at this index. These rows are still live.
    UpdateRow {
        grid: Value,
        index: Value,
        live: Vec<Holder>,
    },
    PassOwner,
}

pub fn of(family: &Family, graph: &Graph) -> Option<Plan> {
    let mut holders = FxHashMap::<_, Vec<u32>>::default();
    for &id in &family.holders {
        let Holder { item, value, .. } = graph.holders[id as usize];
        value.into_iter().for_each(|value| holders.entry((item, value)).or_default().push(id));
    }
    let updating = updating_items(family, graph);
    let threaded: BTreeSet<_> =
        updating.iter().copied().filter(|item| family.receivers.contains(item)).collect();
    let leaking = leaking_items(family, graph, &threaded);
    let mut steps = BTreeMap::new();
    for item in updating {
        let updates = family
            .updates
            .iter()
            .filter(|update| update.item == item)
            .map(|update| (update.result, *update));
        let mut planner = Planner {
            graph,
            item,
            has_rows: family.has_rows,
            holders: &holders,
            threaded: &threaded,
            leaking: &leaking,
            updates: updates.collect(),
            at_labels: Table::default(),
            has_grown: true,
            steps: FxHashMap::default(),
        };
        while std::mem::take(&mut planner.has_grown) {
            planner.steps.clear();
            planner.block(&graph.items[item].function.body, threaded.contains(&item));
        }
        steps.extend(
            (!planner.steps.is_empty() || threaded.contains(&item))
                .then_some((item, planner.steps)),
        );
    }
    let all_steps = || steps.values().flat_map(FxHashMap::values);
    all_steps().find(|step| matches!(step.action, Action::Update))?;
    let only_updates =
        all_steps().all(|step| step.releases.is_empty() && matches!(step.action, Action::Update));
    let starts_new = |update: &Update| {
        let is_holder = |value| holders.contains_key(&(update.item, value));
        let is_updated =
            |value| steps.get(&update.item).is_some_and(|steps| steps.contains_key(&value));
        uniqueness::is_unique(update.array, &graph.items[update.item], is_holder, is_updated)
    };
    let has_owner = !(only_updates && threaded.is_empty() && family.updates.iter().all(starts_new));
    Some(Plan { steps, threaded, has_owner, has_rows: family.has_rows })
}

/// Those with an update, and those that call one of these that takes the owner.
fn updating_items(family: &Family, graph: &Graph) -> BTreeSet<usize> {
    let (mut found, mut pending) =
        (BTreeSet::new(), Vec::from_iter(family.updates.iter().map(|update| update.item)));
    while let Some(item) = pending.pop() {
        if found.insert(item) && family.receivers.contains(&item) {
            pending.extend(graph.calls[item].iter().map(|&(caller, _)| caller));
        }
    }
    found
}

/// The functions that take no owner, and yet let what they are passed escape. Their callers release it.
fn leaking_items(family: &Family, graph: &Graph, threaded: &BTreeSet<usize>) -> FxHashSet<usize> {
    let holders = family.holders.iter().map(|&id| &graph.holders[id as usize]);
    let holders = holders.filter(|holder| {
        family.receivers.contains(&holder.item) && !threaded.contains(&holder.item)
    });
    let mut leaking = FxHashSet::default();
    loop {
        let leaks = |holder: &&Holder| {
            let mut uses = holder.value.iter().flat_map(|&value| &graph.uses[&holder.item][value]);
            !leaking.contains(&holder.item)
                && uses.any(|&found| escapes(holder, found, graph, family.has_rows, &leaking))
        };
        let found: Vec<_> = holders.clone().filter(leaks).map(|holder| holder.item).collect();
        if found.is_empty() {
            return leaking;
        }
        leaking.extend(found);
    }
}

/// For a use other than an update in place.
fn escapes(
    holder: &Holder,
    found: Use,
    graph: &Graph,
    has_rows: bool,
    leaking: &FxHashSet<usize>,
) -> bool {
    let shares_rows = has_rows && !holder.is_row;
    match (graph.fate(holder, found), found) {
        (Fate::Escapes, _) => true,
        (Fate::Shared, _) | (Fate::Flows(_), Use::Update(_)) => shares_rows,
        (Fate::Flows(next), Use::Argument(..)) => leaking.contains(&next.item),
        _ => false,
    }
}

/// The holders that will still be read, and whether the owner will still be asked.
#[derive(Clone, Default, PartialEq)]
struct Live {
    holders: BTreeSet<u32>,
    owner: bool,
}

struct Planner<'a> {
    graph: &'a Graph<'a>,
    item: usize,
    has_rows: bool,
    holders: &'a FxHashMap<(usize, Value), Vec<u32>>,
    threaded: &'a BTreeSet<usize>,
    leaking: &'a FxHashSet<usize>,
    updates: FxHashMap<Value, Update>,
    at_labels: Table<Label, Live>,
    /// More is live at the head of a loop than was assumed, so the item is walked again.
    has_grown: bool,
    steps: FxHashMap<Value, Step>,
}

impl<'a> Planner<'a> {
    /// Gives what is live at its start. `is_threaded` says that the owner is the caller's.
    fn block(&mut self, block: &Block, is_threaded: bool) -> Live {
        let mut live = match &block.terminator {
            Terminator::Jump(label, _) => self.at_labels[*label].clone(),
            Terminator::Loop(repeat) => {
                let mut live = self.block(&repeat.body, is_threaded);
                self.kill(&repeat.parameters, &mut live);
                self.has_grown |= self.at_labels[repeat.label] != live;
                self.at_labels[repeat.label].clone_from(&live);
                live
            }
            terminator => {
                let at_return = Live { owner: is_threaded, ..Live::default() };
                terminator.blocks().fold(at_return, |mut live, arm| {
                    let arm = self.block(arm, is_threaded);
                    live.holders.extend(arm.holders);
                    Live { owner: live.owner || arm.owner, ..live }
                })
            }
        };
        live.holders
            .extend(block.terminator.operands().iter().flat_map(|&value| self.holders_of(value)));
        for statement in block.statements.iter().rev() {
            match statement {
                Statement::Let(binding) => self.binding(binding, &mut live),
                Statement::Join(join) => {
                    self.kill(&join.parameters, &mut live);
                    self.at_labels[join.label] = live;
                    live = self.block(&join.scope, is_threaded);
                }
            }
        }
        live
    }

    fn holders_of(&self, value: Value) -> &'a [u32] {
        self.holders.get(&(self.item, value)).map_or(&[], |holders| holders)
    }

    fn kill(&self, values: &[Value], live: &mut Live) {
        values
            .iter()
            .flat_map(|&value| self.holders_of(value))
            .for_each(|holder| _ = live.holders.remove(holder));
    }

    fn holder(&self, id: u32) -> &'a Holder {
        &self.graph.holders[id as usize]
    }

    fn binding(&mut self, binding: &Let, live: &mut Live) {
        let (graph, result) = (self.graph, binding.result);
        let symbols = &graph.items[self.item].symbols;
        self.kill(&[result], live);
        let mut uses: Vec<_> = (binding.operands.iter().enumerate())
            .filter(|&(_, &operand)| !self.holders_of(operand).is_empty())
            .map(|(position, &operand)| (operand, uses::classify(binding, position, symbols)))
            .collect();
        if let Some(function) = binding.op.function() {
            self.block(&function.body, false);
            uses.extend(
                function
                    .body
                    .free_variables(symbols)
                    .into_iter()
                    .map(|captured| (captured, Use::Escape)),
            );
        }
        // That of a row has been begun by the statement after it.
        let mut step = self.steps.remove(&result).unwrap_or_default();
        let callee = binding.callee(symbols).and_then(|callee| graph.positions.get(&callee));
        let is_threaded_call = callee.is_some_and(|callee| self.threaded.contains(callee));
        let survivors = live.holders.iter().map(|&id| self.holder(id));
        let mut row = None;
        if let Some(update) =
            self.updates.get(&result).filter(|update| self.is_last_use(update.array, live))
        {
            let (rows, arrays): (Vec<_>, _) = survivors.cloned().partition(|holder| holder.is_row);
            step.action = Action::Update;
            row = update.row.map(|[_, row]| row).filter(|&row| {
                self.has_rows && self.is_used_once(row) && !self.updates.contains_key(&row)
            });
            match row {
                Some(row) => {
                    let action = Action::UpdateRow {
                        grid: update.array,
                        index: binding.operands[3],
                        live: rows,
                    };
                    self.steps.insert(row, Step { releases: arrays, action });
                }
                None => step.releases = arrays,
            }
        } else if is_threaded_call
            && (live.owner || uses.iter().any(|&(value, _)| !self.holders_of(value).is_empty()))
        {
            step = Step { releases: survivors.cloned().collect(), action: Action::PassOwner };
        }
        live.owner |= !matches!(step.action, Action::None);
        for (value, found) in uses.into_iter().filter(|&(value, _)| Some(value) != row) {
            let is_in_place = matches!((&step.action, found), (Action::Update, Use::Update(_)));
            for &id in self.holders_of(value) {
                let holder = self.holder(id);
                if live.owner
                    && !is_in_place
                    && escapes(holder, found, graph, self.has_rows, self.leaking)
                    && !step.releases.contains(holder)
                {
                    step.releases.push(holder.clone());
                }
                if !matches!(
                    (graph.fate(holder, found), &binding.op),
                    (Fate::Unaffected, _) | (_, Op::TagOf)
                ) {
                    live.holders.insert(id);
                }
            }
        }
        if !(step.releases.is_empty() && matches!(step.action, Action::None)) {
            self.steps.insert(result, step);
        }
    }

    fn is_last_use(&self, array: Value, live: &Live) -> bool {
        let id = self.graph.id(&Holder::whole(self.item, array, false));
        id.is_some_and(|id| self.holders_of(array).contains(&id) && !live.holders.contains(&id))
    }

    fn is_used_once(&self, value: Value) -> bool {
        self.graph.uses[&self.item][value].len() == 1
    }
}
