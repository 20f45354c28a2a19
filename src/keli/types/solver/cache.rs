//! The evaluation cache: remembers whether types meet interfaces, and detects cycles among goals.
//!
//! A goal that depends on itself fails. A result that rests on such a failure is provisional: it may
//! differ when the cycle is entered elsewhere, so it is kept only until the root goal is evaluated.

use rustc_hash::FxHashMap;

use super::{Fit, Unmet};
use crate::keli::resolve::{DefinitionId, Type};
use crate::limits;

/// That this type meets this interface.
pub type Goal = (Type, DefinitionId);
pub type Evaluation = Result<Fit, Unmet>;

#[derive(Default)]
pub struct EvaluationCache {
    results: FxHashMap<Goal, Evaluation>,
    pub search: Search,
    /// The goals whose required functions are being put into dictionaries, and so cannot be
    /// relied on by those functions.
    pub building: Vec<Goal>,
    /// Goals since the last root goal outside a dictionary.
    steps: usize,
}

/// The state of evaluating one root goal.
#[derive(Default)]
pub struct Search {
    /// The goals that are being evaluated, outermost first.
    stack: Vec<Goal>,
    is_provisional: bool,
    /// Provisional results. Evaluating anew on every path would take exponential time.
    fits: FxHashMap<Goal, Fit>,
    failures: FxHashMap<Goal, Unmet>,
}

/// A goal on the stack.
pub struct StackEntry {
    goal: Goal,
    pub is_circular: bool,
    was_outer_provisional: bool,
}

impl EvaluationCache {
    pub fn recall(&mut self, goal: Goal) -> Option<Evaluation> {
        if self.building.contains(&goal) {
            return None;
        }
        if let Some(result) = self.results.get(&goal) {
            return Some(result.clone());
        }
        let Search { fits, failures, is_provisional, .. } = &mut self.search;
        let failure = || failures.get(&goal).cloned().map(Err);
        let result = fits.get(&goal).copied().map(Ok).or_else(failure)?;
        *is_provisional = true;
        Some(result)
    }

    /// Once this holds, no more goals are to be evaluated: the module has an error.
    pub fn is_past_limit(&self) -> bool {
        self.steps >= limits::CONSTRAINT_STEPS
    }

    /// Some results may have taken on trust the result of a function that was still being inferred.
    pub fn clear(&mut self) {
        self.results.clear();
    }

    pub fn begin(&mut self, goal: Goal) -> StackEntry {
        let Self { search, building, steps, .. } = self;
        *steps = if search.stack.is_empty() && building.is_empty() { 0 } else { *steps + 1 };
        let is_circular = building.contains(&goal)
            || search.stack.contains(&goal)
            || search.stack.len() + building.len() >= limits::CONSTRAINT_DEPTH;
        search.stack.push(goal);
        let was_outer_provisional = std::mem::replace(&mut search.is_provisional, is_circular);
        StackEntry { goal, is_circular, was_outer_provisional }
    }

    pub fn end(&mut self, entry: StackEntry, result: &Evaluation) {
        let (search, goal) = (&mut self.search, entry.goal);
        search.stack.pop();
        match result {
            _ if entry.is_circular => {}
            Ok(Fit::Yes) | Err(_) if !search.is_provisional => {
                self.results.insert(goal, result.clone());
            }
            Ok(fit) => _ = search.fits.insert(goal, *fit),
            Err(unmet) => _ = search.failures.insert(goal, unmet.clone()),
        }
        // Some of the failures may have taken this goal for unmet.
        if result.is_ok() {
            search.failures.clear();
        }
        search.is_provisional |= entry.was_outer_provisional;
        if search.stack.is_empty() {
            *search = Search::default();
        }
    }
}
