//! Code sinking: moves each update of an array down to its first use.
//!
//! The reads of the old array then come first, and `in_place` finds it dead. A swap needs this.
//!
//! ```text
//! v3 = call(@put, items, second, i)          v4 = item(items, i)
//! v4 = item(items, i)                   →    v3 = call(@put, items, second, i)
//! v5 = call(@put, v3, v4, j)                 v5 = call(@put, v3, v4, j)
//! ```

use super::{Context, updates};
use crate::keli::ir::{Effect, Item, Let, Op, Statement};

/// Keeps the time linear in a long block.
const FURTHEST: usize = 64;

pub fn run(item: &mut Item, _: Context) -> bool {
    let mut has_changed = false;
    item.function.body.rewrite(&mut |block| {
        for position in (0..block.statements.len()).rev() {
            let Statement::Let(update) = &block.statements[position] else { continue };
            if updates::twin_of(update, &item.symbols).is_none() {
                continue;
            }
            let can_pass = |later: &&Statement| {
                !later.uses(update.result) && later.effect().commutes_with(Effect::Reads)
            };
            let later = &block.statements[position + 1..];
            let mut distance = later.iter().take(FURTHEST).take_while(can_pass).count();
            // Arithmetic is passed only to bring a row next to the update that puts it back.
            if later
                .get(distance)
                .and_then(Statement::as_let)
                .and_then(|next| updates::twin_of(next, &item.symbols))
                .is_none()
            {
                let is_arithmetic = |passed: &&Statement| {
                    matches!(passed, Statement::Let(Let { op: Op::Binary(_), .. }))
                };
                distance -= later[..distance].iter().rev().take_while(is_arithmetic).count();
            }
            block.statements[position..=position + distance].rotate_left(1);
            has_changed |= distance > 0;
        }
    });
    has_changed
}
