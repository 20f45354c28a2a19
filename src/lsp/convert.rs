//! Translates between the compiler's values and the protocol's.

use gen_lsp_types::*;

use super::documents::{Documents, uri_of};
use super::positions::{position, range};
use crate::diagnostic::{self, Severity};
use crate::ide::{self, Analysis, Sort};
use crate::keli::library::Library;
use crate::source::{FileId, Source};

pub fn location(
    documents: &Documents,
    analysis: &Analysis,
    ide::Location { file, span }: ide::Location,
) -> Option<Location> {
    let (library, mut range) = (Library::get(), range(analysis.source(file)?, span));
    if file != library.signature.file() {
        return Some(Location { uri: documents.uri(file)?, range });
    }
    let (name, line) = library.locate(span.start);
    (range.start.line, range.end.line) = (line, line + range.end.line - range.start.line);
    Some(Location { uri: uri_of(&documents.library_folder.join(name))?, range })
}

pub fn diagnostic(
    documents: &Documents,
    analysis: &Analysis,
    source: &Source,
    found: &diagnostic::Diagnostic,
) -> Diagnostic {
    let related = found.notes.iter().filter_map(|note| {
        let at = ide::Location { file: note.file.unwrap_or(source.file), span: note.span };
        Some(DiagnosticRelatedInformation {
            location: location(documents, analysis, at)?,
            message: note.message.clone(),
        })
    });
    let lines =
        [Some(&found.message), Some(&found.label), found.help.as_ref()].into_iter().flatten();
    Diagnostic {
        range: range(source, found.span),
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: Some(Code::String(found.code.as_str().into())),
        source: Some("keli".into()),
        tags: found.code.is_unnecessary().then(|| vec![DiagnosticTag::Unnecessary]),
        message: lines
            .filter(|line| !line.is_empty())
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
        related_information: Some(related.collect::<Vec<_>>())
            .filter(|related| !related.is_empty()),
        ..Diagnostic::default()
    }
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn hover(source: &Source, ide::Hover { span, code, docs }: ide::Hover) -> Hover {
    let text = format!("```keli\n{code}\n```")
        + &docs.map(|docs| format!("\n\n{docs}")).unwrap_or_default();
    Hover { contents: Contents::MarkupContent(markdown(text)), range: Some(range(source, span)) }
}

/// `rank` is the item's place in the list.
pub fn completion(
    item: ide::Completion,
    rank: usize,
    range: Range,
    takes_snippets: bool,
) -> CompletionItem {
    let is_snippet = takes_snippets && item.pieces.len() > 1;
    let new_text = if is_snippet { snippet(&item.pieces) } else { item.pieces.concat() };
    // This tells a setter from its getter.
    let arguments = (item.pieces.len() == 3).then(|| format!("({})", item.pieces[1]));
    CompletionItem {
        // Neovim keeps every item that has an edit and lacks this, whatever is typed.
        filter_text: Some(item.label.clone()),
        label: item.label,
        label_details: arguments
            .map(|detail| CompletionItemLabelDetails { detail: Some(detail), description: None }),
        kind: Some(kinds(item.sort).0),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        documentation: item.docs.map(|docs| Documentation::MarkupContent(markdown(docs))),
        sort_text: Some(format!("{rank:06}")),
        insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
        text_edit: Some(TextEdit { range, new_text }.into()),
        ..CompletionItem::default()
    }
}

fn snippet(pieces: &[String]) -> String {
    let written = pieces.iter().enumerate().map(|(index, piece)| {
        let text = piece.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
        if index % 2 == 1 { format!("${{{}:{text}}}", index.div_ceil(2)) } else { text }
    });
    written.collect()
}

pub fn signature_help(help: ide::SignatureHelp) -> SignatureHelp {
    let active_parameter = help
        .signatures
        .get(help.active)
        .map(|active| ActiveParameter::Int(active.active_parameter as u32));
    let signatures = help.signatures.into_iter().map(|signature| {
        let units = |bytes: usize| signature.label[..bytes].encode_utf16().count() as u32;
        let parameters = signature.parameters.iter().map(|range| ParameterInformation {
            label: (units(range.start), units(range.end)).into(),
            documentation: None,
        });
        SignatureInformation {
            parameters: Some(parameters.collect()),
            label: signature.label,
            documentation: signature.docs.map(|docs| Documentation::MarkupContent(markdown(docs))),
            active_parameter: Some(ActiveParameter::Int(signature.active_parameter as u32)),
        }
    });
    SignatureHelp {
        signatures: signatures.collect(),
        active_signature: Some(help.active as u32),
        active_parameter,
    }
}

#[expect(deprecated, reason = "the struct has the field, and no default")]
pub fn symbol(source: &Source, item: ide::Item) -> DocumentSymbol {
    DocumentSymbol {
        name: item.name,
        detail: item.detail,
        kind: kinds(item.sort).1,
        tags: None,
        deprecated: None,
        range: range(source, item.span.to(item.focus)),
        selection_range: range(source, item.focus),
        children: Some(item.children.into_iter().map(|child| symbol(source, child)).collect()),
    }
}

pub fn workspace_symbol(
    documents: &Documents,
    analysis: &Analysis,
    file: FileId,
    item: ide::Item,
) -> Option<serde_json::Value> {
    Some(serde_json::json!({
        "name": item.name,
        "kind": kinds(item.sort).1,
        "containerName": item.detail.unwrap_or_default(),
        "location": location(documents, analysis, ide::Location { file, span: item.focus })?,
    }))
}

pub fn hint(source: &Source, ide::Hint { offset, label, .. }: ide::Hint) -> InlayHint {
    InlayHint {
        position: position(source, offset),
        label: label.into(),
        kind: Some(InlayHintKind::Type),
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    }
}

fn kinds(sort: Sort) -> (CompletionItemKind, SymbolKind) {
    match sort {
        Sort::Local => (CompletionItemKind::Variable, SymbolKind::Variable),
        Sort::Constant => (CompletionItemKind::Constant, SymbolKind::Constant),
        Sort::Function => (CompletionItemKind::Function, SymbolKind::Function),
        Sort::Property => (CompletionItemKind::Property, SymbolKind::Property),
        Sort::Tag => (CompletionItemKind::EnumMember, SymbolKind::EnumMember),
        Sort::Union => (CompletionItemKind::Enum, SymbolKind::Enum),
        Sort::Alias => (CompletionItemKind::Struct, SymbolKind::Struct),
        Sort::Interface => (CompletionItemKind::Interface, SymbolKind::Interface),
        Sort::TypeVariable => (CompletionItemKind::TypeParameter, SymbolKind::TypeParameter),
        Sort::Constructor => (CompletionItemKind::Constructor, SymbolKind::Constructor),
        Sort::Match => (CompletionItemKind::Snippet, SymbolKind::Key),
        Sort::Keyword => (CompletionItemKind::Keyword, SymbolKind::Key),
        Sort::File => (CompletionItemKind::File, SymbolKind::File),
        Sort::Folder => (CompletionItemKind::Folder, SymbolKind::File),
    }
}
