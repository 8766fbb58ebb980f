//! A lexicon → a table for the patterns that logos would make too much code for.
//!
//! The table takes over every first byte of such a pattern, with all other patterns that start
//! there, so the longest match is still found in one place.

use imp_analysis::ids::Id;
use imp_analysis::lexicon::{Lexicon, Meaning, Pattern};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::expand::number;

/// The strings and numbers of most languages are well below this size.
const LARGE: usize = 64;

pub(crate) struct LargePatterns<'a> {
    lexicon: &'a Lexicon,
    large: Vec<&'a Pattern>,
}

impl<'a> LargePatterns<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon) -> Self {
        Self {
            lexicon,
            large: lexicon.patterns.iter().filter(|pattern| pattern.size() > LARGE).collect(),
        }
    }

    fn covers_byte(&self, byte: u8) -> bool {
        self.large.iter().any(|pattern| !byte.is_ascii() || pattern.can_start_with(byte))
    }

    /// Whether logos has no need of `pattern`.
    pub(crate) fn covers(&self, pattern: &Pattern) -> bool {
        let is_large = self.large.iter().any(|large| std::ptr::eq(*large, pattern));
        is_large || pattern.literal().is_some_and(|text| self.covers_byte(text.as_bytes()[0]))
    }

    /// The runtime's `Automaton`, if one is needed.
    pub(crate) fn automaton(&self) -> Option<TokenStream> {
        self.large.first()?;
        let covered: Vec<_> = (0..=u8::MAX).map(|byte| self.covers_byte(byte)).collect();
        let table = self.lexicon.automaton.table(|byte| covered[usize::from(byte)]);
        // The analysis limits the states to fewer than 2¹⁶.
        let cells = table
            .rows
            .iter()
            .flat_map(|(_, row)| row)
            .flat_map(|&state| (state as u16).to_le_bytes());
        let (classes, cells) = (
            Literal::byte_string(&table.classes),
            Literal::byte_string(&cells.collect::<Vec<_>>()),
        );
        let width = number(table.rows[0].1.len());
        let accepts = table.rows.iter().map(|(accepted, _)| {
            match accepted.map(|index| self.lexicon.patterns[index].meaning) {
                Some(meaning) => id(meaning),
                None => quote!(0),
            }
        });
        Some(
            quote!(rt::Automaton { classes: #classes, width: #width, cells: #cells, accepts: &[#(#accepts),*] }),
        )
    }
}

/// The number of the runtime's `TokenId` for a match.
pub(crate) fn id(meaning: Meaning) -> TokenStream {
    match meaning {
        Meaning::Token(token) => {
            let id = number(token.index());
            quote!(#id)
        }
        Meaning::Comment(index) => {
            let index = number(index);
            quote!(rt::TokenId::COMMENT.0 + #index)
        }
        Meaning::Skip => quote!(rt::TokenId::SKIP.0),
    }
}
