//! Lays out chains. One that is too long for its line either breaks inside its last step,
//!
//! ```text
//! this.items.select(item |
//!     item.price)
//! ```
//!
//! or before each dot. The dot of a match ends the line of the matched value instead.

use super::Printer;
use super::layout::{Layout, Place, UNBOUNDED};
use super::phrase::Phrase;
use crate::keli::syntax::{ExprId, ExprKind, Slice, Step, StepId, StepKind};

/// Up to this width, the start of a chain, such as `this.span.start`, is not taken apart.
const PATH_WIDTH: usize = 40;

/// One step, with the gap before it.
struct Link<'a> {
    /// To continue the line.
    beside: Phrase<'a>,
    /// For a chain that breaks before each dot.
    listed: Layout<'a>,
}

impl<'a> Printer<'a> {
    pub(super) fn chain(&mut self, head: ExprId, steps: Slice<Step>) -> Phrase<'a> {
        self.chain_ending(head, steps, false)
    }

    /// With `lists_branches`, a match that ends the chain has one branch a line even if it is short.
    pub(super) fn chain_ending(
        &mut self,
        head: ExprId,
        steps: Slice<Step>,
        lists_branches: bool,
    ) -> Phrase<'a> {
        if self.is_name(head, |name| name == "choice") {
            return self.union(steps);
        }
        let (mut start, mut rest) = self.receiver(head, steps);
        // What follows a match applies to all of it, so the steps before are a chain of their own.
        if let Some(index) = rest.ids().position(|step| self.is_match(step))
            && index + 1 < rest.len()
        {
            let subject: Vec<_> = rest.ids().take(index + 1).collect();
            start = Phrase { clings: false, ..self.steps(start, &subject, false, false) };
            rest = rest.skip(index + 1);
        }
        let taken = steps.len() - rest.len();
        let ends_in_bracket = match taken.checked_sub(1).and_then(|last| steps.get(last)) {
            None => matches!(self.nodes[head].kind, ExprKind::Array(_)),
            Some(step) => self.last_argument(step).is_some_and(|last| self.is_tall_string(last)),
        };
        self.steps(start, &rest.ids().collect::<Vec<_>>(), ends_in_bracket, lists_branches)
    }

    /// One tag a line, unless all are bare names that fit on one.
    fn union(&mut self, tags: Slice<Step>) -> Phrase<'a> {
        let keyword = self.token();
        let links = tags.ids().map(|tag| self.link(tag, false, false).listed).collect();
        let layout = keyword + self.page.concat(links).indented();
        let has_payload = tags.ids().any(|tag| self.last_argument(tag).is_some());
        let layout = if has_payload && tags.len() > 1 { layout.always_broken() } else { layout };
        Phrase::new(layout.group(), keyword.width).clinging()
    }

    /// The head with the steps that read as part of it, as in `Box.With(x)` or `this.name`, and the
    /// steps that are left.
    fn receiver(&mut self, head: ExprId, mut steps: Slice<Step>) -> (Phrase<'a>, Slice<Step>) {
        let mut start = self.expression(head);
        let is_shorthand = start.layout.width == 0;
        let is_qualifier = |name: &str| {
            matches!(name, "ffi" | "module")
                || name.trim_start_matches('_').starts_with(char::is_uppercase)
        };
        if let Some(first) = steps.get(0).filter(|&first| !self.is_match(first))
            && (is_shorthand || (self.is_name(head, is_qualifier) && self.is_gap_plain()))
        {
            start = self.call(first).after(start.layout);
            steps = steps.skip(1);
            if self.last_argument(first).is_some() {
                return (start, steps);
            }
        }
        let mut path = self.page.empty();
        while let Some(step) = steps.get(0)
            && !self.is_match(step)
            && self.last_argument(step).is_none()
            && self.is_gap_plain()
            && path.width < PATH_WIDTH
        {
            path += self.call(step).layout;
            steps = steps.skip(1);
        }
        let layout = start.layout + path;
        let is_atom = start.opening == start.layout.width;
        (
            if is_atom { Phrase::new(layout, layout.width) } else { Phrase { layout, ..start } },
            steps,
        )
    }

    /// `ends_in_bracket` says that the last line of `start`, if it breaks, is all but empty.
    fn steps(
        &mut self,
        start: Phrase<'a>,
        steps: &[StepId],
        ends_in_bracket: bool,
        lists_branches: bool,
    ) -> Phrase<'a> {
        let Some((&last, earlier)) = steps.split_last() else { return start };
        // Else the receiver's keywords would stand level with the calls after it.
        let layout =
            if start.has_further_keywords { start.layout.indented() } else { start.layout };
        let start = Phrase { layout, ..start };
        let (mut beside, mut listed, mut follows_match) = (vec![start.layout], Vec::new(), false);
        let mut first_line = start.layout;
        for (index, &step) in earlier.iter().enumerate() {
            let link = self.link(step, follows_match, false);
            beside.push(link.beside.layout);
            // A short first call keeps the receiver company.
            if index == 0
                && self.is_plain_call(step)
                && first_line.width + link.beside.layout.width <= PATH_WIDTH
            {
                first_line += link.beside.layout;
            } else {
                listed.push(link.listed);
            }
            follows_match = self.is_match(step);
        }
        let link = self.link(last, follows_match, lists_branches);
        listed.push(link.listed);
        let prefix = self.page.concat(beside);
        let joined = link.beside.after(prefix);
        let listed = first_line + self.page.concat(listed).indented();

        let (is_match, is_ladder) = (self.is_match(last), self.is_ladder(last));
        let prefers_joined = is_match || is_ladder || self.breaks_inside(last, earlier);
        let (opening, start_width) = (joined.opening, first_line.width);
        let is_only = earlier.is_empty();
        let is_joined = move |place: Place| {
            (prefers_joined && place.fits(opening))
                || (is_only && (is_match || (ends_in_bracket && !place.fits(start_width))))
        };
        let layout = joined.layout.or_broken(joined.layout.where_or(is_joined, listed)).group();
        // A receiver of several lines sets the first line, whatever follows it.
        let is_tall = start_width == UNBOUNDED;
        let preferred = if prefers_joined { opening } else { start_width };
        Phrase {
            layout,
            opening: if is_tall { start.opening } else { preferred },
            least_opening: if is_tall || ends_in_bracket {
                start.least_opening
            } else {
                start_width
            },
            clings: is_match,
            is_flush: is_ladder,
            has_further_keywords: false,
        }
    }

    /// Whether the last step is what the chain is about, and the others only lead up to it.
    fn breaks_inside(&self, last: StepId, earlier: &[StepId]) -> bool {
        let mut calls = earlier.iter().filter(|&&step| self.last_argument(step).is_some());
        match self.last_argument(last) {
            None => false,
            Some(_) if self.lambda_body(last).is_none() => calls.next().is_none(),
            Some(_) => {
                !earlier.iter().any(|&step| self.is_match(step) || self.lambda_body(step).is_some())
                    && (calls.count() <= 1 || self.binding_body(last).is_some())
            }
        }
    }

    fn link(&mut self, step: StepId, follows_match: bool, lists_branches: bool) -> Link<'a> {
        let StepKind::Match(branches) = self.nodes[step].kind else {
            let (gap, call) = (self.gap_in_list(), self.call(step));
            // The next rung stands under a receiver, but never under the dot of its own call.
            let listed = if self.is_ladder(step) { call.layout.indented() } else { call.layout };
            return Link { beside: call.after(gap.inline), listed: gap.line() + listed };
        };
        let (beside, listed) = if follows_match {
            let (gap, dot) = (self.gap_in_list(), self.token());
            (gap.inline + dot, gap.line() + dot)
        } else {
            let dot = self.line_ending_token();
            (dot, dot)
        };
        let branches = self.branches(&self.nodes[branches], lists_branches);
        // After a value that takes several lines, branches on its last line would be overlooked.
        let listed = listed + if follows_match { branches.group() } else { branches };
        Link { beside: Phrase::new(beside + branches.group(), beside.width), listed }
    }

    /// From the dot on.
    fn call(&mut self, step: StepId) -> Phrase<'a> {
        let call = self.nodes.as_call(step).expect("a tree without errors has no missing step");
        let dot = self.token() + self.tight_gap();
        let parts = match self.is_ladder(step) {
            true => self.rung(step),
            false => self.parts(&self.nodes[call.parts]),
        };
        parts.after(dot)
    }

    /// `let(name |`, and the next rung directly below the start of its line.
    fn rung(&mut self, step: StepId) -> Phrase<'a> {
        let lambda = self.last_argument(step).expect("a rung has a lambda");
        let opener = self.token() + self.tight_token() + self.tight_gap();
        let (parameters, body) = self.lambda_parameters(lambda);
        let rest = self.gap(true).line() + self.expression(body).layout + self.tight_token();
        let layout = opener + parameters + rest.group();
        Phrase::new(layout, opener.width + parameters.width)
    }
}
