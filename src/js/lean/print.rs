//! Prints the tree. It shares its writer with swc's printer, which takes the opaque nodes.

use super::{Body, Expr, ExprKind, Function, Located, Property, Region, Stmt, StmtKind};
use crate::js::Printer;
use crate::js::ast::{self, UnaryOp};
use crate::js::writer::Edge;

const PURE: &str = "/*#__PURE__*/ ";

impl Printer {
    /// A statement at the top level.
    pub fn generated(&mut self, statement: Stmt) {
        let origin = self.origin;
        self.writer().map_next(origin);
        self.stmt(statement);
    }

    fn put(&mut self, text: &str) {
        self.writer().put(text);
    }

    fn after(&mut self, text: &str, expr: Expr) {
        self.put(text);
        self.expr(expr);
    }

    fn edge(&mut self, edge: Edge, region: Region) {
        self.writer().map_edge(edge, region);
    }

    fn stmt(&mut self, statement: Stmt) {
        self.writer().map_next(statement.at);
        match statement.kind {
            StmtKind::Function(name, function) => {
                self.edge(Edge::Start, function.body.region);
                self.after("function ", name);
                self.parameters(function);
                self.put(" ");
                self.braces(function.body);
            }
            StmtKind::Export(declaration) => {
                self.put("export ");
                self.stmt(declaration);
            }
            StmtKind::If(test, [then, otherwise]) => {
                self.after("if (", test);
                self.put(") ");
                self.branch(*then);
                if !otherwise.statements.is_empty() {
                    self.put(" else ");
                    match otherwise.statements {
                        [only @ Located { kind: StmtKind::If(..), .. }] => self.stmt(only),
                        _ => self.branch(*otherwise),
                    }
                }
            }
            StmtKind::Switch(subject, cases) => {
                self.after("switch (", subject);
                self.put(") ");
                self.writer().open_list("{", false);
                cases.iter().for_each(|&(test, body)| self.case(test, body));
                self.writer().close_list('}');
            }
            StmtKind::While(test, body) => {
                self.after("while (", test);
                self.put(") ");
                self.branch(*body);
            }
            StmtKind::For { start, test, counter, body } => {
                self.put("for (");
                start.into_iter().for_each(|start| self.simple(start));
                self.after("; ", test);
                self.after("; ", counter);
                self.put("++) ");
                self.branch(*body);
            }
            StmtKind::Block(statements) => self.braces(Body { statements, region: None }),
            StmtKind::Labelled(label, labelled) => {
                self.put(label);
                self.put(": ");
                self.stmt(labelled);
            }
            _ => {
                self.simple(statement);
                self.put(";");
            }
        }
        self.writer().end_line();
    }

    /// A statement that holds no others, without its semicolon.
    fn simple(&mut self, statement: Stmt) {
        self.writer().map_next(statement.at);
        match statement.kind {
            StmtKind::Expression(expr) => self.expr(expr),
            StmtKind::Constant(name, value) => {
                self.after("const ", name);
                self.after(" = ", value);
            }
            StmtKind::Mutable(name, value) => {
                self.after("let ", name);
                value.into_iter().for_each(|value| self.after(" = ", value));
            }
            StmtKind::Return(value) => self.after("return ", value),
            StmtKind::Throw(message) => {
                self.put("throw ");
                self.writer().map_next(statement.at);
                self.after("new Error(", message);
                self.put(")");
            }
            StmtKind::Break(label) => self.jump("break", label),
            StmtKind::Continue(label) => self.jump("continue", label),
            _ => unreachable!("it holds statements"),
        }
    }

    fn jump(&mut self, keyword: &str, label: Option<&str>) {
        self.put(keyword);
        if let Some(label) = label {
            self.put(" ");
            self.put(label);
        }
    }

    /// One that does more than return gets a block, for what it may declare.
    fn case(&mut self, test: Option<Expr>, body: Body) {
        self.edge(Edge::Start, body.region);
        match test {
            Some(test) => self.after("case ", test),
            None => self.put("default"),
        }
        if let [Located { kind: StmtKind::Return(value), at }] = body.statements {
            self.put(":");
            self.writer().indent_lines();
            self.writer().map_next(*at);
            self.edge(Edge::Start, body.region);
            self.after("return ", value);
            self.writer().map_end(body.region);
            self.put(";");
            self.writer().outdent_lines();
        } else if body.statements.is_empty() && test.is_some() {
            self.put(":");
            self.writer().end_line();
        } else {
            self.put(": ");
            self.branch(body);
            self.writer().end_line();
        }
    }

    /// What follows an arm, be it an `else` or the next statements, starts for V8 at that arm's `}`.
    fn branch(&mut self, body: Body) {
        self.edge(Edge::Start, body.region);
        self.braces(body);
    }

    fn braces(&mut self, body: Body) {
        if body.statements.is_empty() {
            self.put("{");
            self.edge(Edge::End, body.region);
            return self.put("}");
        }
        self.writer().open_list("{", false);
        body.statements.iter().for_each(|statement| self.stmt(statement));
        self.edge(Edge::End, body.region);
        self.writer().close_list('}');
    }

    fn parameters(&mut self, function: &Function) {
        self.put("(");
        self.separated(function.parameters, Self::put);
        self.put(")");
    }

    fn separated<T: Copy>(&mut self, items: &[T], print: impl Fn(&mut Self, T)) {
        for (position, &item) in items.iter().enumerate() {
            if position > 0 {
                self.put(", ");
            }
            print(self, item);
        }
    }

    /// Each item gets a line, and the writer folds them back if they are short.
    fn literal<T: Copy>(
        &mut self,
        [opener, closer]: [&str; 2],
        items: &[T],
        print: impl Fn(&mut Self, T),
    ) {
        let Some((&last, others)) = items.split_last() else {
            self.put(opener);
            return self.put(closer);
        };
        self.writer().open_list(opener, true);
        for &item in others {
            print(self, item);
            self.put(",");
            self.writer().end_line();
        }
        print(self, last);
        self.writer().close_list(closer.as_bytes()[0].into());
    }

    fn expr(&mut self, expr: Expr) {
        if matches!(expr.kind, ExprKind::Call { is_pure: true, .. })
            && !self.writer().ends_with(PURE)
        {
            // One comment serves all the calls that start there.
            self.put(PURE);
        }
        self.writer().map_next(expr.at);
        match expr.kind {
            ExprKind::Variable(text) | ExprKind::Number(text) | ExprKind::String(text) => {
                self.put(text)
            }
            ExprKind::Boolean(value) => self.put(if value { "true" } else { "false" }),
            ExprKind::Array(items) => self.literal(["[", "]"], items, Self::expr),
            ExprKind::Object(properties) => self.literal(["{", "}"], properties, Self::property),
            ExprKind::Spread(value) => self.after("...", value),
            ExprKind::Member(object, name, at) => {
                self.expr(object);
                self.put(".");
                self.writer().map_next(at);
                self.put(name);
            }
            ExprKind::Index(object, key) => {
                self.expr(object);
                self.after("[", key);
                self.put("]");
            }
            ExprKind::Call { callee, arguments, .. } => {
                self.expr(callee);
                self.put("(");
                self.separated(arguments, Self::expr);
                self.put(")");
            }
            ExprKind::Unary(operator, operand) => {
                self.put(operator.as_str());
                if needs_space(operator, operand) {
                    self.put(" ");
                }
                self.expr(operand);
            }
            ExprKind::Binary(left, operator, right) => self.infix(left, operator.as_str(), right),
            ExprKind::Assignment(target, operator, value) => {
                self.infix(target, operator.as_str(), value)
            }
            ExprKind::Conditional(test, [then, otherwise]) => {
                self.infix(test, "?", then);
                self.after(" : ", otherwise);
            }
            ExprKind::Postfix(name, operator) => {
                self.put(name);
                self.put(operator.as_str());
            }
            ExprKind::Arrow(function) => self.arrow(function),
            ExprKind::Paren(inner) => self.parenthesised(inner),
            ExprKind::Arm(operand, span) => {
                self.writer().map_operator(span);
                self.expr(operand);
                self.writer().map_end(Some(span));
            }
            ExprKind::Opaque(expr) => self.node(expr),
        }
    }

    fn parenthesised(&mut self, expr: Expr) {
        self.after("(", expr);
        self.put(")");
    }

    fn infix(&mut self, left: Expr, operator: &str, right: Expr) {
        self.expr(left);
        self.put(" ");
        self.put(operator);
        self.after(" ", right);
    }

    fn property(&mut self, property: Property) {
        match property {
            Property::Named(key, value) => {
                self.put(key);
                self.after(": ", value);
            }
            Property::Quoted(key, value) => {
                self.expr(key);
                self.after(": ", value);
            }
            Property::Alone(value) => self.expr(value),
        }
    }

    /// In its short form if the body only returns.
    fn arrow(&mut self, function: &Function) {
        self.edge(Edge::Start, function.body.region);
        self.parameters(function);
        self.put(" => ");
        match function.body.statements {
            [Located { kind: StmtKind::Return(value), .. }] => {
                if value.opens_with_brace() {
                    self.parenthesised(value)
                } else {
                    self.expr(value)
                }
                self.writer().map_end(function.body.region);
            }
            _ => self.braces(function.body),
        }
    }
}

/// After a word, and between two signs that would read as `++` or `--`.
fn needs_space(operator: UnaryOp, operand: Expr) -> bool {
    match (operator, operand.kind) {
        (UnaryOp::TypeOf | UnaryOp::Void | UnaryOp::Delete, _) => true,
        (UnaryOp::Plus | UnaryOp::Minus, ExprKind::Unary(inner, _)) => inner == operator,
        (UnaryOp::Plus | UnaryOp::Minus, ExprKind::Opaque(ast::Expr::Update(update))) => {
            update.prefix
        }
        _ => false,
    }
}
