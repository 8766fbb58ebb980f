//! A lexer as a table, for patterns that are too large for logos.
//!
//! logos makes code for each state, and rustc takes seconds over that of a pattern such as `\p{L}+`.

use crate::tables::TokenId;

/// `imp-macros` builds this.
pub struct Automaton {
    /// The class of each byte.
    pub classes: &'static [u8; 256],
    /// The number of classes.
    pub width: usize,
    /// For each state and class, the next state in two little-endian bytes. State 0 is dead, and
    /// state 1 is the start.
    pub cells: &'static [u8],
    /// The number of the [`TokenId`] that each state accepts; 0 for none.
    pub accepts: &'static [u16],
}

impl Automaton {
    #[inline]
    fn next(&self, state: usize, byte: u8) -> usize {
        let cell = state * self.width + usize::from(self.classes[usize::from(byte)]);
        u16::from_le_bytes(self.cells.as_chunks().0[cell]).into()
    }

    /// Whether the lexemes that start with `byte` are this automaton's to find.
    #[inline]
    pub fn covers(&self, byte: u8) -> bool {
        self.next(1, byte) != 0
    }

    /// As [`Scan::scan`](crate::lexer::Scan::scan).
    #[inline]
    pub fn scan(&self, input: &[u8]) -> (TokenId, usize) {
        let (mut state, mut length, mut best) = (1, 0, None);
        for &byte in input {
            state = self.next(state, byte);
            if state == 0 {
                break;
            }
            length += 1;
            if self.accepts[state] != 0 {
                best = Some((TokenId(self.accepts[state]), length));
            }
        }
        best.unwrap_or((TokenId::INVALID, length))
    }
}
