//! Pending obligations: work that cannot be done until a type is known.
//!
//! Each is listed under the variables that it waits for, and is tried again only when one of them is
//! bound. What is still pending at the end of a declaration gets fallback: ever stronger assumptions,
//! of which the weakest that makes progress is taken.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::CallSite;
use super::constraints::Cause;
use super::declarations::Current;
use super::expressions::Receiver;
use super::matches::Match;
use super::objects::Setter;
use super::recursion::Recursion;
use super::table::Snapshot;
use super::{Checker, Expected, Why, errors};
use crate::keli::resolve::{Type, TypeList};
use crate::source::Span;

pub(super) enum Obligation {
    Call {
        site: Box<CallSite>,
        result: Type,
    },
    Match(Match),
    Setter(Setter),
    Cast {
        value: Receiver,
        target: Expected,
    },
    Row {
        ty: Type,
        row: Type,
        cause: Cause,
    },
    /// Foreign code takes the type that its context asks for, or else `Foreign`.
    Foreign(Type),
    Recursion(Recursion),
}

/// How much may be assumed to get work done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fallback {
    None,
    /// Take the only thing that fits.
    Unique,
    /// Take the only function of the program's that fits, though standard ones might too.
    Nearest,
    /// Foreign code that nothing asks a type of is `Foreign`.
    Foreign,
    /// Take the generic overload.
    Generic,
    /// A recursive call gives the very type that its function does.
    Shared,
    /// Take a late addition to the library, though the receiver is still unknown.
    Late,
}

#[derive(Default)]
pub struct PendingObligations {
    /// One is absent once it is done, and while it is being tried.
    obligations: Vec<Option<(Current, Obligation)>>,
    by_variable: FxHashMap<Type, Vec<usize>>,
    /// Bindings before this point have woken their obligations.
    seen: Snapshot,
    frame: Frame,
}

/// The share of the declaration that is being checked.
#[derive(Default)]
pub(super) struct Frame {
    first: usize,
    awake: VecDeque<usize>,
    /// Woken obligations of the declarations around it.
    outer_awake: Vec<usize>,
}

impl Obligation {
    fn watched(&self) -> TypeList {
        match self {
            Self::Call { site, .. } => {
                site.arguments.iter().filter_map(|argument| argument.ty).collect()
            }
            Self::Match(Match { subject: Receiver { ty, .. }, .. })
            | Self::Setter(Setter { argument: Receiver { ty, .. }, .. })
            | Self::Cast { value: Receiver { ty, .. }, .. }
            | Self::Row { ty, .. }
            | Self::Foreign(ty)
            | Self::Recursion(Recursion { general: ty, .. }) => TypeList::from_slice(&[*ty]),
        }
    }

    fn result(&self) -> Option<Type> {
        match self {
            Self::Call { result, .. } | Self::Recursion(Recursion { result, .. }) => Some(*result),
            _ => None,
        }
    }
}

impl Checker<'_> {
    pub(super) fn push_frame(&mut self) -> Frame {
        let inner = Frame { first: self.pending.obligations.len(), ..Frame::default() };
        std::mem::replace(&mut self.pending.frame, inner)
    }

    /// Unless `is_done`, the inner declaration's obligations pass to the outer one.
    pub(super) fn pop_frame(&mut self, outer: Frame, is_done: bool) {
        let inner = std::mem::replace(&mut self.pending.frame, outer);
        for index in inner.awake.into_iter().chain(inner.outer_awake) {
            self.pending.frame.awake.push_back(index);
        }
        if is_done {
            self.pending.obligations.truncate(inner.first);
        }
    }

    pub(super) fn register(&mut self, obligation: Obligation) {
        let index = self.pending.obligations.len();
        self.pending.obligations.push(None);
        self.put_obligation(index, self.current, obligation);
        self.retry(index, Fallback::None);
    }

    fn put_obligation(&mut self, index: usize, owner: Current, obligation: Obligation) {
        obligation.result().into_iter().for_each(|result| self.table.count_promises(result, 1));
        self.pending.obligations[index] = Some((owner, obligation));
    }

    fn take_obligation(&mut self, index: usize) -> Option<(Current, Obligation)> {
        let (owner, obligation) = self.pending.obligations.get_mut(index)?.take()?;
        obligation.result().into_iter().for_each(|result| self.table.count_promises(result, -1));
        Some((owner, obligation))
    }

    /// Whether this is the type of foreign code that was checked just now.
    pub(super) fn is_foreign_result(&self, ty: Type) -> bool {
        matches!(self.pending.obligations.last(), Some(Some((_, Obligation::Foreign(last)))) if *last == ty)
    }

    /// Tries everything again that waits for a variable which has been bound.
    pub(super) fn propagate(&mut self) {
        loop {
            let PendingObligations { by_variable, seen, frame, .. } = &mut self.pending;
            if !by_variable.is_empty() {
                let bound = self.table.bound_since(*seen).iter();
                frame
                    .awake
                    .extend(bound.filter_map(|variable| by_variable.remove(variable)).flatten());
            }
            *seen = self.table.snapshot();
            match frame.awake.pop_front() {
                Some(index) if index < frame.first => frame.outer_awake.push(index),
                Some(index) => _ = self.retry(index, Fallback::None),
                None => return,
            }
        }
    }

    /// Applies the weakest fallback that fulfils any obligation. Returns whether one did.
    pub(super) fn apply_fallback(&mut self, is_recursive: bool) -> bool {
        if self.pending.obligations.len() == self.pending.frame.first {
            return false;
        }
        let fallbacks = [Fallback::Unique, Fallback::Nearest, Fallback::Foreign, Fallback::Generic];
        fallbacks.into_iter().any(|fallback| self.sweep(fallback))
            || (is_recursive && (self.break_cycle() || self.share_result()))
            || self.sweep(Fallback::Late)
    }

    /// In `children.select(.size).sum.+(1)`, the body of `size`, each call waits for the one before
    /// and the first for the last. Any that only one function fits can start things off.
    fn break_cycle(&mut self) -> bool {
        self.fall_back_first(Fallback::Nearest, |obligation| {
            matches!(obligation, Obligation::Call { .. })
        })
    }

    fn share_result(&mut self) -> bool {
        self.fall_back_first(Fallback::Shared, |obligation| {
            matches!(obligation, Obligation::Recursion(_))
        })
    }

    fn fall_back_first(&mut self, fallback: Fallback, is_wanted: fn(&Obligation) -> bool) -> bool {
        let has_progressed =
            (self.pending.frame.first..self.pending.obligations.len()).any(|index| {
                self.pending.obligations[index]
                    .as_ref()
                    .is_some_and(|(_, obligation)| is_wanted(obligation))
                    && self.retry(index, fallback)
            });
        self.propagate();
        has_progressed
    }

    fn sweep(&mut self, fallback: Fallback) -> bool {
        // The result of a waiting call will be whatever its function returns. Guessing at it from
        // its uses could only go wrong.
        let mut promised = FxHashSet::default();
        let mut has_progressed = false;
        for index in self.pending.frame.first..self.pending.obligations.len() {
            let Some((_, obligation)) = &self.pending.obligations[index] else { continue };
            let result = obligation.result();
            let is_promised = |ty: &Type| promised.contains(&self.table.expose(*ty));
            let is_ready = match obligation {
                Obligation::Call { site, .. } if fallback <= Fallback::Nearest => {
                    !is_promised(&site.receiver().ty)
                }
                Obligation::Recursion(_) if fallback == Fallback::Late => false,
                _ => !obligation.watched().iter().any(is_promised),
            };
            if is_ready && self.retry(index, fallback) {
                has_progressed = true;
                self.propagate();
            } else {
                promised.extend(result.map(|result| self.table.expose(result)));
            }
        }
        has_progressed
    }

    /// Returns whether the obligation was fulfilled.
    fn retry(&mut self, index: usize, fallback: Fallback) -> bool {
        let Some((owner, mut obligation)) = self.take_obligation(index) else {
            return false;
        };
        let outer = self.enter(owner);
        let is_done = self.attempt(&mut obligation, fallback);
        self.enter(outer);
        if !is_done {
            for ty in obligation.watched() {
                for variable in self.table.unknowns(ty) {
                    let obligations = self.pending.by_variable.entry(variable).or_default();
                    if obligations.last() != Some(&index) {
                        obligations.push(index);
                    }
                }
            }
            self.put_obligation(index, owner, obligation);
        }
        is_done
    }

    fn attempt(&mut self, obligation: &mut Obligation, fallback: Fallback) -> bool {
        match obligation {
            Obligation::Call { site, result } => {
                let Some(ty) = self.attempt_call(site, None, fallback) else { return false };
                let span = site.receiver().span.to(self.nodes[site.step].span);
                self.deliver(ty, *result, span);
            }
            Obligation::Match(whole) => {
                if self.table.is_unknown(whole.subject.ty) {
                    let unions = if fallback == Fallback::None {
                        Vec::new()
                    } else {
                        self.unions_with_tags(*whole)
                    };
                    let [only] = *unions else { return false };
                    let ty = self.instantiate_definition(only, whole.subject.span);
                    _ = self.table.unify(whole.subject.ty, ty);
                }
                self.check_patterns(*whole);
            }
            Obligation::Setter(setter)
                if fallback == Fallback::None && self.table.is_unknown(setter.argument.ty) =>
            {
                return false;
            }
            Obligation::Setter(setter) => self.finish_setter(*setter),
            Obligation::Cast { value, .. }
                if fallback == Fallback::None && self.table.is_unknown(value.ty) =>
            {
                return false;
            }
            Obligation::Cast { value, target } => self.cast(*value, *target),
            Obligation::Row { ty, .. }
                if fallback < Fallback::Generic && self.table.is_unknown(*ty) =>
            {
                return false;
            }
            Obligation::Row { ty, row, .. } if self.table.is_unknown(*ty) => {
                return self.table.unify(*ty, *row).is_ok();
            }
            Obligation::Row { ty, row, cause } => self.require_row(*ty, *row, *cause),
            Obligation::Foreign(ty) if !self.table.is_unknown(*ty) => {}
            Obligation::Foreign(ty) => {
                return fallback >= Fallback::Foreign
                    && self.table.unify(*ty, Type::FOREIGN).is_ok();
            }
            Obligation::Recursion(recursion) => return self.relate_results(recursion, fallback),
        }
        true
    }

    /// Gives a late result to the variable that has stood in for it.
    pub(super) fn deliver(&mut self, ty: Type, stand_in: Type, span: Span) {
        let ty = self.within_limit(ty, span);
        self.require(ty, Expected { ty: stand_in, why: Why::Uses }, span);
    }

    /// Asks for an annotation wherever nothing else helped.
    pub(super) fn report_undecided(&mut self) {
        let mut index = self.pending.frame.first;
        while index < self.pending.obligations.len() {
            index += 1;
            let Some((owner, mut obligation)) = self.take_obligation(index - 1) else { continue };
            let outer = self.enter(owner);
            let watched = obligation.watched();
            let is_echo = watched.iter().any(|&ty| self.table.is_poisoned(ty));
            match &mut obligation {
                _ if is_echo || self.diagnostics.is_full() => {}
                Obligation::Call { site, .. } => self.undecided_call(site),
                Obligation::Match(whole) => self.undecided_match(*whole),
                Obligation::Row { cause: Cause { span, .. }, .. } => {
                    self.report(errors::type_needed(*span));
                }
                Obligation::Recursion(recursion) => {
                    self.report(errors::type_needed(recursion.call.span))
                }
                Obligation::Setter(_) | Obligation::Cast { .. } | Obligation::Foreign(_) => {}
            }
            watched.into_iter().chain(obligation.result()).for_each(|ty| self.table.poison(ty));
            if let Obligation::Match(whole) = obligation {
                self.check_patterns(whole);
            }
            self.propagate();
            self.enter(outer);
        }
    }
}
