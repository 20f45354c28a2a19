//! Parses the top level: imports, evaluated declarations, definitions and functions.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::Parser;
use super::habits::is_declaring_word;
use crate::diagnostic::Diagnostic;
use crate::keli::syntax::lexer::TokenKind;
use crate::keli::syntax::{
    Declaration, DeclarationKind, Definition, ExprId, ExprKind, Few, Function, Generic, Parameter,
    Parameters, Selector, TextId, Word, errors,
};
use crate::source::{Name, Span};
use crate::{limits, name};

impl Parser<'_> {
    pub(super) fn parse_declarations(&mut self, end: u32) {
        let stand_in = Arc::default();
        while self.token(0).span.start < end {
            let mut docs = SmallVec::new();
            self.take_docstrings(&mut docs);
            let start = self.token(0).span;
            (self.is_broken, self.lost_at, self.declaration_start) = (false, None, start.start);
            let kind = match self.kind(0) {
                TokenKind::Equals => Some(self.parse_evaluated()),
                TokenKind::OpenBrace | TokenKind::OpenParen => self.maybe_function(&mut docs),
                TokenKind::Name if self.is_definition(0) => Some(self.parse_definition()),
                TokenKind::End => {
                    let stray = docs.iter().map(|&text| self.nodes[text].span);
                    self.diagnostics.extend(stray.map(errors::stray_docstring));
                    None
                }
                _ => self.maybe_misspelt_definition(),
            };
            self.finish_declaration();
            let nodes = self.nodes.close(&stand_in);
            let Some(kind) = kind else {
                self.tree.fragments.extend((nodes.size() > 0).then_some(nodes));
                continue;
            };
            let Self { is_broken, lost_at, .. } = *self;
            if is_broken && let DeclarationKind::Function(function) = &kind {
                self.broken_functions.insert(function.selector.name);
            }
            let span = self.span_from(start);
            self.tree.declarations.push(Declaration {
                kind,
                span,
                docs,
                is_broken,
                lost_at,
                nodes,
            });
        }
    }

    /// Reports what starts no declaration. `x: Int = 1` still declares `x`, for the sake of its uses.
    fn maybe_misspelt_definition(&mut self) -> Option<DeclarationKind> {
        let name = Word { name: Name::new(self.text_of(0)), span: self.token(0).span };
        if let Some(result) = self.after_local_definitions()
            && self.text_of(result - 1) == "in"
        {
            self.recover_from_local_definitions(result);
            return None;
        }
        if self.at_property(0) && name.name != "function" && name.name != "if" {
            return self.maybe_prefix_function();
        }
        if !self.at(TokenKind::Name) || !self.recover_from_definition() {
            self.skip_stray_tokens();
            return None;
        }
        let (keywords, generics, body) = (SmallVec::new(), SmallVec::new(), self.parse_expr());
        Some(DeclarationKind::Definition(Definition { name, keywords, generics, body }))
    }

    /// Reports `f(x)`. With a body it still declares `f`, for the sake of its uses.
    fn maybe_prefix_function(&mut self) -> Option<DeclarationKind> {
        let keyword = self.bump_word();
        let (name, arguments) = (keyword.name.as_str(), self.skip_group());
        let span = self.span_from(keyword.span);
        let declares =
            !self.token(0).starts_line && matches!(self.text_of(0), "=" | "|" | ":" | "{");
        self.lose_track();
        if !declares {
            self.report(errors::prefix_call(span, name, arguments));
            return None;
        }
        self.report(errors::prefix_declaration(span, name));
        self.lost_at = Some(self.declaration_start);
        if self.broken_functions.contains(&keyword.name) {
            return None;
        }
        let annotation = self.missing(span);
        let binding = self.bind(Word { name: name!("_"), span }, Some(annotation), false);
        let body = self.missing(span);
        self.unbind();
        Some(DeclarationKind::Function(Function {
            generics: SmallVec::new(),
            parameters: smallvec![Parameter { binding, docs: None }],
            keywords: smallvec![keyword],
            selector: Selector::new([keyword.name].into_iter(), 0),
            returns: None,
            return_docs: None,
            body,
        }))
    }

    fn take_docstrings(&mut self, docs: &mut Few<TextId>) {
        loop {
            let length = match self.kind(0) {
                TokenKind::String => 1,
                TokenKind::StringStart => self.after_interpolation(0),
                _ => return,
            };
            if self.kind(length) == TokenKind::Dot {
                return;
            }
            docs.extend(self.maybe_docstring());
        }
    }

    fn maybe_docstring(&mut self) -> Option<TextId> {
        if self.at(TokenKind::StringStart) {
            self.refuse_interpolation(|string| errors::insertion_in_docstring(string.span));
        }
        self.at(TokenKind::String).then(|| self.bump_text())
    }

    /// Deals with what follows a declaration on its line and cannot start another one.
    fn finish_declaration(&mut self) {
        while self.at(TokenKind::Semicolon) {
            let span = self.bump();
            self.diagnostics.push(errors::semicolon(span));
        }
        if self.lost_at.is_some() {
            while !self.at_boundary() && !self.at_margin() && !self.follows_keyword() {
                self.bump();
            }
            return;
        }
        let starts_another = match self.kind(0) {
            TokenKind::Name => self.is_definition(0),
            TokenKind::OpenParen => self.is_parameter(0),
            kind => matches!(kind, TokenKind::Equals | TokenKind::OpenBrace | TokenKind::String),
        };
        if !starts_another && (!self.token(0).starts_line || self.kind(0).is_closer()) {
            self.report_here(match self.kind(0).is_closer() {
                true => errors::surplus_bracket(self.token(0).span, self.text_of(0)),
                false => self.leftover("the end of the declaration"),
            });
            self.bump();
            self.finish_declaration();
        }
    }

    /// No further right than this declaration, where only a new one is likely, however faulty.
    fn at_margin(&self) -> bool {
        self.is_at_margin(0)
            && matches!(self.kind(0), TokenKind::Name | TokenKind::OpenParen | TokenKind::Int)
            && !matches!(self.text_of(0), "if" | "else")
    }

    pub(super) fn is_at_margin(&self, ahead: usize) -> bool {
        let token = self.token(ahead);
        token.starts_line
            && self.indentation(token.span.start) <= self.indentation(self.declaration_start)
    }

    fn indentation(&self, offset: u32) -> usize {
        self.text[..offset as usize].bytes().rev().take_while(|byte| b" \t".contains(byte)).count()
    }

    /// At the name in `const x = 1`, which still declares `x` so that its uses are not blamed.
    fn follows_keyword(&self) -> bool {
        is_declaring_word(self.slice(self.previous_span())) && self.is_definition(0)
    }

    fn skip_stray_tokens(&mut self) {
        let span = self.token(0).span;
        let body_of = self.tree.declarations.last().map(|last| last.span).filter(|last| {
            last.end == self.previous_span().end
                && self.at_statement()
                && self.indentation(span.start) > self.indentation(last.start)
        });
        // The lines of that body are then skipped together.
        self.declaration_start = body_of.map_or(self.declaration_start, |last| last.start);
        self.report_here(match (self.kind(0), self.text_of(0)) {
            (TokenKind::Semicolon, _) => errors::semicolon(span),
            (_, "if") => errors::if_statement(span, ""),
            (kind, text) if kind.is_closer() => errors::surplus_bracket(span, text),
            (TokenKind::Name, _)
                if matches!(self.text_of(1), "+=" | "-=" | "*=" | "/=")
                    || (self.kind(1) == TokenKind::Dot
                        && self.kind(3) == TokenKind::Equals
                        && !self.token(3).starts_line) =>
            {
                errors::assignment(span)
            }
            _ if body_of.is_some() => errors::second_expression(span),
            (kind, text) if self.kind(1) == TokenKind::Dot || kind == TokenKind::OpenBracket => {
                errors::bare_expression(span, text)
            }
            (_, text) if is_declaring_word(text) && self.is_definition(1) => {
                let keyword = Span::new(span.start, self.token(1).span.start);
                errors::not_a_declaration(span, text).fix(format!("Remove `{text}`"), keyword, "")
            }
            (_, text) => errors::not_a_declaration(span, text),
        });
        self.bump();
        self.finish_declaration();
    }

    fn parse_evaluated(&mut self) -> DeclarationKind {
        let last = self.tokens[self.position.saturating_sub(1)];
        if last.kind == TokenKind::Name && last.starts_line && !self.token(0).starts_line {
            let name = Name::new(self.slice(last.span));
            self.tree.swallowed.push(Word { name, span: last.span });
        }
        self.bump();
        let expr = self.parse_expr();
        let (head, steps) = self.nodes.as_chain(expr);
        let is_module = matches!(self.nodes[head].kind, ExprKind::Name(name) if name == "module");
        let call = steps.get(0).and_then(|step| self.nodes.as_call(step));
        let Some(call) =
            call.filter(|&call| is_module && self.nodes.keyword(call).name == "import")
        else {
            return DeclarationKind::Evaluated(expr);
        };
        let argument = self.nodes.arguments(call).next();
        let path = argument
            .and_then(|argument| self.nodes.as_text(argument))
            .filter(|_| call.selector.arity == 1 && steps.len() == 1);
        if path.is_none() && !self.is_broken {
            self.report(match argument.and_then(|path| self.nodes.interpolation_span(path)) {
                Some(string) => errors::insertion_in_path(string),
                None => errors::invalid_import(self.nodes[expr].span),
            });
        }
        DeclarationKind::Import { expr, path }
    }

    fn parse_definition(&mut self) -> DeclarationKind {
        let name = self.bump_word();
        let (mut keywords, mut generics) = (SmallVec::new(), SmallVec::new());
        if self.eat(TokenKind::Dot) {
            while self.kind(0).is_word() && self.kind(1) == TokenKind::OpenParen {
                let keyword = self.bump_word();
                if let Some(generic) = self.bracketed(Self::expect_generic) {
                    keywords.push(keyword);
                    generics.push(generic);
                }
            }
        }
        let may_be_union =
            self.at(TokenKind::Equals) && name.name.as_str().starts_with(char::is_uppercase);
        let union = if may_be_union { self.maybe_union_with_bars() } else { None };
        let body = union.unwrap_or_else(|| self.parse_body());
        DeclarationKind::Definition(Definition { name, keywords, generics, body })
    }

    fn expect_generic(&mut self) -> Option<Generic> {
        let name = self.expect_name("the name of a type variable")?;
        if self.kind(0).is_closer() {
            let help = format!("For a variable without a constraint, write `{} Type`.", name.name);
            self.report_here(self.expected("a constraint").help(help));
        }
        Some(Generic { name, constraint: self.parse_type() })
    }

    /// Returns nothing if the signature is too broken to have a name.
    fn maybe_function(&mut self, docs: &mut Few<TextId>) -> Option<DeclarationKind> {
        let mut generics = SmallVec::new();
        while self.at(TokenKind::OpenBrace) {
            generics.extend(self.bracketed(Self::expect_generic));
            self.take_docstrings(docs);
        }
        let (mut parameters, mut keywords) = (SmallVec::new(), SmallVec::new());
        self.parse_signature(&mut parameters, &mut keywords);
        let returns = self.eat(TokenKind::Pipe).then(|| self.parse_type());
        let return_docs = self.maybe_docstring();
        let body = self.parse_body();
        while self.scope.is_some() {
            self.unbind();
        }
        (!keywords.is_empty()).then(|| {
            let selector =
                Selector::new(keywords.iter().map(|keyword| keyword.name), parameters.len() - 1);
            let function =
                Function { generics, parameters, keywords, selector, returns, return_docs, body };
            DeclarationKind::Function(function)
        })
    }

    fn parse_signature(&mut self, parameters: &mut Parameters, keywords: &mut Few<Word>) {
        if !self.at(TokenKind::OpenParen) {
            return self.report_expected("a parameter such as `(this Int)`");
        }
        parameters.push(self.parse_parameter());
        self.expect(TokenKind::Dot, "a dot and the function's name");
        if !self.kind(0).is_word() {
            return self.report_expected("the function's name");
        }
        keywords.push(self.bump_word());
        while self.at(TokenKind::OpenParen) {
            if self.kind(1) == TokenKind::CloseParen {
                let span = self.bump().to(self.bump());
                return self.report(errors::empty_arguments(span, keywords[0].name.as_str()));
            }
            if parameters.len() == limits::PARAMETERS {
                return self.report_here(Diagnostic::too_many(self.token(0).span, "parameters"));
            }
            parameters.push(self.parse_parameter());
            if self.kind(0).is_word() && self.kind(1) == TokenKind::OpenParen {
                keywords.push(self.bump_word());
            } else {
                break;
            }
        }
    }

    fn parse_parameter(&mut self) -> Parameter {
        let (word, annotation) = self.bracketed(|parser| {
            let unnamed = Word { name: name!("_"), span: parser.token(0).span };
            let word = parser.expect_name("the name of a parameter").unwrap_or(unnamed);
            if parser.at(TokenKind::CloseParen) || parser.spells(0, ":") {
                let help = format!("A parameter is a name, then a type: `({} Int)`.", word.name);
                let mut diagnostic = parser.expected("the parameter's type").help(help);
                if parser.spells(0, ":") {
                    let gap = Span::new(word.span.end, parser.token(1).span.start);
                    diagnostic = diagnostic.fix("Remove the colon", gap, " ");
                }
                parser.report_here(diagnostic);
                parser.eat(TokenKind::Operator);
            }
            (word, parser.parse_type())
        });
        if let Some(first) = self.look_up(word.name).filter(|_| word.name != "_") {
            let first = self.nodes[first].word.span;
            self.diagnostics.push(errors::duplicate_parameter(
                word.span,
                first,
                word.name.as_str(),
            ));
        }
        Parameter {
            binding: self.bind(word, Some(annotation), false),
            docs: self.maybe_docstring(),
        }
    }

    /// `= expr`. After a faulty signature it looks ahead for the `=`, to keep the body in place.
    fn parse_body(&mut self) -> ExprId {
        if self.is_broken {
            // The body may use names that a faulty signature failed to declare.
            self.lost_at = Some(self.declaration_start);
        }
        if !self.at(TokenKind::Equals) {
            let diagnostic = self.expected("`=` and a body");
            self.report_here(match self.text_of(0) {
                ":" | "->" => diagnostic.help("A return type follows a bar: `| Int`."),
                _ => diagnostic,
            });
            while !self.at(TokenKind::Equals) && !self.at_boundary() {
                self.bump();
            }
        }
        let start = self.token(0).span;
        if self.eat(TokenKind::Equals) { self.parse_expr() } else { self.missing(start) }
    }
}
