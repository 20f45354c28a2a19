//! The checker as the editor asks it: about one declaration, which is often half typed.

use super::calls::CallSite;
use super::solver::{Choice, Fit};
use super::table::Instance;
use super::{Checker, Expected, Resolution, Why};
use crate::keli::resolve::{Annotations, DefinitionId, Function, FunctionId, Kind, Scope, Type};
use crate::keli::syntax::{BindingId, DeclarationId, ExprId, StepId, Tree};
use crate::source::Name;

/// A declaration that has been checked, with only those others whose inferred types it needed.
pub struct Probe<'a>(Checker<'a>);

/// Makes the checker guess where it would give up.
#[derive(Clone, Copy)]
pub(super) struct Probing {
    /// The call that is being typed. Nothing is concluded from it.
    pub hole: Option<(DeclarationId, StepId)>,
}

impl<'a> Probe<'a> {
    pub fn new(
        scope: Scope<'a>,
        tree: &'a Tree,
        annotations: &'a Annotations,
        declaration: DeclarationId,
        hole: Option<StepId>,
    ) -> Self {
        let mut checker = Checker::new(scope, tree, annotations);
        checker.probing = Some(Probing { hole: hole.map(|step| (declaration, step)) });
        checker.check_declaration(declaration);
        Self(checker)
    }

    pub fn expr_type(&self, expr: ExprId) -> Type {
        self.0.result[expr]
    }

    pub fn step_type(&self, step: StepId) -> Type {
        self.0.result[step].ty
    }

    pub fn binding_type(&self, binding: BindingId) -> Type {
        self.0.result[binding]
    }

    /// The function that the step calls.
    pub fn callee(&self, step: StepId) -> Option<FunctionId> {
        let Resolution::Call(callee) = self.0.result[step].resolution else { return None };
        Some(self.0.result.arena.calls[callee.index()].function)
    }

    pub fn show(&mut self, ty: Type) -> String {
        self.0.show(ty)
    }

    /// The type of one of the module's own constants, or the result of a function that states none.
    pub fn show_inferred(&mut self, declaration: DeclarationId) -> Option<String> {
        let ty = self.0.inferred_type(declaration).filter(|&ty| ty != Type::ERROR)?;
        Some(self.show(ty))
    }

    pub fn is_error(&self, ty: Type) -> bool {
        self.0.table.kind(ty) == Kind::Error
    }

    /// Whether only an annotation can tell what the value is.
    pub fn is_open(&self, ty: Type) -> bool {
        matches!(self.0.table.kind(ty), Kind::Variable(_) | Kind::Foreign)
    }

    pub fn union(&self, ty: Type) -> Option<DefinitionId> {
        match self.0.table.kind(ty) {
            Kind::Union(union) if !self.0.scope.definition(union).is_foreign() => Some(union),
            _ => None,
        }
    }

    /// What a value of a union carries under this tag.
    pub fn payload(&mut self, ty: Type, tag: Name) -> Option<Type> {
        let tag = self.0.scope.definition(self.union(ty)?).find_tag(tag)?;
        self.0.payload(ty, tag)
    }

    /// The type of an Array's items.
    pub fn item(&mut self, ty: Type) -> Option<Type> {
        let table = &mut self.0.table;
        let item = table.fresh();
        let array = table.types.make(Kind::Array, &[item]);
        (table.kind(ty) == Kind::Array && table.unify(ty, array).is_ok()).then_some(item)
    }

    /// The name under which the library declares the type, if it does.
    pub fn standard_name(&self, ty: Type) -> Option<&'static str> {
        match self.0.table.kind(ty) {
            Kind::Int => Some("Int"),
            Kind::Float => Some("Float"),
            Kind::String => Some("String"),
            Kind::Array => Some("Array"),
            Kind::Union(id) if self.0.scope.is_standard(id.file) => {
                Some(self.0.scope.definition(id).name.name.as_str())
            }
            _ => None,
        }
    }

    pub fn is_string(&self, ty: Type) -> bool {
        self.0.table.kind(ty) == Kind::String
    }

    pub fn properties(&self, ty: Type) -> Vec<(Name, Type)> {
        self.0.table.types.properties(self.0.known_properties(ty)).collect()
    }

    /// Whether a value of this type is what is `expected`. A type that is not known says neither.
    pub fn meets(&mut self, ty: Type, expected: Type) -> Option<bool> {
        let is_known = |ty| !matches!(self.0.table.kind(ty), Kind::Variable(_) | Kind::Error);
        (is_known(ty) && is_known(expected)).then(|| self.0.table.can_unify(ty, expected))
    }

    /// Likewise for what the function gives for this receiver.
    pub fn result_meets(&mut self, id: FunctionId, receiver: Type, expected: Type) -> Option<bool> {
        let function = self.0.scope.function(id);
        let general = match function.returns {
            Some(returns) => self.0.import(id.file, returns),
            None => self.0.inferred_type(function.declaration)?,
        };
        let (signature, mut instance) = (self.0.solver().signature(id), Instance::default());
        let snapshot = self.0.table.snapshot();
        _ = self.0.table.unify_pattern(signature.parameters[0], receiver, &mut instance);
        let result = self.0.table.instantiate(general, &mut instance);
        let answer = self.meets(result, expected);
        self.0.table.roll_back(snapshot);
        answer
    }

    /// The `wanted` functions that some call on this receiver would choose, the nearest module's first.
    pub fn functions(
        &mut self,
        receiver: Type,
        wanted: impl FnMut(&Function) -> bool,
    ) -> Vec<FunctionId> {
        let own = self.0.scope.own.file();
        let mut found = self.0.functions_for(receiver, wanted);
        found.retain(|&id| {
            let selector = self.0.scope.function(id).selector;
            (id.file == own || !selector.name.is_private())
                && self.0.getter(selector, receiver).is_none()
                && !self.0.always_loses(id, receiver)
        });
        found
    }
}

impl Checker<'_> {
    /// The visible functions that are `wanted` and whose receiver can be of this type.
    fn functions_for(
        &mut self,
        receiver: Type,
        mut wanted: impl FnMut(&Function) -> bool,
    ) -> Vec<FunctionId> {
        let (scope, head) = (self.scope, self.table.known_head(receiver));
        let taking = scope.visible().flat_map(|module| module.functions_taking(head));
        let mut found: Vec<_> = taking.filter(|&id| wanted(scope.function(id))).collect();
        found.retain(|&id| {
            let signature = self.solver().signature(id);
            self.solver().fit(&signature, &[receiver]) != Fit::No
        });
        found
    }

    /// Whether another function is chosen even for the very arguments that this one asks for.
    fn always_loses(&mut self, id: FunctionId, receiver: Type) -> bool {
        let signature = self.solver().signature(id);
        let candidates = self.solver().candidates(signature.function.selector, receiver);
        if candidates.only().is_some() {
            return false;
        }
        let Some((_, type_arguments)) = self.solver().fit_types(&signature, &[receiver]) else {
            return true;
        };
        let arguments = self.solver().parameters_for(id, &type_arguments);
        matches!(self.solver().choose(&candidates, &arguments, false), Choice::One(winner) if winner.id != id)
    }

    /// No function fits, perhaps because later keywords are yet to be typed. Tells the lambdas what
    /// the likeliest function would pass them.
    pub(super) fn guess_arguments(&mut self, site: &mut CallSite) {
        let (written, receiver) = (site.selector.name.as_str(), site.receiver().ty);
        let continues = |function: &Function| {
            (function.selector.name.as_str())
                .strip_prefix(written)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        let mut likely = self.functions_for(receiver, continues).into_iter();
        let Some(id) =
            likely.find(|&id| self.scope.function(id).selector.arity >= site.selector.arity)
        else {
            return;
        };
        let (signature, mut instance) = (self.solver().signature(id), Instance::default());
        for (index, ty) in self.trial_types(site).into_iter().enumerate() {
            _ = self.table.unify_pattern(signature.parameters[index], ty, &mut instance);
        }
        for index in 1..site.arguments.len() {
            let ty = self.table.instantiate(signature.parameters[index], &mut instance);
            self.check_argument(site, index, Expected { ty, why: Why::Uses });
        }
    }
}
