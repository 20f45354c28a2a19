//! Turns the branches of a match into a decision tree, whose equal subtrees are shared.
//!
//! This is the usual matrix algorithm (Maranget, "Compiling pattern matching to good decision trees").
//! The checker reads from the tree which branches are reached and which values are missed, and lowering
//! makes code of it. On any path, each part of the value is tested once.
//!
//! ```text
//! if(.With(0)): A                    tag? ─ With ─ payload? ─ 0 ─ A
//! if(.With(n)) where(c): B      →      │               └─ other ─ c? ─ B
//! else C                               └─ other ─ C ←──────────────┘
//! ```

mod classes;
mod matrix;
mod witness;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::classes::Class;
pub use self::matrix::{Alternative, Condition, Matrix, Part, PlaceId, Test};
pub use self::witness::{Missing, missing_patterns};
use super::resolve::Scope;
use crate::limits;

pub type NodeId = usize;

pub enum Node {
    /// No branch fits.
    Fail,
    /// This alternative fits. If its branch has a condition, `otherwise` is taken where that is false.
    Match { alternative: usize, otherwise: Option<NodeId> },
    /// The classes cover every value at the place, and the first that has it counts.
    Test { place: PlaceId, arms: Vec<(Class, NodeId)> },
}

/// Each node comes after those that it leads to, so the root is last.
pub struct Decision {
    pub nodes: Vec<Node>,
}

/// An alternative, with the positions of the tests that it has yet to pass.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Row {
    alternative: u32,
    tests: SmallVec<[u32; 4]>,
}

struct Builder<'a> {
    matrix: &'a Matrix,
    scope: Scope<'a>,
    nodes: Vec<Node>,
    known: FxHashMap<Vec<Row>, NodeId>,
    steps_left: usize,
}

impl Decision {
    /// Gives nothing beyond [`limits::MATCH_STEPS`]: whether a match is exhaustive is as hard as SAT.
    pub fn of(matrix: &Matrix, scope: Scope) -> Option<Self> {
        let alternatives = (0..).zip(&matrix.alternatives);
        let rows = alternatives.map(|(alternative, whole)| Row {
            alternative,
            tests: (0..whole.tests.len() as u32).collect(),
        });
        let mut builder = Builder {
            matrix,
            scope,
            nodes: Vec::new(),
            known: FxHashMap::default(),
            steps_left: limits::MATCH_STEPS,
        };
        builder.node(rows.collect())?;
        Some(Self { nodes: builder.nodes })
    }

    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = NodeId> {
        let (arms, otherwise) = match self {
            Self::Fail => (&[][..], None),
            Self::Match { otherwise, .. } => (&[][..], *otherwise),
            Self::Test { arms, .. } => (&arms[..], None),
        };
        arms.iter().map(|&(_, node)| node).chain(otherwise)
    }
}

impl Builder<'_> {
    fn node(&mut self, mut rows: Vec<Row>) -> Option<NodeId> {
        let alternatives = &self.matrix.alternatives;
        let is_certain = |row: &Row| {
            row.tests.is_empty() && !alternatives[row.alternative as usize].has_condition
        };
        if let Some(last) = rows.iter().position(is_certain) {
            rows.truncate(last + 1);
        }
        if let Some(&node) = self.known.get(&rows) {
            return Some(node);
        }
        let node = match rows.first() {
            None => Node::Fail,
            Some(first) if is_certain(first) => {
                Node::Match { alternative: first.alternative as usize, otherwise: None }
            }
            Some(first) if first.tests.is_empty() => {
                // The condition is evaluated once, so the branch's other alternatives are passed over.
                let branch = |row: &Row| alternatives[row.alternative as usize].branch;
                let later = &rows[rows.partition_point(|row| branch(row) == branch(first))..];
                self.spend(later)?;
                Node::Match {
                    alternative: first.alternative as usize,
                    otherwise: Some(self.node(later.to_vec())?),
                }
            }
            Some(first) => self.test(
                alternatives[first.alternative as usize].tests[first.tests[0] as usize].place,
                &rows,
            )?,
        };
        self.nodes.push(node);
        self.known.insert(rows, self.nodes.len() - 1);
        Some(self.nodes.len() - 1)
    }

    fn test(&mut self, place: PlaceId, rows: &[Row]) -> Option<Node> {
        let matrix = self.matrix;
        let without_place = |row: &Row| {
            let (tests, mut row) =
                (&matrix.alternatives[row.alternative as usize].tests, row.clone());
            let position = row.tests.iter().position(|&test| tests[test as usize].place == place);
            (position.map(|position| &tests[row.tests.remove(position) as usize].condition), row)
        };
        let (conditions, rows): (Vec<_>, Vec<_>) = rows.iter().map(without_place).unzip();
        let indifferent = (0..rows.len()).filter(|&row| conditions[row].is_none());
        let indifferent: Vec<_> = indifferent.collect();
        let mut arms = Vec::new();
        for (class, mut passing) in classes::split(&conditions, self.scope, &mut self.steps_left)? {
            passing.extend_from_slice(&indifferent);
            passing.sort();
            let rows: Vec<_> = passing.into_iter().map(|row| rows[row].clone()).collect();
            self.spend(&rows)?;
            arms.push((class, self.node(rows)?));
        }
        Some(Node::Test { place, arms })
    }

    fn spend(&mut self, rows: &[Row]) -> Option<()> {
        let steps = rows.iter().map(|row| 1 + row.tests.len() / 4).sum();
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }
}
