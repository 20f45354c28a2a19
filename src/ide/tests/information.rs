//! Hover, signature help, hints, the outline and fixes.

use super::{Fixture, Location, SHAPE, Span};
use crate::limits;

#[track_caller]
pub fn check_hover(text: &str, code: &str, docs: Option<&str>) {
    let hover =
        Fixture::new(text).ask(|analysis, file, offset| analysis.hover(file, offset)).unwrap();
    assert_eq!((hover.code.as_str(), hover.docs.as_deref()), (code, docs));
}

#[test]
fn hover_shows_types_and_docs() {
    let pad = "\n\"Pads.\" (s String).pad(n Int) \"The width.\" = s\n(s Int).pad(n Int) = s";
    check_hover(
        &format!("= \"\".p‸ad(1){pad}"),
        "(s String).pad(n Int) | String",
        Some("Pads.\n\n`n`: The width."),
    );
    check_hover("\"Three.\" n = [3]\n= ‸n", "n : Array.of(Int)", Some("Three."));
    check_hover("= [1.5].select(x | x‸)", "x : Float", None);
    check_hover(
        "{A Type} (x A).wrap = [x]\n= 1.wrap‸",
        "(x A).wrap | Array.of(A)\n// here: Array.of(Int)",
        None,
    );
    check_hover(&format!("(p Person).f = p.‸age(1){SHAPE}"), "age : Int", None);
    check_hover(&format!("(p ‸Person).f = 1{SHAPE}"), "Person = $.name(String) age(Int)", None);
    check_hover(&format!("= Shape.‸Square(1.0){SHAPE}"), "Shape.Square(Float)", None);
    check_hover("= 1.‸5", "Float", None);
}

#[test]
fn earlier_errors_do_not_change_what_is_inferred() {
    let fallback = "= (x‸ | x.triple)\n(n Int).triple | Int = n.*(3)";
    for errors in [0, 4 * limits::DIAGNOSTICS, 100 * limits::DIAGNOSTICS] {
        let faulty = "= 1.unheardOf\n".repeat(errors);
        check_hover(&format!("{faulty}{fallback}"), "x : Int", None);
    }
}

/// The active signature, with its active parameter between angle brackets.
fn signature(text: &str) -> Option<String> {
    let mut help =
        Fixture::new(text).ask(|analysis, file, offset| analysis.signature_help(file, offset))?;
    let mut active = help.signatures.swap_remove(help.active);
    let range = active.parameters[active.active_parameter].clone();
    active.label.insert(range.end, '>');
    active.label.insert(range.start, '<');
    Some(active.label)
}

#[test]
fn signature_help_follows_the_cursor() {
    let own = "\n(x Int).clamp(low Int) to(high Int) = x\n(x Int).pad(a Int) = x\n(x Int).pad(b String) = x";
    let at = |text: &str| signature(&format!("{text}{own}{SHAPE}"));
    assert_eq!(at("= 1.clamp(‸").unwrap(), "(x Int).clamp(<low Int>) to(high Int) | Int");
    assert_eq!(
        at("= 1.clamp(2.pad(1)) to(‸)").unwrap(),
        "(x Int).clamp(low Int) to(<high Int>) | Int"
    );
    assert_eq!(at("= 1.clamp(2.pad(\"\" ‸))").unwrap(), "(x Int).pad(<b String>) | Int");
    assert_eq!(at("= Shape.Square(‸").unwrap(), "Shape.Square(<Float>)");
    assert_eq!(at("= Person.age(‸").unwrap(), "Person.name(String) age(<Int>)");
    assert_eq!(at("= 1.pad(2)‸"), None);
}

#[test]
fn hints_stand_where_a_type_was_inferred() {
    let fixture = Fixture::new(
        "n = 1\n(x Int).f(y Int) = [x].select(a | b Int | a)\n(x Int).g | Int = x\nbad = nope",
    );
    let hints = fixture.ask(|analysis, file, _| analysis.hints(file, Span::new(0, u32::MAX)));
    let places = hints.into_iter().map(|hint| {
        (Location { file: fixture.file, span: Span::at(hint.offset) }, format!("<{}>", hint.label))
    });
    assert_eq!(
        fixture.rewritten(places.collect()),
        "n<: Int> = 1\n(x Int).f(y Int)<| Array.of(Function.in(Int) out(Int))> = [x].select(a<Int> | b Int | a)\n(x Int).g | Int = x\nbad = nope"
    );
}

#[test]
fn the_outline_has_each_declaration_with_its_parts() {
    let items = Fixture::new(&format!("(x Int).put(a Int) at(b Int) = (\n= 1{SHAPE}n = 1"))
        .ask(|analysis, file, _| analysis.outline(file));
    let names =
        items.iter().map(|item| format!("{:?} {} {}", item.sort, item.name, item.children.len()));
    assert_eq!(
        names.collect::<Vec<_>>(),
        ["Function put at 0", "Union Shape 3", "Alias Person 2", "Constant n 0"]
    );
}

pub fn fixed(text: &str) -> String {
    let fixture = Fixture::new(text);
    let found = fixture.ask(|analysis, file, offset| analysis.actions(file, Span::at(offset)));
    let edits =
        found.into_iter().filter(|action| action.is_preferred).flat_map(|action| action.edits);
    fixture.rewritten(edits.map(|edit| (edit.at, edit.text)).collect())
}

#[test]
fn fixes_add_branches_and_mend_spelling() {
    assert_eq!(fixed("= ‸true.if(.True): (1)"), "= true.if(.True): (1) if(.False): (undefined)");
    assert_eq!(fixed("= [1].len‸ght\n= [1].lenght"), "= [1].length\n= [1].lenght");
    assert_eq!(fixed("total = 1\n= totl‸"), "total = 1\n= total");
}

#[test]
fn fixes_translate_habits_and_keywords() {
    for (faulty, right) in [
        ("= \"a\".‸replace(\"a\") wiht(\"b\")", "= \"a\".replace(\"a\") with(\"b\")"),
        ("= \"a\".‸replce(\"a\") with(\"b\")", "= \"a\".replace(\"a\") with(\"b\")"),
        (
            "= ‸true.\n  if(.True): (1) // c\n",
            "= true.\n  if(.True): (1) // c\n  if(.False): (undefined)\n",
        ),
        ("= x ‸=> x", "= x | x"),
        ("= 1 ‸+ 2.abs", "= 1.+(2.abs)"),
        ("= 1 ‸+ 2 * 3", "= 1 + 2 * 3"),
        ("= ‸!true", "= true.not"),
        ("= [1, 2,‸]", "= [1, 2]"),
        ("‸let x = 1", "x = 1"),
        ("(this‸: Int).f = 1", "(this Int).f = 1"),
        ("‸# note", "// note"),
        ("x = 1 ‸-- note", "x = 1 // note"),
    ] {
        assert_eq!(fixed(faulty), right);
    }
}

#[test]
fn a_file_may_have_nodes_and_no_declaration() {
    let fixture = Fixture::new("(‸x Array.of(Int))");
    assert!(fixture.ask(|analysis, file, offset| analysis.hover(file, offset)).is_some());
}
