//! The recogniser of an LL(1) grammar: the textbook's stack machine, whose states share the bottom
//! of one stack.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use imp_core::lookahead;
use imp_core::soft::{self, Response};
use imp_core::tables::{NontermId, Slot, TokenId, TokenSet};

use super::moves::{Item, Moves, Verdict};
use super::recognizer::{Entry, Goal, LOOK_BACK, Recognizer, Stop, Task};
use crate::lexer::Packed;

/// How many tokens are read before the state is saved. After an error they are read again.
const STRETCH: usize = 512;

/// A stack: the first `shared` entries of the machine's, then its own.
pub(super) struct Stack {
    shared: usize,
    own: Vec<Item>,
}

impl Clone for Stack {
    fn clone(&self) -> Self {
        Self { shared: self.shared, own: self.own.clone() }
    }

    /// Keeps its memory, so that trying a repair asks for none.
    fn clone_from(&mut self, source: &Self) {
        self.shared = source.shared;
        self.own.clone_from(&source.own);
    }
}

impl Stack {
    fn depth(&self) -> usize {
        self.shared + self.own.len()
    }
}

pub(super) struct Machine<'a> {
    task: Task<'a>,
    stack: Vec<Item>,
    moves: RefCell<Moves>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(task: Task<'a>, start: NontermId, moves: Moves) -> Self {
        let first = Item { slot: lookahead::first_slot(task.tables, start).0, opened: 0 };
        Self { moves: RefCell::new(moves), task, stack: Vec::from([first]) }
    }

    pub(super) fn into_moves(self) -> Moves {
        self.moves.into_inner()
    }

    /// Makes `state` the machine's stack, and gives it anew. Other states are void afterwards.
    fn commit(&mut self, state: Stack) -> Stack {
        self.stack.truncate(state.shared);
        self.stack.extend(state.own);
        Stack { shared: self.stack.len(), own: Vec::new() }
    }

    /// Reads the tokens `from..to`, which are known to fit. Gives the states before the last few of
    /// them, and the one after.
    fn catch_up(&mut self, mut state: Stack, from: usize, to: usize) -> Vec<Stack> {
        let first_kept = to.saturating_sub(LOOK_BACK).max(from);
        for at in from..first_kept {
            self.feed(&mut state, at);
        }
        let mut states = Vec::from([self.commit(state)]);
        for at in first_kept..to {
            let mut state = states[at - first_kept].clone();
            self.feed(&mut state, at);
            states.push(state);
        }
        states
    }

    /// From the top.
    fn items<'s>(&'s self, state: &'s Stack) -> impl Iterator<Item = &'s Item> {
        self.stack[..state.shared].iter().chain(&state.own).rev()
    }

    /// The kind that the input's token `at` is read as.
    #[inline]
    fn kind(&self, state: &Stack, at: usize) -> TokenId {
        let kind = self.task.kinds[at];
        self.task.tables.soft_class(kind).map_or(kind, |class| self.read_as(state, kind, class))
    }

    #[inline(never)]
    fn read_as(&self, state: &Stack, kind: TokenId, class: TokenId) -> TokenId {
        let tables = self.task.tables;
        let response = |goal| match goal {
            Goal::Unless(tokens) if tables.set(tokens).contains(kind) => Response::Refuses,
            _ if goal.starts_with(kind, tables) => Response::Takes,
            _ => Response::Passes,
        };
        soft::read_as(kind, class, self.front(state).map(response))
    }

    #[inline(always)]
    fn read(&self, moves: &mut Moves, state: &mut Stack, kind: TokenId, at: usize) -> bool {
        let mut steps = 0;
        let fits = loop {
            let item = match state.own.pop() {
                Some(item) => item,
                None if state.shared == 0 => break kind == TokenId::END,
                None => {
                    state.shared -= 1;
                    self.stack[state.shared]
                }
            };
            let next = moves.get(item.slot, kind, self.task.tables);
            steps += u64::from(next.steps);
            if next.verdict != Verdict::Passed {
                let opened = |new: &Item| Item {
                    opened: if new.opened == 1 { at as u32 } else { item.opened },
                    ..*new
                };
                if next.items.0 != next.items.1 {
                    state.own.extend(moves.items[next.items.range()].iter().map(opened));
                }
                break next.verdict == Verdict::Read;
            }
        };
        self.task.spend(steps.max(1));
        fits
    }

    /// Reads the tokens in `range`. Fails with the first that does not fit.
    fn scout(
        &self,
        state: &mut Stack,
        range: Range<usize>,
        tokens: &mut [Packed],
    ) -> Result<(), usize> {
        let moves = &mut *self.moves.borrow_mut();
        for at in range {
            let kind = self.kind(state, at);
            if !self.read(moves, state, kind, at) {
                tokens[at].kind = self.task.kinds[at];
                return Err(at);
            } else if !self.task.tables.soft.is_empty() {
                tokens[at].kind = kind;
            }
        }
        Ok(())
    }
}

impl Recognizer for Machine<'_> {
    type State = Stack;

    fn task(&self) -> &Task<'_> {
        &self.task
    }

    fn initial(&self) -> Stack {
        Stack { shared: self.stack.len(), own: Vec::new() }
    }

    /// A scout runs ahead to the error. Only then is it known which states to keep.
    fn run(&mut self, mut state: Stack, mut from: usize, tokens: &mut [Packed]) -> Stop<Stack> {
        loop {
            let saved = self.commit(state);
            let (middle, end) =
                (tokens.len().min(from + STRETCH), tokens.len().min(from + STRETCH + LOOK_BACK));
            state = saved.clone();
            let outcome = self.scout(&mut state, from..middle, tokens);
            match outcome.and_then(|()| self.scout(&mut state.clone(), middle..end, tokens)) {
                Err(at) => return Stop::Error(at, self.catch_up(saved, from, at)),
                Ok(()) if end == tokens.len() => return Stop::End,
                Ok(()) => from = middle,
            }
        }
    }

    fn feed(&self, state: &mut Stack, at: usize) -> bool {
        self.feed_kind(state, self.kind(state, at), at)
    }

    fn feed_kind(&self, state: &mut Stack, kind: TokenId, at: usize) -> bool {
        self.read(&mut self.moves.borrow_mut(), state, kind, at)
    }

    fn abandon(&self, state: &mut Stack, count: usize) {
        state.shared = state.shared.saturating_sub(count.saturating_sub(state.own.len()));
        state.own.truncate(state.own.len().saturating_sub(count));
    }

    fn same(&self, one: &Stack, other: &Stack) -> bool {
        self.task.spend(1);
        if one.depth() != other.depth() {
            return false;
        }
        let (ops, differing) = (&self.task.tables.ops, one.depth() - one.shared.min(other.shared));
        let goal = |slot: u32| Goal::of(ops[slot as usize]);
        let mut pairs = self.items(one).zip(self.items(other)).take(differing);
        pairs.all(|(own, others)| own.slot == others.slot || goal(own.slot) == goal(others.slot))
    }

    fn expected(&self, state: &Stack) -> Vec<TokenId> {
        let tables = self.task.tables;
        let mut accepted = alloc::vec![0_u64; tables.tokens.len().div_ceil(64)];
        let mut ruled_out = accepted.clone();
        let mut accept = |index: usize, bits: u64, ruled_out: &[u64]| {
            accepted[index] |= bits & !ruled_out[index];
        };
        for goal in self.front(state) {
            match goal {
                Goal::Token(TokenId(token)) => {
                    accept(usize::from(token / 64), 1 << (token % 64), &ruled_out);
                }
                Goal::Unless(tokens) => {
                    for (word, bits) in ruled_out.iter_mut().zip(tables.set(tokens).0) {
                        *word |= bits;
                    }
                }
                Goal::Rule(rule) => {
                    let first = tables.set(tables.nonterminal(rule).first);
                    for (index, &bits) in first.0.iter().enumerate() {
                        accept(index, bits, &ruled_out);
                    }
                }
            }
        }
        TokenSet(&accepted).iter().collect()
    }

    fn entries<'s>(&'s self, state: &'s Stack) -> impl Iterator<Item = Entry> {
        self.items(state).filter_map(|&Item { slot, opened }| {
            Some(Entry {
                goal: Goal::of(self.task.tables.ops[slot as usize])?,
                opened: Some(opened),
                slot: Slot(slot),
            })
        })
    }
}
