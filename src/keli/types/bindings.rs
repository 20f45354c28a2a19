//! Checks the form of a binding: a function whose body is `ffi.method(…)` or one of its kin.
//!
//! Its signature says all the rest. How the values cross is worked out later, with the dictionaries.

use std::sync::Arc;

use smallvec::SmallVec;

use super::deferred::Task;
use super::errors::bindings as errors;
use super::plain_form::Conversion;
use super::{Checker, Resolution};
use crate::diagnostic::Diagnostic;
use crate::keli::foreign::access::{Access, Binding, Root};
use crate::keli::resolve::{Kind, Type};
use crate::keli::syntax::{Call, Function, Id, StepId, TextId};
use crate::name;
use crate::source::{Name, Span};

/// The body of a binding, or a call of an [external](super::external) one.
#[derive(Debug)]
pub struct ForeignCall {
    pub binding: Arc<Binding>,
    /// One for each parameter that is passed, and then one for the result. None after an error.
    pub conversions: SmallVec<[Id<Conversion>; 4]>,
    /// Where this module names the JavaScript one, or else calls the binding.
    pub import_span: Span,
}

impl Checker<'_> {
    pub(super) fn check_binding(&mut self, step: StepId, call: Call) -> Type {
        match self.binding(step, call) {
            Ok((foreign, result)) => {
                let id = Id::push(&mut self.result.arena.foreign_calls, foreign);
                self.result[step].resolution = Resolution::Binding(id);
                let summary = self.summary_mut();
                (summary.has_effects, summary.makes_state) = (true, true);
                self.later(self.nodes[step].span, Task::Binding(id));
                result
            }
            Err(diagnostic) => self.fail(*diagnostic),
        }
    }

    fn binding(
        &mut self,
        step: StepId,
        call: Call,
    ) -> Result<(ForeignCall, Type), Box<Diagnostic>> {
        let (nodes, form, span) = (self.nodes, self.nodes.keyword(call), self.nodes[step].span);
        let is_whole_body = |syntax: &&Function| nodes.as_chain(syntax.body).1.ids().eq([step]);
        let Some(syntax) = self.tree[self.current.id]
            .as_function()
            .filter(is_whole_body)
            .filter(|_| form.name != "type")
        else {
            let next = self.call_after(step).map(|(dot, next)| (dot, nodes.keyword(next).name));
            let is_part = |name: Name| matches!(name.as_str(), "from" | "passing" | "spread");
            return Err(match next.filter(|&(_, name)| is_part(name) && form.name != "type") {
                Some((dot, keyword)) => errors::dot_in_binding(dot, form.name, keyword),
                None => errors::misplaced(span, form.name),
            }
            .into());
        };
        let function = self.scope.own.function_at(self.current.id);
        let (Some(_), Some(result)) = (syntax.returns, function.returns) else {
            return Err(errors::no_result(function.span, form.name).into());
        };
        let types = &self.scope.own.types;
        let kind_of = |position: usize| types.kind(types.unalias(function.parameters[position]));
        let passed: Vec<_> = (0..function.parameters.len())
            .filter(|&position| kind_of(position) != Kind::Unit)
            .collect();
        let has_receiver = passed.first() == Some(&0);
        let (access, root) = match form.name.as_str() {
            "cast" if call.selector.arity == 0 => (None, Root::Receiver),
            "cast" => (Some(Access::Test), Root::Global),
            "method" | "call" => (Some(Access::Call), Root::Receiver),
            "property" => {
                (Some(Access::Property), if has_receiver { Root::Receiver } else { Root::Global })
            }
            "new" => (Some(Access::Construct), Root::Global),
            _ => (Some(Access::Call), Root::Global),
        };
        let mut foreign = Binding {
            access,
            path: Vec::new(),
            root,
            fixed: Vec::new(),
            spreads_last: false,
            passed,
            orders_keys: false,
        };
        let import_span = self.read_parts(call, syntax, &mut foreign)?.unwrap_or(span);
        let (last, arguments) =
            (function.parameters.len() - 1, foreign.passed.len() - usize::from(has_receiver));
        let fault = match (access, foreign.root) {
            (_, Root::Receiver) | (Some(Access::Test), _) if !has_receiver => {
                errors::no_receiver(span, form.name)
            }
            (Some(Access::Test), _)
                if ![Kind::Union(self.scope.standard(name!("Box"))), Kind::Error]
                    .contains(&types.kind(types.unalias(result))) =>
            {
                errors::cast_without_box(span)
            }
            (None | Some(Access::Test), _) if arguments > 0 => errors::too_many_parameters(
                span,
                "`ffi.cast` converts its receiver, and takes nothing else",
            ),
            (Some(Access::Property), _) if arguments > 1 => {
                errors::too_many_parameters(span, "A property is read, or assigned one value")
            }
            (Some(Access::Property), Root::Module(_))
                if arguments > 0 && foreign.path.len() == 1 =>
            {
                errors::assigned_export(span)
            }
            _ if foreign.spreads_last
                && (kind_of(last) != Kind::Array
                    || (last == 0 && foreign.root == Root::Receiver)) =>
            {
                errors::invalid_spread(span)
            }
            _ => {
                let (binding, conversions) = (Arc::new(foreign), SmallVec::new());
                return Ok((
                    ForeignCall { binding, conversions, import_span },
                    self.inside(result),
                ));
            }
        };
        Err(fault.into())
    }

    /// `form("name")`, and then `from("module")`, `passing("text")` and `spread(parameter)` where they apply.
    /// Returns where the module is named.
    fn read_parts(
        &mut self,
        call: Call,
        syntax: &Function,
        foreign: &mut Binding,
    ) -> Result<Option<Span>, Box<Diagnostic>> {
        let mut import_span = None;
        let (nodes, form) = (self.nodes, self.nodes.keyword(call));
        let is_last_parameter = |expr| {
            nodes
                .as_word(expr)
                .zip(syntax.parameters.last())
                .is_some_and(|(word, last)| nodes[last.binding].word.name == word.name)
        };
        let takes_arguments = matches!(foreign.access, Some(Access::Call | Access::Construct));
        for (position, part) in nodes[call.parts].iter().enumerate() {
            let text = part.argument.and_then(|argument| nodes.as_text(argument));
            let span = part
                .argument
                .map_or(part.keyword.span, |argument| part.keyword.span.to(nodes[argument].span));
            match (position, part.keyword.name.as_str(), text) {
                (0, "cast" | "call", _) if part.argument.is_none() => {}
                (0, keyword, Some(text)) if keyword != "call" => {
                    foreign.path = self.path(text, foreign.root == Root::Receiver)?
                }
                (1.., "from", Some(text)) if foreign.root == Root::Global => {
                    foreign.root = Root::Module(Name::new(&nodes[text].value.to_string_lossy()));
                    import_span = Some(nodes[text].span);
                }
                (1.., "passing", Some(text)) if takes_arguments => {
                    foreign.fixed.push(nodes[text].value.clone())
                }
                (1.., "spread", _) if takes_arguments && !foreign.spreads_last => {
                    part.argument
                        .filter(|&argument| is_last_parameter(argument))
                        .ok_or_else(|| errors::invalid_spread(span))?;
                    foreign.spreads_last = true;
                }
                _ => return Err(errors::wrong_form(span, form.name).into()),
            }
        }
        Ok(import_span)
    }

    /// The name of a method or of a receiver's property is one key, whatever it holds.
    fn path(&self, text: TextId, is_one_key: bool) -> Result<Vec<Name>, Box<Diagnostic>> {
        let (written, span): (_, Span) =
            (self.nodes[text].value.to_string_lossy(), self.nodes[text].span);
        match is_one_key {
            true => Ok(vec![Name::new(&written)]),
            false if written.split('.').any(str::is_empty) => Err(errors::empty_name(span).into()),
            false => Ok(written.split('.').map(Name::new).collect()),
        }
    }
}
