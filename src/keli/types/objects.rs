//! Checks what builds, reads and changes data: objects, aliases, tags, getters and setters.

use smallvec::SmallVec;

use super::calls::Site;
use super::{Checker, Expected, Meaning, Why, errors};
use crate::keli::resolve::{DefinitionId, Kind, Type, TypeList, distinct_properties};
use crate::keli::syntax::{Call, ExprId, ExprKind, Part, Selector, Slice, StepId, StepKind, Word};
use crate::source::{Name, Span};
use crate::{limits, name};

impl Checker<'_> {
    pub(super) fn check_object(
        &mut self,
        parts: Slice<Part>,
        expected: Option<Expected>,
        span: Span,
    ) -> Type {
        let ty = self.check_properties(parts, |checker, key| {
            let expected = expected?;
            let object = checker.table.expose(expected.ty);
            let property = checker.table.types.property(object, key);
            property.or((object == Type::ERROR).then_some(object)).map(|ty| expected.with(ty))
        });
        let ty = self.within_limit(ty, span);
        self.fulfil(ty, expected, span)
    }

    /// The object type with the properties as they are written.
    fn check_properties(
        &mut self,
        parts: Slice<Part>,
        expect: impl Fn(&Self, Name) -> Option<Expected>,
    ) -> Type {
        let (mut keys, mut properties) = (SmallVec::<[_; 8]>::new(), TypeList::new());
        for part in
            &*distinct_properties(&self.tree[parts], &mut |diagnostic| self.report(diagnostic))
        {
            let expected = expect(self, part.keyword.name);
            keys.push(part.keyword.name);
            properties.push(part.argument.map_or(Type::ERROR, |value| self.check(value, expected)));
        }
        self.table.types.object(&keys, &properties)
    }

    /// `Shape.Circle(…)` or `Person.name(…) age(…)`: the first step after a type's name.
    pub(super) fn check_construction(
        &mut self,
        id: DefinitionId,
        word: Word,
        step: StepId,
        call: Call,
        expected: Option<Expected>,
    ) -> Type {
        let span = word.span.to(self.tree[step].span);
        let ty = self.instantiate_definition(id, span);
        // What is expected of the whole tells what to expect inside. A difference is reported later.
        if let Some(expected) = expected.filter(|expected| !self.table.is_unknown(expected.ty)) {
            _ = self.table.unify(expected.ty, ty);
        }
        match self.table.kind(ty) {
            Kind::Union(union) => self.check_tag(union, ty, step, call),
            Kind::Object(_) if call.selector.arity > 0 => {
                self.check_alias_call(id, ty, step, call, span)
            }
            kind => {
                if kind != Kind::Error {
                    self.not_a_value(word, id);
                }
                self.skip_arguments(call, ty)
            }
        }
    }

    /// Checks the arguments of a call that has been reported, for mistakes of their own.
    pub(super) fn skip_arguments(&mut self, call: Call, abandoned: Type) -> Type {
        for argument in self.tree.arguments(call) {
            self.check(argument, Some(Expected::ANYTHING));
        }
        self.table.poison(abandoned);
        Type::ERROR
    }

    fn check_tag(&mut self, union: DefinitionId, ty: Type, step: StepId, call: Call) -> Type {
        let word = self.tree.keyword(call);
        let Some(tag) = self.scope.definition(union).find_tag(word.name) else {
            self.unknown_tag(union, word);
            return self.skip_arguments(call, ty);
        };
        self.found.meanings[step.index()] = Meaning::Tag(union, tag);
        self.scope.warn_if_private(word, union.file, &mut |diagnostic| self.report(diagnostic));
        match (self.payload(ty, tag), self.tree.arguments(call).next()) {
            (None, None) => {}
            (Some(payload), Some(argument)) if call.selector.arity == 1 => {
                self.check(argument, Some(Expected { ty: payload, why: Why::Payload(union, tag) }));
            }
            // It may have been meant as a function, so its type is anyone's guess.
            (Some(_), None) => {
                self.report(errors::missing_payload(self.scope, union, tag, self.tree[step].span));
                return self.skip_arguments(call, ty);
            }
            _ => {
                self.report(errors::tag_payload(self.scope, union, tag, self.tree[step].span));
                self.skip_arguments(call, ty);
            }
        }
        ty
    }

    /// What a tag carries in a value of the union type `ty`.
    pub(super) fn payload(&mut self, ty: Type, tag: u32) -> Option<Type> {
        let Kind::Union(union) = self.table.kind(ty) else { return None };
        let declared =
            self.import(union.file, self.scope.definition(union).tags()[tag as usize].payload?);
        let arguments = self.table.arguments_of(ty, Kind::Union(union))?;
        Some(self.table.types.substitute(declared, &arguments))
    }

    fn check_alias_call(
        &mut self,
        alias: DefinitionId,
        ty: Type,
        step: StepId,
        call: Call,
        span: Span,
    ) -> Type {
        self.found.meanings[step.index()] = Meaning::Construct;
        let declared = self.table.expose(ty);
        let written = self.check_properties(call.parts, |checker, key| {
            let ty = checker.table.types.property(declared, key).unwrap_or(Type::ERROR);
            Some(Expected { ty, why: Why::Property(key, Some(alias)) })
        });
        let types = &self.table.types;
        if types.head(written) == types.head(declared) {
            let arguments = TypeList::from_slice(types.written_arguments(ty));
            // The keys keep the order of the call, and the properties the names of their types.
            let keys = types.keys(written).to_vec();
            let properties: TypeList =
                keys.iter().filter_map(|&key| types.property(declared, key)).collect();
            let written = self.table.types.object(&keys, &properties);
            return self.table.types.alias(alias, &arguments, written);
        }
        let is_absent = |key: &&Name| types.property(written, **key).is_none();
        let missing: Vec<_> = types.keys(declared).iter().filter(is_absent).copied().collect();
        let keys = self.tree[call.parts].iter().map(|part| part.keyword);
        let unknown: Vec<_> =
            keys.filter(|key| types.property(declared, key.name).is_none()).collect();
        for &key in unknown.iter().take(limits::DIAGNOSTICS + 1) {
            self.report(errors::unknown_alias_property(self.scope, alias, key, &missing));
        }
        if missing.len() > unknown.len() {
            self.report(errors::missing_properties(self.scope, alias, span, &missing));
        }
        self.table.poison(ty);
        ty
    }

    /// The object type whose properties a value of this type is known to have.
    pub(super) fn known_properties(&self, ty: Type) -> Type {
        self.rigid(ty).and_then(|rigid| rigid.row).unwrap_or_else(|| self.table.expose(ty))
    }

    /// What a call without arguments gives, if it reads a property of the receiver.
    pub(super) fn getter(&self, selector: Selector, receiver: Type) -> Option<Type> {
        self.table
            .types
            .property(self.known_properties(receiver), selector.name)
            .filter(|_| selector.arity == 0)
    }

    /// The type of the property that the call names, if it has the form of a getter or setter.
    pub(super) fn accessed_property(&self, site: &Site) -> Option<Type> {
        let object = self.known_properties(site.receiver().ty);
        let is_accessor = site.selector.arity <= 1 && site.using.is_none();
        is_accessor.then(|| self.table.types.property(object, site.selector.name))?
    }

    /// Whether a call with one argument is the setter, where a function of that name exists too.
    pub(super) fn is_setter(&mut self, site: &mut Site, property: Type) -> bool {
        let argument = self.trial_types(site)[1];
        let update = self.table.function(property, property);
        self.table.can_unify(property, argument) || self.table.can_unify(update, argument)
    }

    /// The expressions that can give this one its value, through matches and `let`s.
    fn results_of(&self, expr: ExprId) -> SmallVec<[ExprId; 2]> {
        let (tree, mut open, mut results) =
            (self.tree, SmallVec::from_buf([expr]), SmallVec::new());
        while let Some(expr) = open.pop() {
            let last = tree.as_chain(tree.without_parens(expr)).1.ids().last();
            match last.map(|step| tree[step].kind) {
                Some(StepKind::Match(branches)) => {
                    open.extend(tree[branches].iter().map(|branch| branch.body))
                }
                Some(StepKind::Call(call))
                    if call.selector.is(name!("let"), 1)
                        && let Some((_, body)) =
                            tree.arguments(call).find_map(|lambda| tree.as_lambda(lambda)) =>
                {
                    open.push(body)
                }
                _ => results.push(expr),
            }
        }
        results
    }

    /// Whether the expression has the same type whatever is expected of it.
    fn ignores_expectation(&self, expr: ExprId) -> bool {
        let (head, steps) = match self.tree[self.tree.without_parens(expr)].kind {
            ExprKind::Name(_) | ExprKind::Local(_) => return true,
            ExprKind::Chain { head, steps } => (self.tree.without_parens(head), steps),
            _ => return false,
        };
        let is_construction = match self.tree[head].kind {
            ExprKind::Name(name) if steps.len() == 1 => {
                let found = self.scope.find(Word { name, span: self.tree[head].span }, &mut |_| {});
                found.is_none_or(|id| !self.scope.definition(id).is_constant())
            }
            _ => false,
        };
        let last = steps.ids().last().and_then(|step| self.tree.as_call(step));
        !is_construction && last.is_some_and(|call| !call.selector.is(name!("let"), 1))
    }

    /// Checks a setter, unless it is too early to tell whether it is given a value or a change.
    pub(super) fn check_setter(
        &mut self,
        site: &mut Site,
        property: Type,
        is_forced: bool,
    ) -> Option<Type> {
        let object = site.receiver().ty;
        let alias = match self.table.types.kind(self.table.follow(object)) {
            Kind::Alias(alias) => Some(alias),
            _ => None,
        };
        let results = site.arguments[1].expr.map(|expr| self.results_of(expr)).unwrap_or_default();
        let is_function = match site.arguments[1].ty {
            Some(ty) => self.table.kind(ty) == Kind::Function,
            None if results.iter().any(|&result| self.tree.as_lambda(result).is_some()) => true,
            None if results.iter().all(|&result| self.ignores_expectation(result)) => {
                let ty = self.infer_argument(site, 1);
                self.table.kind(ty) == Kind::Function
            }
            None => false,
        };
        if is_function && self.table.is_unknown(property) && !is_forced {
            return None;
        }
        let is_update = is_function && self.table.kind(property) != Kind::Function;
        let ty = if is_update { self.table.function(property, property) } else { property };
        self.check_argument(
            site,
            1,
            Expected { ty, why: Why::Property(site.selector.name, alias) },
        );
        self.found.meanings[site.step.index()] =
            if is_update { Meaning::Update } else { Meaning::Set };
        Some(object)
    }
}
