//! Explains calls that no function fits, or more than one.

use std::rc::Rc;

use super::conversions::Remedy;
use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::errors::{imported_indirectly, never_met};
use crate::keli::resolve::{FunctionId, Head, Kind, Type};
use crate::keli::syntax::{Binding, Selector};
use crate::keli::types::Checker;
use crate::keli::types::calls::CallSite;
use crate::keli::types::expressions::Receiver;
use crate::keli::types::solver::{Choice, Signature, Signatures};
use crate::keli::types::table::Instance;

const SHOWN: usize = 5;

impl<'a> Checker<'a> {
    /// Every visible function with this selector, whatever its receiver.
    fn all_overloads(&mut self, selector: Selector) -> Signatures<'a> {
        self.solver().candidates(selector, Type::ERROR).all().cloned().collect()
    }

    fn signature_list(
        &self,
        heading: &str,
        functions: impl ExactSizeIterator<Item = FunctionId>,
    ) -> String {
        let hidden = functions.len().saturating_sub(SHOWN);
        let lines = functions.take(SHOWN).map(|id| format!("\n  {}", self.scope.signature(id)));
        let more = (hidden > 0).then(|| format!("\n  and {hidden} more"));
        format!("{heading}{}", lines.chain(more).collect::<String>())
    }

    /// Points at a function's declaration, unless that is in the standard library.
    pub(super) fn with_declaration(
        &self,
        diagnostic: Diagnostic,
        id: FunctionId,
        note: &str,
    ) -> Diagnostic {
        match self.scope.imports.library.is_some_and(|library| library.file() == id.file) {
            true => diagnostic,
            false => diagnostic.note_in(id.file, self.scope.function(id).span, note),
        }
    }

    /// Shows the function that was chosen, and its other overloads.
    pub(super) fn with_overloads(
        &mut self,
        diagnostic: Diagnostic,
        chosen: FunctionId,
    ) -> Diagnostic {
        if self.diagnostics.is_full() {
            return diagnostic;
        }
        let all = self.all_overloads(self.scope.function(chosen).selector);
        let others: Vec<_> =
            all.iter().map(|other| other.id).filter(|&other| other != chosen).collect();
        let diagnostic = self
            .with_declaration(diagnostic, chosen, "the function is declared here")
            .help(format!("The function is `{}`.", self.scope.signature(chosen)));
        if others.is_empty() {
            diagnostic
        } else {
            diagnostic.help(self.signature_list("Its other overloads:", others.into_iter()))
        }
    }

    pub(in crate::keli::types) fn no_function_fits(&mut self, site: &mut CallSite) {
        // This checks the arguments, which must not depend on whether the error gets worded.
        let types = self.trial_types(site);
        if self.diagnostics.is_full() {
            return;
        }
        let mut overloads = self.all_overloads(site.selector);
        let first_keyword = site.keyword.name.as_str();
        let may_be_meant = |function: &crate::keli::resolve::Function| {
            function.is_broken && function.selector.keywords().next() == Some(first_keyword)
        };
        let is_echo = self.scope.imports.is_incomplete
            || self.scope.own.functions.iter().any(may_be_meant)
            || self.table.is_poisoned(types[0])
            || self.follows_faulty_tag(site)
            || (overloads.is_empty() && self.is_garbled_call(site, &types))
            || (first_keyword == "if" && types.iter().any(|&ty| self.table.is_poisoned(ty)));
        if is_echo || self.reports_swallowed(site.keyword) {
            return;
        }
        if let Some(module) = site.using {
            overloads.retain(|overload| module.name == overload.id.file.stem());
        }
        if self.reports_unmet_constraint(&overloads, &types, site) {
            return;
        }
        let code = match overloads.is_empty() {
            true => self.unknown_function_code(site, types[0]),
            false => Code::NoMatchingFunction,
        };
        let late = self.late_overloads(site, types[0], code);
        overloads.extend(late);
        let diagnostic = match self.swap_at_call(site) {
            Some(swap) => {
                let message =
                    format!("`{}` does not work on `{}`", site.selector, self.show(types[0]));
                self.swapped_parameters(Diagnostic::error(code, site.keyword.span, message), swap)
            }
            None if overloads.is_empty() => self.unknown_function(site, types[0]),
            // A late addition changes the wording, but not the code that a program gets.
            None => self.no_matching_overload(site, overloads, &types).with_code(code),
        };
        let head = self.table.known_head(types[0]);
        let indirect = self
            .scope
            .find_indirect(|module| module.overloads(site.selector, head).next().is_some());
        self.report(match indirect {
            Some(file) => imported_indirectly(diagnostic, self.scope, file),
            None => diagnostic,
        });
    }

    /// The library's late additions that may be meant: those for this receiver, or all of them if
    /// nothing else has the name.
    fn late_overloads(&mut self, site: &CallSite, receiver: Type, code: Code) -> Signatures<'a> {
        if site.using.is_some() || self.table.is_unknown(receiver) {
            return Signatures::new();
        }
        let head = self.table.known_head(receiver);
        let mut late = self.solver().candidates(site.selector, Type::ERROR).late.clone();
        let takes = |late: &Signature| Some(self.table.types.head(late.parameters[0])) == head;
        let has_type = site.selector.arity == 1 && site.takes_type();
        if (code != Code::UnknownFunction && !has_type) || late.iter().any(|late| takes(late)) {
            late.retain(|late| takes(late));
        }
        late
    }

    /// Whether the call is the payload of a tag that was reported for lacking one: `S.C.r(1)`.
    fn follows_faulty_tag(&self, site: &CallSite) -> bool {
        self.diagnostics.iter().any(|earlier| {
            earlier.code == Code::TagPayload && earlier.span.end == site.receiver().span.end
        })
    }

    /// Whether the first keyword is right and an argument has been reported, whose mistake may
    /// extend to the other keywords.
    fn is_garbled_call(&mut self, site: &CallSite, types: &[Type]) -> bool {
        let keyword = site.keyword.name.as_str();
        types.iter().any(|&ty| self.table.is_poisoned(ty))
            && self
                .selectors_for(types[0])
                .iter()
                .any(|known| known.keywords().next() == Some(keyword))
    }

    /// The first argument that the function does not take, with the type that it takes there.
    fn first_difference(&mut self, signature: &Signature, types: &[Type]) -> (usize, Type) {
        let (snapshot, mut instance) = (self.table.snapshot(), Instance::default());
        let pairs = signature.parameters.iter().zip(types);
        let index = pairs
            .take_while(|&(&pattern, &ty)| {
                self.table.unify_pattern(pattern, ty, &mut instance).is_ok()
            })
            .count();
        let index = index.min(types.len() - 1);
        let wanted = match index {
            0 => signature.parameters[0],
            _ => self.table.instantiate(signature.parameters[index], &mut instance),
        };
        let wanted = self.table.resolve(wanted);
        self.table.roll_back(snapshot);
        (index, wanted)
    }

    fn no_matching_overload(
        &mut self,
        site: &CallSite,
        overloads: Signatures<'a>,
        types: &[Type],
    ) -> Diagnostic {
        let receiver = self.table.types.head(self.table.expose(types[0]));
        let mut ranked: Vec<_> = overloads
            .iter()
            .map(|overload| (self.first_difference(overload, types), overload))
            .collect();
        if let Some((_, fitting)) =
            ranked.iter().find(|(_, overload)| self.solver().fit_types(overload, types).is_some())
        {
            return self.unusable_overload(site, fitting.id, types[0]);
        }
        let namesake = ranked.iter().find(|((index, wanted), _)| {
            *index == 0 && self.namesakes(*wanted, types[0]).is_some()
        });
        if let Some(&((_, wanted), overload)) =
            namesake.filter(|_| ranked.iter().all(|((index, _), _)| *index == 0))
        {
            let name = self.scope.constructor_name(self.table.kind(wanted));
            let message = format!(
                "`{}` works on another union named `{name}`, but not on this one",
                site.selector
            );
            let diagnostic =
                Diagnostic::error(Code::NoMatchingFunction, site.keyword.span, message);
            return self.explain_difference(diagnostic, wanted, types[0]).help(format!(
                "Declare `{}` for this one too, or use only the other. The function is `{}`.",
                site.selector,
                self.scope.signature(overload.id)
            ));
        }
        // Nearest is the one that takes the most arguments, or at least the right kind of receiver.
        ranked.sort_by_key(|&((index, _), overload)| {
            let own = self.table.types.head(overload.parameters[0]);
            (
                std::cmp::Reverse(index),
                own != receiver,
                matches!(own, Head::Object(_)) != matches!(receiver, Head::Object(_)),
            )
        });
        let ((index, _), _) = ranked[0];
        let rivals = ranked.iter().take_while(|((other, _), _)| *other == index);
        let mut taken: Vec<_> = rivals.take(20).map(|&((_, ty), _)| self.show(ty)).collect();
        taken.dedup();
        // Among equals, nearest is the one that the value is easily made to fit.
        let rivals = ranked.iter().take_while(|((other, _), _)| *other == index).enumerate();
        let remedies = rivals.filter_map(|(position, &((_, wanted), rival))| {
            Some((position, self.remedy_for_argument(site, types, index, rival.id, wanted)?))
        });
        let remedy = remedies.min_by_key(|(_, remedy)| remedy.rank()).map(|(position, remedy)| {
            ranked[..=position].rotate_right(1);
            remedy
        });
        let ((_, wanted), nearest) = ranked[0];
        let (found, place) = (self.show(types[index]), self.describe_argument(nearest.id, index));
        let message = match index {
            0 => format!("`{}` does not work on `{found}`", site.selector),
            _ => format!("Expected {} in {place}, but found `{found}`", list(&taken, "or")),
        };
        let (span, argument) = (site.keyword.span, site.arguments[index].span);
        let diagnostic = match index {
            0 => Diagnostic::error(Code::NoMatchingFunction, span, message)
                .label(format!("takes {}", list(&taken, "or")))
                .note(argument, format!("this is `{found}`")),
            _ => Diagnostic::error(Code::NoMatchingFunction, argument, message)
                .label(format!("this is `{found}`")),
        };
        let mut diagnostic = self.with_declaration(diagnostic, nearest.id, "the nearest function");
        // A value that is dropped to fit `unit.exit` would be lost, where it was meant to be passed.
        let takes_nothing = self.table.kind(wanted) == Kind::Unit;
        let decodes = site.takes_type() && self.scope.is_standard(nearest.id.file);
        if decodes {
            diagnostic =
                diagnostic.help(match self.scope.constructor_name(self.table.kind(types[0])) {
                    "Result" | "Box" | "Promise" => {
                        "Decode the value inside it: `.then(.decode(…))`."
                    }
                    "String" => "Parse the text first: `.parseJson.then(.decode(…))`.",
                    _ => "`decode` reads a Json or a Foreign. `.toJson` makes a Json of a value.",
                });
        } else if let Some(remedy) = &remedy {
            diagnostic = self.with_remedy(diagnostic, remedy);
        } else if index > 0 || self.rigid(types[0]).is_none() && !takes_nothing {
            diagnostic = self.explain_difference(diagnostic, wanted, types[index]);
        }
        if index == 0 && !decodes && (remedy.is_none() || self.scope.is_standard(nearest.id.file)) {
            diagnostic = self.with_suggestion(diagnostic, site, types[0]);
        }
        diagnostic.help(self.signature_list(
            "The nearest overloads:",
            ranked.iter().map(|(_, overload)| overload.id),
        ))
    }

    /// For a function whose parameters take the arguments, so that only a constraint stands in the way.
    fn unusable_overload(&mut self, site: &CallSite, id: FunctionId, receiver: Type) -> Diagnostic {
        let (function, span) = (self.scope.function(id), site.keyword.span);
        let error = |message| Diagnostic::error(Code::NoMatchingFunction, span, message);
        let diagnostic = match function.result_only_variable(&self.scope.module(id.file).types) {
            Some(variable) => never_met(
                error(format!("No call can reach `{}`", site.selector)),
                function,
                variable,
            ),
            None => {
                error(format!("`{}` does not work on `{}`", site.selector, self.show(receiver)))
                    .help(format!(
                        "A constraint is not met. The function is `{}`.",
                        self.scope.signature(id)
                    ))
            }
        };
        self.with_declaration(diagnostic, id, "the function is declared here")
    }

    fn remedy_for_argument(
        &mut self,
        site: &CallSite,
        types: &[Type],
        index: usize,
        function: FunctionId,
        wanted: Type,
    ) -> Option<Remedy> {
        let remedy = self.remedy(site.arguments[index].span, wanted, types[index])?;
        // `5.orElse(0)` and `text.decode(…)` are mistakes that wrapping the receiver would only hide.
        let is_idle = index == 0 && remedy.rank() > 0 && self.scope.is_standard(function.file);
        (!is_idle).then_some(remedy)
    }

    pub(in crate::keli::types) fn ambiguous_call(
        &mut self,
        site: &mut CallSite,
        rivals: &[Rc<Signature>],
    ) {
        if self.diagnostics.is_full() {
            return;
        }
        let types = self
            .trial_types(site)
            .into_iter()
            .chain(rivals.iter().flat_map(|rival| rival.parameters.clone()));
        if types.into_iter().any(|ty| self.table.is_poisoned(ty)) {
            return;
        }
        let mut files: Vec<_> = rivals.iter().map(|rival| rival.id.file).collect();
        files.dedup();
        let (selector, count) = (site.selector, rivals.len());
        let (message, help) = match files.len() {
            1 => (
                format!(
                    "{count} overloads of `{selector}` fit this call, and none is the most specific"
                ),
                "Add an overload for exactly these types.".into(),
            ),
            _ => (
                format!(
                    "`{selector}` is declared in {}",
                    list(files.iter().map(|file| file.name()), "and")
                ),
                format!("Pick one: `{selector}.using({})`.", files[0].stem()),
            ),
        };
        let diagnostic = Diagnostic::error(Code::AmbiguousCall, site.keyword.span, message)
            .help(help)
            .help(self.signature_list("The candidates:", rivals.iter().map(|rival| rival.id)));
        let shown = rivals.iter().take(SHOWN);
        self.report(shown.fold(diagnostic, |so_far, rival| {
            self.with_declaration(so_far, rival.id, "this one fits")
        }));
    }

    pub(in crate::keli::types) fn undecided_call(&mut self, site: &mut CallSite) {
        let types = self.trial_types(site);
        let Some(candidates) = self.candidates_at(site) else { return };
        let rivals = match self.solver().choose(&candidates, &types, false) {
            Choice::Undecided(viable) => viable.signatures(),
            _ => Signatures::new(),
        };
        let index = (0..types.len())
            .find(|&index| !self.table.unknowns(types[index]).is_empty())
            .unwrap_or(0);
        let unknown = Receiver { ty: types[index], span: site.arguments[index].span };
        let selector = site.selector;
        let (message, example) = match rivals.first() {
            Some(first) => {
                let mut options: Vec<_> = rivals
                    .iter()
                    .take(20)
                    .map(|rival| self.show(rival.parameters[index]))
                    .collect();
                options.dedup();
                let example = self.show(first.parameters[index]);
                (
                    format!(
                        "To choose among the overloads of `{selector}`, this type must be known: it could be {}",
                        list(options, "or")
                    ),
                    example,
                )
            }
            None if selector.arity > 1 || !self.is_property_anywhere(selector) => {
                return self.no_function_fits(site);
            }
            None => (
                format!(
                    "To use the property `{}`, the type of this object must be known",
                    selector.name
                ),
                format!("$.{}(…)", selector.name),
            ),
        };
        let diagnostic =
            Diagnostic::error(Code::AnnotationNeeded, unknown.span.to(site.keyword.span), message);
        let diagnostic = self.with_annotation_advice(diagnostic, unknown, &example);
        self.report(match rivals.is_empty() {
            true => diagnostic,
            false => diagnostic
                .help(self.signature_list("The candidates:", rivals.iter().map(|rival| rival.id))),
        });
    }

    /// Whether to take an unknown word for a property: no function is spelled like it.
    fn is_property_anywhere(&mut self, selector: Selector) -> bool {
        let unknown = self.table.fresh();
        let functions = self.selectors_for(unknown);
        let is_key = self.scope.visible().any(|module| module.types.has_key(selector.name));
        is_key
            || closest(selector.name.as_str(), functions.iter().map(|known| known.name.as_str()))
                .is_none()
    }

    /// Says which annotation would make the type of `value` known.
    pub(super) fn with_annotation_advice(
        &self,
        diagnostic: Diagnostic,
        value: Receiver,
        example: &str,
    ) -> Diagnostic {
        let unknown = self.table.expose(value.ty);
        let mut bindings =
            self.nodes.iter::<Binding>().map(|(id, binding)| (binding, self.result[id]));
        let parameter = bindings.find(|&(binding, ty)| {
            binding.scope.touches(value.span.start) && self.table.expose(ty) == unknown
        });
        let is_inferred = self.tree[self.current.id]
            .as_function()
            .is_some_and(|function| function.returns.is_none());
        match parameter.filter(|_| matches!(self.table.types.kind(unknown), Kind::Variable(_))) {
            Some((binding, _)) => diagnostic
                .help(format!("Annotate the parameter: `{} {example} | …`.", binding.word.name)),
            None if is_inferred => diagnostic.help(format!(
                "Give the function a return type (`| Type`), or this value one: `.as({example})`."
            )),
            None => diagnostic.help(format!("Annotate the value: `.as({example})`.")),
        }
    }
}
