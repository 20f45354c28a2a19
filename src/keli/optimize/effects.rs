//! Effect inference: gives each call of the module's own functions the effect of their bodies.
//!
//! Only `fusion` and `sinking` gain by that, so it starts from the items that have a fold or an update.
//!
//! ```text
//! v2 = call(@square, n)    →    v2 = call[Pure](@square, n)
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use crate::keli::graph;
use crate::keli::ir::{Contents, Effect, Global, Item, ItemKind, Op};

pub fn infer(items: &mut [Item], context: Context) {
    let gains = |item: &Item| item.may_hold(Contents::FOLD | Contents::UPDATE);
    let roots: Vec<_> = (0..items.len()).filter(|&index| gains(&items[index])).collect();
    if roots.is_empty() || context.skips("effects") {
        return;
    }
    let edges = call_graph(items);
    // A call that could be dropped would not be counted.
    let least = if context.options.for_coverage { Effect::Throws } else { Effect::Pure };
    let mut effects = FxHashMap::default();
    graph::visit_components(
        items.len(),
        roots.into_iter(),
        |index| &edges[index],
        |group| {
            let is_recursive = group.len() > 1 || edges[group[0] as usize].contains(&group[0]);
            let mut effect = if is_recursive { Effect::Throws } else { least };
            // A group is first taken to do no more than it must. If it does more, its calls are marked again.
            loop {
                effects.extend(
                    group
                        .iter()
                        .filter_map(|&member| Some((items[member as usize].global()?, effect))),
                );
                let assumed = effect;
                for &member in group {
                    let item = &mut items[member as usize];
                    mark_calls(item, &effects);
                    effect = effect.max(item.function.body.effect());
                }
                if effect == assumed {
                    break;
                }
            }
            group.iter().for_each(|&member| context.report("effects", &items[member as usize]));
        },
    );
}

/// For each item, the functions that it calls.
fn call_graph(items: &[Item]) -> Vec<Vec<u32>> {
    let functions =
        items.iter().zip(0..).filter(|(item, _)| matches!(item.kind, ItemKind::Function(_)));
    let positions: FxHashMap<_, u32> =
        functions.filter_map(|(item, position)| Some((item.global()?, position))).collect();
    let callees = |item: &Item| {
        let mut callees = Vec::new();
        item.function.body.walk(&mut |block| {
            callees
                .extend(block.lets().filter_map(|call| positions.get(&call.callee(&item.symbols)?)))
        });
        callees
    };
    items.iter().map(callees).collect()
}

fn mark_calls(item: &mut Item, effects: &FxHashMap<Global, Effect>) {
    item.function.body.rewrite(&mut |block| {
        for call in block.lets_mut() {
            if let Some(callee) = call.callee(&item.symbols)
                && let Some(&effect) = effects.get(&callee)
            {
                call.op = Op::Call(effect);
            }
        }
    });
}
