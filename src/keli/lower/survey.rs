//! What must be known of a module before any part of it is lowered, so that names can be given first.

use super::Lowering;
use super::foreign::import_of;
use super::ir::Global;
use crate::keli::resolve::{DefinitionKind, ExportTarget};
use crate::keli::syntax::{Expr, ExprKind, Step};
use crate::keli::types::{Resolution, Target};
use crate::source::Name;

impl Lowering<'_> {
    pub fn exports(&self) -> impl Iterator<Item = (Name, Global)> {
        let own = self.unit.scope.own;
        // Compiled modules import exact overloads only, so the library needs nothing that picks one.
        let is_library = self.is_library();
        own.exports.iter().filter_map(move |export| {
            let global = match export.target {
                ExportTarget::Definition(index) => Global::Definition(own.definition_id(index)),
                ExportTarget::Function(index) => Global::Function(own.function_id(index)),
                ExportTarget::Overloads(_) if is_library => return None,
                ExportTarget::Overloads(_) => Global::Overloads(export.name),
            };
            Some((export.name, global))
        })
    }

    /// Everything of other modules, but for the standard library, that the code may refer to.
    pub fn imports(&self) -> Vec<Global> {
        let (scope, tree, inference) = (self.unit.scope, self.unit.tree, self.unit.module);
        // The library's bodies are not checked as a whole, and import nothing.
        let checked = || {
            tree.ids().filter(|_| !self.is_library()).map(|id| (&tree[id].nodes, &inference[id]))
        };
        let named = checked().flat_map(|(nodes, result)| {
            let names =
                nodes.iter::<Expr>().filter(|(_, expr)| matches!(expr.kind, ExprKind::Name(_)));
            names.filter_map(|(id, _)| result.definition(id))
        });
        let is_value = |&id: &_| {
            matches!(
                scope.definition(id).kind,
                DefinitionKind::Constant { .. } | DefinitionKind::Union(_)
            )
        };
        let named = named.filter(is_value).map(Global::Definition);
        let steps = checked().flat_map(|(nodes, result)| {
            nodes.iter::<Step>().map(move |(step, _)| (nodes, result.resolution(step)))
        });
        let of_steps = steps.filter_map(|(nodes, resolution)| match resolution {
            Resolution::Tag(union, _) => Some(Global::Definition(union)),
            Resolution::Import { name, specifier } => Some(import_of(nodes, name, specifier).0),
            _ => None,
        });
        let of_holes =
            inference.foreign().flat_map(|foreign| &foreign.targets).filter_map(|target| {
                match *target {
                    Target::Definition(id) | Target::Tag(id, _) => Some(Global::Definition(id)),
                    _ => None,
                }
            });
        let called = inference.calls().map(|callee| Global::Function(callee.function));
        let is_imported = |global: &Global| {
            global.file().is_none_or(|file| file != scope.own.file() && !scope.is_standard(file))
        };
        named.chain(of_steps).chain(of_holes).chain(called).filter(is_imported).collect()
    }

    /// The names that the program's foreign code relies on, which nothing at the top level may take.
    pub fn reserved(&self) -> Vec<Name> {
        let (scope, inference) = (self.unit.scope, self.unit.module);
        let mut names = Vec::new();
        for foreign in inference.foreign() {
            names.extend(&foreign.template.globals);
            // What it declares itself could hide what fills a hole.
            if foreign
                .targets
                .iter()
                .any(|target| matches!(target, Target::Definition(_) | Target::Tag(..)))
            {
                names.extend(&foreign.template.bound);
            }
        }
        let called = inference.calls().map(|callee| callee.function);
        let imported =
            called.filter(|id| id.file != scope.own.file() && !scope.is_standard(id.file));
        names.extend(
            imported
                .filter_map(|id| scope.function(id).inline.as_ref())
                .flat_map(|inline| &inline.template.globals),
        );
        names
    }
}
