//! Resolves the members of a constant dictionary.

use std::sync::Arc;

use crate::keli::ir::{
    Builder, Constant, Copier, Effect, Let, NATIVE_ORDER, Op, Shared, Symbols, Value,
};
use crate::keli::optimize::splice::splice_function;
use crate::source::Name;

pub fn dictionary(value: Value, symbols: &Symbols) -> Option<&Arc<Shared>> {
    match symbols.constant(value)? {
        Constant::Shared(shared) => Some(shared),
        _ => None,
    }
}

pub fn has_native_order(dictionary: &Shared) -> bool {
    member(dictionary, Name::new(NATIVE_ORDER)).is_some()
}

fn member(dictionary: &Shared, key: Name) -> Option<Value> {
    let object = dictionary.item.function.body.lets().next_back()?;
    let Op::Object(layout) = &object.op else { return None };
    Some(object.operands[layout.position(key)?])
}

/// Makes the code that takes the place of `binding`, if that reads or calls such a member.
pub fn resolve(binding: &Let, code: &mut Builder) -> Option<()> {
    let (Op::Invoke(key) | Op::Member(key)) = binding.op else { return None };
    let dictionary = Arc::clone(dictionary(binding.operands[0], code.symbols)?);
    let (source, is_call) = (&dictionary.item.symbols, matches!(binding.op, Op::Invoke(_)));
    let member = member(&dictionary, key);
    if let Some(constant) = member.map_or(Some(&Constant::Undefined), |it| source.constant(it)) {
        let op = if is_call { Op::Call(Effect::Any) } else { Op::Copy };
        let member = code.constant(constant.clone());
        code.bind(binding.result, op, [&[member], binding.arguments()].concat());
        return Some(());
    }
    let mut definitions = dictionary.item.function.body.lets();
    let lambda = definitions.find(|lambda| Some(lambda.result) == member)?.op.function()?;
    if !is_call {
        let copy = Copier::between(source, code.symbols).at_call_site(code.at).function(lambda);
        code.bind(binding.result, Op::Lambda(Box::new(copy)), []);
        return Some(());
    }
    (lambda.parameters.len() == binding.arguments().len())
        .then(|| splice_function(source, lambda, binding.arguments(), binding.result, code, true))
}
