//! From VectorScript's tokens to its syntax tree, by recursive descent.

use super::lexer::{Token, TokenKind};
use super::syntax::{Action, Call, Designator, Expr, Operator, Routine, Statement, Type, Variable};
use crate::program::run::number::{Arithmetic, Comparison};
use crate::program::source::nesting::Nesting;
use crate::program::source::{Site, Stop};

/// From the loosest to the tightest. As in Pascal, `AND` binds like a product.
const OPERATORS: [(&str, u8, Operator); 18] = [
    ("=", 1, Operator::Compare(Comparison::Equal)),
    ("<>", 1, Operator::Compare(Comparison::Unequal)),
    ("<", 1, Operator::Compare(Comparison::Less)),
    ("<=", 1, Operator::Compare(Comparison::AtMost)),
    (">", 1, Operator::Compare(Comparison::Greater)),
    (">=", 1, Operator::Compare(Comparison::AtLeast)),
    ("+", 2, Operator::Arithmetic(Arithmetic::Add)),
    ("-", 2, Operator::Arithmetic(Arithmetic::Subtract)),
    ("or", 2, Operator::Or(false)),
    ("|", 2, Operator::Or(true)),
    ("*", 3, Operator::Arithmetic(Arithmetic::Multiply)),
    ("/", 3, Operator::Arithmetic(Arithmetic::Divide)),
    ("div", 3, Operator::Quotient),
    ("mod", 3, Operator::Arithmetic(Arithmetic::Remainder)),
    ("and", 3, Operator::And(false)),
    ("&", 3, Operator::And(true)),
    ("^", 4, Operator::Arithmetic(Arithmetic::Power)),
    ("**", 4, Operator::Arithmetic(Arithmetic::Power)),
];

/// Takes procedures with `Run`, the paper's `BEGIN ... END.`, and bare statements alike.
pub(super) fn parse(tokens: &[Token]) -> Result<Routine, Stop> {
    let (mut parser, mut script) = (Parser { tokens, at: 0, depth: 0 }, Routine::default());
    while *parser.peek() != TokenKind::End {
        parser.declarations(&mut script)?;
        script.body.extend(parser.statement()?);
        if let Some(construct) = parser.is_at(".").then(|| parser.unread_construct()).flatten() {
            return Err(Stop::Unsupported(parser.site(), construct));
        }
        if *parser.peek() != TokenKind::End && !parser.take(".") {
            parser.expect(";")?;
        }
    }
    if let (Some(routine), []) = (script.routines.last(), script.body.as_slice()) {
        return Err(parser
            .site()
            .error(format!("nothing is run; add `Run({});` after this", routine.name)));
    }
    Ok(script)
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
    fn peek(&self) -> &'a TokenKind {
        &self.tokens[self.at].kind
    }

    fn is_at(&self, mark: &str) -> bool {
        matches!(self.peek(), TokenKind::Reserved(own) if *own == mark)
    }

    fn take(&mut self, mark: &str) -> bool {
        let is_there = self.is_at(mark);
        self.at += usize::from(is_there);
        is_there
    }

    /// Something of the language that is not read here, if the text stops at one.
    fn unread_construct(&self) -> Option<String> {
        const WORDS: [&str; 9] =
            ["label", "goto", "with", "forward", "external", "uses", "structure", "record", "in"];
        let kind = |at: Option<usize>| Some(&self.tokens.get(at?)?.kind);
        let near = [self.at.checked_sub(1), Some(self.at), Some(self.at + 1)].map(kind);
        Some(match near {
            [Some(TokenKind::Name(word)), ..] | [_, Some(TokenKind::Name(word)), _]
                if WORDS.contains(&word.as_str()) =>
            {
                format!("`{}`", word.to_uppercase())
            }
            [
                Some(TokenKind::Name(_) | TokenKind::Reserved("]")),
                Some(TokenKind::Reserved(".")),
                Some(TokenKind::Name(_)),
            ] => "a field of a structure".into(),
            [Some(TokenKind::Reserved("]")), Some(TokenKind::Reserved("[")), _] => {
                "an index of an element".into()
            }
            _ => return None,
        })
    }

    fn expected(&self, what: &str) -> Stop {
        if let Some(construct) = self.unread_construct() {
            return Stop::Unsupported(self.site(), construct);
        }
        let place =
            if *self.peek() == TokenKind::End { "after this, but the text ends" } else { "here" };
        self.site().error(format!("expected {what} {place}"))
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.take(mark) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", mark.to_uppercase())))
        }
    }

    fn is_at_name(&self) -> bool {
        matches!(self.peek(), TokenKind::Name(_))
    }

    fn name(&mut self) -> Parsed<String> {
        let TokenKind::Name(name) = self.peek() else { return Err(self.expected("a name")) };
        self.at += 1;
        Ok(name.clone())
    }

    /// One or more items between commas, and then `end`.
    fn list<T>(&mut self, end: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        if self.take(end) { Ok(items) } else { Err(self.expected(&format!("`,` or `{end}`"))) }
    }

    fn declarations(&mut self, routine: &mut Routine) -> Parsed<()> {
        loop {
            if self.take("const") {
                while self.is_at_name() {
                    let (site, name, ()) = (self.site(), self.name()?, self.expect("=")?);
                    routine.constants.push((name, self.closed_by(";")?, site));
                }
            } else if self.take("var") {
                while self.is_at_name() {
                    routine.variables.extend(self.variables(false)?);
                    self.expect(";")?;
                }
            } else if self.is_at("procedure") || self.is_at("function") {
                routine.routines.push(self.nested(Self::routine)?);
            } else if self.is_at("type") {
                return Err(Stop::Unsupported(self.site(), "`TYPE`".into()));
            } else {
                return Ok(());
            }
        }
    }

    fn variables(&mut self, is_reference: bool) -> Parsed<Vec<Variable>> {
        let (names, kind) = (self.list(":", Self::name)?, self.kind()?);
        Ok(names.into_iter().map(|name| Variable { name, kind, is_reference }).collect())
    }

    fn kind(&mut self) -> Parsed<Type> {
        if self.take("array") || self.take("dynarray") {
            while !self.take("of") {
                if matches!(self.peek(), TokenKind::End | TokenKind::Reserved(";")) {
                    return Err(self.expected("`OF`"));
                }
                self.at += 1;
            }
        }
        let site = self.site();
        if self.is_at("array") || self.is_at("dynarray") {
            return Err(Stop::Unsupported(site, "an array of arrays".into()));
        }
        Ok(match self.name()?.as_str() {
            "integer" | "longint" => Type::Integer,
            "real" => Type::Real,
            "boolean" => Type::Boolean,
            "handle" => Type::Handle,
            "string" if self.is_at("[") => {
                return Err(Stop::Unsupported(site, "a string of a set length".into()));
            }
            "string" | "char" => Type::Text,
            other => return Err(Stop::Unsupported(site, format!("the type `{other}`"))),
        })
    }

    fn routine(&mut self) -> Parsed<Routine> {
        let is_function = !self.take("procedure") && self.take("function");
        let mut routine = Routine { name: self.name()?, is_function, ..Routine::default() };
        if self.take("(") {
            while !self.take(")") {
                if self.is_at("procedure") || self.is_at("function") {
                    return Err(Stop::Unsupported(self.site(), "a routine as a parameter".into()));
                }
                let is_reference = self.take("var");
                routine.parameters.extend(self.variables(is_reference)?);
                self.take(";");
            }
        }
        if is_function {
            self.expect(":")?;
            routine.variables.push(Variable {
                name: routine.name.clone(),
                kind: self.kind()?,
                is_reference: false,
            });
        }
        self.expect(";")?;
        self.declarations(&mut routine)?;
        self.expect("begin")?;
        routine.body = self.statements_until("end")?;
        if !self.take(".") {
            self.expect(";")?;
        }
        Ok(routine)
    }

    fn statements_until(&mut self, end: &str) -> Parsed<Vec<Statement>> {
        let mut body = self.statement()?;
        while self.take(";") {
            body.extend(self.statement()?);
        }
        if self.take(end) {
            Ok(body)
        } else {
            Err(self.expected(&format!("`;` or `{}`", end.to_uppercase())))
        }
    }

    /// None for an empty statement, and several for a compound one.
    fn statement(&mut self) -> Parsed<Vec<Statement>> {
        let start = self.site();
        if self.take("begin") {
            return self.nested(|parser| parser.statements_until("end"));
        }
        let Some(action) = self.nested(Self::action)? else { return Ok(Vec::new()) };
        let last = if self.is_at(";") { self.at } else { self.at - 1 };
        Ok(vec![Statement { action, site: start.to(self.tokens[last].site) }])
    }

    fn action(&mut self) -> Parsed<Option<Action>> {
        Ok(Some(if self.take("if") {
            let (condition, yes) = (self.closed_by("then")?, self.statement()?);
            Action::If(
                condition,
                yes,
                if self.take("else") { self.statement()? } else { Vec::new() },
            )
        } else if self.take("for") {
            let (counter, (), from) = (self.designator()?, self.expect(":=")?, self.expression()?);
            let step = if self.take("downto") { -1 } else { self.expect("to").map(|()| 1)? };
            Action::For { counter, from, step, to: self.closed_by("do")?, body: self.statement()? }
        } else if self.take("while") {
            Action::While(self.closed_by("do")?, self.statement()?)
        } else if self.take("repeat") {
            Action::Repeat(self.statements_until("until")?, self.expression()?)
        } else if self.take("case") {
            self.case()?
        } else if self.is_at_name() {
            self.simple_action()?
        } else {
            return Ok(None);
        }))
    }

    fn simple_action(&mut self) -> Parsed<Action> {
        let site = self.site();
        Ok(match self.reference()? {
            Expr::Call(call) => Action::Call(call),
            Expr::Designator(designator, _) if self.take(":=") => {
                Action::Assign(designator, self.expression()?)
            }
            Expr::Designator(Designator { name, .. }, _) if name == "allocate" => {
                return Err(Stop::Unsupported(site, "`ALLOCATE`".into()));
            }
            Expr::Designator(Designator { name, indices }, spelling)
                if indices.is_empty() && !self.is_at("=") =>
            {
                Action::Call(Call { name, spelling, arguments: Vec::new() })
            }
            _ => return Err(self.expected("`:=`")),
        })
    }

    fn case(&mut self) -> Parsed<Action> {
        let (subject, mut arms) = (self.closed_by("of")?, Vec::new());
        while !self.take("end") {
            if self.take("otherwise") {
                self.take(":");
                return Ok(Action::Case(subject, arms, self.statements_until("end")?));
            }
            let labels = self.list(":", |parser| {
                Ok((
                    parser.expression()?,
                    parser.take("..").then(|| parser.expression()).transpose()?,
                ))
            })?;
            arms.push((labels, self.statement()?));
            self.take(";");
        }
        Ok(Action::Case(subject, arms, Vec::new()))
    }

    fn designator(&mut self) -> Parsed<Designator> {
        let name = self.name()?;
        Ok(Designator {
            name,
            indices: if self.take("[") { self.list("]", Self::expression)? } else { Vec::new() },
        })
    }

    fn reference(&mut self) -> Parsed<Expr> {
        let (spelling, designator) = (self.tokens[self.at].spelling.clone(), self.designator()?);
        if !designator.indices.is_empty() || !self.take("(") {
            return Ok(Expr::Designator(designator, spelling));
        }
        let arguments = if self.take(")") { Vec::new() } else { self.list(")", Self::argument)? };
        Ok(Expr::Call(Call { name: designator.name, spelling, arguments }))
    }

    /// Text output may give a width and a number of decimals after colons.
    fn argument(&mut self) -> Parsed<Expr> {
        let argument = self.expression()?;
        while self.take(":") {
            self.expression()?;
        }
        Ok(argument)
    }

    fn closed_by(&mut self, mark: &str) -> Parsed<Expr> {
        let inner = self.expression()?;
        self.expect(mark).map(|()| inner)
    }

    fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.binary(0))
    }

    fn binary(&mut self, tighter_than: u8) -> Parsed<Expr> {
        let mut left = self.operand()?;
        while let Some((_, level, operator)) =
            OPERATORS.into_iter().find(|&(mark, level, _)| level > tighter_than && self.take(mark))
        {
            if level == 4
                && matches!(
                    left,
                    Expr::Negate(_) | Expr::Binary(Operator::Arithmetic(Arithmetic::Power), ..)
                )
            {
                return Err(Stop::Unsupported(
                    self.site(),
                    "a power of a negation or of a power".into(),
                ));
            }
            self.deepen()?;
            let right = self.nested(|parser| parser.binary(level))?;
            left = Expr::Binary(operator, Box::new(left), Box::new(right));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expr> {
        if let Some(mark) = ["+", "-", "not", "#"].into_iter().find(|mark| self.take(mark)) {
            let operand = Box::new(self.nested(Self::operand)?);
            return Ok(match mark {
                "-" => Expr::Negate(operand),
                "not" => Expr::Not(operand),
                "#" => Expr::Angle(operand),
                _ => *operand,
            });
        }
        if self.take("(") {
            return self.closed_by(")").map(|inner| Expr::Bracketed(Box::new(inner)));
        }
        let value = match self.peek() {
            TokenKind::Name(_) => return self.reference(),
            TokenKind::Number(number) => Expr::Number(number.clone().into()),
            TokenKind::Text(text) => Expr::Text(text.clone()),
            TokenKind::Reserved(truth @ ("true" | "false")) => Expr::Boolean(*truth == "true"),
            TokenKind::Reserved("nil") => Expr::Nil,
            _ => return Err(self.expected("a value")),
        };
        self.at += 1;
        Ok(value)
    }
}
