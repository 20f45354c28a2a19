//! The language server: the protocol on standard input and output, and nothing of the language.
//!
//! Messages are handled one at a time. Diagnostics wait until the editor has been quiet for a moment,
//! so that the completions which follow a keystroke never queue behind them. Not every editor watches
//! files, so the server also polls those that the diagnostics rest on.

mod convert;
mod documents;
mod positions;
mod publish;
mod requests;
mod tokens;

use std::collections::BTreeSet;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use gen_lsp_types::{Notification as _, Request as _, *};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::json;

use self::documents::Documents;
use crate::limits;
use crate::project::Watch;
use crate::source::FileId;

const QUIET: Duration = Duration::from_millis(30);
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Serves until the editor says `exit` or goes away, and returns the exit status.
/// `library_folder` holds the sources of the standard library, for the editor to open.
pub fn serve(library_folder: PathBuf) -> i32 {
    let mut server = Server {
        documents: Documents::new(library_folder),
        client: None,
        is_shut_down: false,
        has_changes: false,
        published: BTreeSet::new(),
        has_grammar: false,
        watch: Watch::default(),
        next_poll: Instant::now(),
        requests_sent: 0,
    };
    let messages = read_messages();
    limits::with_full_stack(|| server.run(&messages));
    i32::from(!server.is_shut_down)
}

fn read_messages() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        loop {
            match Message::read(&mut input) {
                Ok(Some(message)) => _ = sender.send(message),
                Err(error) if error.kind() == io::ErrorKind::InvalidData => log(&error.to_string()),
                Ok(None) | Err(_) => return,
            }
        }
    });
    receiver
}

/// If the editor has gone, its end of the input closes too, and that ends the server.
fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

fn notify<N: gen_lsp_types::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.into(), params));
}

fn log(message: &str) {
    notify::<LogMessageNotification>(LogMessageParams {
        kind: MessageType::Error,
        message: message.into(),
    });
}

struct Server {
    documents: Documents,
    /// Absent until the editor has said `initialize`.
    client: Option<ClientCapabilities>,
    is_shut_down: bool,
    /// The diagnostics that the editor has are out of date.
    has_changes: bool,
    /// The files for which the editor has diagnostics from us.
    published: BTreeSet<FileId>,
    /// The editor colours all but names itself.
    has_grammar: bool,
    /// What the diagnostics rest on, apart from the open documents.
    watch: Watch,
    next_poll: Instant,
    requests_sent: i32,
}

/// Why a request has no result.
struct Failure(ErrorCode, String);

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorCode::InvalidParams, error.to_string())
    }
}

/// A panic ends the one piece of work, and not the server.
fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Failure(
            ErrorCode::InternalError,
            "The compiler failed. Please report it with the file.".into(),
        ))
    })
}

impl Server {
    fn run(&mut self, messages: &Receiver<Message>) {
        loop {
            self.poll_files();
            let next = messages.recv_timeout(if self.has_changes { QUIET } else { POLL_INTERVAL });
            let outcome = match next {
                Ok(Message::Request(request)) => {
                    let id = request.id.clone();
                    send(match guarded(|| self.answer(request)) {
                        Ok(result) => Response { id, response_result: Ok(result) },
                        Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
                    });
                    Ok(())
                }
                Ok(Message::Notification(exit))
                    if exit.method == ExitNotification::METHOD.as_str() =>
                {
                    return;
                }
                Ok(Message::Notification(notification)) => guarded(|| self.take_note(notification)),
                Ok(Message::Response(_)) => Ok(()),
                Err(RecvTimeoutError::Timeout) if !self.has_changes => Ok(()),
                Err(RecvTimeoutError::Timeout) => guarded(|| {
                    self.publish_diagnostics();
                    Ok(())
                }),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            if let Err(Failure(_, message)) = outcome {
                log(&message);
            }
        }
    }

    fn answer(
        &mut self,
        Request { method, params, .. }: Request,
    ) -> Result<serde_json::Value, Failure> {
        match (method.as_str().into(), &self.client) {
            _ if self.is_shut_down => {
                Err(Failure(ErrorCode::InvalidRequest, "The server has shut down.".into()))
            }
            (InitializeRequest::METHOD, _) => Ok(self.initialize(serde_json::from_value(params)?)),
            (_, None) => {
                Err(Failure(ErrorCode::ServerNotInitialized, "Send `initialize` first.".into()))
            }
            (ShutdownRequest::METHOD, _) => {
                (self.is_shut_down, self.has_changes) = (true, false);
                Ok(json!(null))
            }
            (SemanticTokensRequest::METHOD, _) => {
                tokens::answer(&self.documents, self.has_grammar, params)
            }
            (WorkspaceSymbolRequest::METHOD, _) => {
                requests::workspace_symbols(&self.documents, params)
            }
            (_, Some(client)) => requests::answer(&self.documents, client, &method, params),
        }
    }

    fn initialize(&mut self, params: InitializeParams) -> serde_json::Value {
        let folders = match params.workspace_folders_initialize_params.workspace_folders {
            Some(WorkspaceFolders::WorkspaceFolderList(folders)) => folders,
            Some(WorkspaceFolders::Null) | None => Vec::new(),
        };
        let folders = folders.into_iter().map(|folder| folder.uri);
        #[expect(deprecated, reason = "some editors send nothing else")]
        folders.chain(params.root_uri).for_each(|uri| self.documents.add_folder(&uri));
        self.has_grammar =
            params.initialization_options.is_some_and(|options| options["hasGrammar"] == true);
        self.client = Some(params.capabilities);
        let server_info = Some(ServerInfo {
            name: "keli".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        json!(InitializeResult { capabilities: requests::capabilities(), server_info })
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> Result<(), Failure> {
        use serde_json::from_value;
        match method.as_str().into() {
            _ if self.client.is_none() || self.is_shut_down => return Ok(()),
            InitializedNotification::METHOD => self.watch_files(),
            DidOpenTextDocumentNotification::METHOD => self.documents.open(from_value(params)?),
            DidChangeTextDocumentNotification::METHOD => self.documents.change(from_value(params)?),
            DidCloseTextDocumentNotification::METHOD => self.close(from_value(params)?),
            DidChangeWorkspaceFoldersNotification::METHOD => {
                self.documents.change_folders(from_value(params)?)
            }
            DidSaveTextDocumentNotification::METHOD | DidChangeWatchedFilesNotification::METHOD => {
            }
            _ => return Ok(()),
        }
        self.has_changes = true;
        Ok(())
    }

    /// An import that is not open can change too.
    fn watch_files(&mut self) {
        let watching = self
            .client
            .as_ref()
            .and_then(|client| client.workspace.as_ref()?.did_change_watched_files);
        if watching.and_then(|watching| watching.dynamic_registration) != Some(true) {
            return;
        }
        let watchers = ["**/*.keli", "**/package.json"].map(|glob| json!({ "globPattern": glob }));
        let registration = Registration {
            id: "files".into(),
            method: DidChangeWatchedFilesNotification::METHOD.into(),
            register_options: Some(json!({ "watchers": watchers })),
        };
        let params = RegistrationParams { registrations: vec![registration] };
        self.request::<RegistrationRequest>(params);
    }

    fn poll_files(&mut self) {
        if self.is_shut_down || Instant::now() < self.next_poll {
            return;
        }
        self.next_poll = Instant::now() + POLL_INTERVAL;
        if !self.watch.poll() {
            return;
        }
        self.has_changes = true;
        // An editor asks for these again only when the document itself changes.
        let workspace = self.client.as_ref().and_then(|client| client.workspace.as_ref());
        let tokens = workspace.and_then(|all| all.semantic_tokens.as_ref()?.refresh_support);
        let hints = workspace.and_then(|all| all.inlay_hint.as_ref()?.refresh_support);
        if tokens == Some(true) {
            self.request::<SemanticTokensRefreshRequest>(());
        }
        if hints == Some(true) {
            self.request::<InlayHintRefreshRequest>(());
        }
    }

    /// Nothing waits for the answer.
    fn request<R: gen_lsp_types::Request>(&mut self, params: R::Params) {
        self.requests_sent += 1;
        send(Request::new(self.requests_sent.into(), R::METHOD.into(), params));
    }
}
