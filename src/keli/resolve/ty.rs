//! Interned types.
//!
//! Each signature and each run of the checker has an arena of its own, so a module's types are freed
//! with it and threads share nothing that changes. Types cross between arenas by [`Types::copy`].

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::DefinitionId;
use crate::keli::syntax::Slice;
use crate::limits;
use crate::source::{FileId, Name};

/// An index into one [`Types`]. The constants mean the same in all of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct Type(u32);

impl Type {
    /// The type of anything that has been reported. It fits everywhere, so nothing follows from it.
    pub const ERROR: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const FLOAT: Self = Self(2);
    pub const STRING: Self = Self(3);
    pub const UNIT: Self = Self(4);
    pub const FOREIGN: Self = Self(5);
}

pub type TypeList = SmallVec<[Type; 4]>;

/// What a type is, apart from its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Kind {
    Error,
    Int,
    Float,
    String,
    Unit,
    Foreign,
    /// Not known yet. Only the checker has these.
    Variable(u32),
    /// A function's type variable as seen from inside it. Only the checker has these.
    Rigid(u32, Name),
    /// The nth type variable of a signature, which each use replaces.
    Parameter(u32, Name),
    /// One argument: the item.
    Array,
    /// Two arguments: in and out.
    Function,
    /// One argument for each key, in the order that they were written.
    Object(Keys),
    /// Or a foreign type, which is told from others by its definition in the same way.
    Union(DefinitionId),
    /// The alias's arguments, then the type that it stands for, which is not an alias.
    Alias(DefinitionId),
}

impl Kind {
    pub fn as_union(self) -> Option<DefinitionId> {
        if let Self::Union(union) = self { Some(union) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Keys(u32);

/// The outermost part of a type, by which overloads are indexed.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Head {
    Any,
    /// A hash of the keys that ignores their order.
    Object(u64),
    Other(Kind),
}

/// What [`Types::copy`] has copied so far.
pub type Copies = FxHashMap<(FileId, Type), Type>;

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    arguments: Slice<Type>,
    size: u32,
    depth: u16,
    holds: u8,
}

const VARIABLE: u8 = 1;
const RIGID: u8 = 2;
const PARAMETER: u8 = 4;
const ERROR: u8 = 8;

#[derive(Debug)]
pub struct Types {
    nodes: Vec<Node>,
    arguments: Vec<Type>,
    by_hash: FxHashMap<u64, Type>,
    /// Each list of keys with its [`Head::Object`] hash.
    keys: Vec<(Arc<[Name]>, u64)>,
    by_keys: FxHashMap<Arc<[Name]>, Keys>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self {
            nodes: Vec::new(),
            arguments: Vec::new(),
            by_hash: FxHashMap::default(),
            keys: Vec::new(),
            by_keys: FxHashMap::default(),
        };
        for kind in [Kind::Error, Kind::Int, Kind::Float, Kind::String, Kind::Unit, Kind::Foreign] {
            types.make(kind, &[]);
        }
        types
    }
}

impl Types {
    pub fn reserve(&mut self, types: usize) {
        self.nodes.reserve(types);
        self.arguments.reserve(types);
        self.by_hash.reserve(types / 2);
    }

    #[inline]
    pub fn make(&mut self, kind: Kind, arguments: &[Type]) -> Type {
        match kind {
            // Each variable is made once, so it has no twin to look for.
            Kind::Variable(_) | Kind::Rigid(..) => self.push(kind, &[]),
            _ => self.intern(kind, arguments),
        }
    }

    fn intern(&mut self, kind: Kind, arguments: &[Type]) -> Type {
        let mut hasher = FxHasher::default();
        kind.hash(&mut hasher);
        arguments.iter().for_each(|argument| argument.hash(&mut hasher));
        let next = Type(self.nodes.len() as u32);
        let known = self.by_hash.entry(hasher.finish()).or_insert(next);
        let is_same = |node: &Node| {
            node.kind == kind && self.arguments[node.arguments.range()].iter().eq(arguments)
        };
        if self.nodes.get(known.0 as usize).is_some_and(is_same) {
            return *known;
        }
        *known = next;
        self.push(kind, arguments)
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, arguments: &[Type]) -> Type {
        let holds = match kind {
            Kind::Variable(_) => VARIABLE,
            Kind::Rigid(..) => RIGID,
            Kind::Parameter(..) => PARAMETER,
            Kind::Error => ERROR,
            _ => 0,
        };
        let slice = Slice::extend(&mut self.arguments, arguments.iter().copied());
        let mut node = Node { kind, arguments: slice, size: 1, depth: 1, holds };
        for argument in arguments.iter().map(|&argument| self.node(argument)) {
            node.size = node.size.saturating_add(argument.size);
            node.depth = node.depth.max(argument.depth.saturating_add(1));
            node.holds |= argument.holds;
        }
        self.nodes.push(node);
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn object(&mut self, keys: &[Name], properties: &[Type]) -> Type {
        let keys = self.intern_keys(keys);
        self.make(Kind::Object(keys), properties)
    }

    pub fn alias(&mut self, alias: DefinitionId, arguments: &[Type], target: Type) -> Type {
        let mut arguments = TypeList::from_slice(arguments);
        arguments.push(self.unalias(target));
        self.make(Kind::Alias(alias), &arguments)
    }

    fn intern_keys(&mut self, names: &[Name]) -> Keys {
        if let Some(&keys) = self.by_keys.get(names) {
            return keys;
        }
        let keys = Keys(self.keys.len() as u32);
        // A quick hash is nearly linear, so the sums of different names would often be equal.
        let strong = BuildHasherDefault::<DefaultHasher>::default();
        let hash = names.iter().map(|name| strong.hash_one(name)).fold(0, u64::wrapping_add);
        let names: Arc<[Name]> = names.into();
        self.keys.push((Arc::clone(&names), hash));
        self.by_keys.insert(names, keys);
        keys
    }

    fn node(&self, ty: Type) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    pub fn kind(&self, ty: Type) -> Kind {
        self.node(ty).kind
    }

    pub fn arguments(&self, ty: Type) -> &[Type] {
        &self.arguments[self.node(ty).arguments.range()]
    }

    /// A copy of the arguments, to use while the arena grows.
    #[inline]
    pub fn argument_list(&self, ty: Type) -> TypeList {
        // These lengths are the usual ones, and too short for a call of `memcpy` to pay.
        match *self.arguments(ty) {
            [] => TypeList::new(),
            [only] => TypeList::from_buf_and_len([only; 4], 1),
            [first, second] => TypeList::from_buf_and_len([first, second, first, first], 2),
            ref more => TypeList::from_slice(more),
        }
    }

    /// The arguments as they are written, without an alias's target.
    pub fn written_arguments(&self, ty: Type) -> &[Type] {
        let arguments = self.arguments(ty);
        &arguments[..arguments.len() - usize::from(matches!(self.kind(ty), Kind::Alias(_)))]
    }

    /// The keys of an object type; any other type has none.
    pub fn keys(&self, ty: Type) -> &[Name] {
        match self.kind(self.unalias(ty)) {
            Kind::Object(keys) => &self.keys[keys.0 as usize].0,
            _ => &[],
        }
    }

    /// Whether any object type in this arena has the key.
    pub fn has_key(&self, key: Name) -> bool {
        self.keys.iter().any(|(keys, _)| keys.contains(&key))
    }

    pub fn properties(&self, ty: Type) -> impl Iterator<Item = (Name, Type)> {
        self.keys(ty).iter().copied().zip(self.arguments(self.unalias(ty)).iter().copied())
    }

    pub fn property(&self, ty: Type, key: Name) -> Option<Type> {
        let position = self.keys(ty).iter().position(|&name| name == key)?;
        Some(self.arguments(self.unalias(ty))[position])
    }

    pub fn unalias(&self, mut ty: Type) -> Type {
        // `Same.of(A Type) = A` can come to stand for another alias.
        while let Kind::Alias(_) = self.node(ty).kind
            && let Some(&target) = self.arguments(ty).last()
        {
            ty = target;
        }
        ty
    }

    /// Whether two types are one, whatever their aliases and the order of their keys.
    pub fn are_same(&self, left: Type, right: Type) -> bool {
        let (left, right) = (self.unalias(left), self.unalias(right));
        let mut pairs = self.arguments(left).iter().zip(self.arguments(right));
        let has_same =
            |(key, ty)| self.property(right, key).is_some_and(|other| self.are_same(ty, other));
        match (self.kind(left), self.kind(right)) {
            _ if left == right => true,
            (one, other) if one == other => pairs.all(|(&one, &other)| self.are_same(one, other)),
            (Kind::Object(_), Kind::Object(_)) => {
                self.keys(left).len() == self.keys(right).len()
                    && self.properties(left).all(has_same)
            }
            _ => false,
        }
    }

    pub fn is_object(&self, ty: Type) -> bool {
        matches!(self.kind(self.unalias(ty)), Kind::Object(_))
    }

    pub fn head(&self, ty: Type) -> Head {
        match self.kind(self.unalias(ty)) {
            Kind::Error | Kind::Variable(_) | Kind::Rigid(..) | Kind::Parameter(..) => Head::Any,
            Kind::Object(keys) => Head::Object(self.keys[keys.0 as usize].1),
            other => Head::Other(other),
        }
    }

    pub fn has_variable(&self, ty: Type) -> bool {
        self.node(ty).holds & VARIABLE != 0
    }

    pub fn has_rigid(&self, ty: Type) -> bool {
        self.node(ty).holds & RIGID != 0
    }

    pub fn has_parameter(&self, ty: Type) -> bool {
        self.node(ty).holds & PARAMETER != 0
    }

    pub fn has_error(&self, ty: Type) -> bool {
        self.node(ty).holds & ERROR != 0
    }

    pub fn size(&self, ty: Type) -> u32 {
        self.node(ty).size
    }

    pub fn is_too_large(&self, ty: Type) -> bool {
        let node = self.node(ty);
        node.size > limits::TYPE_SIZE || u32::from(node.depth) > limits::TYPE_DEPTH
    }

    /// The same kind of type, with each argument changed.
    pub fn map(&mut self, ty: Type, mut change: impl FnMut(&mut Self, Type) -> Type) -> Type {
        let mut arguments = self.argument_list(ty);
        for argument in &mut arguments {
            *argument = change(self, *argument);
        }
        self.make(self.kind(ty), &arguments)
    }

    /// Replaces each parameter by the argument with its number.
    #[inline]
    pub fn substitute(&mut self, ty: Type, arguments: &[Type]) -> Type {
        match self.kind(ty) {
            _ if !self.has_parameter(ty) => ty,
            Kind::Parameter(index, _) => {
                arguments.get(index as usize).copied().unwrap_or(Type::ERROR)
            }
            _ => self.map(ty, |types, inner| types.substitute(inner, arguments)),
        }
    }

    /// Replaces variables and rigid types, and leaves those that are not listed.
    pub fn replace(&mut self, ty: Type, replacements: &FxHashMap<Type, Type>) -> Type {
        match replacements.get(&ty) {
            Some(&replacement) => replacement,
            None if self.arguments(ty).is_empty()
                || self.node(ty).holds & (VARIABLE | RIGID) == 0 =>
            {
                ty
            }
            None => self.map(ty, |types, inner| types.replace(inner, replacements)),
        }
    }

    /// Brings a type into this arena from `other`, which belongs to `file`.
    #[inline]
    pub fn copy(&mut self, other: &Self, file: FileId, ty: Type, copies: &mut Copies) -> Type {
        if ty <= Type::FOREIGN { ty } else { self.copy_composite(other, file, ty, copies) }
    }

    fn copy_composite(
        &mut self,
        other: &Self,
        file: FileId,
        ty: Type,
        copies: &mut Copies,
    ) -> Type {
        if let Some(&copy) = copies.get(&(file, ty)) {
            return copy;
        }
        let mut arguments = other.argument_list(ty);
        for argument in &mut arguments {
            *argument = self.copy(other, file, *argument, copies);
        }
        let copy = match other.kind(ty) {
            Kind::Object(_) => self.object(other.keys(ty), &arguments),
            kind => self.make(kind, &arguments),
        };
        copies.insert((file, ty), copy);
        copy
    }
}
