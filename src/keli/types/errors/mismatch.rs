//! Explains why a type was expected, and how the one that was found differs from it.

use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::{FunctionId, Kind, Type};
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
        let diagnostic = match (expected.why, self.table.kind(actual)) {
            (Why::Condition, Kind::Function) => diagnostic.help(
                "The `where` of a branch takes a condition, not a lambda. Name the value in the pattern: `if(n) where(n.>(0))`.",
            ),
            (Why::FirstBranch(_), Kind::Unit) => diagnostic
                .help("If only the effects matter, end the first branch with `.ignore`, which gives `unit`."),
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
            (Kind::Float, Kind::Int) => diagnostic.help(
                "Int and Float never convert silently. Use `.toFloat`, or a literal such as `1.0`.",
            ),
            (Kind::String, Kind::Int | Kind::Float) => {
                diagnostic.help("`.toString` turns a number into text.")
            }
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
            (Kind::Union(left), Kind::Union(right))
                if self.scope.definition(left).name.name
                    == self.scope.definition(right).name.name =>
            {
                let [left_name, right_name] =
                    [left, right].map(|union| self.scope.definition(union).name);
                diagnostic
                    .help(format!(
                        "These are two unions with one name, from {} and {}.",
                        left.file.name(),
                        right.file.name()
                    ))
                    .note_in(left.file, left_name.span, "the expected one")
                    .note_in(right.file, right_name.span, "the one that was found")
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
