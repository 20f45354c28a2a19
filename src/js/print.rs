//! Prints a program one top-level item at a time, so that the whole tree never has to exist.

use swc_core::common::SourceMap;
use swc_core::common::sync::Lrc;
use swc_core::ecma::codegen::{Config, Emitter, Node};

use super::ast::{EsVersion, ModuleItem};
use super::writer::{Mapping, Writer};

pub struct Printer {
    emitter: Emitter<'static, Writer, SourceMap>,
}

pub struct Printed {
    pub code: String,
    pub(super) mappings: Vec<Mapping>,
}

impl Printer {
    pub fn new(with_mappings: bool) -> Self {
        let cfg = Config::default().with_target(EsVersion::EsNext);
        let wr = Writer::new(with_mappings);
        Self { emitter: Emitter { cfg, cm: Lrc::default(), comments: None, wr } }
    }

    pub fn item(&mut self, item: impl Into<ModuleItem>) {
        item.into().emit_with(&mut self.emitter).expect("writing to a string cannot fail");
        self.emitter.wr.end_line();
    }

    /// Sets the next item apart from the last one.
    pub fn blank_line(&mut self) {
        self.emitter.wr.blank_line();
    }

    pub fn finish(self) -> Printed {
        self.emitter.wr.finish()
    }
}
