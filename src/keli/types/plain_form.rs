//! How the values of some types are converted to or from their plain form, for JSON and for bindings.
//!
//! A conversion is a graph with one converter for each type inside, and a cycle for each recursive one.
//! The order of a key by its structure is such a graph too.

use super::Callee;
use crate::keli::resolve::DefinitionId;
use crate::keli::syntax::Id;
use crate::source::Name;

#[derive(Debug)]
pub struct Conversion {
    pub medium: Medium,
    pub converters: Vec<Converter>,
    pub roots: Vec<Id<Converter>>,
    /// It makes a Set or a Map.
    pub orders_keys: bool,
}

/// What is on the other side.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Medium {
    Json,
    /// JavaScript's data, for `toForeign` and `decode`.
    Foreign,
    Binding,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Direction {
    /// From the plain form, which is checked.
    In,
    Out,
    /// Neither way: two values are compared, as the keys of a Map.
    Order,
}

#[derive(Debug)]
pub struct Converter {
    pub direction: Direction,
    /// Of its type, for the code that is written for it.
    pub name: Name,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    Int,
    Float,
    String,
    Boolean,
    Unit,
    /// `Foreign`, or a type variable.
    Anything,
    /// An `ffi.type`.
    Handle(DefinitionId),
    Json,
    Array(Id<Converter>),
    List(Id<Converter>),
    /// The array of its items, and the `toSet` or `toArray` that goes with it.
    Set(Id<Converter>, Id<Callee>),
    /// Without a converter for its keys, they are Strings. The call is `toMap` or `toArray`.
    Map {
        key: Option<Id<Converter>>,
        value: Id<Converter>,
        call: Id<Callee>,
    },
    Box(Id<Converter>),
    Object(Vec<(Name, Id<Converter>)>),
    /// One entry for each tag.
    Union(DefinitionId, Vec<Option<Id<Converter>>>),
    /// The parameters of a curried lambda, and its last result.
    Function(Vec<Id<Converter>>, Id<Converter>),
    Promise(Id<Converter>),
    /// A result that is a value or what was thrown.
    Attempt(Id<Converter>),
    /// An error that a binding receives, which is kept whole as the `cause`.
    Exception,
    /// In an order, a type that has this `>`.
    Comparable(Id<Callee>),
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::In { Self::Out } else { Self::In }
    }
}

impl Form {
    pub fn parts(&self) -> Vec<Id<Converter>> {
        match self {
            Self::Array(inner)
            | Self::List(inner)
            | Self::Set(inner, _)
            | Self::Box(inner)
            | Self::Promise(inner)
            | Self::Attempt(inner) => vec![*inner],
            Self::Map { key, value, .. } => key.iter().chain([value]).copied().collect(),
            Self::Object(properties) => properties.iter().map(|&(_, inner)| inner).collect(),
            Self::Union(_, payloads) => payloads.iter().flatten().copied().collect(),
            Self::Function(parameters, result) => {
                parameters.iter().chain([result]).copied().collect()
            }
            _ => Vec::new(),
        }
    }
}
