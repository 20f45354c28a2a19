//! Parses a large file in stretches, side by side, and joins their trees into the one tree.
//!
//! Where a declaration starts can only be guessed without parsing what is before it. So each guess is
//! verified: the stretch before it must end exactly there. If one does not, the file is parsed from
//! the start in one go.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::parser::parse_stretch;
use super::{DeclarationKind, ExprKind, Generic, Id, NodeCounts, StepKind, Tree};
use crate::parallel;
use crate::source::Span;

/// In bytes.
pub(super) const SIZE: usize = 16 << 10;

/// Nodes of one kind. The first stretch may be one huge declaration, and so a poor sample.
const MOST_RESERVED: usize = 1 << 20;

/// What a stretch with a diagnostic leads to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Faults {
    /// The wording of a diagnostic may depend on what lies outside its stretch.
    Refuse,
    Ignore,
}

pub(super) fn parse(text: &str, size: usize, faults: Faults) -> Option<Tree> {
    let stretches = guess_stretches(text, size);
    parallel::is_worthwhile(stretches.len()).then(|| parse_and_join(text, stretches, faults))?
}

/// Gives the same on any number of cores.
fn parse_and_join(text: &str, stretches: Vec<Span>, faults: Faults) -> Option<Tree> {
    let (mut whole, count) = (Tree::default(), stretches.len());
    let has_failed = AtomicBool::new(false);
    let parse = |stretch: Span| {
        let parsed = (!has_failed.load(Relaxed)).then(|| parse_stretch(text, stretch))?;
        let is_acceptable = faults == Faults::Ignore || parsed.diagnostics.is_empty();
        if !is_acceptable || parsed.end != stretch.end {
            has_failed.store(true, Relaxed);
        }
        Some(parsed.tree)
    };
    parallel::stream(stretches, parse, |tree| {
        let Some(tree) = tree else { return };
        if whole.declarations.is_empty() {
            whole.reserve_like(&tree, count);
        }
        whole.append(tree);
    });
    (!has_failed.into_inner()).then_some(whole)
}

/// Cuts where an unindented line follows a blank one.
fn guess_stretches(text: &str, size: usize) -> Vec<Span> {
    let (mut stretches, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = text.as_bytes().get(start + size..).unwrap_or_default();
        let cut = rest.windows(3).position(|bytes| {
            matches!(bytes, [b'\n', b'\n', b'(' | b'{' | b'"' | b'A'..=b'Z' | b'a'..=b'z'])
        });
        let end = cut.map_or(text.len(), |cut| start + size + cut + 2);
        stretches.push(Span::from(start..end));
        start = end;
    }
    stretches
}

impl Tree {
    /// Makes room for so many trees like `sample`, and a little more.
    fn reserve_like(&mut self, sample: &Self, trees: usize) {
        let room = |nodes: usize| (nodes * trees / 8 * 9).min(MOST_RESERVED);
        self.declarations.reserve(room(sample.declarations.len()));
        self.exprs.reserve(room(sample.exprs.len()));
        self.steps.reserve(room(sample.steps.len()));
        self.parts.reserve(room(sample.parts.len()));
        self.branches.reserve(room(sample.branches.len()));
        self.bindings.reserve(room(sample.bindings.len()));
    }

    /// Each id in `later` moves up by the number of such nodes that are here already.
    fn append(&mut self, mut later: Self) {
        let NodeCounts { exprs, steps, bindings } = self.node_counts();
        let (parts, texts) = (self.parts.len(), self.texts.len());
        for expr in &mut later.exprs {
            match &mut expr.kind {
                ExprKind::Missing | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Name(_) => {}
                ExprKind::String(text) => *text += texts,
                ExprKind::Local(binding) => *binding += bindings,
                ExprKind::Array(items) => *items += self.items.len(),
                ExprKind::Object(properties) => *properties += parts,
                ExprKind::Paren(inner) => *inner += exprs,
                ExprKind::Lambda { parameter, body } => {
                    *parameter += bindings;
                    *body += exprs;
                }
                ExprKind::Chain { head, steps: links } => {
                    *head += exprs;
                    *links += steps;
                }
            }
        }
        for step in &mut later.steps {
            match &mut step.kind {
                StepKind::Call(call) => call.parts += parts,
                StepKind::Match(branches) => *branches += self.branches.len(),
                StepKind::Missing => {}
            }
        }
        for branch in &mut later.branches {
            Id::shift(&mut branch.binding, bindings);
            branch.body += exprs;
        }
        for binding in &mut later.bindings {
            Id::shift(&mut binding.annotation, exprs);
            Id::shift(&mut binding.outer, bindings);
        }
        later.parts.iter_mut().for_each(|part| Id::shift(&mut part.argument, exprs));
        later.items.iter_mut().chain(&mut later.inner_annotations).for_each(|expr| *expr += exprs);
        later.texts.iter_mut().for_each(|text| Id::shift(&mut text.scope, bindings));
        let move_generics = |generics: &mut [Generic]| {
            generics.iter_mut().for_each(|generic| generic.constraint += exprs)
        };
        for declaration in &mut later.declarations {
            let end = declaration.end;
            declaration.end = NodeCounts {
                exprs: end.exprs + exprs,
                steps: end.steps + steps,
                bindings: end.bindings + bindings,
            };
            declaration.docs.iter_mut().for_each(|text| *text += texts);
            match &mut declaration.kind {
                DeclarationKind::Import { expr, path } => {
                    *expr += exprs;
                    Id::shift(path, texts);
                }
                DeclarationKind::Evaluated(expr) => *expr += exprs,
                DeclarationKind::Definition(definition) => {
                    move_generics(&mut definition.generics);
                    definition.body += exprs;
                }
                DeclarationKind::Function(function) => {
                    move_generics(&mut function.generics);
                    for parameter in &mut function.parameters {
                        parameter.binding += bindings;
                        Id::shift(&mut parameter.docs, texts);
                    }
                    Id::shift(&mut function.returns, exprs);
                    Id::shift(&mut function.return_docs, texts);
                    function.body += exprs;
                }
            }
        }
        let Self {
            declarations,
            exprs,
            steps,
            parts,
            items,
            branches,
            bindings,
            texts,
            inner_annotations,
            comments,
            swallowed,
        } = later;
        self.declarations.extend(declarations);
        self.exprs.extend(exprs);
        self.steps.extend(steps);
        self.parts.extend(parts);
        self.items.extend(items);
        self.branches.extend(branches);
        self.bindings.extend(bindings);
        self.texts.extend(texts);
        self.inner_annotations.extend(inner_annotations);
        self.comments.extend(comments);
        self.swallowed.extend(swallowed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = r#"
= module.import("Other") // A comment.

"Docs."
{A Type} (this Box.of(A)) "Its docs." .f(n Int) | Int "The result." = this.
    if(.With(x)): ([n, 1].select(y Int | (y)).length)
    else ($.a(ffi.javascript("k$n")).a)

Pair.of(A Type) = $.left(A) right(A)
"#;

    fn whole(text: &str) -> String {
        format!("{:?}", parse_stretch(text, Span::from(0..text.len())).tree)
    }

    /// Not through `parse`, which on one core gives no tree for any text.
    fn joined(text: &str, size: usize, faults: Faults) -> Option<String> {
        let stretches = guess_stretches(text, size);
        parse_and_join(text, stretches, faults).map(|tree| format!("{tree:?}"))
    }

    #[test]
    fn stretches_join_to_the_tree_of_the_whole() {
        let text = SAMPLE.repeat(6);
        for size in (1..text.len()).step_by(37) {
            assert_eq!(joined(&text, size, Faults::Refuse), Some(whole(&text)));
        }
    }

    #[test]
    fn a_wrong_guess_gives_no_tree() {
        for trap in [
            "x = \"\"\"\n\ny = 1\n\"\"\"",
            "/*\n\ny = 1\n*/",
            "\"Docs.\"\n\ny = 1",
            "x = 1.f\n\n(2)",
            "x =\n\ny\n= 1",
        ] {
            let text = format!("{SAMPLE}\n{trap}\n{SAMPLE}");
            for faults in [Faults::Refuse, Faults::Ignore] {
                assert_eq!(joined(&text, 1, faults), None, "{trap}");
            }
        }
    }

    #[test]
    fn half_typed_code_gives_the_tree_of_the_whole() {
        let text = format!("{SAMPLE}{SAMPLE}\nx = [1].select(._ \n{SAMPLE}{SAMPLE}");
        assert_eq!(joined(&text, 1, Faults::Refuse), None);
        assert_eq!(joined(&text, 1, Faults::Ignore), Some(whole(&text)));
    }
}
