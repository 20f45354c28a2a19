//! Makes sense of a file while it is being typed.
//!
//! Where a word is still missing, a stand-in is put into a copy of the text, so that the parser does
//! not take the next declaration for it. Open brackets need no mending: the parser keeps what is
//! inside them. Only the declaration at the cursor is checked.

use std::sync::Arc;

use super::World;
use crate::diagnostic::Diagnostics;
use crate::keli::resolve::{self, Annotations, Scope};
use crate::keli::syntax::{
    self, Binding, DeclarationId, DeclarationKind, Expr, Nodes, Selector, Step, StepId, StepKind,
};
use crate::keli::types::Probe;
use crate::keli::{self, Parsed};
use crate::project::Build;
use crate::source::{FileId, Source, Span};

/// A text that need not be in any file, and what it may use besides its own imports.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub source: &'a Source,
    pub earlier: &'a [FileId],
}

#[derive(Clone, Copy)]
pub struct Draft<'a> {
    pub world: World<'a>,
    annotations: &'a Annotations,
    pub declaration: DeclarationId,
    /// Those at the cursor: the declaration's, or those of a fragment after it.
    pub nodes: &'a Nodes,
}

/// What takes the place of a missing word. Its own word starts where that would, and is one byte long.
#[derive(Clone, Copy)]
pub enum StandIn {
    Word(Span),
    /// A keyword that goes on with a call.
    Part(Span),
}

pub fn with_draft<T>(
    build: &mut Build,
    text: Text,
    stand_in: Option<StandIn>,
    offset: u32,
    answer: impl FnOnce(Draft) -> Option<T>,
) -> Option<T> {
    let mut mended = text.source.text.clone();
    match stand_in {
        Some(StandIn::Word(gap)) => mended.replace_range(gap.range(), "_ "),
        Some(StandIn::Part(gap)) => mended.replace_range(gap.range(), "_(_) "),
        None => {}
    }
    let (tree, source) = (syntax::parse_quietly(&mended), Source::new(text.source.file, mended));
    let parsed =
        Parsed { source: Arc::new(source), tree, diagnostics: Vec::new(), has_calls: false };
    let links = build.link(&parsed, text.earlier);
    let imports = keli::imports(&links.direct, &build.modules, links.is_incomplete);
    let (own, annotations) = resolve::resolve(
        Arc::clone(&parsed.source),
        &parsed.tree,
        &imports,
        &mut Diagnostics::default(),
    );
    let world =
        World { scope: Scope { own: &own, imports: &imports }, own_tree: &parsed.tree, build };
    let declaration = parsed.tree.declaration_at(offset)?;
    let holds_cursor =
        |nodes: &&Nodes| nodes.all::<Expr>().iter().any(|expr| expr.span.touches(offset));
    let fragment = parsed
        .tree
        .fragments
        .iter()
        .find(holds_cursor)
        .filter(|_| !parsed.tree[declaration].span.touches(offset));
    let nodes = fragment.unwrap_or(&parsed.tree[declaration].nodes);
    answer(Draft { world, annotations: &annotations, declaration, nodes })
}

impl<'a> Draft<'a> {
    pub fn probe(self, hole: Option<StepId>) -> Probe<'a> {
        Probe::new(
            self.world.scope,
            self.world.own_tree,
            self.annotations,
            self.declaration,
            hole.filter(|_| self.is_checked()),
        )
    }

    /// Whether a probe has types for the nodes. A fragment is never checked.
    pub fn is_checked(self) -> bool {
        std::ptr::eq(self.nodes, &self.world.own_tree[self.declaration].nodes)
    }

    /// `Point = $.x(Box.` is a constant or a type by what is yet to come, and only its name hints.
    pub fn may_declare_type(self) -> bool {
        matches!(&self.world.own_tree[self.declaration].kind, DeclarationKind::Definition(definition)
            if definition.name.name.as_str().starts_with(char::is_uppercase))
    }

    /// Whether a type, and not a value, is written here.
    pub fn is_in_type(self, offset: u32) -> bool {
        let (nodes, declaration) = (self.nodes, &self.world.own_tree[self.declaration]);
        let takes_type = |selector: Selector| {
            selector.name == "as"
                || (selector.name == "decode" && !self.world.scope.has_own_decode())
        };
        let casts = nodes.all::<Step>().iter().filter_map(|step| match step.kind {
            StepKind::Call(call) if takes_type(call.selector) => nodes.arguments(call).next(),
            _ => None,
        });
        let mut annotations =
            nodes.all::<Binding>().iter().filter_map(|binding| binding.annotation).chain(casts);
        let is_in_head = offset < declaration.nodes[declaration.body()].span.start;
        let declares_type = matches!(declaration.kind, DeclarationKind::Definition(_))
            && !self.world.scope.own.definition_at(self.declaration).is_constant();
        is_in_head
            || declares_type
            || annotations.any(|annotation| nodes[annotation].span.touches(offset))
    }
}
