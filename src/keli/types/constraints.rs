//! Decides whether a type meets a constraint.

use rustc_hash::FxHashMap;

use super::Checker;
use super::candidates::{Choice, Fit};
use super::dictionaries::Built;
use super::waiting::Wait;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type, TypeList};
use crate::keli::syntax::DeclarationId;
use crate::limits;
use crate::source::{FileId, Name, Span};

#[derive(Default)]
pub struct Constraints {
    inquiry: Inquiry,
    /// The questions whose required functions are being put into dictionaries, and so cannot be
    /// relied on by those functions.
    pub(super) building: Vec<Question>,
    /// Likewise the defaults that are being replaced, each with its type.
    pub(super) replacing: Vec<(Type, FunctionId)>,
    answers: FxHashMap<Question, Answer>,
    /// One for a type that has variables belongs to its declaration.
    pub(super) built: FxHashMap<(Option<DeclarationId>, Type, Vec<DefinitionId>), Built>,
}

/// Whether a type meets an interface.
type Question = (Type, DefinitionId);
type Answer = Result<Fit, Unmet>;

/// One question with all that it leads to.
#[derive(Default)]
struct Inquiry {
    /// The questions that the one at hand is part of.
    asking: Vec<Question>,
    /// A question was cut short, so an answer may hold only for the way that it came up.
    was_cut_short: bool,
    /// Answers that may not hold later. Asking anew on every path would take exponential time.
    fits: FxHashMap<Question, Fit>,
    refusals: FxHashMap<Question, Unmet>,
}

/// Who asks a type to meet a constraint, and where.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub span: Span,
    /// The function's selector or the type constructor's name.
    pub asker: Name,
    pub file: FileId,
    pub variable: Span,
}

/// Why a type does not meet an interface.
#[derive(Clone)]
pub(super) struct Unmet {
    pub required: FunctionId,
    pub type_arguments: TypeList,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Missing,
    Ambiguous,
    Circular,
    Returns(FunctionId, Type),
}

impl Constraints {
    /// Some answers took on trust the result of a function that was still being inferred.
    pub fn forget_answers(&mut self) {
        self.answers.clear();
    }

    fn recall(&mut self, question: Question) -> Option<Answer> {
        if let Some(answer) = self.answers.get(&question) {
            return Some(answer.clone());
        }
        let Inquiry { fits, refusals, was_cut_short, .. } = &mut self.inquiry;
        let refusal = || refusals.get(&question).cloned().map(Err);
        let answer = fits.get(&question).copied().map(Ok).or_else(refusal)?;
        *was_cut_short = true;
        Some(answer)
    }

    /// Ends the innermost question, and keeps its answer for as long as that holds.
    fn note(&mut self, question: Question, answer: &Answer, is_circular: bool) {
        let inquiry = &mut self.inquiry;
        inquiry.asking.pop();
        match answer {
            _ if is_circular => {}
            Ok(Fit::Yes) | Err(_) if !inquiry.was_cut_short => {
                self.answers.insert(question, answer.clone());
            }
            Ok(fit) => _ = inquiry.fits.insert(question, *fit),
            Err(unmet) => _ = inquiry.refusals.insert(question, unmet.clone()),
        }
        // Some of the refusals may have taken this question for unmet.
        if answer.is_ok() {
            inquiry.refusals.clear();
        }
        if inquiry.asking.is_empty() {
            *inquiry = Inquiry::default();
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn demand_of_function(
        &self,
        function: FunctionId,
        variable: u32,
        span: Span,
    ) -> Demand {
        let declared = self.scope.function(function);
        let variable = declared.generics[variable as usize].name.span;
        Demand { span, asker: declared.selector.name, file: function.file, variable }
    }

    /// Unifies the properties of `row` with those of `ty`. Fails with the key that is at fault.
    pub(super) fn match_row(&mut self, ty: Type, row: Type) -> Result<Fit, Name> {
        match self.table.kind(ty) {
            Kind::Variable(_) => return Ok(Fit::Maybe),
            Kind::Error => return Ok(Fit::Yes),
            _ => {}
        }
        let object = self.known_properties(ty);
        for (key, wanted) in self.table.types.properties(row).collect::<Vec<_>>() {
            let found = self.table.types.property(object, key).ok_or(key)?;
            self.table.unify(wanted, found).map_err(|_| key)?;
        }
        Ok(Fit::Yes)
    }

    pub(super) fn require_row(&mut self, ty: Type, row: Type, demand: Demand) {
        match self.match_row(ty, row) {
            Ok(Fit::Maybe) => self.wait(Wait::Row { ty, row, demand }),
            Ok(_) => {}
            Err(key) => {
                self.row_not_met(ty, row, key, demand);
                self.table.poison(row);
            }
        }
    }

    /// Whether the type is a variable whose function is passed a dictionary for the interface.
    pub(super) fn is_given(&self, ty: Type, interface: DefinitionId) -> Fit {
        let declares =
            |ty: Type| self.rigid(ty).is_some_and(|rigid| rigid.interfaces.contains(&interface));
        let mut in_scope = self
            .found
            .declarations
            .get(self.current.index())
            .into_iter()
            .flat_map(|facts| &facts.rigids);
        match self.table.kind(ty) {
            _ if declares(ty) => Fit::Yes,
            Kind::Variable(_) if in_scope.any(|&rigid| declares(rigid)) => Fit::Maybe,
            _ => Fit::No,
        }
    }

    pub(super) fn meets(&mut self, ty: Type, interface: DefinitionId) -> Answer {
        let ty = self.table.resolve(ty);
        if self.table.is_unknown(ty) {
            return Ok(Fit::Maybe);
        }
        if self.table.types.has_error(ty) || self.is_given(ty, interface) == Fit::Yes {
            return Ok(Fit::Yes);
        }
        let question = (ty, interface);
        let is_being_built = self.constraints.building.contains(&question);
        if !is_being_built && let Some(answer) = self.constraints.recall(question) {
            return answer;
        }
        let Constraints { inquiry, building, .. } = &mut self.constraints;
        let is_circular = is_being_built
            || inquiry.asking.contains(&question)
            || inquiry.asking.len() + building.len() >= limits::CONSTRAINT_DEPTH;
        let was_cut_short = std::mem::replace(&mut inquiry.was_cut_short, is_circular);
        inquiry.asking.push(question);
        let answer = self.has_implementations(question, is_circular);
        self.constraints.note(question, &answer, is_circular);
        self.constraints.inquiry.was_cut_short |= was_cut_short;
        answer
    }

    fn has_implementations(&mut self, (ty, interface): Question, is_circular: bool) -> Answer {
        self.members(interface, true).into_iter().try_fold(Fit::Yes, |fit, required| {
            let type_arguments = self.member_types(required, ty);
            let found = match is_circular {
                true => Err(Reason::Circular),
                false => self.has_implementation(required, &type_arguments),
            };
            found.map(|found| found.min(fit)).map_err(|reason| Unmet {
                required,
                type_arguments,
                reason,
            })
        })
    }

    pub(super) fn members(&self, interface: DefinitionId, required: bool) -> Vec<FunctionId> {
        let module = self.scope.module(interface.file);
        let members = self
            .scope
            .definition(interface)
            .members()
            .iter()
            .map(|&index| module.function_id(index));
        members.filter(|&member| self.scope.function(member).is_required() == required).collect()
    }

    /// The values of a member's type variables when `ty` is to meet its interface.
    pub(super) fn member_types(&mut self, member: FunctionId, ty: Type) -> TypeList {
        let function = self.scope.function(member);
        self.make_rigid(
            member.file,
            &function.generics,
            function.member().map(|member| (member.variable, ty)),
        )
    }

    pub(super) fn parameters_for(
        &mut self,
        function: FunctionId,
        type_arguments: &[Type],
    ) -> TypeList {
        let signature = self.signature(function);
        signature
            .parameters
            .iter()
            .map(|&ty| self.table.types.substitute(ty, type_arguments))
            .collect()
    }

    fn has_implementation(
        &mut self,
        required: FunctionId,
        type_arguments: &[Type],
    ) -> Result<Fit, Reason> {
        let arguments = self.parameters_for(required, type_arguments);
        let selector = self.scope.function(required).selector;
        if let Some(property) = self.getter(selector, arguments[0]) {
            let wanted = self.result_of(required, type_arguments, Span::default());
            return if self.table.can_unify(wanted, property) {
                Ok(Fit::Yes)
            } else {
                Err(Reason::Returns(required, property))
            };
        }
        let candidates = self.candidates(selector, arguments[0]);
        match self.choose(&candidates, &arguments, false) {
            Choice::None => Err(Reason::Missing),
            Choice::Ambiguous(_) => Err(Reason::Ambiguous),
            Choice::Undecided(_) => Ok(Fit::Maybe),
            Choice::One(found) => {
                let (_, own_arguments) =
                    self.fit_types(&found, &arguments).ok_or(Reason::Missing)?;
                let span = self
                    .tree
                    .declarations
                    .get(self.current.index())
                    .map(|current| current.span)
                    .unwrap_or_default();
                // Inferring the function asks questions of its own, which are no part of this one.
                let inquiry = std::mem::take(&mut self.constraints.inquiry);
                let returned = self.settled_result(found.id, &own_arguments, span);
                self.constraints.inquiry = inquiry;
                let wanted = self.result_of(required, type_arguments, span);
                if let Some(returned) = returned
                    && !self.table.can_unify(wanted, returned)
                {
                    return Err(Reason::Returns(found.id, returned));
                }
                let is_open = arguments.iter().any(|&ty| self.table.types.has_variable(ty));
                Ok(if is_open { self.fit(&found, &arguments) } else { Fit::Yes })
            }
        }
    }

    pub(super) fn require_interfaces(
        &mut self,
        ty: Type,
        interfaces: &[DefinitionId],
        demand: Demand,
    ) -> bool {
        let unmet = interfaces
            .iter()
            .find_map(|&interface| Some((interface, self.meets(ty, interface).err()?)));
        unmet
            .map(|(interface, unmet)| self.interface_not_met(ty, interface, &unmet, demand))
            .is_none()
    }
}
