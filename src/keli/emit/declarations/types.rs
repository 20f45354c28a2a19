//! Keli's types and signatures in TypeScript.

use super::Writer;
use crate::js::ast::{TsKeywordTypeKind as Keyword, TsType, TsTypeParam};
use crate::js::{Atom, types as ts};
use crate::keli::emit::names::{Taken, safe};
use crate::keli::resolve::{FunctionId, Generic, Kind, Type, Types};
use crate::name;
use crate::source::{FileId, Name};

/// What each type variable of a declaration is written as.
pub type Variables = Vec<TsType>;

pub fn never() -> TsType {
    ts::keyword(Keyword::TsNeverKeyword)
}

pub fn boolean() -> TsType {
    ts::keyword(Keyword::TsBooleanKeyword)
}

impl Writer<'_> {
    /// `ty` belongs to the module in `file`. A variable that is not listed has no values.
    pub(super) fn ty(&mut self, file: FileId, ty: Type, variables: &Variables) -> TsType {
        let (scope, types) = (self.scope, &self.scope.module(file).types);
        let inner =
            types.written_arguments(ty).iter().map(|&inner| self.ty(file, inner, variables));
        let mut inner: Vec<_> = inner.collect();
        let mut last = || inner.pop().unwrap_or_else(never);
        match types.kind(ty) {
            Kind::Int | Kind::Float => ts::keyword(Keyword::TsNumberKeyword),
            Kind::String => ts::keyword(Keyword::TsStringKeyword),
            Kind::Unit => ts::keyword(Keyword::TsVoidKeyword),
            Kind::Parameter(index, _) => {
                variables.get(index as usize).cloned().unwrap_or_else(never)
            }
            Kind::Array => ts::array(last(), false),
            Kind::Function => {
                let (returns, parameter) = (last(), last());
                ts::function(ts::Signature {
                    generics: Vec::new(),
                    parameters: vec![("argument".into(), parameter)],
                    returns,
                })
            }
            Kind::Object(_) => ts::object(
                types
                    .keys(ty)
                    .iter()
                    .zip(inner)
                    .map(|(key, ty)| ts::property(self.origins.key(*key), ty, false))
                    .collect(),
            ),
            Kind::Union(id) if id == scope.boolean() => boolean(),
            Kind::Union(id) if id == scope.standard(name!("Promise")) => {
                ts::reference("Promise".into(), inner, scope.own.find(name!("Promise")).is_some())
            }
            Kind::Union(id) if id == scope.standard(name!("BigInt")) => {
                ts::keyword(Keyword::TsBigIntKeyword)
            }
            Kind::Union(id) if id == scope.standard(name!("Regex")) => {
                ts::reference("RegExp".into(), inner, true)
            }
            Kind::Union(id) | Kind::Alias(id) => {
                ts::reference(self.name_of(id).atom(), inner, false)
            }
            // The error has been reported, so no use of the value should be.
            Kind::Error => ts::keyword(Keyword::TsAnyKeyword),
            Kind::Foreign | Kind::Variable(_) | Kind::Rigid(..) => {
                ts::keyword(Keyword::TsUnknownKeyword)
            }
        }
    }

    /// A name for a type variable that hides no type which its declaration may mention.
    fn variable_name(&self, wanted: Name, siblings: &mut Taken) -> Atom {
        let is_free = |name: Name| {
            !ts::is_reserved(name.as_str())
                && self.scope.visible().all(|module| module.find(name).is_none())
        };
        siblings.claim(safe(wanted), is_free).atom()
    }

    pub(super) fn generics(
        &mut self,
        file: FileId,
        generics: &[Generic],
    ) -> (Vec<TsTypeParam>, Variables) {
        self.generics_beside(file, generics, None, &mut Taken::default())
    }

    /// `known` is a variable that is declared further out, with the type that it stands for.
    fn generics_beside(
        &mut self,
        file: FileId,
        generics: &[Generic],
        known: Option<(u32, &TsType)>,
        taken: &mut Taken,
    ) -> (Vec<TsTypeParam>, Variables) {
        let names: Vec<_> =
            generics.iter().map(|generic| self.variable_name(generic.name.name, taken)).collect();
        let mut variables: Variables =
            names.iter().map(|name| ts::reference(name.clone(), Vec::new(), false)).collect();
        if let Some((index, ty)) = known {
            variables[index as usize] = ty.clone();
        }
        let declared = (0..)
            .zip(generics.iter().zip(names))
            .filter(|(index, _)| known.is_none_or(|(known, _)| known != *index));
        let declared = declared.map(|(_, (generic, name))| {
            ts::generic(name, generic.row.map(|row| self.ty(file, row, &variables)), None)
        });
        (declared.collect(), variables)
    }

    /// Adds a type variable for each one that `ty` has beyond `variables`: what inference left open.
    fn add_open_variables(
        &self,
        types: &Types,
        ty: Type,
        generics: &mut Vec<TsTypeParam>,
        variables: &mut Variables,
        taken: &mut Taken,
    ) {
        match types.kind(ty) {
            Kind::Parameter(index, name) if index as usize == variables.len() => {
                let name = self.variable_name(name, taken);
                variables.push(ts::reference(name.clone(), Vec::new(), false));
                generics.push(ts::generic(name, None, Some(never())));
            }
            _ if types.has_parameter(ty) => {
                types.arguments(ty).iter().for_each(|&inner| {
                    self.add_open_variables(types, inner, generics, variables, taken)
                });
            }
            _ => {}
        }
    }

    /// Only a function can stay generic in TypeScript.
    pub(super) fn constant_type(&mut self, ty: Type) -> TsType {
        let (file, types) = (self.scope.own.file(), &self.scope.own.types);
        let (mut generics, mut variables) = (Vec::new(), Variables::new());
        self.add_open_variables(types, ty, &mut generics, &mut variables, &mut Taken::default());
        if types.kind(ty) == Kind::Function {
            let [parameter, returns] =
                [0, 1].map(|index| self.ty(file, types.arguments(ty)[index], &variables));
            return ts::function(ts::Signature {
                generics,
                parameters: vec![("argument".into(), parameter)],
                returns,
            });
        }
        // A list of `never` fits every list, but a function of `never` could not be called.
        let stand_in =
            if holds_function(types, ty) { ts::keyword(Keyword::TsAnyKeyword) } else { never() };
        self.ty(file, ty, &vec![stand_in; variables.len()])
    }

    /// For a member of a dictionary, `meeting` is the type that meets its interface.
    pub(super) fn signature(
        &mut self,
        id: FunctionId,
        meeting: Option<(&TsType, &mut Taken)>,
    ) -> ts::Signature {
        let (function, types) = (self.scope.function(id), &self.scope.module(id.file).types);
        let (is_member, mut own) = (meeting.is_some(), Taken::default());
        let (known, taken) = match meeting {
            Some((ty, taken)) => (function.member().map(|member| (member.variable, ty)), taken),
            None => (None, &mut own),
        };
        let (mut generics, mut variables) =
            self.generics_beside(id.file, &function.generics, known, taken);
        let returns = function.returns.unwrap_or(Type::ERROR);
        self.add_open_variables(types, returns, &mut generics, &mut variables, taken);
        let (mut names, mut parameters) = (Taken::default(), Vec::new());
        for (&name, &ty) in function.parameter_names.iter().zip(&function.parameters) {
            let ty = match types.kind(ty) {
                // Keli never changes an argument.
                Kind::Array if !is_member => {
                    ts::array(self.ty(id.file, types.arguments(ty)[0], &variables), true)
                }
                _ => self.ty(id.file, ty, &variables),
            };
            parameters.push((names.claim(safe(name), |_| true).atom(), ty));
        }
        for (index, generic) in
            (0..).zip(&function.generics).filter(|(_, generic)| generic.takes_dictionary())
        {
            let ty = match known {
                Some((variable, _)) if variable == index => continue,
                // An interface may ask for itself here, and a type cannot be written without end.
                Some(_) => ts::keyword(Keyword::TsAnyKeyword),
                None => self.dictionary_type(generic, &variables[index as usize], taken),
            };
            parameters.push((names.claim(safe(generic.name.name), |_| true).atom(), ty));
        }
        ts::Signature { generics, parameters, returns: self.ty(id.file, returns, &variables) }
    }

    fn dictionary_type(
        &mut self,
        generic: &Generic,
        variable: &TsType,
        taken: &mut Taken,
    ) -> TsType {
        let scope = self.scope;
        let members = generic.interfaces.iter().flat_map(|interface| {
            let module = scope.module(interface.file);
            scope.definition(*interface).members().iter().map(|&index| module.function_id(index))
        });
        let mut members: Vec<_> =
            members.filter_map(|id| Some((scope.function(id).member()?.key, id))).collect();
        members.retain(|&(key, id)| scope.is_reachable(key, id.file));
        members.sort_by_key(|&(key, id)| (key, !scope.function(id).is_required()));
        members.dedup_by_key(|(key, _)| *key);
        let properties = members.into_iter().map(|(key, id)| {
            let ty = ts::function(self.signature(id, Some((variable, taken))));
            ts::property(self.origins.declared(key), ty, !scope.function(id).is_required())
        });
        ts::object(properties.collect())
    }
}

fn holds_function(types: &Types, ty: Type) -> bool {
    types.has_parameter(ty)
        && (types.kind(ty) == Kind::Function
            || types.arguments(ty).iter().any(|&inner| holds_function(types, inner)))
}
