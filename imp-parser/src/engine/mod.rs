//! The table engine: the same plan as the predicates, on a stack of its own.
//!
//! It works in two passes. [`read`] only recognises, so it can cheaply try repairs; it gives the
//! edits that make the tokens a sentence. [`Reading::build`] then makes the tree of that sentence.

mod build;
mod machine;
mod message;
mod repair;

use alloc::vec::Vec;

use machine::Machine;
use repair::{Repair, Scene};

use crate::error::Draft;
use crate::lexer::RawToken;
use imp_core::tables::{NontermId, Tables, TokenId};

/// After this many errors, the rest of the input is skipped.
const MAX_ERRORS: usize = 100;

/// A change to the input, made before the token at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Edit {
    /// Make up this token.
    Insert(TokenId),
    /// Pass over this many tokens.
    Skip(usize),
    /// Make up whatever ends this many entries of the stack soonest.
    Abandon(usize),
}

/// Tokens, with the edits that make them a sentence.
pub(crate) struct Reading {
    /// The last is the end of input. Soft keywords have the kind that they were read as.
    tokens: Vec<RawToken>,
    edits: Vec<(usize, Edit)>,
}

impl Reading {
    fn new(mut tokens: Vec<RawToken>, end: usize) -> Self {
        tokens.push(RawToken { kind: TokenId::END, start: end, end });
        Self { tokens, edits: Vec::new() }
    }

    /// Every token is skipped.
    pub(crate) fn refused(tokens: Vec<RawToken>, end: usize) -> Self {
        let mut reading = Self::new(tokens, end);
        reading.give_up(0);
        reading
    }

    fn give_up(&mut self, at: usize) {
        self.edits.extend([
            (at, Edit::Abandon(usize::MAX)),
            (at, Edit::Skip(self.tokens.len() - 1 - at)),
        ]);
    }
}

/// Recognises `tokens`, with one error for each mistake.
pub(crate) fn read(
    tables: &Tables,
    start: NontermId,
    text: &str,
    tokens: Vec<RawToken>,
) -> (Reading, Vec<Draft>) {
    let mut reading = Reading::new(tokens, text.len());
    let kinds: Vec<_> = reading.tokens.iter().map(|token| token.kind).collect();
    let mut machine = Machine::new(tables, start, &kinds);
    let mut errors = Vec::new();
    // The machine's stack is the one before this token. A scout runs ahead without changing it.
    let mut settled = 0;
    let mut repair_work = 0;
    loop {
        let mut scout = machine.state();
        let stop = (settled..kinds.len()).find(|&at| {
            let read_as = machine.feed(&mut scout, at);
            reading.tokens[at].kind = read_as.unwrap_or(kinds[at]);
            read_as.is_none()
        });
        let Some(at) = stop else { return (reading, errors) };

        let states = machine.catch_up(settled, at, repair::LOOK_BACK);
        machine.work.set(repair_work);
        let scene = Scene { machine: &machine, states: &states, at };
        let repair = (errors.len() + 1 < MAX_ERRORS).then(|| repair::choose(&scene)).flatten();
        let mut error = message::describe(&scene, repair.as_ref(), &reading.tokens, text);
        let Some(repair) = repair else {
            error.message += "; the rest of the input is not checked";
            errors.push(error);
            reading.give_up(at);
            return (reading, errors);
        };
        errors.push(error);
        repair_work = machine.work.get();
        let Repair { at, edits, state, .. } = repair;
        reading.edits.extend(edits.iter().flatten().map(|&edit| (at, edit)));
        settled = at + repair::skipped(edits);
        machine.commit(state);
    }
}
