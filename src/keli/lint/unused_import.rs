//! Finds an import that the module would mean the same without.
//!
//! Functions count by what the checker chose, which includes those that no text names: an `==`, a
//! `toString`, or how a type meets an interface. Types and constants count by their names.

use rustc_hash::FxHashSet;

use super::usage::{Usage, extent};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::js::names::underscored;
use crate::keli::Module;
use crate::keli::resolve::{Function, ModuleSignature, Scope};
use crate::keli::syntax::{Expr, ExprKind, Pattern, PatternKind, Step};
use crate::source::{FileId, Span};

pub(super) fn check(
    module: &Module,
    scope: Scope,
    usage: &Usage,
    imports: &[(Span, FileId)],
    found: &mut Diagnostics,
) {
    if imports.is_empty() {
        return;
    }
    let (tree, used) = (&module.parsed.tree, used_files(module, scope));
    let mut loaded = FxHashSet::default();
    for &(span, file) in imports {
        let Some(import) = scope.imports.modules.get(&file) else { continue };
        let is_needed = starts_effects(scope, import, &mut loaded)
            || used.contains(&file)
            || is_in_foreign_code(module, import)
            || is_in_example(usage, import);
        if !is_needed && let Some(id) = tree.declaration_at(span.start) {
            let message = format!("Nothing of `{}` is used here", file.name());
            let extent = extent(&tree[id], &scope.own.source.text);
            let warning = Diagnostic::warning(Code::UnusedImport, tree[id].span, message);
            found.push(warning.help("Remove the import.").fix("Remove the import", extent, ""));
        }
    }
}

fn used_files(module: &Module, scope: Scope) -> FxHashSet<FileId> {
    let mut used: FxHashSet<_> = module.inference.calls().map(|call| call.function.file).collect();
    let tree = &module.parsed.tree;
    for id in tree.ids() {
        let nodes = &tree[id].nodes;
        for expr in nodes.all::<Expr>() {
            if let ExprKind::Name(name) = expr.kind
                && scope.own.find(name).is_none()
            {
                let declaring = scope.imports.declaring(name).filter_map(|it| it.find(name));
                used.extend(declaring.map(|definition| definition.file));
            }
        }
        for word in nodes.iter::<Step>().filter_map(|(step, _)| nodes.as_using(step)) {
            used.extend(scope.with_stem(word.name.as_str()).map(ModuleSignature::file));
        }
        // The tags of a match may be all that says which union it is about.
        for (pattern, Pattern { kind, .. }) in nodes.iter() {
            if let PatternKind::Tag(..) = kind {
                used.extend(module.inference[id].union_of(pattern).map(|union| union.file));
            }
        }
    }
    used
}

/// Whether the import has effects, or is the first to load a module that has. Adds what it loads.
fn starts_effects(scope: Scope, import: &ModuleSignature, loaded: &mut FxHashSet<FileId>) -> bool {
    let (mut open, mut has_effects) = (vec![import.file()], import.has_effects);
    while let Some(file) = open.pop() {
        if loaded.insert(file) {
            has_effects |= scope.module(file).has_effects;
            open.extend(&scope.module(file).imports);
        }
    }
    has_effects
}

/// By spelling, since what `k$Alias.k$Tag` or `k$Module.k$name` stands for need not be the import's own.
fn is_in_foreign_code(module: &Module, import: &ModuleSignature) -> bool {
    let stem = underscored(import.file().stem()).into_owned();
    module.inference.foreign().any(|foreign| {
        let code = module.parsed.tree[foreign.owner].nodes[foreign.text].value.to_string_lossy();
        code.split("k$").skip(1).any(|rest| {
            let mut words = rest.split(|next: char| !next.is_alphanumeric() && next != '_');
            words.next().is_some_and(|name| name == stem || import.spelled(name).next().is_some())
        })
    })
}

fn is_in_example(usage: &Usage, import: &ModuleSignature) -> bool {
    // An example prints and compares its values, and may pass them to anything that has a constraint.
    let may_be_called = |function: &Function| {
        usage.is_member(function.selector)
            || matches!(function.selector.name.as_str(), "==" | "toString")
            || function.selector.keywords().all(|keyword| usage.is_in_example(keyword))
    };
    usage.has_examples()
        && (import.functions.iter().any(may_be_called)
            || import.by_name.keys().any(|name| usage.is_in_example(name.as_str()))
            || usage.is_in_example(import.file().stem()))
}
