//! The IR: JavaScript's own constructs, with names still symbolic and blocks that have a value.
//!
//! An operand is always a plain JavaScript expression. Whatever needs statements (a `Switch`, a
//! `Loop`, an `If` with statements inside) stands only as the result of a block or the whole value
//! of a statement.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::js::Wtf8Atom;
use crate::js::ast::BinaryOp;
use crate::keli::foreign::Template;
use crate::keli::resolve::{DefinitionId, FunctionId};
use crate::keli::syntax::Id;
use crate::source::{FileId, Name};

/// A run of top-level items. Parts share nothing, so they are made and printed side by side.
#[derive(Default)]
pub struct Part {
    /// The part with copies from the standard library, and the unions' shapes, is number 0.
    pub number: u32,
    /// Dictionaries and large shapes.
    pub shared: Vec<Item>,
    pub items: Vec<Item>,
    /// The evaluated declarations.
    pub effects: Vec<Item>,
    pub locals: Vec<Local>,
}

pub type LocalId = Id<Local>;
pub type Locals = SmallVec<[LocalId; 4]>;

pub struct Local {
    /// What it would like to be called.
    pub name: Name,
    /// Lambdas around its declaration.
    pub lambdas: u32,
    pub is_used: bool,
    /// A closure may read it later, so a loop must not reuse it.
    pub is_captured: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Global {
    /// A constant, or a union as the object of its tags.
    Definition(DefinitionId),
    Function(FunctionId),
    /// The export of a JavaScript module.
    Import {
        specifier: Name,
        name: Name,
    },
    /// The function that describes a union at run time.
    Shape(DefinitionId),
    /// The export with this name that picks among overloads.
    Overloads(Name),
    /// A dictionary or a merged loop: the nth of its part, with the name that it would like.
    Generated {
        index: u32,
        name: Name,
    },
}

pub struct Item {
    /// Absent for an evaluated declaration.
    pub global: Option<Global>,
    pub kind: ItemKind,
    /// The globals that it refers to, which its locals must not hide.
    pub uses: Vec<Global>,
    /// The names that its foreign code uses or declares, which its locals must avoid too.
    pub reserved: Vec<Name>,
    pub at: Option<u32>,
}

pub enum ItemKind {
    Function(Lambda),
    /// A bundler may drop a constant that `is_pure` if nothing uses it.
    Constant {
        value: Block,
        is_pure: bool,
    },
    Effect(Block),
}

#[derive(Clone, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub result: Expr,
}

#[derive(Clone)]
pub enum Statement {
    Bind(LocalId, Expr),
    /// Like `Bind`, for a local that is assigned later.
    Declare(LocalId, Expr),
    /// The target is a local, a `Get` or an `Index`.
    Assign(Expr, Expr),
    Run(Expr),
}

/// Each `at` is the offset in the source that the node maps to.
#[derive(Clone, Default)]
pub enum Expr {
    #[default]
    Undefined,
    Boolean(bool),
    Number(f64),
    String(Wtf8Atom),
    Local(LocalId),
    Global(Global),
    Array(Vec<Expr>),
    Object(Fields),
    /// `{ ...object, key: value }`
    Spread(Box<(Expr, Name, Expr)>),
    Get(Box<Expr>, Name),
    Index(Box<[Expr; 2]>),
    /// An operator of the standard library or the compiler, never one of the user's foreign code.
    Binary(BinaryOp, Box<[Expr; 2]>),
    Call {
        callee: Box<Expr>,
        arguments: Vec<Expr>,
        at: Option<u32>,
    },
    Lambda(Box<Lambda>),
    Foreign(Box<Foreign>),
    If(Box<If>),
    Switch(Box<Switch>),
    /// Runs the block until it gives a result other than `Continue`.
    Loop(Box<Block>),
    Continue,
    /// A part of a returned value that is read only after the recursive call beside it. Making the
    /// loop takes these out again.
    AfterCall(Box<Expr>),
}

/// What evaluating an expression can do, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It may be dropped, or moved anywhere.
    Pure,
    /// It reads a property, which foreign code can assign. It may be dropped, or moved past other reads.
    Reads,
    Any,
}

pub type Fields = Vec<(Name, Expr)>;

#[derive(Clone, Default)]
pub struct Lambda {
    pub parameters: Locals,
    pub body: Block,
}

#[derive(Clone)]
pub struct Foreign {
    pub template: Arc<Template>,
    pub values: Vec<Expr>,
    pub origin: Origin,
}

/// Where the nodes of a template map to.
#[derive(Clone, Copy)]
pub enum Origin {
    /// The string that they were written in, which is in this module.
    Written,
    Call(u32),
    Nowhere,
}

#[derive(Clone)]
pub struct If {
    pub condition: Expr,
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Clone)]
pub struct Switch {
    pub subject: Expr,
    pub cases: Vec<(Expr, Block)>,
    pub otherwise: Block,
}

impl Global {
    /// The module that declares it, unless the compiler has made it up.
    pub fn file(self) -> Option<FileId> {
        match self {
            Self::Definition(DefinitionId { file, .. })
            | Self::Function(FunctionId { file, .. }) => Some(file),
            _ => None,
        }
    }
}

impl From<Expr> for Block {
    fn from(result: Expr) -> Self {
        Self { statements: Vec::new(), result }
    }
}

impl Block {
    pub fn is_expression(&self) -> bool {
        self.statements.is_empty() && self.result.is_expression()
    }

    /// Whether it is only a run of `const` declarations and an expression.
    pub fn is_straight(&self) -> bool {
        let is_plain = |statement: &Statement| matches!(statement, Statement::Bind(_, value) if value.is_expression());
        self.result.is_expression() && self.statements.iter().all(is_plain)
    }

    /// Visits each innermost block whose result would be the result of this one.
    pub fn visit_results(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        match &mut self.result {
            Expr::If(branch) => {
                branch.then.visit_results(visit);
                branch.otherwise.visit_results(visit);
            }
            Expr::Switch(switch) => {
                switch.cases.iter_mut().for_each(|(_, case)| case.visit_results(visit));
                switch.otherwise.visit_results(visit);
            }
            _ => visit(self),
        }
    }

    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        self.result.any(test)
            || self.statements.iter().any(|statement| match statement {
                Statement::Bind(_, value)
                | Statement::Declare(_, value)
                | Statement::Run(value) => value.any(test),
                Statement::Assign(target, value) => target.any(test) || value.any(test),
            })
    }
}

impl Expr {
    pub fn call(callee: Self, arguments: Vec<Self>, at: Option<u32>) -> Self {
        Self::Call { callee: Box::new(callee), arguments, at }
    }

    /// `(() => { … })()`, which makes an expression of any block.
    pub fn run_in_place(body: Block) -> Self {
        let function = Lambda { parameters: Locals::new(), body };
        Self::call(Self::Lambda(Box::new(function)), Vec::new(), None)
    }

    pub fn get(self, key: Name) -> Self {
        Self::Get(Box::new(self), key)
    }

    pub fn binary(left: Self, operator: BinaryOp, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    pub fn branch(condition: Self, then: impl Into<Block>, otherwise: impl Into<Block>) -> Self {
        Self::If(Box::new(If { condition, then: then.into(), otherwise: otherwise.into() }))
    }

    pub fn text(text: &str) -> Self {
        Self::String(text.into())
    }

    /// Whether it may be repeated, moved or dropped at no cost and with no change of meaning.
    pub fn is_atom(&self) -> bool {
        use Expr::{Boolean, Global, Local, Number, String, Undefined};
        matches!(self, Undefined | Boolean(_) | Number(_) | String(_) | Local(_) | Global(_))
    }

    pub fn effect(&self) -> Effect {
        let greatest = |parts: &mut dyn Iterator<Item = &Self>| {
            parts.map(Self::effect).max().unwrap_or(Effect::Pure)
        };
        match self {
            Self::Get(object, _) => object.effect().max(Effect::Reads),
            Self::AfterCall(read) => read.effect(),
            Self::Array(items) => greatest(&mut items.iter()),
            Self::Object(fields) => greatest(&mut fields.iter().map(|(_, value)| value)),
            Self::Binary(_, pair) => greatest(&mut pair.iter()),
            Self::Lambda(_) => Effect::Pure,
            _ if self.is_atom() => Effect::Pure,
            _ => Effect::Any,
        }
    }

    pub fn is_pure(&self) -> bool {
        self.effect() == Effect::Pure
    }

    /// Whether JavaScript passes an object as `this` when this is called.
    pub fn is_member(&self) -> bool {
        match self {
            Self::Foreign(foreign) => foreign.template.is_member(),
            _ => matches!(self, Self::Get(..)),
        }
    }

    /// Whether JavaScript can write it as an expression.
    pub fn is_expression(&self) -> bool {
        match self {
            Self::If(branch) => branch.then.is_expression() && branch.otherwise.is_expression(),
            Self::Switch(_) | Self::Loop(_) | Self::Continue => false,
            _ => true,
        }
    }

    /// Whether `test` holds for this expression or any inside it.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Array(items) => items.iter().any(|item| item.any(test)),
                Self::Object(fields) => fields.iter().any(|(_, value)| value.any(test)),
                Self::Spread(parts) => parts.0.any(test) || parts.2.any(test),
                Self::Get(inner, _) | Self::AfterCall(inner) => inner.any(test),
                Self::Index(pair) | Self::Binary(_, pair) => pair.iter().any(|side| side.any(test)),
                Self::Call { callee, arguments, .. } => {
                    callee.any(test) || arguments.iter().any(|argument| argument.any(test))
                }
                Self::Lambda(lambda) => lambda.body.any(test),
                Self::Foreign(foreign) => foreign.values.iter().any(|value| value.any(test)),
                Self::If(branch) => {
                    branch.condition.any(test)
                        || branch.then.any(test)
                        || branch.otherwise.any(test)
                }
                Self::Switch(switch) => {
                    switch.subject.any(test)
                        || switch.cases.iter().any(|(_, block)| block.any(test))
                        || switch.otherwise.any(test)
                }
                Self::Loop(body) => body.any(test),
                _ => false,
            }
    }

    pub fn is_local(&self, local: LocalId) -> bool {
        matches!(self, Self::Local(own) if *own == local)
    }

    pub fn reads(&self, local: LocalId) -> bool {
        self.any(&mut |expr| expr.is_local(local))
    }
}
