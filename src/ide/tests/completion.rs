//! Completion, after a dot and elsewhere.

use super::{Fixture, SHAPE};

/// What each completion inserts, with placeholders between angle brackets.
pub fn offered(text: &str) -> Vec<String> {
    let found = Fixture::new(text).ask(|analysis, file, offset| analysis.completions(file, offset));
    let write = |pieces: Vec<String>| {
        let marked = pieces
            .into_iter()
            .enumerate()
            .map(|(at, piece)| if at % 2 == 1 { format!("<{piece}>") } else { piece });
        marked.collect()
    };
    found.into_iter().flat_map(|found| found.items).map(|item| write(item.pieces)).collect()
}

/// A name stands for every completion that starts with that keyword.
#[track_caller]
pub fn check(text: &str, present: &[&str], absent: &[&str]) {
    let all = offered(text);
    let has =
        |wanted: &str| all.iter().any(|one| one == wanted || one.split('(').next() == Some(wanted));
    assert!(
        present.iter().all(|wanted| has(wanted)) && !absent.iter().any(|wanted| has(wanted)),
        "{text}\n{all:?}"
    );
}

#[test]
fn a_dot_offers_the_functions_of_the_receiver() {
    let own = "\n(this Int).twice = this.+(this)\n(this String).shout = this\n(this Int).clamp(low Int) to(high Int) = low";
    check(
        &format!("= 3.‸{own}"),
        &["twice", "clamp(<low>) to(<high>)", "+", "toString"],
        &["shout", "trim", "sqrt"],
    );
    check(&format!("= 3.twice.toString.sh‸{own}"), &["shout", "trim"], &["twice"]);
}

#[test]
fn type_arguments_and_constraints_count() {
    check("= [1].‸", &["sum", "sort", "select"], &["joinWith"]);
    check("= [$.a(1)].‸", &["sortBy"], &["sum", "sort"]);
    let aged = "{A Type.extends($.age(Int))} (this A).older = this.age(.+(1))\n";
    check(&format!("{aged}= $.age(1) id(2).‸"), &["older"], &["<"]);
    check(&format!("{aged}= $.age(1.0).‸"), &["age"], &["older"]);
    check("{A Comparable} (this A).f = this.‸", &[">", "max"], &["+"]);
    check("{A Type.extends($.age(Int))} (this A).f = this.‸", &["age", "age(<value>)"], &[">"]);
}

#[test]
fn a_function_that_no_call_would_choose_is_left_out() {
    let count =
        |text: &str, start: &str| offered(text).iter().filter(|one| one.starts_with(start)).count();
    assert_eq!(count("(this Int).abs = 0\n= 1.‸", "abs"), 1);
    assert_eq!(count("= 1.‸", "max("), 1);
    assert_eq!(
        count("(this Int).pad(by Int) = 0\n(this Int).pad(by String) = 0\n= 1.‸", "pad("),
        2
    );
}

#[test]
fn imports_offer_what_is_public_and_direct() {
    let others = "\n//- A.keli\n= module.import(\"B\")\n(x Int).near = x\n(x Int)._hidden = x\n//- B.keli\n(x Int).far = x";
    check(&format!("= module.import(\"A\")\n= 1.‸{others}"), &["near"], &["_hidden", "far"]);
}

#[test]
fn objects_unions_and_aliases() {
    check(
        &format!("(p Person).f = p.‸{SHAPE}"),
        &["name", "name(<value>)", "age", "f"],
        &["radius"],
    );
    assert_eq!(
        offered(&format!("x = Shape.‸{SHAPE}")),
        ["Circle(<value>)", "Square(<value>)", "Empty"]
    );
    assert_eq!(offered(&format!("x = Person.‸{SHAPE}")), ["name(<name>) age(<age>)"]);
    assert_eq!(offered("(x Result.‸).f = 1"), ["ok(<A>) fail(<B>)"]);
    check("= ffi.‸", &["javascript(<\"code\">)", "import(<\"name\">) from(<\"module\">)"], &[]);
}

#[test]
fn a_union_offers_a_whole_match_and_a_pattern_the_open_tags() {
    let whole = "\n    if(.With(<value>)): (<undefined>)\n    if(.Empty): (<undefined>)";
    assert_eq!(offered("= [1].at(0).‸")[0], whole);
    assert_eq!(
        offered(&format!("(s Shape).f = s.if(.Empty): (1) if(.‸{SHAPE}")),
        ["Circle(<value>)", "Square(<value>)"]
    );
    check(&format!("(s Shape).f = s.if(.Circle(c)): (c.‸{SHAPE}"), &["radius"], &[]);
}

#[test]
fn half_typed_code() {
    for text in [
        "= [\"a\"].select(.‸",
        "= [\"a\"].select(.‸).length",
        "x = [\"a\"].select(s | s.‸\ny = 2",
        "x = 1.+([[\"a\"]].select(.where(.‸\n(this Int).f = 1",
        "= [\"a\"].reduce(sum | s | s.‸",
        "= [1].reduce(sum | n | sum.‸) startingWith(\"\")",
        "= [1].select(.toString.tr‸\n\"Docs\"\n(this Int).f = 1",
        "broken = (((\n= later.‸\nlater = \"a\".trim",
        "= $.a(\"é😀\".‸",
        "(this Int).f = \"a\".let(a |\n    a.‸\n\n(this Int).g = 1",
    ] {
        check(text, &["trim"], &["isEven", "select"]);
    }
}

#[test]
fn an_argument_that_is_there_is_not_offered_again() {
    assert!(offered("= \"a\".repl‸(\"b\")").contains(&"replace".into()));
}

#[test]
fn elsewhere_the_names_in_scope() {
    let text = format!("limit = 1\n(size Int).f = [1].select(one | one).select(other | ‸{SHAPE}");
    check(&text, &["other", "size", "limit", "Shape", "true"], &["one", "select", "Comparable"]);
    check(
        &format!("limit = 1\n{{T Type}} (x ‸).f = 1{SHAPE}"),
        &["T", "Shape", "Int"],
        &["limit", "x"],
    );
}

#[test]
fn nothing_where_nothing_fits() {
    for text in [
        "= \"a.‸\"",
        "= 1 // 1.‸",
        "= 1.5‸",
        "= missing.‸",
        "(this Int).‸",
        "= [1].select(n‸ | 1)",
        "‸",
    ] {
        assert_eq!(offered(text), [""; 0], "{text}");
    }
}

#[test]
fn a_constant_may_hide_a_standard_name() {
    check("true = 1\n= ‸", &["true", "false"], &[]);
}

#[test]
fn an_argument_is_followed_by_the_rest_of_its_call() {
    assert_eq!(offered("= \"a\".replace(\"a\") w‸\nx = 1").len(), 1);
    check("= [1].reduce(a | b | a) ‸", &["startingWith"], &["reduce", "true"]);
    assert_eq!(offered(&format!("x = Person.age(1) ‸{SHAPE}")), ["name(<name>)"]);
    assert_eq!(offered("= 1.+(2) ‸"), [""; 0]);
}

#[test]
fn what_may_be_a_type_takes_type_arguments() {
    check("S = $.a(Box.‸)", &["of", "With"], &[]);
    check("s = $.a(Box.‸)", &["With"], &["of"]);
}

#[test]
fn a_value_of_no_known_type_offers_an_annotation() {
    check("= ffi.javascript(\"1\").‸", &["as(<Type>)"], &[]);
    check("= 1.‸", &[], &["as"]);
}

#[test]
fn a_body_may_be_a_keyword() {
    check("Shape = ‸", &["choice", "interface"], &["required"]);
    check("Tree.of(A Type) = ch‸", &["choice"], &["interface"]);
    check("Named = interface\n{A Named} (this A).name | String = ‸", &["required"], &["choice"]);
    check("x = [‸]", &["true"], &["choice", "interface", "required"]);
    check("(n Int).f = n.if(0): (1)\n    el‸\nx = 1", &["else (<undefined>)"], &[]);
}

#[test]
fn an_object_offers_the_keys_that_are_expected() {
    let greet = format!("\n(n Int).greet(p Person) = n{SHAPE}");
    assert_eq!(
        offered(&format!("= 1.greet($.‸){greet}")),
        ["name(<name>) age(<age>)", "name(<name>)", "age(<age>)"]
    );
    assert_eq!(offered(&format!("= 1.greet($.age(1) ‸{greet}")), ["name(<name>)"]);
    assert_eq!(offered(&format!("= Shape.Circle($.r‸){SHAPE}")), ["radius(<radius>)"]);
    assert_eq!(offered("= [$.a(1) b(2)]\n= $.‸"), ["a(<a>) b(<b>)"]);
    assert_eq!(offered(&format!("(x $.‸).f = 1{SHAPE}")), [""; 0]);
}

#[test]
fn a_recursive_call_has_a_type_while_its_bracket_is_open() {
    for text in [
        "(n Int).f = n.if(0): (\"\") else (n.-(1).f.‸",
        "(n Int).f = n.if(0): (\"\") else (\"a\".++(n.-(1).f.tr‸\nx = 1",
        "(n Int).f = n.>(0).\n    if(.True): (n.-(1).f.‸\n    if(.False): (\"\")",
        "(n Int).f = n.if(0): (\"\") else (n.g.‸\n(n Int).g = n.-(1).f",
    ] {
        check(text, &["trim"], &["isEven"]);
    }
}
