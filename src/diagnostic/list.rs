//! A list of diagnostics that cannot be flooded.

use super::Diagnostic;
use crate::limits;

/// More than are shown, since phases do not find them in the order of the text.
const KEPT: usize = 3 * limits::DIAGNOSTICS;

/// Keeps a bounded number of errors and, separately, of warnings.
#[derive(Default, Debug)]
pub struct Diagnostics {
    all: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// A list that takes no errors, for work whose errors would not be shown anyway.
    pub fn full() -> Self {
        Self { errors: KEPT, ..Self::default() }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let alike = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if *alike < KEPT {
            *alike += 1;
            self.all.push(diagnostic);
        }
    }

    /// Whether wording one more error would be wasted work.
    pub fn is_full(&self) -> bool {
        self.errors >= KEPT
    }

    pub fn retain(&mut self, keep: impl FnMut(&Diagnostic) -> bool) {
        self.all.retain(keep);
        self.errors = self.all.iter().filter(|diagnostic| diagnostic.is_error()).count();
        self.warnings = self.all.len() - self.errors;
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.all
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<More: IntoIterator<Item = Diagnostic>>(&mut self, more: More) {
        more.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.all
    }
}
