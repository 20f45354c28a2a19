//! Finds tokens one at a time, as the parser asks for them.
//!
//! It reports nothing. Faulty text is a token of its own kind, so the parser can look ahead, or
//! read a range again, without an error being told twice.

use logos::Logos;

use crate::js::ast::{AssignOp, BinaryOp, Ident, UnaryOp};
use crate::source::Span;

#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub enum Kind {
    #[regex(r"[A-Za-z_$][A-Za-z0-9_$]*")]
    Name,
    #[regex(r"0[xX][0-9A-Fa-f]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#"["']"#)]
    String,
    #[token("`")]
    Regex,

    #[token("break")]
    Break,
    #[token("case")]
    Case,
    #[token("catch")]
    Catch,
    #[token("class")]
    Class,
    #[token("const")]
    Const,
    #[token("continue")]
    Continue,
    #[token("debugger")]
    Debugger,
    #[token("default")]
    Default,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("finally")]
    Finally,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("if")]
    If,
    #[token("let")]
    Let,
    #[token("new")]
    New,
    #[token("null")]
    Null,
    #[token("return")]
    Return,
    #[token("switch")]
    Switch,
    #[token("this")]
    This,
    #[token("throw")]
    Throw,
    #[token("try")]
    Try,
    #[token("var")]
    Var,
    #[token("while")]
    While,
    #[token("with")]
    With,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Boolean(bool),
    #[token("get")]
    #[token("set")]
    Accessor,
    #[token("enum")]
    #[token("export")]
    #[token("extends")]
    #[token("import")]
    #[token("super")]
    Reserved,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("?")]
    Question,
    #[token("->")]
    Arrow,
    #[token("=>")]
    FatArrow,

    #[token("!", |_| UnaryOp::Bang)]
    #[token("~", |_| UnaryOp::Tilde)]
    #[token("typeof", |_| UnaryOp::TypeOf)]
    #[token("void", |_| UnaryOp::Void)]
    #[token("delete", |_| UnaryOp::Delete)]
    Unary(UnaryOp),
    #[token("||", |_| BinaryOp::LogicalOr)]
    #[token("&&", |_| BinaryOp::LogicalAnd)]
    #[token("|", |_| BinaryOp::BitOr)]
    #[token("^", |_| BinaryOp::BitXor)]
    #[token("&", |_| BinaryOp::BitAnd)]
    #[token("==", |_| BinaryOp::EqEq)]
    #[token("!=", |_| BinaryOp::NotEq)]
    #[token("===", |_| BinaryOp::EqEqEq)]
    #[token("!==", |_| BinaryOp::NotEqEq)]
    #[token("<", |_| BinaryOp::Lt)]
    #[token("<=", |_| BinaryOp::LtEq)]
    #[token(">", |_| BinaryOp::Gt)]
    #[token(">=", |_| BinaryOp::GtEq)]
    #[token("in", |_| BinaryOp::In)]
    #[token("instanceof", |_| BinaryOp::InstanceOf)]
    #[token("<<", |_| BinaryOp::LShift)]
    #[token(">>", |_| BinaryOp::RShift)]
    #[token(">>>", |_| BinaryOp::ZeroFillRShift)]
    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Sub)]
    #[token("*", |_| BinaryOp::Mul)]
    #[token("/", |_| BinaryOp::Div)]
    #[token("%", |_| BinaryOp::Mod)]
    Binary(BinaryOp),
    #[token("=", |_| AssignOp::Assign)]
    #[token("+=", |_| AssignOp::AddAssign)]
    #[token("-=", |_| AssignOp::SubAssign)]
    #[token("*=", |_| AssignOp::MulAssign)]
    #[token("/=", |_| AssignOp::DivAssign)]
    #[token("%=", |_| AssignOp::ModAssign)]
    #[token("<<=", |_| AssignOp::LShiftAssign)]
    #[token(">>=", |_| AssignOp::RShiftAssign)]
    #[token(">>>=", |_| AssignOp::ZeroFillRShiftAssign)]
    #[token("|=", |_| AssignOp::BitOrAssign)]
    #[token("^=", |_| AssignOp::BitXorAssign)]
    #[token("&=", |_| AssignOp::BitAndAssign)]
    Assign(AssignOp),
    /// An operator that JavaScript gained after ECMAScript 5.1.
    #[regex(r"\.\.\.|\*\*=?|\?\?=?|\|\|=|&&=")]
    Newer,

    /// Comments and the rarer white space. The parser never sees one.
    #[token("//")]
    #[token("/*")]
    Trivia,
    #[regex(r"[^\x00-\x7F]|\\")]
    Unknown,
    MalformedNumber,
    UnclosedString,
    UnclosedRegex,
    UnclosedComment,
    End,
}

pub const IN: Kind = Kind::Binary(BinaryOp::In);
pub const EQUALS: Kind = Kind::Assign(AssignOp::Assign);

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone)]
pub struct Lexer<'a>(logos::Lexer<'a, Kind>);

pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\u{2028}' | '\u{2029}')
}

/// A backslash starts an escape, whose soundness is the parser's question.
fn continues_name(character: char) -> bool {
    character == '\\' || Ident::is_valid_continue(character)
}

/// The length of a regular expression's pattern, which `text` starts with, if `closer` ends it.
pub fn pattern_length(text: &str, closer: char) -> Option<usize> {
    let (mut is_in_class, mut is_escaped) = (false, false);
    for (offset, character) in text.char_indices() {
        match character {
            _ if is_line_end(character) => break,
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '[' => is_in_class = true,
            ']' => is_in_class = false,
            _ if character == closer && !is_in_class => return Some(offset),
            _ => {}
        }
    }
    None
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        let mut lexer = Self(Kind::lexer(text));
        lexer.0.bump(offset);
        if offset == 0 && text.starts_with("#!") {
            lexer.bump_line();
        }
        lexer
    }

    pub fn next_token(&mut self) -> Token {
        loop {
            let Some(start) = self.0.next() else {
                return Token { kind: Kind::End, span: Span::at(self.0.source().len() as u32) };
            };
            let kind = self.finish(start.unwrap_or(Kind::Unknown));
            if kind != Kind::Trivia {
                return Token { kind, span: self.0.span().into() };
            }
        }
    }

    /// Takes the rest of the token that logos has found the start of.
    fn finish(&mut self, start: Kind) -> Kind {
        let next = self.0.remainder().bytes().next().unwrap_or_default();
        match start {
            Kind::String => self.string(),
            Kind::Regex => self.regex(),
            Kind::Trivia => self.comment(),
            Kind::Unknown => self.unusual(),
            Kind::Number if self.bump_while(continues_name) => Kind::MalformedNumber,
            _ if (next == b'\\' || !next.is_ascii())
                && self.0.slice().starts_with(Ident::is_valid_start)
                && self.bump_while(continues_name) =>
            {
                Kind::Name
            }
            _ => start,
        }
    }

    /// Whether it took anything.
    fn bump_while(&mut self, accept: impl Fn(char) -> bool) -> bool {
        let rest = self.0.remainder();
        let length = rest.find(|character| !accept(character)).unwrap_or(rest.len());
        self.0.bump(length);
        length > 0
    }

    fn bump_line(&mut self) {
        self.bump_while(|character| !is_line_end(character));
    }

    fn comment(&mut self) -> Kind {
        if self.0.slice() == "//" {
            self.bump_line();
            return Kind::Trivia;
        }
        let end = self.0.remainder().find("*/");
        self.0.bump(end.map_or(self.0.remainder().len(), |end| end + 2));
        if end.is_some() { Kind::Trivia } else { Kind::UnclosedComment }
    }

    fn string(&mut self) -> Kind {
        let (quote, rest) = (self.0.slice().as_bytes()[0], self.0.remainder().as_bytes());
        let mut length = 0;
        while length < rest.len() && rest[length] != quote && rest[length] != b'\n' {
            length += if rest[length] == b'\\' { 2 } else { 1 };
        }
        let is_closed = rest.get(length) == Some(&quote);
        self.0.bump(rest.len().min(length + usize::from(is_closed)));
        if is_closed { Kind::String } else { Kind::UnclosedString }
    }

    fn regex(&mut self) -> Kind {
        let Some(length) = pattern_length(self.0.remainder(), '`') else {
            self.bump_line();
            return Kind::UnclosedRegex;
        };
        self.0.bump(length + 1);
        self.bump_while(Ident::is_valid_continue);
        Kind::Regex
    }

    fn unusual(&mut self) -> Kind {
        let character = self.0.slice().chars().next().unwrap_or_default();
        if character.is_whitespace() || character == '\u{FEFF}' {
            Kind::Trivia
        } else if character == '\\' || Ident::is_valid_start(character) {
            self.bump_while(continues_name);
            Kind::Name
        } else {
            Kind::Unknown
        }
    }
}
