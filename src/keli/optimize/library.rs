//! The standard library's items, each lowered and optimised once per process, when it is first needed.

use std::sync::{Arc, LazyLock, OnceLock};

use super::callee::Callee;
use super::{Context, Options, primitives};
use crate::keli::ir::{Global, Item, Let, Op, Values};
use crate::keli::library::Library;
use crate::keli::lower;
use crate::keli::resolve::Kind;
use crate::source::Name;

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

/// The arguments, if this is what inlining has left of a function of arrays that is one piece of foreign code.
pub(super) fn arguments_if_inlined(binding: &Let, name: Name, arity: u32) -> Option<Values> {
    let Op::Foreign(foreign) = &binding.op else { return None };
    let id = Library::get().method(Kind::Array, name, arity);
    let function = &callee(Global::Function(id)).item.function;
    let own = function.body.lets().next()?;
    let argument =
        |parameter| Some(binding.operands[own.operands.iter().position(|hole| hole == parameter)?]);
    matches!(&own.op, Op::Foreign(code) if Arc::ptr_eq(&code.template, &foreign.template))
        .then(|| function.parameters.iter().map(argument).collect())?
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
