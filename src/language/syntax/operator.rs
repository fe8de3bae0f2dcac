//! The operators, and Macaulay2's order of precedence among them.

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Loosest,
    Assignment,
    Output,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    Stack,
    Colon,
    Bar,
    BitXor,
    BitAnd,
    Range,
    Sum,
    Tensor,
    Bracket,
    Product,
    At,
    /// Prefix `#` takes a whole application.
    Length,
    Application,
    Composition,
    Star,
    Power,
    Factorial,
}

/// The operators that combine two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Option,
    /// `<-`
    Store,
    ShiftLeft,
    ShiftRight,
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    Same,
    NotSame,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Compare,
    Stack,
    Colon,
    Bar,
    BitXor,
    BitAnd,
    Range,
    RangeBelow,
    Add,
    Subtract,
    DirectSum,
    Tensor,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Map,
    Feed,
    At,
    Compose,
    Power,
    /// `^**`
    TensorPower,
    Subscript,
    Item,
    HasItem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Not,
    Length,
    Output,
    /// `>= n` and `> n`, the bounds on the twists of a sheaf.
    AtLeast,
    Above,
    /// Postfix `(*)`.
    AllTwists,
    /// Postfix `_*`.
    Components,
    /// Postfix `^*`.
    UpperStar,
    Tilde,
    Factorial,
}

/// What an infix token does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Infix {
    Binary(Binary),
    Assign(Option<Binary>),
    Declare,
    Arrow,
    /// `.` or `.?`: this operator, with the name after it as the key.
    Field(Binary),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

const BINARY: &[(&str, Binary, Level, Side)] = &[
    ("*", Binary::Multiply, Level::Product, Side::Left),
    ("^", Binary::Power, Level::Power, Side::Left),
    ("+", Binary::Add, Level::Sum, Side::Left),
    ("-", Binary::Subtract, Level::Sum, Side::Left),
    ("_", Binary::Subscript, Level::Power, Side::Left),
    ("/", Binary::Divide, Level::Product, Side::Left),
    ("=>", Binary::Option, Level::Assignment, Side::Right),
    ("<-", Binary::Store, Level::Assignment, Side::Right),
    (">>", Binary::ShiftRight, Level::Assignment, Side::Right),
    ("<<", Binary::ShiftLeft, Level::Output, Side::Left),
    ("or", Binary::Or, Level::Or, Side::Right),
    ("xor", Binary::Xor, Level::Xor, Side::Right),
    ("and", Binary::And, Level::And, Side::Right),
    ("==", Binary::Equal, Level::Comparison, Side::Right),
    ("!=", Binary::NotEqual, Level::Comparison, Side::Right),
    ("===", Binary::Same, Level::Comparison, Side::Right),
    ("=!=", Binary::NotSame, Level::Comparison, Side::Right),
    ("<", Binary::Less, Level::Comparison, Side::Right),
    ("<=", Binary::AtMost, Level::Comparison, Side::Right),
    (">", Binary::Greater, Level::Comparison, Side::Right),
    (">=", Binary::AtLeast, Level::Comparison, Side::Right),
    ("?", Binary::Compare, Level::Comparison, Side::Right),
    ("||", Binary::Stack, Level::Stack, Side::Left),
    (":", Binary::Colon, Level::Colon, Side::Right),
    ("|", Binary::Bar, Level::Bar, Side::Left),
    ("^^", Binary::BitXor, Level::BitXor, Side::Left),
    ("&", Binary::BitAnd, Level::BitAnd, Side::Left),
    ("..", Binary::Range, Level::Range, Side::Left),
    ("..<", Binary::RangeBelow, Level::Range, Side::Left),
    ("++", Binary::DirectSum, Level::Sum, Side::Left),
    ("**", Binary::Tensor, Level::Tensor, Side::Left),
    ("//", Binary::Quotient, Level::Product, Side::Left),
    ("%", Binary::Remainder, Level::Product, Side::Left),
    ("\\", Binary::Map, Level::Product, Side::Right),
    ("\\\\", Binary::Feed, Level::Product, Side::Right),
    ("@", Binary::At, Level::At, Side::Right),
    ("@@", Binary::Compose, Level::Composition, Side::Left),
    ("^**", Binary::TensorPower, Level::Power, Side::Left),
    ("#", Binary::Item, Level::Power, Side::Left),
    ("#?", Binary::HasItem, Level::Power, Side::Left),
];

impl Binary {
    pub(crate) fn symbol(self) -> &'static str {
        BINARY.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    /// Whether it binds more tightly than a call, as `^` and `_` do.
    pub(crate) fn is_tight(self) -> bool {
        matches!(
            self,
            Self::Power | Self::TensorPower | Self::Subscript | Self::Item | Self::HasItem
        )
    }
}

impl Unary {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "not",
            Self::Length => "#",
            Self::Output => "<<",
            Self::AtLeast => ">=",
            Self::Above => ">",
            Self::AllTwists => "(*)",
            Self::Components => "_*",
            Self::UpperStar => "^*",
            Self::Tilde => "~",
            Self::Factorial => "!",
        }
    }

    pub(crate) fn is_postfix(self) -> bool {
        matches!(
            self,
            Self::AllTwists | Self::Components | Self::UpperStar | Self::Tilde | Self::Factorial
        )
    }
}

/// The plain spelling of an operator pasted from typeset text.
fn plain(token: &str) -> &str {
    match token {
        "−" => "-",
        "·" | "⋅" | "×" | "∗" => "*",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        "→" => "->",
        "⇒" => "=>",
        other => other,
    }
}

pub(super) fn infix(token: &str) -> (Infix, Level, Side) {
    let token = plain(token);
    let binary = |token| BINARY.iter().find(|entry| entry.0 == token);
    if let Some(&(_, operator, level, side)) = binary(token) {
        return (Infix::Binary(operator), level, side);
    }
    let meaning = match token {
        ":=" => Infix::Declare,
        "->" => Infix::Arrow,
        "." => return (Infix::Field(Binary::Item), Level::Power, Side::Left),
        ".?" => return (Infix::Field(Binary::HasItem), Level::Power, Side::Left),
        _ => Infix::Assign(token.strip_suffix('=').and_then(binary).map(|entry| entry.1)),
    };
    (meaning, Level::Assignment, Side::Right)
}

pub(super) fn prefix(token: &str) -> (Unary, Level) {
    match plain(token) {
        "+" => (Unary::Plus, Level::Sum),
        "-" => (Unary::Minus, Level::Sum),
        "#" => (Unary::Length, Level::Length),
        ">=" => (Unary::AtLeast, Level::Comparison),
        ">" => (Unary::Above, Level::Comparison),
        "<<" => (Unary::Output, Level::Output),
        _ => (Unary::Not, Level::Not),
    }
}

pub(super) fn postfix(token: &str) -> (Unary, Level) {
    match token {
        "!" => (Unary::Factorial, Level::Factorial),
        "(*)" => (Unary::AllTwists, Level::Star),
        "_*" => (Unary::Components, Level::Star),
        "^*" => (Unary::UpperStar, Level::Star),
        _ => (Unary::Tilde, Level::Star),
    }
}
