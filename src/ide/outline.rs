//! The declarations of a file, for an editor's outline.

use super::describe::sort_of;
use super::{Analysis, Sort, World};
use crate::keli::resolve::{DefinitionId, FunctionId};
use crate::keli::syntax::{ExprKind, Word};
use crate::source::{FileId, Span};

pub struct Item {
    pub name: String,
    pub detail: Option<String>,
    pub sort: Sort,
    pub span: Span,
    /// Of its name.
    pub focus: Span,
    pub children: Vec<Item>,
}

impl Analysis<'_> {
    /// In the order of the text.
    pub fn outline(&mut self, file: FileId) -> Vec<Item> {
        let items = self.view(file, |_, world| {
            let own = world.scope.own;
            let definitions = (0..own.definitions.len() as u32)
                .map(|index| of_definition(world, own.definition_id(index)));
            let functions = (0..own.functions.len() as u32)
                .map(|index| of_function(world, own.function_id(index)));
            Some(definitions.chain(functions).collect())
        });
        let mut items: Vec<_> = items.unwrap_or_default();
        items.sort_by_key(|item: &Item| item.span);
        items
    }

    /// The project's declarations and tags whose names have the query's letters in order, in any case.
    /// Those that start with the query come first. A tag has its union for its `detail`.
    pub fn search(&mut self, query: &str) -> Vec<(FileId, Item)> {
        let (query, open) =
            (query.to_lowercase(), Vec::from_iter(self.workspace.buffers.keys().copied()));
        let mut found = Vec::new();
        for file in self.project_files(&open).into_iter().filter(|file| !file.is_in_package()) {
            for mut item in self.outline(file) {
                let tags = item.children.drain(..).filter(|child| child.sort == Sort::Tag);
                found.extend(
                    tags.map(|tag| (file, Item { detail: Some(item.name.clone()), ..tag })),
                );
                found.push((file, item));
            }
        }
        found.retain(|(_, item)| {
            let mut letters = item.name.chars().flat_map(char::to_lowercase);
            query.chars().all(|wanted| letters.any(|letter| letter == wanted))
        });
        found.sort_by_cached_key(|(_, item)| {
            (!item.name.to_lowercase().starts_with(&query), item.name.len())
        });
        found
    }
}

fn leaf(word: Word, sort: Sort) -> Item {
    Item {
        name: word.name.to_string(),
        detail: None,
        sort,
        span: word.span,
        focus: word.span,
        children: Vec::new(),
    }
}

fn of_definition(world: World, id: DefinitionId) -> Item {
    let (tree, definition) = (world.own_tree, world.scope.definition(id));
    let (declaration, sort) = (&tree[definition.declaration], sort_of(definition));
    let children = match declaration.nodes[declaration.body()].kind {
        ExprKind::Object(parts) => {
            declaration.nodes[parts].iter().map(|part| leaf(part.keyword, Sort::Property)).collect()
        }
        _ => definition.tags().iter().map(|tag| leaf(tag.name, Sort::Tag)).collect(),
    };
    let detail = (sort == Sort::Constant).then(|| world.definition_head(id));
    Item { detail, span: declaration.span, children, ..leaf(definition.name, sort) }
}

fn of_function(world: World, id: FunctionId) -> Item {
    let function = world.scope.function(id);
    let name = Word { name: function.selector.name, span: function.span };
    let span = world.own_tree[function.declaration].span;
    Item { detail: Some(world.scope.signature(id)), span, ..leaf(name, Sort::Function) }
}
