//! The syntax tree: flat vectors of small nodes that refer to one another by id.
//!
//! Types are written with the grammar of expressions (`$.age(Int)` may be either), so they are
//! expressions here, and `resolve` tells them apart.

use std::fmt;
use std::ops::{Index, Range};

use smallvec::SmallVec;

use super::{Id, Slice};
use crate::diagnostic::{Code, Diagnostic};
use crate::js::Wtf8Atom;
use crate::name;
use crate::source::{Name, Span};

pub type DeclarationId = Id<Declaration>;
pub type ExprId = Id<Expr>;
pub type StepId = Id<Step>;
pub type BindingId = Id<Binding>;
pub type TextId = Id<Text>;

/// A list that is seldom longer than two, and then needs no allocation.
pub type Few<T> = SmallVec<[T; 2]>;

#[derive(Default, Debug)]
pub struct Tree {
    pub declarations: Vec<Declaration>,
    pub exprs: Vec<Expr>,
    pub steps: Vec<Step>,
    pub parts: Vec<Part>,
    pub items: Vec<ExprId>,
    pub branches: Vec<Branch>,
    pub bindings: Vec<Binding>,
    pub texts: Vec<Text>,
    /// The types that are written inside expressions: after a lambda's parameter, and in `.as(…)`.
    pub inner_annotations: Vec<ExprId>,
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
    /// How many nodes the tree had when it ended. Its own lie between these and the last one's.
    pub end: NodeCounts,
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

#[derive(Clone, Copy, Default, Debug)]
pub struct NodeCounts {
    pub exprs: usize,
    pub steps: usize,
    pub bindings: usize,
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

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// Absent in the `else` branch.
    pub tag: Option<Word>,
    pub binding: Option<BindingId>,
    pub body: ExprId,
    pub span: Span,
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
    pub fn node_counts(&self) -> NodeCounts {
        NodeCounts {
            exprs: self.exprs.len(),
            steps: self.steps.len(),
            bindings: self.bindings.len(),
        }
    }

    /// Where the nodes of some declarations start and end. Any after the last one belong to it.
    pub fn nodes_of(&self, declarations: Range<usize>) -> (NodeCounts, NodeCounts) {
        let before =
            |index: usize| index.checked_sub(1).map(|previous| self.declarations[previous].end);
        let is_last = declarations.end == self.declarations.len();
        let end = before(declarations.end).filter(|_| !is_last).unwrap_or(self.node_counts());
        (before(declarations.start).unwrap_or_default(), end)
    }

    /// A measure of the work that some declarations take, which their layout does not change.
    pub fn size_of(&self, declarations: Range<usize>) -> usize {
        let (start, end) = self.nodes_of(declarations);
        end.exprs + end.steps - start.exprs - start.steps
    }

    /// All declarations, in runs of about this size.
    pub fn runs(&self, size: usize) -> Vec<Range<usize>> {
        let (mut runs, mut start) = (Vec::new(), 0);
        for end in 1..=self.declarations.len() {
            if self.size_of(start..end) >= size || end == self.declarations.len() {
                runs.push(std::mem::replace(&mut start, end)..end);
            }
        }
        runs
    }

    /// The bindings in scope, from `innermost` outwards.
    pub fn visible(&self, innermost: Option<BindingId>) -> impl Iterator<Item = BindingId> {
        std::iter::successors(innermost, |&binding| self[binding].outer)
    }

    /// The last declaration that starts at or before `offset`.
    pub fn declaration_at(&self, offset: u32) -> Option<DeclarationId> {
        let after =
            self.declarations.partition_point(|declaration| declaration.span.start <= offset);
        after.checked_sub(1).map(Id::new)
    }

    /// The docstrings before a declaration, as paragraphs.
    pub fn docs(&self, declaration: DeclarationId) -> Option<String> {
        let paragraphs =
            self[declaration].docs.iter().map(|&text| self[text].value.to_string_lossy());
        paragraphs.map(String::from).reduce(|first, second| first + "\n\n" + &second)
    }

    pub fn without_parens(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Paren(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }

    /// The head and steps of an expression; one that is no chain has no steps.
    pub fn as_chain(&self, expr: ExprId) -> (ExprId, Slice<Step>) {
        let expr = self.without_parens(expr);
        match self[expr].kind {
            ExprKind::Chain { head, steps } => (self.without_parens(head), steps),
            _ => (expr, Slice::EMPTY),
        }
    }

    /// The name that the expression consists of, whatever it refers to.
    pub fn as_word(&self, expr: ExprId) -> Option<Word> {
        let Expr { kind, span } = self[self.without_parens(expr)];
        match kind {
            ExprKind::Name(name) => Some(Word { name, span }),
            ExprKind::Local(binding) if !self[binding].is_implicit => {
                Some(Word { name: self[binding].word.name, span })
            }
            _ => None,
        }
    }

    pub fn as_text(&self, expr: ExprId) -> Option<TextId> {
        match self[self.without_parens(expr)].kind {
            ExprKind::String(text) => Some(text),
            _ => None,
        }
    }

    /// The name in `.using(Name)`, which picks a module for what comes before it.
    pub fn as_using(&self, step: StepId) -> Option<Word> {
        let call = self.as_call(step).filter(|call| call.selector.is(name!("using"), 1))?;
        self.as_word(self.arguments(call).next()?)
    }

    pub fn as_call(&self, step: StepId) -> Option<Call> {
        match self[step].kind {
            StepKind::Call(call) => Some(call),
            _ => None,
        }
    }

    /// The parameter and body, if the expression is a lambda.
    pub fn as_lambda(&self, expr: ExprId) -> Option<(BindingId, ExprId)> {
        match self[self.without_parens(expr)].kind {
            ExprKind::Lambda { parameter, body } => Some((parameter, body)),
            _ => None,
        }
    }

    /// Whether the function's body is the word `required`.
    pub fn is_required(&self, function: &Function) -> bool {
        matches!(self[self.without_parens(function.body)].kind, ExprKind::Name(name) if name == name!("required"))
    }

    pub fn arguments(&self, call: Call) -> impl Iterator<Item = ExprId> {
        self[call.parts].iter().filter_map(|part| part.argument)
    }

    /// The first keyword of a call, where messages about the call point.
    pub fn keyword(&self, call: Call) -> Word {
        self[call.parts][0].keyword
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

macro_rules! index_by_id {
    ($($field:ident: $node:ty),*) => {$(
        impl Index<Id<$node>> for Tree {
            type Output = $node;

            fn index(&self, id: Id<$node>) -> &$node {
                &self.$field[id.index()]
            }
        }

        impl Index<Slice<$node>> for Tree {
            type Output = [$node];

            fn index(&self, slice: Slice<$node>) -> &[$node] {
                &self.$field[slice.range()]
            }
        }
    )*};
}

index_by_id!(
    declarations: Declaration,
    exprs: Expr,
    steps: Step,
    parts: Part,
    items: ExprId,
    branches: Branch,
    bindings: Binding,
    texts: Text
);
