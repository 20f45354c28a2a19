//! Checks the bodies of a large module side by side.
//!
//! A declaration that states its type tells the others nothing by its body. So once the inferred ones
//! are done, the rest are independent. Each chunk of them gets a checker of its own, whose findings
//! are then added to those of the first.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::{Checker, Dictionary, Inference, Meaning, Uses, Window, is_inferred};
use crate::diagnostic::Diagnostics;
use crate::keli::resolve::{Copies, Scope, Type, Types};
use crate::keli::syntax::{DeclarationId, Id, Tree};
use crate::parallel;

/// In nodes of the tree, so that the result depends on neither the layout nor the machine.
const SIZE: usize = 2 << 10;

/// About how many chunks a module is checked in.
pub fn chunks_in(tree: &Tree) -> usize {
    tree.size_of(0..tree.declarations.len()).div_ceil(SIZE)
}

/// The general types of the inferred declarations, for the checkers of the chunks.
pub(super) struct Settled {
    types: Types,
    declarations: Vec<Type>,
}

struct Findings {
    found: Inference,
    uses: Window<Uses>,
    diagnostics: Diagnostics,
}

impl Checker<'_> {
    /// Checks all that is left after the inferred declarations.
    pub(super) fn check_stated(&mut self) {
        let ranges = self.tree.runs(SIZE);
        if ranges.len() < parallel::FEWEST_PARTS {
            self.check_where(0..self.tree.declarations.len(), false);
            return self.conclude();
        }
        self.conclude();
        let Self { scope, tree, annotations, .. } = *self;
        let (settled, mut whole) = (self.settle(), self.take_findings());
        whole.found.types.reserve_nodes(tree.steps.len());
        whole.found.calls.reserve(tree.steps.len() / 2);
        // Wording an error can take a look at every declaration.
        let has_enough_errors = AtomicBool::new(whole.diagnostics.is_full());
        let check = |range: Range<usize>| {
            let mut checker = Checker::new(scope, tree, annotations, range.clone());
            checker.settled = Some((&settled, Copies::default()));
            if has_enough_errors.load(Relaxed) {
                checker.diagnostics = Diagnostics::full();
            }
            checker.check_where(range.clone(), false);
            checker.conclude();
            (range, checker.take_findings())
        };
        parallel::stream(ranges, check, |(range, chunk)| {
            whole.absorb(chunk, range, scope, tree);
            has_enough_errors.store(whole.diagnostics.is_full(), Relaxed);
        });
        self.table.types = std::mem::take(&mut whole.found.types);
        Findings { found: self.found, uses: self.uses, diagnostics: self.diagnostics } = whole;
    }

    fn settle(&self) -> Settled {
        let (file, mut types, mut copies) =
            (self.scope.own.file(), Types::default(), Copies::default());
        let declarations = self.found.declarations.entries().map(|(_, facts)| {
            types.copy(&self.table.types, file, facts.inferred.unwrap_or(Type::ERROR), &mut copies)
        });
        Settled { declarations: declarations.collect(), types }
    }

    /// The general type of an inferred declaration, if this is the checker of a chunk.
    pub(super) fn settled_type(&mut self, declaration: DeclarationId) -> Option<Type> {
        let (Settled { types, declarations }, copies) = self.settled.as_mut()?;
        let ty = declarations[declaration.index()];
        Some(self.table.types.copy(types, self.scope.own.file(), ty, copies))
    }

    fn take_findings(&mut self) -> Findings {
        std::mem::swap(&mut self.found.types, &mut self.table.types);
        Findings {
            found: std::mem::take(&mut self.found),
            uses: std::mem::take(&mut self.uses),
            diagnostics: std::mem::take(&mut self.diagnostics),
        }
    }
}

impl Findings {
    /// Each id of the chunk moves up by the number of such things that are here already.
    fn absorb(&mut self, chunk: Self, declarations: Range<usize>, scope: Scope, tree: &Tree) {
        let Self { mut found, mut uses, diagnostics } = chunk;
        let (calls, dictionaries) = (self.found.calls.len(), self.found.dictionaries.len());
        let (foreign, rigids) = (self.found.foreign.len(), self.found.rigids.len());
        let moved = self.found.types.append(&found.types, rigids as u32);
        found.change_types(moved);
        for callee in &mut found.calls {
            callee.dictionaries.iter_mut().for_each(|id| *id += dictionaries);
            Id::shift(&mut callee.delegate, calls);
        }
        for dictionary in &mut found.dictionaries {
            match dictionary {
                Dictionary::Given(rigid) => *rigid += rigids,
                Dictionary::Built { ty, entries, .. } => {
                    *ty = moved(*ty);
                    for entry in entries {
                        Id::shift(&mut entry.callee, calls);
                        entry.given.iter_mut().for_each(|rigid| *rigid += rigids);
                    }
                }
            }
        }
        for meaning in found.meanings.values_mut() {
            match meaning {
                Meaning::Call(callee) => *callee += calls,
                Meaning::Foreign(code) => *code += foreign,
                _ => {}
            }
        }
        found.rigids.iter_mut().for_each(|rigid| rigid.row = rigid.row.map(moved));

        for index in declarations {
            if is_inferred(scope, tree, Id::new(index)) {
                continue;
            }
            let mut facts = std::mem::take(&mut found.declarations[index]);
            facts.rigids.iter_mut().chain(&mut facts.inferred).for_each(|ty| *ty = moved(*ty));
            Id::shift(&mut facts.printer, calls);
            self.found.declarations[index] = facts;
            self.uses[index] = std::mem::take(&mut uses[index]);
            let (start, end) = tree.nodes_of(index..index + 1);
            self.found.expr_types.copy_from(&found.expr_types, start.exprs..end.exprs);
            self.found.step_types.copy_from(&found.step_types, start.steps..end.steps);
            self.found.meanings.copy_from(&found.meanings, start.steps..end.steps);
            self.found.binding_types.copy_from(&found.binding_types, start.bindings..end.bindings);
        }
        self.found.names.extend(found.names);
        self.found.calls.extend(found.calls);
        self.found.dictionaries.extend(found.dictionaries);
        self.found.foreign.extend(found.foreign);
        self.found.rigids.extend(found.rigids);
        // Whether such a chunk knew that there were enough is a matter of timing, which must not show.
        if !self.diagnostics.is_full() {
            self.diagnostics.extend(diagnostics.into_vec());
        }
    }
}
