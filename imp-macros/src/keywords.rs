//! A lexicon → the keywords that logos leaves to a look-up, with the perfect hash for it.
//!
//! A keyword that a class matches too can be left out of the automaton: the class then matches the
//! same text, and the look-up restores the keyword's priority.

use std::collections::BTreeMap;

use imp_analysis::ids::{Id, TokenId};
use imp_analysis::lexicon::{Lexicon, Meaning, Pattern};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::expand::number;

/// Further keywords stay in the automaton, since the table grows with the square of their number.
const MOST: usize = 128;
const TRIES: u64 = 500;

pub(crate) struct Keywords<'a> {
    pub(crate) class: TokenId,
    words: Vec<(TokenId, &'a str)>,
    multiplier: u64,
    slots: Vec<u8>,
}

fn bytes(text: &str) -> u64 {
    text.bytes().rev().fold(0, |word, byte| word << 8 | u64::from(byte))
}

impl<'a> Keywords<'a> {
    /// The keywords of the class that has most of them, among the classes that logos finds.
    pub(crate) fn new(
        lexicon: &'a Lexicon,
        is_in_logos: impl Fn(&Pattern) -> bool,
    ) -> Option<Self> {
        let mut classes: BTreeMap<TokenId, Vec<_>> = BTreeMap::new();
        for pattern in &lexicon.patterns {
            if let (Meaning::Token(keyword), Some(text)) = (pattern.meaning, pattern.literal())
                && text.len() <= size_of::<u64>()
                && let Some(second) = lexicon.automaton.runner_up(text)
                && let Meaning::Token(class) = lexicon.patterns[second].meaning
                && is_in_logos(&lexicon.patterns[second])
            {
                classes.entry(class).or_default().push((keyword, text));
            }
        }
        let (class, mut words) = classes.into_iter().max_by_key(|(_, words)| words.len())?;
        words.truncate(MOST);
        let multipliers =
            (1..=TRIES).map(|round| 0x9E37_79B9_7F4A_7C15_u64.wrapping_pow(round as u32));
        let mut choices = (words.len().ilog2() + 2..=12)
            .flat_map(|bits| multipliers.clone().map(move |multiplier| (bits, multiplier)));
        let (multiplier, slots) = choices
            .find_map(|(bits, multiplier)| Some((multiplier, slots(&words, bits, multiplier)?)))?;
        Some(Self { class, words, multiplier, slots })
    }

    /// Whether logos has no need of `pattern`.
    pub(crate) fn covers(&self, pattern: &Pattern) -> bool {
        self.words.iter().any(|&(keyword, _)| pattern.meaning == Meaning::Token(keyword))
    }

    /// The runtime's `Keywords`.
    pub(crate) fn table(&self) -> TokenStream {
        let (multiplier, slots) =
            (Literal::u64_unsuffixed(self.multiplier), Literal::byte_string(&self.slots));
        let entries = self.words.iter().map(|&(keyword, text)| {
            let mut padded = text.as_bytes().to_vec();
            padded.resize(size_of::<u64>(), 0);
            let (padded, length, id) =
                (Literal::byte_string(&padded), number(text.len()), number(keyword.index()));
            quote!((u64::from_le_bytes(*#padded), #length, rt::TokenId(#id)))
        });
        quote!(rt::Keywords { multiplier: #multiplier, slots: #slots, entries: &[#(#entries),*] })
    }
}

/// `None` if two words share a slot. A free slot points at the first word, which cannot match there.
fn slots(words: &[(TokenId, &str)], bits: u32, multiplier: u64) -> Option<Vec<u8>> {
    let mut slots = vec![0; 1 << bits];
    let mut taken = vec![false; 1 << bits];
    for (position, (_, text)) in (0..).zip(words) {
        let slot = (bytes(text).wrapping_mul(multiplier) >> (64 - bits)) as usize;
        if std::mem::replace(&mut taken[slot], true) {
            return None;
        }
        slots[slot] = position;
    }
    Some(slots)
}
