//! Short constructors for the nodes of TypeScript declarations.

use super::ast::*;
use super::names::is_identifier_name;
use super::{Atom, NOWHERE, build};

/// A named and typed parameter.
pub type Parameter = (Atom, TsType);

pub struct Signature {
    pub generics: Vec<TsTypeParam>,
    pub parameters: Vec<Parameter>,
    pub returns: TsType,
}

fn annotation(ty: TsType) -> Box<TsTypeAnn> {
    Box::new(TsTypeAnn { span: NOWHERE, type_ann: Box::new(ty) })
}

fn generic_list(params: Vec<TsTypeParam>) -> Option<Box<TsTypeParamDecl>> {
    (!params.is_empty()).then(|| Box::new(TsTypeParamDecl { span: NOWHERE, params }))
}

fn binding((name, ty): Parameter) -> BindingIdent {
    BindingIdent { id: build::ident(name, NOWHERE), type_ann: Some(annotation(ty)) }
}

pub fn keyword(kind: TsKeywordTypeKind) -> TsType {
    TsKeywordType { span: NOWHERE, kind }.into()
}

pub fn literal(lit: TsLit) -> TsType {
    TsLitType { span: NOWHERE, lit }.into()
}

/// `Name<arguments>`, or `globalThis.Name<arguments>` to get past a type that hides it.
pub fn reference(name: Atom, arguments: Vec<TsType>, is_qualified: bool) -> TsType {
    let type_name = match is_qualified {
        true => {
            let left = build::ident("globalThis", NOWHERE).into();
            Box::new(TsQualifiedName { span: NOWHERE, left, right: name.into() }).into()
        }
        false => build::ident(name, NOWHERE).into(),
    };
    let params: Vec<_> = arguments.into_iter().map(Box::new).collect();
    let type_params =
        (!params.is_empty()).then(|| Box::new(TsTypeParamInstantiation { span: NOWHERE, params }));
    TsTypeRef { span: NOWHERE, type_name, type_params }.into()
}

pub fn array(item: TsType, is_readonly: bool) -> TsType {
    let item = match item {
        TsType::TsFnOrConstructorType(_) | TsType::TsTypeOperator(_) => {
            TsParenthesizedType { span: NOWHERE, type_ann: Box::new(item) }.into()
        }
        plain => plain,
    };
    let array = TsArrayType { span: NOWHERE, elem_type: Box::new(item) }.into();
    match is_readonly {
        true => TsTypeOperator {
            span: NOWHERE,
            op: TsTypeOperatorOp::ReadOnly,
            type_ann: Box::new(array),
        }
        .into(),
        false => array,
    }
}

pub fn property(name: Ident, ty: TsType, optional: bool) -> TsTypeElement {
    let key = Box::new(match is_identifier_name(&name.sym) {
        true => name.into(),
        false => Str { span: name.span, ..build::str(name.sym) }.into(),
    });
    let type_ann = Some(annotation(ty));
    TsPropertySignature { span: NOWHERE, readonly: false, key, computed: false, optional, type_ann }
        .into()
}

pub fn object(members: Vec<TsTypeElement>) -> TsType {
    TsTypeLit { span: NOWHERE, members }.into()
}

/// The union of no choices is `never`.
pub fn union(choices: impl IntoIterator<Item = TsType>) -> TsType {
    let types: Vec<_> = choices.into_iter().map(Box::new).collect();
    match types.is_empty() {
        true => keyword(TsKeywordTypeKind::TsNeverKeyword),
        false => TsUnionType { span: NOWHERE, types }.into(),
    }
}

pub fn function(signature: Signature) -> TsType {
    TsFnType {
        span: NOWHERE,
        params: signature
            .parameters
            .into_iter()
            .map(|parameter| binding(parameter).into())
            .collect(),
        type_params: generic_list(signature.generics),
        type_ann: annotation(signature.returns),
    }
    .into()
}

pub fn generic(name: Atom, constraint: Option<TsType>, default: Option<TsType>) -> TsTypeParam {
    TsTypeParam {
        span: NOWHERE,
        name: build::ident(name, NOWHERE),
        is_in: false,
        is_out: false,
        is_const: false,
        constraint: constraint.map(Box::new),
        default: default.map(Box::new),
    }
}

pub fn declare_type(id: Ident, generics: Vec<TsTypeParam>, ty: TsType) -> Decl {
    let type_params = generic_list(generics);
    TsTypeAliasDecl { span: NOWHERE, declare: false, id, type_params, type_ann: Box::new(ty) }
        .into()
}

pub fn declare_constant(id: Ident, ty: TsType) -> Decl {
    let only = VarDeclarator {
        span: NOWHERE,
        name: BindingIdent { id, type_ann: Some(annotation(ty)) }.into(),
        init: None,
        definite: false,
    };
    VarDecl { kind: VarDeclKind::Const, declare: true, decls: vec![only], ..Default::default() }
        .into()
}

pub fn declare_function(ident: Ident, signature: Signature) -> Decl {
    let function = Function {
        params: signature
            .parameters
            .into_iter()
            .map(|parameter| Pat::from(binding(parameter)).into())
            .collect(),
        type_params: generic_list(signature.generics),
        return_type: Some(annotation(signature.returns)),
        ..Default::default()
    };
    FnDecl { ident, declare: true, function: Box::new(function) }.into()
}

/// `import type { exported as local, … } from "specifier"`.
pub fn import(specifier: &str, names: impl IntoIterator<Item = (Atom, Atom)>) -> ModuleItem {
    let mut item = build::import(specifier, names);
    if let ModuleItem::ModuleDecl(ModuleDecl::Import(import)) = &mut item {
        import.type_only = true;
    }
    item
}

/// Words that cannot name a type, beyond those that cannot name a variable.
#[rustfmt::skip]
pub fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "any" | "as" | "asserts" | "bigint" | "boolean" | "infer" | "intrinsic" | "keyof" | "never"
            | "number" | "object" | "out" | "readonly" | "string" | "symbol" | "unique" | "unknown"
    )
}
