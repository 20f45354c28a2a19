//! The standard library's items, each lowered and optimised once per process, when it is first needed.

use std::sync::{LazyLock, OnceLock};

use super::callee::Callee;
use super::{Context, Options, primitives};
use crate::keli::ir::{Global, Item};
use crate::keli::library::Library;
use crate::keli::lower;

#[derive(Default)]
struct Entry {
    callee: OnceLock<Box<Callee>>,
    complete: OnceLock<Box<Item>>,
}

/// As it is inlined. The library has no mutual recursion, which a test sees to, so no item waits here
/// for itself.
pub(super) fn callee(global: Global) -> &'static Callee {
    entry(global).callee.get_or_init(|| {
        let mut item = lower::library_item(global);
        context().run(("primitives", None, primitives::run), &mut item);
        super::unfold(&mut item, context());
        Box::new(Callee::new(item, context()))
    })
}

/// As it is emitted.
pub fn item(global: Global) -> &'static Item {
    entry(global).complete.get_or_init(|| {
        let mut item = callee(global).item.clone();
        super::complete(&mut item, context());
        Box::new(item)
    })
}

fn context() -> Context<'static> {
    Context::new(Library::get().scope(), Options::default())
}

fn entry(global: Global) -> &'static Entry {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let signature = &Library::get().signature;
        let count = signature.definitions.len() + signature.functions.len();
        std::iter::repeat_with(Entry::default).take(count).collect()
    });
    &ENTRIES[match global {
        Global::Definition(id) => id.index as usize,
        Global::Function(id) => Library::get().signature.definitions.len() + id.index as usize,
        _ => unreachable!("the library declares nothing else"),
    }]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keli::graph;

    #[test]
    fn no_two_functions_call_each_other() {
        let interface = &Library::get().signature;
        let callees = |index: usize| {
            let mut callees = Vec::new();
            if !interface.functions[index].is_required() {
                let item =
                    lower::library_item(Global::Function(interface.function_id(index as u32)));
                item.for_each_constant(|constant| {
                    if let Some(Global::Function(callee)) = constant.global() {
                        callees.push(callee.index);
                    }
                });
            }
            callees
        };
        let count = interface.functions.len();
        let edges: Vec<_> = (0..count).map(callees).collect();
        assert!(edges.iter().any(|callees| !callees.is_empty()));
        graph::visit_components(
            count,
            0..count,
            |index| &edges[index],
            |group| {
                let names: Vec<_> =
                    group.iter().map(|&index| interface.functions[index as usize].export).collect();
                assert_eq!(names.len(), 1, "{names:?}");
            },
        );
    }
}
