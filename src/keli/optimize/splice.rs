//! Copies the body of a function to where it is called.

use super::library;
use crate::keli::ir::{
    Builder, Copier, Function, Global, Item, Statement, Symbols, Terminator, Value,
};
use crate::keli::library::Library;
use crate::source::Name;

/// Runs a function of the library, for a pass that makes up code.
pub fn library_call(name: Name, arguments: &[Value], code: &mut Builder) -> Value {
    let callee = Global::Function(Library::get().function(name, arguments.len() as u32 - 1));
    let result = code.symbols.temporary();
    splice(library::item(callee), arguments, result, code, true);
    result
}

/// The library's code takes the position of the call. The program's keeps its own, for stack traces.
pub fn splice(
    callee: &Item,
    arguments: &[Value],
    result: Value,
    code: &mut Builder,
    is_standard: bool,
) {
    splice_function(&callee.symbols, &callee.function, arguments, result, code, is_standard);
}

pub fn splice_function(
    source: &Symbols,
    function: &Function,
    arguments: &[Value],
    result: Value,
    code: &mut Builder,
    is_standard: bool,
) {
    let copier = Copier::between(source, code.symbols);
    let mut copier = if is_standard { copier.at_call_site(code.at) } else { copier.inlined() };
    function
        .parameters
        .iter()
        .zip(arguments)
        .for_each(|(&parameter, &argument)| copier.replace(parameter, argument));
    let body = &function.body;
    // Most callees are one operation, which can bind the result itself.
    if let (Some(Statement::Let(last)), Terminator::Return(returned)) =
        (body.statements.last(), &body.terminator)
        && last.result == *returned
        && body.joins().next().is_none()
    {
        copier.replace(*returned, result);
        return code
            .statements
            .extend(body.statements.iter().map(|statement| copier.statement(statement)));
    }
    let body = copier.block(body);
    code.run_in_place(result, body);
}
