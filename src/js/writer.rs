//! Collects the tokens that swc's printer emits, and lays them out as a person would.
//!
//! swc puts every property of every object on a line of its own and leaves out a few usual spaces.
//! This writer folds short objects back onto one line and notes where each mapped node starts.

use std::io::Result;

use swc_core::common::{BytePos, Span};
use swc_core::ecma::codegen::text_writer::WriteJs;

use super::Printed;

const INDENT: &str = "  ";
const LINE_WIDTH: usize = 100;

/// Byte offsets of one node in the printed code and in the source.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub generated: u32,
    pub original: u32,
}

#[derive(Default)]
pub struct Writer {
    code: String,
    depth: usize,
    line_start: usize,
    with_mappings: bool,
    mappings: Vec<Mapping>,
    /// The origin of the next token, which may yet be preceded by indentation.
    next_origin: Option<u32>,
    braces: Vec<Brace>,
    /// The line ends, each with the indentation after it, inside the braces that may still fold.
    breaks: Vec<(usize, usize)>,
    space_before_bracket: bool,
}

struct Brace {
    line_start: usize,
    first_break: usize,
    can_fold: bool,
}

impl Writer {
    pub fn new(with_mappings: bool) -> Self {
        Self { with_mappings, ..Self::default() }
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

    pub fn finish(self) -> Printed {
        Printed { code: self.code, mappings: self.mappings }
    }

    #[inline]
    fn write(&mut self, text: &str) -> Result<()> {
        if self.code.len() == self.line_start {
            self.indent();
        }
        if let Some(original) = self.next_origin.take() {
            self.mappings.push(Mapping { generated: self.code.len() as u32, original });
        }
        self.space_before_bracket = false;
        self.code.push_str(text);
        Ok(())
    }

    fn write_at(&mut self, span: Option<Span>, text: &str) -> Result<()> {
        if let Some(span) = span {
            self.add_srcmap(span.lo)?;
        }
        self.write(text)
    }

    fn indent(&mut self) {
        // Past this depth, indentation would make the output grow with the square of the input.
        const DEEPEST: usize = 32;
        for _ in 0..self.depth.min(DEEPEST) {
            self.code.push_str(INDENT);
        }
        if self.braces.last().is_some_and(|brace| brace.can_fold) {
            self.breaks.push((self.line_start - 1, self.code.len()));
        }
    }

    fn forbid_folding(&mut self) {
        if let Some(brace) = self.braces.last_mut() {
            brace.can_fold = false;
        }
    }

    fn close_brace(&mut self) -> Result<()> {
        self.write("}")?;
        let Some(brace) = self.braces.pop() else { return Ok(()) };
        let breaks = &self.breaks[brace.first_break..];
        let saved: usize = breaks.iter().map(|(start, end)| end - start - 1).sum();
        if brace.can_fold && self.code.len() - saved - brace.line_start <= LINE_WIDTH {
            while self.breaks.len() > brace.first_break {
                self.fold_last_break();
            }
            self.line_start = brace.line_start;
        } else if self.line_start != brace.line_start {
            self.forbid_folding();
        }
        self.breaks.truncate(brace.first_break);
        Ok(())
    }

    fn fold_last_break(&mut self) {
        let Some((start, end)) = self.breaks.pop() else { return };
        self.code.replace_range(start..end, " ");
        let later = self.mappings.iter_mut().rev();
        for mapping in later.take_while(|mapping| mapping.generated as usize >= end) {
            mapping.generated -= (end - start - 1) as u32;
        }
    }
}

impl WriteJs for Writer {
    fn increase_indent(&mut self) -> Result<()> {
        self.depth += 1;
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result<()> {
        self.depth -= 1;
        Ok(())
    }

    fn write_semi(&mut self, _: Option<Span>) -> Result<()> {
        self.forbid_folding();
        self.write(";")
    }

    fn write_space(&mut self) -> Result<()> {
        self.write(" ")
    }

    fn write_keyword(&mut self, span: Option<Span>, keyword: &'static str) -> Result<()> {
        self.write_at(span, keyword)?;
        self.space_before_bracket = matches!(keyword, "while" | "for" | "switch");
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
        self.write_at(Some(span), text)
    }

    fn write_punct(&mut self, span: Option<Span>, text: &'static str, _: bool) -> Result<()> {
        match text {
            "(" if self.space_before_bracket => self.write(" ("),
            "=>" if self.code.ends_with(' ') => self.write("=> "),
            "=>" => self.write(" => "),
            "{" | "${" => {
                let spaced = text == "{" && self.code.ends_with(')');
                self.write_at(span, if spaced { " {" } else { text })?;
                let (line_start, first_break) = (self.line_start, self.breaks.len());
                self.braces.push(Brace { line_start, first_break, can_fold: true });
                Ok(())
            }
            "}" => self.close_brace(),
            _ => self.write_at(span, text),
        }
    }

    fn care_about_srcmap(&self) -> bool {
        self.with_mappings
    }

    fn add_srcmap(&mut self, position: BytePos) -> Result<()> {
        if self.with_mappings && !position.is_dummy() {
            self.next_origin = Some(position.0 - 1);
        }
        Ok(())
    }

    fn commit_pending_semi(&mut self) -> Result<()> {
        Ok(())
    }
}
