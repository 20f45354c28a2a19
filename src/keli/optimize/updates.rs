//! The library's functions that give a changed copy of an array, and their twins that change it in place.

use std::sync::LazyLock;

use crate::keli::ir::{Global, Let, Symbols};
use crate::keli::library::Library;
use crate::keli::resolve::Kind;
use crate::source::Name;

/// For a call that gives a changed copy of an array: the library's function that changes it in place.
pub fn twin_of(call: &Let, symbols: &Symbols) -> Option<Name> {
    const TWINS: [(&str, &str); 10] = [
        ("put atIndex", PUT),
        ("append", "_appendHere"),
        ("++", "_appendAllHere"),
        ("prepend", "_prependHere"),
        ("insert atIndex", "_insertHere atIndex"),
        ("removeAt", "_removeHere"),
        ("take", "_takeHere"),
        ("drop", "_dropHere"),
        ("slice until", "_sliceHere until"),
        ("reverse", "_reverseHere"),
    ];
    static BY_FUNCTION: LazyLock<Vec<Option<Name>>> = LazyLock::new(|| {
        let library = &Library::get().signature;
        let twins = library.functions.iter().map(|function| {
            let twin = TWINS.iter().find(|(update, _)| function.selector.name == *update)?.1;
            matches!(library.types.kind(function.parameters[0]), Kind::Array)
                .then(|| Name::new(twin))
        });
        twins.collect()
    });
    match call.callee(symbols)? {
        Global::Function(id) if id.file == Library::get().signature.file() => {
            BY_FUNCTION[id.index as usize]
        }
        _ => None,
    }
}

pub const PUT: &str = "_putHere atIndex";
