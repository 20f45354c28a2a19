//! Checks `ffi.javascript` and `ffi.import`.

mod names;

use std::sync::Arc;

use self::names::NameResolver;
use super::obligations::Obligation;
use super::{Checker, Foreign, Resolution, errors};
use crate::diagnostic::{Code, Diagnostics};
use crate::js;
use crate::keli::foreign::{access, translate};
use crate::keli::resolve::Type;
use crate::keli::syntax::{self, Call, Id, StepId, TextId, literal};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn check_foreign(&mut self, step: StepId, call: Call) -> Type {
        let texts: Option<Vec<_>> =
            self.nodes.arguments(call).map(|argument| self.nodes.as_text(argument)).collect();
        self.result[step].resolution = match (call.selector.name.as_str(), texts.as_deref()) {
            ("javascript", Some(&[code])) => self.check_code(code),
            ("import from", Some(&[name, specifier])) => Resolution::Import { name, specifier },
            _ if access::is_form(self.nodes.keyword(call).name) => {
                return self.check_binding(step, call);
            }
            (keywords, _) => {
                let mut arguments = self.nodes.arguments(call);
                let inserting = arguments.find_map(|text| self.nodes.interpolation_span(text));
                return self.fail(match (keywords, inserting) {
                    ("javascript", Some(string)) => syntax::insertion_in_foreign_code(string),
                    ("import from", Some(string)) => syntax::insertion_in_path(string),
                    ("import", _)
                        if let Some((dot, next)) = self.call_after(step)
                            && next.selector.name == "from" =>
                    {
                        let diagnostic = errors::bindings::dot_in_binding(
                            dot,
                            call.selector.name,
                            next.selector.name,
                        );
                        diagnostic.with_code(Code::InvalidForeign)
                    }
                    _ => errors::invalid_foreign(self.nodes[step].span),
                });
            }
        };
        let ty = self.table.fresh();
        self.deferred.foreign_types.push(ty);
        self.register(Obligation::Foreign(ty));
        let is_users = self.scope.imports.library.is_some();
        self.summary_mut().has_effects |= is_users;
        ty
    }

    fn check_code(&mut self, text: TextId) -> Resolution {
        let literal = &self.nodes[text];
        let decoded =
            literal::string(self.scope.own.source.slice(literal.span), literal.span.start);
        let expr = match js::parse_expression(&literal.value.to_string_lossy()) {
            Ok(expr) => expr,
            Err(error) => {
                self.report(errors::foreign_syntax(
                    Span::at(decoded.source_offset(error.offset)),
                    &error,
                ));
                return Resolution::Unknown;
            }
        };
        let mut names = NameResolver {
            scope: self.scope,
            nodes: self.nodes,
            decoded,
            innermost: literal.scope,
            mentions: Vec::new(),
            uses: Vec::new(),
            diagnostics: if self.diagnostics.is_full() {
                Diagnostics::full()
            } else {
                Diagnostics::default()
            },
        };
        let (template, targets) = translate(expr, &mut names);
        names.diagnostics.into_vec().into_iter().for_each(|diagnostic| self.report(diagnostic));
        for id in names.uses {
            let definition = self.scope.definition(id);
            self.note_use(id.file, definition.declaration, definition.has_effects());
            self.summary_mut().makes_state |= definition.makes_state();
        }
        let foreign = Foreign {
            template: Arc::new(template),
            targets,
            mentions: names.mentions,
            owner: self.current.id,
            text,
        };
        Resolution::Foreign(Id::push(&mut self.result.arena.foreign, foreign))
    }
}
