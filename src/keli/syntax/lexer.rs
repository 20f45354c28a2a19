//! Splits text into tokens and sets the comments aside.
//!
//! logos finds where a token starts. Strings, nested comments, runs of operator characters and names
//! are then measured by hand, since no regular expression describes them well. The commonest tokens
//! are taken before logos is asked, which is quicker.
//!
//! A string with insertions is several tokens. `"a\(x)b\(y)c"` is `"a\`, `(x)`, `b\`, `(y)` and `c"`, so
//! whatever counts brackets needs to know nothing of strings.

use logos::{Lexer, Logos};

use super::errors;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TokenKind {
    Name,
    Operator,
    Int,
    Float,
    String,
    /// A string up to the backslash of its first insertion.
    StringStart,
    /// The text between two insertions, with the backslash of the second.
    StringMiddle,
    /// The text after the last insertion, with the quote.
    StringEnd,
    Dollar,
    Equals,
    Dot,
    Comma,
    Pipe,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Layout has no meaning in a valid program; this only guides recovery from a mistake.
    pub starts_line: bool,
}

#[derive(Default)]
pub struct Lexed {
    /// Always closed by an `End` token.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub diagnostics: Diagnostics,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\x0B]+")]
#[logos(subpattern digits = r"[0-9]+(_[0-9]+)*")]
enum Start {
    #[regex(r"[\n\x0C][ \n]*")]
    LineEnd,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
    #[regex(r"[A-Za-z_#?]")]
    Name,
    #[regex(r"(?&digits)|0[xX][0-9A-Fa-f]+(_[0-9A-Fa-f]+)*")]
    Int,
    #[regex(r"(?&digits)(\.(?&digits)([eE][+-]?(?&digits))?|[eE][+-]?(?&digits))")]
    Float,
    #[token("\"")]
    String,
    #[token("\"\"\"")]
    RawString,
    #[regex(r"[~!@$%^&*\-=+/<>:\\]")]
    Operator,
    #[regex(r"[.,|;()\[\]{}]")]
    Punctuation,
    #[regex(r"[^\x00-\x7F]|['`]")]
    Other,
}

pub fn lex(text: &str) -> Lexed {
    lex_chunk(text, Span::from(0..text.len()))
}

/// Goes on to the first `=` after the chunk, which is as far as the parser ever looks ahead.
pub(super) fn lex_chunk(text: &str, chunk: Span) -> Lexed {
    let mut scanner = Scanner {
        lexer: Start::lexer(text),
        lexed: Lexed::default(),
        new_line: true,
        insertions: Vec::new(),
    };
    scanner.lexer.bump(chunk.start as usize);
    scanner.lexed.tokens.reserve(chunk.range().len() / 2);
    if chunk.start == 0 && text.starts_with("#!") {
        scanner.line_comment();
    }
    loop {
        if scanner.insertions.is_empty() {
            scanner.take_plain_tokens();
        } else {
            scanner.close_insertions_at_line_end();
        }
        let Some(start) = scanner.lexer.next() else { break };
        if let Some(kind) = scanner.finish(start.unwrap_or(Start::Other)) {
            scanner.push(kind, scanner.span());
            scanner.follow_insertions(kind);
            if kind == TokenKind::Equals && scanner.span().start >= chunk.end {
                break;
            }
        }
    }
    let span = Span::at(text.len() as u32);
    scanner.lexed.tokens.push(Token { kind: TokenKind::End, span, starts_line: true });
    scanner.lexed.comments.retain(|comment| comment.start < chunk.end);
    scanner.lexed
}

pub fn is_name_character(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || matches!(character, '#' | '?' | '-')
}

pub fn is_operator_character(character: char) -> bool {
    matches!(
        character,
        '~' | '!'
            | '@'
            | '$'
            | '%'
            | '^'
            | '&'
            | '*'
            | '-'
            | '='
            | '+'
            | '/'
            | '<'
            | '>'
            | ':'
            | '\\'
    )
}

/// Whether a keyword is made of operator characters, not letters.
pub fn is_operator(keyword: &str) -> bool {
    keyword.chars().all(is_operator_character)
}

/// For each byte: whether it is ASCII and may stand inside a name.
static IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'#' | b'?' | b'-');
        byte += 1;
    }
    table
};

fn punctuation(byte: u8) -> Option<TokenKind> {
    Some(match byte {
        b'.' => TokenKind::Dot,
        b',' => TokenKind::Comma,
        b'|' => TokenKind::Pipe,
        b';' => TokenKind::Semicolon,
        b'(' => TokenKind::OpenParen,
        b')' => TokenKind::CloseParen,
        b'[' => TokenKind::OpenBracket,
        b']' => TokenKind::CloseBracket,
        b'{' => TokenKind::OpenBrace,
        b'}' => TokenKind::CloseBrace,
        _ => return None,
    })
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

struct Scanner<'a> {
    lexer: Lexer<'a, Start>,
    lexed: Lexed,
    new_line: bool,
    /// Those that are open, the innermost last.
    insertions: Vec<Insertion>,
}

/// A `\(` whose `)` is yet to come.
struct Insertion {
    /// Where its string starts.
    quote: u32,
    opener: Span,
    /// The parentheses that are open, its own among them.
    parens: usize,
}

impl Scanner<'_> {
    fn span(&self) -> Span {
        self.lexer.span().into()
    }

    fn push(&mut self, kind: TokenKind, span: Span) {
        let starts_line = std::mem::take(&mut self.new_line);
        self.lexed.tokens.push(Token { kind, span, starts_line });
    }

    /// Nine tokens in ten are punctuation or ASCII names, which need no automaton.
    fn take_plain_tokens(&mut self) {
        let (text, first) = (self.lexer.source().as_bytes(), self.lexer.span().end);
        let mut start = first;
        while let Some(&byte) = text.get(start) {
            let mut end = start + 1;
            if let Some(kind) = punctuation(byte) {
                self.push(kind, Span::from(start..end));
            } else if byte.is_ascii_alphabetic() {
                end += text[end..].iter().take_while(|&&next| IN_NAME[usize::from(next)]).count();
                if !text.get(end).is_some_and(u8::is_ascii) {
                    break;
                }
                self.push(TokenKind::Name, Span::from(start..end));
            } else if byte != b' ' {
                break;
            }
            start = end;
        }
        self.lexer.bump(start - first);
    }

    fn bump_while(&mut self, accept: impl Fn(char) -> bool) {
        let rest = self.lexer.remainder();
        self.lexer.bump(rest.find(|character| !accept(character)).unwrap_or(rest.len()));
    }

    fn invalid(&mut self, diagnostic: Diagnostic) -> TokenKind {
        self.lexed.diagnostics.push(diagnostic);
        TokenKind::Invalid
    }

    /// Takes the rest of the token that `start` opens. White space and comments give no token.
    fn finish(&mut self, start: Start) -> Option<TokenKind> {
        match start {
            Start::Punctuation => return punctuation(self.lexer.slice().as_bytes()[0]),
            Start::Name => return Some(self.name()),
            Start::Int => return Some(self.number(TokenKind::Int)),
            Start::Float => return Some(self.number(TokenKind::Float)),
            Start::String => return Some(self.string(self.span().start)),
            Start::RawString => return Some(self.raw_string()),
            Start::Operator => return Some(self.operator()),
            Start::Other => return self.other(),
            Start::BlockComment => return self.block_comment(),
            Start::LineComment => self.line_comment(),
            Start::LineEnd => self.new_line = true,
        }
        None
    }

    fn name(&mut self) -> TokenKind {
        self.bump_while(is_name_character);
        TokenKind::Name
    }

    fn number(&mut self, kind: TokenKind) -> TokenKind {
        if !self.lexer.remainder().starts_with(unicode_ident::is_xid_continue) {
            return kind;
        }
        self.bump_while(is_name_character);
        self.invalid(errors::malformed_number(self.span(), self.lexer.slice()))
    }

    fn line_comment(&mut self) {
        self.bump_while(|character| !matches!(character, '\n' | '\x0C'));
        self.lexed.comments.push(self.span());
    }

    fn block_comment(&mut self) -> Option<TokenKind> {
        let opener = self.span();
        let rest = self.lexer.remainder().as_bytes();
        let (mut length, mut depth) = (0, 1_usize);
        while depth > 0 && length < rest.len() {
            (length, depth) = match rest[length..] {
                [b'/', b'*', ..] => (length + 2, depth + 1),
                [b'*', b'/', ..] => (length + 2, depth - 1),
                _ => (length + 1, depth),
            };
        }
        self.lexer.bump(length);
        self.lexed.comments.push(self.span());
        (depth > 0).then(|| self.invalid(errors::unclosed_comment(opener)))
    }

    /// Takes text up to the closing quote or the next insertion, of the string that starts at `quote`.
    fn string(&mut self, quote: u32) -> TokenKind {
        let is_first = self.span().start == quote;
        let mut characters = self.lexer.remainder().chars();
        let mut after = characters.as_str();
        let last = loop {
            match characters.next() {
                None | Some('\n') => break None,
                Some('"') => break Some('"'),
                Some('\\') => {
                    let rest = characters.as_str();
                    match rest.trim_start().strip_prefix('\\') {
                        Some(after_gap) => characters = after_gap.chars(),
                        None if rest.starts_with('"') => _ = characters.next(),
                        None if rest.starts_with('(') => break Some('\\'),
                        None => {}
                    }
                }
                Some(_) => {}
            }
            after = characters.as_str();
        };
        self.lexer.bump(self.lexer.remainder().len() - after.len() + usize::from(last.is_some()));
        let end = self.span().end;
        match last {
            Some('"') if is_first => TokenKind::String,
            Some('"') => TokenKind::StringEnd,
            Some(_) => {
                let opener = Span::new(end - 1, end + 1);
                self.insertions.push(Insertion { quote, opener, parens: 0 });
                if is_first { TokenKind::StringStart } else { TokenKind::StringMiddle }
            }
            // In `"\(name"` the fault is the open insertion, which the line's end reports.
            None if !self.insertions.is_empty() => TokenKind::Invalid,
            None => self.invalid(errors::unclosed_string(Span::new(quote, end))),
        }
    }

    /// Counts the token that was just taken, and goes on with the string if it ends an insertion.
    fn follow_insertions(&mut self, kind: TokenKind) {
        let Some(innermost) = self.insertions.last_mut() else { return };
        match kind {
            TokenKind::OpenParen => innermost.parens += 1,
            TokenKind::CloseParen if innermost.parens > 1 => innermost.parens -= 1,
            TokenKind::CloseParen => {
                let (quote, start) = (innermost.quote, self.span().end);
                self.insertions.pop();
                let kind = self.string(quote);
                self.push(kind, Span::new(start, self.span().end));
            }
            _ => {}
        }
    }

    /// An insertion ends with its line, as its string does. Empty tokens then balance the brackets, so
    /// that the parser keeps what is half typed and takes no later line for more of it.
    fn close_insertions_at_line_end(&mut self) {
        let rest = self.lexer.remainder().trim_start_matches([' ', '\t', '\x0B']);
        if !rest.is_empty() && !rest.starts_with(['\n', '\x0C']) {
            return;
        }
        let end = Span::at((self.lexer.source().len() - rest.len()) as u32);
        let innermost = self.insertions.last().map(|insertion| insertion.opener);
        self.lexed.diagnostics.extend(innermost.map(errors::unclosed_insertion));
        self.push(TokenKind::Invalid, end);
        while let Some(Insertion { parens, .. }) = self.insertions.pop() {
            (0..parens).for_each(|_| self.push(TokenKind::CloseParen, end));
            self.push(TokenKind::Invalid, end);
        }
    }

    fn raw_string(&mut self) -> TokenKind {
        let opener = self.span();
        let Some(length) = self.lexer.remainder().find("\"\"\"") else {
            self.bump_while(|_| true);
            return self.invalid(errors::unclosed_raw_string(opener));
        };
        self.lexer.bump(length);
        // Of a longer run of quotes the last three close the string, so it can end in a quote.
        self.bump_while(|character| character == '"');
        TokenKind::String
    }

    fn operator(&mut self) -> TokenKind {
        let (first, rest) = (self.lexer.slice(), self.lexer.remainder());
        if first == "$" && rest.starts_with(|next| is_name_character(next) && next != '-') {
            return self.name();
        }
        if first == "\\"
            && !self.insertions.is_empty()
            && let Some(opened) = rest.strip_prefix('"')
            && let Some(length) = opened.find(['"', '\n'])
            && opened[length..].starts_with('"')
            && let Some(inside) = opened[..length].strip_suffix('\\')
        {
            self.lexer.bump(length + 2);
            return self.invalid(errors::escaped_quotes_in_insertion(self.span(), inside));
        }
        let ends_run = |&(offset, character): &(usize, char)| {
            let rest = &rest[offset..];
            !is_operator_character(character) || rest.starts_with("//") || rest.starts_with("/*")
        };
        let length = rest.char_indices().find(ends_run).map_or(rest.len(), |(offset, _)| offset);
        // A function's name follows a dot or has an argument; `x=$.a(1)` and `x=-1` do neither.
        let opens_value = first == "="
            && matches!(&rest[..length], "$" | "-")
            && self.lexed.tokens.last().is_none_or(|last| last.kind != TokenKind::Dot)
            && (rest[length..].starts_with(is_name_character)
                || !rest[length..].trim_start().starts_with('('));
        if !opens_value {
            self.lexer.bump(length);
        }
        match self.lexer.slice() {
            "=" => TokenKind::Equals,
            "$" => TokenKind::Dollar,
            _ => TokenKind::Operator,
        }
    }

    fn other(&mut self) -> Option<TokenKind> {
        let character = self.lexer.slice().chars().next()?;
        if is_space(character) {
            return None;
        }
        if unicode_ident::is_xid_start(character) {
            return Some(self.name());
        }
        let closers: &[char] = match character {
            '\'' => &['\''],
            '`' => &['`'],
            '‘' | '’' | '‚' => &['’', '‘', '\''],
            '“' | '”' | '„' | '«' => &['”', '“', '»', '"'],
            _ => &[],
        };
        if closers.is_empty() {
            self.bump_while(|next| next == character);
            return Some(self.invalid(Diagnostic::unexpected_character(self.span(), character)));
        }
        self.bump_while(|next| next != '\n' && !closers.contains(&next));
        let inside = &self.lexer.slice()[character.len_utf8()..];
        let closer = self.lexer.remainder().chars().next().filter(|next| closers.contains(next));
        self.lexer.bump(closer.map_or(0, char::len_utf8));
        Some(self.invalid(errors::wrong_quotes(self.span(), character, closer.map(|_| inside))))
    }
}
