//! The traits that tie generated types to the shared ones.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

use crate::tree::{Group, Node};
use imp_core::tables::{RuleId, TokenId};

/// The kinds of node and token of one grammar. Only `imp_grammar!`
/// implements it; name it to write code that works with any grammar.
pub trait Language: Copy + Debug + Send + Sync + 'static {
    /// An enum with a variant for each rule.
    type NodeKind: Copy + Debug + Eq + Hash;
    /// An enum with a variant for each token.
    type TokenKind: Copy + Debug + Eq + Hash;

    #[doc(hidden)]
    fn node_kind(rule: RuleId) -> Self::NodeKind;
    #[doc(hidden)]
    fn token_kind(token: TokenId) -> Self::TokenKind;
    #[doc(hidden)]
    fn token_id(kind: Self::TokenKind) -> TokenId;
}

/// The typed view of a rule. Only `imp_grammar!` implements it.
pub trait View<'t>: FromGroup<'t> + Copy {
    /// The grammar that the rule belongs to.
    type Language: Language;

    #[doc(hidden)]
    const RULE: RuleId;
}

/// Wraps children that are known to be of the right kind.
#[doc(hidden)]
pub trait FromGroup<'t> {
    fn from_group(group: Group<'t>) -> Self;
}

impl<'t, L> FromGroup<'t> for Node<'t, L> {
    #[inline]
    fn from_group(group: Group<'t>) -> Self {
        Self::new(group.last())
    }
}

impl<'t, L> FromGroup<'t> for crate::Token<'t, L> {
    #[inline]
    fn from_group(group: Group<'t>) -> Self {
        Self::new(group.last())
    }
}

/// A start rule's view, which stands in a tree's type for the view at any lifetime.
#[doc(hidden)]
pub trait Root {
    type View<'t>: FromGroup<'t>;
}

/// A token outside any tree: what the generated `lex` gives, and [`Parser::parse_tokens`] takes.
///
/// [`Parser::parse_tokens`]: crate::Parser::parse_tokens
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme<K> {
    /// The grammar's `TokenKind`.
    pub kind: K,
    /// Its bytes in the text. It may be empty.
    pub span: Range<usize>,
}
