//! The order of the completions after a dot.

use super::{Fixture, SHAPE};
use crate::ide::Completions;

fn completions(text: &str) -> Completions {
    Fixture::new(text).ask(|analysis, file, offset| analysis.completions(file, offset)).unwrap()
}

fn labels(text: &str) -> Vec<String> {
    completions(text).items.into_iter().map(|item| item.label).collect()
}

#[track_caller]
fn check_order(text: &str, earlier: &str, later: &str) {
    let all = labels(text);
    let place = |label| all.iter().position(|one| one == label).expect(label);
    assert!(place(earlier) < place(later), "{text}\n{all:?}");
}

#[test]
fn what_every_type_has_comes_after_what_this_one_has() {
    let used = "= 1.==(1).toString.let(a | a.!=(a).equals(true).print)";
    for name in ["==", "!=", "equals", "toString", "let", "print"] {
        check_order(&format!("{used}\n= \"a\".‸"), "codePoints", name);
        check_order(&format!("{used}\n(p Person).f = p.‸{SHAPE}"), "f", name);
    }
}

#[test]
fn common_standard_functions_come_first() {
    assert!(labels("= \"a\".‸")[..3].contains(&"length".into()));
    assert_eq!(labels("= [1].‸")[0], "select");
}

#[test]
fn the_expected_type_counts() {
    check_order(&format!("(p Person).f | Int = p.‸{SHAPE}"), "age", "name");
    check_order(&format!("(p Person).f = \"a\".++(p.‸){SHAPE}"), "name", "age");
    check_order("(s String).f | Array.of(String) = s.‸", "splitBy", "length");
}

#[test]
fn uses_count_in_the_file_and_in_its_imports() {
    check_order("= \"a\".‸", "lines", "words");
    check_order("x = \"b\".words\n= \"a\".‸", "words", "lines");
    let import = "= module.import(\"A\")\n= \"a\".‸\n//- A.keli\nx = \"b\".words";
    check_order(import, "words", "lines");
}

#[test]
fn further_overloads_come_last() {
    let overloads = ["Int", "Float", "String", "Unit", "Boolean", "Json"]
        .map(|ty| format!("(n Int).pad(by {ty}) = n\n"))
        .concat();
    let all = labels(&format!("{overloads}= 1.‸"));
    assert_eq!(all[..5].iter().filter(|label| *label == "pad").count(), 1);
    assert_eq!(all.iter().filter(|label| *label == "pad").count(), 6);
}

#[test]
fn a_long_list_is_cut_until_the_word_narrows_it() {
    let bindings: String =
        (0..1000).map(|n| format!("(n Int).call{n} | Int = ffi.method(\"m\")\n")).collect();
    for receiver in ["= 1", "f = x | x"] {
        let all = completions(&format!("{bindings}{receiver}.‸"));
        assert!(all.is_incomplete && all.items.len() < 1000);
        let narrowed = completions(&format!("{bindings}{receiver}.call999‸"));
        assert!(narrowed.items.iter().any(|item| item.label == "call999"));
    }
}
