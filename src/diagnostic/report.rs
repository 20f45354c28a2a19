//! Turns a diagnostic into what users get: lines and columns, and a text with source excerpts.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use serde::Serialize;

use super::{Diagnostic, Severity};
use crate::source::{FileId, Source, Span};

#[derive(Debug, Serialize)]
pub struct Report {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    #[serde(flatten)]
    pub place: Place,
    pub related: Vec<Related>,
    pub rendered: String,
}

#[derive(Debug, Serialize)]
pub struct Related {
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
}

/// Lines and columns count from 1, columns in UTF-16 units.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

impl Place {
    fn new(source: &Source, span: Span) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Self {
            file: source.file.to_string(),
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }
}

pub struct Reporter<'a> {
    /// Finds the other files that notes point into.
    pub sources: &'a dyn Fn(FileId) -> Option<&'a Source>,
    /// Paths in the rendered text are shortened against this folder.
    pub cwd: &'a Path,
    pub color: bool,
}

struct Mark<'a> {
    source: &'a Source,
    span: Span,
    kind: AnnotationKind,
    label: &'a str,
}

impl Reporter<'_> {
    pub fn report(&self, source: &Source, diagnostic: &Diagnostic) -> Report {
        let (span, label) = (diagnostic.span, diagnostic.label.as_str());
        let mut marks = vec![Mark { source, span, kind: AnnotationKind::Primary, label }];
        marks.extend(diagnostic.notes.iter().filter_map(|note| {
            let elsewhere = note.file.filter(|&file| file != source.file);
            let source = elsewhere.map_or(Some(source), |file| (self.sources)(file))?;
            Some(Mark {
                source,
                span: note.span,
                kind: AnnotationKind::Context,
                label: &note.message,
            })
        }));
        let related = marks[1..].iter().map(|mark| Related {
            message: mark.label.into(),
            place: Place::new(mark.source, mark.span),
        });
        Report {
            severity: diagnostic.severity,
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            place: Place::new(source, span),
            related: related.collect(),
            rendered: self.render(diagnostic, &marks),
        }
    }

    fn render(&self, diagnostic: &Diagnostic, marks: &[Mark]) -> String {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(&diagnostic.message).id(diagnostic.code.as_str());
        let mut group = Group::with_title(title);
        let mut remaining: Vec<_> = marks.iter().collect();
        while let Some(&first) = remaining.first() {
            let near: Vec<_>;
            (near, remaining) = remaining.into_iter().partition(|mark| is_near(first, mark));
            group = group.element(self.excerpt(&near));
        }
        if let Some(help) = &diagnostic.help {
            group = group.element(Level::HELP.message(printable(help)));
        }
        let renderer = if self.color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// Only the lines around the marks go to the renderer, whose work grows with its input.
    fn excerpt<'a>(&self, marks: &[&Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
        let source = marks[0].source;
        let covered = marks.iter().map(|mark| shown(mark)).fold(shown(marks[0]), Span::to);
        let window = surrounding_lines(source, covered);
        let path = source.file.path();
        Snippet::source(&source.text[window.clone()])
            .line_start(source.position(covered.start).line as usize + 1)
            .path(path.strip_prefix(self.cwd).unwrap_or(path).to_string_lossy())
            .annotations(marks.iter().map(|mark| {
                let Range { start, end } = shown(mark).range();
                let label = Some(mark.label).filter(|label| !label.is_empty());
                mark.kind.span(start - window.start..end - window.start).label(label.map(printable))
            }))
    }
}

/// How far, in bytes, an excerpt reaches beyond and along its marks.
const REACH: usize = 2_000;

fn is_near(first: &Mark, other: &Mark) -> bool {
    first.source.file == other.source.file
        && (first.span.start.abs_diff(other.span.start) as usize) < 4 * REACH
}

fn shown(mark: &Mark) -> Span {
    let text = &mark.source.text;
    let start = text.floor_char_boundary(mark.span.start as usize);
    let end = text.floor_char_boundary((mark.span.end as usize).min(start + REACH));
    Span::from(start..end.max(start))
}

fn surrounding_lines(source: &Source, span: Span) -> Range<usize> {
    let line_of = |offset| source.lines().line_range(source.position(offset).line);
    let start = (line_of(span.start).start as usize).max(span.range().start.saturating_sub(REACH));
    let end = (line_of(span.end).end as usize + 1).min(span.range().end + REACH);
    source.text.floor_char_boundary(start)..source.text.floor_char_boundary(end)
}

/// Help and labels quote the user's text, which must not drive their terminal.
fn printable(text: &str) -> Cow<'_, str> {
    let is_command = |character: char| character.is_control() && character != '\n';
    if text.contains(is_command) {
        text.replace(is_command, "\u{FFFD}").into()
    } else {
        text.into()
    }
}
