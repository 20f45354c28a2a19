//! Declares a function that is called and does not exist, with the types of that call.
//!
//! The checker records nothing of what a faulty call should give. So the function is first declared
//! with a type variable for its result, and the checker then says what the call makes of that.

use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::ide::occurrences::{chain_of, previous_step};
use crate::ide::{Analysis, Edit, Location, World};
use crate::keli::Module;
use crate::keli::resolve::TypeWriter;
use crate::keli::syntax::lexer::{TokenKind, is_operator, lex};
use crate::keli::syntax::{Call, DeclarationId, Step, StepId};
use crate::source::{FileId, Span};

/// A function that is yet to be written.
struct Stub {
    call: String,
    /// Where it goes: after the declaration that calls it.
    at: Span,
    /// Each type variable that it may use, with its constraint.
    generics: Vec<(String, String)>,
    head: String,
}

impl Analysis<'_> {
    pub(super) fn declaration_for(&mut self, file: FileId, diagnostic: &Diagnostic) -> Option<Fix> {
        if !matches!(
            diagnostic.code,
            Code::UnknownFunction | Code::UnknownProperty | Code::NoMatchingFunction
        ) {
            return None;
        }
        let keyword = diagnostic.span;
        let mut stub = self.view(file, |module, world| Stub::new(module, world, keyword))?;
        let open = stub.with_variables("_");
        let trial = Edit { at: Location { file, span: stub.at }, text: stub.text(Some(&open)) };
        let result = self.edited(&[trial]).analyse().view(file, |module, world| {
            let (owner, step, _) = call_at(world, keyword)?;
            let (inference, types) = (&module.inference[owner], module.inference[owner].types());
            let ty = inference.step_type(step);
            let shown = TypeWriter { scope: world.scope, types }.show(ty);
            (!types.has_error(ty) && !types.has_variable(ty) && shown != "Unit").then_some(shown)
        });
        let title = format!("Declare `{}`", stub.call);
        let fix =
            |result| Fix { title: title.clone(), span: stub.at, replacement: stub.text(result) };
        let results = result.as_deref().map(Some).into_iter().chain([None, Some(open.as_str())]);
        results.map(fix).find(|fix| self.mends(file, fix, keyword))
    }
}

/// The call that has its first keyword here.
fn call_at(world: World, keyword: Span) -> Option<(DeclarationId, StepId, Call)> {
    let owner = world.own_tree.declaration_at(keyword.start)?;
    let nodes = &world.own_tree[owner].nodes;
    let mut calls =
        nodes.iter::<Step>().filter_map(|(step, _)| Some((owner, step, nodes.as_call(step)?)));
    calls.find(|&(_, _, call)| nodes.keyword(call).span == keyword)
}

/// The names in a piece of code.
fn words(code: &str) -> impl Iterator<Item = Span> + use<> {
    lex(code)
        .tokens
        .into_iter()
        .filter(|token| token.kind == TokenKind::Name)
        .map(|token| token.span)
}

impl Stub {
    fn new(module: &Module, world: World, keyword: Span) -> Option<Self> {
        let (owner, step, call) = call_at(world, keyword)?;
        let (declaration, inference) = (&world.own_tree[owner], &module.inference[owner]);
        let (nodes, source) = (&declaration.nodes, &module.parsed.source);
        let writer = TypeWriter { scope: world.scope, types: inference.types() };

        let rest = source.text[declaration.span.end as usize..].lines().next().unwrap_or_default();
        let comment = if rest.trim_start().starts_with("//") { rest.len() as u32 } else { 0 };
        let generics = declaration.generics().iter().map(|generic| {
            (generic.name.name.to_string(), source.slice(nodes[generic.constraint].span).into())
        });
        let mut stub = Self {
            call: call.selector.to_string(),
            at: Span::at(declaration.span.end + comment),
            generics: generics.collect(),
            head: String::new(),
        };

        let (head, steps) = chain_of(nodes, step)?;
        let receiver = previous_step(steps, step)
            .map_or_else(|| inference.expr_type(head), |previous| inference.step_type(previous));
        let mut written = format!("(this {})", stub.with_variables(&writer.show(receiver)));
        let mut names = vec!["this".to_owned()];
        for (position, part) in nodes[call.parts].iter().enumerate() {
            let keyword = part.keyword.name.as_str();
            written.extend([if position == 0 { "." } else { " " }, keyword]);
            let Some(argument) = part.argument else { continue };
            let fallback = if position == 0 || is_operator(keyword) { "that" } else { keyword };
            let mut name =
                nodes.as_word(argument).map_or(fallback, |word| word.name.as_str()).to_owned();
            while names.contains(&name) {
                name += &(position + 1).to_string();
            }
            let ty = stub.with_variables(&writer.show(inference.expr_type(argument)));
            written += &format!("({name} {ty})");
            names.push(name);
        }
        Some(Self { head: written, ..stub })
    }

    /// The type with a new variable for each part that is not known.
    fn with_variables(&mut self, ty: &str) -> String {
        let (mut written, mut copied) = (String::new(), 0);
        for span in words(ty).filter(|span| &ty[span.range()] == "_") {
            let mut names =
                ('A'..='Z').map(String::from).chain((1..).map(|number| format!("A{number}")));
            let is_free = |name: &String| self.generics.iter().all(|(taken, _)| taken != name);
            let name = names.find(is_free).unwrap_or_default();
            written.extend([&ty[copied..span.start as usize], &name]);
            copied = span.end as usize;
            self.generics.push((name, "Type".into()));
        }
        written + &ty[copied..]
    }

    fn text(&self, result: Option<&str>) -> String {
        let signature =
            self.head.clone() + &result.map(|ty| format!(" | {ty}")).unwrap_or_default();
        // A constraint may mention an earlier variable.
        let mut generics = String::new();
        for (name, constraint) in self.generics.iter().rev() {
            let mentions = |code: &str| words(code).any(|span| code[span.range()] == *name);
            if mentions(&signature) || mentions(&generics) {
                generics.insert_str(0, &format!("{{{name} {constraint}}} "));
            }
        }
        format!("\n\n{generics}{signature} = undefined")
    }
}
