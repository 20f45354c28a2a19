//! Each test is a small program with `‸` for the cursor, and the answer that is expected there.
//!
//! A line `//- Name.keli` starts another file. The text before the first is `Main.keli`.

mod bindings;
mod completion;
mod information;
mod interpolation;
mod navigation;
mod patterns;
mod ranking;

use super::*;
use crate::limits;

struct Fixture {
    workspace: Workspace,
    file: FileId,
    offset: u32,
}

impl Fixture {
    fn new(text: &str) -> Self {
        // Tests share the process's cache, where files are known by their paths.
        let folder = std::env::temp_dir().join(format!("keli-{:?}", std::thread::current().id()));
        let identify = |name: &str| Files::default().identify(&folder.join(name));
        let mut fixture =
            Self { workspace: Workspace::default(), file: identify("Main.keli"), offset: 0 };
        for part in format!("Main.keli\n{text}").split("//- ") {
            let (name, text) = part.split_once('\n').unwrap();
            let file = identify(name);
            if let Some(offset) = text.find('‸') {
                (fixture.file, fixture.offset) = (file, offset as u32);
            }
            let source = Arc::new(Source::new(file, text.replace('‸', "")));
            fixture.workspace.buffers.insert(file, Buffer { source, language: Language::Keli });
        }
        fixture
    }

    fn ask<T>(&self, question: impl FnOnce(&mut Analysis, FileId, u32) -> T) -> T {
        limits::with_full_stack(|| question(&mut self.workspace.analyse(), self.file, self.offset))
    }

    /// The whole fixture again, with each place changed.
    fn rewritten(&self, mut places: Vec<(Location, String)>) -> String {
        places.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
        let mut files: Vec<_> =
            self.workspace.buffers.values().map(|buffer| &buffer.source).collect();
        files.sort_by_key(|source| source.file.name() != "Main.keli");
        let texts = files.into_iter().map(|source| {
            let mut text = source.text.clone();
            for (at, new) in places.iter().filter(|(at, _)| at.file == source.file) {
                text.replace_range(at.span.range(), &new.replace('…', source.slice(at.span)));
            }
            format!("//- {}\n{text}", source.file.name())
        });
        texts.collect::<String>().replacen("//- Main.keli\n", "", 1)
    }
}

const SHAPE: &str = "\nShape = choice.Circle($.radius(Float)).Square(Float).Empty\nPerson = $.name(String) age(Int)\n";
