//! From OpenSCAD's tokens to its syntax tree, by recursive descent.

use super::lexer::{Token, TokenKind};
use super::syntax::{Binding, Block, Expr, Function, Module, Operator, Parameter, Statement};
use crate::program::limits;
use crate::program::run::number::{Arithmetic, Comparison};
use crate::program::source::nesting::Nesting;
use crate::program::source::{Site, Stop};

/// From the loosest to the tightest.
const OPERATORS: [(&str, u8, Operator); 13] = [
    ("||", 1, Operator::Or),
    ("&&", 2, Operator::And),
    ("==", 3, Operator::Compare(Comparison::Equal)),
    ("!=", 3, Operator::Compare(Comparison::Unequal)),
    ("<", 4, Operator::Compare(Comparison::Less)),
    ("<=", 4, Operator::Compare(Comparison::AtMost)),
    (">", 4, Operator::Compare(Comparison::Greater)),
    (">=", 4, Operator::Compare(Comparison::AtLeast)),
    ("+", 5, Operator::Arithmetic(Arithmetic::Add)),
    ("-", 5, Operator::Arithmetic(Arithmetic::Subtract)),
    ("*", 6, Operator::Arithmetic(Arithmetic::Multiply)),
    ("/", 6, Operator::Arithmetic(Arithmetic::Divide)),
    ("%", 6, Operator::Arithmetic(Arithmetic::Remainder)),
];

/// The tokens end with [`TokenKind::End`].
pub(super) fn parse(tokens: &[Token]) -> Result<Block, Stop> {
    let (mut parser, mut block) = (Parser { tokens, at: 0, depth: 0 }, Block::default());
    while *parser.peek(0) != TokenKind::End {
        parser.item(&mut block)?;
    }
    Ok(block)
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
}

type Parsed<T> = Result<T, Stop>;

impl Nesting for Parser<'_> {
    fn site(&self) -> Site {
        self.tokens[self.at].site
    }

    fn depth(&mut self) -> &mut usize {
        &mut self.depth
    }
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a TokenKind {
        self.tokens.get(self.at + ahead).map_or(&TokenKind::End, |token| &token.kind)
    }

    fn since(&self, start: Site) -> Site {
        start.to(self.tokens[self.at - 1].site)
    }

    fn is_at(&self, ahead: usize, mark: &str) -> bool {
        matches!(self.peek(ahead), TokenKind::Reserved(own) if *own == mark)
    }

    fn take(&mut self, mark: &str) -> bool {
        let is_there = self.is_at(0, mark);
        self.at += usize::from(is_there);
        is_there
    }

    fn expected(&self, what: &str) -> Stop {
        let place =
            if *self.peek(0) == TokenKind::End { "after this, but the text ends" } else { "here" };
        self.site().error(format!("expected {what} {place}"))
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn name(&mut self) -> Parsed<String> {
        let TokenKind::Name(name) = self.peek(0) else { return Err(self.expected("a name")) };
        self.at += 1;
        Ok(name.clone())
    }

    /// Items between commas, up to and with `end`.
    fn list<T>(&mut self, end: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            while self.take(",") {}
            if self.take(end) {
                return Ok(items);
            }
            items.push(item(self)?);
            if !self.is_at(0, ",") && !self.is_at(0, end) {
                return Err(self.expected(&format!("`,` or `{end}`")));
            }
        }
    }

    /// Bare braces make no scope, so what they hold goes into the same block.
    fn item(&mut self, block: &mut Block) -> Parsed<()> {
        if self.take("{") {
            while !self.take("}") {
                if *self.peek(0) == TokenKind::End {
                    return Err(self.expected("`}`"));
                }
                self.nested(|parser| parser.item(block))?;
            }
        } else if self.take("module") {
            let (name, parameters) = (self.name()?, self.parameters()?);
            block.modules.insert(name, Module { parameters, body: self.body()? });
        } else if self.take("function") {
            let (name, parameters) = (self.name()?, self.parameters()?);
            self.expect("=")?;
            block.functions.insert(name, Function { parameters, body: self.expression()? });
            self.expect(";")?;
        } else if self.is_at(1, "=") {
            self.assignment(block)?;
        } else if !self.take(";") {
            block.statements.extend(self.statement()?);
        }
        Ok(())
    }

    fn body(&mut self) -> Parsed<Block> {
        let mut block = Block::default();
        self.nested(|parser| parser.item(&mut block))?;
        Ok(block)
    }

    fn assignment(&mut self, block: &mut Block) -> Parsed<()> {
        let (start, binding) = (self.site(), self.argument()?);
        self.expect(";")?;
        let site = self.since(start);
        match block.assignments.iter_mut().find(|(earlier, _)| earlier.name == binding.name) {
            Some(earlier) => *earlier = (binding, site),
            None => block.assignments.push((binding, site)),
        }
        if block.assignments.len() > limits::VARIABLES {
            return Err(site.too_many("variables in one scope", limits::VARIABLES));
        }
        Ok(())
    }

    /// `None` for one marked `*`, which is not even counted among children.
    fn statement(&mut self) -> Parsed<Option<Statement>> {
        let (start, mut modifiers) = (self.site(), String::new());
        while let Some(modifier) = ["!", "#", "%", "*"].into_iter().find(|mark| self.take(mark)) {
            modifiers.push_str(modifier);
        }
        let head = self.site();
        let name = match ["if", "for", "let"].into_iter().find(|keyword| self.take(keyword)) {
            Some(keyword) => keyword.into(),
            None => self.name().map_err(|_| self.expected("a statement"))?,
        };
        let (arguments, head) = (self.arguments()?, self.since(head));
        if matches!(
            self.peek(0),
            TokenKind::End | TokenKind::Reserved("}" | "module" | "function" | "else")
        ) || self.is_at(1, "=")
        {
            return Err(head.error("expected `;` after this"));
        }
        let children = self.body()?;
        let otherwise = (name == "if" && self.take("else")).then(|| self.body()).transpose()?;
        let whole = self.since(start);
        let [is_background, is_root, is_disabled] =
            ['%', '!', '*'].map(|mark| modifiers.contains(mark));
        let statement =
            Statement { name, arguments, children, otherwise, is_background, is_root, head, whole };
        Ok((!is_disabled).then_some(statement))
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        self.expect("(")?;
        self.list(")", |parser| {
            Ok((parser.name()?, parser.take("=").then(|| parser.expression()).transpose()?))
        })
    }

    fn arguments(&mut self) -> Parsed<Vec<Binding>> {
        self.expect("(")?;
        self.list(")", Self::argument)
    }

    fn argument(&mut self) -> Parsed<Binding> {
        let name = if self.is_at(1, "=") { self.name()? } else { String::new() };
        self.at += usize::from(!name.is_empty());
        Ok(Binding { name, value: self.expression()? })
    }

    fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Self::open_expression)
    }

    fn open_expression(&mut self) -> Parsed<Expr> {
        if self.take("function") {
            let function = Function { parameters: self.parameters()?, body: self.expression()? };
            return Ok(Expr::Function(Box::new(function)));
        }
        if self.take("let") {
            return Ok(Expr::Let(self.arguments()?, Box::new(self.expression()?)));
        }
        if let TokenKind::Name(name) = self.peek(0)
            && matches!(name.as_str(), "assert" | "echo")
            && self.is_at(1, "(")
        {
            self.at += 1;
            let arguments = self.arguments()?;
            let is_last = matches!(self.peek(0), TokenKind::Reserved(";" | ")" | "]" | "," | ":"));
            let rest = if is_last { Expr::Undefined } else { self.expression()? };
            return Ok(if name == "echo" { rest } else { Expr::Assert(arguments, Box::new(rest)) });
        }
        let condition = self.binary(0)?;
        if !self.take("?") {
            return Ok(condition);
        }
        let (yes, (), no) = (self.expression()?, self.expect(":")?, self.expression()?);
        Ok(Expr::Choice(Box::new([condition, yes, no])))
    }

    fn binary(&mut self, tighter_than: u8) -> Parsed<Expr> {
        let mut left = self.nested(Self::unary)?;
        while let Some((_, level, operator)) =
            OPERATORS.into_iter().find(|&(mark, level, _)| level > tighter_than && self.take(mark))
        {
            self.deepen()?;
            let right = self.nested(|parser| parser.binary(level))?;
            left = Expr::Binary(operator, Box::new(left), Box::new(right));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        if let Some(sign) = ["+", "-", "!"].into_iter().find(|sign| self.take(sign)) {
            return Ok(match (sign, self.nested(Self::unary)?) {
                ("-", operand) => Expr::Negate(Box::new(operand)),
                ("!", operand) => Expr::Not(Box::new(operand)),
                (_, operand) => operand,
            });
        }
        let base = self.postfix()?;
        if !self.take("^") {
            return Ok(base);
        }
        let power = Operator::Arithmetic(Arithmetic::Power);
        Ok(Expr::Binary(power, Box::new(base), Box::new(self.nested(Self::unary)?)))
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let mut value = self.primary()?;
        while let Some(mark) = ["(", "[", "."].into_iter().find(|mark| self.take(mark)) {
            self.deepen()?;
            value = match mark {
                "(" => Expr::Call(Box::new(value), self.list(")", Self::argument)?),
                "[" => Expr::Index(Box::new(value), Box::new(self.closed_by("]")?)),
                _ => Expr::Member(Box::new(value), self.name()?),
            };
        }
        Ok(value)
    }

    fn closed_by(&mut self, mark: &str) -> Parsed<Expr> {
        let inner = self.expression()?;
        self.expect(mark).map(|()| inner)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        if self.take("(") {
            return self.closed_by(")");
        }
        if self.take("[") {
            return self.list_or_range();
        }
        let value = match self.peek(0) {
            TokenKind::Number(number) => Expr::Number(number.clone().into()),
            TokenKind::Text(text) => Expr::Text(text.clone()),
            TokenKind::Name(name) => Expr::Variable(name.clone()),
            TokenKind::Reserved(truth @ ("true" | "false")) => Expr::Boolean(*truth == "true"),
            TokenKind::Reserved("undef") => Expr::Undefined,
            _ => return Err(self.expected("a value")),
        };
        self.at += 1;
        Ok(value)
    }

    fn list_or_range(&mut self) -> Parsed<Expr> {
        if self.is_at(0, "]") || self.is_at(0, ",") {
            return self.list("]", Self::element).map(Expr::List);
        }
        let first = self.element()?;
        if self.take(":") {
            let second = Box::new(self.expression()?);
            let third = self.take(":").then(|| self.expression().map(Box::new)).transpose()?;
            self.expect("]")?;
            return Ok(match third {
                Some(end) => Expr::Range(Box::new(first), Some(second), end),
                None => Expr::Range(Box::new(first), None, second),
            });
        }
        if !self.is_at(0, "]") && !self.is_at(0, ",") {
            return Err(self.expected("`,` or `]`"));
        }
        Ok(Expr::List(std::iter::once(first).chain(self.list("]", Self::element)?).collect()))
    }

    fn element(&mut self) -> Parsed<Expr> {
        let inner = |parser: &mut Self| parser.nested(Self::element).map(Box::new);
        if self.take("for") {
            self.comprehension()
        } else if self.take("each") {
            Ok(Expr::Each(inner(self)?))
        } else if self.take("let") {
            Ok(Expr::Let(self.arguments()?, inner(self)?))
        } else if self.take("if") {
            self.expect("(")?;
            let (condition, yes) = (Box::new(self.closed_by(")")?), inner(self)?);
            Ok(Expr::If(condition, yes, self.take("else").then(|| inner(self)).transpose()?))
        } else if self.is_at(0, "(")
            && matches!(self.peek(1), TokenKind::Reserved("for" | "each" | "if"))
        {
            self.at += 1;
            let element = inner(self)?;
            self.expect(")").map(|()| *element)
        } else {
            self.expression()
        }
    }

    fn comprehension(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let mut start = Vec::new();
        while !self.is_at(0, ")") && !self.is_at(0, ";") {
            start.push(self.argument()?);
            if !self.take(",") {
                break;
            }
        }
        if !self.take(";") {
            self.expect(")")?;
            return Ok(Expr::For(start, Box::new(self.nested(Self::element)?)));
        }
        let (condition, next) = (Box::new(self.closed_by(";")?), self.list(")", Self::argument)?);
        Ok(Expr::Loop { start, condition, next, body: Box::new(self.nested(Self::element)?) })
    }
}
