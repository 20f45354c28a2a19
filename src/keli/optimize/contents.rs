//! Finds out what an item holds, in one walk for all the passes that would each look for their own.

use super::{Context, updates};
use crate::keli::ir::{Constant, Contents, Global, Item, Let, Op, Statement};
use crate::name;

/// Walks the item only if it has changed since the last time.
pub fn note(item: &mut Item, context: Context) -> Contents {
    let contents = item.contents.unwrap_or_else(|| find(item, context));
    debug_assert_eq!(contents, find(item, context), "a pass has left the contents stale");
    *item.contents.insert(contents)
}

fn find(item: &Item, context: Context) -> Contents {
    let mut contents = Contents::empty();
    item.function.body.walk(&mut |block| {
        for statement in &block.statements {
            contents |= match statement {
                Statement::Join(_) => Contents::JOIN,
                Statement::Let(binding) => match &binding.op {
                    Op::Lambda(_) => Contents::LAMBDA,
                    Op::Fold(_) | Op::Range | Op::Push => Contents::FOLD,
                    Op::Equal(_) => Contents::EQUALITY,
                    Op::Foreign(_) => Contents::FOREIGN,
                    Op::Object(layout) if layout.tag.is_some() => Contents::CONSTRUCTOR,
                    Op::Call(_) => of_call(binding, item, context),
                    _ => continue,
                },
            };
        }
    });
    contents
}

fn of_call(call: &Let, item: &Item, context: Context) -> Contents {
    let Some(callee) = call.callee(&item.symbols) else { return Contents::INDIRECT_CALL };
    let is_shared = |&value| matches!(item.symbols.constant(value), Some(Constant::Shared(_)));
    let is_standard = callee.file().is_some_and(|file| context.scope.is_standard(file));
    let mut contents = Contents::empty();
    contents.set(Contents::SELF_CALL, Some(callee) == item.global());
    contents.set(Contents::PROGRAM_CALL, !is_standard && Some(callee) != item.global());
    contents.set(Contents::UPDATE, is_standard && updates::twin_of(call, &item.symbols).is_some());
    let is_to_json = |id| is_standard && context.scope.definition(id).name.name == name!("_toJson");
    contents.set(Contents::JSON, matches!(callee, Global::Definition(id) if is_to_json(id)));
    contents.set(Contents::SHARED_ARGUMENT, call.arguments().iter().any(is_shared));
    contents
}
