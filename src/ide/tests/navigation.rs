//! Definitions, references and renaming.

use super::Fixture;

/// The text is also the answer: it has brackets `«»` around each place that should be found.
#[track_caller]
pub fn check(marked: &str, find: impl FnOnce(&Fixture) -> Vec<super::Location>) {
    let fixture = Fixture::new(&marked.replace(['«', '»'], ""));
    let places = find(&fixture).into_iter().map(|at| (at, "«…»".into()));
    assert_eq!(fixture.rewritten(places.collect()), marked.replace('‸', ""));
}

#[test]
fn a_name_leads_to_its_declaration() {
    for marked in [
        "(x Int).f = 1\n(x String).«f» = 2\n= \"\".‸f",
        "x = 1\n= [1].select(«x» | ‸x)",
        "«x» = 1\n= \"a \\(‸x) b\"",
        "«x» = 1\n= \"a \\(‸x.",
        "= module.import(\"A\")\n= ‸one\n//- A.keli\n«one» = 1",
        "= module.import(\"‸A\")\n//- A.keli\n«»one = 1",
        "U = choice.A.«B»\n= U.A.if(.‸B): (1) else (2)",
        "(p $.age(Int)).f = p.‸age\nP = $.«age»(Int)",
        "{«T» Type} (T T).f(b ‸T) = T",
        "(«n» Int).f = ffi.javascript(\"k$‸n\")",
    ] {
        check(marked, |fixture| {
            Vec::from_iter(fixture.ask(|analysis, file, at| analysis.definition(file, at)))
        });
    }
}

#[test]
fn references_tell_overloads_apart_across_files() {
    for marked in [
        "(x Int).«‸f» = 1\n(x String).f = 2\n= 1.«f».«f»\n= \"\".f\n//- User.keli\n= module.import(\"Main\")\n= [1].select(.«f»)",
        "(x Int).«put»(a Int) at(b Int) = 1\n= 1.«put»(2) ‸at(3)",
        "«U» = choice.A\n(u «‸U»).f | «U» = «U».A",
        "p = $.«a»(1) b(2)\nq = $.a(1)\n= p.«‸a»(3).«a».+(q.a)",
    ] {
        check(marked, |fixture| {
            fixture.ask(|analysis, file, at| analysis.references(file, at, true))
        });
    }
}

pub fn renamed(text: &str, name: &str) -> Result<String, String> {
    let fixture = Fixture::new(text);
    let edits = fixture.ask(|analysis, file, offset| analysis.rename(file, offset, name))?;
    Ok(fixture.rewritten(edits.into_iter().map(|edit| (edit.at, edit.text)).collect()))
}

#[test]
fn renaming_changes_one_symbol_everywhere() {
    for (marked, name) in [
        (
            "(x Int).«‸f» = 1\n(x String).f = 2\n= 1.«f».toString.f\n//- User.keli\n= module.import(\"Main\")\n= 2.«f»",
            "g",
        ),
        ("(x Int).put(a Int) «at»(b Int) = 1\n= 1.put(2) «‸at»(3)", "in"),
        ("(x Int).«‸plus»(y String) = 1\n= 1.«plus»(\"\")", "+"),
        ("U = choice.«A».B\n= U.«A».if(.«‸A»): (ffi.javascript(\"k$U.«A»\")) else (2)", "C"),
        ("P = $.«age»(Int)\n(p P).f = p.«‸age»(1)\n= P.«age»(2).f.«age»", "years"),
        (
            "S = interface\n{T S} (x T).«size» | Int = required\n(x Int).«‸size» = x\n(x Float).size = 1\n{T S} (x T).f = x.«size»\n= 1.f",
            "bulk",
        ),
        (
            "{A Type.extends($.«id»(Int))} (x A).f = x.«id»\n= $.«‸id»(1) a(2).f\n= $.«id»(1) b(2).f\n= $.id(1) c(2)",
            "key",
        ),
        ("(«‸x» Int).f = «x»\n= x + 1 + x", "y"),
    ] {
        let expected: Vec<_> = marked
            .split(['«', '»'])
            .enumerate()
            .map(|(at, piece)| if at % 2 == 1 { name } else { piece })
            .collect();
        assert_eq!(renamed(&marked.replace(['«', '»'], ""), name), Ok(expected.concat()));
    }
    assert_eq!(
        renamed("(‸n Int).f = ffi.javascript(\"k$n\")", "a-b").unwrap(),
        "(a-b Int).f = ffi.javascript(\"k$a_b\")"
    );
    assert_eq!(
        renamed("(x Int).‸a(y Int) b(z Int) = 1", "c d").unwrap(),
        "(x Int).c(y Int) d(z Int) = 1"
    );
}

#[test]
fn renaming_is_refused_where_it_would_change_the_program() {
    for (text, name, reason) in [
        ("a = 1\n(‸x Int).f = x.+(a)", "a", "change their meaning"),
        ("(x Int).‸f = 1\n= 2.abs", "abs", "change their meaning"),
        ("‸a = 1\nb = 2", "b", "would cause an error"),
        ("‸a = 1", "1 2", "not a valid name"),
        ("= 1.‸abs", "f", "standard library"),
        ("p = $.‸a(1)\n= ffi.javascript(\"k$p.a\")", "b", "Foreign code"),
        ("S = choice.A\n(s S).‸toString = \"a\"\n= S.A", "show", "finds the function by its name"),
        ("S = choice.A\n(s S).‸show = \"a\"\n= S.A", "toString", "finds the function by its name"),
        ("‸x = 1\n= [x x]", "y", "means in line 2"),
        ("(x Int).‸f = 1\n= missing.f", "g", "means in line 2"),
        ("= ‸1", "a", "no name here"),
    ] {
        let refusal = renamed(text, name).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}
