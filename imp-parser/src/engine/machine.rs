//! The recogniser of an LL(1) grammar: the textbook's stack machine, whose states share the bottom
//! of one stack.

use alloc::vec::Vec;

use imp_core::soft::{self, Response};
use imp_core::tables::{NontermId, Run, TokenId, TokenSet};

use super::recognizer::{Entry, Goal, LOOK_BACK, Recognizer, Stop, Task};
use crate::lexer::RawToken;

/// A stack: the first `shared` entries of the machine's, then its own.
#[derive(Clone)]
pub(super) struct Stack {
    shared: usize,
    own: Vec<Entry>,
}

impl Stack {
    fn depth(&self) -> usize {
        self.shared + self.own.len()
    }
}

pub(super) struct Machine<'a> {
    task: Task<'a>,
    stack: Vec<Entry>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(task: Task<'a>, start: NontermId) -> Self {
        let entry = Entry { goal: Goal::Rule(start), opened: Some(0), after: Run(0, 0) };
        Self { task, stack: Vec::from([entry]) }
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

    /// The kind that the input's token `at` is read as.
    fn kind(&self, state: &Stack, at: usize) -> TokenId {
        let (tables, kind) = (self.task.tables, self.task.kinds[at]);
        let Some(class) = tables.soft_class(kind) else { return kind };
        let response = |goal| match goal {
            Goal::Unless(tokens) if tables.set(tokens).contains(kind) => Response::Refuses,
            _ if goal.starts_with(kind, tables) => Response::Takes,
            _ => Response::Passes,
        };
        soft::read_as(kind, class, self.front(state).map(response))
    }

    /// Puts the goals of a production on `stack`, the first on top.
    fn push(&self, stack: &mut Vec<Entry>, Run(start, end): Run, opened: Option<u32>) {
        let ops = &self.task.tables.ops[..];
        let mut at = end;
        while at > start {
            at -= 1;
            if let Some(goal) = Goal::of(ops[at as usize]) {
                stack.push(Entry { goal, opened, after: Run(at + 1, end) });
            }
        }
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
    fn run(&mut self, state: Stack, from: usize, tokens: &mut [RawToken]) -> Stop<Stack> {
        let state = self.commit(state);
        let mut scout = state.clone();
        for (at, token) in tokens.iter_mut().enumerate().skip(from) {
            let kind = self.kind(&scout, at);
            if !self.feed_kind(&mut scout, kind, at) {
                token.kind = self.task.kinds[at];
                return Stop::Error(at, self.catch_up(state, from, at));
            }
            token.kind = kind;
        }
        Stop::End
    }

    fn feed(&self, state: &mut Stack, at: usize) -> bool {
        self.feed_kind(state, self.kind(state, at), at)
    }

    fn feed_kind(&self, state: &mut Stack, kind: TokenId, at: usize) -> bool {
        let tables = self.task.tables;
        loop {
            self.task.spend(1);
            let entry = match state.own.pop() {
                Some(entry) => entry,
                None if state.shared == 0 => return kind == TokenId::END,
                None => {
                    state.shared -= 1;
                    self.stack[state.shared]
                }
            };
            match entry.goal {
                Goal::Token(token) => return token == kind,
                Goal::Unless(tokens) if tables.set(tokens).contains(kind) => return false,
                Goal::Unless(_) => {}
                Goal::Rule(rule) => {
                    let rule = tables.nonterminal(rule);
                    let Some(position) = tables.choose(rule, kind) else { return false };
                    let opened = if rule.rule.is_some() { Some(at as u32) } else { entry.opened };
                    self.push(
                        &mut state.own,
                        tables.productions(rule)[usize::from(position)].ops,
                        opened,
                    );
                }
            }
        }
    }

    fn abandon(&self, state: &mut Stack, count: usize) {
        state.shared = state.shared.saturating_sub(count.saturating_sub(state.own.len()));
        state.own.truncate(state.own.len().saturating_sub(count));
    }

    fn same(&self, one: &Stack, other: &Stack) -> bool {
        self.task.spend(1);
        let differing = one.depth() - one.shared.min(other.shared);
        let pairs = self.entries(one).zip(self.entries(other));
        one.depth() == other.depth() && pairs.take(differing).all(|(a, b)| a.goal == b.goal)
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
        self.stack[..state.shared].iter().chain(&state.own).rev().copied()
    }
}
