//! A program → the automaton that finds the same matches.
//!
//! Each state is a list of threads. Characters that no set tells apart are one *class*, and the states
//! are found class by class. Only then is each character spelt in UTF-8.

use std::collections::HashMap;
use std::hash::Hash;

use imp_core::automaton::{Automaton, END_OF_INPUT};
use imp_core::tables::{Run, TokenId};
use imp_core::threads::{END, Front, Instruction, Program, Thread, Threads};
use regex_syntax::hir::ClassUnicode;

use crate::regular;

/// The steps that the threads may take in all.
const STEPS: usize = 6_000_000;

/// The states must be numbered in 16 bits, and the work must end.
pub(super) struct TooLarge;

/// Gives equal values one number.
struct Numbered<T> {
    values: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn new() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }

    fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

/// The classes of one program. The first has the characters that nothing takes, and the last is the end of input.
pub(super) struct Classes {
    count: usize,
    /// Where each stretch of characters of one class starts, with that class. The first starts at 0.
    stretches: Vec<(u32, usize)>,
    /// For each instruction, the position in `taken` of the classes that it takes.
    sets: Vec<usize>,
    taken: Vec<Vec<usize>>,
}

impl Classes {
    pub(super) fn new(program: &Program) -> Self {
        let mut runs = Numbered::new();
        let run = |instruction: &Instruction| {
            if let Instruction::Take(Run(start, end)) = *instruction {
                (start, end)
            } else {
                (0, 0)
            }
        };
        let sets = program.code.iter().map(|it| runs.number(run(it))).collect();
        let set = |&(start, end): &(u32, u32)| {
            let ranges = program.ranges[Run(start, end).range()].iter().filter(|it| it.0 != END);
            ClassUnicode::new(
                ranges.flat_map(|&(low, high)| regular::code_points(low, high).ranges().to_vec()),
            )
        };
        let groups = regular::partition(runs.values.iter().map(set).collect());
        let mut cuts = std::collections::BTreeMap::from([(0, 0)]);
        for (class, group) in (1..).zip(&groups) {
            for range in group.iter() {
                cuts.insert(range.start().into(), class);
                cuts.entry(u32::from(range.end()) + 1).or_insert(0);
            }
        }
        let members: Vec<_> =
            groups.iter().map(|it| it.ranges()[0].start().into()).chain([END]).collect();
        let taken = |&(start, end): &(u32, u32)| {
            (1..)
                .zip(&members)
                .filter(|it| program.has(Run(start, end), *it.1))
                .map(|it| it.0)
                .collect()
        };
        Self {
            count: members.len() + 1,
            stretches: cuts.into_iter().collect(),
            sets,
            taken: runs.values.iter().map(taken).collect(),
        }
    }

    /// The class of `character`, and the first character past its stretch.
    fn of(&self, character: u32) -> (usize, u32) {
        let after = self.stretches.partition_point(|it| it.0 <= character);
        (self.stretches[after - 1].1, self.stretches.get(after).map_or(u32::MAX, |it| it.0))
    }
}

/// An automaton over classes. State 0 is dead, and state 1 is the start.
pub(super) struct States<'a> {
    classes: &'a Classes,
    /// For each state and class, the next state.
    rows: Vec<Vec<usize>>,
    /// For each state, the number of the rule that ends there.
    winners: Vec<Option<u16>>,
}

impl<'a> States<'a> {
    /// Those that the threads at the `start` lead to.
    pub(super) fn new(
        program: &Program,
        classes: &'a Classes,
        start: &[Thread],
    ) -> Result<Self, TooLarge> {
        let mut threads = Threads::new(program, STEPS);
        let mut fronts = Numbered::new();
        fronts.number(Front::default());
        // The start is a state of its own, since an empty match is not like another.
        fronts.values.push(threads.run(start, false).map_err(|_| TooLarge)?);
        let (mut rows, mut known) = (Vec::new(), HashMap::new());
        let mut takers = vec![Vec::new(); classes.count];
        while let Some(front) = fronts.values.get(rows.len()) {
            takers.iter_mut().for_each(Vec::clear);
            for thread in &front.waiting {
                let (next, taken) =
                    (thread.next(), &classes.taken[classes.sets[thread.at as usize]]);
                threads.budget = threads.budget.saturating_sub(taken.len().div_ceil(4));
                for &class in taken {
                    takers[class].push(next);
                }
            }
            let mut row = vec![0; classes.count];
            for (class, own) in takers.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
                let has_ended = class + 1 == classes.count;
                row[class] = match (has_ended, *own == takers[class - 1]) {
                    (false, true) => row[class - 1],
                    (false, _) if let Some(&state) = known.get(own) => state,
                    _ => fronts.number(threads.run(own, has_ended).map_err(|_| TooLarge)?),
                };
                if !has_ended && !known.contains_key(own) {
                    known.insert(own.clone(), row[class]);
                }
            }
            rows.push(row);
            if fronts.values.len() > u16::MAX.into() {
                return Err(TooLarge);
            }
        }
        Ok(Self { classes, rows, winners: fronts.values.iter().map(|it| it.winner).collect() })
    }

    /// Those that show only which characters the first rule of `program` can start with.
    pub(super) fn of_start(program: &Program, classes: &'a Classes) -> Result<Self, TooLarge> {
        let front = Threads::new(program, STEPS / 100)
            .run(&[Thread::new(0, 0)], false)
            .map_err(|_| TooLarge)?;
        let mut rows = vec![vec![0; classes.count]; 2];
        for thread in front.waiting {
            classes.taken[classes.sets[thread.at as usize]]
                .iter()
                .for_each(|&class| rows[1][class] = 1);
        }
        Ok(Self { classes, rows, winners: vec![None; 2] })
    }

    /// The same over bytes. `accepted` tells what a match of the rule with a number is.
    pub(super) fn table(&self, accepted: impl Fn(u16) -> TokenId) -> Result<Automaton, TooLarge> {
        let classes = self.classes;
        let mut speller = Speller {
            classes,
            first: self.rows.len(),
            inner: Numbered::new(),
            even: HashMap::new(),
        };
        let mut wide: Vec<_> = classes
            .stretches
            .iter()
            .filter(|it| it.0 > 0x80)
            .map(|it| it.1)
            .chain([classes.of(0x80).0])
            .collect();
        wide.sort_unstable();
        wide.dedup();
        // Most states treat the characters past ASCII as many others do.
        let (mut kinds, mut leads) = (Numbered::new(), Vec::new());
        let mut kind_of = Vec::new();
        for row in &self.rows {
            kind_of.push(kinds.number(wide.iter().map(|&class| row[class]).collect::<Vec<_>>()));
            if kinds.values.len() > leads.len() {
                leads.push(speller.leads(row));
            }
            if speller.first + speller.inner.values.len() > u16::MAX.into() {
                return Err(TooLarge);
            }
        }
        let inner = &speller.inner.values;
        let mut columns = Numbered::new();
        let column = |byte: u8| match usize::from(byte) {
            0..0x80 => Column::Class(classes.of(byte.into()).0),
            _ if byte == END_OF_INPUT => Column::Class(classes.count - 1),
            at @ 0x80..0xC0 => Column::Inner(inner.iter().map(|row| row[at - 0x80]).collect()),
            at => Column::Lead(
                leads.iter().map(|row: &Vec<_>| row.get(at - 0xC0).copied().unwrap_or(0)).collect(),
            ),
        };
        let byte_classes: Vec<_> =
            (0..=u8::MAX).map(|byte| columns.number(column(byte)) as u8).collect();
        let mut cells = Vec::new();
        for state in 0..self.rows.len() + inner.len() {
            for column in &columns.values {
                let next = match (column, state.checked_sub(self.rows.len())) {
                    (Column::Class(class), None) => self.rows[state][*class],
                    (Column::Lead(targets), None) => targets[kind_of[state]],
                    (Column::Inner(targets), Some(index)) => targets[index],
                    _ => 0,
                };
                cells.push(next as u8);
                cells.push((next >> 8) as u8);
            }
        }
        let accepts = self
            .winners
            .iter()
            .map(|it| it.map_or(TokenId::END, &accepted))
            .chain(inner.iter().map(|_| TokenId::END));
        Ok(Automaton {
            classes: byte_classes.into(),
            width: columns.values.len(),
            cells: cells.into(),
            accepts: accepts.collect(),
        })
    }
}

/// What a byte does. Bytes that do the same share a column of the table.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Column {
    /// It is a whole character of this class.
    Class(usize),
    /// It starts a character. This is where it leads from each kind of state.
    Lead(Vec<usize>),
    /// It goes on with one. This is where it leads from each state inside a character.
    Inner(Vec<usize>),
}

/// Makes the states inside characters. The input is valid UTF-8, so nothing checks that.
struct Speller<'a> {
    classes: &'a Classes,
    /// The number of the first such state.
    first: usize,
    /// For each, where the 64 bytes lead that go on with a character.
    inner: Numbered<Vec<usize>>,
    /// The states from which all bytes lead to one state, by that state and the bits still to come.
    even: HashMap<(usize, u32), usize>,
}

impl Speller<'_> {
    /// Where each byte from 0xC0 on leads, from the state that has `row`.
    fn leads(&mut self, row: &[usize]) -> Vec<usize> {
        let mut lead = |byte: u32| match byte {
            ..0xC2 => 0,
            0xC2..0xE0 => self.state(row, (byte & 0x1F) << 6, 6),
            0xE0..0xF0 => self.state(row, (byte & 0xF) << 12, 12),
            _ => self.state(row, (byte & 7) << 18, 18),
        };
        (0xC0..0xF5).map(&mut lead).collect()
    }

    /// The state for the characters from `low` on that differ only in their last `bits`.
    fn state(&mut self, row: &[usize], low: u32, bits: u32) -> usize {
        // No shorter character is spelt in so many bytes, so those may lead anywhere.
        let (class, end) = self.classes.of(low.max(0x80));
        let (target, is_even) = (row[class], end >= low + (1 << bits));
        if is_even && (bits == 0 || target == 0) {
            return target;
        } else if let Some(&known) = self.even.get(&(target, bits)).filter(|_| is_even) {
            return known;
        }
        let next: Vec<_> =
            (0..64).map(|byte| self.state(row, low + (byte << (bits - 6)), bits - 6)).collect();
        let state =
            if next.iter().all(|&it| it == 0) { 0 } else { self.first + self.inner.number(next) };
        if is_even {
            self.even.insert((target, bits), state);
        }
        state
    }
}
