//! Scalar replacement: a join point or a loop that is only ever passed new objects of one layout, and
//! only reads them, takes their properties instead.
//!
//! An object that finally leaves is built on its way out. By then no other name for it is in scope,
//! so nothing can tell.
//!
//! ```text
//! loop j0(state) from (object[low, high](0, 9)) {        loop j0(low, high) from (0, 9) {
//!   v2 = get.low(state)                             →      v2 = copy(low)
//!   … jump j0(object[low, high](v3, v4))                   … jump j0(v3, v4)
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use crate::keli::ir::{
    Block, Builder, Constant, Item, Label, Layout, Op, Statement, Symbols, Table, Terminator,
    Value, Values,
};
use crate::name;

/// An object with more properties stays whole.
const WIDEST: usize = 8;

pub fn run(item: &mut Item, _: Context) -> bool {
    let mut survey = Survey::default();
    survey.block(&item.function.body, 0);
    let layouts = survey.layouts();
    if layouts.is_empty() {
        return false;
    }
    let Item { function, symbols, .. } = item;
    let mut parameters: Vec<_> = layouts.into_iter().collect();
    parameters.sort_by_key(|&(parameter, _)| parameter);
    let mut parts = FxHashMap::default();
    for (parameter, layout) in parameters {
        let name =
            |&key| if key == name!("_value") { symbols.temporary() } else { symbols.named(key) };
        parts.insert(parameter, (layout.keys.iter().map(name).collect(), layout));
    }
    let rewriter = Rewriter { parts, survey };
    function.body.rewrite(&mut |block| rewriter.block(block, symbols));
    true
}

#[derive(Default)]
struct Survey {
    clock: u32,
    /// When each label came into scope, and its parameters.
    labels: Table<Label, (u32, Values)>,
    /// When each parameter was bound.
    parameters: FxHashMap<Value, u32>,
    /// With the loops around each, since one that a loop passes again and again is not new.
    objects: FxHashMap<Value, (Layout, Values, u32)>,
    edges: Vec<Edge>,
    /// The uses that neither read a property nor return or pass the value.
    other_uses: Table<Value, u32>,
    uses: Table<Value, u32>,
    is_read: Table<Value, bool>,
}

struct Edge {
    argument: Value,
    parameter: Value,
    label: Label,
    loops: u32,
}

impl Survey {
    fn block(&mut self, block: &Block, loops: u32) {
        for statement in &block.statements {
            match statement {
                Statement::Join(join) => {
                    self.open(join.label, &join.parameters);
                    self.block(&join.scope, loops);
                    self.bind(&join.parameters);
                }
                Statement::Let(binding) => {
                    for &operand in &binding.operands {
                        self.uses[operand] += 1;
                        match binding.op {
                            Op::Get(_) => self.is_read[operand] = true,
                            _ => self.other_uses[operand] += 1,
                        }
                    }
                    match &binding.op {
                        Op::Object(layout) if layout.keys.len() <= WIDEST => {
                            self.objects.insert(
                                binding.result,
                                (layout.clone(), binding.operands.clone(), loops),
                            );
                        }
                        op if let Some(function) = op.function() => {
                            let first_inner = self.clock;
                            self.block(&function.body, loops + 1);
                            function.body.for_each_use(&mut |used| {
                                self.other_uses[used] += u32::from(
                                    self.parameters
                                        .get(&used)
                                        .is_some_and(|&bound| bound <= first_inner),
                                );
                            });
                        }
                        _ => {}
                    }
                }
            }
        }
        block.terminator.operands().iter().for_each(|&operand| self.uses[operand] += 1);
        match &block.terminator {
            Terminator::Jump(label, arguments) => self.pass(arguments, *label, loops),
            Terminator::Loop(repeat) => {
                self.bind(&repeat.parameters);
                self.open(repeat.label, &repeat.parameters);
                self.pass(&repeat.initial, repeat.label, loops);
                self.block(&repeat.body, loops + 1);
            }
            Terminator::Switch(switch) => {
                self.other_uses[switch.subject] += 1;
                block.terminator.blocks().for_each(|arm| self.block(arm, loops));
            }
            _ => {}
        }
    }

    fn open(&mut self, label: Label, parameters: &Values) {
        self.clock += 1;
        self.labels[label] = (self.clock, parameters.clone());
    }

    fn bind(&mut self, parameters: &[Value]) {
        self.clock += 1;
        self.parameters.extend(parameters.iter().map(|&parameter| (parameter, self.clock)));
    }

    fn pass(&mut self, arguments: &[Value], label: Label, loops: u32) {
        let pairs = arguments.iter().zip(&self.labels[label].1);
        self.edges.extend(pairs.map(|(&argument, &parameter)| Edge {
            argument,
            parameter,
            label,
            loops,
        }));
    }

    /// The parameters to replace. Each starts out with the layout of an object that reaches it, and is
    /// given up until all that remain agree.
    fn layouts(&self) -> FxHashMap<Value, Layout> {
        let (mut layouts, mut earliest) =
            (FxHashMap::<Value, Layout>::default(), self.parameters.clone());
        for Edge { argument, parameter, .. } in self.edges.iter().chain(&self.edges) {
            let layout =
                self.objects.get(argument).map(|(layout, ..)| layout).or(layouts.get(argument));
            if let (Some(layout), 0) = (layout, self.other_uses[*parameter]) {
                layouts.insert(*parameter, layout.clone());
            }
        }
        if !layouts.keys().any(|&parameter| self.is_read[parameter]) {
            return FxHashMap::default();
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for edge @ Edge { argument, parameter, label, .. } in &self.edges {
                let offered = layouts.get(argument).or_else(|| self.new_object(edge));
                match (layouts.get(parameter), layouts.contains_key(argument)) {
                    (Some(wanted), _) if offered != Some(wanted) => _ = layouts.remove(parameter),
                    (Some(_), true) if earliest[argument] < earliest[parameter] => {
                        _ = earliest.insert(*parameter, earliest[argument])
                    }
                    // Only a jump to a label from further out ends the scope of all its names.
                    (None, true) if self.labels[*label].0 >= earliest[argument] => {
                        _ = layouts.remove(argument)
                    }
                    _ => continue,
                }
                has_changed = true;
            }
        }
        layouts
    }

    fn new_object(&self, edge: &Edge) -> Option<&Layout> {
        let (layout, _, loops) = self.objects.get(&edge.argument)?;
        (*loops == edge.loops && self.uses[edge.argument] == 1).then_some(layout)
    }
}

struct Rewriter {
    /// The variables that stand for the properties of each replaced parameter.
    parts: FxHashMap<Value, (Values, Layout)>,
    survey: Survey,
}

impl Rewriter {
    fn block(&self, block: &mut Block, symbols: &mut Symbols) {
        for statement in &mut block.statements {
            match statement {
                Statement::Join(join) => join.parameters = self.spread(&join.parameters),
                Statement::Let(binding) => {
                    if let Op::Get(key) = binding.op
                        && let Some((parts, layout)) = self.parts.get(&binding.operands[0])
                    {
                        // A read of another tag's property is in an arm that never runs.
                        let part = layout.position(key).map(|position| parts[position]);
                        binding.operands[0] =
                            part.unwrap_or_else(|| symbols.add_constant(Constant::Undefined));
                        binding.op = Op::Copy;
                    }
                }
            }
        }
        let mut code = Builder { symbols, statements: &mut block.statements, at: block.at };
        match &mut block.terminator {
            Terminator::Return(value) => *value = self.whole(*value, &mut code),
            Terminator::Jump(label, arguments) => {
                *arguments = self.arguments(arguments, *label, &mut code)
            }
            Terminator::Loop(repeat) => {
                repeat.initial = self.arguments(&repeat.initial, repeat.label, &mut code);
                repeat.parameters = self.spread(&repeat.parameters);
            }
            _ => {}
        }
    }

    fn spread(&self, parameters: &[Value]) -> Values {
        let parts = |parameter| {
            self.parts.get(parameter).map_or(std::slice::from_ref(parameter), |(parts, _)| parts)
        };
        parameters.iter().flat_map(parts).copied().collect()
    }

    fn arguments(&self, arguments: &[Value], label: Label, code: &mut Builder) -> Values {
        let mut spread = Values::new();
        for (argument, parameter) in arguments.iter().zip(&self.survey.labels[label].1) {
            match (self.parts.contains_key(parameter), self.parts.get(argument)) {
                (false, _) => spread.push(self.whole(*argument, code)),
                (true, Some((parts, _))) => spread.extend_from_slice(parts),
                (true, None) => spread.extend_from_slice(&self.survey.objects[argument].1),
            }
        }
        spread
    }

    fn whole(&self, value: Value, code: &mut Builder) -> Value {
        match self.parts.get(&value) {
            Some((parts, layout)) => code.op(Op::Object(layout.clone()), parts.clone()),
            None => value,
        }
    }
}
