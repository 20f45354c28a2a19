//! The signatures that the call around the cursor may have, and the argument that is being typed.

use std::ops::Range;

use super::draft::{Draft, StandIn, Text, with_draft};
use super::offers::{self, Offer};
use super::{Analysis, Sort};
use crate::keli::syntax::{Part, Step, StepId, StepKind};
use crate::source::{FileId, Language, Span};

pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active: usize,
}

pub struct Signature {
    pub label: String,
    /// Bytes of the label.
    pub parameters: Vec<Range<usize>>,
    pub active_parameter: usize,
    pub docs: Option<String>,
}

impl Analysis<'_> {
    pub fn signature_help(&mut self, file: FileId, offset: u32) -> Option<SignatureHelp> {
        let buffer =
            self.workspace.buffers.get(&file).filter(|open| open.language == Language::Keli)?;
        let (before, after) = buffer.source.text.split_at(offset as usize);
        let is_missing = before.trim_end().ends_with(['(', '[', ',', '|', '.'])
            && after
                .trim_start_matches(' ')
                .chars()
                .next()
                .is_none_or(|next| ")]\n".contains(next));
        let text = Text { source: &buffer.source, earlier: &[] };
        let stand_in = is_missing.then_some(StandIn::Word(Span::at(offset)));
        with_draft(&mut self.build, text, stand_in, offset, |draft| help(draft, offset))
    }
}

fn help(draft: Draft, offset: u32) -> Option<SignatureHelp> {
    let (step, written, position) = call_around(draft, offset)?;
    let mut probe = draft.probe(None);
    let receiver = draft.receiver(&probe, step)?;
    let chosen = draft.is_checked().then(|| probe.callee(step)).flatten();
    let offers = draft
        .offers(&mut probe, &receiver, offset, offers::starting_with(written[0].keyword))
        .into_iter();
    let fitting: Vec<_> = offers
        .filter_map(|offer| Some((parameter_of(&offer, written, position)?, offer)))
        .collect();
    let active = (0..fitting.len()).min_by_key(|&index| {
        let offer = &fitting[index].1;
        (chosen.is_none() || offer.function != chosen, offer.parts.len() != written.len())
    })?;
    let signatures = fitting.into_iter().map(|(active_parameter, offer)| {
        let (label, parameters) = offer.signature();
        Signature { label, parameters, active_parameter, docs: offer.docs }
    });
    Some(SignatureHelp { signatures: signatures.collect(), active })
}

/// Which of its parameters the part at `position` is for, if the call could become this offer.
fn parameter_of(offer: &Offer, written: &[Part], position: usize) -> Option<usize> {
    // The properties of an object come in any order.
    if offer.sort == Sort::Constructor {
        return offer.parts.iter().position(|part| written[position].keyword.name == part.keyword);
    }
    let agrees = |(part, typed): (&offers::Part, &Part)| {
        typed.keyword.name == part.keyword && part.parameter.is_some()
    };
    (offer.parts.len() >= written.len() && offer.parts.iter().zip(written).all(agrees))
        .then_some(position)
}

/// The innermost call with the cursor between the parentheses of one of its parts.
fn call_around<'a>(draft: Draft<'a>, offset: u32) -> Option<(StepId, &'a [Part], usize)> {
    let (nodes, source) = (draft.nodes, &draft.world.scope.own.source);
    let holds_cursor = |part: &Part| {
        let end = part.argument.map(|argument| nodes[argument].span.end);
        part.keyword.span.end < offset
            && end.is_some_and(|end| {
                source.slice(Span::new(end, offset.max(end))).trim_start().is_empty()
            })
    };
    let calls = nodes.iter::<Step>().filter_map(|(id, step)| {
        let StepKind::Call(call) = step.kind else { return None };
        Some((id, &nodes[call.parts], nodes[call.parts].iter().position(holds_cursor)?))
    });
    calls.max_by_key(|(_, parts, position)| parts[*position].keyword.span.start)
}
