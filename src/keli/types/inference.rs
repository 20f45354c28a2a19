//! What the checker found out about a module: side tables for its syntax tree.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Window;
use crate::keli::foreign::Template;
use crate::keli::resolve::{DefinitionId, FunctionId, Type, TypeList, Types};
use crate::keli::syntax::{BindingId, DeclarationId, ExprId, Id, Selector, StepId, TextId, Tree};
use crate::source::{Name, Span};

#[derive(Default, Debug)]
pub struct Inference {
    pub types: Types,
    pub expr_types: Window<Type>,
    /// The type of a chain up to and including each step.
    pub step_types: Window<Type>,
    pub binding_types: Window<Type>,
    pub meanings: Window<Meaning>,
    /// What each name refers to. `undefined` and `ffi` are not here.
    pub names: FxHashMap<ExprId, DefinitionId>,
    pub calls: Vec<Callee>,
    pub dictionaries: Vec<Dictionary>,
    pub foreign: Vec<Foreign>,
    pub rigids: Vec<Rigid>,
    pub declarations: Window<Facts>,
    /// Every declaration, each after the constants that it needs.
    pub order: Vec<DeclarationId>,
}

#[derive(Clone, Default, Debug)]
pub struct Facts {
    /// The type of a constant, or the result of a function without an annotation, as others see it.
    pub inferred: Option<Type>,
    /// Its type variables as seen from inside.
    pub rigids: TypeList,
    /// Whether it can reach foreign code of the user's, or `print`.
    pub has_effects: bool,
    /// The index of the last declaration that it both uses and is used by, or else its own.
    pub last_of_group: usize,
    /// For an evaluated declaration: the program's own `toString` that fits its value.
    pub printer: Option<Id<Callee>>,
}

/// What a step of a chain turned out to be.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// It has an error.
    Unknown,
    /// `.as` and `.using`, which do nothing at run time.
    Transparent,
    Call(Id<Callee>),
    Get,
    Set,
    /// A setter whose argument is a function from the old value to the new one.
    Update,
    /// An object built by its alias.
    Construct,
    Tag(DefinitionId, u32),
    Match(DefinitionId),
    Foreign(Id<Foreign>),
    Import {
        name: TextId,
        specifier: TextId,
    },
}

/// A function, as one call uses it.
#[derive(Debug)]
pub struct Callee {
    pub function: FunctionId,
    pub type_arguments: TypeList,
    /// One for each type variable that an interface constrains.
    pub dictionaries: Vec<Id<Dictionary>>,
    /// The function that a standard one goes through at this call: the program's own `toString` for
    /// `print`, and the `==` that is not structural for `!=`.
    pub delegate: Option<Id<Callee>>,
}

/// The functions by which a type meets its interfaces.
#[derive(Debug)]
pub enum Dictionary {
    /// The one that the enclosing function was passed for this type variable.
    Given(Id<Rigid>),
    Built {
        ty: Type,
        entries: Vec<Entry>,
        /// It rests on no given dictionary, so one copy serves the whole module.
        is_closed: bool,
    },
}

#[derive(Debug)]
pub struct Entry {
    pub key: Name,
    /// Absent if the type has a property of that name, whose getter it is.
    pub callee: Option<Id<Callee>>,
    pub selector: Selector,
    /// The member's other constrained variables, whose dictionaries follow its arguments.
    pub given: Vec<Id<Rigid>>,
}

/// A type variable as seen from inside its function.
#[derive(Clone, Debug)]
pub struct Rigid {
    pub name: Name,
    pub span: Span,
    pub interfaces: Vec<DefinitionId>,
    pub row: Option<Type>,
}

#[derive(Debug)]
pub struct Foreign {
    pub template: Arc<Template>,
    /// What each hole stands for.
    pub targets: Vec<Target>,
    /// Where each Keli name is written inside the string, without its `k$`.
    pub mentions: Vec<(Span, Target)>,
    pub text: TextId,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Target {
    Unknown,
    Local(BindingId),
    /// A constant, or a union as the object of its tags.
    Definition(DefinitionId),
    Tag(DefinitionId, u32),
}

impl Inference {
    /// Empty tables for the nodes of these declarations.
    pub(super) fn new(tree: &Tree, declarations: Range<usize>) -> Self {
        let (first, end) = tree.nodes_of(declarations.clone());
        Self {
            expr_types: Window::new(first.exprs..end.exprs, Type::ERROR),
            step_types: Window::new(first.steps..end.steps, Type::ERROR),
            binding_types: Window::new(first.bindings..end.bindings, Type::ERROR),
            meanings: Window::new(first.steps..end.steps, Meaning::Unknown),
            declarations: Window::new(declarations, Facts::default()),
            ..Self::default()
        }
    }

    pub fn meaning(&self, step: StepId) -> Meaning {
        self.meanings[step.index()]
    }

    pub fn facts(&self, declaration: DeclarationId) -> &Facts {
        &self.declarations[declaration.index()]
    }

    pub(super) fn change_types(&mut self, mut change: impl FnMut(Type) -> Type) {
        let mut change_all = |types: &mut [Type]| types.iter_mut().for_each(|ty| *ty = change(*ty));
        for table in [&mut self.expr_types, &mut self.step_types, &mut self.binding_types] {
            change_all(table.values_mut());
        }
        self.calls.iter_mut().for_each(|callee| change_all(&mut callee.type_arguments));
    }
}
