//! The table engine: the same plan as the predicates, on a stack of its own.
//!
//! It works in two passes. [`read`] only recognises, so it can cheaply try repairs; it gives the
//! edits that make the tokens a sentence. [`Reading::tree`] then makes the tree of that sentence,
//! with the predicates where they can `replay` it, and else with its own `build`.

mod build;
mod edit;
mod forest;
mod machine;
mod message;
mod moves;
mod recognizer;
mod repair;
mod replay;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::cell::Cell;

use imp_core::lookahead::{self, Stacks};
use imp_core::tables::{NontermId, Tables};

pub(crate) use self::edit::Reading;
use self::forest::Forest;
use self::machine::Machine;
pub(crate) use self::message::quote;
use self::moves::Moves;
use self::recognizer::{Recognizer, Stop, Task};
use self::repair::{Repair, Scene};
use crate::cursor::Predicates;
use crate::error::Draft;

use crate::tree::store::{Store, TablesRef};

/// After this many errors, the rest of the input is skipped.
const MAX_ERRORS: usize = 100;

/// Recognises the tokens of `reading`, with one error for each mistake. After the first, the `predicates` are
/// asked whether that was all.
pub(crate) fn read(
    tables: &Tables,
    start: NontermId,
    text: &str,
    reading: &mut Reading,
    predicates: Option<Predicates>,
) -> Vec<Draft> {
    let kinds: Vec<_> = reading.tokens.iter().map(|token| token.kind).collect();
    let task = Task { tables, kinds: &kinds, work: Cell::new(0) };
    if !tables.looks_ahead {
        // Tables that were made at run time can be dropped, and others can then get their address.
        let is_generated = predicates.is_some();
        let moves = if is_generated { Moves::take(tables) } else { Moves::default() };
        let mut machine = Machine::new(task, start, moves);
        let errors = recognize(&mut machine, reading, text, predicates);
        if is_generated {
            machine.into_moves().keep(tables);
        }
        return errors;
    }
    let budget = lookahead::budget(text.len());
    let mut stacks = Stacks::new(tables, budget);
    let mut errors = Vec::new();
    match choose(&mut stacks, start, reading) {
        None => {}
        Some(at) if stacks.budget == 0 => stop_at_limit(at, reading, &mut errors),
        Some(_) => {
            reading.choices = None;
            errors = recognize(&mut Forest::new(task, start, budget), reading, text, predicates);
        }
    }
    errors
}

impl Reading {
    /// The tree of the edited input. Looking ahead may reach its limit here, which adds to the `errors`.
    pub(crate) fn tree<'s>(
        &mut self,
        tables: &'s Tables,
        start: NontermId,
        text: &'s str,
        predicates: Option<Predicates>,
        errors: &mut Vec<Draft>,
    ) -> Store<'s> {
        // With no error or one, the predicates have been tried already.
        let replay = |reading: &mut Self| {
            reading.replay(predicates.filter(|_| errors.len() > 1)?, tables, text)
        };
        let built = self.replayed.take().or_else(|| replay(self)).unwrap_or_else(|| {
            if tables.looks_ahead
                && self.choices.is_none()
                && let Some(at) =
                    choose(&mut Stacks::new(tables, lookahead::budget(text.len())), start, self)
            {
                stop_at_limit(at, self, errors);
            }
            self.build(tables, start)
        });
        self.tokens = Vec::new();
        let (words, flaws) = built.with_skipped();
        Store::new(Cow::Borrowed(text), words, flaws, TablesRef::Borrowed(tables))
    }
}

fn stop_at_limit(at: usize, reading: &mut Reading, errors: &mut Vec<Draft>) {
    let error = message::past_the_limit(reading.tokens[at].raw());
    errors.retain(|earlier| earlier.span.start <= error.span.start);
    errors.push(error);
    reading.edits.retain(|&(place, _)| place < at);
    reading.give_up(at);
}

/// Makes the choices for the edited input. Gives the position of the token at which that fails.
fn choose(stacks: &mut Stacks<'_>, start: NontermId, reading: &mut Reading) -> Option<usize> {
    let mut symbols = Vec::with_capacity(reading.tokens.len());
    reading.visit_symbols(stacks.tables(), |symbol, _| symbols.push(symbol));
    let (choices, stop) = stacks.derive(start, &symbols);
    reading.choices = Some(choices);
    let (stop, mut places) = (stop?, Vec::new());
    reading.visit_symbols(stacks.tables(), |_, at| places.push(at));
    Some(places[stop])
}

/// Finds the errors, and adds the repair of each to `reading`.
fn recognize(
    machine: &mut impl Recognizer,
    reading: &mut Reading,
    text: &str,
    predicates: Option<Predicates>,
) -> Vec<Draft> {
    let mut errors = Vec::new();
    let (mut state, mut from, mut repair_work) = (machine.initial(), 0, 0);
    loop {
        let (at, states) = match machine.run(state, from, &mut reading.tokens) {
            Stop::End => return errors,
            Stop::Error(at, states) => (at, states),
            Stop::Limit(at) => {
                errors.push(message::past_the_limit(reading.tokens[at].raw()));
                reading.give_up(at);
                return errors;
            }
        };
        machine.task().work.set(repair_work);
        let scene = Scene { machine: &*machine, states: &states, at };
        let repair = if errors.len() + 1 < MAX_ERRORS { repair::choose(&scene) } else { None };
        let mut error = message::describe(&scene, repair.as_ref(), &reading.tokens, text);
        let Some(Repair { at, edits, state: repaired, .. }) = repair else {
            error.message += "; the rest of the input is not checked";
            errors.push(error);
            reading.give_up(at);
            return errors;
        };
        let end_before =
            |at: usize| at.checked_sub(1).map_or(0, |before| reading.tokens[before].raw().end);
        error.repair = Some(end_before(at)..end_before(at + repair::skipped(edits)));
        errors.push(error);
        repair_work = machine.task().work.get();
        reading.edits.extend(edits.iter().flatten().map(|&edit| (at, edit)));
        if errors.len() == 1 {
            reading.replayed =
                predicates.and_then(|it| reading.replay(it, machine.task().tables, text));
            if reading.replayed.is_some() {
                return errors;
            }
        }
        (state, from) = (repaired, at + repair::skipped(edits));
    }
}
