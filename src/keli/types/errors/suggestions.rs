//! Explains a call of a function that the receiver does not have, and guesses what was meant.

use std::collections::BTreeSet;

use crate::diagnostic::{Code, Diagnostic, closest, list};
use crate::keli::resolve::{ModuleSignature, Type};
use crate::keli::syntax::{CallReading, Selector, Step, StepId};
use crate::keli::types::Checker;
use crate::keli::types::calls::CallSite;
use crate::source::Span;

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

    pub(super) fn unknown_function(&mut self, site: &CallSite, receiver: Type) -> Diagnostic {
        let (shown, selector) = (self.show(receiver), site.selector);
        let object = self.known_properties(receiver);
        let (code, message) = match site.using {
            Some(module) => (
                Code::UnknownFunction,
                format!("The module `{}` has no function `{selector}`", module.name),
            ),
            None if self.table.is_unknown(receiver) => {
                (Code::UnknownFunction, format!("There is no function `{selector}`"))
            }
            None if self.table.types.is_object(object) && selector.arity < 2 => (
                Code::UnknownProperty,
                format!("`{shown}` has no property or function `{selector}`"),
            ),
            None => (Code::UnknownFunction, format!("`{shown}` has no function `{selector}`")),
        };
        self.with_suggestion(Diagnostic::error(code, site.keyword.span, message), site, receiver)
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
        "===" => &["=="],
        "!==" | "/=" | "<>" => &["!="],
        "show" => &["toString"],
        _ => &[],
    }
}
