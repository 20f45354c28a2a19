//! Prints a program one top-level item at a time, so that the whole tree never has to exist.

use swc_core::common::SourceMap;
use swc_core::common::sync::Lrc;
use swc_core::ecma::codegen::{Config, Emitter, Node};

use super::ast::{EsVersion, ModuleItem, Stmt};
use super::writer::{Mapping, Writer};

pub struct Printer {
    emitter: Emitter<'static, Writer, SourceMap>,
    /// Where in the source the items come from that are printed now.
    pub origin: Option<u32>,
}

#[derive(Default)]
pub struct Printed {
    pub code: String,
    pub(super) mappings: Vec<Mapping>,
}

impl Printed {
    /// Where each mapped node starts: in the code, and in the source.
    pub fn mappings(&self) -> impl Iterator<Item = (u32, u32)> {
        self.mappings.iter().map(|mapping| (mapping.generated, mapping.original))
    }

    /// Joins sections of a program, with a blank line between any two.
    pub fn join(sections: Vec<Self>) -> Self {
        let mut whole = Self::default();
        whole.code.reserve(sections.iter().map(|section| section.code.len() + 1).sum());
        whole.mappings.reserve(sections.iter().map(|section| section.mappings.len()).sum());
        for Self { code, mappings } in
            sections.into_iter().filter(|section| !section.code.is_empty())
        {
            if !whole.code.is_empty() && !whole.code.ends_with("\n\n") {
                whole.code.push('\n');
            }
            let shift = whole.code.len() as u32;
            whole.mappings.extend(
                mappings
                    .into_iter()
                    .map(|mapping| Mapping { generated: mapping.generated + shift, ..mapping }),
            );
            whole.code += &code;
        }
        whole
    }
}

impl Printer {
    pub fn new(with_mappings: bool) -> Self {
        let cfg = Config::default().with_target(EsVersion::EsNext);
        let wr = Writer::new(with_mappings);
        Self { emitter: Emitter { cfg, cm: Lrc::default(), comments: None, wr }, origin: None }
    }

    /// For code that needs no later rule than ECMAScript 5's, such as the semicolon after `do…while`.
    pub fn for_script(with_mappings: bool) -> Self {
        let mut printer = Self::new(with_mappings);
        printer.emitter.cfg.target = EsVersion::Es5;
        printer
    }

    /// For TypeScript declarations, which are laid out a little differently.
    pub fn for_types(with_mappings: bool) -> Self {
        let mut printer = Self::new(with_mappings);
        printer.emitter.wr.writes_types = true;
        printer
    }

    /// For the statements of a function at the top level.
    pub fn for_body(with_mappings: bool) -> Self {
        let mut printer = Self::new(with_mappings);
        printer.emitter.wr.indent_lines();
        printer
    }

    /// Makes about the room that so many items take, since growing the text means copying it.
    pub fn reserve(&mut self, items: usize) {
        const USUAL_LENGTH: usize = 256;
        self.emitter.wr.reserve(items * USUAL_LENGTH);
    }

    /// A `/** … */` comment for the next item. Nothing in `text` can end it.
    pub fn doc_comment(&mut self, text: &str) {
        let text = text.trim().replace("*/", "*\\/");
        let lines = match text.contains('\n') {
            true => text
                .lines()
                .map(|line| format!(" * {line}").trim_end().to_owned() + "\n")
                .collect::<String>(),
            false => return self.emitter.wr.comment(&format!("/** {text} */")),
        };
        self.emitter.wr.comment(&format!("/**\n{lines} */"));
    }

    pub fn item(&mut self, item: impl Into<ModuleItem>) {
        self.line(&item.into());
    }

    pub fn statement(&mut self, statement: &Stmt) {
        self.line(statement);
    }

    fn line(&mut self, node: &impl Node) {
        self.emitter.wr.map_next(self.origin);
        self.node(node);
        self.emitter.wr.end_line();
    }

    pub(super) fn node(&mut self, node: &impl Node) {
        node.emit_with(&mut self.emitter).expect("writing to a string cannot fail");
    }

    pub(super) fn writer(&mut self) -> &mut Writer {
        &mut self.emitter.wr
    }

    /// A function without parameters, around statements that were printed [`Self::for_body`].
    pub fn function_around(&mut self, name: &str, statements: &[Printed]) {
        let writer = self.writer();
        ["function ", name, "() "].into_iter().for_each(|text| writer.put(text));
        writer.open_list("{", false);
        statements.iter().for_each(|statements| writer.append(statements));
        writer.close_list('}');
        writer.end_line();
    }

    /// Where the next item will start.
    pub fn offset(&self) -> usize {
        self.emitter.wr.offset()
    }

    /// A copy of the items from an earlier [`Self::offset`] on.
    pub fn since(&self, offset: usize) -> Printed {
        self.emitter.wr.since(offset)
    }

    /// Adds items that have been printed before.
    pub fn append(&mut self, items: &Printed) {
        self.emitter.wr.append(items);
    }

    /// Sets the next item apart from the last one.
    pub fn blank_line(&mut self) {
        self.emitter.wr.blank_line();
    }

    pub fn finish(self) -> Printed {
        super::release_strings();
        self.emitter.wr.finish()
    }
}
