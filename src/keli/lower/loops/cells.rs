//! Recursion inside the value being returned, as in `List.Cons($.value(x) next(rest.copy))`.
//!
//! The value (a cell) is built first, with a gap where the call stood. The loop goes round, and
//! whatever the next round makes is stored in that gap. A dummy first cell receives the whole
//! result. No cell is seen by anyone before it is complete, so this mutation cannot be observed.
//!
//! A property that is read after the call, as in `$.next(rest.copy) value(item.value)`, is read ahead
//! of it if the function runs nothing that could assign it. Otherwise the reads are kept as closures,
//! which run last to first when the loop ends.

use super::called;
use crate::js::ast::BinaryOp;
use crate::keli::lower::Lowerer;
use crate::keli::lower::ir::{Block, Effect, Expr, Global, Lambda, LocalId, Statement};
use crate::name;
use crate::source::Name;

/// Beyond this many, the gap is found by its key at run time. That is slower, but takes one line.
const MOST_TESTED_KEYS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Property(Name),
    Item(usize),
}

pub struct Cells {
    first: LocalId,
    last: LocalId,
    /// Which of the `keys` is the gap of the last cell, where there is a choice.
    gap: LocalId,
    keys: Vec<Key>,
    /// The array of the reads that are put off, if any have to be.
    reads: Option<LocalId>,
}

/// The keys under which the function's results hold a call to itself that can become a gap.
pub fn find_keys(body: &mut Block, own: Global) -> Vec<Key> {
    let mut keys = Vec::new();
    body.visit_results(&mut |block| {
        restore_last_value(block, own);
        if let Some((key, value)) = last_evaluated(&mut block.result) {
            let mut rest = take_block(value);
            let inner = find_keys(&mut rest, own);
            if !inner.is_empty() || calls_last(&mut rest, own) {
                keys.push(key);
                keys.extend(inner);
                *value = rest.result;
                let parts = parts_of(&mut block.result).skip_while(|&(other, _)| other != key);
                return parts.skip(1).for_each(|(_, part)| mark_read(part));
            }
            *value = rest.result;
        }
    });
    keys
}

fn take_block(value: &mut Expr) -> Block {
    std::mem::take(value).into()
}

fn calls_last(block: &mut Block, own: Global) -> bool {
    let mut found = false;
    block.visit_results(&mut |block| found |= called(&block.result) == Some(own));
    found
}

/// Whether evaluating the value ends, in some branch, in a call of `own` that can become a round.
fn leads_to_call(value: &mut Expr, own: Global) -> bool {
    let mut block = take_block(value);
    let leads = calls_last(&mut block, own) || !find_keys(&mut block, own).is_empty();
    *value = block.result;
    leads
}

fn parts_of(cell: &mut Expr) -> Box<dyn DoubleEndedIterator<Item = (Key, &mut Expr)> + '_> {
    match cell {
        Expr::Object(fields) => {
            Box::new(fields.iter_mut().map(|(key, value)| (Key::Property(*key), value)))
        }
        Expr::Array(items) => {
            Box::new(items.iter_mut().enumerate().map(|(index, item)| (Key::Item(index), item)))
        }
        Expr::Spread(spread) => Box::new(std::iter::once((Key::Property(spread.1), &mut spread.2))),
        _ => Box::new(std::iter::empty()),
    }
}

fn last_evaluated(cell: &mut Expr) -> Option<(Key, &mut Expr)> {
    parts_of(cell).rfind(|(_, value)| value.effect() == Effect::Any)
}

fn mark_read(part: &mut Expr) {
    if !part.is_pure() && !matches!(part, Expr::AfterCall(_)) {
        *part = Expr::AfterCall(Box::new(std::mem::take(part)));
    }
}

/// Marks every read beside the path from the cell to the `local` inside it.
fn mark_reads_around(cell: &mut Expr, local: LocalId) {
    for (_, part) in parts_of(cell) {
        if part.reads(local) { mark_reads_around(part, local) } else { mark_read(part) }
    }
}

/// A value that needed statements was stored just before its cell. If it leads to the call, it goes
/// back into the cell, from where it will be taken as the rest of the round.
fn restore_last_value(block: &mut Block, own: Global) {
    while let Some(Statement::Bind(local, value)) = block.statements.last_mut()
        && block.result.effect() < Effect::Any
        && is_read_once(&block.result, *local)
        && place_of(&mut block.result, *local).is_some()
        && leads_to_call(value, own)
    {
        mark_reads_around(&mut block.result, *local);
        *place_of(&mut block.result, *local).expect("it was found above") = std::mem::take(value);
        block.statements.pop();
    }
}

fn is_read_once(expr: &Expr, local: LocalId) -> bool {
    let mut reads = 0;
    expr.any(&mut |inner| {
        reads += u32::from(inner.is_local(local));
        reads > 1
    });
    reads == 1
}

/// Where a local that is read once stands as a part of the cell, or of a cell inside it.
fn place_of(cell: &mut Expr, local: LocalId) -> Option<&mut Expr> {
    let (_, value) = parts_of(cell).rfind(|(_, value)| value.reads(local))?;
    if value.is_local(local) { Some(value) } else { place_of(value, local) }
}

impl Key {
    fn of(self, cell: LocalId) -> Expr {
        match self {
            Self::Property(name) => Expr::Local(cell).get(name),
            Self::Item(_) => Expr::Index(Box::new([Expr::Local(cell), self.value()])),
        }
    }

    fn value(self) -> Expr {
        match self {
            Self::Property(name) => Expr::text(name.as_str()),
            Self::Item(index) => Expr::Number(index as f64),
        }
    }
}

impl Cells {
    pub fn declarations(&self) -> Vec<Statement> {
        let dummy = match self.keys[0] {
            Key::Property(name) => Expr::Object(vec![(name, Expr::Undefined)]),
            Key::Item(_) => Expr::Object(Vec::new()),
        };
        let gap =
            (self.keys.len() > 1).then(|| Statement::Declare(self.gap, self.marker(self.keys[0])));
        [Statement::Bind(self.first, dummy), Statement::Declare(self.last, Expr::Local(self.first))]
            .into_iter()
            .chain(gap)
            .chain(self.reads.map(|reads| Statement::Bind(reads, Expr::Array(Vec::new()))))
            .collect()
    }

    /// What `gap` holds while the gap is under this key.
    fn marker(&self, key: Key) -> Expr {
        match self.keys.len() {
            ..=MOST_TESTED_KEYS => Expr::Number(f64::from(key != self.keys[0])),
            _ => key.value(),
        }
    }

    /// With two keys, `value` must be an atom.
    fn fill_gap(&self, value: Expr) -> Statement {
        let fill = |key: Key, value| Statement::Assign(key.of(self.last), value);
        match *self.keys {
            [only] => fill(only, value),
            [first, second] => {
                let is_first =
                    Expr::binary(Expr::Local(self.gap), BinaryOp::EqEqEq, self.marker(first));
                let block = |key| Block {
                    statements: vec![fill(key, value.clone())],
                    result: Expr::Undefined,
                };
                Statement::Run(Expr::branch(is_first, block(first), block(second)))
            }
            _ => Statement::Assign(
                Expr::Index(Box::new([self.last, self.gap].map(Expr::Local))),
                value,
            ),
        }
    }
}

impl Lowerer<'_> {
    /// Whether the bodies have reads that must wait for the calls. If so, what those use is marked as
    /// captured.
    pub(super) fn puts_reads_off<'b>(
        &mut self,
        bodies: impl Iterator<Item = &'b Block>,
        is_member: impl Fn(Global) -> bool,
    ) -> bool {
        let (mut used, mut has_reads, mut may_assign) = (Vec::new(), false, false);
        for body in bodies {
            body.any(&mut |expr| {
                may_assign |= matches!(expr, Expr::Call { .. } | Expr::Foreign(_))
                    && !called(expr).is_some_and(&is_member);
                if let Expr::AfterCall(read) = expr {
                    has_reads = true;
                    read.any(&mut |inner| {
                        used.extend(if let Expr::Local(local) = *inner {
                            Some(local)
                        } else {
                            None
                        });
                        false
                    });
                }
                false
            });
        }
        used.into_iter()
            .for_each(|local| self.part.locals[local.index()].is_captured |= may_assign);
        has_reads && may_assign
    }

    pub(super) fn plan_cells(&mut self, found: Vec<Key>, puts_reads_off: bool) -> Option<Cells> {
        let mut keys = Vec::new();
        for key in found {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        (!keys.is_empty()).then(|| {
            let [first, last, gap] =
                [name!("first"), name!("last"), name!("gap")].map(|name| self.new_local(name));
            Cells {
                first,
                last,
                gap,
                keys,
                reads: puts_reads_off.then(|| self.new_local(name!("reads"))),
            }
        })
    }

    /// If the block's result is a cell with a call in it: builds and links the cell, and returns
    /// what is left to do.
    pub(super) fn open_cell(
        &mut self,
        block: &mut Block,
        own: Global,
        cells: &Cells,
    ) -> Option<Block> {
        let (key, value) = last_evaluated(&mut block.result)?;
        let rest = leads_to_call(value, own).then(|| take_block(value))?;
        let cell = self.new_local(name!("cell"));
        let mut reads = Vec::new();
        for (key, part) in parts_of(&mut block.result) {
            let Expr::AfterCall(read) = part else { continue };
            let read = std::mem::take(&mut **read);
            *part = Expr::Undefined;
            match cells.reads {
                Some(_) => reads.push(Statement::Assign(key.of(cell), read)),
                None => *part = read,
            }
        }
        block.statements.extend([
            Statement::Bind(cell, std::mem::take(&mut block.result)),
            cells.fill_gap(Expr::Local(cell)),
            Statement::Assign(Expr::Local(cells.last), Expr::Local(cell)),
        ]);
        block.statements.extend(
            (cells.keys.len() > 1)
                .then(|| Statement::Assign(Expr::Local(cells.gap), cells.marker(key))),
        );
        if let Some(all) = cells.reads.filter(|_| !reads.is_empty()) {
            let body = Block { statements: reads, result: Expr::Undefined };
            let later = Expr::Lambda(Box::new(Lambda { body, ..Lambda::default() }));
            block.statements.push(Statement::Run(Expr::call(
                Expr::Local(all).get(name!("push")),
                vec![later],
                None,
            )));
        }
        Some(rest)
    }

    /// Puts the block's result in the last gap, and gives the whole.
    pub(super) fn close_cells(&mut self, block: &mut Block, cells: &Cells) {
        let mut value = std::mem::replace(&mut block.result, cells.keys[0].of(cells.first));
        if cells.keys.len() == MOST_TESTED_KEYS && !value.is_atom() {
            let end = self.new_local(name!("end"));
            block
                .statements
                .push(Statement::Bind(end, std::mem::replace(&mut value, Expr::Local(end))));
        }
        block.statements.push(cells.fill_gap(value));
        if let Some(all) = cells.reads {
            let run = self.lambda([name!("read")], |_, locals| {
                Expr::call(Expr::Local(locals[0]), Vec::new(), None)
            });
            let reversed = Expr::call(Expr::Local(all).get(name!("reverse")), Vec::new(), None);
            block.statements.push(Statement::Run(Expr::call(
                reversed.get(name!("forEach")),
                vec![run],
                None,
            )));
        }
    }
}
