//! The entry point that generated code gives to users.

use alloc::vec::Vec;
use core::fmt;

use imp_core::tables::{NontermId, Tables};

use crate::cursor::Predicates;
use crate::error::ParseErrors;
use crate::language::{Language, Lexeme};
use crate::lexer::RawToken;
use crate::runner::Runner;
use crate::tree::Tree;

/// A start rule with options. The generated `parser()` gives one, and the generated `parse(text)`
/// is short for `parser().parse(text)`.
pub struct Parser<L, R>(Runner<'static, L, R>);

impl<L: Language, R> Parser<L, R> {
    /// Makes it an error for a tree to be more than `depth` nodes deep, root included.
    ///
    /// Parsing needs no limit; this is for callers who recurse over trees of untrusted text. Each
    /// item of a recursive list, and each operator of a chain, is a level too.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.0.job.max_depth = Some(depth);
        self
    }

    /// Parses all of `text`.
    ///
    /// # Errors
    ///
    /// One for each mistake in the text.
    pub fn parse<'s>(&self, text: &'s str) -> Result<Tree<'s, L, R>, ParseErrors> {
        self.0.parse(text)
    }

    /// Gives a tree for any text, with its errors. Every byte is in the tree, and what recovery made
    /// up or passed over is marked: see [`Node::is_broken`](crate::Node::is_broken).
    pub fn parse_recovering<'s>(&self, text: &'s str) -> (Tree<'s, L>, ParseErrors) {
        self.0.parse_recovering(text)
    }

    /// Parses the caller's own tokens, usually those of the generated `lex` with some changes.
    ///
    /// # Errors
    ///
    /// One for each mistake; or one if a span is not within `text`, splits a character, or starts
    /// before the one before it ends.
    pub fn parse_tokens<'s>(
        &self,
        text: &'s str,
        tokens: impl IntoIterator<Item = Lexeme<L::TokenKind>>,
    ) -> Result<Tree<'s, L, R>, ParseErrors> {
        self.0.job.parse(text, Some(&raw_tokens::<L>(tokens))).map(Tree::new)
    }

    /// As [`Self::parse_recovering`], on the caller's own tokens.
    pub fn parse_tokens_recovering<'s>(
        &self,
        text: &'s str,
        tokens: impl IntoIterator<Item = Lexeme<L::TokenKind>>,
    ) -> (Tree<'s, L>, ParseErrors) {
        let (store, errors) = self.0.job.recover(text, Some(&raw_tokens::<L>(tokens)));
        (Tree::new(store), errors)
    }

    #[doc(hidden)]
    pub fn __runner(self) -> Runner<'static, L, R> {
        self.0
    }
}

pub(crate) fn raw_tokens<L: Language>(
    tokens: impl IntoIterator<Item = Lexeme<L::TokenKind>>,
) -> Vec<RawToken> {
    let raw = |Lexeme { kind, span }| RawToken {
        kind: L::token_id(kind),
        start: span.start,
        end: span.end,
    };
    tokens.into_iter().map(raw).collect()
}

impl<L, R> Clone for Parser<L, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, R> Copy for Parser<L, R> {}

impl<L, R> fmt::Debug for Parser<L, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("max_depth", &self.0.job.max_depth).finish_non_exhaustive()
    }
}

/// The parser for the rule `start` of a generated grammar.
pub const fn parser<L, R>(
    tables: &'static Tables,
    start: NontermId,
    predicates: Predicates,
) -> Parser<L, R> {
    Parser(Runner::new(tables, start, Some(predicates)))
}
