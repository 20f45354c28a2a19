//! Describes a module's exports as TypeScript declarations.
//!
//! A type of another module is imported where TypeScript is sure to find that module. All others,
//! such as the standard library's and private ones, are declared again, unexported: TypeScript compares
//! types by structure, so a copy does as well.

mod origins;
mod types;

use rustc_hash::FxHashMap;

use self::origins::{NameMapping, Origins};
use self::types::Variables;
use super::Import;
use super::names::{Taken, safe};
use crate::js::ast::{Decl, Stmt, TsLit, TsType};
use crate::js::{Atom, Printed, Printer, build, types as ts};
use crate::keli::lower::most_specific_first;
use crate::keli::resolve::{DefinitionId, DefinitionKind, ExportTarget, FunctionId, Scope};
use crate::keli::syntax::{DeclarationId, Tree};
use crate::name;
use crate::source::{FileId, Name};

/// How the declarations reach TypeScript.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// As a file. Only the project's own modules can be expected to have such files too.
    File,
    /// From a content mapper, through which TypeScript can read any module and show its source.
    Mapper,
}

#[derive(Default)]
pub struct Declarations {
    pub code: String,
    /// In the order of the code. Only a [`Delivery::Mapper`] has any.
    pub names: Vec<NameMapping>,
}

pub fn declarations(
    scope: Scope,
    tree: &Tree,
    delivery: Delivery,
    specifier: &dyn Fn(Import) -> String,
) -> Declarations {
    let mut writer = Writer {
        scope,
        tree,
        delivery,
        origins: Origins::new(tree),
        printer: Printer::for_types(delivery == Delivery::Mapper),
        taken: Taken::default(),
        names: FxHashMap::default(),
        borrowed: Vec::new(),
        renamed: Vec::new(),
    };
    let own = scope.own;
    let ids = (0..own.definitions.len() as u32).map(|index| own.definition_id(index));
    let public: Vec<_> = ids.filter(|&id| !scope.definition(id).name.name.is_private()).collect();
    for &id in &public {
        let name = writer.claim(scope.definition(id).export());
        writer.names.insert(id, name);
    }
    public.into_iter().for_each(|id| writer.write_definition(id, true));
    for export in own.exports.iter().filter(|export| !export.name.is_private()) {
        match &export.target {
            ExportTarget::Definition(_) => {}
            ExportTarget::Function(index) => {
                writer.write_function(export.name, &[own.function_id(*index)])
            }
            ExportTarget::Overloads(indexes) => {
                writer.write_function(export.name, &most_specific_first(own, indexes))
            }
        }
    }
    writer.finish(specifier)
}

struct Writer<'a> {
    scope: Scope<'a>,
    tree: &'a Tree,
    delivery: Delivery,
    origins: Origins,
    printer: Printer,
    taken: Taken,
    names: FxHashMap<DefinitionId, Name>,
    /// The types that are mentioned and are not among the module's exports.
    borrowed: Vec<DefinitionId>,
    /// Pairs of an exported name and the local one that had to differ from it.
    renamed: Vec<(Atom, Atom)>,
}

impl Writer<'_> {
    fn claim(&mut self, wanted: Name) -> Name {
        self.taken.claim(safe(wanted), |name| !ts::is_reserved(name.as_str()))
    }

    fn name_of(&mut self, id: DefinitionId) -> Name {
        self.names.get(&id).copied().unwrap_or_else(|| {
            // The global `Promise` keeps its name, unless the module itself exports one.
            let wanted = self.scope.definition(id).name.name;
            let name = self.claim(if wanted == "Promise" { name!("Promise$") } else { wanted });
            self.names.insert(id, name);
            self.borrowed.push(id);
            name
        })
    }

    fn write(
        &mut self,
        declaration: Decl,
        docs: Option<&str>,
        exported: Option<Name>,
        local: Name,
    ) {
        docs.into_iter().for_each(|docs| self.printer.doc_comment(docs));
        if exported == Some(local) {
            return self.printer.item(build::export_declaration(declaration));
        }
        self.printer.item(Stmt::from(declaration));
        let pair = exported.map(|exported| (exported.atom(), local.atom()));
        self.renamed.extend(pair.filter(|pair| self.renamed.last() != Some(pair)));
    }

    fn write_definition(&mut self, id: DefinitionId, is_exported: bool) {
        let (definition, name) = (self.scope.definition(id), self.name_of(id));
        match id.file == self.scope.own.file() {
            true => {
                self.origins.enter(self.tree[definition.declaration].span, definition.name.span)
            }
            false => self.origins.leave(),
        }
        let ident = self.origins.declared(name);
        let docs = is_exported.then(|| self.tree.docs(definition.declaration)).flatten();
        let (generics, variables) = self.generics(id.file, &definition.generics);
        let (ty, value) = match &definition.kind {
            DefinitionKind::Interface(_) | DefinitionKind::Builtin(_) => return,
            DefinitionKind::Constant { ty, .. } => (None, Some(self.constant_type(*ty))),
            DefinitionKind::Alias(target) => (Some(self.ty(id.file, *target, &variables)), None),
            DefinitionKind::Union(_) => {
                (Some(self.union_type(id, &variables)), is_exported.then(|| self.tags_type(id)))
            }
            DefinitionKind::Foreign => (Some(self.branded_type(id, variables)), None),
            DefinitionKind::Boolean => {
                let mut tag = |name: &str, value: bool| {
                    let key = self.origins.declared(Name::new(name));
                    ts::property(key, ts::literal(TsLit::Bool(value.into())), false)
                };
                (
                    Some(types::boolean()),
                    Some(ts::object(vec![tag("True", true), tag("False", false)])),
                )
            }
        };
        self.printer.blank_line();
        let ty = ty.map(|ty| ts::declare_type(ident.clone(), generics, ty));
        for declaration in ty.into_iter().chain(value.map(|ty| ts::declare_constant(ident, ty))) {
            self.write(
                declaration,
                docs.as_deref(),
                is_exported.then(|| definition.export()),
                name,
            );
        }
    }

    /// No value has these properties. They only tell this type, and each use of it, from all others.
    fn branded_type(&mut self, id: DefinitionId, variables: Variables) -> TsType {
        let definition = self.scope.definition(id);
        let brand =
            (name!("_type"), ts::literal(TsLit::Str(build::str(definition.name.name.atom()))));
        let uses = definition
            .generics
            .iter()
            .map(|generic| Name::joined(["_type", generic.name.name.as_str()], "$"))
            .zip(variables);
        ts::object(
            [brand]
                .into_iter()
                .chain(uses)
                .map(|(key, ty)| ts::property(self.origins.key(key), ty, false))
                .collect(),
        )
    }

    fn union_type(&mut self, union: DefinitionId, variables: &Variables) -> TsType {
        let types = &self.scope.module(union.file).types;
        let definition = self.scope.definition(union);
        ts::union((0..).zip(definition.tags()).map(|(index, tag)| {
            self.origins.advance(tag.name.span);
            let label = ts::property(
                self.origins.declared(name!("_tag")),
                ts::literal(TsLit::Str(build::str(definition.label(index).clone()))),
                false,
            );
            let carried = match tag.payload {
                Some(payload) if types.is_object(payload) => types.properties(payload).collect(),
                payload => Vec::from_iter(payload.map(|payload| (name!("_value"), payload))),
            };
            let carried = carried.into_iter().map(|(key, ty)| {
                ts::property(self.origins.key(key), self.ty(union.file, ty, variables), false)
            });
            ts::object([label].into_iter().chain(carried).collect())
        }))
    }

    /// The type of the object that holds a union's tags.
    fn tags_type(&mut self, union: DefinitionId) -> TsType {
        let (definition, name) = (self.scope.definition(union), self.name_of(union).atom());
        let public = definition.tags().iter().filter(|tag| !tag.name.name.is_private());
        let members = public.map(|tag| {
            self.origins.advance(tag.name.span);
            let ty = match tag.payload {
                None => ts::reference(
                    name.clone(),
                    definition.generics.iter().map(|_| types::never()).collect(),
                    false,
                ),
                Some(payload) => {
                    let (mut generics, variables) = self.generics(union.file, &definition.generics);
                    // A variable that the payload does not settle then fits whatever is expected.
                    generics
                        .iter_mut()
                        .for_each(|generic| generic.default = Some(Box::new(types::never())));
                    let parameters =
                        vec![("value".into(), self.ty(union.file, payload, &variables))];
                    ts::function(ts::Signature {
                        generics,
                        parameters,
                        returns: ts::reference(name.clone(), variables, false),
                    })
                }
            };
            ts::property(self.origins.declared(tag.name.name), ty, false)
        });
        ts::object(members.collect())
    }

    fn write_function(&mut self, export: Name, overloads: &[FunctionId]) {
        let name = self.claim(export);
        self.printer.blank_line();
        for &id in overloads {
            let function = self.scope.function(id);
            self.origins.enter(self.tree[function.declaration].span, function.span);
            let (ident, signature) = (self.origins.declared(name), self.signature(id, None));
            let docs = self.function_docs(function.declaration, &signature.parameters);
            self.write(ts::declare_function(ident, signature), docs.as_deref(), Some(export), name);
        }
    }

    fn function_docs(
        &self,
        declaration: DeclarationId,
        parameters: &[ts::Parameter],
    ) -> Option<String> {
        let (nodes, function) =
            (&self.tree[declaration].nodes, self.tree[declaration].as_function()?);
        let of_parameters =
            function.parameters.iter().zip(parameters).filter_map(|(written, (name, _))| {
                Some(format!("@param {name} {}", nodes[written.docs?].value.to_string_lossy()))
            });
        let of_result = function
            .return_docs
            .map(|text| format!("@returns {}", nodes[text].value.to_string_lossy()));
        self.tree
            .docs(declaration)
            .into_iter()
            .chain(of_parameters)
            .chain(of_result)
            .reduce(|above, line| format!("{above}\n{line}"))
    }

    /// Whether TypeScript will find the declarations of another module.
    fn is_declared(&self, file: FileId) -> bool {
        let own = self.scope.own;
        match self.delivery {
            Delivery::File => {
                own.imports.contains(&file)
                    && !file.relative_to(own.file()).contains("/node_modules/")
            }
            Delivery::Mapper => file != own.file() && file != self.scope.boolean().file,
        }
    }

    fn finish(mut self, specifier: &dyn Fn(Import) -> String) -> Declarations {
        let mut imported = FxHashMap::<_, Vec<_>>::default();
        let mut files = self.scope.own.imports.clone();
        // Declaring one type can bring up more.
        let mut next = 0;
        while let Some(&id) = self.borrowed.get(next) {
            next += 1;
            let definition = self.scope.definition(id);
            if self.is_declared(id.file) && !definition.name.name.is_private() {
                files.extend(Some(id.file).filter(|file| !files.contains(file)));
                imported
                    .entry(id.file)
                    .or_default()
                    .push((definition.export().atom(), self.names[&id].atom()));
            } else {
                self.write_definition(id, false);
            }
        }
        // Even an empty list is needed: without one, TypeScript takes everything to be exported.
        self.printer.blank_line();
        self.printer.item(build::export(self.renamed));
        let mut header = Printer::for_types(false);
        for file in files {
            let specifier = || specifier(Import::Module(file));
            match imported.remove(&file) {
                Some(names) => header.item(ts::import(&specifier(), names)),
                // This brings the module into TypeScript's program, to be checked and watched.
                None if self.delivery == Delivery::Mapper => {
                    header.item(build::import(&specifier(), []))
                }
                None => {}
            }
        }
        let printed = Printed::join(vec![header.finish(), self.printer.finish()]);
        Declarations { names: self.origins.mappings(&printed), code: printed.code }
    }
}
