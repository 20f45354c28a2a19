//! Merges functions that end in calls of one another into one, which calls only itself.
//!
//! A call counts if it is a tail call, or the last thing evaluated in the value that is returned. The
//! passes for self-recursion then make a loop of the merged function.
//!
//! ```text
//! @ping(n) { … call(@pong, v2) }         @ping(n) { call(@ping$pong, 0, n) }
//! @pong(n) { … call(@ping, v2) }    →    @pong(n) { call(@ping$pong, 1, n) }
//!                                        @ping$pong(turn, argument) { switch turn { 0 => … } }
//! ```

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Context;
use crate::js::names::declarable;
use crate::keli::graph;
use crate::keli::ir::{
    Block, Builder, Constant, Contents, Copier, Function, Global, Item, ItemKind, Label, Op,
    Statement, Symbols, Table, Terminator, Values,
};
use crate::name;
use crate::source::Name;

pub fn run(items: &mut Vec<Item>, context: Context) {
    if context.skips("mutual_recursion") {
        return;
    }
    let may_take_part = |item: &Item| {
        matches!(item.kind, ItemKind::Function(_)) && item.may_hold(Contents::PROGRAM_CALL)
    };
    let functions = items.iter().zip(0..).filter(|(item, _)| may_take_part(item));
    let positions: FxHashMap<_, u32> =
        functions.filter_map(|(item, position)| Some((item.global()?, position))).collect();
    let callees_of = |item: &Item| {
        let mut finder = CallFinder {
            symbols: &item.symbols,
            returned_parameters: Table::default(),
            callees: SmallVec::new(),
        };
        if may_take_part(item) {
            finder.block(&item.function.body);
        }
        finder.callees.iter().filter_map(|callee| positions.get(callee).copied()).collect()
    };
    let (edges, count): (Vec<SmallVec<[u32; 4]>>, _) =
        (items.iter().map(callees_of).collect(), items.len());
    graph::visit_components(
        count,
        0..count,
        |index| &edges[index],
        |group| {
            if group.len() > 1 {
                let merged = merge(items, group, context);
                group.iter().for_each(|&member| items[member as usize].contents = None);
                group
                    .iter()
                    .map(|&member| &items[member as usize])
                    .chain([&merged])
                    .for_each(|item| context.report("mutual_recursion", item));
                items.push(merged);
            }
        },
    );
}

struct CallFinder<'a> {
    symbols: &'a Symbols,
    /// For each join point, the positions of the parameters that end up in the result.
    returned_parameters: Table<Label, Vec<usize>>,
    callees: SmallVec<[Global; 4]>,
}

impl CallFinder<'_> {
    /// Walks back from the end, for as long as nothing has an effect.
    fn block(&mut self, block: &Block) {
        // Searching all the parts of a huge literal would take quadratic time.
        const NEAREST: usize = 256;
        block.terminator.blocks().for_each(|inner| self.block(inner));
        let mut returned: Values = match &block.terminator {
            Terminator::Return(value) => Values::from_slice(&[*value]),
            Terminator::Jump(label, arguments) => self.returned_parameters[*label]
                .iter()
                .map(|&position| arguments[position])
                .collect(),
            _ => Values::new(),
        };
        for statement in block.statements.iter().rev() {
            match statement {
                Statement::Join(join) => {
                    let positions = (0..join.parameters.len())
                        .filter(|&position| returned.contains(&join.parameters[position]));
                    self.returned_parameters[join.label] = positions.collect();
                    self.block(&join.scope);
                    returned.clear();
                }
                Statement::Let(binding) => {
                    let is_returned =
                        returned.iter().rev().take(NEAREST).any(|&value| value == binding.result);
                    match &binding.op {
                        Op::Object(_) | Op::Array | Op::With(_) | Op::Get(_) if is_returned => {
                            returned.extend_from_slice(&binding.operands)
                        }
                        op if op.effect().is_removable() => {}
                        _ => {
                            self.callees
                                .extend(binding.callee(self.symbols).filter(|_| is_returned));
                            returned.clear();
                        }
                    }
                }
            }
        }
    }
}

/// Leaves each member as a call of the merged function, and returns that.
fn merge(items: &mut [Item], group: &[u32], context: Context) -> Item {
    let members: Vec<_> =
        group.iter().filter_map(|&member| items[member as usize].global()).collect();
    let global = Global::generated(name_for(&members, context), ("merged", members[0]));
    let turns: FxHashMap<_, _> = members.into_iter().zip((0..).map(f64::from)).collect();
    let mut symbols = Symbols::default();
    let width = group.iter().map(|&member| items[member as usize].function.parameters.len()).max();
    let names = [name!("turn")]
        .into_iter()
        .chain(std::iter::repeat_n(name!("argument"), width.unwrap_or(0)));
    let parameters: Values = names.map(|name| symbols.named(name)).collect();
    let mut cases = Vec::new();
    for (&member, turn) in group.iter().zip((0..).map(f64::from)) {
        let item = &mut items[member as usize];
        let Function { parameters: own, mut body } =
            Copier::between(&item.symbols, &mut symbols).function(&item.function);
        body.statements.splice(
            ..0,
            own.iter().zip(&parameters[1..]).map(|(&own, &shared)| Statement::copy(own, shared)),
        );
        cases.push((Constant::Number(turn), body));
        forward(item, global, turn);
    }
    let (_, last) = cases.pop().expect("a group has members");
    let mut body = Block::from(Terminator::switch(parameters[0], cases, last));
    body.rewrite_own(&mut |block| {
        for call in block.lets_mut() {
            if let Some(&turn) = call.callee(&symbols).and_then(|callee| turns.get(&callee)) {
                call.operands[0] = symbols.add_constant(Constant::Number(turn));
                call.operands.insert(0, symbols.add_global(global));
            }
        }
    });
    Item {
        contents: None,
        kind: ItemKind::Function(global),
        symbols,
        function: Function { parameters, body },
        at: None,
    }
}

fn forward(member: &mut Item, merged: Global, turn: f64) {
    let Item { function, symbols, at, .. } = member;
    let body = Builder { symbols, statements: &mut Vec::new(), at: *at }.block(|code| {
        let turn = code.constant(Constant::Number(turn));
        Terminator::Return(
            code.call(merged, [turn].into_iter().chain(function.parameters.iter().copied())),
        )
    });
    function.body = body;
}

fn name_for(members: &[Global], context: Context) -> Name {
    let names = members.iter().take(2).filter_map(|member| match *member {
        Global::Function(id) => {
            Some(declarable(context.scope.function(id).plain_export().as_str()))
        }
        Global::Generated { name, .. } => Some(name.as_str().into()),
        _ => None,
    });
    Name::new(&format!("{}$loop", names.collect::<Vec<_>>().join("$")))
}
