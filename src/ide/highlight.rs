//! Says what each token is, for an editor to colour it. Editors without a grammar get everything here.
//!
//! The lexer gives literals and comments, so a file with errors is coloured too. A Keli name goes by
//! what it resolves to, and by its place and spelling if an error hides that.

use rustc_hash::FxHashSet;

use super::describe::sort_of;
use super::occurrences::{Occurrence, Role, Symbol, occurrences};
use super::{Analysis, Sort, World};
use crate::keli::Module;
use crate::keli::syntax::lexer::{TokenKind, lex};
use crate::keli::syntax::{Nodes, Part};
use crate::khepri::lexer::{Kind, Lexer};
use crate::source::{FileId, Language, Span};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Highlight {
    Comment,
    String,
    Regex,
    Number,
    Operator,
    Module,
    Name(Sort),
}

const KEYWORD: Highlight = Highlight::Name(Sort::Keyword);

impl Analysis<'_> {
    /// In the order of the text. No two overlap, but one may be empty or span lines.
    pub fn highlights(&mut self, file: FileId) -> Vec<(Span, Highlight)> {
        let found = match self.workspace.language(file) {
            Language::Keli => self.view(file, |module, world| Some(of_keli(module, world))),
            Language::Khepri => self.text(file).map(|source| of_khepri(&source.text)),
        };
        found.unwrap_or_default()
    }
}

fn of_keli(module: &Module, world: World) -> Vec<(Span, Highlight)> {
    let source = &module.parsed.source;
    let (lexed, names) = (lex(&source.text), occurrences(module, world));
    let parts = world.own_tree.all_nodes().flat_map(Nodes::all::<Part>);
    let call_keywords: FxHashSet<_> = parts.map(|part| part.keyword.span).collect();
    let mut found: Vec<_> = lexed.comments.iter().map(|&span| (span, Highlight::Comment)).collect();
    // For each parenthesis that is open, whether it is an insertion's.
    let (mut parens, mut previous) = (Vec::new(), TokenKind::End);
    for token in &lexed.tokens {
        let (span, text) = (token.span, source.slice(token.span));
        let inside = &names[names.partition_point(|name| name.span.start < span.start)..];
        let inside = &inside[..inside.partition_point(|name| name.span.start < span.end)];
        match token.kind {
            TokenKind::String | TokenKind::StringEnd => add_string(span, inside, world, &mut found),
            TokenKind::Invalid if text.starts_with('"') => found.push((span, Highlight::String)),
            // The backslash goes with the parenthesis after it.
            TokenKind::StringStart | TokenKind::StringMiddle => {
                found.push((Span::new(span.start, span.end - 1), Highlight::String));
                found.push((Span::new(span.end - 1, span.end + 1), KEYWORD));
            }
            TokenKind::OpenParen => {
                parens.push(matches!(previous, TokenKind::StringStart | TokenKind::StringMiddle))
            }
            TokenKind::CloseParen => {
                found.extend(parens.pop().filter(|&ends| ends).map(|_| (span, KEYWORD)))
            }
            TokenKind::Int | TokenKind::Float => found.push((span, Highlight::Number)),
            TokenKind::Dollar => found.push((span, KEYWORD)),
            TokenKind::Operator | TokenKind::Equals | TokenKind::Pipe => {
                found.push((span, Highlight::Operator))
            }
            TokenKind::Name => found.push(match inside.first() {
                Some(name) => (span, of_symbol(name.symbol, world)),
                None => (span, of_unresolved(text, call_keywords.contains(&span), previous)),
            }),
            _ => {}
        }
        previous = token.kind;
    }
    found.sort_by_key(|&(span, _)| span);
    found
}

/// A string of foreign code is cut around its `k$` names.
fn add_string(span: Span, names: &[Occurrence], world: World, found: &mut Vec<(Span, Highlight)>) {
    let mut start = span.start;
    for name in names.iter().filter(|name| name.role == Role::Foreign) {
        if start <= name.span.start && name.span.end <= span.end {
            found.push((Span::new(start, name.span.start), Highlight::String));
            found.push((name.span, of_symbol(name.symbol, world)));
            start = name.span.end;
        }
    }
    found.push((Span::new(start, span.end), Highlight::String));
}

fn of_symbol(symbol: Symbol, world: World) -> Highlight {
    Highlight::Name(match symbol {
        Symbol::Local(..) => Sort::Local,
        Symbol::TypeVariable(..) => Sort::TypeVariable,
        Symbol::Definition(id) => sort_of(world.scope.definition(id)),
        Symbol::Keyword(..) => Sort::Function,
        Symbol::Tag(..) => Sort::Tag,
        Symbol::Property(..) => Sort::Property,
        Symbol::Module(_) => return Highlight::Module,
    })
}

/// Keli reserves no word, so one is a keyword only where it stands for nothing else.
fn of_unresolved(word: &str, is_in_call: bool, previous: TokenKind) -> Highlight {
    let is_capitalised = word.trim_start_matches('_').starts_with(char::is_uppercase);
    Highlight::Name(match (word, is_in_call) {
        _ if is_capitalised && previous == TokenKind::Dot => Sort::Tag,
        _ if is_capitalised => Sort::Alias,
        ("as" | "using" | "import" | "extends", true) => Sort::Keyword,
        (_, true) => Sort::Function,
        ("if" | "or" | "where" | "then" | "else" | "_", _) => Sort::Keyword,
        ("choice" | "interface" | "required" | "undefined" | "module" | "ffi", _) => Sort::Keyword,
        _ => Sort::Local,
    })
}

fn of_khepri(text: &str) -> Vec<(Span, Highlight)> {
    let (mut lexer, mut found) = (Lexer::new(text, 0), Vec::new());
    let (mut token, mut previous, mut end) = (lexer.next_token(), Kind::End, 0);
    loop {
        // The lexer passes over nothing but white space and comments.
        let gap = &text[end as usize..token.span.start as usize];
        if !gap.trim().is_empty() {
            let start = token.span.start - gap.trim_start().len() as u32;
            found.push((Span::new(start, start + gap.trim().len() as u32), Highlight::Comment));
        }
        if token.kind == Kind::End {
            return found;
        }
        let next = lexer.next_token();
        let is_word =
            text[token.span.range()].starts_with(|first: char| first.is_ascii_alphabetic());
        let is_name =
            matches!(token.kind, Kind::Name | Kind::Accessor) || (is_word && previous == Kind::Dot);
        let highlight = match token.kind {
            _ if is_name && next.kind == Kind::OpenParen => Some(Highlight::Name(Sort::Function)),
            _ if is_name && previous == Kind::Dot => Some(Highlight::Name(Sort::Property)),
            Kind::Accessor if matches!(next.kind, Kind::Name | Kind::String) => Some(KEYWORD),
            _ if is_name => Some(Highlight::Name(Sort::Local)),
            _ if is_word => Some(KEYWORD),
            Kind::Number | Kind::MalformedNumber => Some(Highlight::Number),
            Kind::String | Kind::UnclosedString => Some(Highlight::String),
            Kind::Regex | Kind::UnclosedRegex => Some(Highlight::Regex),
            Kind::UnclosedComment => Some(Highlight::Comment),
            Kind::Unary(_) | Kind::Binary(_) | Kind::Assign(_) | Kind::Arrow | Kind::FatArrow => {
                Some(Highlight::Operator)
            }
            _ => None,
        };
        found.extend(highlight.map(|highlight| (token.span, highlight)));
        (previous, end, token) = (token.kind, token.span.end, next);
    }
}
