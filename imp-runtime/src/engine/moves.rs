//! All that the stack machine does with one entry of its stack and one token, worked out once.
//!
//! With `Expr` on top and a name next, it expands a dozen rules before it reads the name. The *move* for
//! that pair is the list of entries that are left on the stack then.

use alloc::vec;
use alloc::vec::Vec;
use core::ptr;

use imp_core::tables::{Op, Run, Tables, TokenId};

use crate::pool::Pool;

/// The places for moves, at first and at most. When half are taken, or the moves have more than
/// `ENTRIES` in all, they are forgotten, and the table starts afresh with four times the places.
const FIRST_PLACES: usize = 1 << 9;
const MOST_PLACES: usize = 1 << 13;
const ENTRIES: usize = 1 << 16;
/// How far apart the places of one slot with two neighbouring tokens are. It is `MOST_PLACES` divided
/// by the golden ratio, which spreads any number of tokens evenly.
const SPREAD: usize = 5063;

/// The moves of earlier parses, with the address of the tables that they were worked out from.
static KNOWN_MOVES: Pool<(usize, Moves)> = Pool::new();
/// How many grammars' moves are kept there. Each takes about 1 MB at most.
const KEPT: usize = 4;

/// An entry of the stack: an operation that depends on the input.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) slot: u32,
    /// The token at which the written rule that it is part of began.
    pub(super) opened: u32,
}

/// What becomes of the token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Read,
    /// The entry is empty, and leaves the token to the next one.
    Passed,
    Refused,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    /// The slot and the token, or 0 in a place that has no move yet.
    key: u64,
    pub(super) verdict: Verdict,
    /// The steps that it stands for.
    pub(super) steps: u16,
    /// Its entries in [`Moves::items`], where `opened` is 1 for a rule that begins at the token.
    pub(super) items: Run,
}

#[inline(always)]
fn key(slot: u32, token: TokenId) -> u64 {
    (u64::from(slot) + 1) << 16 | u64::from(token.0)
}

/// A hash table, in which a pair takes the first free place from its own on.
pub(super) struct Moves {
    /// Their number is a power of two.
    places: Vec<Move>,
    taken: usize,
    pub(super) items: Vec<Item>,
}

impl Moves {
    /// What earlier parses have learnt of `tables`, which must be static, as a generated parser's are.
    pub(super) fn take(tables: &Tables) -> Self {
        let known = KNOWN_MOVES.take(|it| it.0 == ptr::from_ref(tables).addr());
        known.map_or_else(Self::new, |(_, moves)| moves)
    }

    /// Leaves them for the next [`Self::take`].
    pub(super) fn keep(self, tables: &Tables) {
        KNOWN_MOVES.give_back((ptr::from_ref(tables).addr(), self), |_| 1, KEPT);
    }

    pub(super) fn new() -> Self {
        Self::with_places(FIRST_PLACES)
    }

    fn with_places(count: usize) -> Self {
        let none = Move { key: 0, verdict: Verdict::Refused, steps: 0, items: Run(0, 0) };
        Self { places: vec![none; count], taken: 0, items: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn get(&mut self, slot: u32, token: TokenId, tables: &Tables) -> &Move {
        let mut place = self.place(slot, token);
        if self.places[place].key == 0 {
            place = self.add(slot, token, tables);
        }
        &self.places[place]
    }

    /// The place that has the pair's move, or else the free one for it.
    #[inline(always)]
    fn place(&self, slot: u32, token: TokenId) -> usize {
        let mask = self.places.len() - 1;
        let mut place = (slot as usize).wrapping_add(usize::from(token.0) * SPREAD) & mask;
        while self.places[place].key != key(slot, token) && self.places[place].key != 0 {
            place = (place + 1) & mask;
        }
        place
    }

    #[cold]
    fn add(&mut self, slot: u32, token: TokenId, tables: &Tables) -> usize {
        if self.taken == self.places.len() / 2 || self.items.len() > ENTRIES {
            *self = Self::with_places(MOST_PLACES.min(4 * self.places.len()));
        }
        let place = self.place(slot, token);
        self.places[place] = self.work_out(slot, token, tables);
        self.taken += 1;
        place
    }

    fn work_out(&mut self, slot: u32, token: TokenId, tables: &Tables) -> Move {
        let (base, mut steps, mut verdict) = (self.items.len(), 0_u16, Verdict::Passed);
        self.items.push(Item { slot, opened: 0 });
        while verdict == Verdict::Passed && self.items.len() > base {
            let Some(Item { slot, opened }) = self.items.pop() else { break };
            steps = steps.saturating_add(1);
            match tables.ops[slot as usize] {
                Op::Token(own) | Op::Hold(own) if own == token => verdict = Verdict::Read,
                Op::Unless(tokens) if !tables.set(tokens).contains(token) => {}
                Op::Call(rule, _)
                    if let rule = tables.nonterminal(rule)
                        && let Some(position) = tables.choose(rule, token) =>
                {
                    let (Run(start, end), opened) = (
                        tables.productions(rule)[usize::from(position)].ops,
                        opened | u32::from(rule.rule.is_some()),
                    );
                    let slots =
                        (start..end).rev().filter(|&slot| tables.ops[slot as usize].is_syntax());
                    self.items.extend(slots.map(|slot| Item { slot, opened }));
                }
                _ => verdict = Verdict::Refused,
            }
        }
        Move {
            key: key(slot, token),
            verdict,
            steps,
            items: Run(base as u32, self.items.len() as u32),
        }
    }
}
