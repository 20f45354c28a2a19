//! Every question of an editor and of the REPL. The cursor is at the first `^`, or at the end.

#![no_main]

use std::sync::Arc;

use keli::ide::{Buffer, Repl, Workspace, is_unfinished};
use keli::project::Settings;
use keli::source::{FileId, Language, Source, Span, normalize};

fn ask(marked: &str) {
    let marked = normalize(marked.replace('\u{FEFF}', ""));
    let (before, after) = marked.split_once('^').unwrap_or((&marked, ""));
    let (file, offset) = (FileId::new("/no such folder/Main.keli".as_ref()), before.len() as u32);
    let source = Arc::new(Source::new(file, [before, after].concat()));
    let mut workspace = Workspace::default();
    workspace.buffers.insert(file, Buffer { source, language: Language::Keli });

    let mut analysis = workspace.analyse();
    analysis.completions(file, offset);
    analysis.signature_help(file, offset);
    analysis.hover(file, offset);
    analysis.definition(file, offset);
    analysis.references(file, offset, true);
    analysis.actions(file, Span::at(offset));
    analysis.highlights(file);
    analysis.outline(file);
    analysis.hints(file, Span::new(0, u32::MAX));
    _ = analysis.rename(file, offset, "renamed");

    let mut repl = Repl::new(Settings { cwd: "/no such folder".into(), ..Settings::default() });
    for entry in [before, after] {
        is_unfinished(entry);
        repl.complete(entry);
        repl.submit(entry, &[]);
    }
}

libfuzzer_sys::fuzz_target!(|marked: &str| keli::limits::with_full_stack(|| ask(marked)));
