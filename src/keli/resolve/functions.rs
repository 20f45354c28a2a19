//! Resolves function signatures, indexes them, and finds those that cannot be declared.

use rustc_hash::FxHashMap;

use super::{
    DefinitionId, DefinitionKind, Function, Generic, Head, Kind, Member, Resolver, Role, Type,
    TypeList, Types, errors,
};
use crate::keli::foreign::access;
use crate::keli::syntax::{self, Id, Selector};
use crate::name;
use crate::source::Name;

/// Equal for two functions exactly if no call could tell them apart.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    selector: Selector,
    parameters: TypeList,
    constraints: Vec<(Vec<DefinitionId>, Option<Type>)>,
}

impl Resolver<'_> {
    pub(super) fn declare_functions(&mut self) {
        let mut identities = FxHashMap::default();
        for (position, declaration) in self.tree.declarations.iter().enumerate() {
            let Some(syntax) = declaration.as_function() else { continue };
            self.current = Id::new(position);
            let (function, index) = (self.resolve_signature(syntax), self.own.functions.len());
            let receiver = self.own.types.head(function.parameters[0]);
            self.own.positions[position] = index as u32;
            self.own.functions.push(function);
            if !self.is_duplicate(index, receiver, &mut identities) {
                self.check_reachable(index);
                self.add_to_indexes(index as u32, receiver);
            }
        }
    }

    fn resolve_signature(&mut self, syntax: &syntax::Function) -> Function {
        let nodes = self.nodes();
        let generics = self.resolve_generics();
        let bindings = syntax.parameters.iter().map(|parameter| &nodes[parameter.binding]);
        let annotations = bindings.clone().filter_map(|binding| binding.annotation);
        let mut function = Function {
            selector: syntax.selector,
            span: syntax.keywords[0].span,
            declaration: self.current,
            generics,
            parameter_names: bindings.map(|binding| binding.word.name).collect(),
            parameters: annotations.map(|annotation| self.resolve_type(annotation)).collect(),
            returns: syntax.returns.map(|annotation| self.resolve_type(annotation)),
            role: Role::Plain,
            is_broken: self.tree[self.current].is_broken,
            is_binding: self
                .foreign_form(nodes, syntax.body)
                .is_some_and(|call| access::is_form(nodes.keyword(call).name)),
            export: syntax.selector.name,
            inline: None,
            external: None,
            has_effects: false,
            makes_state: false,
            is_late_addition: false,
            has_late_receiver: false,
            takes_keys: false,
        };
        function.role = self.role(&function, syntax);
        if nodes.is_required(syntax) || function.is_broken {
            function.returns.get_or_insert(Type::ERROR);
        }
        function
    }

    fn role(&mut self, function: &Function, syntax: &syntax::Function) -> Role {
        let own = self.own.file();
        let receiver = match self.own.types.kind(function.parameters[0]) {
            Kind::Parameter(index, _) => Some(index),
            _ => None,
        };
        let member = |variable: u32| {
            let interfaces = &function.generics[variable as usize].interfaces;
            let interface = *interfaces.iter().find(|interface| interface.file == own)?;
            Some(Member { interface, variable, key: function.selector.name })
        };
        if !self.nodes().is_required(syntax) {
            let is_alone = matches!(&*function.generics, [only] if only.interfaces.len() == 1 && only.row.is_none());
            return receiver
                .filter(|_| is_alone)
                .and_then(member)
                .map_or(Role::Plain, Role::Default);
        }
        if syntax.returns.is_none() {
            self.report(errors::required_without_return_type(function.span));
        }
        match receiver.into_iter().chain(0..function.generics.len() as u32).find_map(member) {
            Some(member) => Role::Required(member),
            None => {
                let foreign =
                    function.generics.iter().find_map(|generic| generic.interfaces.first());
                self.report(errors::misplaced_required(
                    self.scope(),
                    function.span,
                    foreign.copied(),
                ));
                Role::Plain
            }
        }
    }

    /// `identities` has those of the earlier functions that share a selector and a receiver's head.
    fn is_duplicate(
        &mut self,
        index: usize,
        receiver: Head,
        identities: &mut FxHashMap<Identity, usize>,
    ) -> bool {
        let own = &mut self.own;
        let mut first_alike = |index: usize| {
            let function = &own.functions[index];
            match function.parameters.iter().any(|&parameter| own.types.has_error(parameter)) {
                true => index,
                false => *identities.entry(identity(&mut own.types, function)).or_insert(index),
            }
        };
        match own.index.fitting(own.functions[index].selector, receiver) {
            [[], _] => return false,
            [&[only], _] => _ = first_alike(only as usize),
            _ => {}
        }
        let first = first_alike(index);
        if first != index {
            let (first, second) = (&self.own.functions[first], &self.own.functions[index]);
            let variable = |function: &'_ Function| function.result_only_variable(&self.own.types);
            let Some(variable) = variable(first).or(variable(second)) else {
                self.report(errors::duplicate_function(self.scope(), first, second));
                return true;
            };
            self.report(errors::unmeetable_requirement(first, second, variable));
            // Calls and constraints that then find no function have this one cause.
            self.own.functions[index].is_broken = true;
        }
        first != index
    }

    /// Reports a function that no call can reach, because the call would mean something else.
    fn check_reachable(&mut self, index: usize) {
        let function = &self.own.functions[index];
        let (selector, span, types) = (function.selector, function.span, &mut self.own.types);
        if selector.is(name!("as"), 1) {
            return self.report(errors::reserved_function(span));
        }
        let object = match types.kind(function.parameters[0]) {
            Kind::Parameter(variable, _) => function.generics[variable as usize].row,
            _ => Some(function.parameters[0]),
        };
        let Some(property) = object.and_then(|object| types.property(object, selector.name)) else {
            return;
        };
        let is_hidden = function.parameters.get(1).is_none_or(|&argument| {
            let update = types.make(Kind::Function, &[property, property]);
            let holds_function = types.kind(types.unalias(property)) == Kind::Function;
            let mut numbering = (0..function.generics.len() as u32).collect();
            let [argument, property, update] =
                [argument, property, update].map(|ty| canonical(types, ty, &mut numbering));
            argument == property || (argument == update && !holds_function)
        });
        if is_hidden {
            self.report(errors::hidden_function(span, selector));
        }
    }

    fn add_to_indexes(&mut self, index: u32, receiver: Head) {
        let own = &mut self.own;
        let function = &own.functions[index as usize];
        own.index.insert(function.selector, receiver, index);
        if let Some(member) = function.member()
            && let DefinitionKind::Interface(members) =
                &mut own.definitions[member.interface.index as usize].kind
        {
            members.push(index);
        }
    }
}

impl Function {
    /// The variable that a required function is about, if no parameter has it. `types` are its module's.
    pub fn result_only_variable(&self, types: &Types) -> Option<Name> {
        let Role::Required(Member { variable, .. }) = self.role else { return None };
        let rows = self.generics.iter().filter_map(|generic| generic.row);
        let mut pending: Vec<_> = self.parameters.iter().copied().chain(rows).collect();
        while let Some(ty) = pending.pop() {
            match types.kind(ty) {
                Kind::Parameter(index, _) if index == variable => return None,
                Kind::Error => return None,
                _ => pending.extend(types.arguments(ty)),
            }
        }
        Some(self.generics[variable as usize].name.name)
    }
}

fn identity(types: &mut Types, function: &Function) -> Identity {
    let mut numbering = Vec::new();
    let parameters =
        function.parameters.iter().map(|&ty| canonical(types, ty, &mut numbering)).collect();
    let mut constraints = Vec::new();
    // A row may bring up further variables, so the list grows while it is read.
    while let Some(&variable) = numbering.get(constraints.len()) {
        let Generic { mut interfaces, row, .. } = function.generics[variable as usize].clone();
        interfaces.sort_by_key(|interface| (interface.file, interface.index));
        constraints.push((interfaces, row.map(|row| canonical(types, row, &mut numbering))));
    }
    Identity { selector: function.selector, parameters, constraints }
}

/// The type without aliases, with its keys sorted and its variables numbered as they appear.
fn canonical(types: &mut Types, ty: Type, numbering: &mut Vec<u32>) -> Type {
    let ty = types.unalias(ty);
    match types.kind(ty) {
        Kind::Parameter(index, _) => {
            let number = numbering.iter().position(|&seen| seen == index).unwrap_or_else(|| {
                numbering.push(index);
                numbering.len() - 1
            });
            types.make(Kind::Parameter(number as u32, name!("_")), &[])
        }
        Kind::Object(_) => {
            let mut properties: Vec<_> = types.properties(ty).collect();
            properties.sort();
            let sorted =
                properties.into_iter().map(|(key, ty)| (key, canonical(types, ty, numbering)));
            let (keys, properties): (Vec<_>, Vec<_>) = sorted.unzip();
            types.object(&keys, &properties)
        }
        _ => types.map(ty, |types, inner| canonical(types, inner, numbering)),
    }
}
