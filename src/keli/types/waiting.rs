//! Work that cannot be done until a type is known.
//!
//! Each piece is listed under the variables that it waits for, and is tried again only when one of
//! them is bound. When a declaration has nothing more to say, the rest is forced, gently at first.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Site;
use super::constraints::Demand;
use super::expressions::Receiver;
use super::matches::Match;
use super::objects::Setter;
use super::recursion::Recursion;
use super::table::Snapshot;
use super::{Checker, Expected, Why, errors};
use crate::keli::resolve::{Type, TypeList};
use crate::keli::syntax::DeclarationId;
use crate::source::Span;

pub(super) enum Wait {
    Call {
        site: Box<Site>,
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
        demand: Demand,
    },
    /// Foreign code takes the type that its context asks for, or else `Foreign`.
    Foreign(Type),
    Recursion(Recursion),
}

/// How much may be assumed to get work done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Force {
    Never,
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
}

#[derive(Default)]
pub struct Waiting {
    /// A piece is absent once it is done, and while it is being tried.
    pieces: Vec<Option<(DeclarationId, Wait)>>,
    by_variable: FxHashMap<Type, Vec<usize>>,
    /// Bindings before this point have woken their pieces.
    seen: Snapshot,
    frame: Frame,
}

/// The share of the declaration that is being checked.
#[derive(Default)]
pub(super) struct Frame {
    first: usize,
    awake: VecDeque<usize>,
    /// Woken pieces of the declarations around it.
    outer_awake: Vec<usize>,
}

impl Wait {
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
    pub(super) fn start_waiting(&mut self) -> Frame {
        let inner = Frame { first: self.waiting.pieces.len(), ..Frame::default() };
        std::mem::replace(&mut self.waiting.frame, inner)
    }

    /// Unless `is_done`, the inner declaration's pieces pass to the outer one.
    pub(super) fn resume_waiting(&mut self, outer: Frame, is_done: bool) {
        let inner = std::mem::replace(&mut self.waiting.frame, outer);
        for index in inner.awake.into_iter().chain(inner.outer_awake) {
            self.waiting.frame.awake.push_back(index);
        }
        if is_done {
            self.waiting.pieces.truncate(inner.first);
        }
    }

    pub(super) fn wait(&mut self, wait: Wait) {
        let index = self.waiting.pieces.len();
        self.waiting.pieces.push(Some((self.current, wait)));
        self.retry(index, Force::Never);
    }

    /// Whether this is the type of foreign code that was checked just now.
    pub(super) fn is_foreign_result(&self, ty: Type) -> bool {
        matches!(self.waiting.pieces.last(), Some(Some((_, Wait::Foreign(last)))) if *last == ty)
    }

    /// Whether the type is that of a call that has just had to wait.
    pub(super) fn is_promised(&self, ty: Type) -> bool {
        const RECENT: usize = 64;
        let recent = self.waiting.pieces.iter().rev().take(RECENT).flatten();
        recent
            .filter_map(|(_, wait)| wait.result())
            .any(|result| self.table.expose(result) == self.table.expose(ty))
    }

    /// Tries everything again that waits for a variable which has been bound.
    pub(super) fn propagate(&mut self) {
        loop {
            let Waiting { by_variable, seen, frame, .. } = &mut self.waiting;
            if !by_variable.is_empty() {
                let bound = self.table.bound_since(*seen).iter();
                frame
                    .awake
                    .extend(bound.filter_map(|variable| by_variable.remove(variable)).flatten());
            }
            *seen = self.table.snapshot();
            match frame.awake.pop_front() {
                Some(index) if index < frame.first => frame.outer_awake.push(index),
                Some(index) => _ = self.retry(index, Force::Never),
                None => return,
            }
        }
    }

    /// Forces what can be forced with the least assumption. Returns whether anything was.
    pub(super) fn force_progress(&mut self, is_recursive: bool) -> bool {
        // Forcing tries every overload, which a module that is full of errors is not worth.
        if self.waiting.pieces.len() == self.waiting.frame.first || self.diagnostics.is_full() {
            return false;
        }
        let forces = [Force::Unique, Force::Nearest, Force::Foreign, Force::Generic];
        forces.into_iter().any(|force| self.sweep(force))
            || (is_recursive && (self.break_circle() || self.share_result()))
    }

    /// In `children.select(.size).sum.+(1)`, the body of `size`, each call waits for the one before
    /// and the first for the last. Any that only one function fits can start things off.
    fn break_circle(&mut self) -> bool {
        self.force_first(Force::Nearest, |wait| matches!(wait, Wait::Call { .. }))
    }

    fn share_result(&mut self) -> bool {
        self.force_first(Force::Shared, |wait| matches!(wait, Wait::Recursion(_)))
    }

    fn force_first(&mut self, force: Force, is_wanted: fn(&Wait) -> bool) -> bool {
        let has_progressed = (self.waiting.frame.first..self.waiting.pieces.len()).any(|index| {
            self.waiting.pieces[index].as_ref().is_some_and(|(_, wait)| is_wanted(wait))
                && self.retry(index, force)
        });
        self.propagate();
        has_progressed
    }

    fn sweep(&mut self, force: Force) -> bool {
        // The result of a waiting call will be whatever its function returns. Guessing at it from
        // its uses could only go wrong.
        let mut promised = FxHashSet::default();
        let mut has_progressed = false;
        for index in self.waiting.frame.first..self.waiting.pieces.len() {
            let Some((_, wait)) = &self.waiting.pieces[index] else { continue };
            let result = wait.result();
            let is_promised = |ty: &Type| promised.contains(&self.table.expose(*ty));
            let is_ready = match wait {
                Wait::Call { site, .. } if force <= Force::Nearest => {
                    !is_promised(&site.receiver().ty)
                }
                _ => !wait.watched().iter().any(is_promised),
            };
            if is_ready && self.retry(index, force) {
                has_progressed = true;
                self.propagate();
            } else {
                promised.extend(result.map(|result| self.table.expose(result)));
            }
        }
        has_progressed
    }

    /// Returns whether the piece got done.
    fn retry(&mut self, index: usize, force: Force) -> bool {
        let Some((owner, mut wait)) = self.waiting.pieces.get_mut(index).and_then(Option::take)
        else {
            return false;
        };
        let outer = std::mem::replace(&mut self.current, owner);
        let is_done = self.attempt(&mut wait, force);
        self.current = outer;
        if !is_done {
            for ty in wait.watched() {
                for variable in self.table.unknowns(ty) {
                    let pieces = self.waiting.by_variable.entry(variable).or_default();
                    if pieces.last() != Some(&index) {
                        pieces.push(index);
                    }
                }
            }
            self.waiting.pieces[index] = Some((owner, wait));
        }
        is_done
    }

    fn attempt(&mut self, wait: &mut Wait, force: Force) -> bool {
        match wait {
            Wait::Call { site, result } => {
                let Some(ty) = self.attempt_call(site, None, force) else { return false };
                let span = site.receiver().span.to(self.tree[site.step].span);
                self.deliver(ty, *result, span);
            }
            Wait::Match(whole) => {
                if self.table.is_unknown(whole.subject.ty) {
                    let unions = if force == Force::Never {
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
            Wait::Setter(setter)
                if force == Force::Never && self.table.is_unknown(setter.argument.ty) =>
            {
                return false;
            }
            Wait::Setter(setter) => self.finish_setter(*setter),
            Wait::Cast { value, .. }
                if force == Force::Never && self.table.is_unknown(value.ty) =>
            {
                return false;
            }
            Wait::Cast { value, target } => self.cast(*value, *target),
            Wait::Row { ty, .. } if force < Force::Generic && self.table.is_unknown(*ty) => {
                return false;
            }
            Wait::Row { ty, row, .. } if self.table.is_unknown(*ty) => {
                return self.table.unify(*ty, *row).is_ok();
            }
            Wait::Row { ty, row, demand } => self.require_row(*ty, *row, *demand),
            Wait::Foreign(ty) if !self.table.is_unknown(*ty) => {}
            Wait::Foreign(ty) => {
                return force >= Force::Foreign && self.table.unify(*ty, Type::FOREIGN).is_ok();
            }
            Wait::Recursion(recursion) => return self.relate_results(recursion, force),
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
        let mut index = self.waiting.frame.first;
        while let Some(piece) = self.waiting.pieces.get_mut(index) {
            index += 1;
            let Some((owner, mut wait)) = piece.take() else { continue };
            let outer = std::mem::replace(&mut self.current, owner);
            let watched = wait.watched();
            let is_echo = watched.iter().any(|&ty| self.table.is_poisoned(ty));
            match &mut wait {
                _ if is_echo || self.diagnostics.is_full() => {}
                Wait::Call { site, .. } => self.undecided_call(site),
                Wait::Match(whole) => self.undecided_match(*whole),
                Wait::Row { demand: Demand { span, .. }, .. } => {
                    self.report(errors::type_needed(*span));
                }
                Wait::Recursion(recursion) => self.report(errors::type_needed(recursion.call.span)),
                Wait::Setter(_) | Wait::Cast { .. } | Wait::Foreign(_) => {}
            }
            watched.into_iter().chain(wait.result()).for_each(|ty| self.table.poison(ty));
            if let Wait::Match(whole) = wait {
                self.check_patterns(whole);
            }
            self.propagate();
            self.current = outer;
        }
    }
}
