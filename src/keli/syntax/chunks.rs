//! Parses a large file in chunks, side by side, and lists their declarations in one tree.
//!
//! Where a declaration starts can only be guessed without parsing what is before it. So each guess is
//! verified: the chunk before it must end exactly there. If one does not, the file is parsed from
//! the start in one go.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::parser::parse_chunk;
use crate::parallel;
use crate::source::Span;

/// In bytes.
pub(super) const SIZE: usize = 16 << 10;

/// What a chunk with a diagnostic leads to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Faults {
    /// The wording of a diagnostic may depend on what lies outside its chunk.
    Refuse,
    Ignore,
}

pub(super) fn parse(text: &str, size: usize, faults: Faults) -> Option<Tree> {
    let chunks = guess_chunks(text, size);
    parallel::is_worthwhile(chunks.len()).then(|| parse_and_join(text, chunks, faults))?
}

/// Gives the same on any number of cores.
fn parse_and_join(text: &str, chunks: Vec<Span>, faults: Faults) -> Option<Tree> {
    let mut whole = Tree::default();
    let has_failed = AtomicBool::new(false);
    let parse = |chunk: Span| {
        let parsed = (!has_failed.load(Relaxed)).then(|| parse_chunk(text, chunk, &[]))?;
        let is_acceptable = faults == Faults::Ignore || parsed.diagnostics.is_empty();
        if !is_acceptable || parsed.end != chunk.end {
            has_failed.store(true, Relaxed);
        }
        Some(parsed.tree)
    };
    parallel::stream(chunks, parse, |tree| {
        let Some(Tree { declarations, fragments, comments, swallowed }) = tree else { return };
        whole.declarations.extend(declarations);
        whole.fragments.extend(fragments);
        whole.comments.extend(comments);
        whole.swallowed.extend(swallowed);
    });
    (!has_failed.into_inner()).then_some(whole)
}

/// Cuts where an unindented line follows a blank one.
fn guess_chunks(text: &str, size: usize) -> Vec<Span> {
    let (mut chunks, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = text.as_bytes().get(start + size..).unwrap_or_default();
        let cut = rest.windows(3).position(|bytes| {
            matches!(bytes, [b'\n', b'\n', b'(' | b'{' | b'"' | b'A'..=b'Z' | b'a'..=b'z'])
        });
        let end = cut.map_or(text.len(), |cut| start + size + cut + 2);
        chunks.push(Span::from(start..end));
        start = end;
    }
    chunks
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = r#"
= module.import("Other") // A comment.

"Docs."
{A Type} (this Box.of(A)) "Its docs." .f(n Int) | Int "The result." = this.
    if(.With(x)): ([n, "\("\(n))")".length].select(y Int | (y)).length)
    else ($.a(ffi.javascript("k$n")).a)

Pair.of(A Type) = $.left(A) right(A)
"#;

    fn whole(text: &str) -> String {
        format!("{:?}", parse_chunk(text, Span::from(0..text.len()), &[]).tree)
    }

    /// Not through `parse`, which on one core gives no tree for any text.
    fn joined(text: &str, size: usize, faults: Faults) -> Option<String> {
        let chunks = guess_chunks(text, size);
        parse_and_join(text, chunks, faults).map(|tree| format!("{tree:?}"))
    }

    #[test]
    fn chunks_join_to_the_tree_of_the_whole() {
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
