//! Recognises habits that span several tokens and would otherwise be cut into declarations or calls:
//! local definitions, unions with bars, parameter lists, and a match without its dot.

use rustc_hash::FxHashSet;

use super::Parser;
use super::habits::is_declaring_word;
use crate::keli::syntax::lexer::TokenKind::*;
use crate::keli::syntax::{ExprId, errors};

impl<'a> Parser<'a> {
    /// The token after the brackets that open `ahead`.
    fn after_brackets(&self, mut ahead: usize) -> Option<usize> {
        let mut open = 0_usize;
        loop {
            match self.kind(ahead) {
                End | Equals => return None,
                kind if kind.is_opener() => open += 1,
                kind if kind.is_closer() && open == 1 => return Some(ahead + 1),
                kind if kind.is_closer() => open -= 1,
                _ => {}
            }
            ahead += 1;
        }
    }

    /// The token after the expression that starts `ahead`, judged by its outline alone.
    fn after_value(&self, mut ahead: usize) -> Option<usize> {
        while self.kind(ahead) == Name && self.is_lambda(ahead) {
            ahead = self.after_type(ahead + 1).unwrap_or(ahead + 1) + 1;
        }
        ahead = match self.kind(ahead) {
            OpenParen | OpenBracket => self.after_brackets(ahead)?,
            Name | Int | Float | String | Dollar => ahead + 1,
            StringStart => self.after_interpolation(ahead),
            _ => return None,
        };
        let is_part = |at: usize| self.kind(at).is_word() && self.is_argument(at + 1);
        while self.kind(ahead) == Dot {
            ahead += 1;
            if !is_part(ahead) {
                ahead += 1;
                continue;
            }
            while is_part(ahead) {
                ahead = self.after_brackets(ahead + 1)?;
            }
        }
        Some(ahead)
    }

    fn is_lambda(&self, ahead: usize) -> bool {
        self.kind(ahead + 1) == Pipe || self.is_annotated_lambda(ahead)
    }

    /// Where the result starts in `y = 1 y.*(2)` or `let y = 1 in y`. Without a result that can
    /// start no declaration, the tokens are a valid program: `y`, then `= 1`.
    #[inline]
    pub(super) fn after_local_definitions(&self) -> Option<usize> {
        (self.kind(1) == Equals || self.kind(2) == Equals).then(|| self.find_result())?
    }

    #[cold]
    fn find_result(&self) -> Option<usize> {
        let mut ahead = 0;
        loop {
            let name = ahead + usize::from(is_declaring_word(self.text_of(ahead)));
            if self.kind(name) != Name || self.kind(name + 1) != Equals {
                break;
            }
            if self.token(name + 1).starts_line {
                return None;
            }
            ahead = self.after_value(name + 2)?;
            ahead += usize::from(self.kind(ahead) == Semicolon);
            if self.spells(ahead, "in") && !self.is_definition(ahead) {
                return Some(ahead + 1);
            }
            if self.is_at_margin(ahead) {
                return None;
            }
        }
        let is_result = match self.kind(ahead) {
            _ if ahead == 0 => false,
            Name => !self.is_definition(ahead),
            OpenParen => !self.is_parameter(ahead),
            String => self.kind(ahead + 1) == Dot,
            StringStart => self.kind(self.after_interpolation(ahead)) == Dot,
            kind => matches!(kind, Int | Float | Dollar | OpenBracket),
        };
        is_result.then_some(ahead)
    }

    /// Takes local definitions and the expression that uses them, which starts at `result`.
    #[cold]
    pub(super) fn recover_from_local_definitions(&mut self, result: usize) -> ExprId {
        let (start, name) = (self.token(0).span, usize::from(self.kind(1) != Equals));
        let end = self.after_value(name + 2).unwrap_or(name + 3);
        let value = self.slice(self.token(name + 2).span.to(self.token(end - 1).span));
        let span = start.to(self.token(name + 1).span);
        self.report(errors::local_definition(span, self.text_of(name), value));
        let mut next = Some(result);
        while let Some(result) = next {
            for _ in 0..result + usize::from(self.spells(result, "return")) {
                self.bump();
            }
            next = self.after_local_definitions();
        }
        self.parse_expr();
        self.missing(start)
    }

    /// Takes `A(Int) | B`, unless that could be a lambda whose body is a known name.
    pub(super) fn maybe_union_with_bars(&mut self) -> Option<ExprId> {
        let (mut ahead, mut tags) = (1 + usize::from(self.kind(1) == Pipe), Vec::new());
        let has_payload = loop {
            let tag = self.text_of(ahead);
            if self.kind(ahead) != Name || !tag.starts_with(char::is_uppercase) {
                return None;
            }
            let has_payload = self.is_argument(ahead + 1);
            tags.push((tag, has_payload));
            ahead = if has_payload { self.after_brackets(ahead + 1)? } else { ahead + 1 };
            if self.kind(ahead) != Pipe {
                break has_payload;
            }
            ahead += 1;
        };
        let (&(last, _), parameters) = tags.split_last()?;
        let may_be_known = || {
            let defined = self.defined.get_or_init(|| self.defined_names());
            parameters.iter().any(|&(parameter, _)| parameter == last)
                || defined.as_ref().is_none_or(|defined| defined.contains(last))
        };
        if parameters.is_empty() || self.kind(ahead) == Dot || (!has_payload && may_be_known()) {
            return None;
        }
        let start = self.token(1).span;
        self.skip(ahead);
        self.report(errors::union_with_bars(self.span_from(start), &tags));
        Some(self.missing(start))
    }

    /// The words before an `=`, unless an import may bring in any others.
    fn defined_names(&self) -> Option<FxHashSet<&'a str>> {
        let pairs = self.tokens.windows(2).map(|pair| (self.slice(pair[0].span), pair[1].kind));
        let has_import = pairs.clone().any(|(word, _)| word == "module");
        (!has_import)
            .then(|| pairs.filter(|&(_, next)| next == Equals).map(|(word, _)| word).collect())
    }

    /// How many tokens stand before the bar of `(a, b) |`, `(a) |` or `a b c |`.
    pub(super) fn parameter_list_length(&self) -> Option<usize> {
        let length = match self.kind(0) {
            OpenParen => {
                let is_inside = |&ahead: &usize| matches!(self.kind(ahead), Name | Comma);
                let closer = (1..).take_while(is_inside).count() + 1;
                (self.kind(closer) == CloseParen && closer > 1).then_some(closer + 1)?
            }
            _ => Some((0..).take_while(|&ahead| self.kind(ahead) == Name).count())
                .filter(|&names| names > 2)?,
        };
        (self.kind(length) == Pipe && !self.is_double_bar(length)).then_some(length)
    }

    #[cold]
    pub(super) fn recover_from_parameter_list(&mut self, length: usize) -> ExprId {
        let start = self.token(0).span;
        let has_commas = (0..length).any(|ahead| self.kind(ahead) == Comma);
        // With commas, a second word is a type.
        let is_name = |&ahead: &usize| {
            self.kind(ahead) == Name && !(has_commas && self.kind(ahead - 1) == Name)
        };
        let names: Vec<_> = (0..length).filter(is_name).map(|ahead| self.text_of(ahead)).collect();
        self.skip(length);
        self.report(errors::parameter_list(self.span_from(start), &names));
        self.bump();
        self.parse_expr();
        self.missing(start)
    }

    /// `if(.Tag):` or `if(.Tag) then`, which is no further keyword of the call before it.
    #[inline]
    pub(super) fn at_first_branch(&self) -> bool {
        self.at(Name) && self.at_match() && self.is_whole_branch()
    }

    fn is_whole_branch(&self) -> bool {
        self.kind(3) == Name
            && self.after_brackets(1).is_some_and(|end| match self.text_of(end) {
                ":" => true,
                "then" => self.text_of(3).starts_with(char::is_uppercase),
                _ => false,
            })
    }
}
