//! The operations, and the one classification of their effects that every pass uses.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Constant, Function, Global, Symbols, Value, Values};
use crate::js::Atom;
use crate::js::ast::BinaryOp;
use crate::keli::foreign::{Inline, InlineHole, Template};
use crate::keli::resolve::Scope;
use crate::source::Name;

/// Each comment lists the operands.
#[derive(Clone, Hash)]
pub enum Op {
    /// A value.
    Copy,
    /// A value, as the start of a variable that foreign code assigns.
    Mutable,
    /// A [`super::Global::Import`], which its own module may assign at any time.
    Import,
    /// The items.
    Array,
    /// The properties of an object, or of a tagged value.
    Object(Layout),
    /// An object and a value: a copy with this property replaced.
    With(Name),
    /// An object.
    Get(Name),
    /// A tagged value.
    TagOf,
    /// An array or a string.
    Length,
    /// An array or a string, and an index that is in range.
    Item,
    /// Two numbers, strings or Booleans.
    Binary(BinaryOp),
    /// A Boolean.
    Not,
    /// A function for structural equality, and two values.
    Equal(Comparand),
    /// A function and its arguments. Lowering assumes [`Effect::Any`], and passes may know better.
    Call(Effect),
    /// A function, the object that it was read from, and its argument.
    CallMethod,
    /// A dictionary or an array, and the arguments for this member of it.
    Invoke(Name),
    /// A dictionary. Gives this member, or `undefined`.
    Member(Name),
    Lambda(Box<Function>),
    /// Runs a function without parameters on the spot, so that its variables are its own.
    Isolated(Box<Function>),
    /// The library's function for ranges, the first number, and the one after the last.
    Range,
    /// An array and a start: a left fold by this function of an accumulator and an item. Only the
    /// optimiser sees one.
    Fold(Box<Function>),
    /// The accumulator of a fold that started from a new array, and an item to append. Nothing else
    /// uses that operand, so it counts as pure.
    Push,
    /// What fills the holes.
    Foreign(Foreign),
    /// An object that the program cannot see yet, and a value.
    Set(Name),
    /// Likewise, with a key or an index between the two.
    SetItem,
}

#[derive(Clone, PartialEq, Hash)]
pub struct Layout {
    /// The `_tag` of a tagged value.
    pub tag: Option<Atom>,
    pub keys: SmallVec<[Name; 4]>,
}

/// What the type of two values says about comparing them.
#[derive(Clone, Hash)]
pub enum Comparand {
    /// An Int, a string or a Boolean.
    Primitive,
    /// A program's `ffi.type`. It may look like data, so only its type says that it compares by identity.
    Handle,
    Float,
    /// A union whose tags carry nothing.
    Enumeration,
    Object(Properties),
    Array(Arc<Comparand>),
    /// A union that does not contain itself: its name, and the tags that carry something.
    Tagged(Name, Arc<[(Atom, Properties)]>),
    /// Any other union whose values differ if their tags do. Those of Set and Map need not.
    Union,
    Unknown,
}

pub type Properties = Arc<[(Name, Comparand)]>;

/// The key under which a dictionary holds `true` if its `>` is the engine's own, of numbers or strings.
pub const NATIVE_ORDER: &str = "$isNative";

#[derive(Clone)]
pub struct Foreign {
    pub template: Arc<Template>,
    /// [`Effect::Any`], unless the code is the standard library's.
    pub effect: Effect,
    /// The code stands here in the module's own text, so its nodes have positions of their own.
    pub is_in_place: bool,
}

/// What an operation can do, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Debug)]
pub enum Effect {
    #[default]
    Pure,
    /// It reads an object or an array, which foreign code can change.
    Reads,
    /// It may also throw, or never end.
    Throws,
    Any,
}

impl Effect {
    /// Whether two operations, neither of which uses the other, may change places.
    pub fn commutes_with(self, other: Self) -> bool {
        matches!(
            (self.min(other), self.max(other)),
            (Self::Pure, _) | (Self::Reads, Self::Reads | Self::Throws)
        )
    }

    /// Whether an operation may go if nothing uses its result.
    pub fn is_removable(self) -> bool {
        self <= Self::Reads
    }
}

impl Op {
    pub fn effect(&self) -> Effect {
        match self {
            Self::Copy
            | Self::Mutable
            | Self::Array
            | Self::Object(_)
            | Self::TagOf
            | Self::Binary(_)
            | Self::Not
            | Self::Member(_)
            | Self::Range
            | Self::Push
            | Self::Lambda(_) => Effect::Pure,
            Self::Fold(step) => step.body.effect().max(Effect::Reads),
            Self::Import
            | Self::With(_)
            | Self::Get(_)
            | Self::Length
            | Self::Item
            | Self::Equal(_) => Effect::Reads,
            Self::Call(effect) | Self::Foreign(Foreign { effect, .. }) => *effect,
            Self::CallMethod
            | Self::Invoke(_)
            | Self::Isolated(_)
            | Self::Set(_)
            | Self::SetItem => Effect::Any,
        }
    }

    /// Whether it only looks into its first operand, and keeps no hold of it.
    pub fn is_projection(&self) -> bool {
        matches!(self, Self::Get(_) | Self::TagOf | Self::Length | Self::Item | Self::Fold(_))
    }

    pub fn function(&self) -> Option<&Function> {
        match self {
            Self::Lambda(function) | Self::Isolated(function) | Self::Fold(function) => {
                Some(function)
            }
            _ => None,
        }
    }

    pub fn function_mut(&mut self) -> Option<&mut Function> {
        match self {
            Self::Lambda(function) | Self::Isolated(function) | Self::Fold(function) => {
                Some(function)
            }
            _ => None,
        }
    }
}

impl Comparand {
    /// Whether one `===` compares two values.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Primitive | Self::Handle | Self::Float | Self::Enumeration)
    }

    pub fn holds_handle(&self) -> bool {
        let any = |parts: &Properties| parts.iter().any(|(_, part)| part.holds_handle());
        match self {
            Self::Object(properties) => any(properties),
            Self::Array(item) => item.holds_handle(),
            Self::Tagged(_, payloads) => payloads.iter().any(|(_, parts)| any(parts)),
            _ => matches!(self, Self::Handle),
        }
    }

    /// The number of its parts, at any depth.
    pub fn size(&self) -> usize {
        let total = |parts: &Properties| parts.iter().map(|(_, part)| 1 + part.size()).sum();
        match self {
            Self::Object(properties) => total(properties),
            Self::Array(item) => 1 + item.size(),
            Self::Tagged(_, payloads) => payloads.iter().map(|(_, parts)| total(parts)).sum(),
            _ => 0,
        }
    }
}

impl Layout {
    pub fn plain(keys: impl IntoIterator<Item = Name>) -> Self {
        Self { tag: None, keys: keys.into_iter().collect() }
    }

    pub fn position(&self, key: Name) -> Option<usize> {
        self.keys.iter().position(|&own| own == key)
    }
}

impl Hash for Foreign {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.template).hash(state);
    }
}

/// The operands of a function's foreign body, where that takes the place of a call.
pub fn fill_holes(
    inline: &Inline,
    arguments: &[Value],
    scope: Scope,
    symbols: &mut Symbols,
) -> Values {
    let fill = |hole: &InlineHole| match *hole {
        InlineHole::Parameter(index) => arguments[index as usize],
        InlineHole::Boolean(value) => symbols.add_constant(Constant::Boolean(value)),
        InlineHole::Standard(name) => symbols.add_global(Global::Definition(scope.standard(name))),
    };
    inline.holes.iter().map(fill).collect()
}
