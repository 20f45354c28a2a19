//! The REPL's part of the addon.

use napi_derive::napi;

use super::request::Request;
use super::response::Response;
use crate::ide::{self, Echo};
use crate::limits::with_full_stack;

#[napi]
pub struct Repl(ide::Repl);

#[napi(object, object_from_js = false)]
pub struct Submitted {
    pub result: Response,
    pub echoes: Vec<Declared>,
}

#[napi(object, object_from_js = false)]
pub struct Declared {
    pub text: String,
    pub is_constant: bool,
}

#[napi(object, object_from_js = false)]
pub struct Completions {
    pub typed: String,
    pub words: Vec<String>,
}

#[napi]
impl Repl {
    #[napi(constructor, catch_unwind)]
    pub fn new(settings: Request) -> Self {
        Self(ide::Repl::new(settings.split().0))
    }

    #[napi(catch_unwind)]
    pub fn is_unfinished(&self, input: String) -> bool {
        ide::is_unfinished(&input)
    }

    #[napi(catch_unwind)]
    pub fn is_in_text(&self, input: String) -> bool {
        ide::is_in_text(&input)
    }

    #[napi(catch_unwind)]
    pub fn submit(&mut self, input: String, known_versions: Vec<String>) -> Submitted {
        let submitted = with_full_stack(|| self.0.submit(&input, &known_versions));
        let echoes = submitted.echoes.into_iter().map(|echo| match echo {
            Echo::Head(text) => Declared { text, is_constant: false },
            Echo::Constant(name) => Declared { text: name.into(), is_constant: true },
        });
        Submitted { result: submitted.outcome.into(), echoes: echoes.collect() }
    }

    #[napi(catch_unwind)]
    pub fn undo(&mut self) {
        self.0.undo();
    }

    #[napi(catch_unwind)]
    pub fn complete(&mut self, input: String) -> Completions {
        let (typed, words) = with_full_stack(|| self.0.complete(&input)).unwrap_or_default();
        Completions { typed, words }
    }
}
