//! The standard library: the files of `std/`, embedded and read as one module.
//!
//! Its signatures are resolved once per process. A body is checked when a program first needs it,
//! which is why every function there has a return type.

use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use super::resolve::{
    self, Annotations, Copies, DefinitionKind, Exports, Function, FunctionId, Head, Imports, Kind,
    ModuleSignature, Modules, Scope, Type,
};
use super::syntax::{self, DeclarationId, Selector, Tree};
use super::types::{self, InferenceResult};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, Name, Source, normalize};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../std/", $name)))),*]
    };
}

/// Each file's name and text.
pub const FILES: &[(&str, &str)] = embed![
    "Core.keli",
    "Runtime.keli",
    "Boolean.keli",
    "Int.keli",
    "Bits.keli",
    "BigInt.keli",
    "Float.keli",
    "String.keli",
    "Regex.keli",
    "Array.keli",
    "InPlace.keli",
    "Distinct.keli",
    "List.keli",
    "Box.keli",
    "Result.keli",
    "Tree.keli",
    "Map.keli",
    "Set.keli",
    "Sorting.keli",
    "Cell.keli",
    "Promise.keli",
    "Json.keli",
    "Testing.keli",
    "Readers.keli",
    "Writers.keli",
    "Crossing.keli"
];

/// The JavaScript globals that its foreign code, or the code that links modules, relies on. They are
/// listed so that a module's names can be chosen without checking any of the library's bodies.
#[rustfmt::skip]
pub const GLOBALS: [&str; 20] = [
    "Array", "BigInt", "Error", "JSON", "Map", "Math", "Number", "Object", "Promise", "RangeError", "Set",
    "String", "Symbol", "TypeError", "Intl", "RegExp", "WeakMap", "console", "setTimeout", "globalThis",
];

/// The types and functions that came after the first release. See [`Function::is_late_addition`]. A
/// further overload of an older name counts if it takes such a type, or is the generic `toForeign`.
const LATE_TYPES: [&str; 4] = ["BigInt", "Regex", "Cell", "Descending"];

#[rustfmt::skip]
const LATE_FUNCTIONS: [&str; 29] = [
    "ignore", "toJson", "decode", "printError", "graphemes", "toCell", "toBigInt", "toRegex", "parseRegex", "sign",
    "bitAnd", "bitOr", "bitXor", "bitNot", "shiftLeft", "shiftRight", "descending", "sortDescending",
    "sortByDescending", "sortBy thenBy", "sortBy thenBy thenBy", "matches", "findAll",
    "test", "shouldBe", "shouldBe within", "shouldNotBe", "shouldSatisfy", "shouldThrow",
];

pub struct Library {
    pub signature: ModuleSignature,
    pub tree: Tree,
    pub annotations: Annotations,
    bodies: Vec<OnceLock<Box<InferenceResult>>>,
    /// For each function.
    intrinsics: Vec<Option<Intrinsic>>,
}

/// A function that the compiler knows more about than its body says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    And,
    Or,
    Let,
    Apply,
    Equal,
    NotEqual,
    Contains,
    IndexOf,
    HasNativeOrder,
    GreaterThan,
    /// `toJson`, `toForeign` and `decode`.
    Convert,
    ToString,
    Print,
    /// An assertion that shows a value, by the helper of its name.
    Assert,
}

static NO_IMPORTS: LazyLock<Imports<'static>> = LazyLock::new(|| {
    static NO_MODULES: LazyLock<Modules> = LazyLock::new(Modules::default);
    Imports::new(Vec::new(), None, &NO_MODULES, false)
});

impl Library {
    pub fn get() -> &'static Self {
        static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
            let (library, diagnostics) = Library::load();
            library.assert_sound(&diagnostics);
            library
        });
        &LIBRARY
    }

    fn load() -> (Self, Vec<Diagnostic>) {
        let text = normalize(FILES.iter().map(|(_, text)| *text).collect::<Vec<_>>().concat());
        let source = Arc::new(Source::new(FileId::new(Path::new("keli:std")), text));
        // Starting threads would cost a small program more than they save.
        let (tree, mut diagnostics) = syntax::parse_on_this_thread(&source.text);
        let mut declared = Diagnostics::default();
        let (mut signature, annotations) =
            resolve::resolve(source, &tree, &NO_IMPORTS, &mut declared);
        diagnostics.extend(declared.into_vec());
        let exports = Exports::of(Scope { own: &signature, imports: &NO_IMPORTS });
        diagnostics.extend(exports.add_to(&mut signature));
        (0..signature.functions.len()).for_each(|index| classify(&mut signature, index));
        let bodies = tree.declarations.iter().map(|_| OnceLock::new()).collect();
        let functions = signature.functions.iter();
        let intrinsics = functions.map(|function| Intrinsic::of(function, &signature)).collect();
        let mut library = Self { signature, tree, annotations, bodies, intrinsics };
        for index in 0..library.signature.definitions.len() {
            library.infer_constant(index);
        }
        (library, diagnostics)
    }

    fn infer_constant(&mut self, index: usize) {
        let definition = &self.signature.definitions[index];
        if !definition.is_constant() {
            return;
        }
        // The run-time helpers are plain foreign code, which is not worth parsing until it is used.
        let declaration = &self.tree[definition.declaration];
        let (head, steps) = declaration.nodes.as_chain(declaration.body());
        let ty = if steps.len() == 1
            && declaration.nodes.as_word(head).is_some_and(|word| word.name == "ffi")
        {
            Type::FOREIGN
        } else {
            let inference = self.check(definition.declaration);
            let ty = inference.summary.inferred.unwrap_or(Type::ERROR);
            let file = self.signature.file();
            self.signature.types.copy(inference.types(), file, ty, &mut Copies::default())
        };
        self.signature.definitions[index].kind =
            DefinitionKind::Constant { ty, has_effects: false, makes_state: false };
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope { own: &self.signature, imports: &NO_IMPORTS }
    }

    pub fn body(&self, declaration: DeclarationId) -> &InferenceResult {
        self.bodies[declaration.index()].get_or_init(|| Box::new(self.check(declaration)))
    }

    fn check(&self, declaration: DeclarationId) -> InferenceResult {
        let (inference, diagnostics) =
            types::check_one(self.scope(), &self.tree, &self.annotations, declaration);
        self.assert_sound(&diagnostics);
        inference
    }

    /// The file of `std/` that holds an offset of the joined text, and the line there from zero.
    pub fn locate(&self, offset: u32) -> (&'static str, u32) {
        let mut line = self.signature.source.position(offset).line;
        for &(name, text) in FILES {
            match line.checked_sub(text.lines().count() as u32) {
                Some(later) => line = later,
                None => return (name, line),
            }
        }
        (FILES[FILES.len() - 1].0, 0)
    }

    /// A fault in the library is a fault of the compiler, which its own tests rule out.
    fn assert_sound(&self, diagnostics: &[Diagnostic]) {
        let faults = diagnostics.iter().map(|fault| {
            let (file, line) = self.locate(fault.span.start);
            format!(
                "std/{file}:{}: {}\n{}",
                line + 1,
                fault.message,
                fault.help.as_deref().unwrap_or_default()
            )
        });
        assert!(diagnostics.is_empty(), "{}", faults.collect::<Vec<_>>().join("\n"));
    }

    /// A function that the compiler relies on the library for.
    pub fn function(&self, name: Name, arity: u32) -> FunctionId {
        let found = self.signature.overloads(Selector { name, arity }, None).next();
        found.unwrap_or_else(|| panic!("the standard library lacks `{name}`"))
    }

    /// The function of this name with the same kind of receiver and as many arguments.
    pub fn sibling(&self, function: FunctionId, name: Name) -> FunctionId {
        let scope = self.scope();
        let receiver = |id| self.signature.types.kind(scope.function(id).parameters[0]);
        let selector = Selector { name, ..scope.function(function).selector };
        let found =
            self.signature.overloads(selector, None).find(|&id| receiver(id) == receiver(function));
        found.unwrap_or_else(|| panic!("the standard library lacks `{name}`"))
    }

    /// The key of Comparable's `>` in a dictionary.
    pub fn order_key(&self) -> Name {
        let overloads =
            self.signature.overloads(Selector { name: crate::name!(">"), arity: 1 }, None);
        let mut members = overloads.filter_map(|id| self.scope().function(id).member());
        members.next().expect("Comparable requires `>`").key
    }

    /// Likewise, where the name has overloads.
    pub fn method(&self, receiver: Kind, name: Name, arity: u32) -> FunctionId {
        let found =
            self.signature.overloads(Selector { name, arity }, Some(Head::Other(receiver))).next();
        found.unwrap_or_else(|| panic!("the standard library lacks `{name}`"))
    }

    pub fn intrinsic(&self, function: FunctionId) -> Option<Intrinsic> {
        (function.file == self.signature.file())
            .then(|| self.intrinsics[function.index as usize])?
    }
}

/// Says of a function what the checker says of a program's, and what only the library's can be.
fn classify(library: &mut ModuleSignature, index: usize) {
    let function = &library.functions[index];
    let named = |ty: Type| {
        library
            .types
            .kind(ty)
            .as_union()
            .map(|id| library.definitions[id.index as usize].name.name.as_str())
    };
    let is_late = |&ty: &Type| named(ty).is_some_and(|name| LATE_TYPES.contains(&name));
    let name = function.selector.name.as_str();
    let is_late_addition = LATE_FUNCTIONS.contains(&name)
        || function.parameters.iter().any(is_late)
        || (name == "toForeign" && !function.generics.is_empty());
    let has_late_receiver = is_late(&function.parameters[0]);
    let takes_keys = matches!(function.returns.and_then(named), Some("Map" | "Set"));
    let has_effects = matches!(name, "print" | "printError" | "test")
        || name.starts_with("should")
        || (named(function.parameters[0]) == Some("Cell") && function.selector.arity > 0);
    let function = &mut library.functions[index];
    (function.is_late_addition, function.has_late_receiver) = (is_late_addition, has_late_receiver);
    (function.takes_keys, function.has_effects) = (takes_keys, has_effects);
    function.makes_state = name == "toCell";
}

impl Intrinsic {
    fn of(function: &Function, library: &ModuleSignature) -> Option<Self> {
        let receiver = library.types.kind(function.parameters[0]);
        let takes_any = matches!(receiver, Kind::Parameter(..)) && function.member().is_none();
        let is_list = || matches!(receiver, Kind::Union(id) if library.definitions[id.index as usize].name.name == "List");
        Some(match (function.selector.name.as_str(), receiver) {
            ("and", Kind::Union(_)) => Self::And,
            ("or", Kind::Union(_)) => Self::Or,
            ("apply", Kind::Function) => Self::Apply,
            ("let", _) if takes_any => Self::Let,
            ("==" | "equals", _) if takes_any => Self::Equal,
            ("!=", _) if takes_any => Self::NotEqual,
            ("contains", Kind::Array) => Self::Contains,
            ("indexOf", Kind::Array) => Self::IndexOf,
            ("contains", _) if is_list() => Self::Contains,
            ("indexOf", _) if is_list() => Self::IndexOf,
            ("_hasNativeOrder", _) => Self::HasNativeOrder,
            ("_greaterThan", _) => Self::GreaterThan,
            ("toJson" | "toForeign", _) if takes_any => Self::Convert,
            ("decode", _) => Self::Convert,
            ("toString", _) if takes_any => Self::ToString,
            ("print" | "printError", _) if takes_any => Self::Print,
            ("shouldBe" | "shouldNotBe" | "shouldSatisfy", _) => Self::Assert,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_has_a_return_type_and_every_body_checks() {
        let library = Library::get();
        for function in &library.signature.functions {
            assert!(function.returns.is_some(), "`{}` has no return type", function.selector);
        }
        let (inference, diagnostics) =
            types::check(library.scope(), &library.tree, &library.annotations);
        library.assert_sound(&diagnostics);
        for global in inference.foreign().flat_map(|foreign| &foreign.template.globals) {
            let is_safe = GLOBALS.contains(&global.as_str())
                || crate::js::names::is_reserved(global.as_str());
            assert!(is_safe, "`{global}` is missing from GLOBALS");
        }
    }
}
