//! Prints the top level: functions, constants and evaluated declarations.

use super::emitter::{Emitter, Exits, FrameKind};
use super::globals::Globals;
use super::library_text::{self, Text};
use super::locals::Locals;
use super::options::{Format, Options};
use crate::js::ast::{Decl, Expr, Stmt};
use crate::js::{self, Printed, Printer, build, inspect, regions};
use crate::keli::ir::{Block, Global, Item, ItemKind, Join, Terminator};

pub struct PrintedItems {
    pub declarations: Printed,
    pub effects: Printed,
    /// The effects instead, if they are to go into one function.
    pub deferred: Vec<Stmt>,
}

pub fn print(items: &mut [Item], globals: &Globals, options: &Options) -> PrintedItems {
    let [mut declarations, mut effects] = [(); 2].map(|()| Printer::new(options.with_mappings));
    let (mut locals, mut deferred, mut was_short) = (Locals::default(), Vec::new(), false);
    let mut set_apart = |declarations: &mut Printer, is_short| {
        if !(std::mem::replace(&mut was_short, is_short) && is_short) {
            declarations.blank_line();
        }
    };
    declarations.reserve(items.len());
    for item in items {
        let Some(global) = item.global() else {
            let statements = evaluated(item, globals, options, &mut locals);
            match options.defers_effects {
                true => deferred.extend(statements),
                false => statements.into_iter().for_each(|statement| effects.item(statement)),
            }
            continue;
        };
        let key = library_text::Key::of(item, globals, options);
        if let Some(text) = key.as_ref().and_then(library_text::Key::get) {
            set_apart(&mut declarations, text.is_short);
            declarations.append(&text.printed);
            continue;
        }
        let (before, declaration, is_short) =
            declaration(item, global, Emitter::new(item, globals, options, &mut locals));
        set_apart(&mut declarations, is_short);
        // Variables beside a constant must avoid every name of the module, which no key holds.
        let (key, start) = (key.filter(|_| before.is_empty()), declarations.offset());
        // What the compiler makes up counts as the library's, and not as part of the item before it.
        declarations.origin = item.at.or(Some(js::LIBRARY));
        before.into_iter().for_each(|statement| declarations.item(statement));
        match options.format == Format::Esm && globals.is_exported_by_its_name(global) {
            true => declarations.item(build::export_declaration(declaration)),
            false => declarations.item(Stmt::Decl(declaration)),
        }
        if let Some(key) = key {
            key.insert(Text { printed: declarations.since(start), is_short });
        }
    }
    PrintedItems { declarations: declarations.finish(), effects: effects.finish(), deferred }
}

/// The statements before the declaration, the declaration, and whether it takes only part of a line.
fn declaration(item: &Item, global: Global, mut emitter: Emitter) -> (Vec<Stmt>, Decl, bool) {
    let name = emitter.globals.name(global);
    let ident = build::ident(name.atom(), js::origin_of(item.at));
    let ItemKind::Constant { is_pure, .. } = item.kind else {
        let (parameters, body, _) = emitter.function(&item.function);
        let mut function = build::function_declaration(ident, parameters, body);
        regions::mark_function(&mut function, item.function.body.span);
        return (Vec::new(), function, false);
    };
    emitter.is_pure = is_pure;
    emitter.owner = is_expression_like(&item.function.body).then_some(name);
    let (before, value) = initialiser(item, &mut emitter);
    let is_short = before.is_empty() && inspect::is_short(&value);
    (before, build::constant(ident.into(), value), is_short)
}

fn is_expression_like(body: &Block) -> bool {
    let mut is_plain = true;
    body.walk_own(&mut |block| {
        is_plain &= match &block.terminator {
            Terminator::Switch(switch) => switch.cases.len() == 1,
            terminator => matches!(terminator, Terminator::Return(_) | Terminator::Jump(..)),
        };
    });
    is_plain
}

/// Any statement but a `const` would keep a bundler from dropping the constant, so it goes into a function.
fn initialiser(item: &Item, emitter: &mut Emitter) -> (Vec<Stmt>, Expr) {
    let (_, mut body, _) = emitter.function(&item.function);
    let is_straight = emitter.owner.is_some()
        && body.split_last().is_some_and(|(last, before)| {
            last.is_return_stmt() && before.iter().all(inspect::is_constant)
        });
    let last = body.split_off(if is_straight { body.len() - 1 } else { 0 });
    (body, emitter.run_in_place(last, item.at))
}

fn evaluated(
    item: &mut Item,
    globals: &Globals,
    options: &Options,
    locals: &mut Locals,
) -> Vec<Stmt> {
    let (label, ignored) = (item.symbols.add_label(), item.symbols.temporary());
    item.function.body.redirect_returns(label);
    let mut emitter = Emitter::new(item, globals, options, locals);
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
    if statements.len() > 1 { vec![build::block(statements)] } else { statements }
}
