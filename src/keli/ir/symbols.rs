//! What operands refer to: an item's variables and constants, and the globals of the program.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{Function, Item, ItemKind};
use crate::js::{Atom, Wtf8Atom};
use crate::keli::resolve::{DefinitionId, FunctionId};
use crate::source::{FileId, Name};

/// A variable or a constant of one item.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct Value(u32);

/// A join point or a loop of one item.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Label(u32);

#[derive(Clone, Default, Hash)]
pub struct Symbols {
    values: Vec<Symbol>,
    labels: u32,
}

#[derive(Clone, Hash)]
enum Symbol {
    Variable(Variable),
    Constant(Constant),
}

#[derive(Clone, Copy, Default, Hash)]
pub struct Variable {
    /// What it would like to be called.
    pub name: Option<Name>,
    /// The program gave it that name, so the output declares it even if it is used once.
    pub is_declared: bool,
}

/// A value that may be repeated, moved or dropped at no cost.
#[derive(Clone, PartialEq)]
pub enum Constant {
    Undefined,
    Boolean(bool),
    Number(f64),
    String(Wtf8Atom),
    Global(Global),
    /// What a union's object holds under `name`: the tag's one value, or the function that makes one.
    Tag {
        union: DefinitionId,
        name: Name,
        label: Atom,
    },
    Shared(Arc<Shared>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Global {
    /// A constant, or a union as the object of its tags.
    Definition(DefinitionId),
    Function(FunctionId),
    /// The export of a JavaScript module.
    Import {
        specifier: Name,
        name: Name,
    },
    /// The function that describes a union at run time.
    Shape(DefinitionId),
    /// The export with this name that picks among overloads.
    Overloads(Name),
    /// Made up by the compiler. `id` is a hash of what it was made from, so no counter is shared.
    Generated {
        id: u64,
        name: Name,
    },
}

/// A dictionary or a large shape: a constant that is declared once in each module that uses it.
pub struct Shared {
    pub item: Item,
}

impl Symbols {
    pub fn with_capacity(values: usize) -> Self {
        Self { values: Vec::with_capacity(values), labels: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    fn add(&mut self, symbol: Symbol) -> Value {
        self.values.push(symbol);
        Value(self.values.len() as u32 - 1)
    }

    pub fn add_variable(&mut self, variable: Variable) -> Value {
        self.add(Symbol::Variable(variable))
    }

    pub fn temporary(&mut self) -> Value {
        self.add_variable(Variable::default())
    }

    /// A variable that gets this name if it needs one.
    pub fn named(&mut self, name: Name) -> Value {
        self.add_variable(Variable { name: Some(name), is_declared: false })
    }

    pub fn add_constant(&mut self, constant: Constant) -> Value {
        self.add(Symbol::Constant(constant))
    }

    pub fn add_global(&mut self, global: Global) -> Value {
        self.add_constant(Constant::Global(global))
    }

    pub fn add_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn constant(&self, value: Value) -> Option<&Constant> {
        match &self.values[value.index()] {
            Symbol::Constant(constant) => Some(constant),
            Symbol::Variable(_) => None,
        }
    }

    /// Also those that the code no longer uses.
    pub fn constants(&self) -> impl Iterator<Item = (Value, &Constant)> {
        (0..self.len() as u32).map(Value).filter_map(|value| Some((value, self.constant(value)?)))
    }

    pub fn variable(&self, value: Value) -> Option<Variable> {
        match self.values[value.index()] {
            Symbol::Variable(variable) => Some(variable),
            Symbol::Constant(_) => None,
        }
    }

    pub fn is_declared(&self, value: Value) -> bool {
        self.variable(value).is_some_and(|variable| variable.is_declared)
    }

    /// Gives a variable the better of its own name and another's. The program's names are best.
    pub fn offer_name(&mut self, value: Value, other: Variable) {
        if let Symbol::Variable(own) = &mut self.values[value.index()]
            && !own.is_declared
            && (other.is_declared || own.name.is_none())
        {
            *own = other;
        }
    }

    pub fn suggest_name(&mut self, value: Value, name: Name) {
        self.offer_name(value, Variable { name: Some(name), is_declared: false });
    }

    pub fn rename(&mut self, value: Value, variable: Variable) {
        self.values[value.index()] = Symbol::Variable(variable);
    }

    pub fn is_number(&self, value: Value, number: f64) -> bool {
        self.constant(value) == Some(&Constant::Number(number))
    }

    pub fn are_same(&self, left: Value, right: Value) -> bool {
        left == right
            || match (self.constant(left), self.constant(right)) {
                // Zero and minus zero are equal, and yet not the same.
                (Some(Constant::Number(left)), Some(Constant::Number(right))) => {
                    left.to_bits() == right.to_bits()
                }
                (Some(left), Some(right)) => left == right,
                _ => false,
            }
    }

    /// A table with room for every value.
    pub fn table<T: Default>(&self) -> Table<Value, T> {
        let entries = std::iter::repeat_with(T::default).take(self.len()).collect();
        Table { entries, ..Table::default() }
    }
}

impl Constant {
    pub fn text(text: &str) -> Self {
        Self::String(text.into())
    }

    /// The global that has to be declared or imported for it.
    pub fn global(&self) -> Option<Global> {
        match self {
            Self::Global(global) => Some(*global),
            Self::Tag { union, .. } => Some(Global::Definition(*union)),
            Self::Shared(shared) => shared.item.global(),
            _ => None,
        }
    }
}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::mem::discriminant(self), self.global()).hash(state);
        match self {
            Self::Boolean(value) => value.hash(state),
            Self::Number(value) => value.to_bits().hash(state),
            Self::String(text) => text.as_bytes().hash(state),
            Self::Tag { name, .. } => name.hash(state),
            Self::Undefined | Self::Global(_) | Self::Shared(_) => {}
        }
    }
}

impl Global {
    pub fn generated(name: Name, origin: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        origin.hash(&mut hasher);
        Self::Generated { id: hasher.finish(), name }
    }

    /// The module that declares it, unless the compiler has made it up.
    pub fn file(self) -> Option<FileId> {
        match self {
            Self::Definition(DefinitionId { file, .. })
            | Self::Function(FunctionId { file, .. }) => Some(file),
            _ => None,
        }
    }
}

impl Shared {
    /// Equal code gets the same global (hash-consing), wherever and whenever it was lowered.
    pub fn new(name: Name, symbols: Symbols, function: Function) -> Arc<Self> {
        let global = Global::generated(name, (&symbols, &function));
        let kind = ItemKind::Constant { global, is_pure: true };
        Arc::new(Self { item: Item { kind, symbols, function, at: None, contents: None } })
    }
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        self.item.kind == other.item.kind
    }
}

pub trait Key: Copy {
    fn index(self) -> usize;
}

impl Key for Value {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Key for Label {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A side table of a pass. It grows as the pass makes symbols, and has the default for any not yet set.
pub struct Table<K, T> {
    entries: Vec<T>,
    absent: T,
    keys: PhantomData<K>,
}

impl<K, T: Default> Default for Table<K, T> {
    fn default() -> Self {
        Self { entries: Vec::new(), absent: T::default(), keys: PhantomData }
    }
}

impl<K: Key, T> Index<K> for Table<K, T> {
    type Output = T;

    fn index(&self, key: K) -> &T {
        self.entries.get(key.index()).unwrap_or(&self.absent)
    }
}

impl<K: Key, T: Default> IndexMut<K> for Table<K, T> {
    fn index_mut(&mut self, key: K) -> &mut T {
        if key.index() >= self.entries.len() {
            self.entries.resize_with(key.index() + 1, T::default);
        }
        &mut self.entries[key.index()]
    }
}
