//! The lexicon → a logos lexer that finds one lexeme at a time.

use std::collections::BTreeMap;

use imp_analysis::lexicon::Meaning;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::expand::{Input, number};
use crate::keywords::Keywords;
use crate::large_patterns::{self, LargePatterns};

pub(crate) fn generate(input: &Input<'_>) -> TokenStream {
    let patterns = &input.lexicon.patterns;
    let mut attributes: BTreeMap<Meaning, TokenStream> = BTreeMap::new();
    let large = LargePatterns::new(input.lexicon);
    let keywords = Keywords::new(input.lexicon, |class| !large.covers(class));
    for (index, pattern) in patterns.iter().enumerate() {
        if large.covers(pattern)
            || keywords.as_ref().is_some_and(|keywords| keywords.covers(pattern))
        {
            continue;
        }
        // logos refuses a tie, so each pattern gets a priority of its own.
        let priority = number(patterns.len() - index);
        attributes.entry(pattern.meaning).or_default().extend(match pattern.literal() {
            Some(text) => quote!(#[token(#text, priority = #priority)]),
            None => {
                let regex = pattern.byte_regex();
                quote!(#[regex(#regex, priority = #priority, allow_greedy = true)])
            }
        });
    }
    // An underscore keeps the extra variants apart from the tokens' names.
    let variants = attributes.into_iter().map(|(meaning, attributes)| {
        let name = match meaning {
            Meaning::Token(token) => input.names.tokens[token].clone(),
            Meaning::Comment(index) => format_ident!("_Comment{index}"),
            Meaning::Skip => format_ident!("_Skip"),
        };
        let id = large_patterns::id(meaning);
        quote!(#attributes #name = #id)
    });
    let by_table = large.automaton().map(|automaton| {
        quote! {
            static LARGE_PATTERNS: rt::Automaton = #automaton;
            if LARGE_PATTERNS.covers(input[0]) {
                return LARGE_PATTERNS.scan(input);
            }
        }
    });
    let table = keywords
        .as_ref()
        .map(Keywords::table)
        .map(|table| quote!(const KEYWORDS: rt::Keywords = #table;));
    let shortcut = crate::shortcuts::generate(input.lexicon, keywords.as_ref());
    let look_up = keywords.map(|keywords| {
        let class = &input.names.tokens[keywords.class];
        quote! {
            if let Lexeme::#class = found {
                return (KEYWORDS.kind(input, length, kind), length);
            }
        }
    });
    let blanks: Vec<_> =
        input.lexicon.blanks.iter().copied().map(Literal::byte_character).collect();
    let is_blank = if blanks.is_empty() {
        quote!(let _ = byte; false)
    } else {
        quote!(::core::matches!(byte, #(#blanks)|*))
    };
    quote! {
        use super::imp::logos::{self, Logos};
        use super::rt;

        #[derive(Clone, Copy, Logos)]
        #[logos(crate = logos, utf8 = false)]
        #[repr(u16)]
        enum Lexeme {
            #(#variants,)*
            _Invalid = rt::TokenId::INVALID.0,
        }

        pub(super) struct Scanner;

        impl rt::Scan for Scanner {
            #[inline]
            fn is_blank(&self, byte: u8) -> bool {
                #is_blank
            }

            #[inline(never)]
            fn scan(&self, input: &[u8]) -> (rt::TokenId, usize) {
                #table
                #shortcut
                #by_table
                let mut lexer = Lexeme::lexer(input);
                let found = lexer.next().and_then(::core::result::Result::ok);
                let found = found.unwrap_or(Lexeme::_Invalid);
                let (kind, length) = (rt::TokenId(found as u16), lexer.span().end);
                #look_up
                (kind, length)
            }
        }
    }
}
