//! What each pass of the optimiser does: the IR of the items that it changes, before and after.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use keli::project::{Linking, OutputOptions};

use crate::fixture::{Fixture, MAIN, input, section};

/// Shows the first change that `pass` makes to each item, and then the JavaScript.
fn changes_by(pass: &'static str, fixture: &Fixture) -> String {
    fixture.assert_faultless();
    let steps = Arc::new(Mutex::new(Vec::new()));
    let recorder = Arc::clone(&steps);
    let options = OutputOptions {
        optimize: true,
        observer: Some(Box::new(move |pass, item, scope| {
            recorder.lock().unwrap().push((pass, item.global(), item.display(scope)));
        })),
        linking: Linking { library: Some("library".into()), ..Linking::default() },
        ..OutputOptions::default()
    };
    let code = fixture.session().compile(input(MAIN), &options).value.unwrap().code;
    let (mut latest, mut shown, mut snapshot) = (HashMap::new(), Vec::new(), fixture.sources());
    for (name, global, text) in steps.lock().unwrap().iter() {
        let before = latest.insert(global, text);
        if *name == pass && !shown.contains(global) {
            shown.push(*global);
            snapshot.extend(before.map(|before| section("before", before)));
            snapshot += &section("after", text);
        }
    }
    assert!(!shown.is_empty(), "`{pass}` changed nothing");
    snapshot + &section("JavaScript", &code)
}

/// Makes the snapshots of one pass.
macro_rules! pass {
    ($pass:literal; $($tests:tt)+) => {
        snapshots! { |fixture| changes_by($pass, fixture); $($tests)+ }
    };
}

pass! { "equality";
    equality_of_tags: "
        Light = choice.On.Off
        (light Light).isOn = light.==(Light.On)",
    equality_of_small_objects: "
        Point = $.x(Int) y(Int)
        (a Point).meets(b Point) = a.==(b)",
    equality_by_a_function_for_the_type: "
        Shape = choice.Dot.Path(Array.of(Float)).Group(List.of(Int))
        (a Shape).meets(b Shape) = a.==(b)",
}

pass! { "specialise";
    specialise_for_a_dictionary: "
        {A Comparable} (a A).larger(b A) = a.<(b).if(.True): (b) else (a)
        (n Int).atLeastOne = n.larger(1)",
}

pass! { "inline";
    inline_a_library_function_with_its_lambda: "
        (box Box.of(Int)).doubled = box.then(n | n.*(2))",
}

pass! { "simplify";
    simplify_a_match_on_a_known_tag: "
        (n Int).same = Box.With(n).if(.With(value)): (value) else (0)",
}

pass! { "dead_code";
    dead_code_keeps_effects: "
        (n Int).second = $.first([n]) second(n.print).second",
}

pass! { "eta";
    eta_names_the_function: r#"
        (n Int).weight | Int = ffi.javascript("[k$n].map((n) => n * 2)[0]")
        (_ Int).scale = (n | n.weight).as(Function.in(Int) out(Int))"#,
}

pass! { "mutual_recursion";
    mutual_recursion_is_merged: r#"
        (n Int).ping | String = n.==(0).if(.True): ("ping") else (n.-(1).pong)
        (n Int).pong | String = n.==(0).if(.True): ("pong") else (n.-(1).ping)"#,
}

pass! { "final_calls";
    final_calls_get_their_continuation: "
        Chain = choice.End.Link(Chain)
        (n Int).chain | Chain = Chain.Link(n.==(0).if(.True): (Chain.End) else (n.-(1).chain))",
}

pass! { "tail_calls";
    tail_calls_become_a_loop: "
        (a Int).gcd(b Int) | Int = b.==(0).if(.True): (a) else (b.gcd(a.%(b)))",
}

pass! { "modulo_cons";
    modulo_cons_fills_a_hole: "
        (n Int).countdown | List.of(Int) = n.==(0).
            if(.True): (List.Nil)
            else (List.Cons($.value(n) next(n.-(1).countdown)))",
}

pass! { "explicit_stack";
    explicit_stack_keeps_frames_on_the_heap: "
        (items List.of(Int)).total | Int = items.
            if(.Cons(cell)): (cell.value.+(cell.next.total))
            else (0)",
}

pass! { "threading";
    threading_skips_the_box: "
        (items Array.of(Int)).second = items.at(1).orElse(0)",
}

pass! { "effects";
    effects_of_an_own_function: "
        (n Int).square = n.*(n)
        (items Array.of(Int)).squares = items.select(.square)",
}

pass! { "fusion";
    fusion_of_a_pipeline: "
        (items Array.of(Int)).total = items.select(.*(2)).where(.>(3)).sum",
}

pass! { "folds";
    folds_count_through_a_range: "
        (n Int).factorial = 1.to(n).reduce(product | i | product.*(i)) startingWith(1)",
    folds_fill_an_array_of_known_length: "
        (items Array.of(Int)).doubled = items.select(.*(2))",
}

pass! { "unboxing";
    unboxing_an_accumulator: "
        (n Int).fibonacci = 0.until(n)
            .reduce(pair | _ | $.now(pair.next) next(pair.now.+(pair.next)))
            startingWith($.now(0) next(1))
            .now",
}

pass! { "offsets";
    offsets_replace_what_drop_leaves: "
        (items Array.of(Int)).total(sum Int) | Int = items.
            if([first].++(rest)): (rest.total(sum.+(first)))
            else (sum)",
    offsets_make_the_array_on_the_way_out: "
        (items Array.of(Int)).trimmed | Array.of(Int) = items.at(0).orElse(1).==(0).
            if(.True): (items.drop(1).trimmed)
            else (items)",
}

pass! { "peephole";
    peephole_leaves_out_idle_checks: "
        (items Array.of(Int)).odd = items.at(0).orElse(0).*(2).+(1)",
}

pass! { "sinking";
    sinking_lets_a_swap_read_first: "
        (items Array.of(Int)).swapped =
            items.put(items.last.orElse(0)) atIndex(0).put(items.first.orElse(0)) atIndex(1)",
}

pass! { "json";
    json_is_not_built_to_be_written: "
        (items Array.of(Int)).saved = items.toJson.stringify",
}

pass! { "in_place";
    in_place_from_a_new_array: "
        (n Int).upTo = 1.to(n).reduce(all | i | all.append(i)) startingWith([])",
    in_place_after_one_copy: "
        (flags Array.of(Boolean)).clear(i Int) | Array.of(Boolean) = i.<(flags.length).
            if(.True): (flags.put(false) atIndex(i).clear(i.+(2)))
            else (flags)",
    in_place_releases_what_escapes: "
        (items Array.of(Int)).grow(n Int) | Array.of(Int) = n.==(0).
            if(.True): (items)
            else (items.append(n).print.grow(n.-(1)))",
}

pass! { "inline_updates";
    inline_updates_that_copy: "
        (items Array.of(Int)).padded = items.append(0)",
}
