//! Every question of an editor, asked inside patterns.

use super::completion::{check, offered};
use super::information::{check_hover, fixed};
use super::navigation::{check as check_places, renamed};
use super::{Fixture, SHAPE, Span};

/// A function of `o`, whose body is `o.` and the branches.
fn matching(branches: &str) -> String {
    let order = "Order = $.shape(Shape) buyer(Box.of(Person)) extras(Array.of(Shape))";
    format!("(o Order).f = o.{branches}\n{order}{SHAPE}")
}

/// As they are typed with and without an editor that closes brackets, in each place for a pattern.
#[track_caller]
fn check_typing(start: &str, closers: &str, expected: &[&str]) {
    for before in ["if(", "if($.extras([])): (1)\n    if(", "if($.extras([])) or("] {
        for after in [String::new(), format!("{closers})"), format!("{closers}): (1) else (2)")] {
            let text = matching(&format!("{before}{start}‸{after}"));
            assert_eq!(offered(&text), expected, "{text}");
        }
    }
}

#[test]
fn a_dot_offers_tags_at_any_depth() {
    let shapes = ["Circle(<value>)", "Square(<value>)", "Empty"];
    check_typing("$.shape(.", ")", &shapes);
    check_typing("$.shape(_) extras([_, .Sq", "])", &shapes);
    check_typing("$.extras([_].++([.", "]))", &shapes);
    check_typing("$.buyer(.", ")", &["With(<value>)", "Empty"]);
    check_typing("$.buyer(.With($.age(.", ")))", &[]);
    check("= [[true].first].select(.if(.With(.‸", &["True", "False"], &["With"]);
    check("= (x | x.if(.True): (1) if(.‸", &["False"], &["True"]);
}

#[test]
fn a_tag_is_offered_until_a_branch_takes_all_of_it() {
    let after = |branches: &str| offered(&format!("(s Shape).f = s.{branches}.‸{SHAPE}"));
    assert_eq!(after("if(.Empty) or(.Square(_)): (1) if("), ["Circle(<value>)"]);
    assert_eq!(after("if(.Circle($.radius(r))): (1) if(.Empty) or("), ["Square(<value>)"]);
    assert_eq!(after("if(.Square(n)) where(n.>(1.0)): (1) if(").len(), 3);
    check("= [1].first.if(.With(0)): (1) if(.‸", &["With", "Empty"], &[]);
}

#[test]
fn an_object_offers_the_properties_that_are_left() {
    check_typing("$.", "", &["shape(<shape>)", "buyer(<buyer>)", "extras(<extras>)"]);
    check_typing("$.buyer(_) ", "", &["shape(<shape>)", "extras(<extras>)"]);
    check_typing("$.buyer(.With($.age(1) n", "))", &["name(<name>)"]);
    check_typing("$.extras([.Circle($.", ")])", &["radius(<radius>)"]);
    assert_eq!(offered(&matching("if($.s‸(_) extras(_)): (1)")), ["shape", "buyer"]);
    check("{A Type.extends($.id(Int))} (x A).f = x.if($.‸", &["id"], &[]);
}

#[test]
fn the_start_of_a_sequence_offers_its_rest() {
    check_typing("$.extras([_].", ")", &["++(<rest>)"]);
    assert_eq!(offered("= \"a\".if(\"--\".‸"), ["++(<rest>)"]);
}

#[test]
fn a_branch_offers_the_keywords_that_may_follow() {
    let after_pattern = ["or(<pattern>)", "where(<condition>)"];
    assert_eq!(offered("= 1.if(0) ‸"), after_pattern);
    assert_eq!(offered("= 1.if(0): (1) if(1) or(2) w‸: (2) else (3)"), after_pattern);
    assert_eq!(offered("= 1.if(0): (1) ‸"), ["if(<pattern>): (<undefined>)", "else (<undefined>)"]);
    assert_eq!(offered("= 1.if(n) where(true) ‸"), [""; 0]);
    assert_eq!(offered("= 1.if(0): (1) else (2) ‸"), [""; 0]);
}

#[test]
fn a_condition_and_a_result_see_the_names_of_the_pattern() {
    for rest in ["where(s.‸", "where(s.‸)", "where(s.‸): (1) else (2)", ": (s.‸", ": (s.‸)"]
    {
        check(&format!("= [\"a\"].if([s]) or([_, s]) {rest}"), &["trim"], &["select"]);
    }
    check("= [1].if([one].++(rest)) where(‸)", &["one", "rest"], &[]);
}

#[test]
fn a_function_named_if_is_still_completed() {
    let own = "\n(x Int).if(test String) otherwise(y Int) = x";
    check(&format!("= 1.if(\"a\") ‸{own}"), &["otherwise"], &[]);
    check(&format!("= 1.if(\"a\".‸{own}"), &["trim"], &[]);
}

#[test]
fn hover_shows_the_type_of_each_part() {
    for (branch, code) in [
        ("if($.buyer(.With($.‸age(1))))", "age : Int"),
        ("if($.extras([.‸Square(_)]))", "Shape.Square(Float)"),
        ("if($.extras([s])) or($.shape(‸s))", "s : Shape"),
        ("if($.extras([_].++(‸rest)))", "rest : Array.of(Shape)"),
        ("if($.extras([‸_]))", "Shape"),
    ] {
        check_hover(&matching(&format!("{branch}: (1) else (2)")), code, None);
    }
    let generic = "W.of(A Type) = choice.One(A)\n= [W.One(1)].if([.‸One(_)]): (1) else (2)";
    check_hover(generic, "W.One(A)\n// here: W.of(Int)", None);
}

#[test]
fn a_part_leads_to_its_declaration() {
    for marked in [
        "= [1].if([«n»]) or([_, ‸n]): (n) else (0)",
        "P = $.«age»(Int)\n(all Array.of(P)).f = all.if([$.‸age(1)]): (1) else (0)",
        "U = choice.A.«B»\n= [U.A].first.if(.With(.‸B)): (1) else (2)",
    ] {
        check_places(marked, |fixture| {
            Vec::from_iter(fixture.ask(|analysis, file, at| analysis.definition(file, at)))
        });
    }
}

#[test]
fn references_and_renaming_reach_every_alternative_and_depth() {
    for marked in [
        "= [1].if([«n»]) or([_, «‸n»]) where(«n».>(0)): («n») if([n]): (n) else (0)",
        "U = choice.«A».B\n= [U.«A»].if([.«‸A»]) or([.B, .«A»]): (1) else (2)",
        "P = $.«age»(Int)\n= [P.«age»(1)].first.if(.With($.«‸age»(age))): (age) else ($.age(1) b(2).age)",
        "= $.«‸a»(1) b(2).if($.b(0) «a»(_)) or($.«a»(0)): (1) else (2)",
    ] {
        check_places(marked, |fixture| {
            fixture.ask(|analysis, file, at| analysis.references(file, at, true))
        });
        let pieces: Vec<_> = marked.split(['«', '»']).step_by(2).collect();
        assert_eq!(renamed(&marked.replace(['«', '»'], ""), "new"), Ok(pieces.join("new")));
    }
    let row = "{A Type.extends($.id(Int))} (x A).f = x.if($.‸id(n)): (n)\n= $.id(1) a(2).f";
    assert_eq!(renamed(row, "key"), Ok(row.replace('‸', "").replace("id", "key")));
    assert!(renamed("= [1].if([‸a, b]): (a) else (0)", "b").is_err());
}

#[test]
fn a_name_has_one_hint_for_all_alternatives() {
    let fixture = Fixture::new("= [1].if([n].++(rest)) or([_, n].++(rest)): (n) else (0)");
    let hints = fixture.ask(|analysis, file, _| analysis.hints(file, Span::new(0, u32::MAX)));
    let found: Vec<_> = hints.iter().map(|hint| (hint.offset, hint.label.as_str())).collect();
    assert_eq!(found, [(11, "Int"), (20, "Array.of(Int)")]);
}

#[test]
fn the_fix_for_missing_branches_completes_the_match() {
    for text in [
        "= ‸[true].first.if(.With(.True)): (1)",
        "= ‸[1].if([]): (1) if([_, _]): (2)",
        "= ‸1.if(n) where(n.>(0)): (1)",
        "= ‸$.a(true) b(\"\").\n    if($.a(.True) b(\"x\")): (1)\n",
    ] {
        let mended = fixed(text);
        assert!(mended.contains("(undefined)"), "{mended}");
        let faults = Fixture::new(&mended).ask(|analysis, file, _| {
            analysis.reached_from([file]);
            analysis.loaded(file).unwrap().diagnostics().len()
        });
        assert_eq!(faults, 0, "{mended}");
    }
}

#[test]
fn no_start_of_a_match_upsets_an_answer() {
    let whole = "if($.buyer(.With($.name(\"a\".++(n)))) extras([.Empty].++(_))) where(n.isEmpty): (1) else (2)";
    for end in 0..=whole.len() {
        Fixture::new(&matching(&format!("{}‸", &whole[..end]))).ask(|analysis, file, offset| {
            let replaced = analysis.completions(file, offset).map(|found| found.replaces);
            let hovered = analysis.hover(file, offset).map(|found| found.span);
            assert!(replaced.into_iter().chain(hovered).all(|span| span.touches(offset)));
        });
    }
}
