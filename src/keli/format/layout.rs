//! Documents of the `pretty` crate that know their own width, so that a choice between two ways of
//! breaking needs no trial rendering.

use std::ops::{Add, AddAssign};

use pretty::{Arena, Doc, DocAllocator, RefDoc};

const COLUMNS: usize = 100;

pub const INDENT: usize = 4;

/// Deeper levels stay at this column, or the output would grow with the square of the nesting.
const DEEPEST_INDENT: usize = 64;

/// The width of what cannot stand on one line. Sums stop here.
pub const UNBOUNDED: usize = 1 << 24;

#[derive(Clone, Copy)]
pub struct Page<'a>(&'a Arena<'a>);

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    page: Page<'a>,
    doc: RefDoc<'a>,
    /// In columns, if it is all on one line.
    pub width: usize,
}

/// Where a layout starts.
#[derive(Clone, Copy)]
pub struct Place {
    pub column: usize,
    pub indent: usize,
}

impl Place {
    pub fn fits(self, width: usize) -> bool {
        self.column + width <= COLUMNS
    }

    /// The start of the next line, one level deeper.
    pub fn below(self) -> Self {
        let indent = (self.indent + INDENT).min(DEEPEST_INDENT);
        Self { column: indent, indent }
    }
}

pub fn fits_a_line(width: usize) -> bool {
    width <= COLUMNS
}

impl<'a> Page<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Self(arena)
    }

    fn layout(self, doc: Doc<'a, RefDoc<'a>>, width: usize) -> Layout<'a> {
        Layout { page: self, doc: self.0.alloc(doc), width }
    }

    pub fn empty(self) -> Layout<'a> {
        self.layout(Doc::Nil, 0)
    }

    /// Text without a line end.
    pub fn word(self, text: &'a str) -> Layout<'a> {
        let doc = self.0.text(text).into_doc();
        let width = if let Doc::RenderLen(columns, _) = *doc { columns } else { text.len() };
        Layout { page: self, doc, width: width.min(UNBOUNDED) }
    }

    /// Text whose later lines keep the indentation that they have.
    pub fn verbatim(self, text: &'a str) -> Layout<'a> {
        let Some((first, rest)) = text.split_once('\n') else { return self.word(text) };
        let lines = rest.split('\n').map(|line| self.newline() + self.word(line));
        self.word(first) + self.concat(lines.collect()).at_margin()
    }

    /// Text that may run past the last column without making the code before it break.
    pub fn overhang(self, text: &'a str) -> Layout<'a> {
        self.layout(Doc::RenderLen(0, self.0.alloc(Doc::BorrowedText(text))), 0)
    }

    pub fn newline(self) -> Layout<'a> {
        // `pretty` indents a new line as it does the next document, so that must be one of ours.
        self.layout(Doc::Hardline, UNBOUNDED) + self.layout(Doc::BorrowedText(""), 0)
    }

    pub fn blank_line(self) -> Layout<'a> {
        self.newline().at_margin() + self.newline()
    }

    /// Joins from the right: `pretty` unfolds a whole left spine each time that it looks ahead.
    pub fn concat(self, layouts: Vec<Layout<'a>>) -> Layout<'a> {
        let joined = layouts.into_iter().rev().reduce(|rest, layout| layout + rest);
        joined.unwrap_or_else(|| self.empty())
    }
}

impl<'a> Layout<'a> {
    fn with(self, doc: Doc<'a, RefDoc<'a>>) -> Self {
        self.page.layout(doc, self.width)
    }

    pub fn indented(self) -> Self {
        let (level, deeper) = (self.doc, self.with(Doc::Nest(INDENT as isize, self.doc)).doc);
        let pick = move |indent| if indent < DEEPEST_INDENT { deeper } else { level };
        Self { doc: self.page.0.nesting(pick).into_doc(), ..self }
    }

    fn at_margin(self) -> Self {
        self.with(Doc::Nest(isize::MIN, self.doc))
    }

    /// On one line if it fits there, with what must follow it.
    pub fn group(self) -> Self {
        if fits_a_line(self.width) { self.with(Doc::Group(self.doc)) } else { self }
    }

    /// Makes this layout break, and all that hold it.
    pub fn always_broken(self) -> Self {
        Self { width: UNBOUNDED, ..self }
    }

    /// This layout in a group that is on one line, and `broken` in any other.
    pub fn or_broken(self, broken: Self) -> Self {
        self.with(Doc::FlatAlt(broken.doc, self.doc))
    }

    /// This layout at a place that passes the test, and `other` elsewhere.
    pub fn where_or(self, test: impl Fn(Place) -> bool + Copy + 'a, other: Self) -> Self {
        let (arena, passed, failed) = (self.page.0, self.doc, other.doc);
        let doc = arena.column(move |column| {
            let pick = move |indent| if test(Place { column, indent }) { passed } else { failed };
            arena.nesting(pick).into_doc()
        });
        Self { doc: doc.into_doc(), ..self }
    }

    pub fn render(self, output: &mut String) {
        self.doc.render_fmt(COLUMNS, output).expect("writing to a string cannot fail");
    }
}

impl Add for Layout<'_> {
    type Output = Self;

    fn add(self, next: Self) -> Self {
        let width = (self.width + next.width).min(UNBOUNDED);
        match (&*self.doc, &*next.doc) {
            (Doc::Nil, _) => Self { width, ..next },
            (_, Doc::Nil) => Self { width, ..self },
            _ => self.page.layout(Doc::Append(self.doc, next.doc), width),
        }
    }
}

impl AddAssign for Layout<'_> {
    fn add_assign(&mut self, next: Self) {
        *self = *self + next;
    }
}
