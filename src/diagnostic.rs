//! The one description of a mistake, which the terminal, editors and bundlers all render.
//!
//! Each phase words its diagnostics in its own `errors` module. This one knows no language.

mod code;
mod list;
mod report;
mod suggest;

pub use code::Code;
pub use list::Diagnostics;
pub use report::{Place, Related, Report, Reporter};
pub use suggest::{closest, list};

use crate::limits;
use crate::source::{DecodeError, FileId, Span};

#[derive(Clone, Copy, PartialEq, Eq, Debug, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A mistake in the file whose list of diagnostics holds it.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub span: Span,
    /// A few words shown under the span.
    pub label: String,
    pub notes: Vec<Note>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

/// Another place that explains the mistake.
#[derive(Clone, Debug)]
pub struct Note {
    /// `None` is the diagnostic's own file.
    pub file: Option<FileId>,
    pub span: Span,
    pub message: String,
}

/// An edit that an editor can offer.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    #[cold]
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            label: String::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
        }))
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::error(code, span, message);
        diagnostic.0.severity = Severity::Warning;
        diagnostic
    }

    pub fn with_code(mut self, code: Code) -> Self {
        self.0.code = code;
        self
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    pub fn note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.0.notes.push(Note { file: None, span, message: message.into() });
        self
    }

    pub fn note_in(mut self, file: FileId, span: Span, message: impl Into<String>) -> Self {
        self.0.notes.push(Note { file: Some(file), span, message: message.into() });
        self
    }

    /// Adds advice, below any that is there already.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        let help = help.into();
        self.0.help = Some(match self.0.help.take() {
            Some(earlier) => format!("{earlier}\n{help}"),
            None => help,
        });
        self
    }

    pub fn fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.0.fix = Some(Fix { title: title.into(), span, replacement: text.into() });
        self
    }

    /// Offers `suggestion`, if there is one, in place of the misspelt name at `span`.
    pub fn suggest(self, span: Span, suggestion: Option<&str>) -> Self {
        let Some(name) = suggestion else { return self };
        self.help(format!("Did you mean `{name}`?")).fix(format!("Change to `{name}`"), span, name)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn unexpected_character(span: Span, character: char) -> Self {
        let code = format!("U+{:04X}", u32::from(character));
        let is_visible = character.escape_debug().len() == 1;
        let shown = if is_visible { format!("`{character}` ({code})") } else { code };
        let message = format!("The character {shown} has no meaning outside a string or comment");
        let diagnostic = Self::error(Code::UnexpectedCharacter, span, message);
        match character {
            '−' | '–' | '—' => diagnostic.help("A minus sign is the ASCII `-`."),
            _ if !is_visible => diagnostic.help("It is invisible in most editors. Delete it."),
            _ => diagnostic,
        }
    }

    pub fn too_many(span: Span, what: &str) -> Self {
        let message =
            format!("There are more {what} here than the limit of {}", limits::PARAMETERS);
        Self::error(Code::ArgumentLimit, span, message).help("Group them into an object.")
    }

    pub fn too_deep(span: Span) -> Self {
        let message = format!("This is nested deeper than the limit of {} levels", limits::NESTING);
        Self::error(Code::NestingLimit, span, message)
            .help("Move an inner part into a declaration of its own.")
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl From<&DecodeError> for Diagnostic {
    fn from(error: &DecodeError) -> Self {
        let span = Span::at(error.text_before().len() as u32);
        match error {
            DecodeError::TooLarge => Self::error(Code::FileSizeLimit, span, error.to_string())
                .help("Split it into several modules."),
            _ => Self::error(Code::InvalidEncoding, span, error.to_string())
                .help("Save the file with the UTF-8 encoding."),
        }
    }
}
