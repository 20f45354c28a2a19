//! Errors and warnings, as a terminal shows them.

use crate::fixture::{Fixture, section};

fn rendered(fixture: &Fixture) -> String {
    let reports = fixture.reports();
    assert!(!reports.is_empty(), "the program has no diagnostic");
    let texts: Vec<_> = reports.into_iter().map(|report| report.rendered).collect();
    let text = texts.join("\n\n").replace(&*fixture.folder.to_string_lossy(), "<folder>");
    fixture.sources() + &section("diagnostics", &text)
}

snapshots! {
    rendered;
    unclosed_bracket: "= [1, 2.+(3]",
    unclosed_string: r#"= "open"#,
    invalid_literals: r#"
        = "\q"
        = 9007199254740993
    "#,
    habits_from_other_languages: r#"
        a = 1 + 2
        b = [1].length()
        c = 'text'
        d = [1].select(x => x)
        e = 1;
    "#,
    checking_goes_on_after_a_syntax_error: r#"
        broken = [1, , 2]
        = broken.length
        = missing
    "#,
    unknown_name: r#"
        total = 1
        = totl
    "#,
    unknown_type: r#"
        (n Integer).twice = n
        (all Array.of(A)).count = 0
    "#,
    type_arguments: "(all Array).count = 0",
    a_type_as_a_value: "= Int",
    duplicates: r#"
        size = 1
        size = 2
        (n Int).twice = n
        (m Int).twice = m
        Light = choice.On.On
        = $.a(1) a(2)
    "#,
    cycles: r#"
        Chain = $.next(Chain)
        hen = egg.+(1)
        egg = hen.+(1)
    "#,
    wrong_result: "(n Int).name | String = n",
    mixed_array: r#"= [1, "two"]"#,
    mixed_branches: r#"= true.if(.True): (1) else (0.5)"#,
    mismatch_inside_an_object: r#"
        Person = $.name(String) home($.floor(Int))
        = $.name("Ada") home($.floor("top")).as(Person)
    "#,
    rigid_type_variable: "{A Type} (this A).number | Int = this",
    infinite_type: "loop = f | f.apply(f)",
    unknown_function: "= [1].lenght",
    int_and_float_do_not_mix: "= 1.+(0.5)",
    no_matching_function: r#"= "one".+(1)"#,
    undecided_lambda: "double = n | n.+(n)",
    ambiguous_call: r#"
        {A Type} (a Int).pair(b A) = 1
        {A Type} (a A).pair(b Int) = 2
        = 1.pair(2)
    "#,
    properties: r#"
        Point = $.left(Int) top(Int)
        = Point.left(1)
        = $.left(1) top(2).lefft
        = $.left(1) top(2).top("high")
    "#,
    function_hidden_by_a_property: "(point $.left(Int)).left = 0",
    tags: r#"
        Light = choice.Off.Dimmed(Int)
        = Light.Of
        = Light.Off(1)
        = Light.Dimmed("half")
    "#,
    missing_branch: r#"
        Light = choice.Off.Dimmed(Int).On
        (this Light).level = this.if(.Off): (0)
    "#,
    needless_branches: r#"
        = true.if(.True): (1) if(.True): (2) else (3)
        = true.if(.True): (1) if(.False): (2) else (3)
    "#,
    matching_what_is_no_union: "= 1.if(.True): (1) else (2)",
    constraint_not_met: r#"
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (this A).isSmall = this.size.<(3)
        (this Float).size = this
        = "a".isSmall
        = 0.5.isSmall
    "#,
    required_property_missing: r#"
        {A Type.extends($.id(Int))} (this A).key = this.id
        = $.name("a").key
    "#,
    module_not_found: r#"= module.import("./Absent")"#,
    import_cycle: r#"
        = module.import("./Other")
        //- Other.keli
        = module.import("./Main")
    "#,
    name_from_two_imports: r#"
        = module.import("./Left")
        = module.import("./Right")
        = side
        //- Left.keli
        side = 1
        //- Right.keli
        side = 2
    "#,
    name_from_an_indirect_import: r#"
        = module.import("./Near")
        = far
        //- Near.keli
        = module.import("./Far")
        //- Far.keli
        far = 1
    "#,
    private_name: r#"
        = module.import("./Vault")
        = _secret
        //- Vault.keli
        _secret = 1
    "#,
    foreign_code: r#"
        = ffi.javascript("1 +* 2")
        (count Int).next | Int = ffi.javascript("k$cuont + 1")
    "#,
    export_clash: r#"
        area = 1
        (side Int).area = side.*(side)
    "#,
    indistinct_overloads: r#"
        (make Function.in(Int) out(Int)).sample = make.apply(0).toString
        (make Function.in(Int) out(String)).sample = make.apply(0)
    "#,
}
