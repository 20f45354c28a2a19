//! The editor's questions inside `\(…)`, also while it is half typed.

use super::information::check_hover;
use super::{Fixture, completion, navigation};
use crate::source::Span;

#[test]
fn completion_works_inside_an_insertion() {
    for ending in [")\"", ") b\"", "\"", "", "\nnext = 1", "\")\nnext = 1"] {
        let function = "(count Int).f = [1].select(n | \"a \\(n) \\(";
        completion::check(&format!("{function}count.‸{ending}"), &["abs"], &["length"]);
        completion::check(&format!("{function}‸{ending}"), &["count", "n", "unit"], &[]);
        completion::check(&format!("{function}\"\\(n.max(co‸{ending}"), &["count"], &[]);
    }
    completion::check("= 1.‸", &["ignore"], &[]);
}

#[test]
fn the_text_around_an_insertion_gets_no_completion() {
    for text in [r#"= "a.‸\(1)""#, r#"= "\(1)‸""#, r#"= "\(1).‸\(2)""#, r#"= "\(1) a‸""#] {
        assert_eq!(completion::offered(text), Vec::<String>::new(), "{text}");
    }
}

#[test]
fn names_inside_an_insertion_are_known() {
    check_hover(r#"= "\(‸1.5)""#, "Float", None);
    check_hover(r#"= ‸"\(1.5)""#, "String", None);
    for text in [r#"(n Int).f = "\(‸n)""#, r#"(n Int).f = "\(‸n"#] {
        let hover = |text| Fixture::new(text).ask(|analysis, file, at| analysis.hover(file, at));
        assert_eq!(hover(text).unwrap().code, hover("(n Int).f = ‸n").unwrap().code);
    }
    assert_eq!(
        navigation::renamed(r#"(n Int).f = "n \(‸n) \("\(n.abs)")""#, "size").unwrap(),
        r#"(size Int).f = "n \(size) \("\(size.abs)")""#
    );
    let own = "S = choice.A\n(s S).‸toString = \"a\"\nx = \"\\(S.A)\"";
    assert!(navigation::renamed(own, "show").is_err());
}

#[test]
fn a_dollar_sign_has_a_quick_fix() {
    let fixes = Fixture::new("(n Int).f = \"$‸{n}\"")
        .ask(|analysis, file, offset| analysis.actions(file, Span::at(offset)));
    assert_eq!(fixes[0].edits[0].text, r"\(n)");
}
