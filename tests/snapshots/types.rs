//! The inferred type of each constant, result and binding, written into the source between `«` and `»`.

use std::sync::Arc;

use keli::ide::{Buffer, Workspace};
use keli::limits;
use keli::project::Files;
use keli::source::{Language, Source, Span};

use crate::fixture::{File, Fixture, section};

fn annotated(fixture: &Fixture) -> String {
    fixture.assert_faultless();
    let identify = |file: &File| Files::default().identify(&fixture.folder.join(&file.name));
    let buffers = fixture.files.iter().map(|file| {
        let source = Arc::new(Source::new(identify(file), file.text.clone()));
        (source.file, Buffer { source, language: Language::Keli })
    });
    let workspace = Workspace { folders: Vec::new(), buffers: buffers.collect() };
    let sections = fixture.files.iter().map(|file| {
        let whole = Span::from(0..file.text.len());
        let hints = limits::with_full_stack(|| workspace.analyse().hints(identify(file), whole));
        let mut text = file.text.clone();
        for hint in hints.iter().rev() {
            text.insert_str(hint.offset as usize, &format!(" «{}»", hint.label));
        }
        section(&file.name, &text)
    });
    sections.collect()
}

snapshots! {
    annotated;
    literals: r#"
        whole = 0x2A
        fraction = -1.5e3
        text = "a\tb"
        yes = true
        grid = [[1], []]
    "#,
    generic_constants: r#"
        nothing = Box.Empty
        none = []
        numbers = none.append(1)
        words = none.append("a")
    "#,
    lambdas: r#"
        add = a Int | b Int | a.+(b)
        increment = add.apply(1)
        shout = text | text.toUpperCase
        same = x | x
    "#,
    expected_types_reach_lambdas: r#"
        Step = Function.in(Int) out(Int)
        Job = choice.Run(Step)
        steps = [n | n.negate, .abs].as(Array.of(Step))
        job = Job.Run(n | n.+(1))
        holder = $.run(n | n.*(2)).as($.run(Step))
        (flag Boolean).pick | Step = flag.if(.True): (n | n.abs) else (n | n)
    "#,
    library_chains: r#"
        lengths = ["a", "bc"].select(word | word.length).where(n | n.isEven)
        total = [1.5].reduce(sum | x | sum.+(x)) startingWith(0.0)
        parsed = "1".toInt.then(n | n.toFloat)
        named = 2.let(n | [n].let(all | $.one(n) all(all)))
    "#,
    collections: r#"
        ages = [$.key("a") value(1)].toMap
        seen = [1.5].toSet
        linked = ["a"].toList
        later = 1.toPromise.then(n | n.toString)
    "#,
    objects: r#"
        ada = $.name("Ada") home($.floor(2))
        floor = ada.home.floor
        renamed = ada.name("Eve")
        moved = ada.home(home | home.floor(n | n.+(1)))
    "#,
    aliases: r#"
        Point = $.x(Int) y(Int)
        Pair.left(A Type) right(B Type) = $.left(A) right(B)
        origin = Point.y(0) x(0)
        pair = Pair.left(origin) right("o")
        {A Type} {B Type}
        (this Pair.left(A) right(B)).swapped = Pair.left(this.right) right(this.left)
        back = pair.swapped
    "#,
    required_properties: r#"
        {A Type.extends($.visits(Int))}
        (this A).visited = this.visits(n | n.+(1))
        page = $.path("/") visits(1).visited
    "#,
    tags: r#"
        Reply.of(A Type) = choice.Silent.Plain(A).Signed($.body(A) by(String))
        silent = Reply.Silent
        plain = Reply.Plain(1)
        mixed = [Reply.Silent, Reply.Signed($.body(0.5) by("me"))]
        half = Result.Ok(1)
    "#,
    matches: r#"
        Reply = choice.Silent.Plain(Int).Signed($.body(Int) by(String))
        (this Reply).body = this.
            if(.Plain(n)): (Box.With(n))
            if(.Signed(signed)): (Box.With(signed.body))
            else (Box.Empty)
    "#,
    recursion: r#"
        (n Int).factorial = n.<(2).if(.True): (1) else (n.*(n.-(1).factorial))
        (n Int).ping = n.==(0).if(.True): ("ping") else (n.-(1).pong)
        (n Int).pong = n.ping
    "#,
    declarations_in_any_order: r#"
        last = middle.wrapped
        middle = first.toFloat
        {A Type} (this A).wrapped = [this]
        first = 1
    "#,
    the_most_specific_overload: r#"
        {A Type} (this A).kind = "any"
        {A Type} (this Array.of(A)).kind = 1
        (this Array.of(Int)).kind = 1.0
        {A Type} (this A).indirectly = this.kind
        ofText = "a".kind
        ofTexts = ["a"].kind
        ofInts = [1].kind
        throughAVariable = [1].indirectly
    "#,
    overloads_on_later_arguments: r#"
        (n Int).mix(other Int) = other
        (n Int).mix(other String) = [other]
        first = 1.mix(2)
        second = 1.mix("b")
    "#,
    a_call_that_waits: r#"
        (all List.of(Int)).doubled = all.select(n | n.*(2))
        empty = List.Nil.doubled
        late = (n | n.+(n)).apply(1.5)
    "#,
    own_functions_before_the_library: r#"
        (this String).length = "long"
        own = "a".length
        standard = ["a"].length
    "#,
    interfaces: r#"
        Sized = interface
        {A Sized} (this A).size | Int = required
        {A Sized} (this A).isSmall = this.size.<(3)
        {A Sized} (this Array.of(A)).size = this.select(item | item.size).sum
        (this String).size = this.length
        {A Type.extends(Sized) extends(Comparable)} (a A).larger(b A) = $.value(a.max(b)) size(a.size)
        small = [["a"]].isSmall
        best = "a".larger("b")
    "#,
    undefined_fits_anywhere: r#"
        (flag Boolean).unfinished = flag.if(.True): (undefined) else (1.5)
        (n Int).some = [undefined, n]
    "#,
    foreign_code: r#"
        unknown = ffi.javascript("globalThis")
        annotated = ffi.javascript("Date.now()").as(Int)
        expected = ["a", ffi.javascript("typeof 1")]
        separator = ffi.import("sep") from("node:path").as(String)
    "#,
    modules: r#"
        = module.import("./Metric")
        = module.import("./Imperial")
        metres = 1.long.using(Metric)
        feet = 1.long.using(Imperial)
        passedThrough = unit
        //- Metric.keli
        = module.import("./Units")
        unit = Unit.Metre
        (n Int).long = n.toFloat
        //- Imperial.keli
        (n Int).long = $.feet(n)
        //- Units.keli
        Unit = choice.Metre
    "#,
}
