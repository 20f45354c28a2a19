//! Decides what comes next where one token is not enough: nothing separates two declarations.

use super::Parser;
use crate::keli::syntax::lexer::TokenKind::{self, *};

impl TokenKind {
    pub fn is_opener(self) -> bool {
        matches!(self, OpenParen | OpenBracket | OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, CloseParen | CloseBracket | CloseBrace)
    }

    /// Whether the token can be a function's keyword.
    pub fn is_word(self) -> bool {
        matches!(self, Name | Operator | Dollar)
    }
}

impl Parser<'_> {
    /// `(name Type)` opens a function declaration and is never an argument.
    #[inline]
    pub(super) fn is_parameter(&self, ahead: usize) -> bool {
        self.kind(ahead) == OpenParen
            && self.kind(ahead + 1) == Name
            && matches!(self.kind(ahead + 2), Name | Dollar | OpenParen)
            && self.is_parameter_after_all(ahead)
    }

    fn is_parameter_after_all(&self, ahead: usize) -> bool {
        match self.kind(ahead + 2) {
            // `(a and b)`: no type is two words long.
            Name if matches!(
                self.kind(ahead + 3),
                Name | Int | Float | String | StringStart | Equals
            ) =>
            {
                self.token(ahead).starts_line
            }
            Name | Dollar => !self.is_annotated_lambda(ahead + 1),
            // Told apart from `(f(x))` so that the latter gets its hint.
            OpenParen => {
                self.brackets == 0
                    && self.after_group(ahead + 2).is_some_and(|end| {
                        self.kind(end) == CloseParen
                            && (self.token(ahead + 1).span.end != self.token(ahead + 2).span.start
                                || self.continues_signature(end + 1, ahead + 3))
                    })
            }
            _ => false,
        }
    }

    /// Whether the rest of a signature stands `ahead`, after a receiver whose type starts at `ty`.
    fn continues_signature(&self, ahead: usize, ty: usize) -> bool {
        let dot = ahead + usize::from(self.kind(ahead) == String);
        if self.kind(dot) != Dot || !self.kind(dot + 1).is_word() {
            return false;
        }
        match self.kind(dot + 2) {
            Pipe => true,
            OpenParen => {
                self.kind(dot + 3) == Name
                    && matches!(self.kind(dot + 4), Name | Dollar | OpenParen)
            }
            // `a.max(f(x)).abs` may well end a line, and then `x` is a value.
            Equals | String => {
                !self.token(dot + 2).starts_line
                    || !self.text_of(ty).starts_with(char::is_lowercase)
            }
            _ => false,
        }
    }

    /// Whether the parenthesis `ahead` holds an argument. Inside brackets, only one that starts a
    /// line can be a declaration that a missing bracket has swallowed.
    pub(super) fn is_argument(&self, ahead: usize) -> bool {
        // A receiver is followed by a dot or its docstring, unlike the faulty `.max(a b)`.
        let goes_on = |end| matches!(self.kind(end), Dot | String | StringStart);
        let may_declare = || {
            self.token(ahead).starts_line
                || (self.brackets == 0 && self.after_group(ahead).is_none_or(goes_on))
        };
        self.kind(ahead) == OpenParen && !(self.is_parameter(ahead) && may_declare())
    }

    /// `name Type |`
    pub(super) fn is_annotated_lambda(&self, ahead: usize) -> bool {
        self.after_type(ahead + 1).is_some_and(|end| self.kind(end) == Pipe)
    }

    /// `Name.of(A Type)`
    pub(super) fn is_type_constructor(&self, ahead: usize) -> bool {
        self.kind(ahead + 1) == Dot
            && self.kind(ahead + 2).is_word()
            && self.is_parameter(ahead + 3)
    }

    pub(super) fn is_definition(&self, ahead: usize) -> bool {
        self.kind(ahead) == Name
            && (self.kind(ahead + 1) == Equals || self.is_type_constructor(ahead))
    }

    /// Whether recovery should stop here, at a line that looks like the start of a declaration.
    #[inline]
    pub(super) fn at_boundary(&self) -> bool {
        self.token(0).starts_line
            && self.is_declaration(usize::from(self.at(String) && self.kind(1) != End))
    }

    #[inline(never)]
    fn is_declaration(&self, ahead: usize) -> bool {
        match self.kind(ahead) {
            End | Equals => ahead == 0,
            // A line `a.f` before a function's `(this Int)` is no type constructor.
            Name if self.is_type_constructor(ahead) => {
                !self.token(ahead + 1).starts_line && !self.token(ahead + 3).starts_line
            }
            Name => self.kind(ahead + 1) == Equals && !self.token(ahead + 1).starts_line,
            OpenBrace => self.kind(ahead + 1) == Name && self.kind(ahead + 2) == Name,
            _ => self.is_parameter(ahead),
        }
    }

    pub(super) fn after_type(&self, ahead: usize) -> Option<usize> {
        match self.kind(ahead) {
            OpenParen => self.after_group(ahead),
            Name | Dollar if self.kind(ahead + 1) == Dot => {
                let mut end = ahead + 2;
                while self.kind(end).is_word() && self.kind(end + 1) == OpenParen {
                    end = self.after_group(end + 1)?;
                }
                Some(end)
            }
            Name => Some(ahead + 1),
            _ => None,
        }
    }

    /// The token after the parentheses that open `ahead`, if they hold only what a type can.
    fn after_group(&self, mut ahead: usize) -> Option<usize> {
        let mut open = 0_usize;
        loop {
            match self.kind(ahead) {
                OpenParen if open < crate::limits::NESTING => open += 1,
                CloseParen if open == 1 => return Some(ahead + 1),
                CloseParen => open -= 1,
                Name | Operator | Dollar | Dot => {}
                _ => return None,
            }
            ahead += 1;
        }
    }
}
