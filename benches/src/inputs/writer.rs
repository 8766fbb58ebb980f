//! What the generators share: seeded choices, indented lines and a vocabulary.

use std::ops::RangeInclusive;

use fastrand::Rng;

/// No keyword of any language is among these, but some start like one.
const NAMES: &[&str] = &[
    "i",
    "j",
    "k",
    "n",
    "x",
    "y",
    "a",
    "b",
    "x1",
    "x2",
    "sum",
    "tmp",
    "low",
    "high",
    "count",
    "total",
    "index",
    "value",
    "limit",
    "result",
    "offset",
    "width",
    "order",
    "format",
    "ending",
    "maxValue",
    "rowCount",
    "remainder",
    "previous",
    "stepSize",
];

const WORDS: &[&str] = &[
    "the",
    "of",
    "a",
    "to",
    "is",
    "and",
    "each",
    "next",
    "keep",
    "first",
    "last",
    "value",
    "loop",
    "until",
    "bound",
    "check",
    "update",
    "running",
    "total",
    "result",
    "smaller",
    "remaining",
    "compute",
    "before",
    "overflow",
    "estimate",
];

pub struct Writer {
    text: String,
    depth: usize,
    random: Rng,
}

impl Writer {
    pub fn new(seed: u64) -> Self {
        Self { text: String::new(), depth: 0, random: Rng::with_seed(seed) }
    }

    pub fn finish(mut self) -> String {
        self.text.push('\n');
        self.text
    }

    pub fn written(&self) -> usize {
        self.text.len()
    }

    /// How many levels the current line is indented.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn between(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.random.u32(range)
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.between(1..=100) <= percent
    }

    pub fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    pub fn one_of(&mut self, choices: &[&str]) -> &mut Self {
        // Drawn as a `u32`, so that the text does not depend on the machine's word size.
        let index = self.random.u32(..choices.len() as u32);
        self.put(choices[index as usize])
    }

    pub fn name(&mut self) -> &mut Self {
        self.one_of(NAMES)
    }

    pub fn number_in(&mut self, range: RangeInclusive<u32>) -> &mut Self {
        let number = self.between(range);
        self.put(&number.to_string())
    }

    /// A number as programs have them: mostly one digit.
    pub fn number(&mut self) -> &mut Self {
        let limit = if self.chance(70) { 9 } else { 1_000 };
        self.number_in(0..=limit)
    }

    pub fn words(&mut self, count: RangeInclusive<u32>) -> &mut Self {
        self.repeat(count, " ", |out| {
            out.one_of(WORDS);
        })
    }

    /// Starts a new, indented line.
    pub fn line(&mut self) -> &mut Self {
        self.text.push('\n');
        (0..self.depth).for_each(|_| self.text.push_str("  "));
        self
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Self)) -> &mut Self {
        self.depth += 1;
        write(self);
        self.depth -= 1;
        self
    }

    pub fn repeat(
        &mut self,
        count: RangeInclusive<u32>,
        separator: &str,
        mut write: impl FnMut(&mut Self),
    ) -> &mut Self {
        for index in 0..self.between(count) {
            if index > 0 {
                self.put(separator);
            }
            write(self);
        }
        self
    }

    /// Calls `write` without leaving a chain of calls.
    pub fn with(&mut self, write: impl FnOnce(&mut Self)) -> &mut Self {
        write(self);
        self
    }
}
