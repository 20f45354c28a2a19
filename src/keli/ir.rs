//! The core IR: A-normal form with join points (Maurer et al., "Compiling without continuations").
//!
//! Every operand is a [`Value`], so the order of evaluation is the order of statements. Each variable is
//! bound once. Control flow is structured: a block ends in a [`Terminator`], and paths meet again only at
//! a [`Join`], which comes after them, or at the head of a [`Loop`], which is around them.
//!
//! ```text
//! join j0(size) {                   let size;
//!   v1 = tag_of box                 if (box._tag === "Box.With") {
//!   switch v1 {                       size = box._value;
//!     "Box.With" => …jump j0(v2)    } else {
//!     _ => jump j0(0)                 size = 0;
//!   }                               }
//! }                                 return size + 1;
//! v3 = size + 1
//! return v3
//! ```
//!
//! A join point's body is the rest of its block, so a chain of matches is flat however long it is.

mod builder;
mod census;
mod contents;
mod copy;
mod display;
mod operation;
mod symbols;
mod validate;
mod walk;

use smallvec::SmallVec;

pub use self::builder::Builder;
pub use self::census::Census;
pub use self::contents::Contents;
pub use self::copy::Copier;
pub use self::operation::{
    Comparand, Effect, Foreign, Layout, NATIVE_ORDER, Op, Properties, fill_holes,
};
pub use self::symbols::{Constant, Global, Label, Shared, Symbols, Table, Value, Variable};
pub use self::validate::debug_validate;
use super::resolve::Scope;
use crate::js::names::declarable;
use crate::source::{FileId, Name, Span};

#[derive(Default)]
pub struct Module {
    /// In an order that can run.
    pub items: Vec<Item>,
    pub exports: Vec<(Name, Global)>,
    /// The Keli modules to load. One stays when its uses go: its constants may have effects.
    pub imports: Vec<FileId>,
    /// Every `ffi.import`, in the order of loading. One stays when its uses go, since loading is an effect.
    pub foreign_imports: Vec<Global>,
    /// Once it is linked: the globals that its items use, in the order of their first use. One may repeat.
    pub used: Vec<Global>,
}

/// A declaration at the top level. Items refer to one another by [`Global`]s alone.
#[derive(Clone)]
pub struct Item {
    pub kind: ItemKind,
    pub symbols: Symbols,
    /// Only that of an [`ItemKind::Function`] has parameters.
    pub function: Function,
    /// Of its name.
    pub at: Position,
    /// Absent until the optimiser has looked, and again after any change.
    pub contents: Option<Contents>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Function(Global),
    /// A bundler may drop a constant that `is_pure` if nothing uses it.
    Constant {
        global: Global,
        is_pure: bool,
    },
    /// `= expr`, which runs for its effects.
    Evaluated,
}

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Default, Hash)]
pub struct Function {
    pub parameters: Values,
    pub body: Block,
}

#[derive(Clone, Default, Hash)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub terminator: Terminator,
    /// Of the terminator.
    pub at: Position,
    /// The branch or body that it stands for, if that is in the module's own text.
    pub span: Option<Span>,
}

#[derive(Clone, Hash)]
pub enum Statement {
    Let(Let),
    Join(Box<Join>),
}

#[derive(Clone, Hash)]
pub struct Let {
    pub result: Value,
    pub op: Op,
    pub operands: Values,
    pub at: Position,
}

/// Runs `scope`. A jump from there to `label` binds the parameters, and goes on with the next statement.
#[derive(Clone, Hash)]
pub struct Join {
    pub label: Label,
    pub parameters: Values,
    pub scope: Block,
}

#[derive(Clone, Default, Hash)]
pub enum Terminator {
    /// Leaves the innermost function.
    Return(Value),
    Jump(Label, Values),
    Switch(Box<Switch>),
    Loop(Box<Loop>),
    /// Throws an `Error` with this message.
    Throw(Value),
    /// Stands in while a block is being built or rewritten. No valid IR has one.
    #[default]
    Open,
}

/// A condition is a switch with the one case `true`.
#[derive(Clone, Hash)]
pub struct Switch {
    pub subject: Value,
    pub cases: Vec<(Constant, Block)>,
    /// Further constants, each with the position of the case whose arm it shares.
    pub aliases: Vec<(Constant, usize)>,
    pub default: Block,
}

/// A join point that jumps to itself. It is entered with the `initial` values.
#[derive(Clone, Hash)]
pub struct Loop {
    pub label: Label,
    pub parameters: Values,
    pub initial: Values,
    pub body: Block,
}

/// An offset into the module's own text. What the compiler makes up has none.
pub type Position = Option<u32>;

impl Item {
    pub fn global(&self) -> Option<Global> {
        match self.kind {
            ItemKind::Function(global) | ItemKind::Constant { global, .. } => Some(global),
            ItemKind::Evaluated => None,
        }
    }

    /// Replaces each operation that `is_chosen` by the statements that `expand` makes of it. Says
    /// whether there was any.
    pub fn expand(
        &mut self,
        is_chosen: impl Fn(&Let, &Symbols) -> bool,
        mut expand: impl FnMut(Let, &mut Builder),
    ) -> bool {
        let (symbols, mut has_changed) = (&mut self.symbols, false);
        self.function.body.rewrite(&mut |block| {
            if !block.lets().any(|binding| is_chosen(binding, symbols)) {
                return;
            }
            has_changed = true;
            for statement in std::mem::take(&mut block.statements) {
                match statement {
                    Statement::Let(binding) if is_chosen(&binding, symbols) => {
                        let at = binding.at;
                        expand(
                            binding,
                            &mut Builder { symbols, statements: &mut block.statements, at },
                        );
                    }
                    _ => block.statements.push(statement),
                }
            }
        });
        has_changed
    }

    /// For a function or a constant that the compiler makes up.
    pub fn generated_name(&self, suffix: &str, scope: Scope) -> Name {
        let own = match self.global() {
            Some(Global::Function(id)) => scope.function(id).plain_export(),
            Some(Global::Generated { name, .. }) => name,
            _ => return Name::new(suffix),
        };
        Name::joined([&*declarable(own.as_str()), suffix], "$")
    }

    /// The constants that its code mentions, in order and with repeats.
    pub fn for_each_constant<'a>(&'a self, mut visit: impl FnMut(&'a Constant)) {
        self.function.body.for_each_use(&mut |value| {
            self.symbols.constant(value).into_iter().for_each(&mut visit);
        });
    }
}

/// Cuts items into chunks that are worth a thread.
pub fn chunks(items: &mut [Item]) -> Vec<&mut [Item]> {
    const VALUES_PER_CHUNK: usize = 2 << 10;
    let mut values = 0;
    let fills_chunk = |item: &Item| {
        values += item.symbols.len();
        let is_full = values >= VALUES_PER_CHUNK;
        values *= usize::from(!is_full);
        is_full
    };
    items.split_inclusive_mut(fills_chunk).collect()
}

impl Let {
    /// The global that it calls, if it is a direct call.
    pub fn callee(&self, symbols: &Symbols) -> Option<Global> {
        match (&self.op, symbols.constant(*self.operands.first()?)?) {
            (Op::Call(_), Constant::Global(global)) => Some(*global),
            _ => None,
        }
    }

    /// The operands of a call after the callee.
    pub fn arguments(&self) -> &[Value] {
        &self.operands[1..]
    }
}

impl Statement {
    pub fn as_let(&self) -> Option<&Let> {
        match self {
            Self::Let(binding) => Some(binding),
            Self::Join(_) => None,
        }
    }

    pub fn join(label: Label, parameters: impl IntoIterator<Item = Value>, scope: Block) -> Self {
        Self::Join(Box::new(Join { label, parameters: parameters.into_iter().collect(), scope }))
    }

    pub fn copy(result: Value, source: Value) -> Self {
        Self::Let(Let { result, op: Op::Copy, operands: Values::from_slice(&[source]), at: None })
    }
}

impl Terminator {
    pub fn jump(label: Label, arguments: impl IntoIterator<Item = Value>) -> Self {
        Self::Jump(label, arguments.into_iter().collect())
    }

    pub fn switch(subject: Value, cases: Vec<(Constant, Block)>, default: Block) -> Self {
        Self::Switch(Box::new(Switch { subject, cases, aliases: Vec::new(), default }))
    }

    pub fn branch(condition: Value, then: Block, otherwise: Block) -> Self {
        Self::switch(condition, vec![(Constant::Boolean(true), then)], otherwise)
    }
}

impl Switch {
    /// The position of the case that takes this value, unless the default does.
    pub fn case_for(&self, value: &Constant) -> Option<usize> {
        let alias = || self.aliases.iter().find(|(alias, _)| alias == value).map(|&(_, case)| case);
        self.cases.iter().position(|(case, _)| case == value).or_else(alias)
    }

    /// Its constant and its arm, if it has one test.
    pub fn only_case(&self) -> Option<&(Constant, Block)> {
        self.cases.first().filter(|_| self.cases.len() == 1 && self.aliases.is_empty())
    }
}

impl From<Terminator> for Block {
    fn from(terminator: Terminator) -> Self {
        Self { terminator, ..Self::default() }
    }
}
