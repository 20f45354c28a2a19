//! Follows the result of every update through the module, and finds the families.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::uses::{self, Use};
use crate::keli::graph;
use crate::keli::ir::{Contents, Global, Item, ItemKind, Table, Value};
use crate::keli::optimize::updates::{PUT, twin_of};
use crate::source::Name;

/// An array that is put deeper into objects than this escapes.
const LONGEST_PATH: usize = 3;

/// Keeps the time linear. A module that needs more holders for each update goes on copying.
const HOLDERS_PER_UPDATE: usize = 4096;

/// A place that may hold an array: the property at `path` of a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Holder {
    pub item: usize,
    /// Absent for what the item returns.
    pub value: Option<Value>,
    pub path: SmallVec<[Name; LONGEST_PATH]>,
    /// It holds an item of the array, not the array itself.
    pub is_row: bool,
}

/// What one use does with one holder.
pub enum Fate {
    Unaffected,
    Read,
    /// The array also gets to this value and path, and may be a row there.
    Flows(Holder),
    /// Its items get out, which matters only if they are owned.
    Shared,
    Escapes,
}

#[derive(Clone, Copy)]
pub struct Update {
    pub item: usize,
    pub array: Value,
    pub result: Value,
    /// For a `put` of what the statement before has updated: the array and the result of that.
    pub row: Option<[Value; 2]>,
}

pub struct Family {
    pub updates: Vec<Update>,
    pub holders: Vec<u32>,
    /// The functions that are passed one of its arrays.
    pub receivers: FxHashSet<usize>,
    pub has_rows: bool,
}

pub struct Graph<'a> {
    pub items: &'a [Item],
    pub holders: Vec<Holder>,
    pub positions: FxHashMap<Global, usize>,
    /// For each function: the item and the result of each call.
    pub calls: Vec<Vec<(usize, Value)>>,
    pub uses: FxHashMap<usize, Table<Value, Vec<Use>>>,
    ids: FxHashMap<Holder, u32>,
    successors: Vec<Vec<u32>>,
    updates: Vec<Update>,
}

impl Holder {
    pub fn whole(item: usize, value: Value, is_row: bool) -> Self {
        Self { item, value: Some(value), path: SmallVec::new(), is_row }
    }
}

impl<'a> Graph<'a> {
    pub fn of(items: &'a [Item]) -> Option<Self> {
        let updates: Vec<_> = items
            .iter()
            .enumerate()
            .filter(|(_, item)| item.may_hold(Contents::UPDATE))
            .flat_map(updates_in)
            .collect();
        if updates.is_empty() {
            return None;
        }
        let functions =
            items.iter().enumerate().filter(|(_, item)| matches!(item.kind, ItemKind::Function(_)));
        let positions: FxHashMap<_, _> =
            functions.filter_map(|(position, item)| Some((item.global()?, position))).collect();
        let mut calls = vec![Vec::new(); items.len()];
        for (caller, item) in items.iter().enumerate() {
            item.function.body.walk(&mut |block| {
                for call in block.lets() {
                    if let Some(&callee) =
                        call.callee(&item.symbols).and_then(|callee| positions.get(&callee))
                    {
                        calls[callee].push((caller, call.result));
                    }
                }
            });
        }
        let (holders, uses, ids, successors) = Default::default();
        let mut graph = Self {
            items,
            holders,
            positions,
            calls,
            uses,
            ids,
            successors,
            updates: updates.clone(),
        };
        updates
            .iter()
            .for_each(|update| _ = graph.intern(Holder::whole(update.item, update.result, false)));
        let follows_rows = updates.iter().any(|update| update.row.is_some());
        while let Some(holder) = graph.holders.get(graph.successors.len()).cloned() {
            if graph.holders.len() > HOLDERS_PER_UPDATE * updates.len() {
                return None;
            }
            graph.uses.entry(holder.item).or_insert_with(|| uses::index(&items[holder.item]));
            let next =
                graph.flows_from(&holder).into_iter().filter(|next| follows_rows || !next.is_row);
            let next = next.map(|next| graph.intern(next)).collect();
            graph.successors.push(next);
        }
        Some(graph)
    }

    fn intern(&mut self, holder: Holder) -> u32 {
        *self.ids.entry(holder).or_insert_with_key(|holder| {
            self.holders.push(holder.clone());
            self.holders.len() as u32 - 1
        })
    }

    pub fn id(&self, holder: &Holder) -> Option<u32> {
        self.ids.get(holder).copied()
    }

    fn flows_from(&self, holder: &Holder) -> Vec<Holder> {
        let Some(value) = holder.value else {
            let at_call = |&(item, result): &(usize, Value)| Holder {
                item,
                value: Some(result),
                ..holder.clone()
            };
            return self.calls[holder.item].iter().map(at_call).collect();
        };
        let flow = |&found: &Use| match self.fate(holder, found) {
            Fate::Flows(next) => Some(next),
            _ => None,
        };
        self.uses[&holder.item][value].iter().filter_map(flow).collect()
    }

    pub fn fate(&self, holder: &Holder, found: Use) -> Fate {
        let to = |value: Value, path: &[Name]| {
            Fate::Flows(Holder { value: Some(value), path: path.into(), ..*holder })
        };
        match (found, &holder.path[..]) {
            (Use::Pass(value), path) => to(value, path),
            (Use::Get(key, value), [first, rest @ ..]) if key == *first => to(value, rest),
            (Use::Get(..), [_, ..]) => Fate::Unaffected,
            (Use::Keep(key, _), [first, ..]) if key == *first => Fate::Unaffected,
            (Use::Keep(_, value), path @ [_, ..]) => to(value, path),
            (Use::Store(key, value), path) if path.len() < LONGEST_PATH => {
                to(value, &[&[key], path].concat())
            }
            (Use::Update(value), []) => to(value, &[]),
            (Use::Item(value), []) if !holder.is_row => {
                Fate::Flows(Holder::whole(holder.item, value, true))
            }
            (Use::Item(_), []) | (Use::Inspect, _) => Fate::Read,
            (Use::Borrow, []) => Fate::Shared,
            (Use::Return, _) => Fate::Flows(Holder { value: None, ..holder.clone() }),
            (Use::Argument(callee, position), _)
                if let Some(&item) = self.positions.get(&callee) =>
            {
                Fate::Flows(Holder {
                    item,
                    value: Some(self.items[item].function.parameters[position]),
                    ..holder.clone()
                })
            }
            _ => Fate::Escapes,
        }
    }

    pub fn families(&self) -> Vec<Family> {
        let (mut components, mut count) = (vec![0; self.holders.len()], 0);
        graph::visit_components(
            self.holders.len(),
            0..self.holders.len(),
            |holder| &self.successors[holder],
            |members| {
                members.iter().for_each(|&member| components[member as usize] = count);
                count += 1;
            },
        );
        let mut cycles = vec![Vec::new(); count];
        for &update in &self.updates {
            let [array, result] = [update.array, update.result].map(|value| {
                self.id(&Holder::whole(update.item, value, false)).map(|id| components[id as usize])
            });
            if let Some(component) = array.filter(|_| array == result) {
                cycles[component].push(update);
            }
        }
        cycles
            .into_iter()
            .filter(|updates| !updates.is_empty())
            .map(|updates| self.family(updates))
            .collect()
    }

    /// An array that a function returns is followed only if the function may have been passed it, and
    /// with it the owner. Otherwise the owner was the function's own, and has ended.
    fn family(&self, updates: Vec<Update>) -> Family {
        let reached = self.reach(&updates, |_| true);
        let is_parameter = |holder: &&Holder| {
            holder
                .value
                .is_some_and(|value| self.items[holder.item].function.parameters.contains(&value))
        };
        let receivers: FxHashSet<_> = reached
            .iter()
            .map(|&id| &self.holders[id as usize])
            .filter(is_parameter)
            .map(|holder| holder.item)
            .collect();
        let is_reached_row = |update: &Update| {
            let row =
                update.row.and_then(|[row, _]| self.id(&Holder::whole(update.item, row, true)));
            row.is_some_and(|row| reached.contains(&row))
        };
        let has_rows = updates.iter().any(is_reached_row);
        let holders = self.reach(&updates, |holder| {
            (has_rows || !holder.is_row)
                && (holder.value.is_some() || receivers.contains(&holder.item))
        });
        Family { updates, holders, receivers, has_rows }
    }

    fn reach(&self, updates: &[Update], is_followed: impl Fn(&Holder) -> bool) -> Vec<u32> {
        let results = updates
            .iter()
            .filter_map(|update| self.id(&Holder::whole(update.item, update.result, false)));
        let mut reached: Vec<_> = results.collect();
        let (mut seen, mut done): (FxHashSet<_>, _) = (reached.iter().copied().collect(), 0);
        while let Some(&holder) = reached.get(done) {
            let next = self.successors[holder as usize].iter().copied();
            reached.extend(
                next.filter(|&next| is_followed(&self.holders[next as usize]) && seen.insert(next)),
            );
            done += 1;
        }
        reached
    }
}

fn updates_in((position, item): (usize, &Item)) -> Vec<Update> {
    let mut updates = Vec::new();
    item.function.body.walk(&mut |block| {
        let mut previous: Option<[Value; 2]> = None;
        for statement in &block.statements {
            let update =
                statement.as_let().and_then(|call| Some((call, twin_of(call, &item.symbols)?)));
            let before = std::mem::replace(
                &mut previous,
                update.map(|(call, _)| [call.operands[1], call.result]),
            );
            updates.extend(update.map(|(call, twin)| {
                let row = before.filter(|&[_, result]| twin == PUT && call.operands[2] == result);
                Update { item: position, array: call.operands[1], result: call.result, row }
            }));
        }
    });
    updates
}
