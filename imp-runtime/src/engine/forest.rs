//! The recogniser of a grammar that looks ahead. It keeps every stack that fits the input so far, so
//! an error is at the first token that none of them can read.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::cell::RefCell;

use imp_core::lookahead::{self, Set, Stacks, Symbol};
use imp_core::tables::{NontermId, Op, Slot, TokenId};

use super::recognizer::{Entry, Goal, LOOK_BACK, Recognizer, Stop, Task};
use crate::lexer::Packed;

pub(super) struct Forest<'a> {
    task: Task<'a>,
    start: NontermId,
    stacks: RefCell<Stacks<'a>>,
    /// The steps left for reading the input itself. Repairs have a limit of their own.
    budget: u64,
}

impl<'a> Forest<'a> {
    pub(super) fn new(task: Task<'a>, start: NontermId, budget: u64) -> Self {
        Self { stacks: RefCell::new(Stacks::new(task.tables, budget)), task, start, budget }
    }

    fn read(&self, state: &mut Set, symbol: Symbol) -> bool {
        let mut stacks = self.stacks.borrow_mut();
        let known = stacks.answers();
        *state = stacks.read(*state, symbol).set();
        self.task.spend(1 + (stacks.answers() - known) as u64);
        *state != Set::EMPTY
    }

    /// What is left of a production, as entries of a stack.
    fn entries_of(&self, Slot(start): Slot) -> impl Iterator<Item = Entry> {
        let ops = &self.task.tables.ops;
        let end = (start..).find(|&at| ops[at as usize] == Op::End).unwrap_or(start);
        (start..end).filter_map(move |at| {
            Some(Entry { goal: Goal::of(ops[at as usize])?, opened: None, slot: Slot(at) })
        })
    }

    /// The tokens that the stacks of `state` can start with, if guards are left aside.
    fn candidates(&self, state: Set) -> BTreeSet<TokenId> {
        let (tables, stacks) = (self.task.tables, self.stacks.borrow());
        let (mut tokens, mut seen, mut work) =
            (BTreeSet::new(), BTreeSet::new(), Vec::from([state]));
        while let Some(set) = work.pop() {
            for &(slot, under) in stacks.tops(set) {
                self.task.spend(1);
                let can_be_empty = self.entries_of(slot).all(|Entry { goal, .. }| {
                    match goal {
                        Goal::Token(token) => _ = tokens.insert(token),
                        Goal::Rule(rule) => {
                            tokens.extend(tables.set(tables.nonterminal(rule).first).iter())
                        }
                        Goal::Unless(_) => {}
                    }
                    goal.is_nullable(tables)
                });
                if can_be_empty && seen.insert(under) {
                    work.push(under);
                }
            }
        }
        tokens
    }
}

impl Recognizer for Forest<'_> {
    type State = Set;

    fn task(&self) -> &Task<'_> {
        &self.task
    }

    fn initial(&self) -> Set {
        self.stacks.borrow_mut().single(lookahead::first_slot(self.task.tables, self.start))
    }

    fn run(&mut self, state: Set, from: usize, _: &mut [Packed]) -> Stop<Set> {
        let (Task { tables, kinds, .. }, stacks) = (&self.task, self.stacks.get_mut());
        stacks.budget = self.budget;
        let mut states = VecDeque::from([state]);
        for (at, &kind) in kinds.iter().enumerate().skip(from) {
            if stacks.is_large() {
                stacks.forget(states.make_contiguous());
            }
            let next = stacks.read(states[states.len() - 1], Symbol::of(kind, tables)).set();
            if next == Set::EMPTY && stacks.budget == 0 {
                return Stop::Limit(at);
            } else if next == Set::EMPTY {
                self.budget = core::mem::replace(&mut stacks.budget, lookahead::STEPS);
                return Stop::Error(at, states.into());
            }
            if states.len() > LOOK_BACK {
                states.pop_front();
            }
            states.push_back(next);
        }
        Stop::End
    }

    fn feed(&self, state: &mut Set, at: usize) -> bool {
        self.read(state, Symbol::of(self.task.kinds[at], self.task.tables))
    }

    fn feed_kind(&self, state: &mut Set, kind: TokenId, _: usize) -> bool {
        self.read(state, Symbol::Token(kind))
    }

    fn abandon(&self, state: &mut Set, count: usize) {
        if count == usize::MAX {
            *state = self.stacks.borrow_mut().single(lookahead::LAST_SLOT);
        } else {
            (0..count).for_each(|_| _ = self.read(state, Symbol::Abandon));
        }
    }

    fn same(&self, one: &Set, other: &Set) -> bool {
        one == other
    }

    fn expected(&self, state: &Set) -> Vec<TokenId> {
        let fits = |&token: &TokenId| self.read(&mut state.clone(), Symbol::Token(token));
        self.candidates(*state).into_iter().filter(fits).collect()
    }

    fn entries<'s>(&'s self, state: &'s Set) -> impl Iterator<Item = Entry> {
        let top = |set: Set| self.stacks.borrow().tops(set).first().copied();
        let slots = core::iter::successors(top(*state), move |&(_, under)| top(under));
        let entries = slots.flat_map(|(slot, _)| self.entries_of(slot));
        entries.filter(|entry| entry.goal != Goal::Token(TokenId::END))
    }
}
