//! Gives every declaration the name that JavaScript imports it by.
//!
//! An exact name depends on the function's own signature alone, so reordering or adding overloads
//! leaves it as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dispatch::Dispatch;
use super::{
    Export, ExportTarget, Function, Imports, Indexes, Kind, ModuleSignature, Role, Scope, Type,
    errors,
};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::keli::syntax::Selector;
use crate::keli::syntax::lexer::is_operator;
use crate::source::Name;
use crate::{limits, name};

/// `import()` would take a module that exports `then` for a promise, and wait for it forever.
pub fn awaitable(name: Name) -> Name {
    if name == name!("then") { name!("then$") } else { name }
}

pub fn plain_name(selector: Selector) -> Name {
    if selector.arity < 2 || selector.keywords().any(is_operator) {
        return awaitable(selector.name);
    }
    let mut keywords = selector.keywords();
    let mut name = String::with_capacity(selector.name.as_str().len());
    name.extend(keywords.next());
    for keyword in keywords {
        let mut characters = keyword.chars();
        name.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        name.extend(characters);
    }
    Name::new(&name)
}

/// The names of a module's exports. Checking has no use for them, so it need not wait for them.
pub struct Exports {
    all: Vec<Export>,
    warnings: Diagnostics,
}

impl Exports {
    pub fn of(scope: Scope) -> Self {
        let own = scope.own;
        let mut all = Vec::with_capacity(own.positions.len());
        let mut taken = FxHashSet::with_capacity_and_hasher(all.capacity(), Default::default());
        for (index, definition) in (0..).zip(&own.definitions) {
            if definition.is_value() {
                let name = definition.export();
                taken.insert(name);
                all.push(Export { name, target: ExportTarget::Definition(index) });
            }
        }
        let (definitions, mut warnings) = (all.len(), Diagnostics::default());
        let mut last_numbers = FxHashMap::default();
        let mut dispatch = Dispatch::new(scope);
        for (plain, group) in groups(own, |function| !function.is_required()) {
            let is_plain_free = taken.insert(plain);
            if let ([only], true) = (group.as_slice(), is_plain_free) {
                all.push(Export { name: plain, target: ExportTarget::Function(*only) });
                continue;
            }
            let first = own.functions[group[0] as usize].selector.name;
            let mut is_clash = !is_plain_free;
            for &index in &group {
                let function = &own.functions[index as usize];
                let exact = exact_name(scope, function);
                let mut name = exact;
                while !taken.insert(name) {
                    let number = last_numbers.entry(exact).or_insert(1);
                    *number += 1;
                    name = Name::new(&format!("{exact}${number}"));
                }
                is_clash |= name != exact || function.selector.name != first;
                all.push(Export { name, target: ExportTarget::Function(index) });
            }
            // JavaScript has no reason to call a binding: it can call what that names.
            let is_reported = !plain.is_private()
                && !group.iter().all(|&index| own.functions[index as usize].is_binding)
                && scope.imports.library.is_some()
                && warnings.len() <= limits::DIAGNOSTICS;
            let exact = all[all.len() - group.len()..].iter().map(|export| export.name);
            if is_reported && is_clash {
                let rival = all[..definitions].iter().find_map(|export| match export.target {
                    ExportTarget::Definition(index) if export.name == plain => {
                        Some(own.definitions[index as usize].name)
                    }
                    _ => None,
                });
                warnings.push(errors::export_clash(own, plain, &group, exact, rival));
            } else if is_reported {
                let functions = group.iter().map(|&index| &own.functions[index as usize]);
                warnings.extend(dispatch.warnings(plain, functions.zip(exact)));
            }
            if is_plain_free {
                all.push(Export { name: plain, target: ExportTarget::Overloads(group) });
            }
        }
        Self { all, warnings }
    }

    /// Returns the warnings about names that clash, and about overloads that look alike.
    pub fn add_to(self, own: &mut ModuleSignature) -> Vec<Diagnostic> {
        for export in &self.all {
            if let ExportTarget::Function(index) = export.target {
                own.functions[index as usize].export = export.name;
            }
        }
        own.exports = self.all;
        self.warnings.into_vec()
    }
}

/// A member's key is its plain name, unless another member of its interface has that name too.
pub fn assign_dictionary_keys(own: &mut ModuleSignature, imports: &Imports) {
    for (plain, group) in groups(own, |function| function.member().is_some()) {
        let interface =
            |index: u32| own.functions[index as usize].member().map(|member| member.interface);
        let keys: Vec<_> = group
            .iter()
            .map(|&index| {
                match group
                    .iter()
                    .any(|&other| other != index && interface(other) == interface(index))
                {
                    true => exact_name(Scope { own, imports }, &own.functions[index as usize]),
                    false => plain,
                }
            })
            .collect();
        for (index, key) in group.into_iter().zip(keys) {
            if let Role::Required(member) | Role::Default(member) =
                &mut own.functions[index as usize].role
            {
                member.key = key;
            }
        }
    }
}

/// The chosen functions by their plain name, in source order. A reported duplicate is left out.
fn groups(own: &ModuleSignature, is_chosen: impl Fn(&Function) -> bool) -> Vec<(Name, Indexes)> {
    let mut positions = FxHashMap::default();
    let mut groups: Vec<(Name, Indexes)> = Vec::new();
    for (index, function) in (0..).zip(&own.functions).filter(|(_, function)| is_chosen(function)) {
        if own.index.receiver_of(index).is_none() {
            continue;
        }
        let plain = function.plain_export();
        let position = *positions.entry(plain).or_insert(groups.len());
        if position == groups.len() {
            groups.push((plain, Indexes::new()));
        }
        groups[position].1.push(index);
    }
    groups
}

/// `half$Float`, `mix$Int$Array_Float`.
fn exact_name(scope: Scope, function: &Function) -> Name {
    let plain = function.plain_export();
    const USUAL_LENGTH: usize = 64;
    let mut name = String::with_capacity(USUAL_LENGTH);
    name += if plain == name!("then$") { "then" } else { plain.as_str() };
    for &parameter in &function.parameters {
        name.push('$');
        write_type(scope, function, parameter, &mut name, true);
    }
    Name::new(&name)
}

fn write_type(
    scope: Scope,
    function: &Function,
    ty: Type,
    name: &mut String,
    with_constraints: bool,
) {
    let types = &scope.own.types;
    let write_inner = |name: &mut String, inner, with_constraints| {
        name.push('_');
        write_type(scope, function, inner, name, with_constraints);
    };
    match types.kind(ty) {
        Kind::Object(_) => {
            *name += "Object";
            let mut properties: Vec<_> = types.properties(ty).collect();
            properties.sort();
            for (key, property) in properties {
                name.extend(["_", key.as_str()]);
                write_inner(name, property, with_constraints);
            }
        }
        Kind::Parameter(index, variable) => {
            *name += variable.as_str();
            let generic = &function.generics[index as usize];
            for &interface in generic.interfaces.iter().filter(|_| with_constraints) {
                name.extend(["_", scope.definition(interface).name.name.as_str()]);
            }
            // A row may mention its own variable.
            if let Some(row) = generic.row.filter(|_| with_constraints) {
                write_inner(name, row, false);
            }
        }
        kind => {
            *name += scope.constructor_name(kind);
            for &argument in types.written_arguments(ty) {
                write_inner(name, argument, with_constraints);
            }
        }
    }
}
