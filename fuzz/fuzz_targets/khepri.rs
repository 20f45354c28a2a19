//! Khepri's parser, and the printing of its tree.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    keli_fuzz::compile(bytes, keli::source::Language::Khepri);
});
