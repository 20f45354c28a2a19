//! Lowers a match with patterns: to its decision tree, in which whatever is reached in several ways is a
//! join point.
//!
//! A tree can be far larger than its match, or deeper than an engine parses. Such a match tries its
//! branches one after another instead.

mod places;
mod sequence;

use rustc_hash::FxHashMap;

use self::places::Places;
use super::{Destination, Lowerer, Outcome};
use crate::keli::decision::{Class, Condition, Decision, Matrix, Node, NodeId, PlaceId};
use crate::keli::ir::{
    Block, Constant, Effect, Label, Op, Position, Statement, Switch, Terminator, Value, Values,
};
use crate::keli::syntax::{Branch, ExprId, ExprKind};
use crate::name;

/// Tests and join points inside one another.
const DEEPEST: usize = 48;

/// How many times the size of its match a tree may have.
const GROWTH: usize = 8;

/// In bytes. A longer condition that several paths lead to becomes a function.
const LONGEST_REPEATED_CONDITION: usize = 64;

/// In bytes.
const LONGEST_REPEATED_RESULT: usize = 32;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_patterns(
        &mut self,
        subject: Value,
        branches: &'a [Branch],
        at: Position,
    ) -> Outcome<'a> {
        let inference = self.inference;
        let matrix =
            Matrix::of(branches, self.nodes, self.scope, &|pattern| inference.union_of(pattern));
        let matrix = matrix.expect("only a module without errors is lowered");
        let decision = Decision::of(&matrix, self.scope).expect("the checker has built it");
        if let [Node::Match { alternative, .. }] = decision.nodes[..] {
            let (alternative, mut places) =
                (&matrix.alternatives[alternative], Places::new(&matrix, subject, at));
            places.bind(&alternative.names, self);
            return self.lower(branches[alternative.branch].body);
        }
        Outcome::branches(at, move |lowerer, destination| {
            let places = Places::new(&matrix, subject, at);
            let mut tree = Tree {
                lowerer,
                matrix: &matrix,
                branches,
                places,
                destination,
                at,
                labels: FxHashMap::default(),
                conditions: FxHashMap::default(),
            };
            let mut block = match tree.shared_targets(&decision) {
                Some(shared) => tree.with_joins(&decision, shared),
                None => tree.in_sequence(),
            };
            lowerer.statements.append(&mut block.statements);
            block.terminator
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Node(NodeId),
    /// The result of this branch.
    Body(usize),
}

struct Tree<'t, 'a> {
    lowerer: &'t mut Lowerer<'a>,
    matrix: &'t Matrix,
    branches: &'a [Branch],
    places: Places<'t>,
    destination: Destination,
    at: Position,
    labels: FxHashMap<Target, Label>,
    /// By branch: the conditions that have become functions of its names.
    conditions: FxHashMap<usize, Value>,
}

impl Tree<'_, '_> {
    /// Alternatives that bind nothing lead to the same code, so a switch can give them one arm.
    fn target(&self, decision: &Decision, node: NodeId) -> Target {
        match decision.nodes[node] {
            Node::Match { alternative, otherwise: None }
                if self.matrix.alternatives[alternative].names.is_empty() =>
            {
                Target::Body(self.matrix.alternatives[alternative].branch)
            }
            _ => Target::Node(node),
        }
    }

    /// The arms of a test in the order that they are tried, each with the classes that share it.
    fn arms<'d>(
        &self,
        decision: &Decision,
        arms: &'d [(Class, NodeId)],
    ) -> Vec<(Vec<&'d Class>, Target)> {
        let ((_, last), tested) = arms.split_last().expect("a test has a class");
        let last = self.target(decision, *last);
        let (cases, ranges): (Vec<_>, Vec<_>) = tested
            .iter()
            .map(|(class, node)| (class, self.target(decision, *node)))
            .partition(|(class, _)| class.is_case());
        let (mut grouped, mut positions) = (Vec::<(Vec<_>, _)>::new(), FxHashMap::default());
        for (class, target) in
            cases.into_iter().filter(|&(_, target)| target != last || !ranges.is_empty())
        {
            let position = *positions.entry(target).or_insert(grouped.len());
            grouped.resize(grouped.len().max(position + 1), (Vec::new(), target));
            grouped[position].0.push(class);
        }
        grouped
            .into_iter()
            .chain(ranges.into_iter().map(|(class, target)| (vec![class], target)))
            .chain([(Vec::new(), last)])
            .collect()
    }

    /// Those that need a join point, each before those that it leads to. Nothing, if the tree is too large.
    fn shared_targets(&mut self, decision: &Decision) -> Option<Vec<Target>> {
        let (mut entries, mut depths, mut size) =
            (FxHashMap::<Target, u32>::default(), Vec::<usize>::new(), 0);
        let mut tries = vec![0; self.branches.len()];
        for (id, node) in decision.nodes.iter().enumerate() {
            let (targets, own_depth): (Vec<_>, _) = match node {
                Node::Test { arms, .. } => {
                    let ranges = arms.iter().filter(|(class, _)| {
                        matches!(class, Class::Shorter(_) | Class::Meets(Condition::Prefix(_)))
                    });
                    (
                        self.arms(decision, arms).into_iter().map(|(_, target)| target).collect(),
                        1 + ranges.count(),
                    )
                }
                &Node::Match { alternative, otherwise }
                    if self.target(decision, id) == Target::Node(id) =>
                {
                    let branch = self.matrix.alternatives[alternative].branch;
                    tries[branch] += 1;
                    (
                        otherwise
                            .map(|next| self.target(decision, next))
                            .into_iter()
                            .chain([Target::Body(branch)])
                            .collect(),
                        1,
                    )
                }
                _ => (Vec::new(), 0),
            };
            size += targets.len();
            targets.into_iter().for_each(|target| *entries.entry(target).or_default() += 1);
            depths.push(own_depth + node.successors().map(|next| depths[next]).max().unwrap_or(0));
        }
        let targets = (0..decision.nodes.len())
            .rev()
            .map(Target::Node)
            .chain((0..self.branches.len()).map(Target::Body));
        let is_shared = |target: &Target| {
            entries.get(target) > Some(&1)
                && !matches!(*target, Target::Body(branch) if self.is_repeatable(branch))
        };
        let shared: Vec<_> = targets.filter(is_shared).collect();
        let written: usize =
            self.matrix.alternatives.iter().map(|alternative| 1 + alternative.tests.len()).sum();
        if size > GROWTH * written || depths[decision.root()].max(shared.len()) > DEEPEST {
            return None;
        }
        for (branch, _) in tries.into_iter().enumerate().filter(|&(_, tries)| tries > 1) {
            let is_long = |&condition: &ExprId| {
                self.lowerer.nodes[condition].span.range().len() > LONGEST_REPEATED_CONDITION
            };
            self.branches[branch]
                .condition
                .filter(is_long)
                .into_iter()
                .for_each(|condition| self.share_condition(branch, condition));
        }
        Some(shared)
    }

    /// A name or a short literal is no longer than a jump to it, and each copy keeps its place in the source map.
    fn is_repeatable(&self, branch: usize) -> bool {
        let (nodes, body) = (self.lowerer.nodes, self.branches[branch].body);
        let is_literal =
            matches!(nodes[body].kind, ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::String(_));
        (is_literal || nodes.as_word(body).is_some())
            && nodes[body].span.range().len() <= LONGEST_REPEATED_RESULT
    }

    fn share_condition(&mut self, branch: usize, condition: ExprId) {
        let (bindings, nodes) = (self.branches[branch].bindings, self.lowerer.nodes);
        let function = self.lowerer.lambda(
            nodes[bindings].iter().map(|binding| binding.word.name),
            |lowerer, parameters| {
                bindings
                    .ids()
                    .zip(parameters)
                    .for_each(|(binding, &parameter)| lowerer.bind(binding, parameter));
                lowerer.lower(condition)
            },
        );
        self.lowerer.symbols.suggest_name(function, name!("condition"));
        self.conditions.insert(branch, function);
    }

    fn with_joins(&mut self, decision: &Decision, shared: Vec<Target>) -> Block {
        self.labels =
            shared.iter().map(|&target| (target, self.lowerer.symbols.add_label())).collect();
        let mut block = self.code_of(decision, Target::Node(decision.root()));
        for target in shared {
            let parameters = if let Target::Body(branch) = target {
                self.parameters(branch)
            } else {
                Values::new()
            };
            let join = Statement::join(self.labels[&target], parameters, block);
            block = self.code_of(decision, target);
            block.statements.insert(0, join);
        }
        block
    }

    /// Binds the names of a branch to new variables.
    fn parameters(&mut self, branch: usize) -> Values {
        let parameter = |binding| {
            let parameter = self.lowerer.symbols.temporary();
            self.lowerer.bind(binding, parameter);
            parameter
        };
        self.branches[branch].bindings.ids().map(parameter).collect()
    }

    /// The values that the names of a branch have here.
    fn arguments(&mut self, branch: usize) -> Values {
        self.branches[branch]
            .bindings
            .ids()
            .map(|binding| self.lowerer.lower_binding(binding, self.at))
            .collect()
    }

    /// A block that starts with whatever `build` reads, and goes on as the block that it gives.
    fn block(&mut self, build: impl FnOnce(&mut Self) -> Block) -> Block {
        let (outer, known) = (std::mem::take(&mut self.lowerer.statements), self.places.mark());
        let mut block = build(self);
        self.places.forget_since(known);
        block.statements.splice(..0, std::mem::replace(&mut self.lowerer.statements, outer));
        block
    }

    fn ending_in(&self, terminator: Terminator) -> Block {
        Block { at: self.at, ..terminator.into() }
    }

    fn go_to(&mut self, decision: &Decision, target: Target) -> Block {
        let Some(&label) = self.labels.get(&target) else { return self.code_of(decision, target) };
        self.block(|tree| {
            let arguments = if let Target::Body(branch) = target {
                tree.arguments(branch)
            } else {
                Values::new()
            };
            tree.ending_in(Terminator::Jump(label, arguments))
        })
    }

    fn code_of(&mut self, decision: &Decision, target: Target) -> Block {
        self.block(|tree| match target {
            Target::Body(branch) => tree.body(branch),
            Target::Node(node) => match &decision.nodes[node] {
                Node::Fail => unreachable!("the match is exhaustive"),
                Node::Test { place, arms } => {
                    tree.test(decision, *place, &tree.arms(decision, arms))
                }
                &Node::Match { alternative, otherwise } => {
                    let alternative = &tree.matrix.alternatives[alternative];
                    if otherwise.is_none()
                        && tree.labels.contains_key(&Target::Body(alternative.branch))
                    {
                        tree.places.bind_unnamed(&alternative.names, tree.lowerer);
                    } else {
                        tree.places.bind(&alternative.names, tree.lowerer);
                    }
                    let holds = tree.condition(alternative.branch);
                    let body = tree.go_to(decision, Target::Body(alternative.branch));
                    let Some((holds, otherwise)) = holds.zip(otherwise) else { return body };
                    let otherwise = tree.go_to(decision, tree.target(decision, otherwise));
                    tree.guard(alternative.branch, Terminator::branch(holds, body, otherwise))
                }
            },
        })
    }

    fn guard(&self, branch: usize, terminator: Terminator) -> Block {
        Block { at: self.lowerer.position(self.branches[branch].span), ..terminator.into() }
    }

    fn body(&mut self, branch: usize) -> Block {
        let Branch { body, span, .. } = self.branches[branch];
        self.lowerer.block(Some(span), self.destination, |lowerer| lowerer.lower(body))
    }

    fn condition(&mut self, branch: usize) -> Option<Value> {
        let condition = self.branches[branch].condition?;
        let Some(&function) = self.conditions.get(&branch) else {
            return Some(self.lowerer.value(condition));
        };
        let operands = [function].into_iter().chain(self.arguments(branch));
        Some(self.lowerer.code(self.at).op(Op::Call(Effect::Any), operands))
    }

    fn test(
        &mut self,
        decision: &Decision,
        place: PlaceId,
        arms: &[(Vec<&Class>, Target)],
    ) -> Block {
        let Some(&first) = arms[0].0.first() else { return self.go_to(decision, arms[0].1) };
        let subject = self.places.subject(place, first, self.lowerer);
        let is_like_first =
            |(classes, _): &&(Vec<&Class>, _)| classes.first().is_some_and(|class| class.is_case());
        let count = arms.iter().take_while(is_like_first).count().max(1);
        let (mut cases, mut aliases) = (Vec::new(), Vec::new());
        for (position, (classes, target)) in arms[..count].iter().enumerate() {
            let scope = self.lowerer.scope;
            let mut constants = classes.iter().map(|class| places::case(class, scope));
            cases
                .extend(constants.next().map(|constant| (constant, self.go_to(decision, *target))));
            aliases.extend(constants.map(|constant| (constant, position)));
        }
        let mut default = self.block(|tree| tree.test(decision, place, &arms[count..]));
        if let [(constant @ Constant::Boolean(false), arm)] = &mut cases[..] {
            *constant = Constant::Boolean(true);
            std::mem::swap(arm, &mut default);
        }
        self.ending_in(Terminator::Switch(Box::new(Switch { subject, cases, aliases, default })))
    }
}
