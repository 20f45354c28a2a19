//! The JavaScript that a program compiles to.

use keli::keli::emit::Format;
use keli::project::{Linking, Output, OutputOptions};

use crate::fixture::{Fixture, MAIN, input, section};

/// The library is imported, so that a change in `std/` does not show in every snapshot.
fn options(file: &str) -> OutputOptions {
    let linking = Linking { library: Some("library".into()), ..Linking::default() };
    OutputOptions { is_entry: file == MAIN, optimize: true, linking, ..OutputOptions::default() }
}

fn compile(fixture: &Fixture, file: &str, options: &OutputOptions) -> Output {
    fixture.assert_faultless();
    let outcome = fixture.session().compile(input(file), options);
    outcome.value.unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics))
}

fn optimised_and_plain(fixture: &Fixture) -> String {
    let [optimised, plain] = [true, false]
        .map(|optimize| compile(fixture, MAIN, &OutputOptions { optimize, ..options(MAIN) }).code);
    let plain = if plain == optimised { "The same." } else { &plain };
    fixture.sources() + &section("optimised", &optimised) + &section("plain", plain)
}

fn each_file_in_both_formats(fixture: &Fixture) -> String {
    let mut snapshot = fixture.sources();
    for (format, title) in [(Format::Esm, "an ES module"), (Format::CommonJs, "CommonJS")] {
        for name in fixture.files.iter().map(|file| &file.name) {
            let code = compile(fixture, name, &OutputOptions { format, ..options(name) }).code;
            snapshot += &section(&format!("{name} as {title}"), &code);
        }
    }
    snapshot
}

fn with_a_copy_of_the_library(fixture: &Fixture) -> String {
    let options = OutputOptions { linking: Linking::default(), ..options(MAIN) };
    fixture.sources() + &section("standing alone", &compile(fixture, MAIN, &options).code)
}

fn typescript_declarations(fixture: &Fixture) -> String {
    let output = compile(fixture, MAIN, &OutputOptions { declarations: true, ..options(MAIN) });
    fixture.sources() + &section("declarations", &output.declarations.unwrap())
}

snapshots! {
    optimised_and_plain;
    literals: r#"
        numbers = [0x2A, -7]
        fractions = [1.0, -2.5e-3]
        text = "tab\t, \"quote\" and \u{1F600}"
        flags = [true, Boolean.False]
    "#,
    arithmetic: r#"
        (a Int).whole(b Int) = a.+(b).*(a.-(b))./(b).%(7).negate
        (a Float).fractional(b Float) = a.+(b).*(a.-(b))./(b).sqrt
        (a String).greeting = "Hello, ".++(a).++("!")
    "#,
    conditions: r#"
        (n Int).isInside = n.>(0).and(n.<(9)).or(n.==(-1)).not
        (n Int).isLoud = n.>(0).and(n.print.let(m | m.*(m).>(m)))
    "#,
    equality: r#"
        Light = choice.Off.Dimmed(Int)
        (a Int).numbers(b Int) = [a.==(b), a.!=(b)]
        (a Light).tags(b Light) = [a.==(b), a.==(Light.Off), a.!=(Light.Dimmed(1))]
        (a Set.of(Int)).isNone = a.==(Set.Empty)
        {A Type} (a A).anything(b A) = a.==(b)
    "#,
    own_equality: r#"
        Angle = choice.Degrees(Int)
        (this Angle).turned = this.if(.Degrees(n)): (n.%(360))
        (a Angle).==(b Angle) = a.turned.==(b.turned)
        (a Angle).compared(b Angle) = [a.==(b), a.!=(b)]
    "#,
    lambdas: r#"
        add = a Int | b Int | a.+(b)
        three = add.apply(1).apply(2)
        (all Array.of(Int)).scaled(by Int) = all.select(.*(by).+(1))
    "#,
    let_bindings: r#"
        (n Int).area = n.+(1).let(side | side.*(side).let(side | side.+(n)))
        (n Int).listed = [n.print, n.+(1).let(m | m.*(m)), n.print]
    "#,
    constants_in_dependency_order: r#"
        last = middle.+(1)
        middle = 2.scaled
        (n Int).scaled = n.*(first)
        first = 3
    "#,
    names_that_javascript_reserves: r#"
        class = 1
        Math = 2
        is-ready? = true
        (new Float).typeof(this Float) = new.max(this).floor.+(Math)
    "#,
    undefined: "(flag Boolean).unfinished = flag.if(.True): (1) else (undefined)",
    printing: r#"
        Size = choice.Exact(Float).Unknown
        = 1
        = "text"
        = [1.0]
        = $.size(Size.Exact(2.0)) shown(0.5.toString)
    "#,
    printing_with_an_own_to_string: r#"
        Money = choice.Cents(Int)
        (this Money).toString = "some money"
        = Money.Cents(1)
    "#,
    objects: r#"
        Point = $.x(Int) y(Int)
        origin = Point.y(0) x(0)
        odd = $.__proto__(1) two-words(2)
        (p Point).sum = p.x.+(p.y)
    "#,
    setters_and_updaters: r#"
        Point = $.x(Int) y(Int)
        Button = $.press(Function.in(Int) out(Int))
        (p Point).moved = p.x(1).y(.+(p.x))
        (b Button).muted = b.press(n | 0)
        {A Type.extends($.visits(Int))} (this A).visited = this.visits(.+(1))
    "#,
    a_function_in_a_property: "(b $.press(Function.in(Int) out(Int))).pressed = b.press.apply(1)",
    tags: r#"
        Pet = choice.None.Fish(Int).Dog($.age(Int))
        pets = [Pet.None, Pet.Fish(1), Pet.Dog($.age(2))]
        (details $.age(Int)).adopted = Pet.Dog(details)
        boxed = Box.With($.age(3))
    "#,
    matches: r#"
        Pet = choice.None.Fish(Int).Dog($.age(Int))
        (this Pet).age = this.if(.None): (0) if(.Fish(n)): (n) if(.Dog(dog)): (dog.age)
        (this Pet).details = this.if(.Dog(dog)): (dog) else ($.age(0))
    "#,
    matches_inside_expressions: r#"
        (all Array.of(Int)).score = all.length.+(all.first.if(.With(n)): (n.*(n)) else (0))
        (box Box.of(Box.of(Int))).inner = box.
            if(.With(inner)): (inner.if(.With(n)): (n) else (-1))
            if(.Empty): (0)
    "#,
    tail_call: "(a Int).divisor(b Int) | Int = b.==(0).if(.True): (a) else (b.divisor(a.%(b)))",
    tail_calls_in_let_and_or: r#"
        (n Int).reaches(goal Int) | Boolean =
            n.==(goal).or(n.<(goal).and(n.*(2).let(next | next.reaches(goal))))
    "#,
    mutual_tail_calls: r#"
        (n Int).ping | String = n.==(0).if(.True): ("ping") else (n.-(1).pong(true))
        (n Int).pong(isLoud Boolean) | String = isLoud.if(.True): (n.ping) else ("pong")
    "#,
    recursion_inside_a_tag: r#"
        (all List.of(Int)).doubled | List.of(Int) = all.
            if(.Nil): (List.Nil)
            if(.Cons(cell)): (List.Cons($.value(cell.value.*(2)) next(cell.next.doubled)))
    "#,
    closures_made_in_a_loop: r#"
        Step = Function.in(Int) out(Int)
        (n Int).steps(made Array.of(Step)) | Array.of(Step) =
            n.==(0).if(.True): (made) else (n.-(1).steps(made.append(m Int | m.+(n))))
    "#,
    recursion_on_the_stack: "(n Int).sum | Int = n.==(0).if(.True): (0) else (n.+(n.-(1).sum))",
    dictionaries: r#"
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (a A).plus(b A) to(c Int) = a.size.+(b.size).+(c)
        (this String).size = this.length
        total = "a".plus("b") to(1)
    "#,
    defaults: r#"
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (this A).isSmall = this.size.<(3)
        {A Sized} (all Array.of(A)).small = all.where(.isSmall)
        (this Int).size = this
        (this String).size = this.length
        (this String).isSmall = true
        numbers = [1].small
        words = ["a"].small
    "#,
    dictionaries_made_from_dictionaries: r#"
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (this Array.of(A)).size = this.select(.size).sum
        total = [[$.size(1)]].size
    "#,
    interfaces_with_equal_member_names: r#"
        Ranked = interface
        {A Ranked} (a A).>(b A) | Boolean = required
        {A Ranked} (all Array.of(A)).beats(one A) = all.every(.>(one))
        beaten = [2].beats(1)
        sorted = [2, 1].sort
    "#,
    own_ordering: r#"
        Card = $.rank(Int)
        (a Card).>(b Card) = a.rank.>(b.rank)
        (hand Array.of(Card)).arranged = hand.sort
    "#,
    foreign_code: r#"
        Pet = choice.None.Fish(Int)
        base-size = 2
        (n Int).grown | Int = ffi.javascript("k$n + k$base_size").as(Int).*(2)
        (n Int).pet | Pet = ffi.javascript("k$n > 0 ? k$Pet.Fish(k$n) : k$Pet.None")
        (console String).logged | Foreign = ffi.javascript("console.log(k$console)")
    "#,
    foreign_code_keeps_its_order: r#"
        (p $.count(Int)).around =
            [p.count, ffi.javascript("k$p.count++").as(Int).let(old | old.+(old)), p.count]
    "#,
    idioms_of_the_first_compiler: r#"
        (box Box.of(Int)).parts | Foreign = ffi.javascript("[k$box.__tag, k$box.__carry]")
        (a Foreign).alike(b Foreign) | String = ffi.javascript("KELI$show(KELI$equal(k$a, k$b))")
    "#,
    overloads: r#"
        Pet = choice.None.Fish(Int)
        (n Float).kind = 1
        (n Int).kind = 2
        (pet Pet).kind = 3
        (boxes Array.of(Box.of(String))).kind = 4
        {A Type.extends($.id(Int))} (this A).kind = 5
        {A Comparable} (a A).kind(b A) = 6
    "#,
}

snapshots! {
    each_file_in_both_formats;
    export_names: r#"
        default = 1
        _private = 2
        Light = choice.On
        (text String).swap(old String) with(new String) = new
        (a Light).+(b Light) = a
        (a Light).then = a
        (n Int).half = n./(2)
        (n Float).half = n./(2.0)
    "#,
    modules: r#"
        = module.import("./shapes/Square")
        = module.import("./Line")
        = unit.size.using(Square)
        = 2.size.using(Line)
        //- shapes/Square.keli
        unit = 1
        (side Int).size = side.*(side)
        = "only an entry prints"
        //- Line.keli
        (length Int).size = length
    "#,
    an_interface_from_another_module: r#"
        = module.import("./Sized")
        (this String).size = this.length
        small = "a".isSmall
        //- Sized.keli
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (this A).isSmall = this.size.<(3)
    "#,
    foreign_imports: r#"
        separator = ffi.import("sep") from("node:path").as(String)
        settings = ffi.import("default") from("./settings.js")
    "#,
}

snapshots! {
    with_a_copy_of_the_library;
    only_the_library_code_in_use: "(all List.of(Int)).backwards = all.reverse",
}

snapshots! {
    typescript_declarations;
    declarations: r#"
        Pet.of(A Type) = choice.None.Fish(A).Dog($.age(Int))
        limit = 3
        "Twice as much."
        (n Int).twice = n.*(2)
        (text String).twice = text.++(text)
        {A Comparable} (a A).largest(b A) = Pet.Fish(a.max(b))
    "#,
}
