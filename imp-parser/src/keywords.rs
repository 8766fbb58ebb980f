//! Finds short names without a loop, and tells keywords from names by a perfect hash.
//!
//! An automaton that spells out each keyword takes a hard-to-predict jump at every letter of a
//! name that starts like one. Lexing the word as a name and then looking it up takes none.

use crate::tables::TokenId;

/// Keywords of at most eight bytes. `imp-macros` builds this, with the same hash.
pub struct Keywords {
    /// The top bits of a word's bytes times this are its slot.
    pub multiplier: u64,
    /// Positions in `entries`. The length is a power of two.
    pub slots: &'static [u8],
    /// Each keyword's bytes in little-endian order, its length and its kind.
    pub entries: &'static [(u64, u8, TokenId)],
}

impl Keywords {
    /// The kind of the first `length` bytes of `input`, which are a token of `class`.
    #[inline(always)]
    pub fn kind(&self, input: &[u8], length: usize, class: TokenId) -> TokenId {
        let head =
            input.first_chunk().map_or_else(|| padded(input), |&head| u64::from_le_bytes(head));
        let word = head & u64::MAX.wrapping_shr((length as u32).wrapping_mul(8).wrapping_neg());
        let slot = word.wrapping_mul(self.multiplier) >> (64 - self.slots.len().ilog2());
        let (bytes, own_length, kind) = self.entries[usize::from(self.slots[slot as usize])];
        let is_keyword = (bytes == word) & (usize::from(own_length) == length);
        core::hint::select_unpredictable(is_keyword, kind, class)
    }
}

/// The length of the word that `input` starts with, if that is less than eight bytes. Its bytes
/// after the first are in the ASCII `ranges`.
///
/// A loop would end at a point that the processor cannot predict, so this tests all bytes at once.
#[inline(always)]
pub fn short_word(input: &[u8], ranges: &[(u8, u8)]) -> Option<usize> {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    const HIGH_BITS: u64 = LOW_BITS << 7;
    let bytes = u64::from_le_bytes(*input.first_chunk()?);
    // Adding `128 - n` to a 7-bit byte sets its high bit exactly if the byte is at least `n`.
    let at_least = |least: u8| (bytes & !HIGH_BITS) + LOW_BITS * u64::from(128 - least);
    let mut inside = 0;
    for &(low, high) in ranges {
        inside |= at_least(low) & !at_least(high + 1);
    }
    let ends = (!inside | bytes) & (HIGH_BITS << 8);
    (ends != 0).then_some(ends.trailing_zeros() as usize / 8)
}

#[cold]
fn padded(input: &[u8]) -> u64 {
    input.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
