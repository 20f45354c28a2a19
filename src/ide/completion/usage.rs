//! How much each name is used after a dot: in the program, and in Keli at large.
//!
//! The program's uses are counted in the trees, by name, since only one declaration has been checked.

use rustc_hash::FxHashMap;

use crate::ide::draft::Draft;
use crate::ide::occurrences::{chain_of, previous_step};
use crate::keli::syntax::{Expr, ExprId, ExprKind, Nodes, StepId, StepKind};
use crate::name;
use crate::source::Name;

/// What a use counts for in an import, in this file, and besides if it is right at the cursor.
const IMPORTED: f32 = 0.3;
const OWN: f32 = 1.0;
const NEAR: f32 = 2.0;
/// The distance in bytes at which half of `NEAR` is left.
const NEARNESS: f32 = 200.0;

/// For each standard type, the functions that programs use most, the commonest first. It is an estimate.
const COMMON: &[(&[&str], &str)] = &[
    (&["Int"], "+ - * < > % / toFloat to <= >= max min until abs isEven negate"),
    (&["Float"], "* + - / < > toFixed round sqrt abs <= >= max min floor toInt negate"),
    (&["BigInt"], "+ * - / % < > ^ toInt"),
    (&["Boolean"], "and or not"),
    (
        &["String"],
        "++ length splitBy trim at take drop startsWith contains isEmpty toInt toUpperCase toLowerCase replace characters repeat padStart padEnd endsWith lines words",
    ),
    (
        &["Array"],
        "select length where reduce joinWith at sum ++ sortBy first find contains append take isEmpty selectMany count sort reverse toList some every drop last put",
    ),
    (
        &["List"],
        "prepend select reduce length reverse where toArray first isEmpty ++ sum joinWith find contains drop take sortBy",
    ),
    (
        &["Box", "Result", "Promise"],
        "andThen then orElse where isEmpty toResult mapFailure recover",
    ),
    (&["Map"], "at put update keys values toArray hasKey length remove selectValues"),
    (&["Set"], "contains add toArray length remove union"),
    (&["Cell"], "get set update"),
];

/// Those of every type, which are ranked apart from the others.
const COMMON_TO_ALL: &str = "== let toString != print";

/// From 1 for the commonest function of the type, falling as in the Zipf–Mandelbrot law.
pub fn standard_share(receiver: Option<&str>, name: &str) -> f32 {
    const UNLISTED: usize = 40;
    let own = COMMON.iter().find(|(types, _)| receiver.is_some_and(|ty| types.contains(&ty)));
    let lists = own.map(|&(_, names)| names).into_iter().chain([COMMON_TO_ALL]);
    let place = lists.filter_map(|names| names.split(' ').position(|one| one == name)).next();
    5.0 / (5 + place.unwrap_or(UNLISTED)) as f32
}

#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub anywhere: f32,
    /// After the same word as stands before the cursor's dot.
    pub in_context: f32,
}

/// By the first keyword, and whether it has an argument, which tells a setter from its getter.
pub struct Usage(FxHashMap<(Name, bool), Uses>);

impl Usage {
    pub fn around(draft: Draft, hole: StepId) -> Self {
        let (world, cursor) = (draft.world, draft.nodes[hole].span.start);
        let context = chain_of(draft.nodes, hole).and_then(|(head, steps)| {
            match previous_step(steps, hole) {
                Some(previous) => key_of(draft.nodes, previous).map(|(name, _)| name),
                None => word_of(draft.nodes, head),
            }
        });
        let mut usage = Self(FxHashMap::default());
        for nodes in world.own_tree.all_nodes() {
            usage.count(nodes, context, |at| {
                OWN + NEAR * NEARNESS / (NEARNESS + at.abs_diff(cursor) as f32)
            });
        }
        // A module of bindings can be huge, and calls nothing.
        for import in world.scope.imports.direct.iter().filter(|import| !import.is_external) {
            for nodes in world.tree(import.file()).all_nodes() {
                usage.count(nodes, context, |_| IMPORTED);
            }
        }
        usage
    }

    pub fn of(&self, keyword: &str, has_argument: bool) -> Uses {
        self.0.get(&(Name::new(keyword), has_argument)).copied().unwrap_or_default()
    }

    fn count(&mut self, nodes: &Nodes, context: Option<Name>, weight_at: impl Fn(u32) -> f32) {
        for expr in nodes.all::<Expr>() {
            let ExprKind::Chain { head, steps } = expr.kind else { continue };
            let mut before = word_of(nodes, head);
            for step in steps.ids() {
                let Some(key) = key_of(nodes, step) else { break };
                let (uses, weight) =
                    (self.0.entry(key).or_default(), weight_at(nodes[step].span.start));
                uses.anywhere += weight;
                if before.is_some() && before == context {
                    uses.in_context += weight;
                }
                before = Some(key.0);
            }
        }
    }
}

fn key_of(nodes: &Nodes, step: StepId) -> Option<(Name, bool)> {
    match nodes[step].kind {
        StepKind::Call(call) => Some((nodes.keyword(call).name, call.selector.arity > 0)),
        StepKind::Match(_) => Some((name!("if"), true)),
        StepKind::Missing => None,
    }
}

/// `this` is left out: it stands for another type in each function.
fn word_of(nodes: &Nodes, head: ExprId) -> Option<Name> {
    nodes.as_word(head).map(|word| word.name).filter(|&name| name != "this")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keli::library::Library;

    #[test]
    fn every_common_name_is_a_standard_function() {
        let functions = &Library::get().signature.functions;
        let lists = COMMON.iter().map(|&(_, names)| names).chain([COMMON_TO_ALL]);
        for name in lists.flat_map(|names| names.split(' ')) {
            let is_named = |first: Option<&str>| first == Some(name);
            assert!(functions.iter().any(|one| is_named(one.selector.keywords().next())), "{name}");
        }
    }
}
