//! The requests about a document, each handed to `ide` and its answer translated back.

use std::sync::Arc;

use gen_lsp_types::*;
use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};

use super::documents::Documents;
use super::{Failure, convert, notify, positions, tokens};
use crate::ide::{self, Analysis};
use crate::source::{FileId, Source, Span};

pub fn capabilities() -> ServerCapabilities {
    let signs = |signs: &[&str]| Some(signs.iter().map(|&sign| sign.into()).collect());
    ServerCapabilities {
        text_document_sync: Some(
            TextDocumentSyncOptions {
                open_close: Some(true),
                change: Some(TextDocumentSyncKind::Incremental),
                save: Some(true.into()),
                ..Default::default()
            }
            .into(),
        ),
        completion_provider: Some(CompletionOptions {
            trigger_characters: signs(&[".", "\"", "/"]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: signs(&["("]),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(RenameProvider::RenameOptions(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(true.into()),
        workspace_symbol_provider: Some(true.into()),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: tokens::legend(),
                full: Some(true.into()),
                range: None,
                work_done_progress_options: Default::default(),
            }
            .into(),
        ),
        inlay_hint_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        workspace: Some(WorkspaceOptions {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(true.into()),
            }),
            ..Default::default()
        }),
        ..Default::default()
    }
}

pub fn answer(
    documents: &Documents,
    client: &ClientCapabilities,
    method: &str,
    params: Value,
) -> Result<Value, Failure> {
    let handle = match method.into() {
        CompletionRequest::METHOD => Handler::completion,
        SignatureHelpRequest::METHOD => Handler::signature_help,
        HoverRequest::METHOD => Handler::hover,
        DefinitionRequest::METHOD => Handler::definition,
        ReferencesRequest::METHOD => Handler::references,
        PrepareRenameRequest::METHOD => Handler::prepare_rename,
        RenameRequest::METHOD => Handler::rename,
        DocumentSymbolRequest::METHOD => Handler::symbols,
        InlayHintRequest::METHOD => Handler::hints,
        DocumentFormattingRequest::METHOD => Handler::formatting,
        CodeActionRequest::METHOD => Handler::actions,
        _ => {
            return Err(Failure(
                ErrorCode::MethodNotFound,
                format!("There is no method {method}."),
            ));
        }
    };
    let document: TextDocumentIdentifier = from_value(params["textDocument"].clone())?;
    let (file, mut analysis) = (documents.file(&document.uri), documents.workspace.analyse());
    let Some(source) = analysis.text(file) else { return Ok(Value::Null) };
    handle(&mut Handler { documents, client, analysis, file, source }, params)
}

pub fn workspace_symbols(documents: &Documents, params: Value) -> Result<Value, Failure> {
    let query: String = from_value(params["query"].clone())?;
    let mut analysis = documents.workspace.analyse();
    let found = analysis.search(&query).into_iter();
    Ok(found
        .filter_map(|(file, item)| convert::workspace_symbol(documents, &analysis, file, item))
        .collect())
}

struct Handler<'a> {
    documents: &'a Documents,
    client: &'a ClientCapabilities,
    analysis: Analysis<'a>,
    file: FileId,
    source: Arc<Source>,
}

fn refusal(reason: String) -> Failure {
    Failure(ErrorCode::RequestFailed, reason)
}

impl Handler<'_> {
    fn offset(&self, params: &Value) -> Result<u32, Failure> {
        Ok(positions::offset(&self.source, from_value(params["position"].clone())?))
    }

    fn span(&self, params: &Value) -> Result<Span, Failure> {
        Ok(positions::span(&self.source, from_value(params["range"].clone())?))
    }

    fn location(&self, location: ide::Location) -> Option<Location> {
        convert::location(self.documents, &self.analysis, location)
    }

    /// As JSON, since a `Uri` makes a poor key for a map.
    fn workspace_edit(&self, edits: &[ide::Edit]) -> Value {
        let by_file = edits.chunk_by(|one, next| one.at.file == next.at.file).filter_map(|edits| {
            let uri = self.documents.uri(edits[0].at.file)?.to_string();
            let changes = edits.iter().filter_map(|edit| {
                let text = self.documents.with_line_ends(edit.at.file, &edit.text);
                Some(TextEdit::new(self.location(edit.at)?.range, text))
            });
            Some((uri, json!(changes.collect::<Vec<_>>())))
        });
        json!({ "changes": by_file.collect::<serde_json::Map<_, _>>() })
    }

    fn completion(&mut self, params: Value) -> Result<Value, Failure> {
        let Some(found) = self.analysis.completions(self.file, self.offset(&params)?) else {
            return Ok(json!([]));
        };
        let support = self
            .client
            .text_document
            .as_ref()
            .and_then(|all| all.completion.as_ref()?.completion_item.as_ref()?.snippet_support);
        let range = positions::range(&self.source, found.replaces);
        let items = found
            .items
            .into_iter()
            .enumerate()
            .map(|(rank, item)| convert::completion(item, rank, range, support == Some(true)));
        let items: Vec<_> = items.collect();
        Ok(match found.is_incomplete {
            true => json!({ "isIncomplete": true, "items": items }),
            false => json!(items),
        })
    }

    fn signature_help(&mut self, params: Value) -> Result<Value, Failure> {
        Ok(json!(
            self.analysis
                .signature_help(self.file, self.offset(&params)?)
                .map(convert::signature_help)
        ))
    }

    fn hover(&mut self, params: Value) -> Result<Value, Failure> {
        let found = self.analysis.hover(self.file, self.offset(&params)?);
        Ok(json!(found.map(|found| convert::hover(&self.source, found))))
    }

    fn definition(&mut self, params: Value) -> Result<Value, Failure> {
        let found = self.analysis.definition(self.file, self.offset(&params)?);
        Ok(json!(found.and_then(|found| self.location(found))))
    }

    fn references(&mut self, params: Value) -> Result<Value, Failure> {
        let with_declaration = params["context"]["includeDeclaration"] != false;
        let found = self.analysis.references(self.file, self.offset(&params)?, with_declaration);
        Ok(json!(found.into_iter().filter_map(|found| self.location(found)).collect::<Vec<_>>()))
    }

    fn prepare_rename(&mut self, params: Value) -> Result<Value, Failure> {
        let span = self.analysis.renamable(self.file, self.offset(&params)?).map_err(refusal)?;
        Ok(json!(positions::range(&self.source, span)))
    }

    fn rename(&mut self, params: Value) -> Result<Value, Failure> {
        let name: String = from_value(params["newName"].clone())?;
        let offset = self.offset(&params)?;
        let edits = self.analysis.rename(self.file, offset, &name).map_err(refusal)?;
        if let Some(message) = self.analysis.rename_warning(self.file, offset) {
            notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Warning,
                message,
            });
        }
        Ok(self.workspace_edit(&edits))
    }

    fn symbols(&mut self, _: Value) -> Result<Value, Failure> {
        let items = self.analysis.outline(self.file).into_iter();
        Ok(json!(items.map(|item| convert::symbol(&self.source, item)).collect::<Vec<_>>()))
    }

    fn hints(&mut self, params: Value) -> Result<Value, Failure> {
        let hints = self.analysis.hints(self.file, self.span(&params)?).into_iter();
        Ok(json!(hints.map(|hint| convert::hint(&self.source, hint)).collect::<Vec<_>>()))
    }

    fn formatting(&mut self, _: Value) -> Result<Value, Failure> {
        let whole = positions::range(&self.source, Span::from(0..self.source.text.len()));
        let changed = self.analysis.formatted(self.file).filter(|text| *text != self.source.text);
        Ok(json!(Vec::from_iter(changed.map(|text| TextEdit::new(whole, text)))))
    }

    fn actions(&mut self, params: Value) -> Result<Value, Failure> {
        let only: Option<Vec<String>> = from_value(params["context"]["only"].clone())?;
        let found = self.analysis.actions(self.file, self.span(&params)?);
        let actions = found.iter().filter_map(|action| {
            let kind = if action.diagnostic.is_some() { "quickfix" } else { "refactor.rewrite" };
            let is_wanted =
                only.as_ref().is_none_or(|only| only.iter().any(|wanted| kind.starts_with(wanted)));
            let mended = action.diagnostic.iter().map(|diagnostic| {
                convert::diagnostic(self.documents, &self.analysis, &self.source, diagnostic)
            });
            is_wanted.then(|| {
                json!({
                    "title": action.title,
                    "kind": kind,
                    "diagnostics": mended.collect::<Vec<_>>(),
                    "isPreferred": action.is_preferred,
                    "edit": self.workspace_edit(&action.edits),
                })
            })
        });
        Ok(actions.collect())
    }
}
