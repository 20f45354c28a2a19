//! Turns recursion into loops, since Keli has no other way to repeat.
//!
//! A tail call of a function to itself assigns the parameters and goes round again. Functions that
//! tail-call one another are merged into one such loop, which switches on whose turn it is. A call
//! inside the value being returned is dealt with in `cells`.

mod cells;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::cells::Cells;
use super::Lowerer;
use super::ir::{
    Block, Effect, Expr, Global, Item, ItemKind, Lambda, LocalId, Locals, Statement, Switch,
};
use crate::js::names::declarable;
use crate::keli::graph;
use crate::name;
use crate::source::Name;

/// The loop that is being built.
struct Loop {
    /// The functions that it runs. With more than one, the first slot holds a position in this list.
    members: FxHashMap<Global, usize>,
    /// The variables that carry arguments into the next round.
    slots: Locals,
    /// For each slot of a lone function, the parameter that holds its value in this round.
    current: Locals,
    cells: Option<Cells>,
}

impl Lowerer<'_> {
    pub(super) fn make_loops(&mut self, items: &mut Vec<Item>) {
        if !self.options.optimize {
            return;
        }
        let mut positions = FxHashMap::with_capacity_and_hasher(items.len(), Default::default());
        positions.extend(items.iter().zip(0..).filter_map(|(item, at)| Some((item.global?, at))));
        let edges = items.iter_mut().map(|item| {
            let mut targets = SmallVec::<[u32; 4]>::new();
            if let ItemKind::Function(function) = &mut item.kind {
                function.body.visit_results(&mut |block| {
                    if let Some(&target) = called(&block.result).and_then(|id| positions.get(&id)) {
                        targets.push(target);
                    }
                });
            }
            targets
        });
        let (edges, count): (Vec<_>, _) = (edges.collect(), items.len());
        let make_loop = |group: &[u32]| match *group {
            [only] => {
                self.loop_alone(&mut items[only as usize], edges[only as usize].contains(&only))
            }
            _ => {
                let merged = self.loop_together(items, group);
                items.push(merged);
            }
        };
        graph::visit_components(count, 0..count, |index| &edges[index], make_loop);
    }

    fn loop_alone(&mut self, item: &mut Item, calls_itself_last: bool) {
        let (ItemKind::Function(function), Some(own)) = (&mut item.kind, item.global) else {
            return;
        };
        if !item.uses.contains(&own) {
            return;
        }
        let keys = cells::find_keys(&mut function.body, own);
        if keys.is_empty() && !calls_itself_last {
            return;
        }
        let puts_reads_off =
            self.puts_reads_off([&function.body].into_iter(), |callee| callee == own);
        let (mut body, current) = (std::mem::take(&mut function.body), function.parameters.clone());
        // A closure must keep the value of its own round, so each round copies what one captures.
        let mut copies = Vec::new();
        for (position, slot) in function.parameters.iter_mut().enumerate() {
            let local = &self.part.locals[slot.index()];
            if local.is_captured && changes(&body, own, position, *slot) {
                let next = self.next_value_of(*slot);
                copies.push(Statement::Bind(std::mem::replace(slot, next), Expr::Local(next)));
            }
        }
        let (members, slots) = ([(own, 0)].into_iter().collect(), function.parameters.clone());
        let plan = Loop { members, slots, current, cells: self.plan_cells(keys, puts_reads_off) };
        self.rewrite_results(&mut body, own, &plan);
        if !copies.is_empty() {
            body.statements.splice(..0, copies);
        }
        function.body = plan.around(body);
    }

    /// Leaves each member as a call of the merged function, and returns that.
    fn loop_together(&mut self, items: &mut [Item], group: &[u32]) -> Item {
        let names =
            group.iter().take(2).filter_map(|&index| match items[index as usize].global? {
                Global::Function(id) => {
                    Some(declarable(self.scope.function(id).plain_export().as_str()))
                }
                _ => None,
            });
        let name = Name::new(&format!("{}$loop", names.collect::<Vec<_>>().join("$")));
        let global = self.generate(name);
        let mut merged = Item {
            global: Some(global),
            kind: ItemKind::Effect(Block::default()),
            uses: Vec::new(),
            reserved: Vec::new(),
            at: None,
        };
        let mut members = Vec::new();
        for &index in group {
            let item = &mut items[index as usize];
            let (ItemKind::Function(function), Some(own)) = (&mut item.kind, item.global) else {
                continue;
            };
            let names: Vec<_> = function
                .parameters
                .iter()
                .map(|local| self.part.locals[local.index()].name)
                .collect();
            let turn = Expr::Number(members.len() as f64);
            let entry = self.function(names, |_, locals| {
                Expr::call(
                    Expr::Global(global),
                    [turn].into_iter().chain(locals.iter().copied().map(Expr::Local)).collect(),
                    item.at,
                )
            });
            members.push((own, std::mem::replace(function, entry)));
            merged.uses.extend(std::mem::replace(&mut item.uses, vec![global]));
            merged.reserved.append(&mut item.reserved);
        }
        let width =
            members.iter().map(|(_, function)| function.parameters.len()).max().unwrap_or_default();
        let names =
            [name!("turn")].into_iter().chain(std::iter::repeat_n(name!("argument"), width));
        let slots: Locals = names.map(|name| self.new_local(name)).collect();
        let keys = members
            .iter_mut()
            .flat_map(|(own, function)| cells::find_keys(&mut function.body, *own))
            .collect();
        let positions: FxHashMap<_, _> =
            members.iter().zip(0..).map(|(&(own, _), position)| (own, position)).collect();
        let bodies = members.iter().map(|(_, function)| &function.body);
        let puts_reads_off = self.puts_reads_off(bodies, |callee| positions.contains_key(&callee));
        let plan = Loop {
            members: positions,
            current: slots.clone(),
            slots,
            cells: self.plan_cells(keys, puts_reads_off),
        };
        let mut cases = Vec::new();
        for (own, Lambda { parameters, mut body }) in members {
            self.rewrite_results(&mut body, own, &plan);
            let copies = parameters.into_iter().zip(&plan.slots[1..]);
            body.statements.splice(
                ..0,
                copies.map(|(parameter, &slot)| Statement::Bind(parameter, Expr::Local(slot))),
            );
            cases.push((Expr::Number(cases.len() as f64), body));
        }
        let otherwise = cases.pop().expect("a loop has a member").1;
        let switch = Expr::Switch(Box::new(Switch {
            subject: Expr::Local(plan.slots[0]),
            cases,
            otherwise,
        }));
        merged.kind = ItemKind::Function(Lambda {
            parameters: plan.slots.clone(),
            body: plan.around(switch.into()),
        });
        merged
    }

    /// Rewrites each way out of the function `own` as the next round, or the end, of the loop.
    fn rewrite_results(&mut self, body: &mut Block, own: Global, plan: &Loop) {
        body.visit_results(&mut |block| {
            if let Some(&turn) = called(&block.result).and_then(|callee| plan.members.get(&callee))
            {
                return self.go_round(block, turn, plan);
            }
            let Some(cells) = &plan.cells else { return };
            match self.open_cell(block, own, cells) {
                Some(mut rest) => {
                    self.rewrite_results(&mut rest, own, plan);
                    block.statements.extend(rest.statements);
                    block.result = rest.result;
                }
                None => self.close_cells(block, cells),
            }
        });
    }

    /// A local for what a parameter will be in the next round.
    fn next_value_of(&mut self, parameter: LocalId) -> LocalId {
        let name = declarable(self.part.locals[parameter.index()].name.as_str());
        self.new_local(Name::new(&format!("{name}$next")))
    }

    fn go_round(&mut self, block: &mut Block, turn: usize, plan: &Loop) {
        let Expr::Call { mut arguments, .. } = std::mem::replace(&mut block.result, Expr::Continue)
        else {
            return;
        };
        if plan.members.len() > 1 {
            arguments.insert(0, Expr::Number(turn as f64));
        }
        let assignments = plan.slots.iter().copied().zip(arguments).enumerate();
        let changed =
            assignments.filter(|(position, (_, value))| !value.is_local(plan.current[*position]));
        let mut pending = changed.map(|(_, pair)| pair).collect::<Vec<_>>().into_iter();
        let mut delayed = Vec::new();
        while let Some((slot, value)) = pending.next() {
            let is_read_later = pending.as_slice().iter().any(|(_, later)| later.reads(slot));
            if !is_read_later {
                block.statements.push(Statement::Assign(Expr::Local(slot), value));
            } else if can_wait(&value, pending.as_slice()) {
                delayed.push(Statement::Assign(Expr::Local(slot), value));
            } else {
                let next = match value {
                    Expr::Get(_, key) => self.new_local(key),
                    _ => self.next_value_of(slot),
                };
                block.statements.push(Statement::Bind(next, value));
                delayed.push(Statement::Assign(Expr::Local(slot), Expr::Local(next)));
            }
        }
        // A value that waited may read the slot of one that was delayed before it.
        block.statements.extend(delayed.into_iter().rev());
    }
}

impl Loop {
    fn around(&self, body: Block) -> Block {
        let statements = self.cells.as_ref().map(Cells::declarations).unwrap_or_default();
        Block { statements, result: Expr::Loop(Box::new(body)) }
    }
}

/// Whether a value may be evaluated after the `later` assignments, in place of before them.
fn can_wait(value: &Expr, later: &[(LocalId, Expr)]) -> bool {
    let is_unaffected = match value.effect() {
        Effect::Pure => true,
        Effect::Reads => later.iter().all(|(_, other)| other.effect() < Effect::Any),
        Effect::Any => false,
    };
    is_unaffected && !later.iter().any(|&(slot, _)| value.reads(slot))
}

fn called(expr: &Expr) -> Option<Global> {
    match expr {
        Expr::Call { callee, .. } if let Expr::Global(global @ Global::Function(_)) = **callee => {
            Some(global)
        }
        _ => None,
    }
}

/// Whether any call of the function to itself passes something else for this parameter.
fn changes(body: &Block, own: Global, position: usize, parameter: LocalId) -> bool {
    body.any(&mut |expr| {
        matches!(expr, Expr::Call { arguments, .. } if called(expr) == Some(own) && !arguments[position].is_local(parameter))
    })
}
