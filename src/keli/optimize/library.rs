//! The standard library's items, each lowered and optimised once per process, when it is first needed.

use std::sync::{LazyLock, OnceLock};

use super::{Context, primitives};
use crate::keli::ir::{Global, Item};
use crate::keli::library::Library;
use crate::keli::lower;

/// The library has no mutual recursion, which a test sees to. So no item waits here for itself.
pub fn item(global: Global) -> &'static Item {
    static ITEMS: LazyLock<Vec<OnceLock<Box<Item>>>> = LazyLock::new(|| {
        let interface = &Library::get().signature;
        let count = interface.definitions.len() + interface.functions.len();
        std::iter::repeat_with(OnceLock::new).take(count).collect()
    });
    let library = Library::get();
    let index = match global {
        Global::Definition(id) => id.index as usize,
        Global::Function(id) => library.signature.definitions.len() + id.index as usize,
        _ => unreachable!("the library declares nothing else"),
    };
    ITEMS[index].get_or_init(|| {
        let (mut item, context) =
            (lower::library_item(global), Context { scope: library.scope(), observer: None });
        context.run(("primitives", primitives::run), &mut item);
        super::item(&mut item, context);
        Box::new(item)
    })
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
