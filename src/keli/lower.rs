//! Turns a checked module into the core IR, with no regard for speed.
//!
//! It reads the checker's answers and decides what JavaScript will see: the order of evaluation, the
//! layout of tagged values, dictionaries for constrained functions, and shapes for printing.

mod bindings;
mod calls;
mod comparands;
mod converters;
mod dictionaries;
mod expressions;
mod foreign;
mod items;
mod matches;
mod objects;
mod order;
mod overflow;
mod patterns;
mod shapes;

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use self::order::Task;
pub use self::shapes::most_specific_first;
use super::ir::{
    self, Block, Builder, Constant, Function, Global, Item, Label, Op, Position, Shared, Statement,
    Symbols, Terminator, Value, Values,
};
use super::library::Library;
use super::resolve::{DefinitionId, ExportTarget, FunctionId, Scope, Type, Types};
use super::syntax::{BindingId, Id, Nodes, Tree};
use super::types::{Dictionary, DictionaryKey, InferenceResult, ModuleInference, Rigid};
use crate::parallel;
use crate::source::{Name, Span};

/// What an evaluated declaration prints besides its value.
#[derive(Clone, Copy, Default)]
pub enum Caption {
    #[default]
    None,
    /// `Line 3 = value`
    Line,
    /// `value : Int`
    Type,
    /// Nothing, and the harness of `keli test` decides when it runs.
    Harness,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Keep the evaluated declarations.
    pub is_entry: bool,
    pub caption: Caption,
    /// Throw where an Int stops being exact.
    pub checks_overflow: bool,
}

/// `then` gets each item as soon as it is made, while that is still in the cache.
pub fn module(
    scope: Scope,
    tree: &Tree,
    inference: &ModuleInference,
    options: Options,
    then: impl Fn(&mut Item) + Sync,
) -> ir::Module {
    let lower_chunk = |tasks: Vec<Task>| {
        let mut lowerer = Lowerer::new(scope, Some(inference));
        lowerer.checks_overflow = options.checks_overflow;
        let lower_task = |task: Task| {
            let source = task.declaration(scope).map(|id| (&tree[id], &inference[id]));
            let mut item = lowerer.lower_task(task, source, options);
            then(&mut item);
            item
        };
        let items: Vec<_> = tasks.into_iter().map(lower_task).collect();
        (items, lowerer.foreign_imports)
    };
    let mut module = ir::Module { exports: exports(scope), ..ir::Module::default() };
    let chunks = order::chunks(scope, tree, inference, options.is_entry);
    for (items, foreign_imports) in parallel::map(chunks, lower_chunk) {
        module.items.extend(items);
        module.foreign_imports.extend(foreign_imports);
    }
    module
}

pub fn exports(scope: Scope) -> Vec<(Name, Global)> {
    let own = scope.own;
    let exports = own.exports.iter().map(|export| match export.target {
        ExportTarget::Definition(index) => {
            (export.name, Global::Definition(own.definition_id(index)))
        }
        ExportTarget::Function(index) => (export.name, Global::Function(own.function_id(index))),
        ExportTarget::Overloads(_) => (export.name, Global::Overloads(export.name)),
    });
    exports.collect()
}

/// A function, constant or union of the standard library.
pub fn library_item(global: Global) -> Item {
    let library = Library::get();
    let (scope, options) = (library.scope(), Options::default());
    let (declaration, task) = match global {
        Global::Definition(id) => (scope.definition(id).declaration, Task::Definition(id)),
        Global::Function(id) => (scope.function(id).declaration, Task::Function(id)),
        _ => unreachable!("the library declares nothing else"),
    };
    let source = (&library.tree[declaration], library.body(declaration));
    Lowerer::new(scope, None).lower_task(task, Some(source), options)
}

/// The copy of a union or a constant of an external module, for the module with this scope.
pub fn external_item(scope: Scope, id: DefinitionId) -> Item {
    Lowerer::new(scope, None).lower_external(id)
}

/// The item for a [`Global::Shape`] that a module with this scope uses.
pub fn union_shape(scope: Scope, union: DefinitionId) -> Item {
    Lowerer::new(scope, None).lower_union_shape(union)
}

struct Lowerer<'a> {
    scope: Scope<'a>,
    /// Absent in the library, whose bodies are checked one by one.
    module: Option<&'a ModuleInference>,
    /// Of the declaration at hand.
    nodes: &'a Nodes,
    inference: &'a InferenceResult,
    /// Of the item at hand.
    symbols: Symbols,
    /// Of the block at hand.
    statements: Vec<Statement>,
    /// The function at hand, unless the item is none.
    function: Option<FunctionId>,
    bindings: FxHashMap<BindingId, Bound>,
    /// The parameter that holds the dictionary of each constrained type variable.
    given: FxHashMap<Id<Rigid>, Value>,
    /// Dictionaries that are built at run time, and are in scope.
    built: FxHashMap<Id<Dictionary>, Value>,
    closed_dictionaries: FxHashMap<DictionaryKey, Arc<Shared>>,
    /// By their arena and type.
    large_shapes: FxHashMap<(*const Types, Type), Arc<Shared>>,
    foreign_imports: Vec<Global>,
    checks_overflow: bool,
}

/// What a Keli parameter or binding has become.
#[derive(Clone, Copy)]
enum Bound {
    Value(Value),
    /// An object payload: its properties are those of the tagged value itself.
    Payload {
        subject: Value,
        union: DefinitionId,
        tag: u32,
    },
}

/// An expression whose last step may still be open. So the arms of a match in tail position return,
/// and those of a match that ends another one jump straight to the outer join point.
enum Outcome<'a> {
    Value(Value),
    Branches(Position, LowerBranches<'a>),
}

type LowerBranches<'a> = Box<dyn FnOnce(&mut Lowerer<'a>, Destination) -> Terminator + 'a>;

/// Where the value of a block goes.
#[derive(Clone, Copy)]
enum Destination {
    Return,
    Join(Label),
}

impl From<Value> for Outcome<'_> {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl<'a> Outcome<'a> {
    fn branches(
        at: Position,
        close: impl FnOnce(&mut Lowerer<'a>, Destination) -> Terminator + 'a,
    ) -> Self {
        Self::Branches(at, Box::new(close))
    }
}

impl<'a> Lowerer<'a> {
    fn new(scope: Scope<'a>, module: Option<&'a ModuleInference>) -> Self {
        static BLANK: LazyLock<(Nodes, InferenceResult)> = LazyLock::new(Default::default);
        let (nodes, inference) = &*BLANK;
        Self {
            scope,
            module,
            nodes,
            inference,
            symbols: Symbols::default(),
            statements: Vec::new(),
            function: None,
            bindings: FxHashMap::default(),
            given: FxHashMap::default(),
            built: FxHashMap::default(),
            closed_dictionaries: FxHashMap::default(),
            large_shapes: FxHashMap::default(),
            foreign_imports: Vec::new(),
            checks_overflow: false,
        }
    }

    fn is_library(&self) -> bool {
        self.scope.imports.library.is_none()
    }

    /// A source map covers the module's own text only.
    fn position(&self, span: Span) -> Position {
        (!self.is_library()).then_some(span.start)
    }

    /// Appends to the block at hand.
    fn code(&mut self, at: Position) -> Builder<'_> {
        Builder { symbols: &mut self.symbols, statements: &mut self.statements, at }
    }

    fn constant(&mut self, constant: Constant) -> Value {
        self.symbols.add_constant(constant)
    }

    /// One of the standard library's run-time helpers.
    fn helper(&self, name: Name) -> Global {
        Global::Definition(self.scope.standard(name))
    }

    fn call_helper(
        &mut self,
        name: Name,
        arguments: impl IntoIterator<Item = Value>,
        at: Position,
    ) -> Value {
        let helper = self.helper(name);
        self.code(at).call(helper, arguments)
    }

    /// Closes an outcome with a join point, if it needs one.
    fn value_of(&mut self, outcome: Outcome<'a>) -> Value {
        if let Outcome::Value(value) = outcome {
            return value;
        }
        let (label, result) = (self.symbols.add_label(), self.symbols.temporary());
        let scope = self.block(None, Destination::Join(label), |_| outcome);
        self.statements.push(Statement::join(label, [result], scope));
        result
    }

    fn block<T: Into<Outcome<'a>>>(
        &mut self,
        span: Option<Span>,
        destination: Destination,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> Block {
        let span = span.filter(|_| !self.is_library());
        let outer = std::mem::take(&mut self.statements);
        let (terminator, at) = match (lower(self).into(), destination) {
            (Outcome::Branches(at, close), _) => (close(self, destination), at),
            (Outcome::Value(value), Destination::Return) => (Terminator::Return(value), None),
            (Outcome::Value(value), Destination::Join(label)) => {
                (Terminator::jump(label, [value]), None)
            }
        };
        let statements = std::mem::replace(&mut self.statements, outer);
        Block { statements, terminator, at: at.or(span.map(|span| span.start)), span }
    }

    /// A function with parameters of these names, which `lower` is given.
    fn function<T: Into<Outcome<'a>>>(
        &mut self,
        span: Option<Span>,
        names: impl IntoIterator<Item = Name>,
        lower: impl FnOnce(&mut Self, &[Value]) -> T,
    ) -> Function {
        let parameters: Values = names.into_iter().map(|name| self.symbols.named(name)).collect();
        let body = self.block(span, Destination::Return, |lowerer| lower(lowerer, &parameters));
        Function { parameters, body }
    }

    /// A lambda that the compiler makes up.
    fn lambda<T: Into<Outcome<'a>>>(
        &mut self,
        names: impl IntoIterator<Item = Name>,
        lower: impl FnOnce(&mut Self, &[Value]) -> T,
    ) -> Value {
        let function = self.function(None, names, lower);
        self.code(None).op(Op::Lambda(Box::new(function)), [])
    }

    /// A constant that needs no variable of the item at hand.
    fn shared(&mut self, name: Name, lower: impl FnOnce(&mut Self) -> Value) -> Arc<Shared> {
        let outer = std::mem::take(&mut self.symbols);
        let function = self.function(None, [], |lowerer, _| lower(lowerer));
        Shared::new(name, std::mem::replace(&mut self.symbols, outer), function)
    }

    /// The statement that has just made `value`, if the program has not named that.
    fn last_definition(&self, value: Value) -> Option<&ir::Let> {
        let last = self.statements.last()?.as_let()?;
        (last.result == value && self.symbols.variable(value)?.name.is_none()).then_some(last)
    }
}
