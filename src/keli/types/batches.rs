//! Checks the bodies of a large module side by side.
//!
//! A declaration that states its type tells the others nothing by its body. So once the inferred ones
//! are done, the rest are independent. Each batch of them gets a checker of its own, whose findings
//! are then added to those of the first.

use std::ops::Range;

use super::{Checker, Dictionary, Facts, Inference, Meaning, Window};
use crate::diagnostic::Diagnostics;
use crate::keli::resolve::{Copies, Type, Types};
use crate::keli::syntax::{DeclarationId, Id};
use crate::parallel;

/// In nodes of the tree, so that the result depends on neither the layout nor the machine.
const SIZE: usize = 3 << 10;

/// The inferred declarations, as the checker of a batch sees them.
pub(super) struct Settled<'a> {
    types: &'a Types,
    declarations: &'a Window<Facts>,
    copies: Copies,
}

struct Batch {
    declarations: Range<usize>,
    found: Inference,
    uses: Window<Vec<u32>>,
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
        let (types, declarations) = (&self.table.types, &self.found.declarations);
        let batches = parallel::map(ranges, |range| {
            let mut checker = Checker::new(scope, tree, annotations, range.clone());
            checker.settled = Some(Settled { types, declarations, copies: Copies::default() });
            checker.check_where(range.clone(), false);
            checker.conclude();
            let found = Inference { types: checker.table.types, ..checker.found };
            Batch {
                declarations: range,
                found,
                uses: checker.uses,
                diagnostics: checker.diagnostics,
            }
        });
        self.table.types.reserve_for(batches.iter().map(|batch| &batch.found.types));
        self.found.calls.reserve(batches.iter().map(|batch| batch.found.calls.len()).sum());
        batches.into_iter().for_each(|batch| self.absorb(batch));
    }

    /// The general type of an inferred declaration, if this is the checker of a batch.
    pub(super) fn settled_type(&mut self, declaration: DeclarationId) -> Option<Type> {
        let Settled { types, declarations, copies } = self.settled.as_mut()?;
        let ty = declarations[declaration.index()].inferred.unwrap_or(Type::ERROR);
        Some(self.table.types.copy(types, self.scope.own.file(), ty, copies))
    }

    /// Each id of the batch moves up by the number of such things that are here already.
    fn absorb(&mut self, Batch { declarations, mut found, mut uses, diagnostics }: Batch) {
        let (calls, dictionaries) = (self.found.calls.len(), self.found.dictionaries.len());
        let (foreign, rigids) = (self.found.foreign.len(), self.found.rigids.len());
        let moved = self.table.types.append(std::mem::take(&mut found.types), rigids as u32);
        found.change_types(moved);
        for callee in &mut found.calls {
            callee.dictionaries.iter_mut().for_each(|id| *id += dictionaries);
            Id::shift(&mut callee.printer, calls);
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
            if self.is_inferred(Id::new(index)) {
                continue;
            }
            let mut facts = std::mem::take(&mut found.declarations[index]);
            facts.rigids.iter_mut().chain(&mut facts.inferred).for_each(|ty| *ty = moved(*ty));
            Id::shift(&mut facts.printer, calls);
            self.found.declarations[index] = facts;
            self.uses[index] = std::mem::take(&mut uses[index]);
            let (start, end) = self.tree.nodes_of(index..index + 1);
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
        self.diagnostics.extend(diagnostics.into_vec());
    }
}
