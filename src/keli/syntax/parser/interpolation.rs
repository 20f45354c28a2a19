//! Parses strings with `\(…)` in them, and reports those that stand where a text must be fixed.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::lexer::TokenKind::*;
use crate::keli::syntax::{
    Call, ExprId, ExprKind, Insertion, Part, Selector, Step, StepId, StepKind, Text, TextId, Word,
    errors, literal,
};
use crate::name;
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn parse_interpolation(&mut self) -> ExprKind {
        let (first, mut insertions) = (self.bump_piece(), Vec::new());
        loop {
            let conversion = self.push_conversion(Span::at(self.previous_span().end - 1));
            let (value, next) = (self.bracketed(Self::parse_inserted), self.kind(0));
            let text_after = self.bump_piece();
            insertions.push(Insertion { value, conversion, text_after });
            if next != StringMiddle {
                return ExprKind::Interpolation(first, self.nodes.extend(insertions));
            }
        }
    }

    fn parse_inserted(&mut self) -> ExprId {
        if self.at(CloseParen) {
            let help = "`\\(…)` inserts a value. For a backslash as text, write `\\\\`.";
            self.report_here(self.expected("an expression").help(help));
        }
        self.parse_expr()
    }

    /// The text on one side of an insertion. It is empty if a mistake has been reported in its place.
    fn bump_piece(&mut self) -> TextId {
        let (kind, span) = (self.kind(0), self.token(0).span);
        let inside = match kind {
            StringStart => Span::new(span.start + 1, span.end - 1),
            StringMiddle | StringEnd => Span::new(span.start, span.end - 1),
            _ => {
                self.lose_track();
                Span::at(span.start)
            }
        };
        self.skip(usize::from(matches!(kind, StringStart | StringMiddle | StringEnd | Invalid)));
        let decoded = literal::decode(self.slice(inside), inside.start, false);
        self.diagnostics.extend(decoded.diagnostics.into_vec());
        self.nodes.push(Text { value: decoded.value, span: inside, scope: self.scope })
    }

    fn push_conversion(&mut self, span: Span) -> StepId {
        let name = name!("toString");
        let parts = self.nodes.extend([Part { keyword: Word { name, span }, argument: None }]);
        let call = Call { selector: Selector { name, arity: 0 }, parts };
        self.nodes.push(Step { kind: StepKind::Call(call), span })
    }

    /// The token after the string with insertions that starts `ahead`.
    pub(super) fn after_interpolation(&self, mut ahead: usize) -> usize {
        let mut parens = 0_usize;
        loop {
            match self.kind(ahead) {
                End => return ahead,
                StringEnd | Invalid if parens == 0 => return ahead + 1,
                OpenParen => parens += 1,
                CloseParen => parens = parens.saturating_sub(1),
                _ => {}
            }
            ahead += 1;
        }
    }

    /// Passes over such a string, and reports it unless the lexer has.
    pub(super) fn refuse_interpolation(&mut self, word: impl FnOnce(errors::Quoted) -> Diagnostic) {
        let (start, length) = (self.token(0).span, self.after_interpolation(0));
        let is_closed = self.kind(length - 1) == StringEnd;
        self.skip(length);
        match is_closed {
            true => self.report(word(self.quote(self.span_from(start)))),
            false => self.lose_track(),
        }
    }
}
