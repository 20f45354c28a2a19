//! Encodes the printer's mappings as a version 3 source map.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use swc_sourcemap::{RawToken, SourceMap};

use super::Printed;
use crate::source::{LineIndex, Source};

/// The map as JSON. It holds the source's text and calls the file `name`.
pub fn source_map(printed: &Printed, source: &Source, name: &str) -> String {
    let lines = LineIndex::new(&printed.code);
    let tokens = printed.mappings.iter().map(|mapping| {
        let (to, from) = (lines.position(mapping.generated), source.position(mapping.original));
        RawToken {
            dst_line: to.line,
            dst_col: to.column,
            src_line: from.line,
            src_col: from.column,
            src_id: 0,
            name_id: u32::MAX,
            is_range: false,
        }
    });
    let (sources, contents) =
        (vec![name.to_owned().into()], vec![Some(source.text.clone().into())]);
    let mut json = Vec::new();
    SourceMap::new(None, tokens.collect(), Vec::new(), sources, Some(contents))
        .to_writer(&mut json)
        .expect("writing to a vector cannot fail");
    String::from_utf8(json).expect("JSON is UTF-8")
}

/// The last line of a program that carries its own map.
pub fn inline_comment(map: &str) -> String {
    let data = BASE64_STANDARD.encode(map);
    format!("//# sourceMappingURL=data:application/json;charset=utf-8;base64,{data}\n")
}
