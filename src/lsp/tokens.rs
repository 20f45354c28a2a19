//! Semantic tokens: highlights in the protocol's encoding, five numbers each.

use gen_lsp_types::{SemanticTokensLegend, TextDocumentIdentifier};
use serde_json::{Value, from_value, json};

use super::Failure;
use super::documents::Documents;
use crate::ide::{Highlight, Sort};
use crate::source::{Position, Source, Span};

const TYPES: [&str; 15] = [
    "comment",
    "string",
    "regexp",
    "number",
    "operator",
    "keyword",
    "namespace",
    "variable",
    "function",
    "property",
    "enumMember",
    "enum",
    "type",
    "interface",
    "typeParameter",
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(Into::into).into(),
        token_modifiers: vec!["readonly".into()],
    }
}

fn type_of(highlight: Highlight) -> &'static str {
    match highlight {
        Highlight::Comment => "comment",
        Highlight::String => "string",
        Highlight::Regex => "regexp",
        Highlight::Number => "number",
        Highlight::Operator => "operator",
        Highlight::Module => "namespace",
        Highlight::Name(Sort::Keyword | Sort::Match) => "keyword",
        Highlight::Name(Sort::Local | Sort::Constant) => "variable",
        Highlight::Name(Sort::Function | Sort::Constructor) => "function",
        Highlight::Name(Sort::Property) => "property",
        Highlight::Name(Sort::Tag) => "enumMember",
        Highlight::Name(Sort::Union) => "enum",
        Highlight::Name(Sort::Alias) => "type",
        Highlight::Name(Sort::Interface) => "interface",
        Highlight::Name(Sort::TypeVariable) => "typeParameter",
        Highlight::Name(Sort::File | Sort::Folder) => "string",
    }
}

/// An editor that `has_grammar` gets only names: a token for a whole string would paint over the
/// escapes and the JavaScript that its grammar finds inside.
pub fn answer(documents: &Documents, has_grammar: bool, params: Value) -> Result<Value, Failure> {
    let document: TextDocumentIdentifier = from_value(params["textDocument"].clone())?;
    let (file, mut analysis) = (documents.file(&document.uri), documents.workspace.analyse());
    let Some(source) = analysis.text(file) else { return Ok(Value::Null) };
    let mut highlights = analysis.highlights(file);
    if has_grammar {
        highlights
            .retain(|(_, found)| matches!(found, Highlight::Name(sort) if *sort != Sort::Keyword));
    }
    Ok(json!({ "data": encode(&source, &highlights) }))
}

/// Few editors take a token that spans lines, so each line gets its own.
fn encode(source: &Source, highlights: &[(Span, Highlight)]) -> Vec<u32> {
    let (mut data, mut last) = (Vec::new(), Position { line: 0, column: 0 });
    for &(span, highlight) in highlights {
        let index = TYPES.iter().take_while(|&&name| name != type_of(highlight)).count() as u32;
        let modifiers = u32::from(highlight == Highlight::Name(Sort::Constant));
        let mut offset = span.start;
        for line in source.slice(span).split('\n') {
            if !line.is_empty() {
                let at = source.position(offset);
                let from = if at.line == last.line { last.column } else { 0 };
                let length = line.encode_utf16().count() as u32;
                data.extend([at.line - last.line, at.column - from, length, index, modifiers]);
                last = at;
            }
            offset += line.len() as u32 + 1;
        }
    }
    data
}
