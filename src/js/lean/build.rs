//! Constructors for the nodes. Each adds the parentheses that its operands need.

use super::{
    Arena, Body, Expr, ExprKind, Function, Located, Position, Property, Region, Stmt, StmtKind,
};
use crate::js::ast::{self, AssignOp, BinaryOp, UnaryOp, UpdateOp};
use crate::js::names::is_identifier_name;
use crate::js::parens::{self, BINARY, PRIMARY, UNARY};
use crate::js::{Wtf8Atom, build};

impl<'a> Arena {
    pub fn node<Kind: Copy>(&'a self, kind: Kind, at: Position) -> &'a Located<Kind> {
        self.nodes.alloc(Located { kind, at })
    }

    pub fn expr(&'a self, kind: ExprKind<'a>) -> Expr<'a> {
        self.node(kind, None)
    }

    pub fn keep<T: Copy>(&'a self, value: T) -> &'a T {
        self.nodes.alloc(value)
    }

    pub fn list<T: Copy>(
        &'a self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> &'a [T] {
        self.nodes.alloc_slice_fill_iter(items)
    }

    /// A list to be filled in any order.
    pub fn blanks(&'a self, length: usize) -> &'a mut [Expr<'a>] {
        self.nodes
            .alloc_slice_fill_copy(length, &Located { kind: ExprKind::Variable(""), at: None })
    }

    pub fn text(&'a self, text: &str) -> &'a str {
        self.nodes.alloc_str(text)
    }

    pub fn body(&'a self, statements: &[Stmt<'a>], region: Region) -> Body<'a> {
        Body { statements: self.list(statements.iter().copied()), region }
    }

    pub fn opaque(&'a self, expr: ast::Expr) -> Expr<'a> {
        self.expr(ExprKind::Opaque(self.opaque.alloc(expr)))
    }

    pub fn variable(&'a self, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Variable(name))
    }

    pub fn number(&'a self, value: f64) -> Expr<'a> {
        let whole = value.abs() as u32;
        let literal = match f64::from(whole) == value.abs() {
            true => self.expr(ExprKind::Number(self.text(itoa::Buffer::new().format(whole)))),
            false => self.opaque(value.abs().into()),
        };
        if value.is_sign_negative() { self.unary(UnaryOp::Minus, literal) } else { literal }
    }

    pub fn string(&'a self, value: &str) -> Expr<'a> {
        self.plain_string(value.as_bytes()).unwrap_or_else(|| self.opaque(build::string(value)))
    }

    /// For a string that may hold half of a surrogate pair.
    pub fn any_string(&'a self, value: &Wtf8Atom) -> Expr<'a> {
        self.plain_string(value.as_bytes())
            .unwrap_or_else(|| self.opaque(build::string(value.clone())))
    }

    /// Escapes are left to swc.
    fn plain_string(&'a self, bytes: &[u8]) -> Option<Expr<'a>> {
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
        bytes.iter().all(is_plain).then(|| {
            let quoted = self.nodes.alloc_slice_fill_copy(bytes.len() + 2, b'"');
            quoted[1..=bytes.len()].copy_from_slice(bytes);
            self.expr(ExprKind::String(str::from_utf8(quoted).expect("it is ASCII")))
        })
    }

    pub fn property(&'a self, key: &'a str, value: Expr<'a>) -> Property<'a> {
        match value.kind {
            // Written plainly, this one key would set the prototype.
            _ if key == "__proto__" => Property::Named(r#"["__proto__"]"#, value),
            ExprKind::Variable(name) if name == key => Property::Alone(value),
            _ if is_identifier_name(key) => Property::Named(key, value),
            _ => Property::Quoted(self.string(key), value),
        }
    }

    /// `object.name`, or `object["name"]` where a dot cannot do. `at` is the position of the name.
    pub fn member(&'a self, object: Expr<'a>, name: &'a str, at: Position) -> Expr<'a> {
        match is_identifier_name(name) {
            true => self.expr(ExprKind::Member(self.as_object(object), name, at)),
            false => self.index(object, self.string(name)),
        }
    }

    pub fn index(&'a self, object: Expr<'a>, key: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Index(self.as_object(object), key))
    }

    pub fn call(&'a self, callee: Expr<'a>, arguments: &'a [Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Call {
            callee: self.at_least(PRIMARY, callee),
            arguments,
            is_pure: false,
        })
    }

    pub fn unary(&'a self, operator: UnaryOp, operand: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Unary(operator, self.at_least(UNARY, operand)))
    }

    /// The opposite of a Boolean `condition`, as a person would write it.
    pub fn not(&'a self, condition: Expr<'a>) -> Expr<'a> {
        let compare = |left, operator, right| {
            self.node(ExprKind::Binary(left, operator, right), condition.at)
        };
        match condition.kind {
            ExprKind::Binary(left, BinaryOp::EqEqEq, right) => {
                compare(left, BinaryOp::NotEqEq, right)
            }
            ExprKind::Binary(left, BinaryOp::NotEqEq, right) => {
                compare(left, BinaryOp::EqEqEq, right)
            }
            ExprKind::Unary(UnaryOp::Bang, operand) => operand.without_parens(),
            _ => self.unary(UnaryOp::Bang, condition),
        }
    }

    pub fn binary(&'a self, left: Expr<'a>, operator: BinaryOp, right: Expr<'a>) -> Expr<'a> {
        let [left, right] = self.as_operands(operator, [left, right]);
        self.expr(ExprKind::Binary(left, operator, right))
    }

    /// `test && right` or `test || right`, where `right` stands for a branch.
    pub fn logical(
        &'a self,
        test: Expr<'a>,
        operator: BinaryOp,
        right: Expr<'a>,
        region: Region,
    ) -> Expr<'a> {
        let [test, right] = self.as_operands(operator, [test, right]);
        self.expr(ExprKind::Binary(test, operator, self.arm(right, region)))
    }

    pub fn conditional(
        &'a self,
        test: Expr<'a>,
        arms: [Expr<'a>; 2],
        regions: [Region; 2],
    ) -> Expr<'a> {
        let arms = [0, 1].map(|arm| self.arm(arms[arm], regions[arm]));
        self.expr(ExprKind::Conditional(self.at_least(BINARY, test), arms))
    }

    fn arm(&'a self, operand: Expr<'a>, region: Region) -> Expr<'a> {
        region.map_or(operand, |span| self.expr(ExprKind::Arm(operand, span)))
    }

    pub fn arrow(&'a self, function: Function<'a>) -> Expr<'a> {
        self.expr(ExprKind::Arrow(self.keep(function)))
    }

    /// `target = value`, where `target` is a variable or a member.
    pub fn assignment(&'a self, target: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Assignment(target, AssignOp::Assign, value))
    }

    /// `name = value;`
    pub fn assign(&'a self, name: &'a str, value: Expr<'a>) -> StmtKind<'a> {
        StmtKind::Expression(self.assignment(self.variable(name), value))
    }

    /// `name = value;`, or `name++;` or `name += more;` where that is the same for numbers and strings.
    pub fn update(&'a self, name: &'a str, value: Expr<'a>) -> StmtKind<'a> {
        let (left, right, step, compound) = match value.kind {
            ExprKind::Binary(left, BinaryOp::Add, right) => {
                (left, right, UpdateOp::PlusPlus, AssignOp::AddAssign)
            }
            ExprKind::Binary(left, BinaryOp::Sub, right) => {
                (left, right, UpdateOp::MinusMinus, AssignOp::SubAssign)
            }
            _ => return self.assign(name, value),
        };
        StmtKind::Expression(self.expr(match right.kind {
            _ if left.as_variable() != Some(name) => return self.assign(name, value),
            ExprKind::Number("1") => ExprKind::Postfix(name, step),
            _ => ExprKind::Assignment(self.variable(name), compound, right.without_parens()),
        }))
    }

    pub fn statement(&'a self, expr: Expr<'a>) -> StmtKind<'a> {
        StmtKind::Expression(if expr.opens_like_statement() { self.paren(expr) } else { expr })
    }

    fn paren(&'a self, expr: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Paren(expr))
    }

    fn at_least(&'a self, lowest: u8, expr: Expr<'a>) -> Expr<'a> {
        if expr.level() < lowest { self.paren(expr) } else { expr }
    }

    fn as_object(&'a self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Number(_) | ExprKind::Opaque(ast::Expr::Lit(ast::Lit::Num(_))) => {
                self.paren(expr)
            }
            _ => self.at_least(PRIMARY, expr),
        }
    }

    fn as_operands(&'a self, operator: BinaryOp, operands: [Expr<'a>; 2]) -> [Expr<'a>; 2] {
        let levels = parens::operand_levels(operator);
        [0, 1].map(|side| match operands[side].kind {
            ExprKind::Binary(_, inner, _) if parens::cannot_mix(operator, inner) => {
                self.paren(operands[side])
            }
            _ => self.at_least(levels[side], operands[side]),
        })
    }
}
