//! Writes an item as text, for snapshots and for reports of invalid IR.

use std::fmt::Write;

use super::symbols::Key;
use super::{
    Block, Constant, Effect, Function, Global, Item, Let, Op, Statement, Symbols, Terminator, Value,
};
use crate::keli::resolve::Scope;

impl Item {
    pub fn display(&self, scope: Scope) -> String {
        let mut writer = Writer { scope, symbols: &self.symbols, text: String::new(), level: 0 };
        let name = self.global().map_or("=".into(), |global| writer.global(global));
        writer.function(&name, &self.function);
        writer.text
    }
}

struct Writer<'a> {
    scope: Scope<'a>,
    symbols: &'a Symbols,
    text: String,
    level: usize,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        _ = writeln!(self.text, "{}{line}", "  ".repeat(self.level));
    }

    fn indented(&mut self, head: &str, inside: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.level += 1;
        inside(self);
        self.level -= 1;
        self.line("}");
    }

    fn function(&mut self, name: &str, function: &Function) {
        self.block(&format!("{name}({})", self.values(&function.parameters)), &function.body);
    }

    fn block(&mut self, head: &str, block: &Block) {
        self.indented(head, |writer| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(binding) => writer.binding(binding),
                    Statement::Join(join) => {
                        let parameters = writer.values(&join.parameters);
                        writer.block(
                            &format!("join j{}({parameters})", join.label.index()),
                            &join.scope,
                        );
                    }
                }
            }
            writer.terminator(&block.terminator);
        });
    }

    fn terminator(&mut self, terminator: &Terminator) {
        let operands = self.values(terminator.operands());
        match terminator {
            Terminator::Return(_) => self.line(&format!("return {operands}")),
            Terminator::Throw(_) => self.line(&format!("throw {operands}")),
            Terminator::Jump(label, _) => {
                self.line(&format!("jump j{}({operands})", label.index()))
            }
            Terminator::Switch(switch) => self.indented(&format!("switch {operands}"), |writer| {
                for (position, (case, arm)) in switch.cases.iter().enumerate() {
                    let aliases = switch
                        .aliases
                        .iter()
                        .filter(|&&(_, own)| own == position)
                        .map(|(alias, _)| alias);
                    let cases: Vec<_> = [case]
                        .into_iter()
                        .chain(aliases)
                        .map(|case| writer.constant(case))
                        .collect();
                    writer.block(&format!("{} =>", cases.join(" | ")), arm);
                }
                writer.block("_ =>", &switch.default);
            }),
            Terminator::Loop(repeat) => {
                let (label, parameters) = (repeat.label.index(), self.values(&repeat.parameters));
                self.block(&format!("loop j{label}({parameters}) from ({operands})"), &repeat.body);
            }
            Terminator::Open => self.line("…"),
        }
    }

    fn binding(&mut self, Let { result, op, operands, .. }: &Let) {
        let with_effect = |name: &str, effect: &Effect| match effect {
            Effect::Any => name.into(),
            known => format!("{name}[{known:?}]"),
        };
        let name = match op {
            Op::Copy => "copy".into(),
            Op::Mutable => "mutable".into(),
            Op::Import => "import".into(),
            Op::Array => "array".into(),
            Op::Object(layout) => {
                format!("{}{:?}", layout.tag.as_deref().unwrap_or("object"), layout.keys)
            }
            Op::With(key) => format!("with.{key}"),
            Op::Get(key) => format!("get.{key}"),
            Op::TagOf => "tag_of".into(),
            Op::Length => "length".into(),
            Op::Item => "item".into(),
            Op::Binary(operator) => operator.to_string(),
            Op::Not => "not".into(),
            Op::Equal(_) => "equal".into(),
            Op::Call(effect) => with_effect("call", effect),
            Op::CallMethod => "call_method".into(),
            Op::Invoke(key) => format!("invoke.{key}"),
            Op::Member(key) => format!("member.{key}"),
            Op::Lambda(_) => "lambda".into(),
            Op::Isolated(_) => "isolated".into(),
            Op::Range => "range".into(),
            Op::Fold(_) => format!("fold({}) by ", self.values(operands)),
            Op::Push => "push".into(),
            Op::Foreign(foreign) => with_effect("foreign", &foreign.effect),
            Op::Set(key) => format!("set.{key}"),
            Op::SetItem => "set_item".into(),
        };
        let head = format!("{} = {name}", self.value(*result));
        match op.function() {
            Some(function) => self.function(&head, function),
            None => self.line(&format!("{head}({})", self.values(operands))),
        }
    }

    fn values(&self, values: &[Value]) -> String {
        values.iter().map(|&value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn value(&self, value: Value) -> String {
        if let Some(constant) = self.symbols.constant(value) {
            return self.constant(constant);
        }
        let name = self.symbols.variable(value).and_then(|variable| variable.name);
        format!("{}{}", name.map_or("v", |name| name.as_str()), value.index())
    }

    fn constant(&self, constant: &Constant) -> String {
        match constant {
            Constant::Undefined => "undefined".into(),
            Constant::Boolean(value) => value.to_string(),
            Constant::Number(value) => value.to_string(),
            Constant::String(text) => format!("{:?}", text.to_string_lossy()),
            Constant::Tag { label, .. } => label.to_string(),
            Constant::Global(_) | Constant::Shared(_) => {
                constant.global().map(|global| self.global(global)).unwrap_or_default()
            }
        }
    }

    fn global(&self, global: Global) -> String {
        match global {
            Global::Definition(id) => format!("@{}", self.scope.definition(id).name.name),
            Global::Function(id) => format!("@{}", self.scope.function(id).plain_export()),
            Global::Shape(id) => format!("@{}$shape", self.scope.definition(id).name.name),
            Global::Import { name, .. }
            | Global::Overloads(name)
            | Global::Generated { name, .. } => {
                format!("@{name}")
            }
        }
    }
}
