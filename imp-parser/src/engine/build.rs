//! Tokens with their edits → the tree. The recogniser has made sure that they fit the plan.

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Edit, Reading};
use crate::lexer::RawToken;
use crate::tables::{NontermId, Slot, Step, Tables, TokenId};
use crate::tree::store::Store;
use crate::tree::words::{State, Words};

/// A production in progress.
struct Frame {
    steps: &'static [Step],
    /// Where its slots begin among all slots.
    slots: usize,
    /// Whether it is being made up rather than read.
    is_abandoned: bool,
}

struct Builder<'a> {
    tables: &'static Tables,
    tokens: &'a [RawToken],
    edits: &'a [(usize, Edit)],
    /// The next token of the input.
    at: usize,
    /// How many entries of the recogniser's stack are still to be made up.
    abandon: usize,
    /// The end of the last token read or skipped, where a missing one goes.
    offset: usize,
    /// Tokens that are held, and skipped ones. Those wait until the nodes before them are closed,
    /// so that they break as few nodes as can be.
    waiting: VecDeque<(RawToken, State)>,
    frames: Vec<Frame>,
    slots: Vec<usize>,
    words: Words,
    flaws: Vec<usize>,
}

impl Reading {
    pub(crate) fn build<'s>(
        &self,
        tables: &'static Tables,
        start: NontermId,
        text: &'s str,
    ) -> Store<'s> {
        let (waiting, frames, slots, words, flaws) = Default::default();
        let (tokens, edits) = (&self.tokens[..], &self.edits[..]);
        let mut builder = Builder {
            tables,
            tokens,
            edits,
            at: 0,
            abandon: 0,
            offset: 0,
            waiting,
            frames,
            slots,
            words,
            flaws,
        };
        let is_abandoned = builder.take_edits();
        builder.call(start, &[], is_abandoned);
        while let Some(frame) = builder.frames.last_mut() {
            match frame.steps.split_off_first() {
                Some(step) => builder.step(step),
                None => builder.leave(),
            }
        }
        // The root takes in the skipped tokens on both its sides.
        let root = builder.words.pop_node();
        while builder.take_edits() {
            builder.abandon = 0;
        }
        builder.flush_skipped();
        builder.words.push_node(root, 0);
        Store::new(Cow::Borrowed(text), builder.words, builder.flaws, tables)
    }
}

impl Builder<'_> {
    /// Applies the edits that are due, up to an insertion. Tells whether the next step that depends
    /// on the input is to be made up instead.
    fn take_edits(&mut self) -> bool {
        while self.abandon == 0 {
            match self.edits.first() {
                Some(&(at, Edit::Abandon(count))) if at <= self.at => self.abandon = count,
                Some(&(at, Edit::Skip(count))) if at <= self.at => {
                    (0..count).for_each(|_| self.enqueue_input(State::Skipped))
                }
                _ => return false,
            }
            self.edits = &self.edits[1..];
        }
        self.abandon -= 1;
        true
    }

    fn insertion(&self) -> Option<TokenId> {
        match self.edits.first() {
            Some(&(at, Edit::Insert(token))) if at <= self.at => Some(token),
            _ => None,
        }
    }

    fn enqueue_input(&mut self, state: State) {
        let token = self.tokens[self.at];
        (self.at, self.offset) = (self.at + 1, token.end);
        self.waiting.push_back((token, state));
    }

    fn step(&mut self, step: &'static Step) {
        let frame = &self.frames[self.frames.len() - 1];
        let base = frame.slots;
        let is_abandoned = frame.is_abandoned || (step.is_syntax() && self.take_edits());
        match *step {
            Step::Token(kind) => {
                self.hold(kind, is_abandoned);
                self.release();
            }
            Step::Hold(kind) => self.hold(kind, is_abandoned),
            Step::Release => self.release(),
            Step::Call(rule, args) => self.call(rule, args, is_abandoned),
            Step::Open(Slot(slot)) => {
                self.flush_skipped();
                self.slots[base + usize::from(slot)] = self.words.len();
            }
            Step::Close(alternative, Slot(slot)) => {
                self.words.push_node(alternative, self.slots[base + usize::from(slot)])
            }
            Step::Unless(_) => {}
        }
    }

    fn hold(&mut self, kind: TokenId, is_abandoned: bool) {
        if !is_abandoned {
            if self.insertion().is_none() {
                return self.enqueue_input(State::Read);
            }
            self.edits = &self.edits[1..];
        }
        self.waiting
            .push_back((RawToken { kind, start: self.offset, end: self.offset }, State::Missing));
    }

    fn emit(&mut self, token: RawToken, state: State) {
        self.words.push_token(token, state);
        if state != State::Read {
            self.flaws.push(self.words.len() - 1);
        }
    }

    fn flush_skipped(&mut self) {
        while let Some(&(token, State::Skipped)) = self.waiting.front() {
            self.waiting.pop_front();
            self.emit(token, State::Skipped);
        }
    }

    fn release(&mut self) {
        self.flush_skipped();
        if let Some((token, state)) = self.waiting.pop_front() {
            self.emit(token, state);
        }
    }

    fn call(&mut self, rule: NontermId, args: &[Slot], is_abandoned: bool) {
        let rule = self.tables.nonterminal(rule);
        let next = self.insertion().unwrap_or(self.tokens[self.at].kind);
        let chosen = if is_abandoned { None } else { rule.choose(next) };
        let steps = chosen.unwrap_or(rule.productions[usize::from(rule.shortest)].1);
        let mut base = self.slots.len();
        if let Some(caller) = self.frames.last() {
            for slot in args {
                self.slots.push(self.slots[caller.slots + usize::from(slot.0)]);
            }
            // A loop is a call in last place, and must not pile up frames.
            if caller.steps.is_empty() {
                self.slots.drain(caller.slots..base);
                base = caller.slots;
                self.frames.pop();
            }
        }
        self.slots.resize(base + usize::from(rule.slots), 0);
        self.frames.push(Frame { steps, slots: base, is_abandoned });
    }

    fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.slots.truncate(frame.slots);
        }
    }
}
