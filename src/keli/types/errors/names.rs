//! Explains names that mean nothing, or nothing that can stand where they do.

use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::errors::imported_indirectly;
use crate::keli::resolve::{DefinitionId, DefinitionKind, Type};
use crate::keli::syntax::{Binding, Nodes, Selector, Step, StepKind, Word};
use crate::keli::syntax::{PatternId, PatternKind};
use crate::keli::types::Checker;
use crate::keli::types::matches::Match;
use crate::source::{Name, Span};

impl Checker<'_> {
    pub(in crate::keli::types) fn unknown_name(&mut self, word: Word) -> Type {
        if self.scope.imports.is_incomplete
            || self.diagnostics.is_full()
            || self.reports_swallowed(word)
            || self.is_second_parameter(word)
        {
            return Type::ERROR;
        }
        let (scope, name) = (self.scope, word.name.as_str());
        let diagnostic = Diagnostic::error(
            Code::UnknownName,
            word.span,
            format!("Nothing is named `{name}` here"),
        );
        let before = scope.own.source.text[..word.span.start as usize].trim_end();
        let is_known = |name: &str| {
            self.tree
                .all_nodes()
                .flat_map(Nodes::all::<Binding>)
                .any(|local| local.word.name == name)
                || scope.definitions().any(|definition| definition.name.name == name)
        };
        let difference = name.split_once('-').filter(|(left, right)| {
            is_known(left) && (is_known(right) || right.parse::<u64>().is_ok())
        });
        let owner = scope.definitions().find(|definition| definition.find_tag(word.name).is_some());
        let diagnostic = if let Some(file) =
            scope.find_indirect(|module| module.find(word.name).is_some())
        {
            imported_indirectly(diagnostic, scope, file)
        } else if owner.is_some() && before.ends_with("if(") {
            diagnostic.suggest(word.span, Some(&format!(".{name}")))
        } else if let Some(union) = owner {
            diagnostic.suggest(word.span, Some(&format!("{}.{name}", union.name.name)))
        } else if let Some((left, right)) = difference {
            diagnostic
                .help(format!("A `-` is part of a name. To subtract, write `{left}.-({right})`."))
        } else if before.ends_with('|') && self.is_union_with_bars(name) {
            diagnostic.help("`|` makes a lambda. A union is written `Color = choice.Red.Green`.")
        } else if let Some(help) = habit(name) {
            diagnostic.help(help)
        } else if scope.has_function(Selector { name: word.name, arity: 0 }) {
            diagnostic.help(format!(
                "`{name}` is a function. Call it as `value.{name}`, or pass it as `.{name}`."
            ))
        } else {
            let locals = self
                .nodes
                .all::<Binding>()
                .iter()
                .filter(|binding| binding.scope.touches(word.span.start));
            let known = locals
                .map(|binding| binding.word)
                .chain(scope.definitions().map(|found| found.name));
            diagnostic.suggest(
                word.span,
                closest(name, known.map(|word| word.name.as_str()).chain(["undefined"])),
            )
        };
        self.fail(diagnostic)
    }

    /// Whether this is the `b` of an enclosing `a b | …`, which has been reported as a type.
    fn is_second_parameter(&self, word: Word) -> bool {
        let enclosing = self
            .nodes
            .all::<Binding>()
            .iter()
            .filter(|binding| binding.scope.touches(word.span.start));
        enclosing.filter_map(|binding| self.nodes.as_word(binding.annotation?)).any(|ty| {
            ty.name == word.name
                && ty.span != word.span
                && ty.name.as_str().starts_with(char::is_lowercase)
        })
    }

    /// A tag of `union` that this declaration writes as `.Tag`, which is a lambda.
    pub(super) fn bare_tag(&self, union: DefinitionId) -> Option<Name> {
        let is_shorthand = |span: Span| {
            let mut bindings = self.nodes.all::<Binding>().iter();
            bindings.any(|binding| binding.is_implicit && binding.word.span.start == span.start)
        };
        self.nodes.all::<Step>().iter().find_map(|step| {
            let StepKind::Call(call) = step.kind else { return None };
            let name = self.nodes.keyword(call).name;
            (self.scope.definition(union).find_tag(name).is_some() && is_shorthand(step.span))
                .then_some(name)
        })
    }

    /// Whether the complaint rests on a union that a syntax error may have cut short.
    pub(in crate::keli::types) fn cites_garbled_type(&self, diagnostic: &Diagnostic) -> bool {
        use Code::*;
        let own = self.scope.own.file();
        matches!(diagnostic.code, UnknownTag | TagPayload)
            && diagnostic.notes.iter().any(|note| {
                let cited = self.tree.declaration_at(note.span.start);
                note.file.is_none_or(|file| file == own)
                    && cited
                        .is_some_and(|id| id != self.current.id && self.tree[id].lost_at.is_some())
            })
    }

    /// Whether this is a capitalised `name` in a declaration like `Color = Red | Green`.
    fn is_union_with_bars(&self, name: &str) -> bool {
        let declaration = &self.scope.own.source.text[self.tree[self.current.id].span.range()];
        [name, declaration].iter().all(|text| text.starts_with(char::is_uppercase))
    }

    /// Layout has no meaning, so `x = 1.` takes the `y` of a following `y = 2` for its last word.
    /// Every use of such a `y` fails for that one reason, which is reported once.
    pub(super) fn reports_swallowed(&mut self, word: Word) -> bool {
        let Some(swallowed) = self.tree.swallowed.iter().find(|other| other.name == word.name)
        else {
            return false;
        };
        let before = self.scope.own.source.text[..swallowed.span.start as usize].trim_end();
        let last = before.char_indices().next_back().map_or(0, |(offset, _)| offset);
        let span = Span::new(last as u32, before.len() as u32);
        if self.diagnostics.iter().all(|earlier| earlier.span != span) {
            let message = "This declaration is not finished";
            let note = format!("so `{}` is read as its end, and is not declared", word.name);
            let diagnostic = Diagnostic::error(Code::UnexpectedToken, span, message);
            self.report(diagnostic.note(swallowed.span, note));
        }
        true
    }

    pub(in crate::keli::types) fn not_a_value(&mut self, word: Word, id: DefinitionId) -> Type {
        let (definition, types) = (self.scope.definition(id), &self.scope.module(id.file).types);
        let name = word.name;
        let (what, example) = match definition.kind {
            DefinitionKind::Alias(target) if types.has_error(target) => return Type::ERROR,
            DefinitionKind::Alias(target) => {
                ("a type", types.keys(target).first().map(|key| format!(".{key}(…)")))
            }
            DefinitionKind::Interface(_) => ("an interface", None),
            _ => ("a type", definition.tags().first().map(|tag| format!(".{}", tag.name.name))),
        };
        let diagnostic = Diagnostic::error(
            Code::NotAValue,
            word.span,
            format!("`{name}` is {what}, not a value"),
        );
        self.fail(match example {
            Some(example) => {
                diagnostic.help(format!("Its values are written like `{name}{example}`."))
            }
            None if matches!(definition.kind, DefinitionKind::Builtin(Type::UNIT)) => diagnostic
                .help("Its only value is `unit`.")
                .fix("Change to `unit`", word.span, "unit"),
            None => diagnostic,
        })
    }

    pub(in crate::keli::types) fn unknown_tag(&mut self, union: DefinitionId, word: Word) {
        if !self.diagnostics.is_full() {
            self.report(super::unknown_tag(self.scope, union, word));
        }
    }

    pub(in crate::keli::types) fn undecided_match(&mut self, whole: Match) {
        let unions = self.unions_with_tags(whole);
        let names = list(unions.iter().map(|&union| self.scope.definition(union).name.name), "or");
        let is_object =
            |pattern: PatternId| matches!(self.nodes[pattern].kind, PatternKind::Object(_));
        let message = match unions.is_empty() {
            true if whole.patterns(self.nodes).any(is_object) => {
                "The type of this value is not known, and a pattern may leave properties out".into()
            }
            true => {
                "The type of this value is not known, and no union in scope has these tags".into()
            }
            false => format!("The type of this value is not known: it could be {names}"),
        };
        let example =
            unions.first().map_or("Type", |&union| self.scope.definition(union).name.name.as_str());
        let diagnostic = Diagnostic::error(Code::AnnotationNeeded, whole.subject.span, message);
        self.report(self.with_annotation_advice(diagnostic, whole.subject, example));
    }
}

fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "null" | "nil" | "None" | "Nothing" => {
            "Keli has no null. A value that may be absent is a Box: `Box.Empty`."
        }
        "this" | "self" => {
            "The receiver is an ordinary parameter, with the name that the function gives it."
        }
        "return" => "A function's body is one expression, and that is its result.",
        "console" => "Print with `= value` at the top level, or `value.print` anywhere.",
        "let" | "const" | "var" => "Inside an expression, name a value with `value.let(name | …)`.",
        "module" => "An import is a declaration of its own: `= module.import(\"./Other.keli\")`.",
        "required" => "`required` is the whole body of a function that an interface asks for.",
        "choice" | "interface" => {
            "A type is a declaration of its own: `Name = choice.A.B`, `Name = interface`."
        }
        _ => return None,
    })
}
