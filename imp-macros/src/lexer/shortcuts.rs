//! A lexicon → the code that settles the commonest tokens by their first byte, before logos is asked.
//!
//! logos jumps through a table to the state for the first byte, and loops over a name. The processor
//! mispredicts both. One-byte tokens and short names need neither.

use imp_analysis::ids::Id;
use imp_analysis::lexicon::{Lexicon, Meaning};
use imp_analysis::tables::lexeme;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::keywords::Keywords;

/// In the table of first bytes, in place of a token's id.
const ASK_LOGOS: u8 = 0;
const WORD: u8 = u8::MAX;

/// The statements, which expect the constant `KEYWORDS` if there are `keywords`.
pub(super) fn generate(lexicon: &Lexicon, keywords: Option<&Keywords>) -> TokenStream {
    let words = keywords.and_then(|it| Some((it, lexicon.patterns[it.class].word_ranges()?)));
    // A short word is looked up, and a keyword that the look-up lacks is too long to be one.
    let is_rival =
        |index: usize| words.as_ref().is_none_or(|(keywords, _)| !keywords.includes(index));
    let rivals: Vec<_> =
        lexicon.patterns.iter().enumerate().filter(|(index, _)| is_rival(*index)).collect();
    let entry = |byte: u8| {
        let mut starting =
            rivals.iter().filter(|(_, it)| byte.is_ascii() && it.can_start_with(byte));
        let (Some((index, only)), None) = (starting.next(), starting.next()) else { return None };
        match only.meaning {
            _ if words.as_ref().is_some_and(|(keywords, _)| keywords.class == *index) => Some(WORD),
            Meaning::Token(token) if only.literal()?.len() == 1 => {
                u8::try_from(token.index()).ok().filter(|&id| id != WORD)
            }
            _ => None,
        }
    };
    let table: Vec<_> = (0..=u8::MAX).map(|byte| entry(byte).unwrap_or(ASK_LOGOS)).collect();
    let table = Literal::byte_string(&table);
    let word = words.map(|(keywords, ranges)| {
        let ranges = ranges.into_iter().map(|(low, high)| {
            let [low, high] = [low, high].map(Literal::byte_character);
            quote!((#low, #high))
        });
        let class = Literal::u16_unsuffixed(lexeme(lexicon.patterns[keywords.class].meaning).0);
        quote! {
            #WORD => {
                if let ::core::option::Option::Some(length) = rt::short_word(input, &[#(#ranges),*]) {
                    return (KEYWORDS.kind(input, length, rt::TokenId(#class)), length);
                }
            }
        }
    });
    quote! {
        const BY_FIRST_BYTE: &[u8; 256] = #table;
        match BY_FIRST_BYTE[input[0] as usize] {
            #ASK_LOGOS => {}
            #word
            token => return (rt::TokenId(token as u16), 1),
        }
    }
}
