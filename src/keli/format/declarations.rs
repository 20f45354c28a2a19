//! Lays out declarations: docstrings, type variables, signatures and the place of the body.

use super::Printer;
use super::layout::{Layout, fits_a_line};
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{
    Declaration, DeclarationKind, Definition, ExprId, ExprKind, Function, Parameter,
};

impl<'a> Printer<'a> {
    /// From after its first docstrings.
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Layout<'a> {
        match &declaration.kind {
            DeclarationKind::Import { expr, .. } | DeclarationKind::Evaluated(expr) => {
                self.token() + self.hanging(*expr, true)
            }
            DeclarationKind::Definition(definition) => self.definition(definition),
            DeclarationKind::Function(function) => self.function(function),
        }
    }

    /// Each with the line end after it.
    pub(super) fn docstrings(&mut self) -> Layout<'a> {
        let mut written = Vec::new();
        while self.at(TokenKind::String) {
            written.push(self.token() + self.gap_in_list().broken);
        }
        self.page.concat(written)
    }

    fn definition(&mut self, definition: &Definition) -> Layout<'a> {
        let mut head = vec![self.token()];
        if self.at(TokenKind::Dot) {
            head.push(self.tight_token());
        }
        for (index, generic) in definition.generics.iter().enumerate() {
            head.push(if index == 0 { self.tight_gap() } else { self.gap(true).wrap().indented() });
            head.push(self.token() + self.tight_gap() + self.typed_name(generic.constraint));
        }
        self.page.concat(head) + self.spaced_token() + self.hanging(definition.body, true)
    }

    /// `(name Type)` or `{Name Constraint}`
    fn typed_name(&mut self, annotation: ExprId) -> Layout<'a> {
        let name = self.token() + self.tight_token() + self.space();
        name + self.expression(annotation).layout + self.tight_token()
    }

    fn function(&mut self, function: &Function) -> Layout<'a> {
        let mut generics = Vec::new();
        for generic in &function.generics {
            generics.push(self.typed_name(generic.constraint));
            generics.push(match self.at(TokenKind::OpenBrace) {
                true => self.gap(true).wrap(),
                false => self.gap_in_list().broken + self.docstrings(),
            });
        }
        let signature = self.signature(function);
        let gap = self.gap(true);
        let body = match self.nodes[function.body].kind {
            ExprKind::Chain { head, steps } => self.chain_ending(head, steps, true),
            _ => self.expression(function.body),
        };
        let body = body.hang(gap, 0);
        // The body must stand out from the later lines of a signature.
        let body = if fits_a_line(signature.width) { body } else { body.indented() };
        self.page.concat(generics) + signature + body
    }

    /// Up to the `=`. The return type is the first to move to a new line, then every keyword.
    fn signature(&mut self, function: &Function) -> Layout<'a> {
        let receiver = self.parameter(function.parameters[0]);
        let mut keywords = vec![self.gap(false).line() + self.token() + self.tight_token()];
        for (index, &parameter) in function.parameters[1..].iter().enumerate() {
            if index > 0 {
                keywords.push(self.gap(true).line() + self.token());
            }
            keywords.push(self.tight_gap() + self.parameter(parameter));
        }
        let call = (receiver + self.page.concat(keywords).indented()).group();
        let mut result = self.page.empty();
        if let Some(returns) = function.returns {
            result += self.gap(true).line() + self.token() + self.space();
            result += self.expression(returns).layout;
        }
        if function.return_docs.is_some() {
            result += self.gap(true).line() + self.token();
        }
        (call + result.indented() + self.spaced_token()).group()
    }

    fn parameter(&mut self, parameter: Parameter) -> Layout<'a> {
        let annotation = self.nodes[parameter.binding].annotation;
        let written = self.typed_name(annotation.expect("a function's parameter has a type"));
        if parameter.docs.is_some() { written + self.spaced_token() } else { written }
    }
}
