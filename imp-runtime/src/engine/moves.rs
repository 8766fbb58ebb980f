//! All that the stack machine does with one entry of its stack and one token, worked out once.
//!
//! With `Expr` on top and a name next, it expands a dozen rules before it reads the name. The *move* for
//! that pair is the list of entries that are left on the stack then.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use imp_core::tables::{Op, Run, Tables, TokenId};

/// The most moves that are kept, and the most entries in all of them.
const MOVES: usize = 1 << 12;
const ENTRIES: usize = 1 << 16;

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

/// Each pair has one place, which it may have to take from another.
pub(super) struct Moves {
    places: Box<[Move; MOVES]>,
    pub(super) items: Vec<Item>,
}

impl Moves {
    pub(super) fn new() -> Self {
        let none = Move { key: 0, verdict: Verdict::Refused, steps: 0, items: Run(0, 0) };
        // An array would be made on the stack first, and is too large for that.
        let Ok(places) = vec![none; MOVES].try_into() else { unreachable!("it has that length") };
        Self { places, items: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn get(&mut self, slot: u32, token: TokenId, tables: &Tables) -> Move {
        let key = (u64::from(slot) + 1) << 16 | u64::from(token.0);
        let place = (slot as usize * 67 + usize::from(token.0)) % MOVES;
        if self.places[place].key != key {
            self.places[place] = Move { key, ..self.work_out(slot, token, tables) };
        }
        self.places[place]
    }

    #[cold]
    fn work_out(&mut self, slot: u32, token: TokenId, tables: &Tables) -> Move {
        if self.items.len() > ENTRIES {
            self.items.clear();
            self.places.iter_mut().for_each(|it| it.key = 0);
        }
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
        Move { key: 0, verdict, steps, items: Run(base as u32, self.items.len() as u32) }
    }
}
