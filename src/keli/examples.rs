//! Finds the examples in a module's docstrings, and makes a program of them for `keli test`.
//!
//! Each becomes an evaluated declaration at the very place where it stands. So it sees all that the
//! module sees, and diagnostics, stack traces and coverage need no translation.
//!
//! ```text
//! """Twice the number.
//!                             →
//!     2.twice // 4"""              =   2.twice // 4
//! (n Int).twice = n.*(2)           (n Int).twice = n.*(2)
//! ```

use std::ops::Range;

use super::syntax::Tree;
use crate::source::Source;

const QUOTES: &str = "\"\"\"";

pub struct Example {
    /// Of its first line, from 1.
    pub line: u32,
    /// Its lines in full, up to the `//`, with an `=` in the margin.
    pub declaration: String,
    pub result: String,
}

pub struct Examples {
    pub examples: Vec<Example>,
    /// The module's text, with the examples in place of the docstrings that hold them.
    pub program: String,
}

pub fn extract(source: &Source, tree: &Tree) -> Examples {
    let text = &source.text;
    let (mut examples, mut program, mut copied) = (Vec::new(), String::new(), 0);
    for declaration in &tree.declarations {
        // Type variables may stand before a docstring. They move behind it, to stay with their function.
        let mut head = declaration.span.start as usize;
        for &docstring in &declaration.docs {
            let span = declaration.nodes[docstring].span;
            let (start, end) = (span.start as usize, span.end as usize);
            let body = text[start..end].strip_prefix(QUOTES).and_then(|it| it.strip_suffix(QUOTES));
            let Some(body) = body else { continue };
            let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
            let lines: Vec<_> = body.split('\n').collect();
            let found = find(&lines, indentation(&text[line_start..]));
            if found.is_empty() {
                continue;
            }
            let before = &text[head.min(start)..start];
            program += &text[copied..head.min(start)];
            program.extend(before.matches('\n'));
            let (mut kept, first_line) =
                (vec![String::new(); lines.len()], source.position(span.start).line);
            for (range, code, result) in found {
                let written = lines[range.start..range.end - 1].iter().copied().chain([code]);
                let declaration = evaluated(&written.collect::<Vec<_>>().join("\n"));
                kept.splice(range.clone(), declaration.split('\n').map(String::from));
                let has_code_after = range.end == lines.len()
                    && !(before.is_empty() && text[end..].starts_with('\n'));
                if !has_code_after {
                    kept[range.end - 1] += &format!(" // {result}");
                }
                let line = first_line + range.start as u32 + 1;
                examples.push(Example { line, declaration, result: result.into() });
            }
            program += &kept.join("\n");
            for line in before.lines() {
                program += " ";
                program += split_result(line).map_or(line, |(code, _)| code);
            }
            (copied, head) = (end, head.max(end));
        }
    }
    program += &text[copied..];
    Examples { examples, program }
}

/// Each example's lines, the code on its last one, and its result. An example is indented by four
/// columns more than the `margin`, and goes on in lines that are deeper or close a bracket.
fn find<'a>(lines: &[&'a str], margin: usize) -> Vec<(Range<usize>, &'a str, &'a str)> {
    let (mut found, mut open) = (Vec::new(), None);
    for (index, line) in lines.iter().enumerate().skip(1) {
        let depth = indentation(line);
        if depth < margin + 4 || line.trim().is_empty() {
            open = None;
            continue;
        }
        let continues = |&first: &usize| {
            depth > indentation(lines[first]) || line.trim_start().starts_with([')', ']'])
        };
        let first = open.filter(continues).unwrap_or(index);
        open = Some(first);
        if let Some((code, result)) = split_result(line)
            && !result.is_empty()
            && !code.is_empty()
        {
            found.push((first..index + 1, code, result));
            open = None;
        }
    }
    found
}

fn indentation(line: &str) -> usize {
    let width = |character| match character {
        ' ' => Some(1),
        '\t' => Some(4),
        _ => None,
    };
    line.chars().map_while(width).sum()
}

/// Splits at the first `//` that is outside strings and follows white space, as that of a URL does not.
fn split_result(line: &str) -> Option<(&str, &str)> {
    let (mut is_quoted, mut characters) = (false, line.char_indices());
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => _ = characters.next(),
            ' ' | '\t' if !is_quoted && line[at + 1..].starts_with("//") => {
                return Some((line[..at].trim_end(), line[at + 3..].trim()));
            }
            _ => {}
        }
    }
    None
}

/// `code` starts with white space, so the `=` moves nothing.
fn evaluated(code: &str) -> String {
    match code.trim_start().starts_with("= ") {
        true => code.into(),
        false => format!("={}", &code[1..]),
    }
}
