//! The recogniser: the textbook's stack machine, whose states share the bottom of one stack.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::tables::{NontermId, Step, Tables, TokenId, TokenSet};

/// A symbol or guard that is still to come. Steps that build the tree are left out, so a
/// right-recursive list does not deepen the stack.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) goal: Goal,
    /// The token at which the written rule that it is part of began.
    pub(super) opened: u32,
    /// The steps after it in its production.
    pub(super) after: &'static [Step],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Token(TokenId),
    Rule(NontermId),
    Unless(&'static TokenSet),
}

/// A stack: the first `shared` entries of the machine's, then its own.
#[derive(Clone)]
pub(super) struct State {
    shared: usize,
    own: Vec<Entry>,
}

impl State {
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
    pub(super) tables: &'static Tables,
    /// The input, with the end of input last.
    pub(super) kinds: &'a [TokenId],
    stack: Vec<Entry>,
    /// Counts the steps taken, in all states.
    pub(super) work: Cell<u64>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(tables: &'static Tables, start: NontermId, kinds: &'a [TokenId]) -> Self {
        let stack = Vec::from([Entry { goal: Goal::Rule(start), opened: 0, after: &[] }]);
        Self { tables, kinds, stack, work: Cell::new(0) }
    }

    pub(super) fn state(&self) -> State {
        State { shared: self.stack.len(), own: Vec::new() }
    }

    /// Makes `state` the machine's stack. Other states are void afterwards.
    pub(super) fn commit(&mut self, state: State) {
        self.stack.truncate(state.shared);
        self.stack.extend(state.own);
    }

    /// Reads the tokens `from..to`, which are known to fit. Gives the states before the last `keep`
    /// of them, and the one after.
    pub(super) fn catch_up(&mut self, from: usize, to: usize, keep: usize) -> Vec<State> {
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
    pub(super) fn entries<'s>(&'s self, state: &'s State) -> impl Iterator<Item = &'s Entry> {
        self.stack[..state.shared].iter().chain(&state.own).rev()
    }

    /// Whether the two states accept the same input, as far as their stacks show.
    pub(super) fn same(&self, one: &State, other: &State) -> bool {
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
    pub(super) fn feed(&self, state: &mut State, at: usize) -> Option<TokenId> {
        let mut kind = self.kinds[at];
        if let Some(class) = self.tables.soft_class(kind)
            && !self.expected(state).contains(&kind)
        {
            kind = class;
        }
        self.feed_kind(state, kind, at).then_some(kind)
    }

    pub(super) fn feed_kind(&self, state: &mut State, kind: TokenId, at: usize) -> bool {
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
                Goal::Unless(tokens) if tokens.contains(kind) => return false,
                Goal::Unless(_) => {}
                Goal::Rule(rule) => {
                    let rule = self.tables.nonterminal(rule);
                    let Some(steps) = rule.choose(kind) else { return false };
                    push(
                        &mut state.own,
                        steps,
                        if rule.rule.is_some() { at as u32 } else { entry.opened },
                    );
                }
            }
        }
    }

    /// Visits the goals that the next token is tried on, until one cannot be empty. Tells whether
    /// all can.
    pub(super) fn visit_front(&self, state: &State, mut visit: impl FnMut(Goal)) -> bool {
        let (mut entries, mut inner) = (self.entries(state), Vec::new());
        while let Some(entry) = inner.pop().or_else(|| entries.next().copied()) {
            self.work.set(self.work.get() + 1);
            visit(entry.goal);
            match entry.goal {
                Goal::Token(_) => return false,
                Goal::Unless(_) => {}
                Goal::Rule(rule) => match self.tables.nonterminal(rule).empty() {
                    Some(steps) => push(&mut inner, steps, 0),
                    None => return false,
                },
            }
        }
        true
    }

    /// Exactly the tokens that `state` can go on with, in the order of their ids.
    pub(super) fn expected(&self, state: &State) -> Vec<TokenId> {
        // For each word of a token set: the tokens accepted, and those that a guard has ruled out.
        let mut words = alloc::vec![(0_u64, 0_u64); self.tables.tokens.len().div_ceil(64)];
        let accept = |words: &mut [(u64, u64)], index: usize, bits: u64| {
            words[index].0 |= bits & !words[index].1
        };
        let can_end = self.visit_front(state, |goal| match goal {
            Goal::Token(TokenId(token)) => {
                accept(&mut words, usize::from(token / 64), 1 << (token % 64))
            }
            Goal::Unless(tokens) => {
                words.iter_mut().zip(tokens.0).for_each(|(word, bits)| word.1 |= bits)
            }
            Goal::Rule(rule) => {
                let first = self.tables.nonterminal(rule).first.0;
                (0..first.len()).for_each(|index| accept(&mut words, index, first[index]));
            }
        });
        let mut tokens = Vec::from_iter(can_end.then_some(TokenId::END));
        for (index, &(mut bits, _)) in words.iter().enumerate() {
            while bits != 0 {
                tokens.push(TokenId(index as u16 * 64 + bits.trailing_zeros() as u16));
                bits &= bits - 1;
            }
        }
        tokens
    }

    /// Whether `goal` can start with `token`.
    pub(super) fn starts(&self, goal: Goal, token: TokenId) -> bool {
        match goal {
            Goal::Token(own) => own == token,
            Goal::Rule(rule) => self.tables.nonterminal(rule).first.contains(token),
            Goal::Unless(_) => false,
        }
    }
}

fn push(stack: &mut Vec<Entry>, steps: &'static [Step], opened: u32) {
    let mut at = steps.len();
    while at > 0 {
        at -= 1;
        let goal = match &steps[at] {
            Step::Token(token) | Step::Hold(token) => Goal::Token(*token),
            Step::Call(rule, _) => Goal::Rule(*rule),
            Step::Unless(tokens) => Goal::Unless(tokens),
            Step::Open(_) | Step::Close(..) | Step::Release => continue,
        };
        stack.push(Entry { goal, opened, after: &steps[at + 1..] });
    }
}
