//! Renames one symbol everywhere, and refuses if the program would then mean something else.
//!
//! Names hide and overload one another in too many ways to foresee. So the edits are tried out: the
//! changed program is checked, and each of its names must lead where it did before.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::navigation::declaration_of;
use super::occurrences::{Occurrence, Role, Symbol};
use super::{Analysis, Edit, Location};
use crate::js::names::underscored;
use crate::keli::library::Library;
use crate::keli::resolve::FunctionId;
use crate::keli::syntax::lexer::{TokenKind, lex};
use crate::project::Loaded;
use crate::source::{FileId, Span};

/// Why there will be no renaming, in words for the user.
type Refusal = String;

/// What must stay the same about a program.
#[derive(Default)]
struct Resolutions {
    /// For each name of each file, the position in this list of the first name of the same symbol.
    names: Vec<(FileId, usize)>,
    /// What each file calls, also without naming it: a `toString`, or a function for an interface.
    calls: FxHashSet<(FileId, FunctionId)>,
    errors: Vec<String>,
}

impl Analysis<'_> {
    /// The name that a rename at this place would change.
    pub fn renamable(&mut self, file: FileId, offset: u32) -> Result<Span, Refusal> {
        self.own_occurrence(file, offset).map(|occurrence| occurrence.span)
    }

    /// For a function, `name` replaces the keyword at the cursor. Several words replace them all.
    pub fn rename(&mut self, file: FileId, offset: u32, name: &str) -> Result<Vec<Edit>, Refusal> {
        let Occurrence { symbol, span, .. } = self.own_occurrence(file, offset)?;
        let files = self.possible_users(symbol, file);
        let new_names = self.new_names(symbol, name, file, &files)?;
        self.expect_every_use_known(symbol, Location { file, span }, &files)?;
        let mut edits = Vec::new();
        for &file in &files {
            for Occurrence { span, symbol, role } in self.occurrences(file) {
                let Some(&name) = new_names.get(&symbol) else { continue };
                expect_editable(file)?;
                let text =
                    if role == Role::Foreign { underscored(name).into() } else { name.into() };
                edits.push(Edit { at: Location { file, span }, text });
            }
        }
        if let Symbol::Property(key, _) = symbol {
            self.expect_no_foreign_mention(key.as_str(), &files)?;
        }
        self.try_out(&edits, &files)?;
        Ok(edits)
    }

    /// What the user should know of a rename at this place, if it may miss some files.
    pub fn rename_warning(&mut self, file: FileId, offset: u32) -> Option<String> {
        if let Symbol::Local(..) | Symbol::TypeVariable(..) = self.occurrence(file, offset)?.symbol
        {
            return None;
        }
        let root = self.workspace.guessed_root(file)?.display();
        Some(format!(
            "Renamed within {root}. To reach further, open the project's top folder or give it a package.json."
        ))
    }

    fn own_occurrence(&mut self, file: FileId, offset: u32) -> Result<Occurrence, Refusal> {
        let occurrence = self.occurrence(file, offset).ok_or("There is no name here to rename.")?;
        if let Symbol::Module(_) = occurrence.symbol {
            return Err("A module has the name of its file.".into());
        }
        let declaration = self.view(file, |_, world| declaration_of(occurrence.symbol, world));
        expect_editable(declaration.map_or(file, |location| location.file))?;
        Ok(occurrence)
    }

    fn new_names<'n>(
        &mut self,
        symbol: Symbol,
        name: &'n str,
        origin: FileId,
        files: &[FileId],
    ) -> Result<FxHashMap<Symbol, &'n str>, Refusal> {
        let Symbol::Keyword(function, position) = symbol else {
            expect_word(name, false)?;
            return Ok(self
                .property_family(symbol, files)
                .into_iter()
                .map(|one| (one, name))
                .collect());
        };
        let words: Vec<_> = name.split(' ').collect();
        let count = self.view(origin, |_, world| {
            Some(world.scope.function(function).selector.keywords().count())
        });
        if words.len() > 1 && Some(words.len()) != count {
            return Err("Give one keyword, or as many as the function has.".into());
        }
        words.iter().try_for_each(|word| expect_word(word, true))?;
        let mut names = FxHashMap::default();
        for member in self.function_family(function, origin, files) {
            expect_editable(member.file)?;
            let positions = if words.len() == 1 { position.. } else { 0.. };
            names.extend(
                positions
                    .zip(&words)
                    .map(|(position, &word)| (Symbol::Keyword(member, position), word)),
            );
        }
        Ok(names)
    }

    /// Code with an error may use the symbol without the checker knowing.
    fn expect_every_use_known(
        &mut self,
        symbol: Symbol,
        at: Location,
        files: &[FileId],
    ) -> Result<(), Refusal> {
        let name =
            self.source(at.file).map_or(String::new(), |source| source.slice(at.span).into());
        let is_local = matches!(symbol, Symbol::Local(..) | Symbol::TypeVariable(..));
        for &file in files {
            let has_error =
                |loaded: &&Loaded| loaded.diagnostics().iter().any(|found| found.is_error());
            let faulty = self.build.get(file).filter(has_error).and_then(Loaded::module);
            let Some(parsed) = faulty.map(|module| Arc::clone(&module.parsed)) else { continue };
            let known: FxHashSet<_> =
                self.occurrences(file).iter().map(|found| found.span).collect();
            let (source, tree) = (&parsed.source, &parsed.tree);
            let is_in_reach = |span: &Span| {
                !is_local || tree.declaration_at(span.start) == tree.declaration_at(at.span.start)
            };
            let spans = lex(&source.text).tokens.into_iter().map(|token| token.span);
            let mut unknown =
                spans.filter(|&span| source.slice(span) == name && !known.contains(&span));
            if let Some(span) = unknown.find(is_in_reach) {
                let line = source.position(span.start).line + 1;
                return Err(format!(
                    "An error hides what `{name}` means in line {line} of {}.",
                    file.name()
                ));
            }
        }
        Ok(())
    }

    /// JavaScript reads properties by name, where no checker follows it.
    fn expect_no_foreign_mention(&mut self, key: &str, files: &[FileId]) -> Result<(), Refusal> {
        for &file in files {
            let is_mentioned = self.view(file, |module, world| {
                let mut texts = module.inference.foreign().map(|foreign| {
                    world.own_tree[foreign.owner].nodes[foreign.text].value.to_string_lossy()
                });
                Some(texts.any(|text| {
                    text.split(|next: char| !next.is_alphanumeric() && !"_$".contains(next))
                        .any(|word| word == key)
                }))
            });
            if is_mentioned == Some(true) {
                return Err(format!(
                    "Foreign code in {} mentions `{key}`, and may mean this property.",
                    file.name()
                ));
            }
        }
        Ok(())
    }

    fn try_out(&mut self, edits: &[Edit], files: &[FileId]) -> Result<(), Refusal> {
        let changed = self.edited(edits);
        let (before, after) = (self.resolutions(files), changed.analyse().resolutions(files));
        if after.errors.len() > before.errors.len() {
            let new = after
                .errors
                .iter()
                .find(|error| !before.errors.contains(error))
                .unwrap_or(&after.errors[0]);
            return Err(format!("That would cause an error in {new}."));
        }
        if before.names != after.names {
            return Err(
                "That name is in use, so some of its uses would change their meaning.".into()
            );
        }
        match before.calls == after.calls {
            true => Ok(()),
            false => Err("Printing or an interface finds the function by its name, so the program would change.".into()),
        }
    }

    fn resolutions(&mut self, files: &[FileId]) -> Resolutions {
        let (mut resolutions, mut firsts) = (Resolutions::default(), FxHashMap::default());
        for &file in files {
            for occurrence in self.occurrences(file) {
                // Types guard the properties, whose symbols change with the names of their neighbours.
                if !matches!(occurrence.symbol, Symbol::Property(..)) {
                    resolutions.names.push((
                        file,
                        *firsts.entry(occurrence.symbol).or_insert(resolutions.names.len()),
                    ));
                }
            }
            let module = self.build.get(file).and_then(|loaded| loaded.module());
            let calls = module.into_iter().flat_map(|module| module.inference.calls());
            resolutions.calls.extend(calls.map(|callee| (file, callee.function)));
            let diagnostics =
                self.build.get(file).into_iter().flat_map(|loaded| loaded.diagnostics());
            let errors = diagnostics.filter(|diagnostic| diagnostic.is_error());
            resolutions
                .errors
                .extend(errors.map(|error| format!("{}: {}", file.name(), error.message)));
        }
        resolutions
    }
}

fn expect_editable(file: FileId) -> Result<(), Refusal> {
    if file == Library::get().signature.file() {
        return Err("This name belongs to the standard library.".into());
    }
    match file.is_in_package() {
        true => {
            Err(format!("This name is in {}, which belongs to an installed package.", file.name()))
        }
        false => Ok(()),
    }
}

fn expect_word(name: &str, may_be_operator: bool) -> Result<(), Refusal> {
    let lexed = lex(name);
    let first = lexed.tokens[0];
    let is_word =
        first.kind == TokenKind::Name || (may_be_operator && first.kind == TokenKind::Operator);
    match is_word && first.span.range() == (0..name.len()) {
        true => Ok(()),
        false => Err(format!("`{name}` is not a valid name.")),
    }
}
