//! Explains a call of a function that the receiver does not have, and guesses what was meant.

use std::collections::BTreeSet;

use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::{Kind, ModuleSignature, Type};
use crate::keli::syntax::{Call, CallReading, Selector, Step, StepId};
use crate::keli::types::Checker;
use crate::keli::types::calls::CallSite;
use crate::source::{Name, Span};

impl<'a> Checker<'a> {
    /// A match with a faulty part reads as a call, whose arguments would only add confusion.
    pub(in crate::keli::types) fn reports_faulty_match(&mut self, site: &CallSite) -> bool {
        let (nodes, at) = (self.nodes, self.nodes[site.step].span.start);
        let readings = nodes.all::<CallReading>();
        let fault = readings
            .binary_search_by_key(&at, |reading| reading.at)
            .ok()
            .and_then(|position| readings[position].fault)
            .filter(|_| !self.scope.may_take_if(site.selector));
        let Some((fault, call)) = fault.zip(nodes.as_call(site.step)) else { return false };
        self.report(super::patterns::faulty_part(
            self.scope,
            nodes,
            &nodes[call.parts][..=fault as usize],
        ));
        self.table.poison(site.receiver().ty);
        true
    }

    /// `x.if(1).or(2): (…)` reads as two calls. The first reports the dot, and neither is checked.
    pub(in crate::keli::types) fn reports_dot_in_branch(&mut self, site: &CallSite) -> bool {
        let (nodes, span) = (self.nodes, self.nodes[site.step].span);
        let dot_of = |step: Span| Span::new(step.start, step.start + 1);
        let is_reported = || {
            let mut earlier = self.diagnostics.iter();
            earlier.any(|found| found.code == Code::InvalidPattern && found.span == dot_of(span))
        };
        let is_cut_off = match site.keyword.name.as_str() {
            "if" => {
                !self.scope.may_take_if(site.selector)
                    && site.selector.keywords().skip(1).all(|keyword| keyword == "or")
            }
            "or" | "where" => is_reported(),
            _ => false,
        };
        if !is_cut_off {
            return false;
        }
        let next = StepId::new(site.step.index() + 1);
        let follows = |step: &Step| {
            let between =
                self.scope.own.source.text.get(span.end as usize..step.span.start as usize);
            between.is_some_and(|text| text.trim_start().is_empty())
        };
        let keyword = (nodes.all::<Step>().get(next.index()).filter(|step| follows(step)))
            .and_then(|_| Some(nodes.keyword(nodes.as_call(next)?).name));
        let has_result = site.selector.keywords().any(|keyword| matches!(keyword, ":" | "then"));
        match keyword.filter(|name| !has_result && matches!(name.as_str(), "or" | "where")) {
            Some(keyword) => {
                self.report(super::patterns::dot_in_branch(dot_of(nodes[next].span), keyword));
                self.table.poison(site.receiver().ty);
                true
            }
            None => site.keyword.name != "if",
        }
    }

    /// Advice for a tag that is called like a function: `.select(.With)`.
    fn tag_help(&self, site: &CallSite) -> Option<String> {
        let name =
            Some(site.keyword.name).filter(|name| name.as_str().starts_with(char::is_uppercase))?;
        let (union, tag) =
            self.scope.definitions().find_map(|union| Some((union, union.find_tag(name)?)))?;
        let written = format!("{}.{name}", union.name.name);
        let is_shorthand = site.receiver().span.range().is_empty() && site.selector.arity == 0;
        let example = match (union.tags()[tag as usize].payload.is_some(), is_shorthand) {
            (true, false) => format!("{written}(…)"),
            (false, true) => format!("_ | {written}"),
            _ => written,
        };
        Some(format!("`.{name}` is a tag, which follows its union. Write `{example}`."))
    }

    /// Advice for a call that is a match gone wrong.
    fn match_help(&self, site: &CallSite) -> Option<&'static str> {
        match site.keyword.name.as_str() {
            "if" | "else" => Some(
                "A match is `value.if(pattern): (…) if(pattern): (…) else (…)`, with no dot between the branches.",
            ),
            _ if site.selector.keywords().any(|keyword| keyword == "if") => {
                Some("A match starts with a dot. Add one before the first `if`.")
            }
            _ => None,
        }
    }

    /// The selectors of the functions that take this receiver, with repeats.
    pub(super) fn selectors_for(&mut self, receiver: Type) -> Vec<Selector> {
        let (scope, head) = (self.scope, self.table.known_head(receiver));
        let of_module = |module: &'a ModuleSignature| {
            (module.functions_taking(head).map(move |id| scope.function(id).selector))
                .filter(move |selector| scope.is_reachable(selector.name, module.file()))
        };
        scope.visible().flat_map(of_module).collect()
    }

    pub(super) fn unknown_function_code(&mut self, site: &CallSite, receiver: Type) -> Code {
        let object = self.known_properties(receiver);
        match site.using.is_none() && self.table.types.is_object(object) && site.selector.arity < 2
        {
            true => Code::UnknownProperty,
            false => Code::UnknownFunction,
        }
    }

    pub(super) fn unknown_function(&mut self, site: &CallSite, receiver: Type) -> Diagnostic {
        let (shown, selector) = (self.show(receiver), site.selector);
        let code = self.unknown_function_code(site, receiver);
        let message = match site.using {
            Some(module) => format!("The module `{}` has no function `{selector}`", module.name),
            None if self.table.is_unknown(receiver) => format!("There is no function `{selector}`"),
            None if code == Code::UnknownProperty => {
                format!("`{shown}` has no property or function `{selector}`")
            }
            None => format!("`{shown}` has no function `{selector}`"),
        };
        let diagnostic = Diagnostic::error(code, site.keyword.span, message);
        let diagnostic = self.with_suggestion(diagnostic, site, receiver);
        match self.table.kind(receiver) {
            Kind::Foreign => diagnostic.help(
                "A `Foreign` is read with `.decode(Type)`, which checks it and gives a Result.",
            ),
            _ => diagnostic,
        }
    }

    /// The call that directly follows `step`, and its dot.
    pub(in crate::keli::types) fn call_after(&self, step: StepId) -> Option<(Span, Call)> {
        let next = StepId::new(step.index() + 1);
        let start = self.nodes.all::<Step>().get(next.index())?.span.start;
        let between =
            self.scope.own.source.text.get(self.nodes[step].span.end as usize..start as usize)?;
        between
            .trim()
            .is_empty()
            .then_some((Span::new(start, start + 1), self.nodes.as_call(next)?))
    }

    /// The dot of `.sortBy(f).thenBy(g)`, and the function that the two calls would be without it.
    fn dot_inside_call(&self, site: &CallSite) -> Option<(Span, Selector)> {
        let before = StepId::new(site.step.index().checked_sub(1)?);
        let (first, (dot, _)) = (self.nodes.as_call(before)?.selector, self.call_after(before)?);
        let name = Name::joined([first.name.as_str(), site.selector.name.as_str()], " ");
        let whole = Selector { name, arity: first.arity + site.selector.arity };
        (first.arity > 0 && site.selector.arity > 0 && self.scope.has_function(whole))
            .then_some((dot, whole))
    }

    pub(super) fn with_suggestion(
        &mut self,
        diagnostic: Diagnostic,
        site: &CallSite,
        receiver: Type,
    ) -> Diagnostic {
        let (selector, word) = (site.selector, site.keyword);
        let known = self.selectors_for(receiver);
        let keys = self.table.types.keys(self.known_properties(receiver));
        let is_known = |name: &str| known.iter().any(|known| known.name == name);
        if selector.arity > 1
            && selector.keywords().all(|key| keys.iter().any(|known| *known == key))
        {
            let chained: String = selector.keywords().map(|key| format!(".{key}(…)")).collect();
            return diagnostic
                .help(format!("A setter changes one property. Chain them: `{chained}`."));
        }
        if let Some((dot, whole)) = self.dot_inside_call(site) {
            return super::dot_before_keyword(diagnostic, dot, word.name, whole);
        }
        if let Some(help) = self.match_help(site) {
            return diagnostic.help(help);
        }
        if let Some(help) = self.tag_help(site) {
            return diagnostic.help(help);
        }
        let is_kin = |known: &&Selector| {
            let rest = known.name.as_str().strip_prefix(word.name.as_str());
            **known != selector && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        let kin: BTreeSet<_> = known.iter().filter(is_kin).collect();
        if selector.arity > 1 && selector.keywords().all(is_known) {
            let chained: String = selector.keywords().map(|key| format!(".{key}(…)")).collect();
            return diagnostic.help(format!(
                "Keywords without a dot between them form one call. Did you mean `{chained}`?"
            ));
        }
        if !kin.is_empty() {
            let diagnostic = diagnostic.help(format!("Did you mean {}?", list(&kin, "or")));
            let mut alike = kin.into_iter().filter(|kin| kin.arity == selector.arity);
            return match (alike.next(), alike.next()) {
                (Some(only), None) => self.with_keyword_fix(diagnostic, site, only.name.as_str()),
                _ => diagnostic,
            };
        }
        let alike = known
            .iter()
            .filter(|known| (known.arity == 0) == (selector.arity == 0))
            .map(|known| known.name);
        let names = alike.chain(keys.iter().copied()).map(|name| name.as_str());
        let mut familiar = keli_names_for(word.name.as_str()).iter().copied();
        let familiar = familiar.find(|name| names.clone().any(|known| known == *name));
        match familiar.or_else(|| closest(selector.name.as_str(), names)) {
            Some(name) if name.contains(' ') || selector.arity > 1 => {
                let help = format!("Did you mean `.{}(…)`?", name.replace(' ', "(…) "));
                self.with_keyword_fix(diagnostic.help(help), site, name)
            }
            None if !keys.is_empty() => {
                diagnostic.help(format!("Its properties are {}.", list(keys, "and")))
            }
            None if self.rigid(receiver).is_some() && selector.arity == 0 => {
                let variable = self.show(receiver);
                diagnostic.help(format!(
                    "To read a property, ask for it: `{{{variable} Type.extends($.{}(…))}}`.",
                    word.name
                ))
            }
            suggestion => diagnostic.suggest(word.span, suggestion),
        }
    }

    /// Offers to change the call's keywords to those of `name`, if only one differs.
    fn with_keyword_fix(&self, diagnostic: Diagnostic, site: &CallSite, name: &str) -> Diagnostic {
        let parts = self.nodes.as_call(site.step).map_or(&[][..], |call| &self.nodes[call.parts]);
        let pairs = parts.iter().map(|part| part.keyword).zip(name.split(' '));
        let differing: Vec<_> = pairs.filter(|(written, right)| written.name != *right).collect();
        match differing[..] {
            [(written, right)] if parts.len() == name.split(' ').count() => {
                diagnostic.fix(format!("Change to `{right}`"), written.span, right)
            }
            _ => diagnostic,
        }
    }
}

/// What Keli calls a function that is known by another name elsewhere.
fn keli_names_for(foreign: &str) -> &'static [&'static str] {
    match foreign {
        "map" => &["select", "then"],
        "filter" => &["where"],
        "flatMap" | "bind" | "chain" => &["andThen", "selectMany"],
        "size" | "len" | "count" => &["length"],
        "push" | "add" => &["append"],
        "concat" | "+" => &["++"],
        "join" => &["joinWith"],
        "split" => &["splitBy"],
        "includes" | "has" => &["contains"],
        "any" => &["some"],
        "all" => &["every"],
        "fold" | "foldl" => &["reduce startingWith"],
        "get" | "nth" => &["at"],
        "withDefault" | "getOrElse" | "unwrapOr" => &["orElse"],
        "call" => &["apply"],
        "ceil" => &["ceiling"],
        "mod" => &["%"],
        "pow" | "**" => &["^"],
        "&&" => &["and"],
        "&" => &["bitAnd", "and"],
        "xor" => &["bitXor"],
        "~" => &["bitNot"],
        "<<" | "shl" => &["shiftLeft"],
        ">>" | ">>>" | "shr" => &["shiftRight"],
        "===" => &["=="],
        "!==" | "/=" | "<>" => &["!="],
        "show" => &["toString"],
        _ => &[],
    }
}
