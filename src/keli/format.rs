//! Lays out a Keli file in the one style.
//!
//! The tree says what each token is for, but the tokens themselves are copied from the text, every
//! one and in order. So only white space can change, and with it nothing that the compiler sees.
//! Of the author's layout, only blank lines and the places of comments have a say in the result.

mod chains;
mod declarations;
mod expressions;
mod layout;
mod matches;
mod phrase;
mod shapes;
mod tokens;

use pretty::Arena;

use self::layout::Page;
use self::tokens::Position;
use super::syntax::lexer::{Token, lex};
use super::syntax::{Nodes, Tree};
use crate::source::Span;

/// `tree` is that of `text` and has no syntax errors. The caller provides the full stack.
pub fn format(text: &str, tree: &Tree) -> String {
    let (tokens, comments, no_nodes) = (lex(text).tokens, &tree.comments, Nodes::default());
    let (mut output, mut position) = (String::with_capacity(text.len()), Position::default());
    for declaration in tree.declarations.iter().map(Some).chain([None]) {
        // An arena drops its documents without recursion, and one per declaration stays small.
        let arena = Arena::new();
        let page = Page::new(&arena);
        let nodes = declaration.map_or(&no_nodes, |declaration| &declaration.nodes);
        let mut printer =
            Printer { page, text, nodes, comments, tokens: &tokens, position, matches: 0 };
        let before = printer.gap_in_list().broken;
        // Docstrings that end the file belong to no declaration, and are only warned about.
        let docstrings = printer.docstrings();
        let own = declaration.map_or(page.empty(), |declaration| printer.declaration(declaration));
        (before + docstrings + own).render(&mut output);
        position = printer.position;
    }
    assert_eq!(position.token + 1, tokens.len(), "the formatter must copy every token");
    output.drain(..output.len() - output.trim_start_matches('\n').len());
    output
}

/// Walks one declaration. Each method takes the tokens of its node, and leaves the gaps before and
/// after them to its caller: a comment after a node then cannot break the node's own line.
struct Printer<'a> {
    page: Page<'a>,
    text: &'a str,
    nodes: &'a Nodes,
    comments: &'a [Span],
    tokens: &'a [Token],
    position: Position,
    /// How many matches have been passed, which tells a match whether it holds another.
    matches: usize,
}
