//! All that the stack machine does with one entry of its stack and one token, worked out once.
//!
//! With `Expr` on top and a name next, it expands a dozen rules before it reads the name. The *move* for
//! that pair is the list of entries that are left on the stack then.

use alloc::vec::Vec;
use core::ptr;

use imp_core::map::Map;
use imp_core::tables::{Op, Run, Tables, TokenId};

use crate::pool::Pool;

/// The most moves that are kept, and the most entries in all of them. Past either, all are forgotten.
const MOVES: usize = 1 << 12;
const ENTRIES: usize = 1 << 16;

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
    pub(super) verdict: Verdict,
    /// The steps that it stands for.
    pub(super) steps: u16,
    /// Its entries in [`Moves::items`], where `opened` is 1 for a rule that begins at the token.
    pub(super) items: Run,
}

#[derive(Default)]
pub(super) struct Moves {
    /// For each pair of a slot and a token that has been met, the position of its move in `known`.
    positions: Map,
    known: Vec<Move>,
    pub(super) items: Vec<Item>,
}

impl Moves {
    /// What earlier parses have learnt of `tables`, which must be static, as a generated parser's are.
    pub(super) fn take(tables: &Tables) -> Self {
        let known = KNOWN_MOVES.take(|it| it.0 == ptr::from_ref(tables).addr());
        known.map_or_else(Self::default, |(_, moves)| moves)
    }

    /// Leaves them for the next [`Self::take`].
    pub(super) fn keep(self, tables: &Tables) {
        KNOWN_MOVES.give_back((ptr::from_ref(tables).addr(), self), |_| 1, KEPT);
    }

    #[inline(always)]
    pub(super) fn get(&mut self, slot: u32, token: TokenId, tables: &Tables) -> Move {
        let key = (u64::from(slot) + 1) << 16 | u64::from(token.0);
        let position =
            self.positions.get(key).unwrap_or_else(|| self.add(key, slot, token, tables));
        self.known[position as usize]
    }

    #[cold]
    fn add(&mut self, key: u64, slot: u32, token: TokenId, tables: &Tables) -> u32 {
        if self.known.len() == MOVES || self.items.len() > ENTRIES {
            *self = Self::default();
        }
        let (position, new) = (self.known.len() as u32, self.work_out(slot, token, tables));
        self.known.push(new);
        self.positions.insert(key, position);
        position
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
        Move { verdict, steps, items: Run(base as u32, self.items.len() as u32) }
    }
}
