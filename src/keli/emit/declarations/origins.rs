//! Ties each name in the TypeScript declarations to the word that declares it in the Keli source.

use rustc_hash::FxHashMap;

use crate::js::ast::Ident;
use crate::js::{self, NOWHERE, Printed, build};
use crate::keli::syntax::{Expr, ExprKind, Tree};
use crate::source::{Name, Span};

pub struct NameMapping {
    pub generated: Span,
    pub original: Span,
}

pub struct Origins {
    /// Where each key is written in an object or an object type, in the order of the text.
    keys: FxHashMap<Name, Vec<Span>>,
    /// Absent while copying a type of another module, since a mapping cannot lead to another file.
    current: Option<Subject>,
    /// The end of each word that was given out, by its start, which is all that the printer keeps.
    ends: FxHashMap<u32, u32>,
}

/// The declaration, or the tag, that is being described.
#[derive(Clone, Copy)]
struct Subject {
    text: Span,
    name: Span,
}

impl Origins {
    pub fn new(tree: &Tree) -> Self {
        let mut keys = FxHashMap::<_, Vec<_>>::default();
        for nodes in tree.all_nodes() {
            for expr in nodes.all::<Expr>() {
                let ExprKind::Object(parts) = expr.kind else { continue };
                for part in &nodes[parts] {
                    keys.entry(part.keyword.name).or_default().push(part.keyword.span);
                }
            }
        }
        keys.values_mut().for_each(|spans| spans.sort_unstable());
        Self { keys, current: None, ends: FxHashMap::default() }
    }

    pub fn enter(&mut self, text: Span, name: Span) {
        self.current = Some(Subject { text, name });
    }

    /// Moves on to a tag of the union that was entered.
    pub fn advance(&mut self, tag: Span) {
        if let Some(Subject { text, name }) = &mut self.current {
            (text.start, *name) = (tag.start, tag);
        }
    }

    pub fn leave(&mut self) {
        self.current = None;
    }

    /// `name`, leading to the name of the current subject.
    pub fn declared(&mut self, name: Name) -> Ident {
        self.ident(name, self.current.map(|subject| subject.name))
    }

    /// Object types are structural and remember no place. So a key leads to where the subject first
    /// writes it or, if it was inferred from elsewhere, to the subject's name.
    pub fn key(&mut self, key: Name) -> Ident {
        let spans = self.keys.get(&key).map_or(&[][..], Vec::as_slice);
        let word = self.current.map(|Subject { text, name }| {
            let first = spans.get(spans.partition_point(|span| span.start < text.start));
            first.copied().filter(|span| span.end <= text.end).unwrap_or(name)
        });
        self.ident(key, word)
    }

    fn ident(&mut self, name: Name, word: Option<Span>) -> Ident {
        self.ends.extend(word.map(|word| (word.start, word.end)));
        build::ident(name.atom(), word.map_or(NOWHERE, |word| js::origin(word.start)))
    }

    pub fn mappings(&self, printed: &Printed) -> Vec<NameMapping> {
        let mappings = printed.mappings().map(|(generated, original)| {
            // A name is printed as an identifier, or else in quotes, of which it holds none itself.
            let rest = &printed.code[generated as usize..];
            let length = match rest.strip_prefix('"') {
                Some(quoted) => quoted.find('"').map(|end| end + 2),
                None => rest.find([' ', ':', '?', '(', '<']),
            };
            NameMapping {
                generated: Span::new(generated, generated + length.unwrap_or_default() as u32),
                original: Span::new(original, self.ends[&original]),
            }
        });
        mappings.collect()
    }
}
