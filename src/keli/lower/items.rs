//! Lowers the top level: the module's declarations, then whatever they turned out to need.

use rustc_hash::FxHashSet;

use super::ir::{Expr, Global, Item, ItemKind, Program};
use super::operands::Operand;
use super::{Bound, Lowerer, Unit};
use crate::keli::library::Library;
use crate::keli::resolve::{DefinitionId, DefinitionKind, ExportTarget, FunctionId, Kind, Type};
use crate::keli::syntax::{DeclarationId, DeclarationKind, ExprId, Id};
use crate::name;

impl Lowerer<'_> {
    /// Unions come first and constants after what they need. All else stays in source order.
    pub(super) fn lower_own_declarations(&mut self) {
        let Unit { scope, tree, inference, .. } = self.unit;
        let own = scope.own;
        let ids = (0..own.definitions.len() as u32).map(|index| own.definition_id(index));
        let unions = ids.filter(|&id| scope.definition(scope.original(id)).as_union().is_some());
        let mut items: Vec<_> = unions.map(|id| self.lower_definition(id)).collect();
        let constant_at = |declaration: DeclarationId| match &tree[declaration].kind {
            DeclarationKind::Definition(syntax) => {
                own.find(syntax.name.name).filter(|&id| scope.definition(id).is_constant())
            }
            _ => None,
        };
        let mut constants = inference.order.iter().copied().filter_map(constant_at);
        let (mut lowered, mut functions) =
            (FxHashSet::default(), (0..).map(|index| own.function_id(index)));
        for (index, declaration) in tree.declarations.iter().enumerate() {
            match &declaration.kind {
                DeclarationKind::Function(_) => {
                    let id = functions.next().filter(|&id| !scope.function(id).is_required());
                    items.extend(id.map(|id| self.lower_function(id)));
                }
                DeclarationKind::Evaluated(expr) if self.options.is_entry => {
                    let effect = self.lower_evaluated(Id::new(index), *expr);
                    self.program.effects.push(effect);
                }
                _ => {
                    while constant_at(Id::new(index)).is_some_and(|id| !lowered.contains(&id))
                        && let Some(next) = constants.next()
                    {
                        lowered.insert(next);
                        items.push(self.lower_definition(next));
                    }
                }
            }
        }
        self.make_loops(&mut items);
        self.lower_exports(&mut items);
        self.program.items = items;
    }

    fn lower_exports(&mut self, items: &mut Vec<Item>) {
        let own = self.scope.own;
        for export in &own.exports {
            let global = match &export.target {
                ExportTarget::Definition(index) => Global::Definition(own.definition_id(*index)),
                ExportTarget::Function(index) => Global::Function(own.function_id(*index)),
                ExportTarget::Overloads(indexes) => {
                    let global = self.generate(export.name);
                    items.push(self.item(Some(global), None, |lowerer| ItemKind::Constant {
                        value: lowerer.lower_overloads(export.name, indexes).into(),
                        is_pure: true,
                    }));
                    global
                }
            };
            self.program.exports.push((export.name, global));
        }
    }

    /// Compiled modules import exact overloads only, so the library needs nothing that picks one.
    pub(super) fn export_library(&mut self) {
        let own = self.scope.own;
        for export in &own.exports {
            let global = match export.target {
                ExportTarget::Definition(index) => Global::Definition(own.definition_id(index)),
                ExportTarget::Function(index) => Global::Function(own.function_id(index)),
                ExportTarget::Overloads(_) => continue,
            };
            self.use_global(global);
            self.program.exports.push((export.name, global));
        }
    }

    fn lower_definition(&mut self, id: DefinitionId) -> Item {
        let definition = self.scope.definition(id);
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
        let Unit { tree, inference, .. } = self.unit;
        let function = self.scope.function(id);
        let declaration = &tree[function.declaration];
        let variables = function.generics.iter().zip(&inference.facts(function.declaration).rigids);
        let constrained = variables.filter(|(generic, _)| generic.takes_dictionary());
        let rigids = constrained.clone().filter_map(|(_, &ty)| match inference.types.kind(ty) {
            Kind::Rigid(index, _) => Some(Id::new(index as usize)),
            _ => None,
        });
        let names = function
            .parameter_names
            .iter()
            .copied()
            .chain(constrained.map(|(generic, _)| generic.name.name));
        self.bindings.clear();
        self.item(Some(Global::Function(id)), self.place(function.span.start), |lowerer| {
            ItemKind::Function(lowerer.function(names, |lowerer, mut values| {
                lowerer.receive_dictionaries(rigids, values.split_off(function.parameters.len()));
                let parameters =
                    declaration.as_function().into_iter().flat_map(|syntax| &syntax.parameters);
                lowerer.bindings.extend(
                    parameters
                        .map(|parameter| parameter.binding)
                        .zip(values.into_iter().map(Bound::Atom)),
                );
                lowerer.lower(declaration.body())
            }))
        })
    }

    fn lower_evaluated(&mut self, declaration: DeclarationId, expr: ExprId) -> Item {
        let Unit { tree, inference, .. } = self.unit;
        let at = Some(tree[declaration].span.start);
        self.item(None, at, |lowerer| {
            ItemKind::Effect(lowerer.block(|lowerer| {
                let (mut value, mut ty) = (
                    lowerer.operand(|lowerer| lowerer.lower(expr)),
                    inference.expr_types[expr.index()],
                );
                if let Some(printer) = inference.facts(declaration).printer {
                    let arguments = [Operand::Value(value)].into_iter().collect();
                    (value, ty) = (
                        lowerer.operand(|lowerer| lowerer.lower_call(printer, arguments, at)),
                        Type::STRING,
                    );
                }
                let text = lowerer.with_shape(name!("_show"), value, ty, at);
                lowerer.call_helper(name!("_writeLine"), vec![text], at)
            }))
        })
    }

    /// Adds the standard declarations and the shapes that are used, and those that they use.
    pub(super) fn finish(mut self) -> Program {
        let mut standard = Vec::new();
        while let Some(global) = self.standard_to_lower.pop() {
            standard.push(match global {
                Global::Definition(id) => {
                    let definition = self.scope.definition(id);
                    self.enter_library(definition.declaration);
                    (definition.is_constant(), definition.name.span, self.lower_definition(id))
                }
                Global::Function(id) => {
                    let function = self.scope.function(id);
                    self.enter_library(function.declaration);
                    (true, function.span, self.lower_function(id))
                }
                Global::Import(_) | Global::Generated(_) => continue,
            });
        }
        while let Some(union) = self.shapes_to_lower.pop() {
            let shape = self.lower_union_shape(union);
            self.program.support.push(shape);
        }
        // Unions first, as in any module. The library's constants follow those that they need.
        standard.sort_by_key(|&(is_after_unions, place, _)| (is_after_unions, place));
        let mut standard = standard.into_iter().map(|(.., item)| item).collect();
        self.make_loops(&mut standard);
        self.program.support.extend(standard);
        self.program
    }

    fn enter_library(&mut self, declaration: DeclarationId) {
        let library = Library::get();
        let inference = &library.body(declaration).inference;
        self.unit = Unit {
            scope: library.scope(),
            tree: &library.tree,
            inference,
            standard: Some(declaration),
        };
    }
}
