//! Runs one parse: tries the predicates, and leaves to the table engine whatever they give up on.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::marker::PhantomData;

use imp_core::tables::{NontermId, Tables, TokenId};

use crate::cursor::Predicates;
use crate::engine::{self, Reading};
use crate::error::{Draft, Expected, ParseErrors};
use crate::language::{Language, Lexeme};
use crate::lexer::{BATCH, RawToken, Tokens};
use crate::parser::raw_tokens;
use crate::tree::Tree;
use crate::tree::store::{Store, TablesRef};
use crate::tree::words::{MAX_LENGTH, Words};

/// A [`Parser`](crate::Parser) whose tables need not be static, for grammars that are read at run
/// time. Its trees borrow the tables.
pub struct Runner<'t, L, R> {
    pub(crate) job: Job<'t>,
    types: PhantomData<fn() -> (L, R)>,
}

impl<'t, L, R> Runner<'t, L, R> {
    /// A parser for the rule `start`. Without predicates, the table engine does all the work.
    pub const fn new(tables: &'t Tables, start: NontermId, predicates: Option<Predicates>) -> Self {
        Self { job: Job { tables, start, predicates, max_depth: None }, types: PhantomData }
    }

    /// As [`Parser::parse`](crate::Parser::parse).
    pub fn parse<'s>(self, text: &'s str) -> Result<Tree<'s, L, R>, ParseErrors>
    where
        't: 's,
    {
        self.job.parse(text, None).map(Tree::new)
    }

    /// As [`Parser::parse_recovering`](crate::Parser::parse_recovering).
    pub fn parse_recovering<'s>(self, text: &'s str) -> (Tree<'s, L>, ParseErrors)
    where
        't: 's,
    {
        let (store, errors) = self.job.recover(text, None);
        (Tree::new(store), errors)
    }

    /// Exactly the tokens that can come after `tokens`, once their mistakes are repaired. Each lies in `text`.
    pub fn expected_after(self, text: &str, tokens: &[Lexeme<L::TokenKind>]) -> Vec<Expected>
    where
        L: Language,
    {
        let end = text.len();
        let mut raw = raw_tokens::<L>(tokens.iter().cloned());
        // Nothing takes bad text, so there is an error here.
        raw.push(RawToken { kind: TokenId::INVALID, start: end, end });
        let (_, mut drafts) = self.job.run(text, Some(&raw), false);
        drafts.pop().filter(|last| last.span.start == end).map_or(Vec::new(), |last| last.expected)
    }

    /// For tests: the same parser on the table engine alone.
    #[must_use]
    pub fn without_predicates(mut self) -> Self {
        self.job.predicates = None;
        self
    }

    /// For tests: whether the predicates alone accept `text`.
    pub fn stays_on_fast_path(self, text: &str) -> bool {
        self.job.fast_path(text, None, &mut Words::default())
    }
}

impl<L, R> Clone for Runner<'_, L, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, R> Copy for Runner<'_, L, R> {}

/// The tokens of `text`.
pub fn lex<L: Language>(tables: &Tables, text: &str) -> Vec<Lexeme<L::TokenKind>> {
    Tokens::new(tables, text).map(lexeme::<L>).collect()
}

/// The tokens of `text` from `offset` on, each found when it is asked for.
pub fn lex_from<'a, L: Language>(
    tables: &'a Tables,
    text: &'a str,
    offset: usize,
) -> impl Iterator<Item = Lexeme<L::TokenKind>> + Clone + use<'a, L> {
    Tokens::starting_at(tables, text, offset).map(lexeme::<L>)
}

fn lexeme<L: Language>(token: RawToken) -> Lexeme<L::TokenKind> {
    Lexeme { kind: L::token_kind(token.kind), span: token.start..token.end }
}

/// All of a parser that does not depend on its types, so that users compile it only once.
#[derive(Clone, Copy)]
pub(crate) struct Job<'t> {
    tables: &'t Tables,
    start: NontermId,
    predicates: Option<Predicates>,
    pub(crate) max_depth: Option<usize>,
}

impl<'s> Job<'s> {
    pub(crate) fn parse(
        self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
    ) -> Result<Store<'s>, ParseErrors> {
        match self.run(text, supplied, false) {
            (Some(store), drafts) if drafts.is_empty() => Ok(store),
            (_, drafts) => Err(ParseErrors::new(drafts, text)),
        }
    }

    pub(crate) fn recover(
        self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
    ) -> (Store<'s>, ParseErrors) {
        let (store, drafts) = self.run(text, supplied, true);
        let store = store.unwrap_or_else(|| {
            let text = if text.len() > MAX_LENGTH { "" } else { text };
            let mut reading =
                Reading::refused(Tokens::new(self.tables, text).all(&Words::default()), text.len());
            reading.tree(self.tables, self.start, text, None, &mut Vec::new())
        });
        (store, ParseErrors::new(drafts, text))
    }

    /// Whether the predicates accept the input.
    #[inline]
    fn fast_path(self, text: &str, supplied: Option<&[RawToken]>, words: &mut Words) -> bool {
        let Some(predicates) = self.predicates else { return false };
        if let Some(mut rest) = supplied {
            let end = RawToken { kind: TokenId::END, start: text.len(), end: text.len() };
            return predicates(
                text,
                Some(&mut |tokens| match rest.split_off(..rest.len().min(BATCH)) {
                    Some(batch @ [_, ..]) => tokens.extend_from_slice(batch),
                    _ => tokens.push(end),
                }),
                words,
            );
        }
        let mut lexer = Tokens::new(self.tables, text);
        if lexer.have_state() {
            predicates(text, Some(&mut |tokens| lexer.feed(tokens)), words)
        } else {
            predicates(text, None, words)
        }
    }

    /// Gives no tree if a limit forbids it, or if there are errors and no tree is wanted then.
    fn run(
        self,
        text: &'s str,
        supplied: Option<&[RawToken]>,
        recovering: bool,
    ) -> (Option<Store<'s>>, Vec<Draft>) {
        if let Some(refusal) = bad_input(text, supplied) {
            return (None, Vec::from([refusal]));
        }
        let (mut words, mut drafts) = (Words::default(), Vec::new());
        let store = if self.fast_path(text, supplied, &mut words) {
            Store::new(Cow::Borrowed(text), words, Vec::new(), TablesRef::Borrowed(self.tables))
        } else {
            let mut lexer = Tokens::new(self.tables, text);
            let tokens = match supplied {
                Some(all) => all.iter().map(|it| it.packed()).collect(),
                None => lexer.all(&words),
            };
            let mut reading = Reading::new(tokens, text.len());
            reading.spare = words;
            drafts = engine::read(self.tables, self.start, text, &mut reading, self.predicates);
            if let Some(lexer) = lexer.in_context.filter(|_| supplied.is_none()) {
                lexer.explain(&mut drafts);
            }
            if !recovering && !drafts.is_empty() {
                return (None, drafts);
            }
            reading.tree(self.tables, self.start, text, self.predicates, &mut drafts)
        };
        let Some(refusal) = bad_tree(&store, self.max_depth) else { return (Some(store), drafts) };
        let place = drafts.partition_point(|draft| draft.span.start <= refusal.span.start);
        drafts.insert(place, refusal);
        (None, drafts)
    }
}

fn too_large() -> Draft {
    Draft::new(0..0, "the input is too large: the limit is 2 GiB of text, and 8 GiB of tree".into())
}

/// The error for a text that is too long, or for the first of the caller's tokens that is amiss.
fn bad_input(text: &str, supplied: Option<&[RawToken]>) -> Option<Draft> {
    if text.len() > MAX_LENGTH {
        return Some(too_large());
    }
    let mut reached = 0;
    for (index, &RawToken { kind, start, end }) in supplied?.iter().enumerate() {
        let fault = if text.get(start..end).is_none() {
            "is not a range of whole characters in the text"
        } else if start < reached {
            "starts before the token before it ends"
        } else if kind == TokenId::END {
            "is the end of input, which the parser adds itself"
        } else {
            reached = end;
            continue;
        };
        let message = format!("the supplied token {index}, at {start}..{end}, {fault}");
        return Some(Draft::new(reached..reached, message));
    }
    None
}

/// The error for a tree that is too large, or deeper than the caller allows.
fn bad_tree(store: &Store<'_>, max_depth: Option<usize>) -> Option<Draft> {
    if store.words.len() > MAX_LENGTH {
        return Some(too_large());
    }
    let limit = max_depth?;
    let node = store.root().at(store.words.first_deeper_than(limit)?);
    let start = store.span(node.extent()).start;
    let message = format!("this is nested too deeply: the limit is {limit} levels");
    Some(Draft::new(start..start, message))
}
