//! The editor's answers about bindings, foreign types and `decode`.

use super::completion::check;
use super::information::check_hover;
use super::navigation::renamed;

const BOUND: &str = r#"
"A database." Db = ffi.type
Date = ffi.type
(db Db).close | Unit = ffi.method("close")
(date Date).year | Int = ffi.method("getFullYear")
Order = $.id(Int)
limit = 3"#;

#[test]
fn ffi_offers_every_form() {
    let forms = ["method(<\"name\">)", "property", "function", "new", "call", "cast(<\"Class\">)"];
    check("(n Int).f | Int = ffi.‸", &forms, &[]);
    check("Db = ffi.‸", &["type"], &[]);
    check("(n Int).f | Int = ffi.function(\"f\") ‸", &["from(<\"module\">)"], &[]);
}

#[test]
fn a_form_that_calls_offers_its_options() {
    let after = |form: &str| format!("(n Int).f(rest Array.of(Int)) | Int = ffi.{form} ‸");
    check(&after("method(\"f\")"), &["passing(<\"text\">)", "spread(<rest>)"], &["from"]);
    check(&after("new(\"F\") from(\"m\") spread(rest)"), &["passing"], &["spread", "from"]);
    check(&after("property(\"p\")"), &[], &["passing", "spread"]);
}

#[test]
fn a_foreign_type_offers_only_its_own_bindings() {
    check(&format!("(db Db).f = db.‸{BOUND}"), &["close", "toString"], &["year", "length", "+"]);
    check(&format!("(db ‸).f = 1{BOUND}"), &["Db", "BigInt", "Cell"], &["limit"]);
    check("= 1.toCell.‸", &["get", "set(<value>)"], &["bitAnd"]);
}

#[test]
fn decode_offers_types() {
    check("(json Json).f = json.‸", &["decode(<Type>)"], &[]);
    check(&format!("(json Json).f = json.decode(‸){BOUND}"), &["Order"], &["limit", "json"]);
    check("(json Json).f = json.decode(Array.‸)", &["of(<A>)"], &[]);
    check(&format!("(json Json).f = json.decode(Order).then(.‸){BOUND}"), &["id"], &[]);
}

#[test]
fn a_decode_of_the_program_offers_values() {
    let own = "(text String).decode(shift Int) = text";
    check(&format!("{own}\n= \"\".decode(‸){BOUND}"), &["limit"], &[]);
    check(
        &format!("= module.import(\"A\")\n= \"\".decode(‸){BOUND}\n//- A.keli\n{own}"),
        &["limit"],
        &[],
    );
}

#[test]
fn hover_shows_declarations() {
    check_hover(&format!("(db ‸Db).f = 1{BOUND}"), "Db = ffi.type", Some("A database."));
    check_hover(&format!("(db Db).f = db.‸close{BOUND}"), "(db Db).close | Unit", None);
    check_hover(&format!("(j Json).f = j.decode(‸Order){BOUND}"), "Order = $.id(Int)", None);
}

#[test]
fn renaming_leaves_the_names_of_javascript_alone() {
    for (text, name, expected) in [
        (
            "(n Int).‸f | Int = ffi.method(\"f\")\n= 1.f",
            "g",
            "(n Int).g | Int = ffi.method(\"f\")\n= 1.g",
        ),
        (
            "‸A = ffi.type\n(x Foreign).f = x.decode(Array.of(A))\n(_ Unit).g | A = ffi.new(\"A\")",
            "B",
            "B = ffi.type\n(x Foreign).f = x.decode(Array.of(B))\n(_ Unit).g | B = ffi.new(\"A\")",
        ),
        (
            "(‸a Array.of(Int)).f | Int = ffi.function(\"a\") spread(a)",
            "b",
            "(b Array.of(Int)).f | Int = ffi.function(\"a\") spread(b)",
        ),
    ] {
        assert_eq!(renamed(text, name).as_deref(), Ok(expected));
    }
}
