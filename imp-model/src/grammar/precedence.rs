//! What a grammar says of its operators: where each stands, and how tightly it binds.

use crate::token_set::TokenSet;

/// One line of `%left`, `%right`, `%nonassoc`, `%prefix` or `%postfix`.
#[derive(Clone, Debug)]
pub struct PrecedenceLine {
    /// Which of them.
    pub fixity: Fixity,
    /// Its operators.
    pub tokens: TokenSet,
}

/// How tightly an alternative binds, if it is an operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Binding<Line = usize> {
    /// As the precedence lines say of its tokens.
    #[default]
    ByTokens,
    /// yacc gives it the line that has this position in [`Grammar::precedence`](super::Grammar::precedence). That line says how
    /// much its last operand takes.
    ByLine(Line),
    /// More tightly than the later alternatives of its rule. A chain of it nests to this side.
    ByOrder(Fixity),
}

/// Where an operator stands, and how a chain of them nests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// `(a + b) + c`
    Left,
    /// `a ^ (b ^ c)`
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// `- a`
    Prefix,
    /// `a !`
    Postfix,
}

impl Fixity {
    /// The one that a directive such as `%left` gives.
    pub fn of_directive(name: &str) -> Option<Self> {
        let all = [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix];
        all.into_iter().find(|fixity| fixity.directive() == name)
    }

    /// The directive that gives it.
    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Prefix => "%prefix",
            Self::Postfix => "%postfix",
        }
    }

    /// Whether it stands between two operands.
    pub fn is_infix(self) -> bool {
        !matches!(self, Self::Prefix | Self::Postfix)
    }
}
