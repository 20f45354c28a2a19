//! Builds the template of a binding. The names in it are data: each becomes a node, never text to parse.

use swc_core::common::SyntaxContext;

use super::{Hole, Template, order};
use crate::js::ast::{BinaryOp, Expr, ExprOrSpread, Ident, NewExpr};
use crate::js::names::{is_identifier_name, is_reserved};
use crate::js::{NOWHERE, Wtf8Atom, build};
use crate::name;
use crate::source::Name;

/// The form of a binding. With the function's signature, it is all that a call needs.
#[derive(Clone, Hash, Debug)]
pub struct Binding {
    /// Absent for a plain `ffi.cast`, which gives its receiver back.
    pub access: Option<Access>,
    /// The properties that lead from the root to what is meant. Of a module, the first is the export.
    pub path: Vec<Name>,
    pub root: Root,
    /// The strings of `passing`, which come before the other arguments.
    pub fixed: Vec<Wtf8Atom>,
    /// The last parameter is an array of further arguments.
    pub spreads_last: bool,
    /// The positions of the parameters that are passed: all but those of type Unit.
    pub passed: Vec<usize>,
    /// It makes a Set or a Map, whose order depends on the functions in scope.
    pub orders_keys: bool,
}

#[derive(Clone, Copy, PartialEq, Hash, Debug)]
pub enum Root {
    Receiver,
    Global,
    /// By its specifier.
    Module(Name),
}

/// What a binding does with the thing that it names.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Access {
    Call,
    Construct,
    /// Reads it, or with an argument assigns it.
    Property,
    /// Gives its one argument if that is an instance of it, and otherwise `undefined`.
    Test,
}

/// Whether `ffi.keyword` starts a binding, or is `ffi.type`.
pub fn is_form(keyword: Name) -> bool {
    matches!(
        keyword.as_str(),
        "method" | "property" | "function" | "new" | "call" | "cast" | "type"
    )
}

/// The holes are the root, unless the path starts at a global, and then the arguments.
pub fn template(
    access: Access,
    path: &[Name],
    is_global: bool,
    arguments: usize,
    spreads_last: bool,
) -> Template {
    let hole = |index: usize| {
        Expr::Ident(Ident {
            ctxt: SyntaxContext::from_u32(index as u32 + 1),
            ..build::ident("hole", NOWHERE)
        })
    };
    let (global, keys) = match path {
        _ if !is_global => (None, path),
        // Reading an undeclared variable throws, while an absent property can be an empty Box.
        [first, keys @ ..]
            if is_variable(*first) && (access != Access::Property || !keys.is_empty()) =>
        {
            (Some(*first), keys)
        }
        _ => (Some(name!("globalThis")), path),
    };
    let root = global.map_or_else(|| hole(0), |global| build::variable(global.atom()));
    let target = keys.iter().fold(root, |object, key| build::member(object, key.atom()));
    let count = usize::from(!is_global) + arguments;
    let argument = |index: usize| ExprOrSpread {
        spread: (spreads_last && index + 1 == count).then_some(NOWHERE),
        expr: Box::new(hole(index)),
    };
    let written: Vec<_> = (count - arguments..count).map(argument).collect();
    let expr = match access {
        Access::Property if arguments == 0 => target,
        Access::Property => build::assignment(target, hole(count - 1)),
        Access::Test => build::conditional(
            build::binary(hole(count - 1), BinaryOp::InstanceOf, target),
            hole(count - 1),
            build::undefined(),
        ),
        Access::Construct => {
            NewExpr { callee: Box::new(target), args: Some(written), ..NewExpr::default() }.into()
        }
        Access::Call => {
            let mut call = build::call(target, [], NOWHERE);
            call.as_mut_call().expect("it was built as one").args = written;
            call
        }
    };
    let mut holes = vec![Hole::default(); count];
    order::assign_turns(&expr, &mut holes);
    Template {
        expr,
        holes,
        globals: global.into_iter().collect(),
        bound: Vec::new(),
        is_inlinable: true,
    }
}

/// A direct `eval` would see the module's variables, and a host may give the others a meaning of its own.
pub fn is_variable(name: Name) -> bool {
    let name = name.as_str();
    is_identifier_name(name)
        && !is_reserved(name)
        && !matches!(name, "eval" | "require" | "module" | "exports" | "__dirname" | "__filename")
}
