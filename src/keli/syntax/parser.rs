//! The parser's state, and how it reports and recovers.
//!
//! `parse_` functions always return a node, `expect_` ones report what is absent, and `maybe_` ones
//! return nothing without a word. Names of parameters and bindings are resolved on the way, since
//! they depend on nothing but nesting.

mod declarations;
mod expressions;
mod habits;
mod interpolation;
mod lookahead;
mod matches;
mod outline;
mod patterns;
mod statements;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::lexer::{Token, TokenKind, is_name_character, lex_chunk};
use super::nodes::{Arena, Nodes};
use super::{
    Binding, BindingId, Branch, Expr, ExprId, ExprKind, Part, Pattern, Step, Text, TextId, Tree,
    Word, errors, literal,
};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::js;
use crate::source::{Name, Span};

pub(super) struct ParsedChunk {
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
    /// Where the next declaration starts.
    pub end: u32,
}

/// Parses the declarations that start within a chunk of the text. What follows the dots at `calls`,
/// which are in order, is a call even if it looks like a match.
pub(super) fn parse_chunk(text: &str, chunk: Span, calls: &[u32]) -> ParsedChunk {
    let lexed = lex_chunk(text, chunk);
    let tokens = lexed.tokens.len();
    let declarations = Vec::with_capacity(tokens / 40);
    let tree = Tree { declarations, comments: lexed.comments, ..Tree::default() };
    let mut parser = Parser {
        text,
        current: lexed.tokens[0],
        last: lexed.tokens[tokens - 1],
        tokens: lexed.tokens,
        position: 0,
        tree,
        nodes: Nodes::for_tokens(tokens),
        broken_functions: FxHashSet::default(),
        diagnostics: Diagnostics::default(),
        open_steps: Vec::new(),
        open_parts: Vec::new(),
        open_branches: Vec::new(),
        scope: None,
        depth: 0,
        brackets: 0,
        is_broken: false,
        lost_at: None,
        declaration_start: 0,
        skipped_to: 0,
        quiet_until: 0,
        defined: OnceCell::new(),
        closers: OnceCell::new(),
        open_patterns: Vec::new(),
        calls,
    };
    parser.parse_declarations(chunk.end);
    let Tree { declarations, fragments, .. } = &mut parser.tree;
    parser.nodes.finish(declarations.iter_mut().map(|closed| &mut closed.nodes).chain(fragments));
    js::release_strings();
    let mut diagnostics = lexed.diagnostics.into_vec();
    diagnostics.extend(parser.diagnostics.into_vec());
    ParsedChunk { tree: parser.tree, diagnostics, end: parser.current.span.start }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    position: usize,
    /// The token at `position`.
    current: Token,
    /// The `End` token, which stands for all that lies beyond it too.
    last: Token,
    tree: Tree,
    /// Those of the current declaration.
    nodes: Nodes<Arena>,
    /// The selectors of the functions so far that have syntax errors.
    broken_functions: FxHashSet<Name>,
    diagnostics: Diagnostics,
    /// The children of unfinished chains, calls and matches, which enter the tree side by side.
    open_steps: Vec<Step>,
    open_parts: Vec<Part>,
    open_branches: Vec<Branch>,
    open_patterns: Vec<Pattern>,
    /// See [`parse_chunk`].
    calls: &'a [u32],
    /// See [`Self::closer_of`].
    closers: OnceCell<Vec<u32>>,
    /// The innermost binding in scope.
    scope: Option<BindingId>,
    /// Expressions open around the current token.
    depth: usize,
    /// Brackets open around the current token.
    brackets: usize,
    /// The current declaration has a syntax error.
    is_broken: bool,
    /// From this offset on, the current declaration's tree is a guess.
    lost_at: Option<u32>,
    declaration_start: u32,
    /// The position at which skipping last stopped.
    skipped_to: usize,
    /// A token before this position has been complained about, and once is enough.
    quiet_until: usize,
    /// See [`Self::defined_names`].
    defined: OnceCell<Option<FxHashSet<&'a str>>>,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn token(&self, ahead: usize) -> Token {
        match ahead {
            0 => self.current,
            _ => *self.tokens.get(self.position + ahead).unwrap_or(&self.last),
        }
    }

    /// Whether the token is spelled like this. It is asked often, and seldom so.
    #[inline(always)]
    fn spells(&self, ahead: usize, text: &str) -> bool {
        let span = self.token(ahead).span;
        (span.end - span.start) as usize == text.len()
            && self.text.as_bytes()[span.range()] == *text.as_bytes()
    }

    fn kind(&self, ahead: usize) -> TokenKind {
        self.token(ahead).kind
    }

    fn text_of(&self, ahead: usize) -> &'a str {
        self.slice(self.token(ahead).span)
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.kind(0) == kind
    }

    fn bump(&mut self) -> Span {
        let span = self.token(0).span;
        self.skip(1);
        span
    }

    fn skip(&mut self, tokens: usize) {
        match self.tokens.get(self.position + tokens) {
            Some(&token) => (self.position, self.current) = (self.position + tokens, token),
            None => (self.position, self.current) = (self.tokens.len() - 1, self.last),
        }
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: Span) -> Span {
        Span::new(start.start, self.previous_span().end.max(start.start))
    }

    fn bump_word(&mut self) -> Word {
        let span = self.bump();
        Word { name: Name::new(self.slice(span)), span }
    }

    fn bump_text(&mut self) -> TextId {
        let span = self.bump();
        let decoded = literal::string(self.slice(span), span.start);
        self.diagnostics.extend(decoded.diagnostics.into_vec());
        self.nodes.push(Text { value: decoded.value, span, scope: self.scope })
    }

    fn push_expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.nodes.push(Expr { kind, span })
    }

    #[cold]
    fn missing(&mut self, start: Span) -> ExprId {
        self.is_broken = true;
        self.push_expr(ExprKind::Missing, self.span_from(start))
    }

    fn bind(&mut self, word: Word, annotation: Option<ExprId>, is_implicit: bool) -> BindingId {
        let scope = Span::at(word.span.end);
        let binding = Binding { word, annotation, is_implicit, outer: self.scope, scope };
        *self.scope.insert(self.nodes.push(binding))
    }

    /// Ends the scope of the innermost binding.
    fn unbind(&mut self) {
        let Some(innermost) = self.scope else { return };
        let end = self.previous_span().end;
        let binding = &mut self.nodes[innermost];
        binding.scope.end = end.max(binding.scope.start);
        self.scope = binding.outer;
    }

    fn look_up(&self, name: Name) -> Option<BindingId> {
        self.nodes.visible(self.scope).find(|&binding| {
            let binding = &self.nodes[binding];
            binding.word.name == name && !binding.is_implicit
        })
    }

    /// The last token taken may be the real mistake, so it is not trusted either.
    #[cold]
    fn lose_track(&mut self) {
        self.is_broken = true;
        self.lost_at.get_or_insert(self.previous_span().start);
    }

    /// Reports a fault whose extent is known, so that the rest of the declaration is still checked.
    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) {
        self.is_broken = true;
        self.diagnostics.push(diagnostic);
    }

    /// Reports a fault at the current token, unless it or the one before already has its error.
    #[cold]
    fn report_here(&mut self, diagnostic: Diagnostic) {
        let is_reported = |token: &Token| token.kind == TokenKind::Invalid;
        let near = &self.tokens[self.position.saturating_sub(1)..=self.position];
        if self.position >= self.quiet_until && !near.iter().any(is_reported) {
            self.diagnostics.push(diagnostic);
        }
        self.lose_track();
        self.quiet_until = self.position + 1;
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Diagnostic {
        match self.at_boundary() && self.position > 0 {
            true => errors::ends_early(self.previous_span(), wanted),
            false => errors::expected(self.token(0).span, wanted, self.text_of(0)),
        }
    }

    #[cold]
    fn report_expected(&mut self, wanted: &str) {
        self.report_here(self.expected(wanted));
    }

    fn expect(&mut self, kind: TokenKind, wanted: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.report_expected(wanted);
        }
        found
    }

    fn expect_name(&mut self, wanted: &str) -> Option<Word> {
        if self.at(TokenKind::Name) {
            return Some(self.bump_word());
        }
        self.report_expected(wanted);
        None
    }

    /// Takes the opening bracket at the cursor, what `inside` parses, and the closing bracket.
    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (closer, text) = match self.kind(0) {
            TokenKind::OpenBracket => (TokenKind::CloseBracket, "]"),
            TokenKind::OpenBrace => (TokenKind::CloseBrace, "}"),
            _ => (TokenKind::CloseParen, ")"),
        };
        let opener = self.bump();
        self.brackets += 1;
        let parsed = inside(self);
        if !self.eat(closer) {
            self.recover_to_closer(opener, text);
        }
        self.brackets -= 1;
        parsed
    }

    #[cold]
    fn recover_to_closer(&mut self, opener: Span, closer: &str) {
        if self.at_boundary() {
            // After another mistake, an open bracket is more likely its echo than news.
            if self.lost_at.is_none() && self.skipped_to != self.position {
                self.report_here(errors::unclosed_bracket(opener, closer, self.previous_span()));
            }
            self.lose_track();
            return;
        }
        self.report_here(match (self.kind(0), closer) {
            (TokenKind::Comma, ")") if self.kind(2) != TokenKind::Pipe && !self.at_property(1) => {
                let before = self.text[..opener.start as usize].trim_end();
                let keyword = before.rsplit(|next| !is_name_character(next)).next();
                errors::comma_in_arguments(self.token(0).span, keyword.unwrap_or_default())
            }
            (_, "]") => self.leftover("`,` or `]`").note(opener, "in this array"),
            _ => self.leftover(&format!("`{closer}`")).note(opener, "to close this bracket"),
        });
        self.skip_to_closer();
        if self.kind(0).is_closer() {
            self.bump();
        } else {
            self.quiet_until = self.position + 1;
        }
    }

    /// Skips to the bracket that closes the current one, or to the next declaration.
    fn skip_to_closer(&mut self) {
        let mut open = 0_usize;
        while !self.at_boundary() && (open > 0 || !self.kind(0).is_closer()) {
            open += usize::from(self.kind(0).is_opener());
            open -= usize::from(self.kind(0).is_closer());
            self.bump();
        }
        self.skipped_to = self.position;
    }
}
