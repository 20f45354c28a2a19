//! Source text: decoding it, naming places in it, and interning the names it holds.

mod decode;
mod lines;
mod name;
mod span;

use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

pub use decode::{DecodeError, decode, from_text, normalize};
pub use lines::{LineIndex, Position};
pub use name::Name;
pub use span::Span;

/// A file's identity: its real path. It stays the same across edits.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct FileId(Name);

impl FileId {
    pub fn new(path: &Path) -> Self {
        Self(Name::new(&path.to_string_lossy()))
    }

    pub fn path(self) -> &'static Path {
        Path::new(self.0.as_str())
    }

    /// The last part of the path, such as `Math.keli`.
    pub fn name(self) -> &'static str {
        self.path().file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    /// The name without its extension, by which Keli code refers to a module.
    pub fn stem(self) -> &'static str {
        self.path().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    /// Whether the file belongs to an installed package, which the user does not edit.
    pub fn is_in_package(self) -> bool {
        self.path().iter().any(|part| part == "node_modules")
    }

    /// The specifier that reaches this file from `importer`: `./Math.keli`, `../lib/Text.keli`.
    pub fn relative_to(self, importer: Self) -> String {
        let folder = importer.path().parent().unwrap_or(Path::new(""));
        let shared =
            folder.iter().zip(self.path()).take_while(|(left, right)| left == right).count();
        let up = folder.iter().count() - shared;
        let down: Vec<_> =
            self.path().iter().skip(shared).map(|part| part.to_string_lossy()).collect();
        (if up == 0 { "./".into() } else { "../".repeat(up) }) + &down.join("/")
    }
}

impl fmt::Display for FileId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Language {
    Keli,
    Khepri,
}

impl Language {
    /// By the extension, in any letter case. Every other file is taken for Keli.
    pub fn of(path: &Path) -> Self {
        let is_khepri =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("kep"));
        if is_khepri { Self::Khepri } else { Self::Keli }
    }
}

/// One version of a file's text, without a byte-order mark and with `\n` as its only line end.
#[derive(Debug)]
pub struct Source {
    pub file: FileId,
    pub text: String,
    lines: OnceLock<LineIndex>,
}

impl Source {
    pub fn new(file: FileId, text: String) -> Self {
        Self { file, text, lines: OnceLock::new() }
    }

    /// Built on first use: a clean compile without a source map never needs it.
    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn position(&self, offset: u32) -> Position {
        self.lines().position(offset)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }
}
