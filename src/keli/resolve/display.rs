//! Writes types and signatures as Keli source, with the user's alias names.

use super::{DefinitionId, Function, FunctionId, Generic, Kind, Scope, Type, Types};
use crate::name;
use crate::source::{FileId, Name};

/// Writes the types of one arena.
pub struct TypeWriter<'a> {
    pub scope: Scope<'a>,
    pub types: &'a Types,
}

impl TypeWriter<'_> {
    /// The type, cut short with `…` where nobody would read on.
    pub fn show(&self, ty: Type) -> String {
        let mut text = String::new();
        self.append(ty, &mut text);
        text
    }

    fn append(&self, ty: Type, text: &mut String) {
        const LONGEST: usize = 300;
        self.write(ty, text.len() + LONGEST, text);
    }

    fn write(&self, ty: Type, end: usize, text: &mut String) {
        if text.len() > end {
            return text.push('…');
        }
        let kind = self.types.kind(ty);
        *text += self.scope.constructor_name(kind);
        let keywords: &[Name] = match kind {
            Kind::Array => &[name!("of")],
            Kind::Function => &[name!("in"), name!("out")],
            Kind::Object(_) => self.types.keys(ty),
            Kind::Union(id) | Kind::Alias(id) => &self.scope.definition(id).keywords,
            _ => return,
        };
        for (position, (keyword, &argument)) in
            keywords.iter().zip(self.types.arguments(ty)).enumerate()
        {
            if text.len() > end {
                return *text += " …";
            }
            text.extend([if position == 0 { "." } else { " " }, keyword.as_str(), "("]);
            self.write(argument, end, text);
            text.push(')');
        }
    }

    /// `Type`, `Comparable` or `Type.extends(X) extends(Y)`.
    pub fn constraint(&self, generic: &Generic) -> String {
        let interfaces =
            generic.interfaces.iter().map(|&id| self.scope.definition(id).name.name.to_string());
        let bounds: Vec<_> = interfaces.chain(generic.row.map(|row| self.show(row))).collect();
        match bounds.as_slice() {
            [] => "Type".into(),
            [only] if generic.row.is_none() => only.clone(),
            _ => format!("Type.extends({})", bounds.join(") extends(")),
        }
    }

    /// The function's head with other types in it: `(this Int).plus(that Int) | Int`.
    pub fn signature(
        &self,
        function: &Function,
        parameters: &[Type],
        returns: Option<Type>,
    ) -> String {
        const USUAL_LENGTH: usize = 128;
        let mut text = String::with_capacity(USUAL_LENGTH);
        let mut parameters = function.parameter_names.iter().zip(parameters);
        let mut append_parameter = |text: &mut String| {
            let Some((name, &ty)) = parameters.next() else { return };
            text.extend(["(", name.as_str(), " "]);
            self.append(ty, text);
            text.push(')');
        };
        append_parameter(&mut text);
        for (position, keyword) in function.selector.keywords().enumerate() {
            text.extend([if position == 0 { "." } else { " " }, keyword]);
            append_parameter(&mut text);
        }
        if let Some(returns) = returns.filter(|&ty| ty != Type::ERROR) {
            text += " | ";
            self.append(returns, &mut text);
        }
        text
    }
}

impl<'a> Scope<'a> {
    /// What a type of this kind starts with.
    pub fn constructor_name(self, kind: Kind) -> &'static str {
        match kind {
            Kind::Error | Kind::Variable(_) => "_",
            Kind::Int => "Int",
            Kind::Float => "Float",
            Kind::String => "String",
            Kind::Unit => "Unit",
            Kind::Foreign => "Foreign",
            Kind::Array => "Array",
            Kind::Function => "Function",
            Kind::Object(_) => "$",
            Kind::Rigid(_, name) | Kind::Parameter(_, name) => name.as_str(),
            Kind::Union(id) | Kind::Alias(id) => self.definition(id).name.name.as_str(),
        }
    }

    /// Writes the types that the module in `file` declares.
    pub fn writer(self, file: FileId) -> TypeWriter<'a> {
        TypeWriter { scope: self, types: &self.module(file).types }
    }

    /// The function's head as declared, with the type variables that have constraints.
    pub fn signature(self, id: FunctionId) -> String {
        let (function, writer) = (self.function(id), self.writer(id.file));
        let constrained = function.generics.iter().filter(|generic| generic.is_constrained());
        let generics: String = constrained
            .map(|generic| format!("{{{} {}}} ", generic.name.name, writer.constraint(generic)))
            .collect();
        let mut text = writer.signature(function, &function.parameters, function.returns);
        text.insert_str(0, &generics);
        text
    }

    /// `.Square(Float)`
    pub fn tag_signature(self, union: DefinitionId, tag: u32) -> String {
        let tag = &self.definition(union).tags()[tag as usize];
        let payload =
            tag.payload.map(|payload| format!("({})", self.writer(union.file).show(payload)));
        format!(".{}{}", tag.name.name, payload.unwrap_or_default())
    }
}
