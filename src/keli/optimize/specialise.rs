//! Dictionary specialisation (Jones, "Dictionary-free overloading by partial evaluation"): clones a
//! generic function of the module for the constant dictionaries that it is called with.
//!
//! In the clone `inline` turns each member into a direct call, so an engine sees one type at each place.
//! The original stays, for other modules and for the calls that the bounds leave out.
//!
//! ```text
//! v2 = call(@largest, items, @Int$functions)    →    v2 = call(@largest$Int, items)
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use crate::keli::ir::{Constant, Contents, Global, Item, ItemKind, Let, Symbols};

/// Sizes count statements and blocks.
const LARGEST: usize = 200;
const TOTAL_SIZE: usize = 4000;
const MOST_CLONES_OF_ONE: usize = 8;

pub fn run(items: &mut Vec<Item>, context: Context) {
    if context.options.for_coverage || context.skips("specialise") {
        return;
    }
    let callers: Vec<_> = (0..items.len()).filter(|&at| has_calls(&items[at], context)).collect();
    if callers.is_empty() {
        return;
    }
    let functions = items.iter().enumerate();
    let mut specialiser = Specialiser {
        context,
        positions: functions.filter_map(|(at, item)| Some((item.global()?, at))).collect(),
        made: FxHashMap::default(),
        pending: Vec::new(),
        size_left: TOTAL_SIZE,
    };
    for position in callers {
        let mut caller = items[position].clone();
        specialiser.redirect_calls(&mut caller, items);
        items[position] = Item { contents: None, ..caller };
    }
    let mut clones: FxHashMap<usize, Vec<Item>> = FxHashMap::default();
    while let Some((original, mut clone)) = specialiser.pending.pop() {
        context.report("specialise", &clone);
        // A default member becomes a direct call only in the first round.
        (0..2).for_each(|_| super::reduce(&mut clone, context));
        specialiser.redirect_calls(&mut clone, items);
        clones.entry(original).or_default().insert(0, Item { contents: None, ..clone });
    }
    let originals = std::mem::take(items).into_iter().enumerate();
    items.extend(originals.flat_map(|(position, original)| {
        std::iter::once(original).chain(clones.remove(&position).unwrap_or_default())
    }));
}

fn has_calls(item: &Item, context: Context) -> bool {
    item.may_hold(Contents::SHARED_ARGUMENT)
        && item.function.body.any_let(|call| generic_callee(call, &item.symbols, context).is_some())
}

/// The module's own function, if the call gives it a constant dictionary.
fn generic_callee(call: &Let, symbols: &Symbols, context: Context) -> Option<Global> {
    let callee = call.callee(symbols)?;
    let is_shared = |&value| matches!(symbols.constant(value), Some(Constant::Shared(_)));
    let is_own = matches!(callee, Global::Function(id) if id.file == context.scope.own.file());
    (is_own && call.arguments().iter().any(is_shared)).then_some(callee)
}

struct Specialiser<'a> {
    context: Context<'a>,
    positions: FxHashMap<Global, usize>,
    /// The clones of each function.
    made: FxHashMap<Global, Vec<Global>>,
    /// Clones that are yet to be optimised, with the positions of their originals.
    pending: Vec<(usize, Item)>,
    size_left: usize,
}

impl Specialiser<'_> {
    fn redirect_calls(&mut self, item: &mut Item, originals: &[Item]) {
        let (symbols, mut has_changed) = (&mut item.symbols, false);
        item.function.body.rewrite(&mut |block| {
            for call in block.lets_mut() {
                let Some(clone) = self.clone_for(call, symbols, originals) else { continue };
                call.operands
                    .retain(|value| !matches!(symbols.constant(*value), Some(Constant::Shared(_))));
                call.operands[0] = symbols.add_global(clone);
                has_changed = true;
            }
        });
        if has_changed {
            self.context.report("specialise", item);
        }
    }

    fn clone_for(&mut self, call: &Let, symbols: &Symbols, originals: &[Item]) -> Option<Global> {
        let callee = generic_callee(call, symbols, self.context)?;
        let position = *self.positions.get(&callee)?;
        if originals[position].function.parameters.len() != call.arguments().len() {
            return None;
        }
        let dictionaries = call.arguments().iter().enumerate().filter_map(|(index, &value)| {
            Some((index, symbols.constant(value).filter(|it| matches!(it, Constant::Shared(_)))?))
        });
        let dictionaries: Vec<_> = dictionaries.collect();
        let types =
            dictionaries.iter().filter_map(|(_, dictionary)| match dictionary.global()? {
                Global::Generated { name, .. } => name.as_str().strip_suffix("$functions"),
                _ => None,
            });
        let (original, types) = (&originals[position], types.collect::<Vec<_>>().join("$"));
        let name = original.generated_name(&types, self.context.scope);
        let global = Global::generated(name, (callee, &dictionaries));
        let made = self.made.entry(callee).or_default();
        if made.contains(&global) {
            return Some(global);
        }
        let size = original.function.body.size();
        if size > LARGEST.min(self.size_left) || made.len() == MOST_CLONES_OF_ONE {
            return None;
        }
        made.push(global);
        self.size_left -= size;
        let mut clone =
            Item { kind: ItemKind::Function(global), contents: None, ..original.clone() };
        for &(index, dictionary) in dictionaries.iter().rev() {
            let parameter = clone.function.parameters.remove(index);
            clone
                .function
                .body
                .substitute(parameter, clone.symbols.add_constant(dictionary.clone()));
        }
        self.pending.push((position, clone));
        Some(global)
    }
}
