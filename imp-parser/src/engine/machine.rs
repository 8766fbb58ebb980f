//! The recogniser: the textbook's stack machine, whose states share the bottom of one stack.

use alloc::vec::Vec;
use core::cell::Cell;

use imp_core::soft::{self, Response};
use imp_core::tables::{NontermId, Op, Run, Tables, TokenId, TokenSet};

/// A symbol or guard that is still to come. Steps that build the tree are left out, so a
/// right-recursive list does not deepen the stack.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) goal: Goal,
    /// The token at which the written rule that it is part of began.
    pub(super) opened: u32,
    /// The operations after it in its production.
    pub(super) after: Run,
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
            Op::Open(_) | Op::Close(..) | Op::Release => None,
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

/// A stack: the first `shared` entries of the machine's, then its own.
#[derive(Clone)]
pub(super) struct Stack {
    shared: usize,
    own: Vec<Entry>,
}

impl Stack {
    pub(super) fn depth(&self) -> usize {
        self.shared + self.own.len()
    }

    /// Drops the top `count` entries.
    pub(super) fn pop(&mut self, count: usize) {
        self.shared -= count.saturating_sub(self.own.len());
        self.own.truncate(self.own.len().saturating_sub(count));
    }
}

pub(super) struct Machine<'a> {
    pub(super) tables: &'a Tables,
    /// The input, with the end of input last.
    pub(super) kinds: &'a [TokenId],
    stack: Vec<Entry>,
    /// Counts the steps taken, in all states.
    pub(super) work: Cell<u64>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(tables: &'a Tables, start: NontermId, kinds: &'a [TokenId]) -> Self {
        let stack = Vec::from([Entry { goal: Goal::Rule(start), opened: 0, after: Run(0, 0) }]);
        Self { tables, kinds, stack, work: Cell::new(0) }
    }

    pub(super) fn state(&self) -> Stack {
        Stack { shared: self.stack.len(), own: Vec::new() }
    }

    /// Makes `state` the machine's stack. Other states are void afterwards.
    pub(super) fn commit(&mut self, state: Stack) {
        self.stack.truncate(state.shared);
        self.stack.extend(state.own);
    }

    /// Reads the tokens `from..to`, which are known to fit. Gives the states before the last `keep`
    /// of them, and the one after.
    pub(super) fn catch_up(&mut self, from: usize, to: usize, keep: usize) -> Vec<Stack> {
        let first_kept = to.saturating_sub(keep).max(from);
        let mut state = self.state();
        for at in from..first_kept {
            self.feed(&mut state, at);
        }
        self.commit(state);
        let mut states = Vec::from([self.state()]);
        for at in first_kept..to {
            let mut state = states[at - first_kept].clone();
            self.feed(&mut state, at);
            states.push(state);
        }
        states
    }

    /// The entries of `state`, from the top.
    pub(super) fn entries<'s>(&'s self, state: &'s Stack) -> impl Iterator<Item = &'s Entry> {
        self.stack[..state.shared].iter().chain(&state.own).rev()
    }

    /// Whether the two states accept the same input, as far as their stacks show.
    pub(super) fn same(&self, one: &Stack, other: &Stack) -> bool {
        self.work.set(self.work.get() + 1);
        let differing = one.depth() - one.shared.min(other.shared);
        one.depth() == other.depth()
            && self
                .entries(one)
                .zip(self.entries(other))
                .take(differing)
                .all(|(a, b)| a.goal == b.goal)
    }

    /// Reads the input's token `at`, and gives the kind that it was read as. After `None`, the state
    /// is void.
    pub(super) fn feed(&self, state: &mut Stack, at: usize) -> Option<TokenId> {
        let mut kind = self.kinds[at];
        if let Some(class) = self.tables.soft_class(kind) {
            kind = soft::read_as(kind, class, self.front(state).map(|it| self.response(it, kind)));
        }
        self.feed_kind(state, kind, at).then_some(kind)
    }

    pub(super) fn feed_kind(&self, state: &mut Stack, kind: TokenId, at: usize) -> bool {
        loop {
            self.work.set(self.work.get() + 1);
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
                Goal::Unless(tokens) if self.tables.set(tokens).contains(kind) => return false,
                Goal::Unless(_) => {}
                Goal::Rule(rule) => {
                    let rule = self.tables.nonterminal(rule);
                    let Some(position) = self.tables.choose(rule, kind) else { return false };
                    let opened = if rule.rule.is_some() { at as u32 } else { entry.opened };
                    self.push(
                        &mut state.own,
                        self.tables.productions(rule)[usize::from(position)].ops,
                        opened,
                    );
                }
            }
        }
    }

    /// The goals that the next token is tried on, up to the first that cannot be empty. If all can
    /// be empty, the last is the end of input.
    pub(super) fn front<'s>(&'s self, state: &'s Stack) -> impl Iterator<Item = Goal> {
        let (mut entries, mut inner) = (self.entries(state), Vec::new());
        let mut is_done = false;
        core::iter::from_fn(move || {
            if is_done {
                return None;
            }
            self.work.set(self.work.get() + 1);
            let entry = inner.pop().or_else(|| entries.next().copied());
            let goal = entry.map_or(Goal::Token(TokenId::END), |entry| entry.goal);
            match goal {
                Goal::Token(_) => is_done = true,
                Goal::Unless(_) => {}
                Goal::Rule(rule) => {
                    let rule = self.tables.nonterminal(rule);
                    match rule.fallback.map(usize::from) {
                        Some(empty) => {
                            self.push(&mut inner, self.tables.productions(rule)[empty].ops, 0)
                        }
                        None => is_done = true,
                    }
                }
            }
            Some(goal)
        })
    }

    /// How a goal of [`Self::front`] responds to `token`.
    fn response(&self, goal: Goal, token: TokenId) -> Response {
        match goal {
            Goal::Unless(tokens) if self.tables.set(tokens).contains(token) => Response::Refuses,
            _ if goal.starts_with(token, self.tables) => Response::Takes,
            _ => Response::Passes,
        }
    }

    /// Exactly the tokens that `state` can go on with, in the order of their ids.
    pub(super) fn expected(&self, state: &Stack) -> Vec<TokenId> {
        let mut accepted = alloc::vec![0_u64; self.tables.tokens.len().div_ceil(64)];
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
                    for (word, bits) in ruled_out.iter_mut().zip(self.tables.set(tokens).0) {
                        *word |= bits;
                    }
                }
                Goal::Rule(rule) => {
                    let first = self.tables.set(self.tables.nonterminal(rule).first);
                    for (index, &bits) in first.0.iter().enumerate() {
                        accept(index, bits, &ruled_out);
                    }
                }
            }
        }
        TokenSet(&accepted).iter().collect()
    }

    /// Puts the goals of a production on `stack`, the first on top.
    fn push(&self, stack: &mut Vec<Entry>, Run(start, end): Run, opened: u32) {
        let ops = &self.tables.ops[..];
        let mut at = end;
        while at > start {
            at -= 1;
            if let Some(goal) = Goal::of(ops[at as usize]) {
                stack.push(Entry { goal, opened, after: Run(at + 1, end) });
            }
        }
    }
}
