//! The mistakes that an engine refuses a whole file for, and that swc's parser lets through.

use rustc_hash::FxHashSet;

use super::ast::*;
use super::visit::{Visit, VisitWith};
use super::{Atom, Fault, Origin, SyntaxError, offset_of};
use crate::limits;

/// What V8 allows.
const MOST_GROUPS: usize = 32_767;

/// Why the engine would refuse this regular expression literal, if it would.
pub fn regex_fault(pattern: &str, flags: &str) -> Option<String> {
    let is_repeated = |(index, flag): (usize, char)| flags[..index].contains(flag);
    if !flags.chars().all(|flag| "dgimsuvy".contains(flag))
        || flags.char_indices().any(is_repeated)
        || (flags.contains('u') && flags.contains('v'))
    {
        return Some(format!("`{flags}` are not valid flags of a regular expression"));
    }
    if pattern.matches('(').count() > MOST_GROUPS {
        return Some(format!(
            "This regular expression has more than the limit of {MOST_GROUPS} groups"
        ));
    }
    let flags = regress::Flags { no_opt: true, ..flags.into() };
    regress::Regex::with_flags(pattern, flags)
        .err()
        .map(|error| format!("Invalid regular expression: {error}"))
}

/// Checks an expression that will stand in a function which is not async, or in none.
pub fn check(expr: &Expr) -> Result<(), SyntaxError> {
    let mut finder = Finder::default();
    expr.visit_with(&mut finder);
    finder.first.map_or(Ok(()), Err)
}

/// Adds the names that a pattern declares.
fn declared_by_pattern<'a>(pattern: &'a Pat, names: &mut Vec<&'a Ident>) {
    match pattern {
        Pat::Ident(name) => names.push(name),
        Pat::Array(array) => {
            array.elems.iter().flatten().for_each(|item| declared_by_pattern(item, names))
        }
        Pat::Rest(RestPat { arg: inner, .. }) | Pat::Assign(AssignPat { left: inner, .. }) => {
            declared_by_pattern(inner, names);
        }
        Pat::Object(object) => object.props.iter().for_each(|property| match property {
            ObjectPatProp::Assign(shorthand) => names.push(&shorthand.key),
            ObjectPatProp::KeyValue(KeyValuePatProp { value: inner, .. })
            | ObjectPatProp::Rest(RestPat { arg: inner, .. }) => declared_by_pattern(inner, names),
        }),
        Pat::Invalid(_) | Pat::Expr(_) => {}
    }
}

pub fn declared_by_patterns<'a>(patterns: impl IntoIterator<Item = &'a Pat>) -> Vec<&'a Ident> {
    let mut names = Vec::new();
    patterns.into_iter().for_each(|pattern| declared_by_pattern(pattern, &mut names));
    names
}

pub fn declared_by(declaration: &Decl) -> Vec<&Ident> {
    match declaration {
        Decl::Var(variables) => {
            declared_by_patterns(variables.decls.iter().map(|variable| &variable.name))
        }
        Decl::Fn(FnDecl { ident, .. }) | Decl::Class(ClassDecl { ident, .. }) => vec![ident],
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Finder {
    first: Option<SyntaxError>,
    depth: usize,
    is_in_function: bool,
    is_in_arrow: bool,
    is_in_class: bool,
}

impl Finder {
    fn fail(&mut self, origin: Origin, message: impl Into<String>) {
        let offset = offset_of(origin).unwrap_or_default();
        self.first
            .get_or_insert_with(|| SyntaxError { offset, fault: Fault::Invalid(message.into()) });
    }

    /// Visits the inside of a node, unless every later walk and the engine would go too deep.
    fn descend(&mut self, node: &impl VisitWith<Self>) {
        if self.depth > limits::NESTING {
            self.first.get_or_insert(SyntaxError { offset: 0, fault: Fault::TooDeep });
            return;
        }
        self.depth += 1;
        node.visit_children_with(self);
        self.depth -= 1;
    }

    /// Parameters and `let`, `const` and `class` may share a name with nothing else in their scope.
    fn check_scope(&mut self, parameters: &[&Ident], statements: &[Stmt]) {
        let (mut all, mut exclusive) = (FxHashSet::<&Atom>::default(), FxHashSet::default());
        let repeated = parameters.iter().copied().find(|parameter| !all.insert(&parameter.sym));
        let clash = repeated.or_else(|| {
            statements.iter().filter_map(Stmt::as_decl).find_map(|declaration| {
                let may_repeat = declaration.is_fn_decl()
                    || declaration.as_var().is_some_and(|all| all.kind == VarDeclKind::Var);
                declared_by(declaration).into_iter().find(|name| {
                    let is_new = all.insert(&name.sym);
                    if may_repeat {
                        exclusive.contains(&name.sym)
                    } else {
                        !(is_new && exclusive.insert(&name.sym))
                    }
                })
            })
        });
        if let Some(name) = clash {
            self.fail(name.span, format!("`{}` is declared twice", name.sym));
        }
    }
}

impl Visit for Finder {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Await(wait) if !self.is_in_function && !self.is_in_arrow => {
                self.fail(wait.span, "`await` works only inside an async function");
            }
            Expr::MetaProp(meta)
                if meta.kind == MetaPropKind::NewTarget
                    && !self.is_in_function
                    && !self.is_in_class =>
            {
                self.fail(meta.span, "`new.target` works only inside a function");
            }
            Expr::Lit(Lit::Regex(regex))
                if let Some(fault) = regex_fault(&regex.exp, &regex.flags) =>
            {
                self.fail(regex.span, fault);
            }
            _ => self.descend(expr),
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        self.descend(statement);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.descend(pattern);
    }

    fn visit_private_name(&mut self, name: &PrivateName) {
        if !self.is_in_class {
            self.fail(name.span, "A private name works only inside its class");
        }
    }

    fn visit_super(&mut self, keyword: &Super) {
        if !self.is_in_class && !self.is_in_function {
            self.fail(keyword.span, "`super` works only inside a method");
        }
    }

    fn visit_assign_prop(&mut self, property: &AssignProp) {
        self.fail(property.key.span, "A property takes its value after `:`, not `=`");
    }

    fn visit_function(&mut self, function: &Function) {
        let parameters =
            declared_by_patterns(function.params.iter().map(|parameter| &parameter.pat));
        self.check_scope(&parameters, function.body.as_ref().map_or(&[], |body| &body.stmts));
        let outer = std::mem::replace(&mut self.is_in_function, true);
        function.visit_children_with(self);
        self.is_in_function = outer;
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        let statements = match &*arrow.body {
            ArrowFunctionBody::FunctionBody(body) => body.stmts.as_slice(),
            ArrowFunctionBody::Expr(_) => &[],
        };
        self.check_scope(&declared_by_patterns(&arrow.params), statements);
        let outer = std::mem::replace(&mut self.is_in_arrow, true);
        arrow.visit_children_with(self);
        self.is_in_arrow = outer;
    }

    fn visit_class(&mut self, class: &Class) {
        let outer = std::mem::replace(&mut self.is_in_class, true);
        class.visit_children_with(self);
        self.is_in_class = outer;
    }

    fn visit_block_stmt(&mut self, block: &BlockStmt) {
        self.check_scope(&[], &block.stmts);
        block.visit_children_with(self);
    }
}
