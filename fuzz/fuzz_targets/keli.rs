//! Keli's parser, checker, back end and formatter.

#![no_main]

use keli::source::Language;
use keli_fuzz::{compile, input, session};

fn format(bytes: &[u8]) -> Option<String> {
    Some(session().format(input(bytes, Language::Keli)).value?.0)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let code = compile(bytes, Language::Keli);
    let Some(formatted) = format(bytes) else { return };
    assert_eq!(format(formatted.as_bytes()).as_ref(), Some(&formatted));
    // `undefined` reports its line.
    if !formatted.contains("undefined") {
        assert_eq!(compile(formatted.as_bytes(), Language::Keli), code);
    }
});
