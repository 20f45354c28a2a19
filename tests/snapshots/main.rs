//! Snapshots of what the compiler makes of small programs: their types, diagnostics, IR and JavaScript.
//!
//! Each snapshot holds the source beside the result, so its diff can be judged alone. Only `project`
//! and `ide` are asked, so the phases behind them can change while these tests stay as they are.
//! A snapshot shows change, not correctness: the tests in `__test__` run the code.

/// Makes a test of each `name: source`, whose snapshot is what `$describe` says of that fixture.
macro_rules! snapshots {
    ($describe:expr; $($name:ident: $source:expr,)+) => {$(
        #[test]
        fn $name() {
            let fixture = crate::fixture::Fixture::new(module_path!(), stringify!($name), $source);
            let topic = module_path!().rsplit("::").next().unwrap();
            insta::with_settings!({
                snapshot_path => topic,
                prepend_module_to_snapshot => false,
                omit_expression => true,
            }, {
                insta::assert_snapshot!(stringify!($name), $describe(&fixture));
            });
        }
    )+};
}

mod diagnostics;
mod fixture;
mod javascript;
mod passes;
mod types;
