//! The tokens of an input, with the edits that make them a sentence.

use alloc::vec::Vec;

use imp_core::lookahead::Symbol;
use imp_core::tables::{NontermId, Tables, TokenId};

use crate::lexer::{Packed, RawToken};
use crate::tree::flawed::Flawed;
use crate::tree::words::Words;

/// A change to the input, made before the token at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    /// Make up this token.
    Insert(TokenId),
    /// Pass over this many tokens.
    Skip(usize),
    /// Make up whatever ends this many entries of the stack soonest.
    Abandon(usize),
}

pub(crate) struct Reading {
    /// The last is the end of input. In an LL(1) grammar, a soft keyword has the kind that it was
    /// read as.
    pub(super) tokens: Vec<Packed>,
    pub(super) edits: Vec<(usize, Edit)>,
    /// Once a grammar that looks ahead has chosen: each rule that is read, with the position of its production.
    pub(super) choices: Option<Vec<(NontermId, u16)>>,
    /// The tree of the edited tokens, if the predicates have made it already.
    pub(super) replayed: Option<Flawed>,
    /// Memory for a tree, which an earlier try has left.
    pub(crate) spare: Words,
}

impl Reading {
    pub(crate) fn new(mut tokens: Vec<Packed>, end: usize) -> Self {
        tokens.push(RawToken { kind: TokenId::END, start: end, end }.packed());
        Self { tokens, edits: Vec::new(), choices: None, replayed: None, spare: Words::default() }
    }

    /// Every token is skipped.
    pub(crate) fn refused(tokens: Vec<Packed>, end: usize) -> Self {
        let mut reading = Self::new(tokens, end);
        reading.give_up(0);
        reading
    }

    /// Skips all tokens from `at` on, and makes up whatever is still to come.
    pub(super) fn give_up(&mut self, at: usize) {
        let rest = self.tokens.len() - 1 - at;
        self.edits.extend([(at, Edit::Abandon(usize::MAX)), (at, Edit::Skip(rest))]);
    }

    /// Calls `visit` on each symbol of the edited input, with the position of the token that it is
    /// or comes before. They end where all is made up.
    pub(super) fn visit_symbols(&self, tables: &Tables, mut visit: impl FnMut(Symbol, usize)) {
        let (mut at, mut edits) = (0, self.edits.iter().peekable());
        while let Some(token) = self.tokens.get(at) {
            match edits.next_if(|(place, _)| *place <= at).map(|(_, edit)| *edit) {
                Some(Edit::Insert(kind)) => visit(Symbol::Token(kind), at),
                Some(Edit::Skip(count)) => at += count,
                Some(Edit::Abandon(usize::MAX)) => return,
                Some(Edit::Abandon(count)) => (0..count).for_each(|_| visit(Symbol::Abandon, at)),
                None => {
                    visit(Symbol::of(token.kind, tables), at);
                    at += 1;
                }
            }
        }
    }
}
