//! The state of turning one item into JavaScript: the blocks that are open, and what each value is.

use smallvec::SmallVec;

use super::globals::Globals;
use super::locals::Locals;
use super::options::Options;
use crate::js::lean::{Arena, Expr, Region, Stmt};
use crate::keli::ir::{
    Census, Effect, Item, ItemKind, Label, Position, Symbols, Table, Value, Values,
};
use crate::name;
use crate::source::Name;

pub struct Emitter<'a> {
    pub js: &'a Arena,
    pub globals: &'a Globals<'a>,
    pub options: &'a Options<'a>,
    pub symbols: &'a Symbols,
    pub census: Census,
    pub slots: Table<Value, Slot<'a>>,
    /// For a temporary: the property that it was read from.
    pub hints: Table<Value, Option<Name>>,
    pub targets: Table<Label, Target>,
    pub frames: Vec<Frame<'a>>,
    /// Counts the frames that have been opened.
    pub clock: u32,
    /// Lambdas around the code at hand.
    pub lambdas: u32,
    /// JavaScript labels so far.
    pub labels: u32,
    /// The item is a constant that a bundler may drop.
    pub is_pure: bool,
    /// The item is a function.
    pub is_function: bool,
    /// Of the innermost function.
    pub function_region: Region,
    /// The constant whose variables are declared at the top level.
    pub owner: Option<Name>,
    pub locals: &'a mut Locals,
}

/// What a variable of the IR has become.
#[derive(Clone, Copy, Default)]
pub enum Slot<'a> {
    #[default]
    Unbound,
    Named(Name),
    /// Of the function that was opened at this time.
    Parameter(Name, u32),
    /// A variable of a loop that is still open.
    Changing(Name),
    /// The same as this constant or named variable.
    Alias(Value),
    /// An expression, made at this time, that waits for its one use.
    Pending(Operand<'a>, u32, Position),
}

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub expr: Expr<'a>,
    pub effect: Effect,
    /// How deep it is nested.
    pub height: u32,
}

pub type Statements<'a> = SmallVec<[Stmt<'a>; 4]>;

/// A block of JavaScript in the making.
pub struct Frame<'a> {
    pub kind: FrameKind,
    pub opened: u32,
    pub statements: Statements<'a>,
    /// The pending values that are not pure, in the order of their evaluation.
    pub ordered: Values,
    pub names: SmallVec<[Name; 4]>,
    /// The greatest effect and height of what its terminators use.
    pub effect: Effect,
    pub height: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FrameKind {
    /// The scope of a join point, which starts at once.
    Scope,
    /// It may not run.
    Arm,
    /// A loop or a function, which may run many times.
    Repeated,
}

/// A join point or a loop, while its jumps are emitted.
#[derive(Default)]
pub struct Target {
    pub parameters: Values,
    pub is_loop: bool,
    /// What a jump assigns. A join point's are declared by the first jump, in the frame at `home`.
    pub variables: SmallVec<[Option<Name>; 4]>,
    pub home: usize,
    pub jumps: u32,
    /// Present once a `break` or `continue` needs it.
    pub label: Option<Name>,
    /// The arguments of the only jump, if they are still in scope after it.
    pub direct: Option<Values>,
}

/// Where control goes from the block at hand.
#[derive(Clone, Copy, Default)]
pub struct Exits {
    /// By running off its end.
    pub next: Option<Label>,
    pub on_break: Option<Label>,
    pub on_continue: Option<Label>,
    /// The block's statements end up in the same JavaScript block as what follows `next`.
    pub is_spliced: bool,
}

impl<'a> Emitter<'a> {
    pub fn new(
        item: &'a Item,
        globals: &'a Globals<'a>,
        options: &'a Options<'a>,
        locals: &'a mut Locals,
        js: &'a Arena,
    ) -> Self {
        const USUAL_FRAMES: usize = 4;
        let census = Census::of(item);
        locals.enter(item, &census, globals);
        Self {
            js,
            globals,
            options,
            symbols: &item.symbols,
            census,
            slots: item.symbols.table(),
            hints: Table::default(),
            targets: Table::default(),
            frames: Vec::with_capacity(USUAL_FRAMES),
            clock: 0,
            lambdas: 0,
            labels: 0,
            is_pure: false,
            is_function: matches!(item.kind, ItemKind::Function(_)),
            function_region: None,
            owner: None,
            locals,
        }
    }

    pub fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("an item has a frame")
    }

    pub fn open(&mut self, kind: FrameKind) {
        self.clock += 1;
        let (statements, ordered, names, effect, height) = Default::default();
        self.frames.push(Frame {
            kind,
            opened: self.clock,
            statements,
            ordered,
            names,
            effect,
            height,
        });
    }

    /// Ends a frame that gets braces of its own.
    pub fn close(&mut self) -> Frame<'a> {
        let frame = self.frames.pop().expect("it was opened");
        frame.names.iter().for_each(|&name| self.locals.release(name));
        frame
    }

    /// Ends a frame whose statements may join those of the one around it.
    pub fn close_spliced(&mut self) -> Frame<'a> {
        let frame = self.frames.pop().expect("it was opened");
        self.frame().names.extend_from_slice(&frame.names);
        frame
    }

    /// The innermost frame that was open at this time.
    pub fn home_of(&self, time: u32) -> usize {
        self.frames.iter().rposition(|frame| frame.opened <= time).unwrap_or(0)
    }

    /// A name for the value that stays taken as long as the frame at `home` is open.
    pub fn declare(&mut self, value: Value, home: usize) -> Name {
        let wanted = self.symbols.variable(value).and_then(|variable| variable.name);
        self.declare_as(wanted.or(self.hints[value]).unwrap_or(name!("value")), home)
    }

    pub fn declare_as(&mut self, wanted: Name, home: usize) -> Name {
        let is_at_top_level =
            || self.frames[1..=home].iter().all(|frame| frame.kind != FrameKind::Repeated);
        let name = match self.owner.filter(|_| home == 0 || is_at_top_level()) {
            Some(owner) => self.locals.declare_at_top_level(owner, wanted, self.globals),
            None => self.locals.declare(wanted),
        };
        self.frames[home].names.push(name);
        name
    }

    pub fn innermost(&self) -> usize {
        self.frames.len() - 1
    }
}

impl<'a> Operand<'a> {
    pub fn atom(expr: Expr<'a>) -> Self {
        Self { expr, effect: Effect::Pure, height: 0 }
    }
}
