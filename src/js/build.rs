//! Short constructors for JavaScript nodes. Each adds the parentheses that its operands need.

use super::ast::*;
use super::names::is_identifier_name;
use super::parens::{protect_operands, protect_statement, unwrap};
use super::{Atom, NOWHERE, Origin, Wtf8Atom};

#[inline(always)]
fn protected(mut expr: Expr) -> Expr {
    protect_operands(&mut expr);
    expr
}

pub fn ident(name: impl Into<Atom>, origin: Origin) -> Ident {
    Ident::new_no_ctxt(name.into(), origin)
}

pub fn variable(name: impl Into<Atom>) -> Expr {
    Expr::Ident(ident(name, NOWHERE))
}

pub fn pattern(name: impl Into<Atom>) -> Pat {
    Pat::Ident(ident(name, NOWHERE).into())
}

pub fn str(value: impl Into<Wtf8Atom>) -> Str {
    Str { span: NOWHERE, value: value.into(), raw: None }
}

pub fn string(value: impl Into<Wtf8Atom>) -> Expr {
    Expr::Lit(Lit::Str(str(value)))
}

pub fn boolean(value: bool) -> Expr {
    Expr::Lit(Lit::Bool(value.into()))
}

pub fn undefined() -> Expr {
    variable("undefined")
}

pub fn key(name: Atom) -> PropName {
    if is_identifier_name(&name) { PropName::Ident(name.into()) } else { PropName::Str(str(name)) }
}

pub fn property(name: Atom, value: Expr) -> PropOrSpread {
    // Written plainly, this one key would set the prototype.
    let key = if name == "__proto__" {
        PropName::Computed(ComputedPropName { span: NOWHERE, expr: Box::new(string(name)) })
    } else {
        match value {
            Expr::Ident(ident) if ident.sym == name => return Prop::Shorthand(ident).into(),
            _ => key(name),
        }
    };
    Prop::KeyValue(KeyValueProp { key, value: Box::new(value) }).into()
}

pub fn object(props: Vec<PropOrSpread>) -> Expr {
    Expr::Object(ObjectLit { span: NOWHERE, props })
}

/// `object.name`, or `object["name"]` where a dot cannot do.
pub fn member(object: Expr, name: impl Into<Atom>) -> Expr {
    let name = name.into();
    if !is_identifier_name(&name) {
        return index(object, string(name));
    }
    let prop = MemberProp::Ident(name.into());
    protected(Expr::Member(MemberExpr { span: NOWHERE, obj: Box::new(object), prop }))
}

pub fn index(object: Expr, key: Expr) -> Expr {
    let prop = MemberProp::Computed(ComputedPropName { span: NOWHERE, expr: Box::new(key) });
    protected(Expr::Member(MemberExpr { span: NOWHERE, obj: Box::new(object), prop }))
}

pub fn call(callee: Expr, arguments: impl IntoIterator<Item = Expr>, origin: Origin) -> Expr {
    protected(Expr::Call(CallExpr {
        span: origin,
        callee: Callee::Expr(Box::new(callee)),
        args: arguments.into_iter().map(Into::into).collect(),
        ctxt: Default::default(),
        type_args: None,
    }))
}

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    protected(Expr::Unary(UnaryExpr { span: NOWHERE, op, arg: Box::new(operand) }))
}

/// The opposite of a Boolean `condition`, as a person would write it.
pub fn not(condition: Expr) -> Expr {
    match condition {
        Expr::Bin(mut test) if matches!(test.op, BinaryOp::EqEqEq | BinaryOp::NotEqEq) => {
            test.op =
                if test.op == BinaryOp::EqEqEq { BinaryOp::NotEqEq } else { BinaryOp::EqEqEq };
            Expr::Bin(test)
        }
        Expr::Unary(UnaryExpr { op: UnaryOp::Bang, arg, .. }) => unwrap(*arg),
        other => unary(UnaryOp::Bang, other),
    }
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    protected(Expr::Bin(BinExpr {
        span: NOWHERE,
        op,
        left: Box::new(left),
        right: Box::new(right),
    }))
}

pub fn conditional(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    let (test, cons, alt) = (Box::new(test), Box::new(then), Box::new(otherwise));
    protected(Expr::Cond(CondExpr { span: NOWHERE, test, cons, alt }))
}

/// An arrow function, in its short form if the body only returns.
pub fn arrow(params: Vec<Pat>, mut body: Vec<Stmt>) -> Expr {
    let returned = match body.as_mut_slice() {
        [Stmt::Return(only)] => only.arg.take(),
        _ => None,
    };
    let body = Box::new(match returned {
        Some(value) => ArrowFunctionBody::Expr(value),
        None => ArrowFunctionBody::FunctionBody(FunctionBody { span: NOWHERE, stmts: body }),
    });
    protected(Expr::Arrow(ArrowExpr {
        span: NOWHERE,
        ctxt: Default::default(),
        params,
        body,
        is_async: false,
        is_generator: false,
        type_params: None,
        return_type: None,
    }))
}

pub fn function(params: Vec<Pat>, body: Vec<Stmt>) -> Box<Function> {
    Box::new(Function {
        params: params.into_iter().map(Into::into).collect(),
        body: Some(FunctionBody { span: NOWHERE, stmts: body }),
        ..Default::default()
    })
}

pub fn function_declaration(name: Ident, params: Vec<Pat>, body: Vec<Stmt>) -> Decl {
    Decl::Fn(FnDecl { ident: name, declare: false, function: function(params, body) })
}

fn declaration(kind: VarDeclKind, name: Pat, value: Option<Expr>) -> Decl {
    let only = VarDeclarator { span: NOWHERE, name, init: value.map(Box::new), definite: false };
    Decl::Var(Box::new(VarDecl { kind, decls: vec![only], ..Default::default() }))
}

pub fn constant(name: Pat, value: Expr) -> Decl {
    declaration(VarDeclKind::Const, name, Some(value))
}

/// `var name;`, which can be read before the statement has run.
pub fn hoisted(name: Pat) -> Decl {
    declaration(VarDeclKind::Var, name, None)
}

/// `target = value`, where `target` is a variable or a member.
pub fn assignment(target: Expr, value: Expr) -> Expr {
    let left = AssignTarget::try_from(Box::new(target)).expect("the target can be assigned");
    let right = Box::new(value);
    Expr::Assign(AssignExpr { span: NOWHERE, op: AssignOp::Assign, left, right })
}

pub fn assign(target: Expr, value: Expr) -> Stmt {
    statement(assignment(target, value))
}

pub fn statement(mut expr: Expr) -> Stmt {
    protect_statement(&mut expr);
    Stmt::Expr(ExprStmt { span: NOWHERE, expr: Box::new(expr) })
}

pub fn returning(value: Expr) -> Stmt {
    Stmt::Return(ReturnStmt { span: NOWHERE, arg: Some(Box::new(value)) })
}

pub fn block(stmts: Vec<Stmt>) -> Stmt {
    Stmt::Block(BlockStmt { stmts, ..Default::default() })
}

/// An `if`, with `else if` where that fits and no `else` for an empty `otherwise`.
pub fn branch(test: Expr, then: Vec<Stmt>, mut otherwise: Vec<Stmt>) -> Stmt {
    let alt = match otherwise.as_slice() {
        [] | [Stmt::If(_)] => otherwise.pop(),
        _ => Some(block(otherwise)),
    };
    let (test, cons) = (Box::new(test), Box::new(block(then)));
    Stmt::If(IfStmt { span: NOWHERE, test, cons, alt: alt.map(Box::new) })
}

fn export_name(name: Atom) -> ModuleExportName {
    if is_identifier_name(&name) {
        ModuleExportName::Ident(ident(name, NOWHERE))
    } else {
        ModuleExportName::Str(str(name))
    }
}

/// `import { exported as local, … } from "specifier"`, or a bare import for no names.
pub fn import(specifier: &str, names: impl IntoIterator<Item = (Atom, Atom)>) -> ModuleItem {
    let specifiers = names.into_iter().map(|(exported, local)| {
        ImportSpecifier::Named(ImportNamedSpecifier {
            span: NOWHERE,
            imported: (exported != local).then(|| export_name(exported)),
            local: ident(local, NOWHERE),
            is_type_only: false,
        })
    });
    import_declaration(specifier, specifiers.collect())
}

/// `import * as local from "specifier"`.
pub fn import_namespace(specifier: &str, local: Atom) -> ModuleItem {
    let all = ImportStarAsSpecifier { span: NOWHERE, local: ident(local, NOWHERE) };
    import_declaration(specifier, vec![all.into()])
}

fn import_declaration(specifier: &str, specifiers: Vec<ImportSpecifier>) -> ModuleItem {
    ModuleItem::ModuleDecl(ModuleDecl::Import(ImportDecl {
        span: NOWHERE,
        specifiers,
        src: Box::new(str(specifier)),
        type_only: false,
        with: None,
        phase: ImportPhase::Evaluation,
    }))
}

/// `export { local as exported, … }`.
pub fn export(names: impl IntoIterator<Item = (Atom, Atom)>) -> ModuleItem {
    let specifiers = names.into_iter().map(|(exported, local)| {
        ExportSpecifier::Named(ExportNamedSpecifier {
            span: NOWHERE,
            exported: (exported != local).then(|| export_name(exported)),
            orig: ModuleExportName::Ident(ident(local, NOWHERE)),
            is_type_only: false,
        })
    });
    ModuleItem::ModuleDecl(ModuleDecl::ExportNamed(NamedExport {
        span: NOWHERE,
        specifiers: specifiers.collect(),
        src: None,
        type_only: false,
        with: None,
    }))
}

pub fn export_declaration(decl: Decl) -> ModuleItem {
    ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { span: NOWHERE, decl }))
}

/// `{ exported: local, … }` as the target of a declaration.
pub fn object_pattern(names: impl IntoIterator<Item = (Atom, Atom)>) -> Pat {
    let props = names.into_iter().map(|(exported, local)| {
        if exported == local {
            let key = ident(local, NOWHERE).into();
            ObjectPatProp::Assign(AssignPatProp { span: NOWHERE, key, value: None })
        } else {
            let value = Box::new(pattern(local));
            ObjectPatProp::KeyValue(KeyValuePatProp { key: key(exported), value })
        }
    });
    Pat::Object(ObjectPat {
        span: NOWHERE,
        props: props.collect(),
        optional: false,
        type_ann: None,
    })
}
