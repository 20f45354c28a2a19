//! Converts between byte offsets and the lines and UTF-16 columns that JavaScript tools count in.

/// Both numbers count from zero.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Every query is a binary search, so a very long line costs no more than a short one.
#[derive(Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    /// For each character outside ASCII: the offset of its end, and how many more bytes than UTF-16
    /// units the text has up to there.
    surplus: Vec<(u32, u32)>,
    length: u32,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(offset, _)| offset as u32 + 1));
        let mut surplus = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            for (offset, character) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                total += (character.len_utf8() - character.len_utf16()) as u32;
                surplus.push(((offset + character.len_utf8()) as u32, total));
            }
        }
        Self { starts, surplus, length: text.len() as u32 }
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = offset.min(self.length);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units_before(offset).saturating_sub(self.units_before(self.starts[line]));
        Position { line: line as u32, column }
    }

    /// The offset of a position; one past the end of its line or of the text means that end.
    pub fn offset(&self, position: Position) -> u32 {
        let line = self.line_range(position.line);
        let units = self.units_before(line.start).saturating_add(position.column);
        let passed = self.surplus.partition_point(|&(end, surplus)| end - surplus <= units);
        units.saturating_add(self.surplus_of_first(passed)).min(line.end)
    }

    /// The bytes of a line, without its line end.
    pub fn line_range(&self, line: u32) -> std::ops::Range<u32> {
        let start = self.starts.get(line as usize).copied().unwrap_or(self.length);
        start..self.starts.get(line as usize + 1).map_or(self.length, |next| next - 1)
    }

    fn units_before(&self, offset: u32) -> u32 {
        offset - self.surplus_of_first(self.surplus.partition_point(|&(end, _)| end <= offset))
    }

    fn surplus_of_first(&self, characters: usize) -> u32 {
        characters.checked_sub(1).map_or(0, |last| self.surplus[last].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_in_both_directions() {
        let text = "é\n😀é x\n";
        let index = LineIndex::new(text);
        assert_eq!(index.position(text.find('x').unwrap() as u32), Position { line: 1, column: 4 });
        for (offset, _) in text.char_indices() {
            assert_eq!(index.offset(index.position(offset as u32)), offset as u32);
        }
        assert_eq!(index.offset(Position { line: 0, column: 99 }), 2);
    }
}
