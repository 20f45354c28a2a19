//! Makes a template of a parsed expression: `k$` names become holes, and the idioms of the original
//! compiler (`KELI$show`, `KELI$equal`, `.__tag`, `.__carry`) become calls of run-time helpers.

use rustc_hash::FxHashSet;
use swc_core::common::{Span as Origin, SyntaxContext};

use super::{Hole, Template, order};
use crate::js::ast::*;
use crate::js::visit::{VisitMut, VisitMutWith};
use crate::js::{self, Atom, build, declared_by, declared_by_patterns};
use crate::name;
use crate::source::{Name, Span};

/// One name of a dotted path, with its place in the Keli file.
#[derive(Clone, Debug)]
pub struct Segment {
    pub text: Atom,
    pub span: Span,
}

/// Gives Keli names their meaning.
pub trait Names {
    type Target: PartialEq;

    /// What all of `path` means. For a single name it reports a failure and still answers; for a
    /// longer path, no answer means that the last name is an ordinary property.
    fn resolve(&mut self, path: &[Segment]) -> Option<Self::Target>;

    fn helper(&mut self, name: Name) -> Self::Target;

    /// The offset in the Keli file of an offset in the JavaScript text.
    fn source_offset(&self, offset: u32) -> u32;
}

/// Returns the template, and what each of its holes stands for.
pub fn translate<N: Names>(mut expr: Expr, names: &mut N) -> (Template, Vec<N::Target>) {
    let mut translator = Translator {
        names,
        targets: Vec::new(),
        holes: Vec::new(),
        in_scope: Vec::new(),
        bound: FxHashSet::default(),
        globals: FxHashSet::default(),
        functions: 0,
        nodes: 0,
        is_local: false,
    };
    expr.visit_mut_with(&mut translator);
    let Translator { targets, mut holes, bound, globals, nodes, is_local, .. } = translator;
    const SMALL: usize = 24;
    order::assign_turns(&expr, &mut holes);
    let is_inlinable = !is_local && nodes <= SMALL && holes.iter().all(|hole| !hole.is_assigned);
    let [globals, bound] =
        [globals, bound].map(|names| names.iter().map(|name| Name::new(name)).collect());
    (Template { expr, holes, globals, bound, is_inlinable }, targets)
}

struct Translator<'a, N: Names> {
    names: &'a mut N,
    targets: Vec<N::Target>,
    holes: Vec<Hole>,
    /// The names that the JavaScript around the current node declares. A `var` in a nested block is
    /// missed, which only makes the output avoid one more name than it must.
    in_scope: Vec<Atom>,
    bound: FxHashSet<Atom>,
    globals: FxHashSet<Atom>,
    /// Functions and classes around the current node.
    functions: usize,
    nodes: usize,
    /// It has a function inside, or depends on the function or module that it is written in.
    is_local: bool,
}

impl<N: Names> Translator<'_, N> {
    fn hole(&mut self, target: N::Target, origin: Origin, is_assigned: bool) -> Ident {
        let index = self.targets.iter().position(|known| *known == target).unwrap_or_else(|| {
            self.targets.push(target);
            self.holes.push(Hole::default());
            self.holes.len() - 1
        });
        self.holes[index].is_captured |= self.functions > 0;
        self.holes[index].is_assigned |= is_assigned;
        let mut ident = Ident::new("k$".into(), origin, SyntaxContext::from_u32(index as u32 + 1));
        self.visit_mut_span(&mut ident.span);
        ident
    }

    fn helper(&mut self, name: Name, origin: Origin) -> Expr {
        let target = self.names.helper(name);
        self.hole(target, origin, false).into()
    }

    fn is_keli_name(&self, ident: &Ident) -> bool {
        ident.sym.starts_with("k$") && !self.in_scope.contains(&ident.sym)
    }

    fn segment(&self, text: &Atom, origin: Origin) -> Segment {
        let start = js::offset_of(origin).unwrap_or_default();
        let [start, end] =
            [start, start + text.len() as u32].map(|at| self.names.source_offset(at));
        Segment { text: text.clone(), span: Span::new(start, end) }
    }

    /// The names of `k$a`, `k$a.b` or `k$a.b.c`: at most a module, a union and a tag.
    fn path(&self, expr: &Expr, room: usize) -> Option<(Vec<Segment>, Origin)> {
        match expr {
            Expr::Ident(root) if self.is_keli_name(root) => {
                Some((vec![self.segment(&root.sym, root.span)], root.span))
            }
            Expr::Member(MemberExpr { obj, prop: MemberProp::Ident(last), .. }) if room > 1 => {
                let (mut path, origin) = self.path(obj, room - 1)?;
                path.push(self.segment(&last.sym, last.span));
                Some((path, origin))
            }
            _ => None,
        }
    }

    /// What replaces `expr`, if it is a Keli name or an idiom.
    fn replacement(&mut self, expr: &mut Expr) -> Option<Expr> {
        if let Some((path, origin)) = self.path(expr, 3)
            && let Some(target) = self.names.resolve(&path)
        {
            return Some(self.hole(target, origin, false).into());
        }
        let member = match expr {
            Expr::Ident(ident) if !self.in_scope.contains(&ident.sym) => {
                return match ident.sym.as_str() {
                    "KELI$show" => Some(self.helper(name!("_show"), ident.span)),
                    "KELI$equal" => Some(self.helper(name!("_equal"), ident.span)),
                    _ => None,
                };
            }
            Expr::Member(member) => member,
            Expr::OptChain(chain) => chain.base.as_mut_member()?,
            _ => return None,
        };
        let helper = match key_of(member)? {
            "__tag" => name!("_tagOf"),
            "__carry" => name!("_carryOf"),
            _ => return None,
        };
        member.obj.visit_mut_with(self);
        let subject = std::mem::take(&mut *member.obj);
        Some(build::call(self.helper(helper, member.span), [subject], js::NOWHERE))
    }

    fn assigned(&mut self, ident: &mut Ident) {
        let path = [self.segment(&ident.sym, ident.span)];
        match self.is_keli_name(ident).then(|| self.names.resolve(&path)).flatten() {
            Some(target) => *ident = self.hole(target, ident.span, true),
            None => ident.visit_mut_with(self),
        }
    }

    /// Visits the inside of `node` with the names that `declare` lists in scope.
    fn scoped<T: VisitMutWith<Self>>(&mut self, node: &mut T, declare: fn(&T) -> Vec<&Ident>) {
        let outer = self.in_scope.len();
        self.in_scope.extend(declare(node).into_iter().map(|name| name.sym.clone()));
        self.bound.extend(self.in_scope[outer..].iter().cloned());
        node.visit_mut_children_with(self);
        self.in_scope.truncate(outer);
    }

    fn deferred<T: VisitMutWith<Self>>(&mut self, node: &mut T, declare: fn(&T) -> Vec<&Ident>) {
        self.is_local = true;
        self.functions += 1;
        self.scoped(node, declare);
        self.functions -= 1;
    }
}

impl<N: Names> VisitMut for Translator<'_, N> {
    fn visit_mut_span(&mut self, origin: &mut Origin) {
        if let Some(offset) = js::offset_of(*origin) {
            *origin = js::origin(self.names.source_offset(offset));
        }
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        self.nodes += 1;
        self.is_local |= matches!(expr, Expr::This(_) | Expr::MetaProp(_) | Expr::Await(_));
        match self.replacement(expr) {
            Some(replacement) => *expr = replacement,
            None => expr.visit_mut_children_with(self),
        }
    }

    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        self.visit_mut_span(&mut ident.span);
        if !self.in_scope.contains(&ident.sym) {
            self.is_local |= matches!(
                ident.sym.as_str(),
                "arguments"
                    | "eval"
                    | "require"
                    | "module"
                    | "exports"
                    | "__filename"
                    | "__dirname"
            );
            self.globals.insert(ident.sym.clone());
        }
    }

    fn visit_mut_binding_ident(&mut self, binding: &mut BindingIdent) {
        self.assigned(&mut binding.id);
    }

    fn visit_mut_update_expr(&mut self, update: &mut UpdateExpr) {
        self.visit_mut_span(&mut update.span);
        match &mut *update.arg {
            Expr::Ident(ident) => self.assigned(ident),
            other => other.visit_mut_with(self),
        }
    }

    fn visit_mut_simple_assign_target(&mut self, target: &mut SimpleAssignTarget) {
        if let SimpleAssignTarget::Member(member) = target
            && key_of(member) == Some("__carry")
        {
            member.prop = MemberProp::Ident(Atom::from("_value").into());
        }
        target.visit_mut_children_with(self);
    }

    fn visit_mut_prop(&mut self, prop: &mut Prop) {
        if let Prop::Shorthand(ident) = prop
            && self.is_keli_name(ident)
        {
            let (key, value) = (build::key(ident.sym.clone()), ident.clone().into());
            *prop = Prop::KeyValue(KeyValueProp { key, value });
        }
        prop.visit_mut_children_with(self);
    }

    fn visit_mut_import(&mut self, import: &mut Import) {
        self.is_local = true;
        self.visit_mut_span(&mut import.span);
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        self.deferred(function, |function| {
            declared_by_patterns(function.params.iter().map(|param| &param.pat))
        });
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        self.deferred(arrow, |arrow| declared_by_patterns(&arrow.params));
    }

    fn visit_mut_class(&mut self, class: &mut Class) {
        self.deferred(class, |_| Vec::new());
    }

    fn visit_mut_fn_expr(&mut self, function: &mut FnExpr) {
        self.scoped(function, |function| function.ident.iter().collect());
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        self.scoped(statements, |all| {
            all.iter().filter_map(Stmt::as_decl).flat_map(declared_by).collect()
        });
    }

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        self.scoped(statement, |statement| match statement {
            Stmt::For(ForStmt { init: Some(VarDeclOrExpr::VarDecl(variables)), .. })
            | Stmt::ForIn(ForInStmt { left: ForHead::VarDecl(variables), .. })
            | Stmt::ForOf(ForOfStmt { left: ForHead::VarDecl(variables), .. }) => {
                declared_by_patterns(variables.decls.iter().map(|variable| &variable.name))
            }
            _ => Vec::new(),
        });
    }

    fn visit_mut_catch_clause(&mut self, clause: &mut CatchClause) {
        self.scoped(clause, |clause| declared_by_patterns(&clause.param));
    }
}

fn key_of(member: &MemberExpr) -> Option<&str> {
    match &member.prop {
        MemberProp::Ident(name) => Some(&name.sym),
        MemberProp::Computed(key) => key.expr.as_lit()?.as_str()?.value.as_str(),
        MemberProp::PrivateName(_) => None,
    }
}
