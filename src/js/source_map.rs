//! Encodes the printer's mappings as a version 3 source map.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use swc_sourcemap::{RawToken, SourceMap};

use super::writer::{Edge, Mapping};
use super::{LIBRARY, Printed};
use crate::source::{LineIndex, Source};

/// Ends the mapping before it, which would otherwise reach on into the library's code.
const NO_SOURCE: u32 = u32::MAX;

/// The map as JSON. It holds the source's text and calls the file `name`, a URL. Code from the standard
/// library is left unmapped, unless it is to have a source of its own.
pub fn source_map(printed: &Printed, source: &Source, name: &str, maps_library: bool) -> String {
    let lines = LineIndex::new(&printed.code);
    let library_id = if maps_library { 1 } else { NO_SOURCE };
    let tokens = printed.mappings.iter().map(|mapping| {
        let is_library = mapping.original == LIBRARY;
        let (to, from) = (
            lines.position(mapping.generated),
            source.position(if is_library { 0 } else { widened(mapping, &source.text) }),
        );
        RawToken {
            dst_line: to.line,
            dst_col: to.column,
            src_line: from.line,
            src_col: from.column,
            src_id: if is_library { library_id } else { 0 },
            name_id: u32::MAX,
            is_range: false,
        }
    });
    let library = maps_library.then_some(("keli:std", "// Keli's standard library\n"));
    let files = [(name, source.text.as_str())].into_iter().chain(library);
    let (sources, contents) =
        files.map(|(name, text)| (name.to_owned().into(), Some(text.to_owned().into()))).unzip();
    let mut json = Vec::new();
    SourceMap::new(None, tokens.collect(), Vec::new(), sources, Some(contents))
        .to_writer(&mut json)
        .expect("writing to a vector cannot fail");
    String::from_utf8(json).expect("JSON is UTF-8")
}

/// c8 counts a line only if a region covers all of it, so a region takes in the indentation before it
/// and the punctuation after it. Its end is its last character.
fn widened(mapping: &Mapping, text: &str) -> u32 {
    let Some(edge) = mapping.edge else { return mapping.original };
    let (before, after) = text.split_at(mapping.original as usize);
    let offset = match edge {
        Edge::Start => {
            let rest = before.trim_end_matches([' ', '\t', '.', '(']);
            if rest.is_empty() || rest.ends_with('\n') { rest.len() } else { before.len() }
        }
        Edge::End => {
            let rest = after.trim_start_matches([' ', '\t', ')', ']', ',', '.']);
            let ends_line =
                rest.is_empty() || rest.starts_with(['\r', '\n']) || rest.starts_with("//");
            let covered = if ends_line { &text[..text.len() - rest.len()] } else { before };
            covered.char_indices().next_back().map_or(0, |(last, _)| last)
        }
    };
    offset as u32
}

/// A file's name as a relative URL.
pub fn name_as_url(name: &str) -> String {
    let escaped = |character: char| match character {
        '\0'..=' ' | '%' | '#' | '?' | ':' | '\\' => format!("%{:02X}", character as u32),
        _ => character.into(),
    };
    name.chars().map(escaped).collect()
}

/// The last line of a program that carries its own map.
pub fn inline_comment(map: &str) -> String {
    let data = BASE64_STANDARD.encode(map);
    format!("//# sourceMappingURL=data:application/json;charset=utf-8;base64,{data}\n")
}
