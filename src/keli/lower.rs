//! Turns a checked module into a small untyped IR, optimising on the way.
//!
//! Lowering an expression may add statements to the block at hand, and gives the value that is left.
//! Effects keep their order by one rule: before a statement is added, every operand that was lowered
//! earlier and is still pending is stored in a local. With optimisation off, all of them are.

mod calls;
mod dictionaries;
mod expressions;
mod foreign;
pub mod ir;
mod items;
mod loops;
mod matches;
mod objects;
mod operands;
mod shapes;

use rustc_hash::{FxHashMap, FxHashSet};

use self::ir::{Expr, Global, Item, Local, LocalId, Program, Statement};
use super::library::Library;
use super::resolve::{DefinitionId, Scope, Type};
use super::syntax::{BindingId, DeclarationId, Id, Tree};
use super::types::{Inference, Rigid};
use crate::source::Name;

#[derive(Clone, Copy)]
pub struct Options {
    pub optimize: bool,
    /// Keep the evaluated declarations.
    pub is_entry: bool,
    /// Import the standard library's functions, in place of copying those that are used.
    pub shares_library: bool,
}

pub fn module(scope: Scope, tree: &Tree, inference: &Inference, options: Options) -> Program {
    let mut lowerer = Lowerer::new(Unit { scope, tree, inference, standard: None }, options);
    lowerer.lower_own_declarations();
    lowerer.finish()
}

/// The whole standard library as a module, for those that share it.
pub fn library() -> Program {
    let library = Library::get();
    let inference = Inference::default();
    let unit =
        Unit { scope: library.scope(), tree: &library.tree, inference: &inference, standard: None };
    let mut lowerer =
        Lowerer::new(unit, Options { optimize: true, is_entry: false, shares_library: false });
    lowerer.export_library();
    lowerer.finish()
}

/// The checked code that is being lowered: the module, or one declaration of the standard library.
#[derive(Clone, Copy)]
struct Unit<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    inference: &'a Inference,
    standard: Option<DeclarationId>,
}

struct Lowerer<'a> {
    /// The module's own, which can see every module that any unit can.
    scope: Scope<'a>,
    unit: Unit<'a>,
    options: Options,
    program: Program,
    frame: Frame,
    bindings: FxHashMap<BindingId, Bound>,
    /// The parameter that holds the dictionary of each constrained type variable.
    given: FxHashMap<Id<Rigid>, LocalId>,
    /// The standard declarations that are used, and those of them that are not lowered yet.
    standard: FxHashSet<Global>,
    standard_to_lower: Vec<Global>,
    shapes: FxHashMap<DefinitionId, Global>,
    shapes_to_lower: Vec<DefinitionId>,
    dictionaries: FxHashMap<(Option<DeclarationId>, Type, Vec<Name>), Global>,
}

/// The state of the top-level item that is being lowered.
#[derive(Default)]
struct Frame {
    /// Of the innermost block.
    statements: Vec<Statement>,
    uses: Vec<Global>,
    reserved: Vec<Name>,
    /// Lambdas around the expression at hand.
    lambdas: u32,
    /// How deep the value that was lowered last is nested.
    height: u32,
}

/// What a Keli parameter or binding has become.
enum Bound {
    /// A value that may be repeated.
    Atom(Expr),
    /// The argument of lambda shorthand, which is used once and before anything else.
    Once(Expr),
    /// An object payload: its properties are those of the tagged value itself.
    Payload(Expr, DefinitionId, u32),
}

impl<'a> Lowerer<'a> {
    fn new(unit: Unit<'a>, options: Options) -> Self {
        Self {
            scope: unit.scope,
            unit,
            options,
            program: Program::default(),
            frame: Frame::default(),
            bindings: FxHashMap::default(),
            given: FxHashMap::default(),
            standard: FxHashSet::default(),
            standard_to_lower: Vec::new(),
            shapes: FxHashMap::default(),
            shapes_to_lower: Vec::new(),
            dictionaries: FxHashMap::default(),
        }
    }

    fn new_local(&mut self, name: Name) -> LocalId {
        let local = Local { name, lambdas: self.frame.lambdas, is_used: false, is_captured: false };
        Id::push(&mut self.program.locals, local)
    }

    fn use_local(&mut self, id: LocalId) -> Expr {
        let local = &mut self.program.locals[id.index()];
        local.is_used = true;
        local.is_captured |= self.frame.lambdas > local.lambdas;
        Expr::Local(id)
    }

    fn use_global(&mut self, global: Global) -> Expr {
        self.frame.uses.push(global);
        let is_standard = global.file().is_some_and(|file| self.scope.is_standard(file));
        if is_standard && !self.options.shares_library && self.standard.insert(global) {
            self.standard_to_lower.push(global);
        }
        Expr::Global(global)
    }

    /// A call of one of the standard library's run-time helpers.
    fn call_helper(&mut self, helper: Name, arguments: Vec<Expr>, at: Option<u32>) -> Expr {
        let callee = self.use_global(Global::Definition(self.scope.standard(helper)));
        Expr::call(callee, arguments, at)
    }

    /// Where a node maps to in the source map, which covers the module's own text only.
    fn place(&self, offset: u32) -> Option<u32> {
        self.unit.standard.is_none().then_some(offset)
    }

    /// A name for something that the compiler adds at the top level.
    fn generate(&mut self, name: Name) -> Global {
        self.program.generated.push(name);
        Global::Generated(self.program.generated.len() as u32 - 1)
    }

    /// Lowers a top-level item, even in the middle of another one.
    fn item(
        &mut self,
        global: Option<Global>,
        at: Option<u32>,
        lower: impl FnOnce(&mut Self) -> ir::ItemKind,
    ) -> Item {
        let outer = std::mem::take(&mut self.frame);
        let kind = lower(self);
        let Frame { uses, reserved, .. } = std::mem::replace(&mut self.frame, outer);
        Item { global, kind, uses, reserved, at }
    }
}
