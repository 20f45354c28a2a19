//! Checks what builds, reads and changes data: objects, aliases, tags, getters and setters.

use smallvec::SmallVec;

use super::calls::{Argument, CallSite};
use super::expressions::Receiver;
use super::obligations::Obligation;
use super::{Checker, Expected, Resolution, Why, errors};
use crate::keli::resolve::{
    DefinitionId, DefinitionKind, Kind, Type, TypeList, distinct_properties,
};
use crate::keli::syntax::{Call, ExprId, ExprKind, Part, Selector, Slice, StepId, StepKind, Word};
use crate::limits;
use crate::source::{Name, Span};

/// A setter whose argument is the result of a call that is not decided yet.
#[derive(Clone, Copy)]
pub(super) struct Setter {
    step: StepId,
    pub argument: Receiver,
    property: Expected,
}

impl Checker<'_> {
    pub(super) fn check_object(
        &mut self,
        parts: Slice<Part>,
        expected: Option<Expected>,
        span: Span,
    ) -> Type {
        // A few of many options are one mistake, and not one more for each value that is no Box.
        let of_properties = expected.filter(|expected| {
            parts.len() >= self.table.types.keys(self.table.expose(expected.ty)).len()
                || self.defaults_of(expected.ty).is_none()
        });
        let ty = self.check_properties(parts, |checker, key| {
            let expected = of_properties?;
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
            &*distinct_properties(&self.nodes[parts], &mut |diagnostic| self.report(diagnostic))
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
        let span = word.span.to(self.nodes[step].span);
        let ty = self.instantiate_definition(id, span);
        // What is expected of the whole tells what to expect inside. A difference is reported later.
        if let Some(expected) = expected.filter(|expected| !self.table.is_unknown(expected.ty)) {
            _ = self.table.unify(expected.ty, ty);
        }
        match self.table.kind(ty) {
            Kind::Union(union) if !self.scope.definition(union).is_foreign() => {
                self.check_tag(union, ty, step, call, expected)
            }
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
        for argument in self.nodes.arguments(call) {
            self.check(argument, Some(Expected::ANYTHING));
        }
        self.table.poison(abandoned);
        Type::ERROR
    }

    fn check_tag(
        &mut self,
        union: DefinitionId,
        ty: Type,
        step: StepId,
        call: Call,
        expected: Option<Expected>,
    ) -> Type {
        let word = self.nodes.keyword(call);
        let Some(tag) = self.scope.definition(union).find_tag(word.name) else {
            self.unknown_tag(union, word);
            return self.skip_arguments(call, ty);
        };
        self.result[step].resolution = Resolution::Tag(union, tag);
        self.scope.warn_if_private(word, union.file, &mut |diagnostic| self.report(diagnostic));
        match (self.payload(ty, tag), self.nodes.arguments(call).next()) {
            (None, None) => {}
            (Some(payload), Some(argument)) if call.selector.arity == 1 => {
                self.check(argument, Some(Expected { ty: payload, why: Why::Payload(union, tag) }));
            }
            (Some(payload), None)
                if expected.is_some_and(|expected| {
                    matches!(self.table.kind(expected.ty), Kind::Function | Kind::Error)
                }) =>
            {
                return self.table.function(payload, ty);
            }
            // It may have been meant as a function, so its type is anyone's guess.
            (Some(_), None) => {
                self.report(errors::missing_payload(self.scope, union, tag, self.nodes[step].span));
                return self.skip_arguments(call, ty);
            }
            _ => {
                self.report(errors::tag_payload(self.scope, union, tag, self.nodes[step].span));
                self.skip_arguments(call, ty);
            }
        }
        ty
    }

    /// Whether the expression is a tag that carries a value, written without one: `Box.With`.
    pub(super) fn is_tag_without_payload(&self, expr: ExprId) -> bool {
        let (head, steps) = self.nodes.as_chain(expr);
        let bare_tag = || {
            let ExprKind::Name(name) = self.nodes[head].kind else { return None };
            let call = self.nodes.as_call(steps.ids().last()?)?;
            let using = steps.get(0).and_then(|step| self.nodes.as_using(step));
            if call.selector.arity > 0 || steps.len() != 1 + usize::from(using.is_some()) {
                return None;
            }
            let word = Word { name, span: self.nodes[head].span };
            let id = match using {
                Some(module) => self.scope.find_using(word, module, &mut drop)?,
                None => self.scope.find(word, &mut drop)?,
            };
            let types = &self.scope.module(id.file).types;
            let union = self.scope.definition(match self.scope.definition(id).kind {
                DefinitionKind::Alias(target) => types.kind(types.unalias(target)).as_union()?,
                DefinitionKind::Union(_) => id,
                _ => return None,
            });
            union.tags()[union.find_tag(call.selector.name)? as usize].payload
        };
        bare_tag().is_some()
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
        self.result[step].resolution = Resolution::Construct;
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
        let keys = self.nodes[call.parts].iter().map(|part| part.keyword);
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
    pub(super) fn accessed_property(&self, site: &CallSite) -> Option<Type> {
        let object = self.known_properties(site.receiver().ty);
        let is_accessor = site.selector.arity <= 1 && site.using.is_none() && !site.takes_type();
        is_accessor.then(|| self.table.types.property(object, site.selector.name))?
    }

    /// Whether a call with one argument is the setter, where a function of that name exists too.
    pub(super) fn is_setter(&mut self, site: &mut CallSite, property: Type) -> bool {
        let argument = self.trial_types(site)[1];
        let update = self.table.function(property, property);
        self.table.can_unify(property, argument) || self.table.can_unify(update, argument)
    }

    /// Whether the expression is a function, if its form alone says so, or that of one of its branches.
    fn is_evidently_function(&self, expr: ExprId) -> Option<bool> {
        let (nodes, (head, steps)) = (self.nodes, self.nodes.as_chain(expr));
        match (nodes[head].kind, steps.ids().last().map(|step| nodes[step].kind)) {
            (_, Some(StepKind::Match(branches))) => nodes[branches]
                .iter()
                .filter_map(|branch| self.is_evidently_function(branch.body))
                .max(),
            (ExprKind::Name(name), Some(_)) if steps.len() == 1 => {
                let found = self.scope.find(Word { name, span: nodes[head].span }, &mut drop)?;
                (!self.scope.definition(found).is_constant()).then_some(false)
            }
            (ExprKind::Name(_) | ExprKind::Local(_), _) | (_, Some(_)) => None,
            (kind, None) => Some(matches!(kind, ExprKind::Lambda { .. })),
        }
    }

    /// Checks a setter, unless it is too early to tell whether it is given a value or a change.
    pub(super) fn check_setter(
        &mut self,
        site: &mut CallSite,
        property: Type,
        is_forced: bool,
    ) -> Option<Type> {
        let object = site.receiver().ty;
        let alias = match self.table.types.kind(self.table.follow(object)) {
            Kind::Alias(alias) => Some(alias),
            _ => None,
        };
        let why = Why::Property(site.selector.name, alias);
        let is_function = match site.arguments[1] {
            _ if self.table.kind(property) == Kind::Function => false,
            Argument { ty: None, expr: Some(expr), .. }
                if let Some(evident) = self.is_evidently_function(expr) =>
            {
                evident
            }
            _ => {
                let ty = self.infer_argument(site, 1);
                if self.table.is_promised(ty) {
                    let argument = Receiver { ty, span: site.arguments[1].span };
                    let property = Expected { ty: property, why };
                    self.register(Obligation::Setter(Setter {
                        step: site.step,
                        argument,
                        property,
                    }));
                    return Some(object);
                }
                self.table.kind(ty) == Kind::Function
            }
        };
        if is_function && self.table.is_unknown(property) && !is_forced {
            return None;
        }
        let ty = self.decide_setter(site.step, property, is_function);
        self.check_argument(site, 1, Expected { ty, why });
        Some(object)
    }

    pub(super) fn finish_setter(&mut self, Setter { step, argument, property }: Setter) {
        let is_function = self.table.kind(argument.ty) == Kind::Function;
        let ty = self.decide_setter(step, property.ty, is_function);
        self.require(argument.ty, property.with(ty), argument.span);
    }

    /// Records whether the step sets or updates, and gives the type that its argument must have.
    fn decide_setter(&mut self, step: StepId, property: Type, is_function: bool) -> Type {
        let is_update = is_function && self.table.kind(property) != Kind::Function;
        self.result[step].resolution = if is_update { Resolution::Update } else { Resolution::Set };
        if is_update { self.table.function(property, property) } else { property }
    }
}
