//! The entry point: tries the predicates, and leaves to the table engine whatever they give up on.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::cursor::Predicates;
use crate::engine;
use crate::error::{Draft, ParseErrors};
use crate::language::{Language, Lexeme};
use crate::lexer::{self, RawToken};
use crate::tables::{NontermId, Tables, TokenId};
use crate::tree::Tree;
use crate::tree::store::Store;
use crate::tree::words::MAX_LENGTH;

/// A start rule with options. The generated `parser()` gives one, and the generated `parse(text)`
/// is short for `parser().parse(text)`.
pub struct Parser<L, R> {
    job: Job,
    types: PhantomData<fn() -> (L, R)>,
}

impl<L: Language, R> Parser<L, R> {
    /// Makes it an error for a tree to be more than `depth` nodes deep, root included.
    ///
    /// Parsing needs no limit; this is for callers who recurse over trees of untrusted text. Each
    /// item of a recursive list, and each operator of a chain, is a level too.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.job.max_depth = Some(depth);
        self
    }

    /// Parses all of `text`.
    ///
    /// # Errors
    ///
    /// One for each mistake in the text.
    pub fn parse<'s>(&self, text: &'s str) -> Result<Tree<'s, L, R>, ParseErrors> {
        self.job.parse(text, None).map(Tree::new)
    }

    /// Gives a tree for any text, with its errors. Every byte is in the tree, and what recovery made
    /// up or passed over is marked: see [`Node::is_broken`](crate::Node::is_broken).
    pub fn parse_recovering<'s>(&self, text: &'s str) -> (Tree<'s, L>, ParseErrors) {
        let (store, errors) = self.job.recover(text, None);
        (Tree::new(store), errors)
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
        self.job.parse(text, Some(&raw_tokens::<L>(tokens))).map(Tree::new)
    }

    /// As [`Self::parse_recovering`], on the caller's own tokens.
    pub fn parse_tokens_recovering<'s>(
        &self,
        text: &'s str,
        tokens: impl IntoIterator<Item = Lexeme<L::TokenKind>>,
    ) -> (Tree<'s, L>, ParseErrors) {
        let (store, errors) = self.job.recover(text, Some(&raw_tokens::<L>(tokens)));
        (Tree::new(store), errors)
    }
}

fn raw_tokens<L: Language>(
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
        f.debug_struct("Parser").field("max_depth", &self.job.max_depth).finish_non_exhaustive()
    }
}

/// A parser for the rule `start`. Without predicates, the table engine does all the work.
pub const fn parser<L, R>(
    tables: &'static Tables,
    start: NontermId,
    predicates: Option<Predicates>,
) -> Parser<L, R> {
    Parser { job: Job { tables, start, predicates, max_depth: None }, types: PhantomData }
}

/// The tokens of `text`.
pub fn lex<L: Language>(tables: &Tables, text: &str) -> Vec<Lexeme<L::TokenKind>> {
    let lexeme =
        |token: RawToken| Lexeme { kind: L::token_kind(token.kind), span: token.start..token.end };
    lexer::tokenize(tables, text).into_iter().map(lexeme).collect()
}

/// For tests: the same parser on the table engine alone.
pub fn without_predicates<L, R>(mut parser: Parser<L, R>) -> Parser<L, R> {
    parser.job.predicates = None;
    parser
}

/// For tests: whether the predicates alone accept `text`.
pub fn stays_on_fast_path<L, R>(parser: Parser<L, R>, text: &str) -> bool {
    parser.job.predicates.is_some_and(|predicates| predicates(text, None).is_some())
}

/// All of a parser that does not depend on its types, so that users compile it only once.
#[derive(Clone, Copy)]
struct Job {
    tables: &'static Tables,
    start: NontermId,
    predicates: Option<Predicates>,
    max_depth: Option<usize>,
}

impl Job {
    fn parse<'s>(
        &self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
    ) -> Result<Store<'s>, ParseErrors> {
        match self.run(text, supplied, false) {
            (Some(store), drafts) if drafts.is_empty() => Ok(store),
            (_, drafts) => Err(ParseErrors::new(drafts, text)),
        }
    }

    fn recover<'s>(
        &self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
    ) -> (Store<'s>, ParseErrors) {
        let (store, drafts) = self.run(text, supplied, true);
        let store = store.unwrap_or_else(|| {
            let text = if text.len() > MAX_LENGTH { "" } else { text };
            let reading = engine::Reading::refused(lexer::tokenize(self.tables, text), text.len());
            reading.build(self.tables, self.start, text)
        });
        (store, ParseErrors::new(drafts, text))
    }

    /// Gives no tree if a limit forbids it, or if there are errors and no tree is wanted then.
    fn run<'s>(
        &self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
        recovering: bool,
    ) -> (Option<Store<'s>>, Vec<Draft>) {
        let too_large = || {
            Draft::new(
                0..0,
                "the input is too large: the limit is 2 GiB of text, and 8 GiB of tree".into(),
            )
        };
        if let Some(refusal) =
            (text.len() > MAX_LENGTH).then(too_large).or_else(|| bad_token(text, supplied?))
        {
            return (None, Vec::from([refusal]));
        }
        let (store, mut drafts) =
            match self.predicates.and_then(|predicates| predicates(text, supplied)) {
                Some(words) => {
                    (Store::new(Cow::Borrowed(text), words, Vec::new(), self.tables), Vec::new())
                }
                None => {
                    let tokens =
                        supplied.map_or_else(|| lexer::tokenize(self.tables, text), Vec::from);
                    let (reading, drafts) = engine::read(self.tables, self.start, text, tokens);
                    if !recovering && !drafts.is_empty() {
                        return (None, drafts);
                    }
                    (reading.build(self.tables, self.start, text), drafts)
                }
            };
        match (store.words.len() > MAX_LENGTH)
            .then(too_large)
            .or_else(|| too_deep(&store, self.max_depth?))
        {
            None => (Some(store), drafts),
            Some(refusal) => {
                drafts.insert(
                    drafts.partition_point(|draft| draft.span.start <= refusal.span.start),
                    refusal,
                );
                (None, drafts)
            }
        }
    }
}

fn bad_token(text: &str, tokens: &[RawToken]) -> Option<Draft> {
    let mut reached = 0;
    tokens.iter().enumerate().find_map(|(index, &RawToken { kind, start, end })| {
        let fault = if text.get(start..end).is_none() {
            "is not a range of whole characters in the text"
        } else if start < reached {
            "starts before the token before it ends"
        } else if kind == TokenId::END {
            "is the end of input, which the parser adds itself"
        } else {
            reached = end;
            return None;
        };
        Some(Draft::new(
            reached..reached,
            format!("the supplied token {index}, at {start}..{end}, {fault}"),
        ))
    })
}

fn too_deep(store: &Store<'_>, limit: usize) -> Option<Draft> {
    let node = store.root().at(store.words.first_deeper_than(limit)?);
    let start = store.span(node.extent()).start;
    Some(Draft::new(
        start..start,
        format!("this is nested too deeply: the limit is {limit} levels"),
    ))
}
