//! Short constructors for JavaScript nodes. Each adds the parentheses that its operands need.

use super::ast::*;
use super::names::is_identifier_name;
use super::parens::{protect_operands, protect_statement, unwrap};
use super::{Atom, NOWHERE, Origin, PURE, Wtf8Atom};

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

pub fn number(value: f64) -> Expr {
    // swc would take a whole number through its slow printer of fractions.
    let whole = value.abs() as u32;
    let raw = (f64::from(whole) == value.abs()).then(|| itoa::Buffer::new().format(whole).into());
    let literal = Expr::Lit(Lit::Num(Number { span: NOWHERE, value: value.abs(), raw }));
    if value.is_sign_negative() { unary(UnaryOp::Minus, literal) } else { literal }
}

pub fn boolean(value: bool) -> Expr {
    Expr::Lit(Lit::Bool(value.into()))
}

pub fn null() -> Expr {
    Expr::Lit(Lit::Null(Null { span: NOWHERE }))
}

pub fn undefined() -> Expr {
    variable("undefined")
}

pub fn array(items: impl IntoIterator<Item = Expr>) -> Expr {
    let elems = items.into_iter().map(|item| Some(item.into())).collect();
    Expr::Array(ArrayLit { span: NOWHERE, elems })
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

pub fn spread(value: Expr) -> PropOrSpread {
    PropOrSpread::Spread(SpreadElement { dot3_token: NOWHERE, expr: Box::new(value) })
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

pub fn mutable(name: Pat, value: Option<Expr>) -> Decl {
    declaration(VarDeclKind::Let, name, value)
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

/// `name = value;`, or `name++;` or `name += more;` where that is the same for numbers and strings.
pub fn update(name: Atom, value: Expr) -> Stmt {
    let target = variable(name.clone());
    let Expr::Bin(BinExpr { op: op @ (BinaryOp::Add | BinaryOp::Sub), left, right, .. }) = &value
    else {
        return assign(target, value);
    };
    if !left.is_ident_ref_to(&name) {
        return assign(target, value);
    }
    let (step, compound) = match op {
        BinaryOp::Add => (UpdateOp::PlusPlus, AssignOp::AddAssign),
        _ => (UpdateOp::MinusMinus, AssignOp::SubAssign),
    };
    if matches!(**right, Expr::Lit(Lit::Num(Number { value: 1.0, .. }))) {
        return statement(
            UpdateExpr { span: NOWHERE, op: step, prefix: false, arg: Box::new(target) }.into(),
        );
    }
    let right = Box::new(unwrap(*value.expect_bin().right));
    statement(
        AssignExpr { span: NOWHERE, op: compound, left: ident(name, NOWHERE).into(), right }.into(),
    )
}

/// Gives the statement a place in the source map.
pub fn located(mut statement: Stmt, origin: Origin) -> Stmt {
    match &mut statement {
        Stmt::Return(ReturnStmt { span, .. })
        | Stmt::Throw(ThrowStmt { span, .. })
        | Stmt::If(IfStmt { span, .. })
        | Stmt::Switch(SwitchStmt { span, .. })
        | Stmt::While(WhileStmt { span, .. })
        | Stmt::For(ForStmt { span, .. })
        | Stmt::Break(BreakStmt { span, .. })
        | Stmt::Continue(ContinueStmt { span, .. }) => *span = origin,
        Stmt::Decl(Decl::Var(declaration)) => declaration.span = origin,
        // swc maps no expression statement, but only its tokens.
        Stmt::Expr(statement) => {
            if let Some(name) = first_name(&mut statement.expr).filter(|name| name.span.is_dummy())
            {
                name.span = origin;
            }
        }
        _ => {}
    }
    statement
}

fn first_name(expr: &mut Expr) -> Option<&mut Ident> {
    match expr {
        Expr::Ident(name) => Some(name),
        Expr::Update(update) => first_name(&mut update.arg),
        Expr::Member(member) => first_name(&mut member.obj),
        Expr::Call(call) => first_name(call.callee.as_mut_expr()?),
        Expr::Assign(assignment) => match assignment.left.as_mut_simple()? {
            SimpleAssignTarget::Ident(name) => Some(&mut name.id),
            SimpleAssignTarget::Member(member) => first_name(&mut member.obj),
            _ => None,
        },
        _ => None,
    }
}

/// Lets a bundler drop the call. The comment before it also stands for the calls that it starts with.
pub fn mark_pure(call: &mut CallExpr) {
    // The comment takes the call's position, so the name that it starts with keeps that.
    let name = call.callee.as_mut_expr().and_then(|callee| first_name(callee));
    if let Some(name) = name.filter(|name| name.span.is_dummy()) {
        name.span = call.span;
    }
    call.span = PURE;
    let mut first = call.callee.as_mut_expr();
    while let Some(expr) = first {
        first = match &mut **expr {
            Expr::Member(member) => Some(&mut member.obj),
            Expr::Call(inner) if inner.span.is_pure() => return inner.span = NOWHERE,
            Expr::Call(inner) => inner.callee.as_mut_expr(),
            _ => None,
        };
    }
}

/// `throw new Error(message);`
pub fn throwing(message: Expr, origin: Origin) -> Stmt {
    let (callee, args) = (Box::new(variable("Error")), Some(vec![message.into()]));
    let error = NewExpr { span: origin, callee, args, ..Default::default() };
    Stmt::Throw(ThrowStmt { span: origin, arg: Box::new(error.into()) })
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

/// A case without a test is the `default`. Cases that declare anything get a block of their own.
pub fn switch(subject: Expr, cases: impl IntoIterator<Item = (Option<Expr>, Vec<Stmt>)>) -> Stmt {
    let cases = cases.into_iter().map(|(test, body)| {
        let is_plain = matches!(body.as_slice(), [Stmt::Return(_)]);
        let cons = if is_plain { body } else { vec![block(body)] };
        SwitchCase { span: NOWHERE, test: test.map(Box::new), cons }
    });
    Stmt::Switch(SwitchStmt {
        span: NOWHERE,
        body_ctxt: Default::default(),
        discriminant: Box::new(subject),
        cases: cases.collect(),
    })
}

pub fn repeating(test: Expr, body: Vec<Stmt>) -> Stmt {
    Stmt::While(WhileStmt { span: NOWHERE, test: Box::new(test), body: Box::new(block(body)) })
}

/// `for (start; test; counter++) { body }`, where `start` is a declaration.
pub fn counting(start: Option<Stmt>, test: Expr, counter: Atom, body: Vec<Stmt>) -> Stmt {
    let arg = Box::new(variable(counter));
    Stmt::For(ForStmt {
        span: NOWHERE,
        init: start.and_then(|start| start.decl()?.var()).map(VarDeclOrExpr::VarDecl),
        test: Some(Box::new(test)),
        update: Some(
            UpdateExpr { span: NOWHERE, op: UpdateOp::PlusPlus, prefix: false, arg }.into(),
        ),
        body: Box::new(block(body)),
    })
}

pub fn labelled(label: Atom, body: Stmt) -> Stmt {
    Stmt::Labeled(LabeledStmt { span: NOWHERE, label: ident(label, NOWHERE), body: Box::new(body) })
}

pub fn continuing(label: Option<Atom>) -> Stmt {
    Stmt::Continue(ContinueStmt { span: NOWHERE, label: label.map(|label| ident(label, NOWHERE)) })
}

pub fn breaking(label: Option<Atom>) -> Stmt {
    Stmt::Break(BreakStmt { span: NOWHERE, label: label.map(|label| ident(label, NOWHERE)) })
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
