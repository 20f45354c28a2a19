//! What the passes that turn recursion into a loop have in common.

use rustc_hash::FxHashSet;

use crate::keli::ir::{
    Block, Global, Item, Label, Let, Loop, Op, Statement, Symbols, Table, Terminator, Value, Values,
};

pub fn as_self_call<'a>(
    statement: &'a Statement,
    own: Global,
    symbols: &Symbols,
) -> Option<&'a Let> {
    statement.as_let().filter(|call| call.callee(symbols) == Some(own))
}

/// The position of the block's last call to `own`, if nothing after it leads to another or to a join
/// point further out. What follows the call is then its whole continuation.
pub fn final_call(block: &Block, own: Global, symbols: &Symbols) -> Option<usize> {
    let position = block
        .statements
        .iter()
        .rposition(|statement| as_self_call(statement, own, symbols).is_some())?;
    let (mut inner, mut is_closed) = (FxHashSet::default(), true);
    let mut inspect = |part: &Block, from: usize| {
        for statement in &part.statements[from..] {
            is_closed &= as_self_call(statement, own, symbols).is_none();
            inner.extend(if let Statement::Join(join) = statement {
                Some(join.label)
            } else {
                None
            });
        }
        match &part.terminator {
            Terminator::Loop(repeat) => _ = inner.insert(repeat.label),
            Terminator::Jump(label, _) => is_closed &= inner.contains(label),
            _ => {}
        }
    };
    inspect(block, position + 1);
    let scopes =
        block.statements[position + 1..].iter().filter(|statement| statement.as_let().is_none());
    for part in scopes.filter_map(Statement::block).chain(block.terminator.blocks()) {
        part.walk_own(&mut |part| inspect(part, 0));
    }
    is_closed.then_some(position)
}

pub fn is_tail_call(block: &Block, position: usize) -> bool {
    let result = block.statements[position].as_let().map(|call| call.result);
    position + 1 == block.statements.len()
        && matches!(block.terminator, Terminator::Return(value) if Some(value) == result)
}

/// If all that follows the call is to put its result into new objects and arrays, one inside the next,
/// and to return the last: their positions. What goes beside it may be read, but have no other effect.
pub fn constructors_around(block: &Block, position: usize) -> Option<Vec<usize>> {
    let (mut value, mut constructors) = (block.statements[position].as_let()?.result, Vec::new());
    let mut wrapped = Values::new();
    for (index, statement) in block.statements.iter().enumerate().skip(position + 1) {
        let binding = statement.as_let().filter(|binding| binding.op.effect().is_removable())?;
        let mut uses = Values::new();
        statement.for_each_use(&mut |used| {
            uses.extend((used == value || wrapped.contains(&used)).then_some(used))
        });
        match (&uses[..], &binding.op) {
            ([], _) => continue,
            ([only], Op::Object(_) | Op::Array) if *only == value => {}
            ([_], Op::With(_)) if binding.operands[1] == value => {}
            _ => return None,
        }
        wrapped.push(std::mem::replace(&mut value, binding.result));
        constructors.push(index);
    }
    let is_returned = matches!(block.terminator, Terminator::Return(result) if result == value);
    (is_returned && !constructors.is_empty()).then_some(constructors)
}

/// Whether the function calls itself at most once on any path.
pub fn is_linear(body: &Block, own: Global, symbols: &Symbols) -> bool {
    most_calls(body, own, symbols, &mut Table::default()) <= 1
}

/// `after` holds the answer for the body of each join point in scope.
fn most_calls(block: &Block, own: Global, symbols: &Symbols, after: &mut Table<Label, u32>) -> u32 {
    let inner = block.terminator.blocks().map(|inner| most_calls(inner, own, symbols, after)).max();
    let mut most = match &block.terminator {
        Terminator::Jump(label, _) => after[*label],
        Terminator::Loop(repeat)
            if repeat.body.any_let(|call| call.callee(symbols) == Some(own)) =>
        {
            2
        }
        _ => inner.unwrap_or(0),
    };
    for statement in block.statements.iter().rev() {
        most += u32::from(as_self_call(statement, own, symbols).is_some());
        if let Statement::Join(join) = statement {
            after[join.label] = most;
            most = most_calls(&join.scope, own, symbols, after);
        }
    }
    most
}

/// The loop that a function's body becomes.
pub struct SelfLoop {
    label: Label,
    own: Global,
    /// The parameters that some call changes, with their positions.
    changing: Vec<(usize, Value)>,
    /// Further state that the loop carries.
    extras: Values,
}

impl SelfLoop {
    pub fn new(item: &mut Item, own: Global, extras: Values) -> Self {
        let parameters = &item.function.parameters;
        let mut changes = vec![false; parameters.len()];
        item.function.body.walk_own(&mut |block| {
            for call in block.lets().filter(|call| call.callee(&item.symbols) == Some(own)) {
                let pairs = parameters.iter().zip(call.arguments());
                pairs.zip(&mut changes).for_each(|((old, new), changes)| *changes |= old != new);
            }
        });
        let changing = parameters
            .iter()
            .copied()
            .enumerate()
            .filter(|&(position, _)| changes[position])
            .collect();
        Self { label: item.symbols.add_label(), own, changing, extras }
    }

    pub fn changes(&self, parameter: Value) -> bool {
        self.changing.iter().any(|&(_, changing)| changing == parameter)
    }

    /// The next iteration, in place of `call`. A merged function's call may leave out the last arguments.
    pub fn next(&self, call: &Let, extras: &[Value]) -> Terminator {
        let argument = |&(position, old): &(usize, Value)| {
            call.arguments().get(position).copied().unwrap_or(old)
        };
        Terminator::jump(
            self.label,
            self.changing.iter().map(argument).chain(extras.iter().copied()),
        )
    }

    /// Says whether the block ended in a tail call.
    pub fn replace_tail_call(&self, block: &mut Block, symbols: &Symbols) -> bool {
        let last = block.statements.last().and_then(|last| as_self_call(last, self.own, symbols));
        let Some(call) = last.filter(|_| is_tail_call(block, block.statements.len() - 1)) else {
            return false;
        };
        (block.terminator, block.at) = (self.next(call, &self.extras), call.at);
        block.statements.pop();
        true
    }

    /// Makes the body the loop, which starts with these values for the extras.
    pub fn close(self, item: &mut Item, initial_extras: &[Value]) {
        let Item { function, symbols, .. } = item;
        let mut initial = Values::new();
        for &(position, parameter) in &self.changing {
            function.parameters[position] =
                symbols.add_variable(symbols.variable(parameter).unwrap_or_default());
            initial.push(function.parameters[position]);
        }
        initial.extend_from_slice(initial_extras);
        let parameters =
            self.changing.iter().map(|&(_, parameter)| parameter).chain(self.extras).collect();
        let body = std::mem::take(&mut function.body);
        (function.body.at, function.body.span) = (body.at, body.span);
        let repeat =
            Loop { label: self.label, parameters, initial, body: Block { span: None, ..body } };
        function.body.terminator = Terminator::Loop(Box::new(repeat));
    }
}
