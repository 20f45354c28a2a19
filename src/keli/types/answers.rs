//! Remembers whether types meet interfaces, and notices a question that leads back to itself.
//!
//! Such a question is cut short with a refusal. Whatever rests on that refusal may come out otherwise
//! when asked by another way, so it is kept only until the outermost question has its answer.

use rustc_hash::FxHashMap;

use super::candidates::Fit;
use super::constraints::Unmet;
use crate::keli::resolve::{DefinitionId, Type};
use crate::limits;

pub(super) type Question = (Type, DefinitionId);
pub(super) type Answer = Result<Fit, Unmet>;

#[derive(Default)]
pub(super) struct Answers {
    lasting: FxHashMap<Question, Answer>,
    pub inquiry: Inquiry,
    /// The questions whose required functions are being put into dictionaries, and so cannot be
    /// relied on by those functions.
    pub building: Vec<Question>,
    /// Questions since the last one that was part of no other, and of no dictionary.
    steps: usize,
}

/// One question with all that it leads to.
#[derive(Default)]
pub(super) struct Inquiry {
    /// The questions that the one at hand is part of.
    asking: Vec<Question>,
    was_cut_short: bool,
    /// Answers that may not last. Asking anew on every path would take exponential time.
    fits: FxHashMap<Question, Fit>,
    refusals: FxHashMap<Question, Unmet>,
}

/// A question that is being asked.
pub(super) struct Asking {
    question: Question,
    pub is_circular: bool,
    was_outer_cut_short: bool,
}

impl Answers {
    pub fn recall(&mut self, question: Question) -> Option<Answer> {
        if self.building.contains(&question) {
            return None;
        }
        if let Some(answer) = self.lasting.get(&question) {
            return Some(answer.clone());
        }
        let Inquiry { fits, refusals, was_cut_short, .. } = &mut self.inquiry;
        let refusal = || refusals.get(&question).cloned().map(Err);
        let answer = fits.get(&question).copied().map(Ok).or_else(refusal)?;
        *was_cut_short = true;
        Some(answer)
    }

    /// Once this holds, nothing more is to be asked: the module has an error.
    pub fn is_past_limit(&self) -> bool {
        self.steps >= limits::CONSTRAINT_STEPS
    }

    /// Some answers may have taken on trust the result of a function that was still being inferred.
    pub fn forget(&mut self) {
        self.lasting.clear();
    }

    pub fn begin(&mut self, question: Question) -> Asking {
        let Self { inquiry, building, steps, .. } = self;
        *steps = if inquiry.asking.is_empty() && building.is_empty() { 0 } else { *steps + 1 };
        let is_circular = building.contains(&question)
            || inquiry.asking.contains(&question)
            || inquiry.asking.len() + building.len() >= limits::CONSTRAINT_DEPTH;
        inquiry.asking.push(question);
        let was_outer_cut_short = std::mem::replace(&mut inquiry.was_cut_short, is_circular);
        Asking { question, is_circular, was_outer_cut_short }
    }

    pub fn end(&mut self, asking: Asking, answer: &Answer) {
        let (inquiry, question) = (&mut self.inquiry, asking.question);
        inquiry.asking.pop();
        match answer {
            _ if asking.is_circular => {}
            Ok(Fit::Yes) | Err(_) if !inquiry.was_cut_short => {
                self.lasting.insert(question, answer.clone());
            }
            Ok(fit) => _ = inquiry.fits.insert(question, *fit),
            Err(unmet) => _ = inquiry.refusals.insert(question, unmet.clone()),
        }
        // Some of the refusals may have taken this question for unmet.
        if answer.is_ok() {
            inquiry.refusals.clear();
        }
        inquiry.was_cut_short |= asking.was_outer_cut_short;
        if inquiry.asking.is_empty() {
            *inquiry = Inquiry::default();
        }
    }
}
