//! The table engine: the same plan as the predicates, on a stack of its own.
//!
//! It works in two passes. [`read`] only recognises, so it can cheaply try repairs; it gives the
//! edits that make the tokens a sentence. [`Reading::build`] then makes the tree of that sentence.

mod build;
mod edit;
mod forest;
mod machine;
mod message;
mod recognizer;
mod repair;

use alloc::vec::Vec;
use core::cell::Cell;

use imp_core::lookahead::{self, Stacks};
use imp_core::tables::{NontermId, Tables};

pub(crate) use self::edit::Reading;
use self::forest::Forest;
use self::machine::Machine;
pub(crate) use self::message::quote;
use self::recognizer::{Recognizer, Stop, Task};
use self::repair::{Repair, Scene};
use crate::error::Draft;
use crate::lexer::RawToken;

/// After this many errors, the rest of the input is skipped.
const MAX_ERRORS: usize = 100;

/// Recognises `tokens`, with one error for each mistake. Unless a tree is wanted `in_any_case`, a
/// reading with errors cannot be built.
pub(crate) fn read(
    tables: &Tables,
    start: NontermId,
    text: &str,
    tokens: Vec<RawToken>,
    in_any_case: bool,
) -> (Reading, Vec<Draft>) {
    let mut reading = Reading::new(tokens, text.len());
    let kinds: Vec<_> = reading.tokens.iter().map(|token| token.kind).collect();
    let task = Task { tables, kinds: &kinds, work: Cell::new(0) };
    if !tables.looks_ahead {
        let errors = recognize(Machine::new(task, start), &mut reading, text);
        return (reading, errors);
    }
    let budget = lookahead::budget(text.len());
    let mut stacks = Stacks::new(tables, budget);
    let mut stop = choose(&mut stacks, start, &mut reading);
    let mut errors = Vec::new();
    if stop.is_some() && stacks.budget > 0 {
        errors = recognize(Forest::new(task, start, budget), &mut reading, text);
        stacks.budget = budget;
        stop = if in_any_case { choose(&mut stacks, start, &mut reading) } else { None };
    }
    if let Some(at) = stop {
        let error = message::past_the_limit(reading.tokens[at]);
        errors.retain(|earlier| earlier.span.start <= error.span.start);
        errors.push(error);
        reading.edits.retain(|&(place, _)| place < at);
        reading.give_up(at);
    }
    (reading, errors)
}

/// Makes the choices for the edited input. Gives the position of the token at which that fails.
fn choose(stacks: &mut Stacks<'_>, start: NontermId, reading: &mut Reading) -> Option<usize> {
    let mut symbols = Vec::with_capacity(reading.tokens.len());
    reading.visit_symbols(stacks.tables(), |symbol, _| symbols.push(symbol));
    let stop;
    (reading.choices, stop) = stacks.derive(start, &symbols);
    let (stop, mut places) = (stop?, Vec::new());
    reading.visit_symbols(stacks.tables(), |_, at| places.push(at));
    Some(places[stop])
}

/// Finds the errors, and adds the repair of each to `reading`.
fn recognize(mut machine: impl Recognizer, reading: &mut Reading, text: &str) -> Vec<Draft> {
    let mut errors = Vec::new();
    let (mut state, mut from, mut repair_work) = (machine.initial(), 0, 0);
    loop {
        let (at, states) = match machine.run(state, from, &mut reading.tokens) {
            Stop::End => return errors,
            Stop::Error(at, states) => (at, states),
            Stop::Limit(at) => {
                errors.push(message::past_the_limit(reading.tokens[at]));
                reading.give_up(at);
                return errors;
            }
        };
        machine.task().work.set(repair_work);
        let scene = Scene { machine: &machine, states: &states, at };
        let repair = if errors.len() + 1 < MAX_ERRORS { repair::choose(&scene) } else { None };
        let mut error = message::describe(&scene, repair.as_ref(), &reading.tokens, text);
        let Some(Repair { at, edits, state: repaired, .. }) = repair else {
            error.message += "; the rest of the input is not checked";
            errors.push(error);
            reading.give_up(at);
            return errors;
        };
        errors.push(error);
        repair_work = machine.task().work.get();
        reading.edits.extend(edits.iter().flatten().map(|&edit| (at, edit)));
        (state, from) = (repaired, at + repair::skipped(edits));
    }
}
