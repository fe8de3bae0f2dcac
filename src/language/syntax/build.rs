//! Builds the tree from pest's pairs, climbing precedence and resolving local names.

use std::iter::Peekable;
use std::rc::Rc;

use pest::iterators::{Pair, Pairs};

use super::operator::{self, Infix, Level, Side};
use super::{
    Assignment, Binary, Expr, Function, Kind, MAX_NESTING, Rule, Slot, Span, Statement, Summand,
    SyntaxError, Variable, fault, literal, with_stack,
};

pub(super) type Built<T> = Result<T, SyntaxError>;
pub(super) type Tokens<'i> = Peekable<Pairs<'i, Rule>>;

/// A bound on precedence: operators above it bind, and those at it if they group to the right.
#[derive(Clone, Copy)]
struct Floor(Level, Side);

impl Floor {
    fn admits(self, level: Level) -> bool {
        level > self.0 || (level == self.0 && self.1 == Side::Right)
    }
}

pub(super) struct Builder<'t> {
    pub(super) text: &'t str,
    /// Where in `text` the input that pest saw begins.
    pub(super) base: usize,
    /// The names in each enclosing function or `for` loop, innermost last.
    pub(super) scopes: Vec<Vec<Rc<str>>>,
    depth: usize,
}

impl<'t> Builder<'t> {
    pub(super) fn new(text: &'t str, base: usize) -> Self {
        Self { text, base, scopes: Vec::new(), depth: 0 }
    }

    pub(super) fn span(&self, pair: &Pair<Rule>) -> Span {
        let span = pair.as_span();
        Span { start: self.base + span.start(), end: self.base + span.end() }
    }

    pub(super) fn statement(&mut self, pair: Pair<Rule>) -> Built<Option<Statement>> {
        let next = self.span(&pair).end;
        let mut tokens = pair.into_inner().peekable();
        while tokens.next_if(|token| token.as_rule() == Rule::shebang).is_some() {}
        let Some(first) = tokens.peek().filter(|token| token.as_rule() != Rule::EOI) else {
            return Ok(None);
        };
        let start = self.span(first).start;
        let items = self.items(&mut tokens, start)?;
        let ending = tokens.next();
        if let Some(token) = ending.as_ref().filter(|token| token.as_rule() == Rule::missing) {
            return Err(self.expected(token, "the end of the statement"));
        }
        let silent = ending.is_some_and(|token| token.as_rule() == Rule::semicolon);
        Ok(Some(Statement { expr: Self::joined(items, start), silent, next }))
    }

    /// Expressions between commas, with null in an empty place; none at all if there is nothing.
    pub(super) fn items(&mut self, tokens: &mut Tokens, start: usize) -> Built<Vec<Expr>> {
        let null = |at| Expr { kind: Kind::Null, span: Span { start: at, end: at } };
        let mut items = Vec::new();
        let mut place = start;
        loop {
            let item = match tokens.next_if(|token| token.as_rule() == Rule::expression) {
                Some(pair) => Some(self.expression(pair)?),
                None => None,
            };
            let Some(comma) = tokens.next_if(|token| token.as_rule() == Rule::comma) else {
                items.extend(item.or_else(|| (!items.is_empty()).then(|| null(place))));
                return Ok(items);
            };
            items.push(item.unwrap_or_else(|| null(place)));
            place = self.span(&comma).end;
        }
    }

    /// What items mean with no bracket of their own: null, the one item, or a sequence.
    pub(super) fn joined(mut items: Vec<Expr>, start: usize) -> Expr {
        if let [first, .., last] = items.as_slice() {
            return Expr { span: first.span.to(last.span), kind: Kind::Sequence(items) };
        }
        items.pop().unwrap_or(Expr { kind: Kind::Null, span: Span { start, end: start } })
    }

    pub(super) fn expression(&mut self, pair: Pair<Rule>) -> Built<Expr> {
        let start = self.span(&pair).start;
        self.climb(&mut pair.into_inner().peekable(), Floor(Level::Loosest, Side::Left), start)
    }

    /// An operand and the operators after it that bind above the floor.
    fn climb(&mut self, tokens: &mut Tokens, floor: Floor, start: usize) -> Built<Expr> {
        if self.depth >= MAX_NESTING {
            return Err(SyntaxError::too_deep(fault::first_token(self.text, start)));
        }
        self.depth += 1;
        let expr = with_stack(|| {
            let mut left = self.operand(tokens, floor, start)?;
            while tokens.peek().is_some_and(|token| floor.admits(Self::level(token))) {
                left = self.extend(left, tokens)?;
            }
            Ok(left)
        });
        self.depth -= 1;
        expr
    }

    /// How tightly a token binds to the operand before it.
    fn level(token: &Pair<Rule>) -> Level {
        match token.as_rule() {
            Rule::infix => operator::infix(token.as_str()).1,
            Rule::postfix => operator::postfix(token.as_str()).1,
            Rule::plain_terms => Level::Sum,
            Rule::superscript => Level::Power,
            Rule::brackets => Level::Bracket,
            _ => Level::Application,
        }
    }

    fn operand(&mut self, tokens: &mut Tokens, floor: Floor, start: usize) -> Built<Expr> {
        let Some(token) = tokens.next() else {
            return Err(fault::unexpected(self.text, start, "an expression"));
        };
        if !matches!(token.as_rule(), Rule::prefix | Rule::negation) {
            return self.primary(token);
        }
        let span = self.span(&token);
        let (operator, level) = operator::prefix(token.as_str());
        // After a tighter operator a prefix takes that operator's level: 2^-1*4 is (2^-1)*4.
        let floor = if floor.admits(level) { Floor(level, Side::Left) } else { floor };
        let operand = self.climb(tokens, floor, span.end)?;
        Ok(Expr { span: span.to(operand.span), kind: Kind::Unary(operator, Box::new(operand)) })
    }

    /// Applies the operator that comes next to `left`.
    fn extend(&mut self, left: Expr, tokens: &mut Tokens) -> Built<Expr> {
        let is_operator = |token: &Pair<Rule>| {
            use Rule::{infix, plain_terms, postfix, superscript};
            matches!(token.as_rule(), infix | postfix | superscript | plain_terms)
        };
        let Some(token) = tokens.next_if(is_operator) else {
            let right = match tokens.next_if(|token| token.as_rule() == Rule::brackets) {
                Some(brackets) => self.primary(brackets)?,
                None => {
                    self.climb(tokens, Floor(Level::Application, Side::Right), left.span.end)?
                }
            };
            if self.text[left.span.end..right.span.start].contains(['\n', '\r']) {
                let span = fault::first_token(self.text, right.span.start);
                return Err(SyntaxError::new("nothing joins this line to the one before", span)
                    .with_help("end that line with a semicolon, a comma or an operator"));
            }
            let span = left.span.to(right.span);
            return Ok(Expr { span, kind: Kind::Apply(Box::new(left), Box::new(right)) });
        };
        let at = self.span(&token);
        let span = left.span.to(at);
        let kind = match token.as_rule() {
            Rule::infix => return self.infix(left, &token, tokens),
            Rule::plain_terms => Self::sum(left, Summand::Plain(Box::new(self.plain_terms(at)?))),
            Rule::superscript => {
                let kind = Kind::Integer(literal::superscript(token.as_str(), at)?);
                Kind::Binary(Binary::Power, Box::new(left), Box::new(Expr { kind, span: at }))
            }
            _ => Kind::Unary(operator::postfix(token.as_str()).0, Box::new(left)),
        };
        Ok(Expr { kind, span })
    }

    fn infix(&mut self, mut left: Expr, token: &Pair<Rule>, tokens: &mut Tokens) -> Built<Expr> {
        let at = self.span(token);
        let (meaning, level, side) = operator::infix(token.as_str());
        let floor = Floor(level, side);
        match meaning {
            Infix::Arrow => return self.function(&left, tokens, floor),
            Infix::Declare if left.kind.names_a_method() => {}
            Infix::Declare => self.declare(&mut left)?,
            Infix::Assign(_) => Self::check_target(&left)?,
            Infix::Binary(_) | Infix::Field(_) => {}
        }
        let right = self.climb(tokens, floor, at.end)?;
        let span = left.span.to(right.span);
        let assign = |target, value, operator, declares| {
            Kind::Assign(Box::new(Assignment { target, value, operator, declares }))
        };
        let kind = match meaning {
            Infix::Binary(Binary::Add) => Self::sum(left, Summand::Plus(right)),
            Infix::Binary(Binary::Subtract) => Self::sum(left, Summand::Minus(right)),
            Infix::Binary(operator @ (Binary::Range | Binary::RangeBelow)) => {
                let locals = self.locals_numbered_like(&left);
                let kind = Kind::Binary(operator, Box::new(left), Box::new(right));
                if locals.is_empty() {
                    kind
                } else {
                    Kind::LocalRange(locals, Box::new(Expr { kind, span }))
                }
            }
            Infix::Binary(operator) => Kind::Binary(operator, Box::new(left), Box::new(right)),
            Infix::Field(operator) => {
                Kind::Binary(operator, Box::new(left), Box::new(Self::field_name(&right)?))
            }
            Infix::Assign(operator) => assign(left, right, operator, false),
            _ => assign(left, right, None, true),
        };
        Ok(Expr { kind, span })
    }

    /// The global symbol that the name after a dot stands for.
    fn field_name(written: &Expr) -> Built<Expr> {
        let Kind::Variable(Variable { name, .. }) = &written.kind else {
            return Err(SyntaxError::new("a name must follow the dot", written.span)
                .with_help("H.name is a value in a hash table; a product is written with *"));
        };
        let kind = Kind::Quote(Variable { name: Rc::clone(name), local: None });
        Ok(Expr { kind, span: written.span })
    }

    /// The visible locals that share the stem of a numbered name such as `f1`.
    fn locals_numbered_like(&self, expr: &Expr) -> Vec<Variable> {
        let stem = |name: &str| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            (stem != name).then(|| stem.to_string())
        };
        let Kind::Variable(Variable { name, .. }) = &expr.kind else { return Vec::new() };
        let alike = |known: &&Rc<str>| stem(known).is_some_and(|known| Some(known) == stem(name));
        self.scopes
            .iter()
            .flatten()
            .filter(alike)
            .map(|known| self.resolve(Rc::clone(known)))
            .collect()
    }

    fn sum(left: Expr, summand: Summand) -> Kind {
        let span = left.span;
        match left.into_kind() {
            Kind::Sum(first, mut rest) => {
                rest.push(summand);
                Kind::Sum(first, rest)
            }
            kind => Kind::Sum(Box::new(Expr { kind, span }), vec![summand]),
        }
    }

    fn function(&mut self, left: &Expr, tokens: &mut Tokens, floor: Floor) -> Built<Expr> {
        let (parameters, arity) = match &left.kind {
            Kind::Group(inner) => (std::slice::from_ref(&**inner), Some(1)),
            Kind::Sequence(items) => (items.as_slice(), Some(items.len())),
            _ => (std::slice::from_ref(left), None),
        };
        let names = parameters.iter().map(|parameter| match &parameter.kind {
            Kind::Variable(variable) => Ok(Rc::clone(&variable.name)),
            _ => Err(SyntaxError::new("a parameter must be a name", parameter.span).with_help(
                "a function after an operator needs parentheses, as in L / (n -> n + 1)",
            )),
        });
        self.scopes.push(names.collect::<Built<_>>()?);
        let body = self.climb(tokens, floor, left.span.end)?;
        let slots = self.scopes.pop().map_or(0, |names| names.len());
        let span = left.span.to(body.span);
        Ok(Expr { kind: Kind::Function(Rc::new(Function { arity, slots, body, span })), span })
    }

    fn check_target(target: &Expr) -> Built<()> {
        match &target.kind {
            Kind::Variable(_) | Kind::Binary(Binary::Subscript | Binary::Item, ..) => Ok(()),
            // Macaulay2 can be told a resolution; the evaluator says that mgd cannot.
            Kind::Apply(function, _) if matches!(&function.kind, Kind::Variable(name) if matches!(&*name.name, "res" | "resolution")) => {
                Ok(())
            }
            Kind::Group(inner) => Self::check_target(inner),
            Kind::Sequence(items) => items.iter().try_for_each(Self::check_target),
            _ => Err(SyntaxError::new("only a name can be assigned to", target.span)
                .with_help("compare with ==; define a function as f = x -> ...")),
        }
    }

    /// Makes the names on the left of `:=` local from here on. At top level the evaluator does so.
    fn declare(&mut self, target: &mut Expr) -> Built<()> {
        match &mut target.kind {
            Kind::Variable(variable) => *variable = self.new_local(Rc::clone(&variable.name)),
            Kind::Group(inner) => self.declare(inner)?,
            Kind::Sequence(items) => items.iter_mut().try_for_each(|item| self.declare(item))?,
            _ => {
                return Err(SyntaxError::new("only a name can be declared with :=", target.span)
                    .with_help(
                        "define a function as f = x -> ..., and a method as f ZZ := n -> ...",
                    ));
            }
        }
        Ok(())
    }

    pub(super) fn new_local(&mut self, name: Rc<str>) -> Variable {
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(Rc::clone(&name));
        }
        self.resolve(name)
    }

    pub(super) fn resolve(&self, name: Rc<str>) -> Variable {
        let local = self.scopes.iter().rev().zip(0..).find_map(|(scope, hops)| {
            let index = scope.iter().rposition(|known| *known == name)?;
            Some(Slot { hops, index: index as u32 })
        });
        Variable { name, local }
    }

    /// The error for a `missing` token.
    pub(super) fn expected(&self, token: &Pair<Rule>, what: &str) -> SyntaxError {
        fault::unexpected(self.text, self.span(token).start, what)
    }
}
