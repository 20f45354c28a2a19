//! What a module offers to its importers. They see nothing else of it.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Head, Indexes, Overloads, Tag, Type, TypeList, Types, Union};
use crate::js::names::underscored;
use crate::js::{Atom, Wtf8Atom};
use crate::keli::foreign::Inline;
use crate::keli::foreign::access::Binding;
use crate::keli::syntax::{Declaration, DeclarationId, Selector, Tree, Word};
use crate::source::{FileId, Name, Source, Span};

/// Ids stay valid across versions of a module for as long as its fingerprint stays the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct DefinitionId {
    pub file: FileId,
    pub index: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FunctionId {
    pub file: FileId,
    pub index: u32,
}

#[derive(Debug)]
pub struct ModuleSignature {
    /// That of `source`, kept here since nearly every look-up asks for it.
    file: FileId,
    pub source: Arc<Source>,
    pub imports: Vec<FileId>,
    /// Of two imports that declare the same, the later generation wins. All files have generation
    /// zero, so they clash; the entries of the REPL count up.
    pub generation: u32,
    /// Those of the imports that are external and belong to another package, where a specifier may
    /// lead elsewhere.
    pub in_other_packages: Vec<FileId>,
    /// Loading it does nothing but define bindings, types and literals. Filled in by the checker.
    pub is_inert: bool,
    /// It is inert and has a binding, so importers lower what they use of it. Filled in by the checker.
    pub is_external: bool,
    /// Loading it may do more than define things, its imports aside. Filled in by the checker. Only
    /// lints ask, and they are never cached, so it is no part of the fingerprint.
    pub has_effects: bool,
    /// It has an error, or an import that failed. Like `has_effects`, this is only for lints.
    pub has_errors: bool,
    pub types: Types,
    pub definitions: Vec<Definition>,
    pub functions: Vec<Function>,
    pub exports: Vec<Export>,
    pub by_name: FxHashMap<Name, u32>,
    pub index: Overloads,
    /// Few programs need these two, so they are made on demand.
    by_tag: OnceLock<FxHashMap<Name, Indexes>>,
    by_spelling: OnceLock<FxHashMap<Cow<'static, str>, Indexes>>,
    /// For each declaration, the position of what it made among the definitions or the functions.
    pub(super) positions: Vec<u32>,
}

/// Anything declared as `name = …`. Constants and types share this namespace.
#[derive(Debug)]
pub struct Definition {
    pub name: Word,
    pub declaration: DeclarationId,
    /// The keyword before each of the `generics`.
    pub keywords: SmallVec<[Name; 4]>,
    pub generics: Vec<Generic>,
    pub kind: DefinitionKind,
    /// For a constant of an external module. Filled in by the checker.
    pub literal: Option<Box<Literal>>,
}

/// A value that is written out in full.
#[derive(Hash, Debug)]
pub enum Literal {
    /// By its bits.
    Number(u64),
    String(Wtf8Atom),
    /// `true`, `false` or `unit`.
    Standard(DefinitionId),
    Array(Vec<Literal>),
    Object(Vec<(Name, Literal)>),
    Tag(DefinitionId, u32, Option<Box<Literal>>),
}

#[derive(Debug)]
pub enum DefinitionKind {
    /// The checker fills in the fields. Parameters in the type stand for what stayed generic.
    Constant {
        ty: Type,
        has_effects: bool,
        makes_state: bool,
    },
    Alias(Type),
    /// `Int`, `Array.of(A)` and their kin: like an alias, but it leaves no trace in the type.
    Builtin(Type),
    Union(Union),
    /// `ffi.type`: a type of its own, like a union without tags, whose values come from JavaScript.
    Foreign,
    /// `Boolean = choice.True.False`, which names the built-in union again.
    Boolean,
    /// The indexes of its required and default functions.
    Interface(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Generic {
    pub name: Word,
    pub interfaces: Vec<DefinitionId>,
    /// An object type whose properties the variable must have.
    pub row: Option<Type>,
}

#[derive(Debug)]
pub struct Function {
    pub selector: Selector,
    /// Its first keyword.
    pub span: Span,
    pub declaration: DeclarationId,
    pub generics: Vec<Generic>,
    pub parameter_names: SmallVec<[Name; 4]>,
    pub parameters: TypeList,
    /// Absent until the checker has inferred it. Parameters beyond `generics` stayed generic.
    pub returns: Option<Type>,
    pub role: Role,
    /// Its signature has a syntax error, so it may have been meant to take something else.
    pub is_broken: bool,
    /// Its body is `ffi.method(…)` or one of its kin.
    pub is_binding: bool,
    /// The export that holds this very overload. Filled in from the [`super::Exports`].
    pub export: Name,
    /// Filled in by the checker.
    pub inline: Option<Arc<Inline>>,
    /// For a binding of an external module. Filled in by the checker.
    pub external: Option<Arc<Binding>>,
    /// Whether it can reach foreign code of the user's, or `print`. Filled in by the checker.
    pub has_effects: bool,
    /// Whether it is generic, and can make a Cell or something else that changes. Filled in by the checker.
    pub makes_state: bool,
    /// A standard function that programs of the first release do not know. So that they keep their
    /// meaning, it has no say in a call that anything else could fit, and meets no interface.
    pub is_late_addition: bool,
    /// Those programs have no value of its receiver's type. So for such a value, it is like any other.
    pub has_late_receiver: bool,
    /// A standard function that makes a Map or a Set. A key that is not Comparable may be ordered by its structure.
    pub takes_keys: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Plain,
    Required(Member),
    Default(Member),
}

/// A function's place in an interface.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Member {
    pub interface: DefinitionId,
    /// Which of the function's type variables stands for the type that meets the interface.
    pub variable: u32,
    /// Its name in a dictionary: the object of functions that a constrained function is passed.
    pub key: Name,
}

#[derive(Debug)]
pub struct Export {
    pub name: Name,
    pub target: ExportTarget,
}

#[derive(Debug)]
pub enum ExportTarget {
    Definition(u32),
    Function(u32),
    /// One function that picks among these at run time.
    Overloads(Indexes),
}

impl ModuleSignature {
    pub(super) fn new(source: Arc<Source>, imports: Vec<FileId>) -> Self {
        Self {
            file: source.file,
            source,
            imports,
            generation: 0,
            in_other_packages: Vec::new(),
            is_inert: false,
            is_external: false,
            has_effects: false,
            has_errors: false,
            types: Types::default(),
            definitions: Vec::new(),
            functions: Vec::new(),
            exports: Vec::new(),
            by_name: FxHashMap::default(),
            index: Overloads::default(),
            by_tag: OnceLock::new(),
            by_spelling: OnceLock::new(),
            positions: Vec::new(),
        }
    }

    /// Makes the room that the module's declarations take, since growing a table means copying it.
    pub(super) fn reserve(&mut self, tree: &Tree) {
        let functions = tree.declarations.iter().filter_map(Declaration::as_function).count();
        let others = tree.declarations.len() - functions;
        self.functions.reserve(functions);
        self.index = Overloads::with_capacity(functions);
        self.positions = vec![0; tree.declarations.len()];
        self.definitions.reserve(others);
        self.by_name.reserve(others);
        self.types.reserve(2 * tree.declarations.len());
    }

    pub fn file(&self) -> FileId {
        self.file
    }

    pub fn definition_id(&self, index: u32) -> DefinitionId {
        DefinitionId { file: self.file(), index }
    }

    pub fn function_id(&self, index: u32) -> FunctionId {
        FunctionId { file: self.file(), index }
    }

    /// The definition that a declaration of this module made.
    pub fn definition_at(&self, declaration: DeclarationId) -> &Definition {
        &self.definitions[self.positions[declaration.index()] as usize]
    }

    /// The function that a declaration of this module made.
    pub fn function_at(&self, declaration: DeclarationId) -> &Function {
        &self.functions[self.positions[declaration.index()] as usize]
    }

    pub fn find(&self, name: Name) -> Option<DefinitionId> {
        self.by_name.get(&name).map(|&index| self.definition_id(index))
    }

    /// The definitions that foreign code would spell so. Only for a module that is resolved.
    pub fn spelled(&self, spelling: &str) -> impl Iterator<Item = DefinitionId> {
        let by_spelling = self.by_spelling.get_or_init(|| {
            let mut by_spelling = FxHashMap::<_, Indexes>::default();
            for (index, definition) in (0..).zip(&self.definitions) {
                by_spelling
                    .entry(underscored(definition.name.name.as_str()))
                    .or_default()
                    .push(index);
            }
            by_spelling
        });
        by_spelling.get(spelling).into_iter().flatten().map(|&index| self.definition_id(index))
    }

    /// The positions of the unions that have this tag. Only for a module that is resolved.
    pub fn unions_with(&self, tag: Name) -> &[u32] {
        let by_tag = self.by_tag.get_or_init(|| {
            let mut by_tag = FxHashMap::<_, Indexes>::default();
            for (index, definition) in (0..).zip(&self.definitions) {
                for tag in definition.tags() {
                    by_tag.entry(tag.name.name).or_default().push(index);
                }
            }
            by_tag
        });
        by_tag.get(&tag).map_or(&[], |unions| unions)
    }

    /// The functions that a receiver with this head might fit; all of them, for no head.
    pub fn overloads(
        &self,
        selector: Selector,
        head: Option<Head>,
    ) -> impl Iterator<Item = FunctionId> {
        let lists = match head {
            None => [self.index.with_selector(selector), &[]],
            Some(head) => self.index.fitting(selector, head),
        };
        lists[0].iter().chain(lists[1]).map(|&index| self.function_id(index))
    }

    /// Like `overloads`, for every selector.
    pub fn functions_taking(&self, head: Option<Head>) -> impl Iterator<Item = FunctionId> {
        let fits = move |own| own == Head::Any || head.is_none_or(|head| head == own);
        (0..self.functions.len() as u32)
            .filter(move |&index| self.index.receiver_of(index).is_some_and(fits))
            .map(|index| self.function_id(index))
    }
}

impl Definition {
    pub fn as_union(&self) -> Option<&Union> {
        match &self.kind {
            DefinitionKind::Union(union) => Some(union),
            _ => None,
        }
    }

    /// The tags of a union; anything else has none.
    pub fn tags(&self) -> &[Tag] {
        self.as_union().map_or(&[], |union| &union.tags)
    }

    /// The `_tag` of a tag's values: `Shape.Circle`.
    pub fn label(&self, tag: u32) -> &Atom {
        let Tag { name, label, .. } = &self.tags()[tag as usize];
        label.get_or_init(|| [self.name.name.as_str(), ".", name.name.as_str()].concat().into())
    }

    pub fn find_tag(&self, name: Name) -> Option<u32> {
        self.as_union()?.find(name)
    }

    /// The required and default functions of an interface; anything else has none.
    pub fn members(&self) -> &[u32] {
        match &self.kind {
            DefinitionKind::Interface(members) => members,
            _ => &[],
        }
    }

    pub fn has_effects(&self) -> bool {
        matches!(self.kind, DefinitionKind::Constant { has_effects: true, .. })
    }

    pub fn makes_state(&self) -> bool {
        matches!(self.kind, DefinitionKind::Constant { makes_state: true, .. })
    }

    /// Whether JavaScript has anything of this name: a constant, or the object of a union's tags.
    pub fn is_value(&self) -> bool {
        use DefinitionKind::{Boolean, Constant, Union};
        matches!(self.kind, Constant { .. } | Union(_) | Boolean)
    }

    pub fn is_foreign(&self) -> bool {
        matches!(self.kind, DefinitionKind::Foreign)
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.kind, DefinitionKind::Constant { .. })
    }

    /// The name that JavaScript knows a constant or union by.
    pub fn export(&self) -> Name {
        super::exports::awaitable(self.name.name)
    }
}

impl Generic {
    pub fn is_constrained(&self) -> bool {
        self.takes_dictionary() || self.row.is_some()
    }

    pub fn takes_dictionary(&self) -> bool {
        !self.interfaces.is_empty()
    }
}

impl Function {
    pub fn member(&self) -> Option<Member> {
        match self.role {
            Role::Plain => None,
            Role::Required(member) | Role::Default(member) => Some(member),
        }
    }

    pub fn is_required(&self) -> bool {
        matches!(self.role, Role::Required(_))
    }

    /// The name that all its overloads share in JavaScript.
    pub fn plain_export(&self) -> Name {
        super::exports::plain_name(self.selector)
    }
}
