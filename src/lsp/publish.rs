//! Sends the diagnostics of the open files and of what they import, and takes back stale ones.

use std::collections::BTreeSet;

use gen_lsp_types::{
    Diagnostic, DidCloseTextDocumentParams, PublishDiagnosticsNotification,
    PublishDiagnosticsParams,
};

use super::{Server, convert, notify};
use crate::limits;
use crate::source::FileId;

impl Server {
    pub(super) fn publish_diagnostics(&mut self) {
        self.has_changes = false;
        let documents = &self.documents;
        let mut analysis = documents.workspace.analyse();
        // The standard library makes sense only as one module, and has no faults.
        let is_library = |file: &FileId| file.path().parent() == Some(&documents.library_folder);
        let open = documents.workspace.buffers.keys().copied().filter(|file| !is_library(file));
        let mut published = BTreeSet::new();
        let files = analysis.reached_from(open);
        let closed = files.iter().filter(|&&file| documents.version(file).is_none());
        let probed = files
            .iter()
            .filter_map(|&file| analysis.loaded(file))
            .flat_map(|loaded| &loaded.probed);
        self.watch.follow(closed.map(|file| file.path()).chain(probed.map(|path| path.as_path())));
        for file in files {
            let Some(loaded) = analysis.loaded(file) else { continue };
            let is_open = documents.version(file).is_some();
            let mut found = analysis.diagnostics(loaded);
            found.retain(|diagnostic| is_open || diagnostic.is_error() || !file.is_in_package());
            if is_open || !found.is_empty() {
                let shown = found.into_iter().take(limits::DIAGNOSTICS);
                self.send_diagnostics(
                    file,
                    shown
                        .map(|found| {
                            convert::diagnostic(documents, &analysis, &loaded.source, found)
                        })
                        .collect(),
                );
                published.insert(file);
            }
        }
        self.published
            .difference(&published)
            .for_each(|&file| self.send_diagnostics(file, Vec::new()));
        self.published = published;
    }

    /// The document's URI is about to be forgotten, so its diagnostics go first.
    pub(super) fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = &params.text_document.uri;
        self.send_diagnostics(self.documents.file(uri), Vec::new());
        self.published.remove(&self.documents.close(uri));
    }

    fn send_diagnostics(&self, file: FileId, diagnostics: Vec<Diagnostic>) {
        if let Some(uri) = self.documents.uri(file) {
            notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                uri,
                diagnostics,
                version: self.documents.version(file),
            });
        }
    }
}
