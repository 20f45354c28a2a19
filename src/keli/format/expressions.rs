//! Lays out literals, arrays, objects, lambdas and parentheses.

use super::Printer;
use super::layout::Layout;
use super::phrase::Phrase;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{ExprId, ExprKind, Part};

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, expr: ExprId) -> Phrase<'a> {
        let nodes = self.nodes;
        match nodes[expr].kind {
            ExprKind::Array(items) => self.array(&nodes[items]),
            ExprKind::Object(parts) => {
                let marker = self.token() + self.tight_token() + self.tight_gap();
                self.parts(&nodes[parts]).after(marker)
            }
            ExprKind::Lambda { parameter, body } if nodes[parameter].is_implicit => {
                self.expression(body)
            }
            ExprKind::Lambda { .. } => self.lambda(expr),
            ExprKind::Paren(inner) => self.parenthesised(inner),
            ExprKind::Chain { head, steps } => self.chain(head, steps),
            ExprKind::Local(binding) if nodes[binding].is_implicit => {
                Phrase::new(self.page.empty(), 0)
            }
            ExprKind::Interpolation(..) => {
                let text = self.tokens_within(nodes[expr].span);
                self.literal_phrase(text, self.page.verbatim(text))
            }
            _ => self.literal(),
        }
    }

    /// A name, a string, or a number with its sign.
    fn literal(&mut self) -> Phrase<'a> {
        let sign = if self.at(TokenKind::Operator) { self.token() } else { self.page.empty() };
        let (text, layout) = (self.next_text(), sign + self.token());
        self.literal_phrase(text, layout)
    }

    fn literal_phrase(&self, text: &'a str, layout: Layout<'a>) -> Phrase<'a> {
        match text.split_once('\n') {
            Some((first_line, _)) => Phrase::new(layout, self.page.word(first_line).width),
            None => Phrase::new(layout, layout.width),
        }
    }

    /// The expression after a `=`, a `|` or a `(`, with the gap before it.
    pub(super) fn hanging(&mut self, expr: ExprId, is_spaced: bool) -> Layout<'a> {
        let gap = self.gap(is_spaced);
        self.expression(expr).hang(gap, self.closers_ahead())
    }

    /// The closing parenthesis stays on the last line of what it holds.
    pub(super) fn parenthesised(&mut self, inner: ExprId) -> Phrase<'a> {
        let (opener, gap) = (self.token(), self.gap(false));
        let inside = self.expression(inner);
        let layout = opener + inside.hang(gap, self.closers_ahead()) + self.tight_token();
        let is_lambda = matches!(self.nodes[inner].kind, ExprKind::Lambda { .. }) && inside.clings;
        let keeps_start = (is_lambda || self.is_tall_string(inner)) && gap.inline.width == 0;
        let opening = opener.width + if keeps_start { inside.opening } else { 0 };
        Phrase { least_opening: opener.width, ..Phrase::new(layout, opening) }
    }

    /// One item a line, except that numbers fill their lines.
    fn array(&mut self, items: &[ExprId]) -> Phrase<'a> {
        let is_number =
            |&item: &ExprId| matches!(self.nodes[item].kind, ExprKind::Int(_) | ExprKind::Float(_));
        let fills = items.iter().all(is_number);
        let (opener, mut inside) = (self.token(), Vec::new());
        for (index, &item) in items.iter().enumerate() {
            if index == 0 {
                inside.push(self.gap(false).line());
            } else {
                inside.push(self.line_ending_token());
                let gap = self.gap_in_list();
                inside.push(if fills { gap.wrap() } else { gap.line() });
            }
            inside.push(self.expression(item).layout);
        }
        let closer = match items {
            [] => self.tight_token(),
            _ => self.gap(false).line() + self.token(),
        };
        let layout = (opener + self.page.concat(inside).indented() + closer).group();
        Phrase::new(layout, opener.width)
    }

    /// The parameters of `a | b | body` stay together.
    fn lambda(&mut self, lambda: ExprId) -> Phrase<'a> {
        let (parameters, body) = self.lambda_parameters(lambda);
        Phrase::new(parameters + self.hanging(body, true), parameters.width).clinging()
    }

    /// Also returns the body that follows them.
    pub(super) fn lambda_parameters(&mut self, mut expr: ExprId) -> (Layout<'a>, ExprId) {
        let mut written = Vec::new();
        while let ExprKind::Lambda { parameter, body } = self.nodes[expr].kind
            && !self.nodes[parameter].is_implicit
        {
            if !written.is_empty() {
                written.push(self.gap(true).wrap().indented());
            }
            written.push(self.token());
            if let Some(annotation) = self.nodes[parameter].annotation {
                written.push(self.space() + self.expression(annotation).layout);
            }
            written.push(self.spaced_token());
            expr = body;
        }
        (self.page.concat(written), expr)
    }

    /// `keyword(argument) keyword(argument) …`, of a call or an object. Further keywords that break
    /// are indented, one to a line.
    pub(super) fn parts(&mut self, parts: &[Part]) -> Phrase<'a> {
        let first = self.part(parts[0]);
        if parts.len() == 1 {
            return first;
        }
        let mut written = vec![first.layout];
        for &part in &parts[1..] {
            written.push(self.gap_in_list().line());
            written.push(self.part(part).layout);
        }
        let layout = self.page.concat(written).indented().group();
        Phrase { has_further_keywords: true, ..Phrase::new(layout, first.layout.width) }
    }

    fn part(&mut self, part: Part) -> Phrase<'a> {
        let keyword = self.token();
        let Some(argument) = part.argument else { return Phrase::new(keyword, keyword.width) };
        let before = keyword + self.tight_gap();
        self.parenthesised(argument).after(before)
    }
}
