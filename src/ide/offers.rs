//! Everything that may follow one dot. Completion and signature help both show these.

use std::ops::Range;

use super::Sort;
use super::draft::Draft;
use super::occurrences::{chain_of, previous_step};
use crate::keli::resolve::{DefinitionId, DefinitionKind, Function, FunctionId, Kind, Type};
use crate::keli::syntax::{ExprKind, StepId, Word};
use crate::keli::types::Probe;
use crate::source::Name;

pub struct Offer {
    pub sort: Sort,
    pub parts: Vec<Part>,
    /// What stands before the dot in its signature: `(this Int)`, `Shape`.
    pub receiver: String,
    pub result: Option<String>,
    pub docs: Option<String>,
    pub function: Option<FunctionId>,
}

pub struct Part {
    pub keyword: &'static str,
    pub parameter: Option<Parameter>,
}

pub struct Parameter {
    /// What a snippet has in its place.
    pub name: String,
    /// What a signature has in its place.
    pub declared: String,
}

/// What stands before a dot.
pub enum Receiver {
    Value(Type),
    /// The name of a type, which builds values or takes type arguments.
    Definition(DefinitionId),
    /// A name that only the compiler declares, such as `ffi`.
    Special(&'static str),
}

impl Offer {
    fn new(sort: Sort, receiver: &str, parts: impl IntoIterator<Item = Part>) -> Self {
        Self {
            sort,
            parts: parts.into_iter().collect(),
            receiver: receiver.into(),
            result: None,
            docs: None,
            function: None,
        }
    }

    /// The signature, and the bytes of it that each parameter takes.
    pub fn signature(&self) -> (String, Vec<Range<usize>>) {
        let (mut text, mut ranges) = (self.receiver.clone(), Vec::new());
        for (position, part) in self.parts.iter().enumerate() {
            text.extend([if position == 0 { "." } else { " " }, part.keyword]);
            if let Some(parameter) = &part.parameter {
                ranges.push(text.len() + 1..text.len() + 1 + parameter.declared.len());
                text.extend(["(", &parameter.declared, ")"]);
            }
        }
        text.extend(self.result.iter().flat_map(|result| [" | ", result]));
        (text, ranges)
    }
}

/// Picks the functions whose first keyword this is.
pub fn starting_with(keyword: Word) -> impl Fn(&Function) -> bool {
    move |function| function.selector.keywords().next() == Some(keyword.name.as_str())
}

fn part(keyword: &'static str, name: &str, declared: String) -> Part {
    Part { keyword, parameter: Some(Parameter { name: name.into(), declared }) }
}

impl Draft<'_> {
    pub fn receiver(self, probe: &Probe, step: StepId) -> Option<Receiver> {
        let (nodes, scope) = (self.nodes, self.world.scope);
        let (head, steps) = chain_of(nodes, step)?;
        let value = Receiver::Value(match previous_step(steps, step) {
            _ if !self.is_checked() => Type::ERROR,
            Some(previous) => probe.step_type(previous),
            None => probe.expr_type(head),
        });
        let bare = nodes[nodes.without_parens(head)];
        let using = steps.get(0).and_then(|first| nodes.as_using(first).filter(|_| first != step));
        let ExprKind::Name(name) = bare.kind else { return Some(value) };
        if steps.get(usize::from(using.is_some())) != Some(step) {
            return Some(value);
        }
        let word = Word { name, span: bare.span };
        let found = match using {
            Some(module) => scope.find_using(word, module, &mut drop),
            None => scope.find(word, &mut drop),
        };
        Some(match found {
            Some(id) if !scope.definition(id).is_constant() => Receiver::Definition(id),
            None if name != "undefined" => Receiver::Special(name.as_str()),
            _ => value,
        })
    }

    /// Of the functions, which can be very many, only those that are `wanted`.
    pub fn offers(
        self,
        probe: &mut Probe,
        receiver: &Receiver,
        offset: u32,
        wanted: impl FnMut(&Function) -> bool,
    ) -> Vec<Offer> {
        match *receiver {
            Receiver::Value(ty) if probe.is_error(ty) => Vec::new(),
            Receiver::Value(ty) => {
                let mut offers = accessors(probe, ty);
                offers.extend(probe.is_open(ty).then(annotation));
                offers.extend(
                    probe.functions(ty, wanted).into_iter().map(|id| self.function(probe, id)),
                );
                offers
            }
            Receiver::Definition(id) => {
                let mut built =
                    if self.is_in_type(offset) { Vec::new() } else { self.constructors(id) };
                let has_only_tags = built.iter().all(|offer| offer.sort == Sort::Tag);
                if built.is_empty() || (has_only_tags && self.may_declare_type()) {
                    built.splice(..0, self.type_arguments(id));
                }
                built
            }
            Receiver::Special(name) => special(name),
        }
    }

    fn function(self, probe: &mut Probe, id: FunctionId) -> Offer {
        let (function, writer) = (self.world.scope.function(id), self.world.scope.writer(id.file));
        let mut parameters =
            (function.parameter_names.iter().zip(&function.parameters)).map(|(name, &ty)| {
                Parameter {
                    name: name.to_string(),
                    declared: format!("{name} {}", writer.show(ty)),
                }
            });
        let receiver =
            parameters.next().map(|first| format!("({})", first.declared)).unwrap_or_default();
        let takes_type =
            self.world.scope.is_standard(id.file) && function.selector.name == "decode";
        let mut parameters = parameters.map(|parameter| match takes_type {
            true => Parameter { name: "Type".into(), declared: "A Type".into() },
            false => parameter,
        });
        let parts = function
            .selector
            .keywords()
            .map(|keyword| Part { keyword, parameter: parameters.next() });
        Offer {
            result: match function.returns {
                Some(ty) => (ty != Type::ERROR).then(|| writer.show(ty)),
                None => probe.show_inferred(function.declaration),
            },
            docs: self.world.function_docs(id),
            function: Some(id),
            ..Offer::new(Sort::Function, &receiver, parts)
        }
    }

    /// The tags of a union, or the call that builds an object of an alias.
    fn constructors(self, id: DefinitionId) -> Vec<Offer> {
        let scope = self.world.scope;
        let (definition, writer) = (scope.definition(id), scope.writer(id.file));
        let offer = |sort, parts| Offer {
            docs: self.world.definition_docs(id),
            ..Offer::new(sort, definition.name.name.as_str(), parts)
        };
        let union = match definition.kind {
            DefinitionKind::Alias(target) => {
                match writer.types.kind(writer.types.unalias(target)) {
                    Kind::Union(union) => union,
                    Kind::Object(_) => {
                        let parts = writer
                            .types
                            .properties(target)
                            .map(|(key, ty)| part(key.as_str(), key.as_str(), writer.show(ty)));
                        return vec![offer(Sort::Constructor, parts.collect())];
                    }
                    _ => return Vec::new(),
                }
            }
            _ => id,
        };
        let tags =
            scope.definition(union).tags().iter().filter(|tag| self.may_mention(tag.name, union));
        tags.map(|tag| {
            let declared = tag.payload.map(|payload| scope.writer(union.file).show(payload));
            let parameter = declared.map(|declared| Parameter { name: "value".into(), declared });
            offer(Sort::Tag, vec![Part { keyword: tag.name.name.as_str(), parameter }])
        })
        .collect()
    }

    pub fn may_mention(self, tag: Word, union: DefinitionId) -> bool {
        !tag.name.is_private() || union.file == self.world.scope.own.file()
    }

    fn type_arguments(self, id: DefinitionId) -> Option<Offer> {
        let (definition, writer) =
            (self.world.scope.definition(id), self.world.scope.writer(id.file));
        let parts =
            definition.keywords.iter().zip(&definition.generics).map(|(keyword, generic)| {
                let name = generic.name.name.as_str();
                part(keyword.as_str(), name, format!("{name} {}", writer.constraint(generic)))
            });
        let offer = Offer::new(Sort::Constructor, definition.name.name.as_str(), parts);
        (!offer.parts.is_empty()).then(|| Offer { docs: self.world.definition_docs(id), ..offer })
    }
}

/// A getter and a setter for each property.
fn accessors(probe: &mut Probe, object: Type) -> Vec<Offer> {
    let (properties, whole) = (probe.properties(object), probe.show(object));
    let receiver = format!("(this {whole})");
    let pair = |(key, ty): (Name, Type)| {
        let (keyword, ty) = (key.as_str(), probe.show(ty));
        let setter =
            Offer::new(Sort::Property, &receiver, [part(keyword, "value", format!("value {ty}"))]);
        let getter = Offer::new(Sort::Property, &receiver, [Part { keyword, parameter: None }]);
        [Offer { result: Some(ty), ..getter }, Offer { result: Some(whole.clone()), ..setter }]
    };
    properties.into_iter().flat_map(pair).collect()
}

fn annotation() -> Offer {
    let docs = Some("States the type of this value.".into());
    Offer { docs, ..Offer::new(Sort::Keyword, "value", [part("as", "Type", "Type".into())]) }
}

fn special(name: &str) -> Vec<Offer> {
    let text =
        |keyword, meaning| part(keyword, &format!("\"{meaning}\""), format!("{meaning} String"));
    let bare = |keyword| Part { keyword, parameter: None };
    let offer = |parts, docs: &str| Offer {
        docs: Some(docs.into()),
        ..Offer::new(Sort::Keyword, name, parts)
    };
    match name {
        "ffi" => vec![
            offer(
                vec![text("javascript", "code")],
                "One JavaScript expression. `k$name` is a Keli name.",
            ),
            offer(
                vec![text("import", "name"), text("from", "module")],
                "An export of a JavaScript module.",
            ),
            offer(vec![bare("type")], "Declares a type whose values come from JavaScript."),
            offer(vec![text("method", "name")], "Calls a method of the receiver."),
            offer(
                vec![text("property", "name")],
                "Reads a property of the receiver, or with one more parameter assigns it.",
            ),
            offer(vec![text("function", "name")], "Calls a global function."),
            offer(
                vec![text("function", "name"), text("from", "module")],
                "Calls a function of a JavaScript module.",
            ),
            offer(vec![text("new", "name")], "Constructs an instance of a global class."),
            offer(
                vec![text("new", "name"), text("from", "module")],
                "Constructs an instance of a class of a JavaScript module.",
            ),
            offer(
                vec![bare("cast")],
                "The receiver in its plain form, checked as the result's type.",
            ),
            offer(
                vec![text("cast", "Class")],
                "The receiver in a Box, if it is an instance of this class.",
            ),
            offer(vec![bare("call")], "Calls the receiver itself."),
        ],
        "module" => vec![offer(
            vec![text("import", "path")],
            "Makes the declarations of a Keli file visible.",
        )],
        "Type" => vec![offer(
            vec![part("extends", "Bound", "Bound".into())],
            "An interface or an object type to meet.",
        )],
        _ => Vec::new(),
    }
}
