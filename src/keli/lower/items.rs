//! Lowers the top level: the module's declarations, then whatever they turned out to need.

use std::iter;

use rustc_hash::FxHashSet;

use super::ir::{Expr, Global, Item, ItemKind, Part};
use super::plan::Task;
use super::{Caption, Lowerer, Unit};
use crate::keli::library::Library;
use crate::keli::resolve::{
    DefinitionId, DefinitionKind, ExportTarget, FunctionId, Kind, Type, TypeWriter,
};
use crate::keli::syntax::{DeclarationId, Id};
use crate::{js, name};

impl Lowerer<'_> {
    pub(super) fn lower_tasks(mut self, tasks: &[Task]) -> Part {
        let mut items = Vec::with_capacity(tasks.len());
        for &task in tasks {
            match task {
                Task::Definition(id) => items.push(self.lower_definition(id)),
                Task::Function(id) => items.push(self.lower_function(id)),
                Task::Overloads(position) => items.extend(self.lower_export(position)),
                Task::Evaluated(declaration) => {
                    let effect = self.lower_evaluated(declaration);
                    self.part.effects.push(effect);
                }
            }
        }
        self.make_loops(&mut items);
        Part { items, ..self.part }
    }

    fn enter(&mut self, declaration: DeclarationId) {
        self.bindings.clear();
        if self.unit.standard.is_none() {
            self.unit.nodes = &self.unit.tree[declaration].nodes;
            self.unit.inference = &self.unit.module[declaration];
        }
    }

    fn lower_export(&mut self, position: usize) -> Option<Item> {
        let export = &self.scope.own.exports[position];
        let ExportTarget::Overloads(indexes) = &export.target else { return None };
        Some(self.item(Some(Global::Overloads(export.name)), None, |lowerer| ItemKind::Constant {
            value: lowerer.lower_overloads(export.name, indexes).into(),
            is_pure: true,
        }))
    }

    fn lower_definition(&mut self, id: DefinitionId) -> Item {
        let definition = self.scope.definition(id);
        self.enter(definition.declaration);
        self.item(Some(Global::Definition(id)), self.place(definition.name.span.start), |lowerer| {
            let value = lowerer.block(|lowerer| match definition.kind {
                DefinitionKind::Constant { .. } => {
                    lowerer.lower(lowerer.unit.tree[definition.declaration].body())
                }
                _ => {
                    let union = lowerer.scope.original(id);
                    let tags = (0..).zip(lowerer.scope.definition(union).tags());
                    Expr::Object(
                        tags.map(|(index, tag)| {
                            (tag.name.name, lowerer.tag_constructor(union, index))
                        })
                        .collect(),
                    )
                }
            });
            ItemKind::Constant { value, is_pure: !definition.has_effects() }
        })
    }

    fn lower_function(&mut self, id: FunctionId) -> Item {
        let function = self.scope.function(id);
        self.enter(function.declaration);
        let Unit { tree, inference, .. } = self.unit;
        let declaration = &tree[function.declaration];
        let variables = function.generics.iter().zip(&inference.summary.rigids);
        let constrained = variables.filter(|(generic, _)| generic.takes_dictionary());
        let rigids = constrained.clone().filter_map(|(_, &ty)| match inference.types().kind(ty) {
            Kind::Rigid(index, _) => Some(Id::new(index as usize)),
            _ => None,
        });
        let names = function
            .parameter_names
            .iter()
            .copied()
            .chain(constrained.map(|(generic, _)| generic.name.name));
        self.item(Some(Global::Function(id)), self.place(function.span.start), |lowerer| {
            lowerer.frame.function = Some(id);
            ItemKind::Function(lowerer.function(names, |lowerer, locals| {
                let (values, dictionaries) = locals.split_at(function.parameters.len());
                for (rigid, &dictionary) in rigids.zip(dictionaries) {
                    lowerer.given.insert(rigid, dictionary);
                }
                let syntax = declaration.as_function();
                let parameters = syntax.map_or(&[][..], |syntax| &syntax.parameters);
                lowerer.bind_parameters(parameters.iter().map(|found| found.binding), values);
                lowerer.lower(declaration.body())
            }))
        })
    }

    fn lower_evaluated(&mut self, declaration: DeclarationId) -> Item {
        self.enter(declaration);
        let Unit { tree, inference, .. } = self.unit;
        let start = tree[declaration].span.start;
        let (expr, at) = (tree[declaration].body(), Some(start));
        self.item(None, at, |lowerer| {
            ItemKind::Effect(lowerer.block(|lowerer| {
                let (mut value, mut ty) =
                    (lowerer.operand(|lowerer| lowerer.lower(expr)), inference.expr_type(expr));
                if let Some(printer) = inference.summary.printer {
                    (value, ty) = (
                        lowerer.operand(|lowerer| {
                            lowerer.lower_call(printer, value, iter::empty(), at)
                        }),
                        Type::STRING,
                    );
                }
                let mut text = lowerer.with_shape(name!("_show"), value, ty, at);
                let join = |pair| Expr::Binary(js::ast::BinaryOp::Add, Box::new(pair));
                match lowerer.options.caption {
                    Caption::None => {}
                    Caption::Line => {
                        let line = lowerer.scope.own.source.position(start).line + 1;
                        text = join([Expr::text(&format!("Line {line} = ")), text]);
                    }
                    Caption::Type => {
                        let writer = TypeWriter { scope: lowerer.scope, types: inference.types() };
                        let ty = writer.show(inference.expr_type(expr));
                        text = join([text, Expr::text(&format!(" : {ty}"))]);
                    }
                }
                lowerer.call_helper(name!("_writeLine"), vec![text], at)
            }))
        })
    }

    /// The `wanted` standard declarations and shapes of unions, and those that they use in turn.
    pub(super) fn lower_library(mut self, mut wanted: Vec<Global>) -> Part {
        let (scope, mut items) = (self.scope, Vec::new());
        let mut seen: FxHashSet<_> = wanted.iter().copied().collect();
        while let Some(global) = wanted.pop() {
            let earlier = self.part.shared.len();
            // Unions go first, as in any module. The library's constants follow those that they need.
            let (position, item) = match global {
                Global::Definition(id) => {
                    let definition = scope.definition(id);
                    self.enter_library(definition.declaration);
                    (
                        definition.is_constant().then_some(definition.name.span),
                        self.lower_definition(id),
                    )
                }
                Global::Function(id) => {
                    self.enter_library(scope.function(id).declaration);
                    (Some(scope.function(id).span), self.lower_function(id))
                }
                Global::Shape(union) => (None, self.lower_union_shape(union)),
                _ => continue,
            };
            let made = self.part.shared[earlier..].iter().chain([&item]);
            wanted.extend(
                made.flat_map(|item| &item.uses).copied().filter(|&used| seen.insert(used)),
            );
            items.push((position, Item { at: Some(js::LIBRARY), ..item }));
        }
        items.sort_by_key(|&(position, _)| position);
        let mut items = items.into_iter().map(|(_, item)| item).collect();
        self.make_loops(&mut items);
        Part { items, ..self.part }
    }

    fn enter_library(&mut self, declaration: DeclarationId) {
        let library = Library::get();
        let inference = &library.body(declaration).inference;
        self.unit = Unit {
            scope: library.scope(),
            tree: &library.tree,
            module: self.unit.module,
            nodes: &library.tree[declaration].nodes,
            inference,
            standard: Some(declaration),
        };
    }
}
