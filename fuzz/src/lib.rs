//! What the fuzz targets share. A panic anywhere in the compiler is a finding too.

use keli::project::{Input, OutputOptions, Session, Settings, SourceMapKind, Text};
use keli::source::Language;
use swc_core::common::BytePos;
use swc_core::ecma::parser::{Parser, StringInput, Syntax};

pub fn input(bytes: &[u8], language: Language) -> Input {
    Input { source: Some(Text::Bytes(bytes.into())), language: Some(language), ..Input::default() }
}

pub fn session() -> Session {
    Session::new(Settings { cwd: "/no such folder".into(), ..Settings::default() })
}

/// The code of a program that is accepted, which must be JavaScript.
pub fn compile(bytes: &[u8], language: Language) -> Option<String> {
    let options = OutputOptions {
        source_map: Some(SourceMapKind::Separate),
        declarations: true,
        is_entry: true,
        optimize: true,
        ..OutputOptions::default()
    };
    let code = session().compile(input(bytes, language), &options).value?.code;
    let is_sound = keli::limits::with_full_stack(|| {
        let text = StringInput::new(&code, BytePos(1), BytePos(1 + code.len() as u32));
        let mut parser = Parser::new(Syntax::default(), text, None);
        let is_parsed = match language {
            Language::Keli => parser.parse_module().is_ok(),
            Language::Khepri => parser.parse_script().is_ok(),
        };
        // swc also complains of some things that only strict code may not do.
        is_parsed && (language == Language::Khepri || parser.take_errors().is_empty())
    });
    assert!(is_sound, "the output does not parse:\n{code}");
    Some(code)
}
