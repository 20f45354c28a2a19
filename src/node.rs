//! The addon's functions. They only convert: options are validated, and errors thrown, in JavaScript.
//!
//! `lib/native.d.ts` describes them as JavaScript sees them.

mod allocator;
mod repl;
mod request;
mod response;
mod trace;

use napi::bindgen_prelude::AsyncTask;
use napi::{Env, Task};
use napi_derive::napi;

use self::request::Request;
use self::response::Response;
use self::trace::{Destination, Trace};
use crate::keli::library::Library;
use crate::project::{self, Input, OutputOptions, Settings};

#[napi(catch_unwind)]
pub fn check(request: Request) -> Response {
    let (settings, input, _) = request.split();
    project::Session::new(settings).check(input).into()
}

#[napi(catch_unwind)]
pub fn compile(request: Request) -> Response {
    let (settings, input, options) = request.split();
    project::Session::new(settings).compile(input, &options).into()
}

#[napi(catch_unwind)]
pub fn compile_async(request: Request) -> AsyncTask<Compilation> {
    AsyncTask::new(Compilation(Some(request.split())))
}

#[napi(catch_unwind)]
pub fn format(request: Request) -> Response {
    let (settings, input, _) = request.split();
    project::Session::new(settings).format(input).into()
}

#[napi(catch_unwind)]
pub fn examples(request: Request) -> Response {
    let (settings, input, _) = request.split();
    project::Session::new(settings).examples(input).into()
}

#[napi(catch_unwind)]
pub fn load(request: Request, known_versions: Vec<String>) -> Response {
    let (settings, input, options) = request.split();
    project::Session::new(settings).load(input, options, &known_versions).into()
}

#[napi(catch_unwind)]
pub fn warm_up() {
    // Without a thread, the first compile reads the library itself.
    _ = std::thread::Builder::new().spawn(Library::get);
}

#[napi(catch_unwind)]
pub fn library(format: Option<String>) -> String {
    project::library(request::format(format))
}

#[napi(catch_unwind)]
pub fn serve(library_folder: String) -> i32 {
    crate::lsp::serve(library_folder.into())
}

#[napi]
pub struct Session(project::Session);

#[napi]
impl Session {
    #[napi(constructor, catch_unwind)]
    pub fn new(settings: Request) -> Self {
        Self(project::Session::new(settings.split().0))
    }

    #[napi(catch_unwind)]
    pub fn check(&mut self, request: Request) -> Response {
        self.0.check(request.split().1).into()
    }

    #[napi(catch_unwind)]
    pub fn inspect(&mut self, request: Request) -> Response {
        self.0.inspect(request.split().1).into()
    }

    #[napi(catch_unwind)]
    pub fn declare(&mut self, request: Request) -> Response {
        let (_, input, options) = request.split();
        self.0.declare(input, options.format).into()
    }

    #[napi(catch_unwind)]
    pub fn trace(&mut self, request: Request, destination: Destination) -> Trace {
        self.0.trace(request.split().1, &destination.into()).into()
    }

    #[napi(catch_unwind)]
    pub fn compile(&mut self, request: Request) -> Response {
        let (_, input, options) = request.split();
        self.0.compile(input, &options).into()
    }

    #[napi(catch_unwind)]
    pub fn preload(&mut self, filenames: Vec<String>) {
        self.0.preload(&filenames);
    }

    #[napi(catch_unwind)]
    pub fn compile_all(&mut self, requests: Vec<Request>) -> Vec<Response> {
        let jobs =
            requests.into_iter().map(Request::split).map(|(_, input, options)| (input, options));
        self.0.compile_all(jobs.collect()).into_iter().map(Into::into).collect()
    }
}

pub struct Compilation(Option<(Settings, Input, OutputOptions)>);

impl Task for Compilation {
    type Output = Response;
    type JsValue = Response;

    /// napi calls this unguarded, so even the few steps outside the session's own guard need one.
    fn compute(&mut self) -> napi::Result<Response> {
        let (settings, input, options) = self.0.take().unwrap_or_default();
        std::panic::catch_unwind(|| project::Session::new(settings).compile(input, &options).into())
            .map_err(|_| napi::Error::from_reason("The compiler failed"))
    }

    fn resolve(&mut self, _: Env, response: Response) -> napi::Result<Response> {
        Ok(response)
    }
}
