//! Collects the tokens of swc's printer and of the lean tree's, and lays them out as a person would.
//!
//! swc puts every property and every item on a line of its own and leaves out a few usual spaces.
//! This writer folds short literals back onto one line and notes where each mapped node starts.

use std::io::Result;

use swc_core::common::{BytePos, Span};
use swc_core::ecma::codegen::text_writer::WriteJs;

use super::Printed;
use crate::source;

/// The deepest there is. With no bound, output could grow with the square of the input.
const INDENTATION: &str = "                                                                ";
const LINE_WIDTH: usize = 100;

/// An offset into the source, for the source map.
pub type Position = Option<u32>;

/// The source text that a function or a branch stands for, if it stands for any.
///
/// V8 counts runs of stretches of code, and a coverage tool looks up the first and the last character of
/// each in the source map. So those two are mapped to the ends of the region.
pub type Region = Option<source::Span>;

/// Byte offsets of one node in the printed code and in the source.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub generated: u32,
    pub original: u32,
    pub edge: Option<Edge>,
}

/// Of a function or a branch.
#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
}

#[derive(Default)]
pub struct Writer {
    code: String,
    /// The indentation of each open list: one more than that of the line which opened it.
    levels: Vec<usize>,
    /// The indentation of the last line that has text.
    line_level: usize,
    line_start: usize,
    pub writes_types: bool,
    with_mappings: bool,
    mappings: Vec<Mapping>,
    /// The origin of the next token, which may yet be preceded by indentation.
    next_origin: Option<(u32, Option<Edge>)>,
    brackets: Vec<Bracket>,
    /// The line ends, each with the indentation after it, inside the brackets that may still fold.
    breaks: Vec<(usize, usize)>,
    /// Room to work in while folding.
    unfolded: String,
    /// Where the last `while`, `for` or `switch` ended.
    keyword_end: usize,
}

struct Bracket {
    line_level: usize,
    line_start: usize,
    first_break: usize,
    can_fold: bool,
}

impl Writer {
    pub fn new(with_mappings: bool) -> Self {
        Self { with_mappings, ..Self::default() }
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.code.reserve(bytes);
    }

    pub fn end_line(&mut self) {
        if self.code.len() > self.line_start {
            self.code.push('\n');
            self.line_start = self.code.len();
        }
    }

    pub fn blank_line(&mut self) {
        if !self.code.is_empty() && !self.code.ends_with("\n\n") {
            self.code.push('\n');
            self.line_start = self.code.len();
        }
    }

    pub fn comment(&mut self, comment: &str) {
        self.code.push_str(comment);
        self.end_line();
    }

    pub fn offset(&self) -> usize {
        self.code.len()
    }

    pub fn since(&self, offset: usize) -> Printed {
        let first = self.mappings.partition_point(|at| (at.generated as usize) < offset);
        let moved = |at: &Mapping| Mapping { generated: at.generated - offset as u32, ..*at };
        let mappings = self.mappings[first..].iter().map(moved).collect();
        Printed { code: self.code[offset..].to_owned(), mappings }
    }

    pub fn append(&mut self, lines: &Printed) {
        let shift = self.code.len() as u32;
        let moved = |at: &Mapping| Mapping { generated: at.generated + shift, ..*at };
        self.mappings.extend(lines.mappings.iter().map(moved));
        self.code.push_str(&lines.code);
        self.line_start = self.code.len();
    }

    pub fn finish(self) -> Printed {
        Printed { code: self.code, mappings: self.mappings }
    }

    #[inline(always)]
    fn write(&mut self, text: &str) -> Result<()> {
        self.put(text);
        Ok(())
    }

    #[inline(always)]
    pub fn put(&mut self, text: &str) {
        if self.code.len() == self.line_start {
            self.indent(self.levels.last().copied().unwrap_or_default());
        }
        self.map_next_token();
        // Most tokens are one byte, which is not worth a call of `memcpy`.
        match *text.as_bytes() {
            [byte @ ..=0x7F] => self.code.push(byte.into()),
            _ => self.code.push_str(text),
        }
    }

    pub fn ends_with(&self, text: &str) -> bool {
        self.code.ends_with(text)
    }

    /// Starts a line that is indented more than the last one, as are those after it.
    pub fn indent_lines(&mut self) {
        self.levels.push(self.line_level + 1);
        self.end_line();
    }

    pub fn outdent_lines(&mut self) {
        self.levels.pop();
        self.end_line();
    }

    /// Opens a bracket whose items each have a line.
    pub fn open_list(&mut self, opener: &str, can_fold: bool) {
        self.put(opener);
        self.push_bracket(can_fold);
        self.indent_lines();
    }

    pub fn close_list(&mut self, closer: char) {
        self.outdent_lines();
        self.close_bracket(closer);
    }

    #[inline(always)]
    fn map_next_token(&mut self) {
        if let Some((original, edge)) = self.next_origin.take() {
            self.map(self.code.len(), original, edge);
        }
    }

    /// A place in the code has one mapping, the latest.
    fn map(&mut self, generated: usize, original: u32, edge: Option<Edge>) {
        let generated = generated as u32;
        self.mappings.pop_if(|last| last.generated == generated);
        self.mappings.push(Mapping { generated, original, edge });
    }

    #[inline(always)]
    pub fn map_next(&mut self, at: Position) {
        if let Some(at) = at.filter(|_| self.with_mappings) {
            self.next_origin = Some((at, None));
        }
    }

    /// The next token is the first or the last of a region.
    pub fn map_edge(&mut self, edge: Edge, region: Region) {
        if let Some(span) = region.filter(|_| self.with_mappings) {
            let at = if let Edge::Start = edge { span.start } else { span.end };
            self.next_origin = Some((at, Some(edge)));
        }
    }

    /// V8 starts an arm at the operator that has just been written.
    pub fn map_operator(&mut self, arm: source::Span) {
        if self.with_mappings {
            let operand_end = self.code.trim_end_matches([' ', '?', ':', '&', '|']).len();
            self.map(operand_end, arm.start, Some(Edge::Start));
        }
    }

    /// An expression has no token of its own to end a region, so its last character does.
    pub fn map_end(&mut self, region: Region) {
        if let Some(span) = region.filter(|_| self.with_mappings) {
            let last = self.code.char_indices().next_back().map_or(0, |(last, _)| last);
            // Foreign code leaves the end of its last node here.
            self.next_origin = None;
            self.map(last, span.end, Some(Edge::End));
        }
    }

    #[inline(always)]
    fn write_at(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        if let Some(span) = span {
            self.add_srcmap(span.lo)?;
        }
        self.write(text)
    }

    /// The body of a loop, if it has no braces, would touch the loop's head.
    #[inline(always)]
    fn write_word(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        if self.code.as_bytes().last() == Some(&b')') {
            self.code.push(' ');
        }
        self.write_at(span, text)
    }

    #[inline(never)]
    fn indent(&mut self, level: usize) {
        self.line_level = level;
        // A copy of a fixed length needs no call of `memcpy`.
        let end = self.code.len() + INDENTATION.len().min(2 * level);
        self.code.push_str(INDENTATION);
        self.code.truncate(end);
        if self.brackets.last().is_some_and(|bracket| bracket.can_fold) {
            self.breaks.push((self.line_start - 1, self.code.len()));
        }
    }

    fn open_bracket(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        let follows_case = text == "{" && self.code.ends_with(":\n");
        if follows_case {
            self.code.pop();
            self.line_start = 0;
        }
        let is_spaced = text == "{" && self.code.ends_with([')', ':']);
        self.write_at(span, if is_spaced { " {" } else { text })?;
        self.push_bracket(!follows_case);
        Ok(())
    }

    fn push_bracket(&mut self, can_fold: bool) {
        let (line_level, line_start, first_break) =
            (self.line_level, self.line_start, self.breaks.len());
        self.brackets.push(Bracket { line_level, line_start, first_break, can_fold });
    }

    fn forbid_folding(&mut self) {
        if let Some(bracket) = self.brackets.last_mut() {
            bracket.can_fold = false;
        }
    }

    fn close_bracket(&mut self, closer: char) {
        if self.code.len() == self.line_start {
            self.indent(self.brackets.last().map_or(0, |bracket| bracket.line_level));
        }
        self.map_next_token();
        self.code.push(closer);
        let Some(bracket) = self.brackets.pop() else { return };
        let breaks = &self.breaks[bracket.first_break..];
        let saved: usize = breaks.iter().map(|(start, end)| end - start - 1).sum();
        if bracket.can_fold && self.code.len() - saved - bracket.line_start <= LINE_WIDTH {
            self.fold(bracket.first_break, closer == '}');
            self.line_start = bracket.line_start;
        } else if self.line_start != bracket.line_start {
            self.forbid_folding();
        }
        self.breaks.truncate(bracket.first_break);
    }

    /// Replaces the line ends from the nth break on by spaces; the outer two only if `is_padded`.
    fn fold(&mut self, first_break: usize, is_padded: bool) {
        let breaks = &self.breaks[first_break..];
        let Some(&(start, _)) = breaks.first() else { return };
        let old_end = self.code.len();
        self.unfolded.clear();
        self.unfolded.push_str(&self.code[start..]);
        self.code.truncate(start);
        let inside =
            self.mappings.iter().rev().take_while(|mapping| mapping.generated as usize > start);
        let mut mapping = self.mappings.len() - inside.count();
        for (index, &(_, from)) in breaks.iter().enumerate() {
            let to = breaks.get(index + 1).map_or(old_end, |&(next, _)| next);
            if is_padded || (index > 0 && index + 1 < breaks.len()) {
                self.code.push(' ');
            }
            while let Some(moved) =
                self.mappings.get_mut(mapping).filter(|at| (at.generated as usize) < to)
            {
                moved.generated -= (from - self.code.len()) as u32;
                mapping += 1;
            }
            self.code.push_str(&self.unfolded[from - start..to - start]);
        }
    }
}

impl WriteJs for Writer {
    fn increase_indent(&mut self) -> Result<()> {
        self.levels.push(self.line_level + 1);
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result<()> {
        self.levels.pop();
        Ok(())
    }

    fn write_semi(&mut self, _: Option<Span>) -> Result<()> {
        // In a type, a semicolon only separates properties.
        if !self.writes_types {
            self.forbid_folding();
        }
        self.write(";")
    }

    fn write_space(&mut self) -> Result<()> {
        self.write(" ")
    }

    fn write_keyword(&mut self, span: Option<Span>, keyword: &'static str) -> Result<()> {
        self.write_word(span, keyword)?;
        match keyword {
            "while" | "for" | "switch" => self.keyword_end = self.code.len(),
            "finally" => self.code.push(' '),
            _ => {}
        }
        Ok(())
    }

    fn write_operator(&mut self, span: Option<Span>, operator: &str) -> Result<()> {
        self.write_at(span, operator)
    }

    fn write_param(&mut self, text: &str) -> Result<()> {
        self.write(text)
    }

    fn write_property(&mut self, text: &str) -> Result<()> {
        self.write(text)
    }

    fn write_line(&mut self) -> Result<()> {
        self.end_line();
        Ok(())
    }

    fn write_lit(&mut self, span: Span, text: &str) -> Result<()> {
        self.write_at(Some(span), text)
    }

    fn write_comment(&mut self, text: &str) -> Result<()> {
        self.write(text)
    }

    fn write_str_lit(&mut self, span: Span, text: &str) -> Result<()> {
        self.write_at(Some(span), text)
    }

    fn write_str(&mut self, text: &str) -> Result<()> {
        self.write(text)
    }

    fn write_symbol(&mut self, span: Span, text: &str) -> Result<()> {
        self.write_word(Some(span), text)
    }

    #[inline(always)]
    fn write_punct(&mut self, span: Option<Span>, text: &'static str, _: bool) -> Result<()> {
        match text {
            "(" if self.keyword_end == self.code.len() && self.keyword_end > 0 => self.write(" ("),
            "|" if self.writes_types => {
                self.code.pop();
                self.end_line();
                self.indent(1);
                self.write("|")
            }
            "=>" if self.writes_types => self.write(text),
            "=>" if self.code.ends_with(' ') => self.write("=> "),
            "=>" => self.write(" => "),
            "{" | "${" | "[" => self.open_bracket(span, text),
            "}" | "]" => {
                self.close_bracket(text.as_bytes()[0].into());
                Ok(())
            }
            _ => self.write_at(span, text),
        }
    }

    fn care_about_srcmap(&self) -> bool {
        self.with_mappings
    }

    fn add_srcmap(&mut self, position: BytePos) -> Result<()> {
        self.map_next(position.0.checked_sub(1).filter(|_| !position.is_pure()));
        Ok(())
    }

    /// Spares swc a search of every name for escapes, which no name here has.
    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }

    fn commit_pending_semi(&mut self) -> Result<()> {
        Ok(())
    }
}
