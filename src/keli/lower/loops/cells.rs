//! Recursion inside the value being returned, as in `List.Cons($.value(x) next(rest.copy))`.
//!
//! The value (a cell) is built first, with a gap where the call stood. The loop goes round, and
//! whatever the next round makes is stored in that gap. A dummy first cell receives the whole
//! result. No cell is seen by anyone before it is complete, so this mutation cannot be observed.

use super::called;
use crate::js::ast::BinaryOp;
use crate::keli::lower::Lowerer;
use crate::keli::lower::ir::{Block, Expr, Global, LocalId, Statement};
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

/// The last part of the cell that passes the test.
fn last_part(cell: &mut Expr, test: impl Fn(&Expr) -> bool) -> Option<(Key, &mut Expr)> {
    match cell {
        Expr::Object(fields) => {
            let (key, value) = fields.iter_mut().rfind(|(_, value)| test(value))?;
            Some((Key::Property(*key), value))
        }
        Expr::Array(items) => {
            let (index, item) = items.iter_mut().enumerate().rfind(|(_, item)| test(item))?;
            Some((Key::Item(index), item))
        }
        Expr::Spread(spread) => test(&spread.2).then_some((Key::Property(spread.1), &mut spread.2)),
        _ => None,
    }
}

fn last_evaluated(cell: &mut Expr) -> Option<(Key, &mut Expr)> {
    last_part(cell, |value| !value.is_inert())
}

/// A value that needed statements was stored just before its cell. If it leads to the call, it goes
/// back into the cell, from where it will be taken as the rest of the round.
fn restore_last_value(block: &mut Block, own: Global) {
    while let Some(Statement::Bind(local, value)) = block.statements.last_mut()
        && block.result.is_inert()
        && is_read_once(&block.result, *local)
        && let Some(place) = place_of(&mut block.result, *local)
        && leads_to_call(value, own)
    {
        *place = std::mem::take(value);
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
    let (_, value) = last_part(cell, |value| value.reads(local))?;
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
    pub(super) fn plan_cells(&mut self, found: Vec<Key>) -> Option<Cells> {
        let mut keys = Vec::new();
        for key in found {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        (!keys.is_empty()).then(|| {
            let [first, last, gap] =
                [name!("first"), name!("last"), name!("gap")].map(|name| self.new_local(name));
            Cells { first, last, gap, keys }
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
        block.statements.extend([
            Statement::Bind(cell, std::mem::take(&mut block.result)),
            cells.fill_gap(Expr::Local(cell)),
            Statement::Assign(Expr::Local(cells.last), Expr::Local(cell)),
        ]);
        block.statements.extend(
            (cells.keys.len() > 1)
                .then(|| Statement::Assign(Expr::Local(cells.gap), cells.marker(key))),
        );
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
    }
}
