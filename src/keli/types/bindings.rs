//! Checks the form of a binding: a function whose body is `ffi.method(…)` or one of its kin.
//!
//! Its signature says all the rest. How the values cross is worked out later, with the dictionaries.

use super::deferred::Task;
use super::errors::bindings as errors;
use super::plain_form::Conversion;
use super::{Checker, Resolution};
use crate::diagnostic::Diagnostic;
use crate::js::Wtf8Atom;
use crate::keli::foreign::access::Access;
use crate::keli::resolve::{Kind, Type};
use crate::keli::syntax::{Call, Function, Id, StepId, TextId};
use crate::name;
use crate::source::{Name, Span};

#[derive(Debug)]
pub struct ForeignCall {
    /// Absent for a plain `ffi.cast`, which gives its receiver back.
    pub access: Option<Access>,
    /// The properties that lead from the root to what is meant. Of a module, the first is the export.
    pub path: Vec<Name>,
    pub root: Root,
    /// The strings of `passing`, which come before the other arguments.
    pub fixed: Vec<Wtf8Atom>,
    /// The last parameter is an array of further arguments.
    pub spreads_last: bool,
    /// The positions of the parameters that are passed: all but those of type Unit.
    pub passed: Vec<usize>,
    /// Its roots are for those parameters, and then for the result.
    pub conversion: Option<Id<Conversion>>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Root {
    Receiver,
    Global,
    Module(TextId),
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
            return Err(errors::misplaced(span, form.name).into());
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
        let mut foreign = ForeignCall {
            access,
            path: Vec::new(),
            root,
            fixed: Vec::new(),
            spreads_last: false,
            passed,
            conversion: None,
        };
        self.read_parts(call, syntax, &mut foreign)?;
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
            _ => return Ok((foreign, self.inside(result))),
        };
        Err(fault.into())
    }

    /// `form("name")`, and then `from("module")`, `passing("text")` and `spread(parameter)` where they apply.
    fn read_parts(
        &mut self,
        call: Call,
        syntax: &Function,
        foreign: &mut ForeignCall,
    ) -> Result<(), Box<Diagnostic>> {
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
                    foreign.root = Root::Module(text)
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
        Ok(())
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
