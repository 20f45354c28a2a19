//! The expressions, bindings and texts of one declaration.
//!
//! Ids count from the declaration, as in a body of rust-analyzer, so they mean the same wherever it
//! stands in the file and whichever thread parsed it. To spare each declaration allocations of its own,
//! those that one parser read keep their nodes side by side in one [`Arena`].

use std::borrow::Borrow;
use std::fmt;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{
    Binding, BindingId, Branch, Call, CallReading, Expr, ExprId, ExprKind, Field, Function, Id,
    Insertion, Part, Pattern, PatternId, PatternKind, Slice, Step, StepId, StepKind, Text, TextId,
    Word,
};
use crate::name;
use crate::source::Span;

/// A declaration's share of an arena. The parser fills a `Nodes<Arena>`.
#[derive(Default)]
pub struct Nodes<A = Arc<Arena>> {
    arena: A,
    shares: Shares,
}

/// Where a declaration's nodes of one kind lie in the arena.
#[derive(Clone, Copy, Default)]
struct Share {
    start: u32,
    len: u32,
}

/// A kind of node, which has a vector of its own in the arena.
pub trait Node: Sized {
    fn all_in<A: Borrow<Arena>>(nodes: &Nodes<A>) -> &[Self];

    /// The arena's vector, with the start and the length of the open declaration's share.
    fn open_in(nodes: &mut Nodes<Arena>) -> (&mut Vec<Self>, u32, &mut u32);
}

/// A type that is written inside an expression: after a lambda's parameter, or in `.as(…)`.
#[derive(Clone, Copy, Debug)]
pub struct InnerAnnotation(pub ExprId);

/// That of a `.decode(…)`, which may be a type or a value.
#[derive(Clone, Copy, Debug)]
pub struct DecodeArgument(pub ExprId);

macro_rules! arena {
    ($($field:ident: $node:ty),* $(,)?) => {
        #[derive(Default)]
        pub struct Arena {
            $($field: Vec<$node>),*
        }

        #[derive(Clone, Copy, Default)]
        struct Shares {
            $($field: Share),*
        }

        impl Shares {
            /// Empty shares that start where these end.
            fn next(self) -> Self {
                Self { $($field: Share { start: self.$field.start + self.$field.len, len: 0 }),* }
            }
        }

        impl fmt::Debug for Nodes {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut all = formatter.debug_struct("Nodes");
                $(all.field(stringify!($field), &self.all::<$node>());)*
                all.finish()
            }
        }

        $(impl Node for $node {
            #[inline(always)]
            fn all_in<A: Borrow<Arena>>(nodes: &Nodes<A>) -> &[Self] {
                let Share { start, len } = nodes.shares.$field;
                &nodes.arena.borrow().$field[start as usize..start as usize + len as usize]
            }

            #[inline(always)]
            fn open_in(nodes: &mut Nodes<Arena>) -> (&mut Vec<Self>, u32, &mut u32) {
                let Share { start, len } = &mut nodes.shares.$field;
                (&mut nodes.arena.$field, *start, len)
            }
        })*
    };
}

arena! {
    exprs: Expr,
    steps: Step,
    parts: Part,
    items: ExprId,
    insertions: Insertion,
    branches: Branch,
    patterns: Pattern,
    fields: Field,
    call_readings: CallReading,
    bindings: Binding,
    texts: Text,
    inner_annotations: InnerAnnotation,
    decode_arguments: DecodeArgument,
}

impl<A: Borrow<Arena>> Nodes<A> {
    #[inline(always)]
    pub fn all<T: Node>(&self) -> &[T] {
        T::all_in(self)
    }

    /// Every node of one kind, with its id.
    pub fn iter<'a, T: Node + 'a>(&'a self) -> impl DoubleEndedIterator<Item = (Id<T>, &'a T)> {
        self.all().iter().enumerate().map(|(index, node)| (Id::new(index), node))
    }

    /// A measure of the work that the declaration takes, which its layout does not change.
    pub fn size(&self) -> usize {
        (self.shares.exprs.len + self.shares.steps.len) as usize
    }

    /// The bindings in scope, from `innermost` outwards.
    pub fn visible(&self, innermost: Option<BindingId>) -> impl Iterator<Item = BindingId> {
        std::iter::successors(innermost, |&binding| self[binding].outer)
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

    /// Where the expression is, if it is a string with insertions.
    pub fn interpolation_span(&self, expr: ExprId) -> Option<Span> {
        let Expr { kind, span } = self[self.without_parens(expr)];
        matches!(kind, ExprKind::Interpolation(..)).then_some(span)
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

    /// The tag and the name of a branch that is `if(.Tag)` or `if(.Tag(name))` and no more.
    pub fn as_flat_branch(&self, branch: &Branch) -> Option<(Word, Option<BindingId>)> {
        let (&[Pattern { kind: PatternKind::Tag(tag, payload), .. }], None) =
            (&self[branch.alternatives], branch.condition)
        else {
            return None;
        };
        match payload.map(|payload| self[payload].kind) {
            None => Some((tag, None)),
            Some(PatternKind::Name(binding)) => Some((tag, Some(binding))),
            Some(_) => None,
        }
    }

    /// Visits a pattern, and then each one inside it.
    pub fn walk_pattern(&self, pattern: PatternId, visit: &mut impl FnMut(PatternId)) {
        visit(pattern);
        match self[pattern].kind {
            PatternKind::Prefix(_, inner) | PatternKind::Tag(_, Some(inner)) => {
                self.walk_pattern(inner, visit)
            }
            PatternKind::Object(fields) => {
                self[fields].iter().for_each(|field| self.walk_pattern(field.pattern, visit))
            }
            PatternKind::Array(items, rest) => {
                items.ids().chain(rest).for_each(|inner| self.walk_pattern(inner, visit))
            }
            _ => {}
        }
    }

    /// The first keyword of a call, where messages about the call point.
    pub fn keyword(&self, call: Call) -> Word {
        self[call.parts][0].keyword
    }
}

impl Nodes<Arena> {
    /// With a little more room than so many tokens usually need, since growing means copying.
    pub(super) fn for_tokens(tokens: usize) -> Self {
        let mut arena = Arena::default();
        arena.exprs.reserve(tokens / 3);
        arena.steps.reserve(tokens / 5);
        arena.parts.reserve(tokens / 5);
        arena.bindings.reserve(tokens / 20);
        arena.branches.reserve(tokens / 40);
        arena.patterns.reserve(tokens / 30);
        Self { arena, shares: Shares::default() }
    }

    #[inline]
    pub(super) fn push<T: Node>(&mut self, node: T) -> Id<T> {
        let (all, _, len) = T::open_in(self);
        all.push(node);
        *len += 1;
        Id::new(*len as usize - 1)
    }

    #[inline]
    pub(super) fn extend<T: Node>(&mut self, more: impl IntoIterator<Item = T>) -> Slice<T> {
        let (all, start, len) = T::open_in(self);
        all.extend(more);
        let first = std::mem::replace(len, all.len() as u32 - start);
        Slice::new(first..*len)
    }

    /// Moves the end of `open`, from `first` on, into the declaration.
    pub(super) fn take<T: Node + Copy>(&mut self, open: &mut Vec<T>, first: usize) -> Slice<T> {
        // Most slices are one node long, which is not worth a call of `memcpy`.
        let slice = match open[first..] {
            [only] => self.extend([only]),
            ref several => self.extend(several.iter().copied()),
        };
        open.truncate(first);
        slice
    }

    /// Closes the declaration. Its nodes can be read once [`Self::finish`] has replaced `stand_in`.
    pub(super) fn close(&mut self, stand_in: &Arc<Arena>) -> Nodes {
        let shares = self.shares;
        self.shares = shares.next();
        Nodes { arena: Arc::clone(stand_in), shares }
    }

    /// Hands the arena to the declarations that were closed.
    pub(super) fn finish<'a>(self, closed: impl Iterator<Item = &'a mut Nodes>) {
        let arena = Arc::new(self.arena);
        closed.for_each(|nodes| nodes.arena = Arc::clone(&arena));
    }
}

impl<A: Borrow<Arena>, T: Node> Index<Id<T>> for Nodes<A> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &self.all()[id.index()]
    }
}

impl<A: Borrow<Arena>, T: Node> Index<Slice<T>> for Nodes<A> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, slice: Slice<T>) -> &[T] {
        &self.all()[slice.range()]
    }
}

impl<T: Node> IndexMut<Id<T>> for Nodes<Arena> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        let (all, start, _) = T::open_in(self);
        &mut all[start as usize + id.index()]
    }
}
