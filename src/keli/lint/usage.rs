//! The uses that several lints ask about, and the edit that removes what has none.

use rustc_hash::FxHashSet;

use crate::keli::Module;
use crate::keli::resolve::Scope;
use crate::keli::syntax::lexer::is_name_character;
use crate::keli::syntax::{BindingId, Declaration, DeclarationId, Expr, ExprKind, Selector};
use crate::keli::types::Target;
use crate::source::Span;

pub(super) struct Usage {
    bindings: FxHashSet<(DeclarationId, BindingId)>,
    /// The names and operators in the examples of docstrings. Examples are not checked with their
    /// module, so a word counts as a use of everything that is spelled so.
    example_words: FxHashSet<String>,
    /// Those of the functions of every interface that the module can come across.
    members: FxHashSet<Selector>,
}

impl Usage {
    pub fn of(module: &Module, scope: Scope) -> Self {
        let tree = &module.parsed.tree;
        let (mut bindings, mut example_words) = (FxHashSet::default(), FxHashSet::default());
        for id in tree.ids() {
            for expr in tree[id].nodes.all::<Expr>() {
                if let ExprKind::Local(binding) = expr.kind {
                    bindings.insert((id, binding));
                }
            }
            let docs = tree.docs(id).unwrap_or_default();
            let examples = docs.lines().filter(|line| line.starts_with([' ', '\t']));
            example_words.extend(examples.flat_map(words).map(String::from));
        }
        for foreign in module.inference.foreign() {
            for &(_, target) in &foreign.mentions {
                if let Target::Local(binding) = target {
                    bindings.insert((foreign.owner, binding));
                }
            }
        }
        let modules = scope.reached().map(|file| scope.module(file));
        let members = (modules.chain([scope.own, scope.library()]))
            .flat_map(|module| &module.functions)
            .filter(|function| function.member().is_some())
            .map(|function| function.selector);
        Self { bindings, example_words, members: members.collect() }
    }

    pub fn is_used(&self, declaration: DeclarationId, binding: BindingId) -> bool {
        self.bindings.contains(&(declaration, binding))
    }

    pub fn has_examples(&self) -> bool {
        !self.example_words.is_empty()
    }

    pub fn is_in_example(&self, word: &str) -> bool {
        self.example_words.contains(word)
    }

    /// Whether a function of this name belongs to an interface, or may be how a type meets one.
    pub fn is_member(&self, selector: Selector) -> bool {
        self.members.contains(&selector)
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let ends_operator =
        |next: char| is_name_character(next) || next.is_whitespace() || "().,[]\"".contains(next);
    let names = line.split(|next| !is_name_character(next));
    names.chain(line.split(ends_operator)).filter(|word| !word.is_empty())
}

/// What to delete to be rid of a declaration: its docstrings too, and its lines if it has them to itself.
pub(super) fn extent(declaration: &Declaration, text: &str) -> Span {
    let docs = declaration.docs.first().map(|&first| declaration.nodes[first].span);
    let Span { start, end } = docs.unwrap_or(declaration.span).to(declaration.span);
    let (before, after) = (&text[..start as usize], &text[end as usize..]);
    let ends_paragraph = before.is_empty() || before.ends_with("\n\n");
    let line_ends = match after.len() - after.trim_start_matches('\n').len() {
        all if ends_paragraph => all,
        all if before.ends_with('\n') => all.min(1),
        _ => 0,
    };
    Span::new(start, end + line_ends as u32)
}
