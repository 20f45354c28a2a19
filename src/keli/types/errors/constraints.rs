//! Explains why a type does not meet a constraint.

use crate::keli::resolve::errors::imported_indirectly;
use std::rc::Rc;

use crate::diagnostic::{Code, Diagnostic, closest};
use crate::keli::resolve::errors::never_met;
use crate::keli::resolve::{DefinitionId, Function, FunctionId, Role, Type, TypeWriter};
use crate::keli::types::Checker;
use crate::keli::types::calls::CallSite;
use crate::keli::types::constraints::Cause;
use crate::keli::types::solver::{Reason, Signature, Unmet};
use crate::keli::types::table::Instance;
use crate::limits;
use crate::source::{Name, Span};

impl Checker<'_> {
    fn with_cause(&self, diagnostic: Diagnostic, cause: Cause) -> Diagnostic {
        match self.scope.imports.library.is_some_and(|library| library.file() == cause.file) {
            true => diagnostic,
            false => {
                diagnostic.note_in(cause.file, cause.variable, "the constraint is declared here")
            }
        }
    }

    /// Reports the first overload that takes the arguments but for a constraint, if there is one,
    /// and no other overload is meant for this receiver.
    pub(super) fn reports_unmet_constraint(
        &mut self,
        overloads: &[Rc<Signature>],
        types: &[Type],
        site: &CallSite,
    ) -> bool {
        let span = site.keyword.span;
        for overload in overloads {
            let unconstrained = Signature {
                rows: Vec::new(),
                parameters: overload.parameters.clone(),
                ..**overload
            };
            let Some((_, arguments)) = self.solver().fit_types(&unconstrained, types) else {
                continue;
            };
            for &(variable, row) in &overload.rows {
                let (ty, row) = (
                    arguments[variable as usize],
                    self.table.instantiate(row, &mut Instance::of(&arguments)),
                );
                if let Err(key) = self.solver().match_row(ty, row) {
                    self.row_not_met(
                        ty,
                        row,
                        key,
                        Cause::of_call(self.scope, overload.id, variable, span),
                    );
                    return true;
                }
            }
            for (variable, (generic, &ty)) in
                (0..).zip(overload.function.generics.iter().zip(&arguments))
            {
                for &interface in &generic.interfaces {
                    let unmet =
                        match (self.solver().evaluate(ty, interface), overload.function.role) {
                            (Ok(_), _) => continue,
                            (Err(_), Role::Required(_)) => Unmet {
                                required: overload.id,
                                type_arguments: arguments.clone(),
                                reason: Reason::Missing,
                            },
                            (Err(unmet), _) => unmet,
                        };
                    self.interface_not_met(
                        ty,
                        interface,
                        &unmet,
                        Cause::of_call(self.scope, overload.id, variable, span),
                    );
                    return true;
                }
            }
        }
        false
    }

    pub(in crate::keli::types) fn row_not_met(
        &mut self,
        ty: Type,
        row: Type,
        key: Name,
        cause: Cause,
    ) {
        let object = self.known_properties(ty);
        let wanted = self.table.types.property(row, key).unwrap_or(Type::ERROR);
        let (shown, wanted, asker) = (self.show(ty), self.show(wanted), cause.asker);
        let has = match self.table.types.property(object, key) {
            Some(found) => format!("in `{shown}` it is `{}`", self.show(found)),
            None => format!("`{shown}` has none"),
        };
        let message = format!("`{asker}` needs a property `{key}({wanted})`, but {has}");
        let diagnostic =
            self.with_cause(Diagnostic::error(Code::ConstraintNotMet, cause.span, message), cause);
        let keys = self.table.types.keys(object).iter().map(|key| key.as_str());
        self.report(match (self.rigid(ty), closest(key.as_str(), keys)) {
            (Some(rigid), _) => diagnostic.help(format!(
                "Ask for it too: `{{{} Type.extends($.{key}({wanted}))}}`.",
                rigid.name
            )),
            (None, Some(similar)) => {
                diagnostic.help(format!("Did you mean `{key}` in place of `{similar}`?"))
            }
            (None, None) => diagnostic,
        });
    }

    pub(in crate::keli::types) fn interface_not_met(
        &mut self,
        ty: Type,
        interface: DefinitionId,
        unmet: &Unmet,
        cause: Cause,
    ) {
        if self.scope.imports.is_incomplete {
            return;
        }
        let whole = self.show(ty);
        let (mut ty, mut interface, mut unmet, mut depth) = (ty, interface, unmet.clone(), 0);
        while depth < limits::CONSTRAINT_DEPTH
            && let Some(inner) = self.unmet_inside(ty, &unmet)
        {
            ((ty, interface, unmet), depth) = (inner, depth + 1);
        }
        let (scope, required) = (self.scope, self.scope.function(unmet.required));
        let result_only = required.result_only_variable(&scope.module(unmet.required.file).types);
        let is_reported = |own: &Function| own.is_broken && own.selector == required.selector;
        if result_only.is_some() && scope.own.functions.iter().any(is_reported) {
            return;
        }
        let parameters = self.solver().parameters_for(unmet.required, &unmet.type_arguments);
        let returns = self.result_of(unmet.required, &unmet.type_arguments, cause.span);
        let needed = TypeWriter { scope, types: &self.table.types }.signature(
            required,
            &parameters,
            Some(returns),
        );
        let (shown, name, selector) =
            (self.show(ty), scope.definition(interface).name.name, required.selector);
        let because = match unmet.reason {
            Reason::Missing => format!("it has no function `{selector}`"),
            Reason::Ambiguous => format!("more than one `{selector}` fits it"),
            Reason::Circular => format!("its `{selector}` would need that very constraint"),
            Reason::Returns(_, found) => format!(
                "its `{selector}` returns `{}`, not `{}`",
                self.show(found),
                self.show(returns)
            ),
        };
        let message = format!("`{shown}` does not meet `{name}`: {because}");
        let label = match depth {
            0 => format!("`{}` needs a type that is `{name}`", cause.asker),
            _ => format!("`{}` needs that for `{whole}`", cause.asker),
        };
        let diagnostic =
            Diagnostic::error(Code::ConstraintNotMet, cause.span, message).label(label);
        let diagnostic = self.with_declaration(
            self.with_cause(diagnostic, cause),
            unmet.required,
            "this function is required",
        );
        let head = Some(self.table.types.head(self.table.expose(parameters[0])));
        let is_implementation = |id| !scope.function(id).is_required();
        let indirect =
            scope.find_indirect(|module| module.overloads(selector, head).any(is_implementation));
        let diagnostic = match (self.rigid(ty), unmet.reason, indirect) {
            (Some(rigid), ..) => {
                diagnostic.help(format!("Constrain the variable: `{{{} {name}}}`.", rigid.name))
            }
            _ if let Some(variable) = result_only => never_met(diagnostic, required, variable),
            (_, Reason::Returns(found, _), _) if found == unmet.required => diagnostic,
            (_, Reason::Returns(found, _), _) => {
                self.with_declaration(diagnostic, found, "this has another result")
            }
            (_, Reason::Missing, Some(file)) => {
                crate::keli::resolve::errors::imported_indirectly(diagnostic, scope, file)
            }
            _ if cause.asker.as_str().starts_with("sortBy")
                && scope.is_standard(cause.file)
                && let [first, second, ..] | [first @ second] =
                    self.table.types.keys(self.table.expose(ty)) =>
            {
                let second = if first == second { "…".into() } else { format!(".{second}") };
                diagnostic
                    .help(format!("To sort by several keys, give each its own lambda: `.sortBy(.{first}) thenBy({second})`."))
                    .help(format!("Or declare `{needed} = …`."))
            }
            _ => diagnostic.help(format!("Declare `{needed} = …`.")),
        };
        self.report(diagnostic);
    }

    /// Where the function is there for `ty`, but asks in vain for something of a part of that type.
    fn unmet_inside(&mut self, ty: Type, unmet: &Unmet) -> Option<(Type, DefinitionId, Unmet)> {
        let Reason::Missing = unmet.reason else { return None };
        let arguments = self.solver().parameters_for(unmet.required, &unmet.type_arguments);
        let selector = self.scope.function(unmet.required).selector;
        let candidates = self.solver().candidates(selector, arguments[0]);
        let size = |checker: &mut Self, ty| {
            let resolved = checker.table.resolve(ty);
            checker.table.types.size(checker.table.types.unalias(resolved))
        };
        for found in candidates.all() {
            let Some((_, parts)) = self.solver().fit_types(found, &arguments) else { continue };
            for (generic, part) in found.function.generics.iter().zip(parts) {
                for &interface in &generic.interfaces {
                    if size(self, part) < size(self, ty)
                        && let Err(unmet) = self.solver().evaluate(part, interface)
                    {
                        return Some((part, interface, unmet));
                    }
                }
            }
        }
        None
    }

    pub(in crate::keli::types) fn open_constraint(
        &mut self,
        interface: DefinitionId,
        cause: Cause,
    ) {
        let name = self.scope.definition(interface).name.name;
        let message = format!(
            "`{}` needs a type that is `{name}`, but the type is not known here",
            cause.asker
        );
        let diagnostic = Diagnostic::error(Code::AnnotationNeeded, cause.span, message)
            .help(format!("Annotate the value or the lambda's parameter, or write a function with `{{A {name}}}`."));
        self.report(diagnostic);
    }

    pub(in crate::keli::types) fn too_many_steps(&mut self, interface: DefinitionId) {
        let (name, limit) = (self.scope.definition(interface).name.name, limits::CONSTRAINT_STEPS);
        let message = format!("Meeting `{name}` here takes more than the limit of {limit} steps");
        let declaration = &self.tree[self.current.id];
        self.diagnostics
            .push(Diagnostic::error(Code::ConstraintNotMet, declaration.span, message).help(
                "Look for a generic implementation that asks a constraint of a larger type.",
            ));
    }

    /// Only a warning, since the program works as long as that call is not reached.
    pub(in crate::keli::types) fn undecided_type(&mut self, required: FunctionId, cause: Cause) {
        let selector = self.scope.function(required).selector;
        let message =
            format!("`{}` may call `{selector}` for a type that is not known here", cause.asker);
        self.report(
            Diagnostic::warning(Code::UndecidedType, cause.span, message)
                .help("That call would fail at run time. Give the value a type with `.as(…)`."),
        );
    }

    /// Generic code may take the default's result for any type, so no replacement can fix on one.
    pub(in crate::keli::types) fn unimported_equality(
        &mut self,
        missed: FunctionId,
        ty: Type,
        span: Span,
    ) {
        let (shown, file) = (self.show(ty), missed.file.name());
        let message = format!("This compares structure, though `{file}` has an `==` for `{shown}`");
        let diagnostic = Diagnostic::warning(Code::UnimportedEquality, span, message).help(format!(
            "Only direct imports are visible. Import `{file}`, or write `.equals(…)` if structure is meant."
        ));
        self.report(self.with_declaration(diagnostic, missed, "the `==` that is not used"));
    }

    pub(in crate::keli::types) fn unimported_to_string(
        &mut self,
        missed: FunctionId,
        ty: Type,
        span: Span,
    ) {
        let (shown, file) = (self.show(ty), missed.file.name());
        let message = format!(
            "This shows nothing of the value, though `{file}` has a `toString` for `{shown}`"
        );
        let diagnostic = Diagnostic::warning(Code::UnimportedToString, span, message);
        let diagnostic = imported_indirectly(diagnostic, self.scope, missed.file);
        self.report(self.with_declaration(diagnostic, missed, "the `toString` that is not used"));
    }

    pub(in crate::keli::types) fn unreplaced_default(
        &mut self,
        default: FunctionId,
        own: FunctionId,
        [wanted, returned]: [Type; 2],
        cause: Cause,
    ) {
        let function = self.scope.function(own);
        let span = if own.file == self.scope.own.file() { function.span } else { cause.span };
        let message = format!(
            "`{}` gives `{}`, so it does not replace the default, which gives `{}`",
            function.selector,
            self.show(returned),
            self.show(wanted)
        );
        let mut diagnostic = Diagnostic::warning(Code::UnreplacedDefault, span, message)
            .help("Generic code calls the default. Give the function the default's return type, or another name.");
        if span == cause.span {
            diagnostic = self.with_declaration(diagnostic, own, "the function with the other type");
        }
        self.report(self.with_declaration(diagnostic, default, "the default"));
    }

    pub(in crate::keli::types) fn narrowed_default(
        &mut self,
        default: FunctionId,
        own: FunctionId,
        cause: Cause,
    ) {
        let selector = self.scope.function(default).selector;
        let message = format!(
            "The default `{selector}` leaves its result's type open, but its replacement does not"
        );
        let diagnostic = Diagnostic::error(Code::AnnotationNeeded, cause.span, message)
            .help("Give the default a return type (`| Type`).");
        let diagnostic = self.with_declaration(diagnostic, default, "the default");
        self.report(self.with_declaration(diagnostic, own, "the replacement"));
    }

    pub(in crate::keli::types) fn clashing_members(&mut self, key: Name, cause: Cause) {
        let message = format!(
            "The interfaces that `{}` asks for have different functions named `{key}`",
            cause.asker
        );
        let diagnostic = Diagnostic::error(Code::ConstraintNotMet, cause.span, message)
            .help("Rename one of the two.");
        self.report(self.with_cause(diagnostic, cause));
    }
}
