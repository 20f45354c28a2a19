//! Lowers the top level: functions, constants, unions and evaluated declarations.

use std::iter;

use super::order::Task;
use super::{Caption, Lowerer, Options};
use crate::js::ast::BinaryOp;
use crate::keli::ir::{
    self, Constant, Function, Global, Item, ItemKind, Layout, Op, Position, Symbols, Terminator,
    Value,
};
use crate::keli::resolve::{
    DefinitionId, ExportTarget, FunctionId, Kind, Literal, Type, TypeWriter,
};
use crate::keli::syntax::{Declaration, Id};
use crate::keli::types::InferenceResult;
use crate::name;

impl<'a> Lowerer<'a> {
    pub(super) fn lower_task(
        &mut self,
        task: Task,
        source: Option<(&'a Declaration, &'a InferenceResult)>,
        options: Options,
    ) -> Item {
        self.bindings.clear();
        self.function = None;
        if let Some((declaration, inference)) = source {
            (self.nodes, self.inference) = (&declaration.nodes, inference);
        }
        let declaration = || source.expect("the task has a declaration").0;
        match task {
            Task::Definition(id) => self.lower_definition(id, declaration()),
            Task::Function(id) => self.lower_function(id, declaration()),
            Task::Evaluated(_) => self.lower_evaluated(declaration(), options.caption),
            Task::Overloads(position) => self.lower_export(position),
        }
    }

    pub(super) fn item(
        &mut self,
        kind: ItemKind,
        at: Position,
        lower: impl FnOnce(&mut Self) -> Function,
    ) -> Item {
        const USUAL_VALUES: usize = 24;
        self.symbols = Symbols::with_capacity(USUAL_VALUES);
        let function = lower(self);
        let item =
            Item { kind, symbols: std::mem::take(&mut self.symbols), function, at, contents: None };
        ir::debug_validate(&item, self.scope, "lower");
        item
    }

    fn lower_export(&mut self, position: usize) -> Item {
        let export = &self.scope.own.exports[position];
        let ExportTarget::Overloads(indexes) = &export.target else {
            unreachable!("no other export needs an item of its own")
        };
        let kind = ItemKind::Constant { global: Global::Overloads(export.name), is_pure: true };
        self.item(kind, None, |lowerer| {
            lowerer.function(None, [], |lowerer, _| lowerer.lower_overloads(export.name, indexes))
        })
    }

    fn lower_definition(&mut self, id: DefinitionId, declaration: &Declaration) -> Item {
        let definition = self.scope.definition(id);
        let kind = ItemKind::Constant {
            global: Global::Definition(id),
            is_pure: !definition.has_effects(),
        };
        self.item(kind, self.position(definition.name.span), |lowerer| {
            lowerer.function(Some(declaration.span), [], |lowerer, _| {
                match definition.is_constant() {
                    true => lowerer.lower(declaration.body()),
                    false => lowerer.lower_union(lowerer.scope.original(id)).into(),
                }
            })
        })
    }

    pub(super) fn lower_external(&mut self, id: DefinitionId) -> Item {
        let kind = ItemKind::Constant { global: Global::Definition(id), is_pure: true };
        self.item(kind, None, |lowerer| {
            lowerer.function(None, [], |lowerer, _| match &lowerer.scope.definition(id).literal {
                Some(literal) => lowerer.lower_literal(literal),
                None => lowerer.lower_union(lowerer.scope.original(id)),
            })
        })
    }

    fn lower_literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Number(bits) => self.constant(Constant::Number(f64::from_bits(*bits))),
            Literal::String(text) => self.constant(Constant::String(text.clone())),
            Literal::Standard(id) => self.lower_constant(*id),
            Literal::Array(items) => {
                let items: Vec<_> = items.iter().map(|item| self.lower_literal(item)).collect();
                self.code(None).op(Op::Array, items)
            }
            Literal::Object(properties) => {
                let values: Vec<_> =
                    properties.iter().map(|(_, value)| self.lower_literal(value)).collect();
                let layout = Layout::plain(properties.iter().map(|&(key, _)| key));
                self.code(None).op(Op::Object(layout), values)
            }
            &Literal::Tag(union, tag, None) => self.tag_member(union, tag),
            &Literal::Tag(union, tag, Some(ref payload)) => {
                let payload = self.lower_literal(payload);
                self.tagged(union, tag, Some(payload), None)
            }
        }
    }

    /// The object of its tags.
    fn lower_union(&mut self, union: DefinitionId) -> Value {
        let tags = self.scope.definition(union).tags();
        let members: Vec<_> =
            (0..tags.len() as u32).map(|tag| self.tag_constructor(union, tag)).collect();
        self.code(None).op(Op::Object(Layout::plain(tags.iter().map(|tag| tag.name.name))), members)
    }

    fn lower_function(&mut self, id: FunctionId, declaration: &Declaration) -> Item {
        let (inference, function) = (self.inference, self.scope.function(id));
        let variables = function.generics.iter().zip(&inference.summary.rigids);
        let constrained = variables.filter(|(generic, _)| generic.takes_dictionary());
        let rigids = constrained.clone().filter_map(|(_, &ty)| match inference.types().kind(ty) {
            Kind::Rigid(index, _) => Some(Id::new(index as usize)),
            _ => None,
        });
        let names = function.parameter_names.iter().copied();
        let names = names.chain(constrained.map(|(generic, _)| generic.name.name));
        self.function = Some(id);
        let mut item = self.item(
            ItemKind::Function(Global::Function(id)),
            self.position(function.span),
            |lowerer| {
                lowerer.function(Some(declaration.span), names, |lowerer, parameters| {
                    let (values, dictionaries) = parameters.split_at(function.parameters.len());
                    lowerer.given.extend(rigids.zip(dictionaries.iter().copied()));
                    let written =
                        declaration.as_function().map_or(&[][..], |syntax| &syntax.parameters);
                    for (parameter, &value) in written.iter().zip(values) {
                        lowerer.bind(parameter.binding, value);
                    }
                    lowerer.lower(declaration.body())
                })
            },
        );
        if let Terminator::Return(_) = item.function.body.terminator {
            item.function.body.at = self.position(self.nodes[declaration.body()].span);
        }
        item
    }

    fn lower_evaluated(&mut self, declaration: &Declaration, caption: Caption) -> Item {
        let span = declaration.span;
        let at = self.position(span);
        self.item(ItemKind::Evaluated, at, |lowerer| {
            lowerer.function(Some(span), [], |lowerer, _| {
                if !matches!(caption, Caption::Harness) {
                    return lowerer.evaluate(declaration, caption, at);
                }
                let source = &lowerer.scope.own.source;
                let file = lowerer.constant(Constant::text(&source.file.to_string()));
                let line = source.position(span.start).line + 1;
                let line = lowerer.constant(Constant::Number(line.into()));
                let run =
                    lowerer.lambda([], |lowerer, _| lowerer.evaluate(declaration, caption, at));
                lowerer.call_helper(name!("_evaluate"), [file, line, run], at)
            })
        })
    }

    fn evaluate(&mut self, declaration: &Declaration, caption: Caption, at: Position) -> Value {
        // The REPL shows a constant by evaluating its name.
        let is_asked_for =
            matches!(caption, Caption::Type) && self.nodes.as_word(declaration.body()).is_some();
        if !is_asked_for && let Some(done) = self.run_silently(declaration, at) {
            return done;
        }
        let value = self.value(declaration.body());
        let line = self.printed_line(declaration, value, caption, at);
        let done = self.call_helper(name!("_writeLine"), [line], at);
        // The harness waits for a promise.
        if matches!(caption, Caption::Harness) { value } else { done }
    }

    /// Evaluates a `Unit` or a promise of one, of which there is nothing to print.
    fn run_silently(&mut self, declaration: &Declaration, at: Position) -> Option<Value> {
        let (types, expr) = (self.inference.types(), declaration.body());
        let ty = types.unalias(self.inference.expr_type(expr));
        let is_unit = |ty| types.unalias(ty) == Type::UNIT;
        match types.kind(ty) {
            Kind::Unit => Some(self.value(expr)),
            Kind::Union(union) if self.is_promise(union) && is_unit(types.arguments(ty)[0]) => {
                let promise = self.value(expr);
                Some(self.call_helper(name!("_exposeFailure"), [promise], at))
            }
            _ => None,
        }
    }

    fn printed_line(
        &mut self,
        declaration: &Declaration,
        value: Value,
        caption: Caption,
        at: Position,
    ) -> Value {
        let (inference, expr) = (self.inference, declaration.body());
        let ty = inference.expr_type(expr);
        let text = match inference.summary.printer {
            Some(printer) => {
                let text = self.call_with_values(printer, value, iter::empty(), at);
                self.with_shape(name!("_show"), text, Type::STRING, at)
            }
            None => self.with_shape(name!("_show"), value, ty, at),
        };
        let pieces = match caption {
            Caption::None | Caption::Harness => return text,
            Caption::Line => {
                let line = self.scope.own.source.position(declaration.span.start).line + 1;
                [self.constant(Constant::text(&format!("Line {line} = "))), text]
            }
            Caption::Type => {
                let ty = TypeWriter { scope: self.scope, types: inference.types() }.show(ty);
                [text, self.constant(Constant::text(&format!(" : {ty}")))]
            }
        };
        self.code(at).op(Op::Binary(BinaryOp::Add), pieces)
    }
}
