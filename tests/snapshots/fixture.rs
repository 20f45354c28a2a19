//! A program in memory. A line `//- Name.keli` starts another file; the first is `Main.keli`.

use std::path::PathBuf;

use keli::diagnostic::Report;
use keli::project::{Files, Input, Session, Settings};

pub const MAIN: &str = "Main.keli";

pub struct Fixture {
    /// It does not exist. Each test has its own, since the process's cache knows files by their paths.
    pub folder: PathBuf,
    pub files: Vec<File>,
}

pub struct File {
    pub name: String,
    pub text: String,
}

impl Fixture {
    pub fn new(topic: &str, test: &str, source: &str) -> Self {
        let folder = std::env::temp_dir().join(format!("keli-{topic}-{test}").replace(':', "-"));
        let whole = format!("{MAIN}\n{}", unindented(source));
        let files = whole.split("//- ").map(|part| {
            let (name, text) = part.split_once('\n').unwrap();
            File { name: name.into(), text: format!("{}\n", text.trim()) }
        });
        Self { folder: Files::default().identify(&folder).path().into(), files: files.collect() }
    }

    pub fn session(&self) -> Session {
        let files = self.files.iter().map(|file| (file.name.clone(), file.text.clone())).collect();
        Session::new(Settings { cwd: self.folder.clone(), files, ..Settings::default() })
    }

    /// The program's errors and warnings.
    pub fn reports(&self) -> Vec<Report> {
        self.session().check(input(MAIN)).diagnostics
    }

    /// Keeps a mistake in a fixture from being accepted as its result.
    pub fn assert_faultless(&self) {
        let rendered: Vec<_> = self.reports().into_iter().map(|report| report.rendered).collect();
        assert!(rendered.is_empty(), "{}", rendered.join("\n\n"));
    }

    /// Every file, as the start of a snapshot.
    pub fn sources(&self) -> String {
        self.files.iter().map(|file| section(&file.name, &file.text)).collect()
    }
}

pub fn input(name: &str) -> Input {
    Input { filename: Some(name.into()), ..Input::default() }
}

pub fn section(title: &str, text: &str) -> String {
    format!("===== {title}\n{}\n\n", text.trim_end())
}

fn unindented(source: &str) -> String {
    let lines = || source.lines();
    let indents = lines().filter_map(|line| line.find(|character| character != ' '));
    let indent = indents.min().unwrap_or(0);
    lines().flat_map(|line| [line.get(indent..).unwrap_or(""), "\n"]).collect()
}
