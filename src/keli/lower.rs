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
mod survey;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use self::ir::{Expr, Global, Item, Local, LocalId, Part, Statement};
pub use self::plan::Plan;
pub use self::shapes::most_specific_first;
use super::library::Library;
use super::resolve::{DefinitionId, FunctionId, Scope, Type, Types};
use super::syntax::{BindingId, DeclarationId, Id, Nodes, Tree};
use super::types::{Dictionary, DictionaryKey, InferenceResult, ModuleInference, Rigid};
use crate::source::Name;

/// What an evaluated declaration prints besides its value.
#[derive(Clone, Copy, Default)]
pub enum Caption {
    #[default]
    None,
    /// `Line 3 = value`
    Line,
    /// `value : Int`
    Type,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub optimize: bool,
    /// Keep the evaluated declarations.
    pub is_entry: bool,
    pub caption: Caption,
    /// Import the standard library's functions, in place of copying those that are used.
    pub shares_library: bool,
}

/// A checked module, from which each part is lowered when it is wanted.
pub struct Lowering<'a> {
    unit: Unit<'a>,
    options: Options,
}

impl<'a> Lowering<'a> {
    pub fn new(
        scope: Scope<'a>,
        tree: &'a Tree,
        module: &'a ModuleInference,
        options: Options,
    ) -> Self {
        static BLANK: LazyLock<(Nodes, InferenceResult)> = LazyLock::new(Default::default);
        let (nodes, inference) = &*BLANK;
        Self { unit: Unit { scope, tree, module, nodes, inference, standard: None }, options }
    }

    /// The whole standard library as a module, for those that share it.
    pub fn of_library() -> Self {
        // Each of its declarations is checked by itself, so there is nothing to know of the whole.
        static NOTHING: LazyLock<ModuleInference> = LazyLock::new(ModuleInference::default);
        let options = Options { optimize: true, ..Options::default() };
        Self::new(Library::get().scope(), &Library::get().tree, &NOTHING, options)
    }

    pub fn scope(&self) -> Scope<'a> {
        self.unit.scope
    }

    fn is_library(&self) -> bool {
        self.unit.scope.imports.library.is_none()
    }

    /// The parts, in an order that can run once the shared constants of all of them have.
    pub fn plan(&self) -> Vec<Plan> {
        if self.is_library() { Vec::new() } else { plan::parts(self.unit, self.options.is_entry) }
    }

    pub fn part(&self, plan: Plan) -> Part {
        Lowerer::new(self.unit, self.options, plan.number).lower_tasks(&plan.tasks)
    }

    /// The part that goes first. It has the shapes that are `borrowed`, and a copy of what is from the
    /// standard library, unless that is shared. What is left in `borrowed` has to be imported.
    pub fn library_part(&self, borrowed: &mut Vec<Global>) -> Part {
        let is_copied = |global: &mut Global| match global.file() {
            Some(file) => !self.options.shares_library && self.unit.scope.is_standard(file),
            None => matches!(global, Global::Shape(_)),
        };
        let mut wanted: Vec<_> = borrowed.extract_if(.., is_copied).collect();
        if self.is_library() {
            wanted.extend(self.exports().map(|(_, global)| global));
        }
        Lowerer::new(self.unit, self.options, 0).lower_library(wanted)
    }
}

/// The checked code that is being lowered: the module, or one declaration of the standard library.
#[derive(Clone, Copy)]
struct Unit<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    module: &'a ModuleInference,
    /// Of the declaration at hand.
    nodes: &'a Nodes,
    inference: &'a InferenceResult,
    standard: Option<DeclarationId>,
}

struct Lowerer<'a> {
    /// The module's own, which can see every module that any unit can.
    scope: Scope<'a>,
    unit: Unit<'a>,
    options: Options,
    part: Part,
    generated: u32,
    frame: Frame,
    bindings: FxHashMap<BindingId, Bound>,
    /// The parameter that holds the dictionary of each constrained type variable.
    given: FxHashMap<Id<Rigid>, LocalId>,
    stored_dictionaries: FxHashMap<Id<Dictionary>, Expr>,
    /// Those that have become items of this part.
    dictionaries: FxHashMap<DictionaryKey, Global>,
    /// Likewise the large shapes, by their arena and type.
    shapes: FxHashMap<(*const Types, Type), Global>,
}

/// The state of the top-level item that is being lowered.
#[derive(Default)]
struct Frame {
    function: Option<FunctionId>,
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
    fn new(unit: Unit<'a>, options: Options, number: u32) -> Self {
        Self {
            scope: unit.scope,
            unit,
            options,
            part: Part { number, ..Part::default() },
            generated: 0,
            frame: Frame::default(),
            bindings: FxHashMap::default(),
            given: FxHashMap::default(),
            stored_dictionaries: FxHashMap::default(),
            dictionaries: FxHashMap::default(),
            shapes: FxHashMap::default(),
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
        Global::Generated { index: self.generated, name }
    }

    /// Adds a constant that is ready before any of the program's own.
    fn shared_constant(&mut self, name: Name, lower: impl FnOnce(&mut Self) -> Expr) -> Global {
        let global = self.generate(name);
        let item = self.item(Some(global), None, |lowerer| ir::ItemKind::Constant {
            value: lower(lowerer).into(),
            is_pure: true,
        });
        self.part.shared.push(item);
        global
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
