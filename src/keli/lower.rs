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
mod plan;
mod shapes;

use rustc_hash::FxHashMap;

use self::ir::{Expr, Global, Item, Local, LocalId, Part, Program, Statement};
pub use self::shapes::most_specific_first;
use super::library::Library;
use super::resolve::{DefinitionId, ExportTarget, Scope, Type};
use super::syntax::{BindingId, DeclarationId, Id, Tree};
use super::types::{Inference, Rigid};
use crate::parallel;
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
    let unit = Unit { scope, tree, inference, standard: None };
    let plan = (1..).zip(plan::parts(unit, options.is_entry)).collect();
    let mut parts = parallel::map(plan, |(number, tasks)| {
        Lowerer::new(unit, options, number).lower_tasks(&tasks)
    });
    let used = parts.iter().flat_map(Part::all_items).flat_map(|item| &item.uses).copied();
    parts.insert(0, Lowerer::new(unit, options, 0).lower_support(used));
    Program { parts, exports: exports(scope).collect() }
}

/// The whole standard library as a module, for those that share it.
pub fn library() -> Program {
    let (library, inference) = (Library::get(), Inference::default());
    let unit =
        Unit { scope: library.scope(), tree: &library.tree, inference: &inference, standard: None };
    // Compiled modules import exact overloads only, so the library needs nothing that picks one.
    let exports: Vec<_> =
        exports(unit.scope).filter(|(_, global)| global.file().is_some()).collect();
    let options = Options { optimize: true, is_entry: false, shares_library: false };
    let part =
        Lowerer::new(unit, options, 0).lower_support(exports.iter().map(|&(_, global)| global));
    Program { parts: vec![part], exports }
}

fn exports(scope: Scope) -> impl Iterator<Item = (Name, Global)> {
    scope.own.exports.iter().map(move |export| {
        let global = match export.target {
            ExportTarget::Definition(index) => Global::Definition(scope.own.definition_id(index)),
            ExportTarget::Function(index) => Global::Function(scope.own.function_id(index)),
            ExportTarget::Overloads(_) => Global::Overloads(export.name),
        };
        (export.name, global)
    })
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
    part: Part,
    part_number: u32,
    generated: u32,
    frame: Frame,
    bindings: FxHashMap<BindingId, Bound>,
    /// The parameter that holds the dictionary of each constrained type variable.
    given: FxHashMap<Id<Rigid>, LocalId>,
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
    fn new(unit: Unit<'a>, options: Options, part_number: u32) -> Self {
        Self {
            scope: unit.scope,
            unit,
            options,
            part: Part::default(),
            part_number,
            generated: 0,
            frame: Frame::default(),
            bindings: FxHashMap::default(),
            given: FxHashMap::default(),
            dictionaries: FxHashMap::default(),
        }
    }

    fn new_local(&mut self, name: Name) -> LocalId {
        let local = Local { name, lambdas: self.frame.lambdas, is_used: false, is_captured: false };
        Id::push(&mut self.part.locals, local)
    }

    fn use_local(&mut self, id: LocalId) -> Expr {
        let local = &mut self.part.locals[id.index()];
        local.is_used = true;
        local.is_captured |= self.frame.lambdas > local.lambdas;
        Expr::Local(id)
    }

    fn use_global(&mut self, global: Global) -> Expr {
        self.frame.uses.push(global);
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
        self.generated += 1;
        Global::Generated { part: self.part_number, index: self.generated, name }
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
