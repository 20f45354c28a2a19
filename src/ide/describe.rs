//! Says what a declaration is: its head as Keli code, and its documentation as Markdown.

use super::{Sort, World};
use crate::keli::resolve::{Definition, DefinitionId, DefinitionKind, FunctionId};

/// A union of thousands of tags would fill the screen.
const MOST_LINES: usize = 30;

pub fn sort_of(definition: &Definition) -> Sort {
    match definition.kind {
        DefinitionKind::Constant { .. } => Sort::Constant,
        DefinitionKind::Alias(_) | DefinitionKind::Builtin(_) | DefinitionKind::Foreign => {
            Sort::Alias
        }
        DefinitionKind::Union(_) | DefinitionKind::Boolean => Sort::Union,
        DefinitionKind::Interface(_) => Sort::Interface,
    }
}

impl World<'_> {
    /// `pi : Float`, or a type as it is declared.
    pub(super) fn definition_head(self, id: DefinitionId) -> String {
        let id = self.scope.original(id);
        let (definition, writer) = (self.scope.definition(id), self.scope.writer(id.file));
        let mut head = definition.name.name.to_string();
        for (position, (keyword, generic)) in
            definition.keywords.iter().zip(&definition.generics).enumerate()
        {
            let separator = if position == 0 { '.' } else { ' ' };
            head += &format!(
                "{separator}{keyword}({} {})",
                generic.name.name,
                writer.constraint(generic)
            );
        }
        match &definition.kind {
            DefinitionKind::Constant { ty, .. } if writer.types.has_error(*ty) => head,
            DefinitionKind::Constant { ty, .. } => format!("{head} : {}", writer.show(*ty)),
            DefinitionKind::Alias(ty) => format!("{head} = {}", writer.show(*ty)),
            DefinitionKind::Builtin(_) | DefinitionKind::Boolean => head,
            DefinitionKind::Foreign => head + " = ffi.type",
            DefinitionKind::Union(union) => {
                let tags = (0..)
                    .zip(&union.tags)
                    .filter(|(_, tag)| self.scope.is_reachable(tag.name.name, id.file));
                head + " = choice"
                    + &lines(
                        tags.map(|(tag, _)| format!("    {}", self.scope.tag_signature(id, tag))),
                    )
            }
            DefinitionKind::Interface(members) => {
                let members = members.iter().map(|&index| FunctionId { file: id.file, index });
                let required = members.filter(|&member| self.scope.function(member).is_required());
                head + " = interface" + &lines(required.map(|member| self.scope.signature(member)))
            }
        }
    }

    pub(super) fn definition_docs(self, id: DefinitionId) -> Option<String> {
        self.tree(id.file).docs(self.scope.definition(id).declaration)
    }

    /// The docstrings before the function, then those of its parameters and its result.
    pub(super) fn function_docs(self, id: FunctionId) -> Option<String> {
        let (tree, declaration) = (self.tree(id.file), self.scope.function(id).declaration);
        let (nodes, syntax) = (&tree[declaration].nodes, tree[declaration].as_function()?);
        let parameters = syntax.parameters.iter().filter_map(|parameter| {
            Some(format!(
                "`{}`: {}",
                nodes[parameter.binding].word.name,
                nodes[parameter.docs?].value.to_string_lossy()
            ))
        });
        let result = syntax
            .return_docs
            .map(|text| format!("Returns: {}", nodes[text].value.to_string_lossy()));
        let paragraphs: Vec<_> =
            tree.docs(declaration).into_iter().chain(parameters).chain(result).collect();
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
    }
}

fn lines(mut all: impl Iterator<Item = String>) -> String {
    let shown: String = all.by_ref().take(MOST_LINES).map(|line| format!("\n{line}")).collect();
    if all.next().is_some() { shown + "\n    …" } else { shown }
}
