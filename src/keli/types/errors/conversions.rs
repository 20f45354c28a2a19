//! Finds what would make a value the type that is wanted, and words it as advice.

use crate::diagnostic::Diagnostic;
use crate::keli::resolve::errors::imported_indirectly;
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};
use crate::keli::syntax::Selector;
use crate::keli::types::Checker;
use crate::keli::types::solver::Fit;
use crate::keli::types::table::Instance;
use crate::source::{FileId, Name, Span};

pub(super) enum Remedy {
    ToFloat,
    /// The tag that a string literal spells.
    Tag(DefinitionId, Name),
    /// A function such as `toElement`.
    Function(FunctionId),
    /// A constant such as `defaultOptions`, and a property to set on it.
    Defaults(DefinitionId, Name),
    /// `Box.With`, around the value as it is or after another remedy.
    Boxed(Option<Box<Remedy>>),
    ToForeign,
    EachToForeign,
    OneForeignItem,
}

impl Remedy {
    /// Among overloads, the lowest is likeliest to be meant: nearly anything can be made a `Foreign`.
    pub fn rank(&self) -> u8 {
        match self {
            Self::ToFloat | Self::Tag(..) | Self::Function(_) | Self::Defaults(..) => 0,
            Self::Boxed(_) => 1,
            Self::ToForeign | Self::EachToForeign => 2,
            Self::OneForeignItem => 3,
        }
    }
}

impl Checker<'_> {
    /// For the value at `span`, whose type is `actual`.
    pub(super) fn remedy(&mut self, span: Span, expected: Type, actual: Type) -> Option<Remedy> {
        let inner = |ty| self.table.types.arguments(self.table.expose(ty))[0];
        match (self.table.kind(expected), self.table.kind(actual)) {
            (_, Kind::Error | Kind::Variable(_) | Kind::Rigid(..)) => None,
            (Kind::Float, Kind::Int) => Some(Remedy::ToFloat),
            (Kind::Foreign, _) => self.is_data(actual).then_some(Remedy::ToForeign),
            (Kind::Array, found) if self.table.kind(inner(expected)) == Kind::Foreign => {
                match found {
                    Kind::Array => self.is_data(inner(actual)).then_some(Remedy::EachToForeign),
                    _ => self.is_data(actual).then_some(Remedy::OneForeignItem),
                }
            }
            _ if self.is_box(expected) && !self.is_box(actual) => {
                let content = inner(expected);
                if self.table.is_unknown(content) {
                    return None;
                }
                if self.table.can_unify(content, actual) {
                    return Some(Remedy::Boxed(None));
                }
                let first = self.remedy(span, content, actual)?;
                Some(Remedy::Boxed(Some(Box::new(first))))
            }
            (Kind::Union(union), Kind::String) if let Some(tag) = self.spelled_tag(union, span) => {
                Some(Remedy::Tag(union, tag))
            }
            (_, Kind::Object(_)) if let Some(constant) = self.defaults_of(expected) => {
                let [wanted, found] =
                    [expected, actual].map(|ty| self.table.types.keys(self.table.expose(ty)));
                let is_part = found.iter().all(|key| wanted.contains(key));
                Some(Remedy::Defaults(constant, *found.first().filter(|_| is_part)?))
            }
            _ => self.converter(expected, actual).map(Remedy::Function),
        }
    }

    pub(super) fn with_remedy(&self, diagnostic: Diagnostic, remedy: &Remedy) -> Diagnostic {
        let name_of = |id| self.scope.definition(id).name.name;
        match *remedy {
            Remedy::ToFloat => diagnostic.help(
                "Int and Float never convert silently. Use `.toFloat`, or a literal such as `1.0`.",
            ),
            Remedy::Tag(union, tag) => {
                let help = format!("Write the tag, not a String: `{}.{tag}`.", name_of(union));
                self.with_import(diagnostic.help(help), union.file)
            }
            Remedy::Function(id) => {
                let help = format!("Convert it with `{}`.", self.scope.function(id).selector);
                self.with_import(diagnostic.help(help), id.file)
            }
            Remedy::Defaults(constant, key) => {
                let help = format!(
                    "Start from the defaults, and set each property that differs: `{}.{key}(Box.With(…))`.",
                    name_of(constant)
                );
                self.with_import(diagnostic.help(help), constant.file)
            }
            Remedy::Boxed(None) => diagnostic.help("Put it in a Box: `Box.With(…)`."),
            Remedy::Boxed(Some(ref first)) => {
                self.with_remedy(diagnostic, first).help("Then put it in a Box: `Box.With(…)`.")
            }
            Remedy::ToForeign => diagnostic
                .help("`.toForeign` makes a Foreign of a value. `.as(Type)` converts nothing."),
            Remedy::EachToForeign => {
                diagnostic.help("Convert each item with `.select(.toForeign)`.")
            }
            Remedy::OneForeignItem => {
                diagnostic.help("Convert it and put it in an Array: `[value.toForeign]`.")
            }
        }
    }

    /// The constant `defaultOptions` beside an alias `Options` whose properties are all Boxes.
    pub(in crate::keli::types) fn defaults_of(&mut self, ty: Type) -> Option<DefinitionId> {
        let Kind::Alias(alias) = self.table.types.kind(self.table.follow(ty)) else { return None };
        let name = Name::joined(["default", self.scope.definition(alias).name.name.as_str()], "");
        let constant = self.scope.module(alias.file).find(name)?;
        let object = self.table.expose(ty);
        (self.scope.definition(constant).is_constant()
            && self.table.types.is_object(object)
            && self.table.types.properties(object).all(|(_, ty)| self.is_box(ty)))
        .then_some(constant)
    }

    fn is_box(&self, ty: Type) -> bool {
        self.is_standard_type(ty, "Box")
    }

    fn spelled_tag(&self, union: DefinitionId, span: Span) -> Option<Name> {
        let text = self.scope.own.source.slice(span).strip_prefix('"')?.strip_suffix('"')?;
        let plain = self.scope.definition(union).tags().iter().filter(|tag| tag.payload.is_none());
        plain.map(|tag| tag.name.name).find(|name| *name == text)
    }

    /// A function of the program's that is named for the expected type, and makes it of the actual one.
    fn converter(&mut self, expected: Type, actual: Type) -> Option<FunctionId> {
        let (Kind::Alias(id) | Kind::Union(id)) =
            self.table.types.kind(self.table.follow(expected))
        else {
            return None;
        };
        let (scope, head) = (self.scope, self.table.known_head(actual));
        let name = Name::joined(["to", scope.definition(id).name.name.as_str()], "");
        let modules = [scope.own].into_iter().chain(scope.reached().map(|file| scope.module(file)));
        modules.flat_map(|module| module.overloads(Selector { name, arity: 0 }, head)).find(|&id| {
            let Some(returned) = scope.function(id).returns else { return false };
            let (signature, returned) =
                (self.solver().signature(id), self.import(id.file, returned));
            let snapshot = self.table.snapshot();
            let gives = self.table.unify_pattern(returned, expected, &mut Instance::default());
            self.table.roll_back(snapshot);
            gives.is_ok() && self.solver().fit(&signature, &[actual]) == Fit::Yes
        })
    }

    fn with_import(&self, diagnostic: Diagnostic, file: FileId) -> Diagnostic {
        match self.scope.visible().any(|module| module.file() == file) {
            true => diagnostic,
            false => imported_indirectly(diagnostic, self.scope, file),
        }
    }
}
