//! Orders what may follow a dot, the likeliest first.
//!
//! An item's weight is a prior for its kind plus its uses, as in a cache language model, times a factor
//! if it gives the expected type. That is only a hint, since the chain may go on. The numbers were
//! tuned on `examples/interpreter` and `std/`; the benchmark `ranking` measures them on other programs.

use rustc_hash::FxHashSet;

use super::usage::{Usage, standard_share};
use super::{Completion, matches};
use crate::ide::Sort;
use crate::ide::draft::Draft;
use crate::ide::offers::Offer;
use crate::keli::resolve::{Kind, Type};
use crate::keli::syntax::StepId;
use crate::keli::types::Probe;

/// The priors. A standard function has its share of `STANDARD`.
const GETTER: f32 = 4.0;
const SETTER: f32 = 0.5;
const DECLARED: f32 = 2.5;
/// A function of this file that nothing calls yet was declared to be called.
const UNCALLED: f32 = 4.0;
const STANDARD: f32 = 3.0;
const WHOLE_MATCH: f32 = 6.0;
const OPEN_MATCH: f32 = 0.3;

const IN_CONTEXT: f32 = 2.0;
const MEETS_EXPECTATION: f32 = 2.0;

pub struct Ranking<'a> {
    draft: Draft<'a>,
    usage: Usage,
    /// What the context makes of the call that is being typed.
    expected: Type,
}

/// Each comes before all of the next, whatever their weights.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    /// For this type, or for those that meet some constraint.
    Specific,
    /// A standard function that every type has: `==`, `toString`, `let`.
    Universal,
    /// Its first keyword is further up already.
    Overload,
}

struct Ranked {
    item: Completion,
    tier: Tier,
    weight: f32,
}

impl<'a> Ranking<'a> {
    pub fn new(draft: Draft<'a>, probe: &Probe, hole: StepId) -> Self {
        let expected = if draft.is_checked() { probe.step_type(hole) } else { Type::ERROR };
        Self { draft, usage: Usage::around(draft, hole), expected }
    }

    pub fn for_value(
        &self,
        probe: &mut Probe,
        receiver: Type,
        offers: Vec<Offer>,
    ) -> Vec<Completion> {
        let whole = probe.union(receiver).and_then(|union| matches::whole_match(self.draft, union));
        let uses = self.uses("if", true);
        let (item, weight) = match whole {
            Some(whole) => (whole, WHOLE_MATCH + uses),
            // Most of the program's matches are on unions, and say little about this one.
            None => (matches::open_match(), OPEN_MATCH * (1.0 + uses)),
        };
        let offers = offers.into_iter().map(|offer| self.rank(probe, receiver, offer));
        in_order(
            [Ranked { item, tier: Tier::Specific, weight }].into_iter().chain(offers).collect(),
        )
    }

    /// Tags stay in their declared order until they are used.
    pub fn for_type(&self, offers: Vec<Offer>) -> Vec<Completion> {
        let ranked = offers.into_iter().map(|offer| {
            let first = offer.parts.first();
            let uses = first.map(|part| self.usage.of(part.keyword, part.parameter.is_some()));
            let weight = uses.map_or(0.0, |uses| uses.in_context);
            Ranked { item: offer.into(), tier: Tier::Specific, weight }
        });
        in_order(ranked.collect())
    }

    fn rank(&self, probe: &mut Probe, receiver: Type, offer: Offer) -> Ranked {
        let (scope, mut tier) = (self.draft.world.scope, Tier::Specific);
        let (keyword, has_argument) = (offer.parts[0].keyword, offer.parts[0].parameter.is_some());
        let mut uses = self.uses(keyword, has_argument);
        let (prior, meets) = match offer.function {
            Some(id) => {
                let (function, is_standard) = (scope.function(id), scope.is_standard(id.file));
                let takes = scope.module(id.file).types.kind(function.parameters[0]);
                let takes_any = matches!(takes, Kind::Parameter(..))
                    && !function.generics.iter().any(|generic| generic.is_constrained());
                if is_standard && (takes_any || matches!(keyword, "==" | "toString")) {
                    tier = Tier::Universal;
                }
                let prior = if is_standard {
                    let share = standard_share(probe.standard_name(receiver), keyword);
                    // Many standard types share a name, and its uses are more likely where it is common.
                    uses *= share.sqrt();
                    STANDARD * share
                } else if uses == 0.0 && id.file == scope.own.file() {
                    UNCALLED
                } else {
                    DECLARED
                };
                (prior, probe.result_meets(id, receiver, self.expected))
            }
            None if offer.sort != Sort::Property => (DECLARED, None),
            None if has_argument => (SETTER, probe.meets(receiver, self.expected)),
            None => {
                let property =
                    probe.properties(receiver).into_iter().find(|(key, _)| *key == keyword);
                (GETTER, property.and_then(|(_, ty)| probe.meets(ty, self.expected)))
            }
        };
        let factor = if meets == Some(true) { MEETS_EXPECTATION } else { 1.0 };
        let weight = (prior + uses) * factor;
        Ranked { item: offer.into(), tier, weight }
    }

    /// Damped, as many of a name's uses are on other types.
    fn uses(&self, keyword: &str, has_argument: bool) -> f32 {
        let uses = self.usage.of(keyword, has_argument);
        uses.anywhere.ln_1p() + IN_CONTEXT * uses.in_context.ln_1p()
    }
}

fn in_order(mut all: Vec<Ranked>) -> Vec<Completion> {
    all.sort_by(|a, b| a.tier.cmp(&b.tier).then(b.weight.total_cmp(&a.weight)));
    let mut seen = FxHashSet::default();
    for Ranked { item, tier, .. } in &mut all {
        if !seen.insert(item.label.split(' ').next().map(String::from)) {
            *tier = Tier::Overload;
        }
    }
    all.sort_by_key(|ranked| ranked.tier);
    all.into_iter().map(|ranked| ranked.item).collect()
}
