//! A grammar as static data: its names, its comments, and the plan that the table engine runs.

use crate::lexer::Scan;

/// A kind of token, or one of the other things that a lexer finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(pub u16);

impl TokenId {
    /// The end of input.
    pub const END: Self = Self(0);
    /// The opening of the first kind of comment. The others follow, and no token does.
    pub const COMMENT: Self = Self(0x3F00);
    /// A match of `%skip`.
    pub const SKIP: Self = Self(0x3FFE);
    /// Text that is no token.
    pub const INVALID: Self = Self(0x3FFF);
}

/// A rule as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u16);

/// An alternative as written, counted through the whole grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AltId(pub u16);

/// A rule of the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NontermId(pub u16);

/// One of a production's variables, which hold the places where nodes begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u16);

/// A set of tokens: token `n` is bit `n % 64` of word `n / 64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenSet(pub &'static [u64]);

impl TokenSet {
    #[inline]
    pub(crate) fn contains(self, token: TokenId) -> bool {
        let index = token.0 as usize / 64;
        index < self.0.len() && self.0[index] >> (token.0 % 64) & 1 == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = TokenId> {
        (0..self.0.len() * 64)
            .map(|index| TokenId(index as u16))
            .filter(move |&id| self.contains(id))
    }
}

/// All that the runtime knows of one grammar.
pub struct Tables {
    /// Finds one lexeme.
    pub scanner: &'static (dyn Scan + Sync + core::panic::RefUnwindSafe),
    /// By the distance of their ids from [`TokenId::COMMENT`].
    pub comments: &'static [Comment],
    /// Whether comments close and nest in any ASCII case.
    pub ignores_case: bool,
    /// By [`TokenId`].
    pub tokens: &'static [TokenInfo],
    /// Each soft keyword, with the class that it may stand for.
    pub soft: &'static [(TokenId, TokenId)],
    /// By [`RuleId`].
    pub rule_names: &'static [&'static str],
    /// The rule of each [`AltId`].
    pub alternatives: &'static [RuleId],
    /// By [`NontermId`].
    pub plan: &'static [Nonterminal],
}

/// One kind of comment.
pub struct Comment {
    /// What opens it.
    pub open: &'static str,
    /// What closes it; `None` for the end of the line.
    pub close: Option<&'static str>,
    /// Whether it nests.
    pub nested: bool,
}

/// A token's name, and its text if that is fixed.
pub struct TokenInfo(pub &'static str, pub Option<&'static str>);

/// A rule of the plan.
pub struct Nonterminal {
    /// The written rule that it parses the whole of, or one precedence level of.
    pub rule: Option<RuleId>,
    /// The union of its productions' first tokens.
    pub first: TokenSet,
    /// The position of the production that can be empty.
    pub fallback: Option<u16>,
    /// The position of the production that ends it soonest.
    pub shortest: u16,
    /// How many slots a production needs at most. A caller fills the first ones.
    pub slots: u16,
    /// No two share a first token.
    pub productions: &'static [Production],
}

/// The tokens that a production starts with, and its steps.
pub struct Production(pub TokenSet, pub &'static [Step]);

/// What an engine does next.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    /// Read this token into the tree.
    Token(TokenId),
    /// Read this token, but keep it back until it is clear which nodes end before it.
    Hold(TokenId),
    /// Parse this rule, passing it these slots.
    Call(NontermId, &'static [Slot]),
    /// Remember the end of the tree so far.
    Open(Slot),
    /// Make all since the remembered place a node.
    Close(AltId, Slot),
    /// Put the oldest held token into the tree.
    Release,
    /// Fail if one of these tokens comes next.
    Unless(TokenSet),
}

impl Step {
    /// Whether it depends on the input. The others only build the tree.
    pub(crate) fn is_syntax(&self) -> bool {
        !matches!(self, Self::Open(_) | Self::Close(..) | Self::Release)
    }
}

impl Nonterminal {
    /// The steps to take when `next` comes.
    pub(crate) fn choose(&self, next: TokenId) -> Option<&'static [Step]> {
        if self.first.contains(next) {
            self.productions
                .iter()
                .find(|production| production.0.contains(next))
                .map(|found| found.1)
        } else {
            self.empty()
        }
    }

    /// The steps of the production that can be empty.
    pub(crate) fn empty(&self) -> Option<&'static [Step]> {
        self.fallback.map(|index| self.productions[usize::from(index)].1)
    }
}

impl Tables {
    pub(crate) fn nonterminal(&self, id: NontermId) -> &'static Nonterminal {
        &self.plan[usize::from(id.0)]
    }

    /// The name and text of a token; any id past the grammar's is bad text.
    pub fn token(&self, id: TokenId) -> &'static TokenInfo {
        self.tokens.get(usize::from(id.0)).unwrap_or(&TokenInfo("invalid", None))
    }

    /// The name of a rule.
    pub fn rule_name(&self, id: RuleId) -> &'static str {
        self.rule_names[usize::from(id.0)]
    }

    /// The class that `keyword` may stand for.
    pub(crate) fn soft_class(&self, keyword: TokenId) -> Option<TokenId> {
        self.soft.iter().find(|(soft, _)| *soft == keyword).map(|(_, class)| *class)
    }
}
