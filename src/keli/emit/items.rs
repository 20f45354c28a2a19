//! Prints the top level: functions, constants and evaluated declarations.

use super::emitter::{Emitter, Exits, FrameKind};
use super::globals::Globals;
use super::library_text::{self, Text};
use super::locals::Locals;
use super::options::{Format, Options};
use crate::js::lean::{Arena, Expr, ExprKind, Stmt, StmtKind};
use crate::js::{self, Printed, Printer};
use crate::keli::ir::{Block, Global, Item, ItemKind, Join, Terminator};

pub struct PrintedItems {
    pub declarations: Printed,
    /// Indented, if they are to go into one function.
    pub effects: Printed,
}

pub fn print(items: &mut [Item], globals: &Globals, options: &Options) -> PrintedItems {
    let mut declarations = Printer::new(options.with_mappings);
    let mut effects = match options.defers_effects {
        true => Printer::for_body(options.with_mappings),
        false => Printer::new(options.with_mappings),
    };
    let (mut locals, mut js, mut was_short) = (Locals::default(), Arena::default(), false);
    let mut set_apart = |declarations: &mut Printer, is_short| {
        if !(std::mem::replace(&mut was_short, is_short) && is_short) {
            declarations.blank_line();
        }
    };
    declarations.reserve(items.len());
    for item in items {
        js.reset();
        let Some(global) = item.global() else {
            evaluated(item, globals, options, &mut locals, &js)
                .into_iter()
                .for_each(|statement| effects.generated(statement));
            continue;
        };
        let key = library_text::Key::of(item, globals, options);
        if let Some(text) = key.as_ref().and_then(library_text::Key::get) {
            set_apart(&mut declarations, text.is_short);
            declarations.append(&text.printed);
            continue;
        }
        let (before, declaration, is_short) =
            declaration(item, global, Emitter::new(item, globals, options, &mut locals, &js));
        set_apart(&mut declarations, is_short);
        // Variables beside a constant must avoid every name of the module, which no key holds.
        let (key, start) = (key.filter(|_| before.is_empty()), declarations.offset());
        // What the compiler makes up counts as the library's, and not as part of the item before it.
        declarations.origin = item.at.or(Some(js::LIBRARY));
        before.iter().for_each(|statement| declarations.generated(statement));
        match options.format == Format::Esm && globals.is_exported_by_its_name(global) {
            true => declarations.generated(js.node(StmtKind::Export(declaration), None)),
            false => declarations.generated(declaration),
        }
        if let Some(key) = key {
            key.insert(Text { printed: declarations.since(start), is_short });
        }
    }
    PrintedItems { declarations: declarations.finish(), effects: effects.finish() }
}

/// The statements before the declaration, the declaration, and whether it takes only part of a line.
fn declaration<'a>(
    item: &Item,
    global: Global,
    mut emitter: Emitter<'a>,
) -> (&'a [Stmt<'a>], Stmt<'a>, bool) {
    let (js, name) = (emitter.js, emitter.globals.name(global));
    let variable = js.node(ExprKind::Variable(name.as_str()), item.at);
    let ItemKind::Constant { is_pure, .. } = item.kind else {
        let (function, _) = emitter.function(&item.function);
        return (&[], js.node(StmtKind::Function(variable, js.keep(function)), None), false);
    };
    emitter.is_pure = is_pure;
    emitter.owner = is_expression_like(&item.function.body).then_some(name);
    let (before, value) = initialiser(item, &mut emitter);
    (
        before,
        js.node(StmtKind::Constant(variable, value), None),
        before.is_empty() && value.is_short(),
    )
}

fn is_expression_like(body: &Block) -> bool {
    let mut is_plain = true;
    body.walk_own(&mut |block| {
        is_plain &= match &block.terminator {
            Terminator::Switch(switch) => switch.only_case().is_some(),
            terminator => matches!(terminator, Terminator::Return(_) | Terminator::Jump(..)),
        };
    });
    is_plain
}

/// Any statement but a `const` would keep a bundler from dropping the constant, so it goes into a function.
fn initialiser<'a>(item: &Item, emitter: &mut Emitter<'a>) -> (&'a [Stmt<'a>], Expr<'a>) {
    let body = emitter.function(&item.function).0.body.statements;
    let is_constant = |statement: &Stmt| matches!(statement.kind, StmtKind::Constant(..));
    let is_straight = emitter.owner.is_some()
        && body.split_last().is_some_and(|(last, before)| {
            last.kind.as_return().is_some() && before.iter().all(is_constant)
        });
    let (before, last) = body.split_at(if is_straight { body.len() - 1 } else { 0 });
    (before, emitter.run_in_place(last, item.at))
}

fn evaluated<'a>(
    item: &'a mut Item,
    globals: &'a Globals,
    options: &'a Options,
    locals: &'a mut Locals,
    js: &'a Arena,
) -> Option<Stmt<'a>> {
    let (label, ignored) = (item.symbols.add_label(), item.symbols.temporary());
    item.function.body.redirect_returns(label);
    let mut emitter = Emitter::new(item, globals, options, locals, js);
    emitter.open(FrameKind::Repeated);
    emitter.join(
        &Join {
            label,
            parameters: [ignored].into_iter().collect(),
            scope: item.function.body.clone(),
        },
        Exits::default(),
        item.at,
    );
    let statements = emitter.close().statements;
    match statements[..] {
        [] | [_] => statements.first().copied(),
        _ => Some(js.node(StmtKind::Block(js.list(statements)), None)),
    }
}
