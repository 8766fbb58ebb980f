//! What recovery and messages need of a machine that recognises the input.
//!
//! `machine` is that for an LL(1) grammar, with one stack. `forest` is that for a grammar that looks
//! ahead, with a set of stacks.

use alloc::vec::Vec;
use core::cell::Cell;

use imp_core::tables::{NontermId, Op, Run, Slot, Tables, TokenId};

use crate::lexer::Packed;

/// How many tokens before an error a mistake is looked for.
pub(super) const LOOK_BACK: usize = 40;

/// What a recogniser works on.
pub(super) struct Task<'a> {
    pub(super) tables: &'a Tables,
    /// The input, with the end of input last.
    pub(super) kinds: &'a [TokenId],
    /// Counts the steps taken, in all states.
    pub(super) work: Cell<u64>,
}

impl Task<'_> {
    #[inline]
    pub(super) fn spend(&self, steps: u64) {
        self.work.set(self.work.get() + steps);
    }
}

/// Why a recogniser has stopped.
pub(super) enum Stop<S> {
    /// The input is a sentence.
    End,
    /// This token cannot come. With it are the states before the last few tokens, up to that one.
    Error(usize, Vec<S>),
    /// At this token, looking ahead has taken all the steps that it may.
    Limit(usize),
}

pub(super) trait Recognizer {
    /// All that is still to come, at one point of the input.
    type State: Clone;

    fn task(&self) -> &Task<'_>;

    /// The state before the first token.
    fn initial(&self) -> Self::State;

    /// Reads on in `state`, from the token `from`. All earlier states are void afterwards. A soft
    /// keyword among the `tokens` may be given the kind that it was read as.
    fn run(&mut self, state: Self::State, from: usize, tokens: &mut [Packed]) -> Stop<Self::State>;

    /// Reads the input's token `at`. After `false`, the state is void.
    fn feed(&self, state: &mut Self::State, at: usize) -> bool;

    /// The same for a token that recovery makes up before the token `at`.
    fn feed_kind(&self, state: &mut Self::State, kind: TokenId, at: usize) -> bool;

    /// Drops the top `count` entries, or all if there are fewer.
    fn abandon(&self, state: &mut Self::State, count: usize);

    /// Whether the two states accept the same input, as far as their stacks show.
    fn same(&self, one: &Self::State, other: &Self::State) -> bool;

    /// Exactly the tokens that `state` can go on with, in the order of their ids.
    fn expected(&self, state: &Self::State) -> Vec<TokenId>;

    /// The entries of the stack, from the top. If there are several stacks, it is one of them.
    fn entries<'s>(&'s self, state: &'s Self::State) -> impl Iterator<Item = Entry>;

    /// The goals of that stack that the next token is tried on, up to the first that cannot be
    /// empty. If all can be empty, the last is the end of input.
    fn front<'s>(&'s self, state: &'s Self::State) -> impl Iterator<Item = Goal> {
        let (task, mut entries, mut inner) = (self.task(), self.entries(state), Vec::new());
        let mut is_done = false;
        core::iter::from_fn(move || {
            if is_done {
                return None;
            }
            task.spend(1);
            let goal = inner.pop().or_else(|| Some(entries.next()?.goal));
            let goal = goal.unwrap_or(Goal::Token(TokenId::END));
            is_done = !goal.is_nullable(task.tables);
            if let Goal::Rule(rule) = goal
                && let rule = task.tables.nonterminal(rule)
                && let Some(empty) = rule.fallback
            {
                inner.extend(
                    task.tables.ops(rule, empty).iter().rev().copied().filter_map(Goal::of),
                );
            }
            Some(goal)
        })
    }
}

/// A symbol or guard that is still to come. Steps that build the tree are left out, so a
/// right-recursive list does not deepen the stack.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) goal: Goal,
    /// The token at which the written rule that it is part of began, if that is known.
    pub(super) opened: Option<u32>,
    /// Its place in the tables.
    pub(super) slot: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Token(TokenId),
    Rule(NontermId),
    Unless(Run),
}

impl Goal {
    /// `None` for an operation that only builds the tree.
    #[inline]
    pub(super) fn of(op: Op) -> Option<Self> {
        match op {
            Op::Token(token) | Op::Hold(token) => Some(Self::Token(token)),
            Op::Call(rule, _) => Some(Self::Rule(rule)),
            Op::Unless(tokens) => Some(Self::Unless(tokens)),
            Op::Open(_) | Op::Close(..) | Op::Join(..) | Op::Release | Op::End => None,
        }
    }

    pub(super) fn starts_with(self, token: TokenId, tables: &Tables) -> bool {
        match self {
            Self::Token(own) => own == token,
            Self::Rule(rule) => tables.set(tables.nonterminal(rule).first).contains(token),
            Self::Unless(_) => false,
        }
    }

    pub(super) fn is_nullable(self, tables: &Tables) -> bool {
        match self {
            Self::Token(_) => false,
            Self::Rule(rule) => tables.nonterminal(rule).fallback.is_some(),
            Self::Unless(_) => true,
        }
    }
}
