//! Translates between offsets in a text and the protocol's lines and columns.

use gen_lsp_types::{Position, Range};

use crate::source::{self, Source, Span};

pub fn offset(source: &Source, Position { line, character }: Position) -> u32 {
    let offset = source.lines().offset(source::Position { line, column: character });
    source.text.floor_char_boundary(offset as usize) as u32
}

pub fn span(source: &Source, range: Range) -> Span {
    let start = offset(source, range.start);
    Span::new(start, offset(source, range.end).max(start))
}

pub fn position(source: &Source, offset: u32) -> Position {
    let source::Position { line, column } = source.position(offset);
    Position::new(line, column)
}

pub fn range(source: &Source, span: Span) -> Range {
    Range::new(position(source, span.start), position(source, span.end))
}
