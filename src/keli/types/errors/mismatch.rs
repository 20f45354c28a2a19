//! Explains why a type was expected, and how the one that was found differs from it.

use super::conversions::Remedy;
use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::{DefinitionId, FunctionId, Kind, Type};
use crate::keli::syntax::Step;
use crate::keli::types::{Checker, Expected, Resolution, Why};
use crate::source::{Name, Span};

impl Checker<'_> {
    pub(in crate::keli::types) fn type_mismatch(
        &mut self,
        span: Span,
        expected: Expected,
        actual: Type,
    ) -> Diagnostic {
        let (wanted, found) = (self.show(expected.ty), self.show(actual));
        let scope = self.scope;
        let context = match expected.why {
            Why::Uses => String::new(),
            Why::Condition => " in `where`".into(),
            Why::Annotation(_) => " because of the annotation".into(),
            Why::Argument(function, index) => {
                format!(" in {}", self.describe_argument(function, index as usize))
            }
            Why::LambdaResult(function) => {
                format!(" from the lambda given to `{}`", scope.function(function).selector)
            }
            Why::Payload(union, tag) => {
                format!(" in `{}`", scope.definition(union).label(tag))
            }
            Why::Property(key, _) => format!(" for the property `{key}`"),
            Why::FirstItem(_) => " like the array's first item".into(),
            Why::FirstBranch(_) => " like the first branch".into(),
            Why::FirstAlternative(_) => " as in the other pattern".into(),
            Why::Recursion(_) => " because of the recursive call".into(),
        };
        let message = format!("Expected `{wanted}`{context}, but found `{found}`");
        let diagnostic = Diagnostic::error(Code::TypeMismatch, span, message)
            .label(format!("this is `{found}`"));
        if let Some(swap) = self.swap_at_value(span, expected.ty) {
            return self.swapped_parameters(diagnostic, swap);
        }
        let diagnostic = match (expected.why, self.table.kind(actual)) {
            (Why::FirstBranch(_) | Why::FirstItem(_), Kind::Foreign) if self.is_data(expected.ty) => self
                .explain_difference(diagnostic, expected.ty, actual)
                .help(format!("If a Foreign is what is wanted, convert the `{wanted}` with `.toForeign`.")),
            (Why::Condition, Kind::Function) => diagnostic.help(
                "The `where` of a branch takes a condition, not a lambda. Name the value in the pattern: `if(n) where(n.>(0))`.",
            ),
            (Why::FirstBranch(_), Kind::Unit) => diagnostic
                .help("If only the effects matter, end the first branch with `.ignore`, which gives `unit`."),
            _ if let Some(remedy) = self.remedy(span, expected.ty, actual) => {
                self.with_remedy(diagnostic, &remedy)
            }
            _ => self.explain_difference(diagnostic, expected.ty, actual),
        };
        match expected.why {
            Why::Uses | Why::Condition | Why::Property(_, None) => diagnostic,
            Why::Annotation(at) => diagnostic.note(at, "the annotation"),
            Why::Argument(function, _) | Why::LambdaResult(function) => {
                self.with_overloads(diagnostic, function)
            }
            Why::Payload(union, tag) => {
                let declared = scope.definition(union).tags()[tag as usize].name.span;
                diagnostic.note_in(
                    union.file,
                    declared,
                    format!("declared as `{}`", scope.tag_signature(union, tag)),
                )
            }
            Why::Property(_, Some(alias)) => diagnostic.note_in(
                alias.file,
                scope.definition(alias).name.span,
                "its properties are declared here",
            ),
            Why::FirstItem(at) => {
                diagnostic.note(at, format!("this is `{wanted}`, and all items have one type"))
            }
            Why::FirstAlternative(at) => {
                diagnostic.note(at, "the name has one type in all patterns of a branch")
            }
            Why::FirstBranch(at) => {
                diagnostic.note(at, format!("this is `{wanted}`, and all branches have one type"))
            }
            Why::Recursion(at) => {
                diagnostic.note(at, "its result is used before it is known").help(
                    "Give the function a return type (`| Type`) to see which of the two is wrong.",
                )
            }
        }
    }

    pub(super) fn describe_argument(&self, function: FunctionId, index: usize) -> String {
        let selector = self.scope.function(function).selector;
        match (index.checked_sub(1).and_then(|at| selector.keywords().nth(at)), selector.arity) {
            (None, _) => format!("the receiver of `{selector}`"),
            (Some(_), 1) => format!("the argument of `{selector}`"),
            (Some(keyword), _) => format!("the `{keyword}` argument of `{selector}`"),
        }
    }

    /// Adds advice about the innermost place where two types differ.
    pub(super) fn explain_difference(
        &mut self,
        diagnostic: Diagnostic,
        expected: Type,
        actual: Type,
    ) -> Diagnostic {
        let whole = self.table.expose(actual);
        let (expected, actual) = self.innermost_difference(expected, actual);
        let is_item = self.table.kind(whole) == Kind::Array
            && self.table.expose(self.table.types.arguments(whole)[0]) == self.table.expose(actual);
        let conversion = match (self.table.kind(expected), self.table.kind(actual)) {
            (Kind::String, Kind::Array | Kind::Function) => None,
            (Kind::String, _) => Some("toString"),
            (Kind::Float, Kind::Int) => Some("toFloat"),
            (Kind::Int, Kind::Float) => Some("round"),
            (Kind::Foreign, _) if self.is_data(actual) => Some("toForeign"),
            _ => None,
        };
        if let Some(conversion) = conversion.filter(|_| is_item) {
            return diagnostic.help(format!("Convert each item with `.select(.{conversion})`."));
        }
        if let (Kind::Union(union), Kind::Function) =
            (self.table.kind(expected), self.table.kind(actual))
            && let Some(tag) = self.bare_tag(union)
        {
            let union = self.scope.definition(union).name.name;
            return diagnostic.help(format!(
                "`.{tag}` alone is a lambda. A tag follows its union: `{union}.{tag}`."
            ));
        }
        let (wanted, found) = (self.show(expected), self.show(actual));
        match (self.table.kind(expected), self.table.kind(actual)) {
            (Kind::Int, Kind::Float) => diagnostic
                .help("Int and Float never convert silently. Use `.round`, `.floor` or `.toInt`."),
            (Kind::Float, Kind::Int) => self.with_remedy(diagnostic, &Remedy::ToFloat),
            (Kind::String, Kind::Int | Kind::Float) => {
                diagnostic.help("`.toString` turns a number into text.")
            }
            (_, Kind::String) if self.is_standard_type(expected, "Regex") => {
                diagnostic.help("`.toRegex` makes a Regex of a pattern: `\"[0-9]+\".toRegex`.")
            }
            (_, Kind::Int) if self.is_standard_type(expected, "BigInt") => {
                diagnostic.help("Int and BigInt never convert silently. Use `.toBigInt`.")
            }
            (Kind::Foreign, _) if self.is_data(actual) => {
                self.with_remedy(diagnostic, &Remedy::ToForeign)
            }
            (_, Kind::Foreign) if self.is_data(expected) => diagnostic.help(format!(
                "A Foreign may be anything. `.decode({wanted})` checks it, and gives a Result. `.as({wanted})` checks nothing, so use that only if you are sure."
            )),
            (_, Kind::Foreign) => {
                diagnostic.help(format!("Give the foreign value its type with `.as({wanted})`."))
            }
            (Kind::Unit, Kind::Function) => diagnostic.help("A lambda is called with `.apply(argument)`."),
            (Kind::Unit, _) if is_item => diagnostic.help("Drop each item with `.select(.ignore)`, which gives `unit`."),
            (Kind::Unit, _) => diagnostic
                .help(format!("The only `Unit` is `unit`. To drop the `{found}` and give that, add `.ignore`.")),
            (Kind::Function, Kind::Union(_)) if let Some(tag) = self.plain_tag_at(diagnostic.span) => {
                diagnostic.help(format!("`{tag}` carries no value, so it is no function. To give it each time, write `_ | {tag}`."))
            }
            (Kind::Object(_), Kind::Object(_)) => {
                self.explain_properties(diagnostic, expected, actual)
            }
            _ if let Some(unions) = self.namesakes(expected, actual) => {
                let scope = self.scope;
                let [left, right] = unions.map(|union| match scope.is_standard(union.file) {
                    true => "the standard library".into(),
                    false => union.file.name().to_string(),
                });
                let diagnostic = diagnostic
                    .help(format!("These are two unions with one name, from {left} and {right}."));
                let notes = unions.into_iter().zip(["the expected one", "the one that was found"]);
                notes.filter(|(union, _)| !scope.is_standard(union.file)).fold(diagnostic, |so_far, (union, note)| {
                    so_far.note_in(union.file, scope.definition(union).name.span, note)
                })
            }
            (Kind::Rigid(_, name), _) | (_, Kind::Rigid(_, name)) => diagnostic.help(format!(
                "`{name}` is whatever type the caller picks, so only another `{name}` fits it."
            )),
            (_, Kind::Union(union))
                if self.scope.is_standard(union.file) && self.holds(actual, expected) =>
            {
                diagnostic.help(format!(
                    "A `{found}` may hold no value. Match on it, or use `.orElse(fallback)`."
                ))
            }
            (_, Kind::Function) => diagnostic.help("A lambda is called with `.apply(argument)`."),
            _ => diagnostic,
        }
    }

    /// The two unions, if they differ and have one name.
    pub(super) fn namesakes(&self, left: Type, right: Type) -> Option<[DefinitionId; 2]> {
        let (left, right) = (self.table.kind(left).as_union()?, self.table.kind(right).as_union()?);
        let name = |union| self.scope.definition(union).name.name;
        (left != right && name(left) == name(right)).then_some([left, right])
    }

    pub(super) fn is_standard_type(&self, ty: Type, name: &str) -> bool {
        self.table.kind(ty).as_union().is_some_and(|union| {
            self.scope.is_standard(union.file) && self.scope.definition(union).name.name == name
        })
    }

    /// Whether `toForeign` and `decode` may apply, judged by the outermost type.
    pub(super) fn is_data(&self, ty: Type) -> bool {
        !matches!(self.table.kind(ty), Kind::Function | Kind::Rigid(..))
            && !self.is_standard_type(ty, "Promise")
    }

    /// The text at `span`, if it is a tag without a value: `Box.Empty`.
    fn plain_tag_at(&self, span: Span) -> Option<&str> {
        let (id, _) = self.nodes.iter::<Step>().find(|(_, step)| step.span.end == span.end)?;
        let is_plain = self.nodes.as_call(id)?.selector.arity == 0
            && matches!(self.result[id].resolution, Resolution::Tag(..));
        is_plain.then(|| self.scope.own.source.slice(span))
    }

    fn holds(&mut self, wrapper: Type, inner: Type) -> bool {
        let wrapper = self.table.expose(wrapper);
        let is_optional =
            matches!(self.scope.constructor_name(self.table.types.kind(wrapper)), "Box" | "Result");
        is_optional && self.table.can_unify(self.table.types.arguments(wrapper)[0], inner)
    }

    fn innermost_difference(&mut self, mut expected: Type, mut actual: Type) -> (Type, Type) {
        loop {
            let (left, right, types) =
                (self.table.expose(expected), self.table.expose(actual), &self.table.types);
            let pairs: Vec<_> = match types.is_object(left) {
                _ if types.head(left) != types.head(right) => Vec::new(),
                true => types
                    .properties(left)
                    .filter_map(|(key, ty)| Some((ty, types.property(right, key)?)))
                    .collect(),
                false => types
                    .arguments(left)
                    .iter()
                    .copied()
                    .zip(types.arguments(right).iter().copied())
                    .collect(),
            };
            match pairs.into_iter().find(|&(left, right)| !self.table.can_unify(left, right)) {
                Some(inner) => (expected, actual) = inner,
                None => return (expected, actual),
            }
        }
    }

    fn explain_properties(
        &self,
        mut diagnostic: Diagnostic,
        expected: Type,
        actual: Type,
    ) -> Diagnostic {
        let [wanted, found] =
            [expected, actual].map(|ty| self.table.types.keys(self.table.expose(ty)));
        let only_in = |keys: &[Name], others: &[Name]| -> Vec<_> {
            keys.iter().filter(|key| !others.contains(key)).map(|key| key.as_str()).collect()
        };
        let (missing, extra) = (only_in(wanted, found), only_in(found, wanted));
        if let Some((key, meant)) =
            extra.iter().find_map(|key| Some((key, closest(key, missing.iter().copied())?)))
        {
            return diagnostic.help(format!("Did you mean `{meant}` in place of `{key}`?"));
        }
        if !missing.is_empty() {
            diagnostic = diagnostic.help(format!("It lacks {}.", list(&missing, "and")));
        }
        if !extra.is_empty() {
            diagnostic = diagnostic
                .help(format!("Object types are exact, so it cannot have {}.", list(&extra, "or")));
        }
        diagnostic
    }

    pub(in crate::keli::types) fn infinite_type(
        &mut self,
        span: Span,
        expected: Type,
        actual: Type,
    ) -> Diagnostic {
        let (wanted, found) = (self.show(expected), self.show(actual));
        self.table.poison(expected);
        Diagnostic::error(
            Code::InfiniteType,
            span,
            "The type of this value would have to contain itself",
        )
        .label(format!("this is `{found}`, and would also be `{wanted}`"))
        .help("A type that contains itself needs a union.")
    }
}
