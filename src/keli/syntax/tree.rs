//! The syntax tree: a list of declarations, each of which owns its [`Nodes`].
//!
//! Types are written with the grammar of expressions (`$.age(Int)` may be either), so they are
//! expressions here, and `resolve` tells them apart.

use std::fmt;
use std::ops::{Index, Range};

use smallvec::SmallVec;

use super::{Id, Nodes, Slice};
use crate::diagnostic::{Code, Diagnostic};
use crate::js::Wtf8Atom;
use crate::source::{Name, Span};

pub type DeclarationId = Id<Declaration>;
pub type ExprId = Id<Expr>;
pub type StepId = Id<Step>;
pub type BindingId = Id<Binding>;
pub type TextId = Id<Text>;
pub type PatternId = Id<Pattern>;

/// A list that is seldom longer than two, and then needs no allocation.
pub type Few<T> = SmallVec<[T; 2]>;

#[derive(Default, Debug)]
pub struct Tree {
    pub declarations: Vec<Declaration>,
    /// What was parsed of text that declares nothing, such as `(this Int`, for the editor's sake.
    pub fragments: Vec<Nodes>,
    /// In source order, with a `#!` first line among them.
    pub comments: Vec<Span>,
    /// Names that look as if they start `name = …`, but end the declaration before it.
    pub swallowed: Vec<Word>,
}

#[derive(Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// Without the docstring before it.
    pub span: Span,
    pub docs: Few<TextId>,
    /// It has a syntax error, so what it declares is not to be relied on.
    pub is_broken: bool,
    /// Where the parser lost track. A fault that one `Missing` node covers exactly does not count.
    pub lost_at: Option<u32>,
    pub nodes: Nodes,
}

impl Declaration {
    /// Whether a later phase's complaint would still stand once the syntax errors are mended.
    pub fn admits(&self, diagnostic: &Diagnostic) -> bool {
        use Code::*;
        match (self.lost_at, diagnostic.code) {
            _ if !self.is_broken => true,
            (None, code) => !matches!(code, AnnotationNeeded | InfiniteType | AmbiguousCall),
            (Some(lost), UnknownName | UnknownType | UnknownTag) => diagnostic.span.end <= lost,
            (Some(_), _) => false,
        }
    }
}

#[derive(Debug)]
pub enum DeclarationKind {
    /// `= module.import("path")`. The path is absent if the call has another form.
    Import {
        expr: ExprId,
        path: Option<TextId>,
    },
    /// `= expr`
    Evaluated(ExprId),
    Definition(Definition),
    Function(Function),
}

/// `name = body` or `Name.of(A Type) = body`: a constant, an alias, a union or an interface.
#[derive(Debug)]
pub struct Definition {
    pub name: Word,
    /// The keyword before each of the `generics`.
    pub keywords: Few<Word>,
    pub generics: Few<Generic>,
    pub body: ExprId,
}

#[derive(Debug)]
pub struct Function {
    pub generics: Few<Generic>,
    /// The receiver first.
    pub parameters: Parameters,
    pub keywords: Few<Word>,
    pub selector: Selector,
    pub returns: Option<ExprId>,
    pub return_docs: Option<TextId>,
    pub body: ExprId,
}

pub type Parameters = SmallVec<[Parameter; 3]>;

/// A type variable and its constraint: `A Type`.
#[derive(Clone, Copy, Debug)]
pub struct Generic {
    pub name: Word,
    pub constraint: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub binding: BindingId,
    pub docs: Option<TextId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

/// What a call and a function must agree on before types matter.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct Selector {
    /// The keywords, joined by spaces.
    pub name: Name,
    /// The number of arguments besides the receiver.
    pub arity: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    /// Stands where a syntax error was reported.
    Missing,
    Int(f64),
    Float(f64),
    String(TextId),
    /// `"text\(value)text"`: the first text, and then each value with the text after it.
    Interpolation(TextId, Slice<Insertion>),
    /// A name that no enclosing parameter or binding has.
    Name(Name),
    Local(BindingId),
    Array(Slice<ExprId>),
    Object(Slice<Part>),
    /// Shorthand is a lambda whose body is a chain on an unnamed parameter.
    Lambda {
        parameter: BindingId,
        body: ExprId,
    },
    Paren(ExprId),
    /// `head.step.step`: flat, so that a chain of any length is a loop in every phase.
    Chain {
        head: ExprId,
        steps: Slice<Step>,
    },
}

/// `\(value)` in a string.
#[derive(Clone, Copy, Debug)]
pub struct Insertion {
    pub value: ExprId,
    /// The call of `toString` that it stands for. It is in no chain, and its spans are empty.
    pub conversion: StepId,
    pub text_after: TextId,
}

/// One link of a chain, from its dot to its end.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StepKind {
    /// A function, getter, setter, tag or other special form: only types can tell.
    Call(Call),
    Match(Slice<Branch>),
    /// A dot with nothing usable after it.
    Missing,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub selector: Selector,
    /// Either one part without an argument, or parts that each have one.
    pub parts: Slice<Part>,
}

/// `keyword(argument)`, in a call or an object.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub keyword: Word,
    pub argument: Option<ExprId>,
}

/// `if(pattern) or(pattern) where(condition): (body)`
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// None in the `else` branch.
    pub alternatives: Slice<Pattern>,
    /// The names in them. A name that stands in several is one binding.
    pub bindings: Slice<Binding>,
    pub condition: Option<ExprId>,
    pub body: ExprId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum PatternKind {
    /// Stands where a syntax error was reported.
    Missing,
    Wildcard,
    Name(BindingId),
    Int(f64),
    /// It is an error, which the checker reports: the match may yet turn out to be a call.
    Float,
    String(TextId),
    /// `"text".++(rest)`
    Prefix(TextId, PatternId),
    Tag(Word, Option<PatternId>),
    Object(Slice<Field>),
    /// `[a, b]` or `[a, b].++(rest)`
    Array(Slice<Pattern>, Option<PatternId>),
}

/// `key(pattern)`, in the pattern of an object.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub key: Word,
    pub pattern: PatternId,
}

/// A match that also reads as a call, as `x.if(a): (b) else (c)` does.
#[derive(Clone, Copy, Debug)]
pub struct CallReading {
    /// The offset of its dot.
    pub at: u32,
    pub selector: Selector,
    /// The position of the first part that no branch can have. With one, only the call is in the tree.
    pub fault: Option<u32>,
}

impl Pattern {
    /// For messages about what is no pattern.
    pub const FORMS: &str = "A pattern is a name, `_`, an Int, a String, `.Tag(pattern)`, `$.key(pattern)` or `[pattern]`. \
                             A String or an Array may be matched by its start, but not its end: `\"--\".++(rest)`, `[first].++(rest)`. \
                             A condition follows the pattern: `if(n) where(n.>(0)): (…)`.";
}

impl Branch {
    pub fn is_else(&self) -> bool {
        self.alternatives.is_empty()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub word: Word,
    pub annotation: Option<ExprId>,
    /// The parameter of lambda shorthand, which no name can refer to.
    pub is_implicit: bool,
    /// The binding that was innermost where this one was made.
    pub outer: Option<BindingId>,
    /// Where the name can be used.
    pub scope: Span,
}

/// A string literal or docstring.
#[derive(Debug)]
pub struct Text {
    pub value: Wtf8Atom,
    pub span: Span,
    /// The innermost binding around it, from which foreign code looks up its `k$` names.
    pub scope: Option<BindingId>,
}

impl Tree {
    pub fn ids(&self) -> impl Iterator<Item = DeclarationId> + use<> {
        (0..self.declarations.len()).map(Id::new)
    }

    /// The nodes of every declaration, then of every fragment.
    pub fn all_nodes(&self) -> impl Iterator<Item = &Nodes> {
        self.declarations.iter().map(|declaration| &declaration.nodes).chain(&self.fragments)
    }

    /// All declarations, in chunks of about this [`Nodes::size`].
    pub fn chunks(&self, size: usize) -> Vec<Range<usize>> {
        let (mut chunks, mut start, mut filled) = (Vec::new(), 0, 0);
        for (end, declaration) in (1..).zip(&self.declarations) {
            filled += declaration.nodes.size();
            if filled >= size || end == self.declarations.len() {
                chunks.push(start..end);
                (start, filled) = (end, 0);
            }
        }
        chunks
    }

    /// The last declaration that starts at or before `offset`.
    pub fn declaration_at(&self, offset: u32) -> Option<DeclarationId> {
        let after =
            self.declarations.partition_point(|declaration| declaration.span.start <= offset);
        after.checked_sub(1).map(Id::new)
    }

    /// The docstrings before a declaration, as paragraphs.
    pub fn docs(&self, declaration: DeclarationId) -> Option<String> {
        let Declaration { docs, nodes, .. } = &self[declaration];
        let paragraphs = docs.iter().map(|&text| nodes[text].value.to_string_lossy());
        paragraphs.map(String::from).reduce(|first, second| first + "\n\n" + &second)
    }
}

impl Declaration {
    /// The expression after its `=`.
    pub fn body(&self) -> ExprId {
        match &self.kind {
            DeclarationKind::Import { expr, .. } | DeclarationKind::Evaluated(expr) => *expr,
            DeclarationKind::Definition(definition) => definition.body,
            DeclarationKind::Function(function) => function.body,
        }
    }

    pub fn as_function(&self) -> Option<&Function> {
        match &self.kind {
            DeclarationKind::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn generics(&self) -> &[Generic] {
        match &self.kind {
            DeclarationKind::Definition(definition) => &definition.generics,
            DeclarationKind::Function(function) => &function.generics,
            _ => &[],
        }
    }
}

impl Selector {
    pub fn new(mut keywords: impl ExactSizeIterator<Item = Name>, arity: usize) -> Self {
        let name = match (keywords.len(), keywords.next()) {
            (1, Some(only)) => only,
            (_, first) => Name::joined(first.into_iter().chain(keywords).map(Name::as_str), " "),
        };
        Self { name, arity: arity as u32 }
    }

    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        self.name.as_str().split(' ')
    }

    pub fn is(self, name: Name, arity: u32) -> bool {
        self == Self { name, arity }
    }
}

/// `.reverse` or `.replace(…) with(…)`.
impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.arity {
            0 => write!(formatter, ".{}", self.name),
            _ => write!(formatter, ".{}(…)", self.name.as_str().replace(' ', "(…) ")),
        }
    }
}

impl Index<DeclarationId> for Tree {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.index()]
    }
}
