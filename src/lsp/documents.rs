//! The editor's open documents and folders, and the URIs by which it knows files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidOpenTextDocumentParams,
    TextDocumentContentChangeEvent as Change, Uri,
};

use super::positions;
use crate::ide::{Buffer, Workspace};
use crate::project::{Files, file_url};
use crate::source::{FileId, Language, Source, normalize};

pub struct Documents {
    pub workspace: Workspace,
    pub library_folder: PathBuf,
    open: BTreeMap<FileId, Document>,
    /// Each folder as the editor names it, and its real path.
    folders: Vec<(PathBuf, PathBuf)>,
}

struct Document {
    uri: Uri,
    version: i32,
    line_end: &'static str,
}

/// A document that was never saved gets a path at which no file is.
fn path_of(uri: &Uri) -> PathBuf {
    file_url::to_path(&uri.0).unwrap_or_else(|| {
        std::env::current_dir().unwrap_or_default().join(uri.0.replace('/', " "))
    })
}

fn identify(uri: &Uri) -> FileId {
    Files::default().identify(&path_of(uri))
}

impl Documents {
    pub fn new(library_folder: PathBuf) -> Self {
        Self {
            workspace: Workspace::default(),
            library_folder,
            open: BTreeMap::new(),
            folders: Vec::new(),
        }
    }

    pub fn add_folder(&mut self, uri: &Uri) {
        let real = identify(uri).path().to_owned();
        if !self.workspace.folders.contains(&real) {
            self.folders.push((path_of(uri), real.clone()));
            self.workspace.folders.push(real);
        }
    }

    pub fn change_folders(
        &mut self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        for removed in event.removed {
            self.folders.retain(|(named, _)| *named != path_of(&removed.uri));
        }
        self.workspace.folders = self.folders.iter().map(|(_, real)| real.clone()).collect();
        event.added.iter().for_each(|added| self.add_folder(&added.uri));
    }

    pub fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        let file = identify(&item.uri);
        let language = if item.language_id.as_str() == "khepri" {
            Language::Khepri
        } else {
            Language::of(file.path())
        };
        self.workspace
            .buffers
            .insert(file, Buffer { source: source_of(file, &item.text), language });
        let line_end = line_end_in(&item.text).unwrap_or("\n");
        self.open.insert(file, Document { uri: item.uri, version: item.version, line_end });
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let file = self.file(&params.text_document.text_document_identifier.uri);
        let (Some(buffer), Some(document)) =
            (self.workspace.buffers.get_mut(&file), self.open.get_mut(&file))
        else {
            return;
        };
        document.version = params.text_document.version;
        for change in params.content_changes {
            let (range, text) = match change {
                Change::TextDocumentContentChangePartial(part) => (Some(part.range), part.text),
                Change::TextDocumentContentChangeWholeDocument(whole) => (None, whole.text),
            };
            document.line_end = line_end_in(&text).unwrap_or(document.line_end);
            let old = &buffer.source;
            buffer.source = match range.map(|range| positions::span(old, range).range()) {
                Some(range) => source_of(
                    file,
                    &[&old.text[..range.start], &text, &old.text[range.end..]].concat(),
                ),
                None => source_of(file, &text),
            };
        }
    }

    pub fn close(&mut self, uri: &Uri) -> FileId {
        let file = self.file(uri);
        self.open.remove(&file);
        self.workspace.buffers.remove(&file);
        file
    }

    /// An open document stays the file that it was, whatever becomes of the links on its path.
    pub fn file(&self, uri: &Uri) -> FileId {
        let open = self.open.iter().find(|(_, document)| document.uri == *uri);
        open.map_or_else(|| identify(uri), |(&file, _)| file)
    }

    pub fn version(&self, file: FileId) -> Option<i32> {
        self.open.get(&file).map(|document| document.version)
    }

    /// Text to insert, with the line ends that the editor has in the file.
    pub fn with_line_ends(&self, file: FileId, text: &str) -> String {
        text.replace('\n', self.open.get(&file).map_or("\n", |document| document.line_end))
    }

    /// Goes through the links that the editor does, or it would open a file a second time.
    pub fn uri(&self, file: FileId) -> Option<Uri> {
        if let Some(document) = self.open.get(&file) {
            return Some(document.uri.clone());
        }
        let mut inside = self
            .folders
            .iter()
            .filter_map(|(named, real)| Some(named.join(file.path().strip_prefix(real).ok()?)));
        uri_of(inside.next().as_deref().unwrap_or(file.path()))
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    file_url::from_path(path).map(Uri)
}

fn line_end_in(text: &str) -> Option<&'static str> {
    text.split_once('\n').map(|(line, _)| if line.ends_with('\r') { "\r\n" } else { "\n" })
}

/// Line ends are normalised, which moves no position. Dropping a byte-order mark would.
fn source_of(file: FileId, text: &str) -> Arc<Source> {
    let text = text.strip_prefix('\u{FEFF}').map_or_else(|| text.into(), |rest| format!(" {rest}"));
    Arc::new(Source::new(file, normalize(text)))
}
