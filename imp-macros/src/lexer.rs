//! The lexicon → a logos lexer that finds one lexeme at a time.

use std::collections::BTreeMap;

use imp_analysis::ids::Id;
use imp_analysis::lexicon::Meaning;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::expand::{Input, number};

pub(crate) fn generate(input: &Input<'_>) -> TokenStream {
    let patterns = &input.lexicon.patterns;
    let mut attributes: BTreeMap<Meaning, TokenStream> = BTreeMap::new();
    for (index, pattern) in patterns.iter().enumerate() {
        // logos refuses a tie, so each pattern gets a priority of its own.
        let priority = number(patterns.len() - index);
        attributes.entry(pattern.meaning).or_default().extend(match pattern.literal() {
            Some(text) => quote!(#[token(#text, priority = #priority)]),
            None => {
                let regex = pattern.hir.to_string();
                quote!(#[regex(#regex, priority = #priority, allow_greedy = true)])
            }
        });
    }
    // An underscore keeps the extra variants apart from the tokens' names.
    let variants = attributes.into_iter().map(|(meaning, attributes)| match meaning {
        Meaning::Token(token) => {
            let (name, id) = (&input.names.tokens[token], number(token.index()));
            quote!(#attributes #name = #id)
        }
        Meaning::Comment(index) => {
            let (name, index) = (format_ident!("_Comment{index}"), number(index));
            quote!(#attributes #name = rt::TokenId::COMMENT.0 + #index)
        }
        Meaning::Skip => quote!(#attributes _Skip = rt::TokenId::SKIP.0),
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

        #[derive(Logos)]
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

            #[inline]
            fn scan(&self, input: &[u8]) -> (rt::TokenId, usize) {
                let mut lexer = Lexeme::lexer(input);
                let found = lexer.next().and_then(::core::result::Result::ok);
                (rt::TokenId(found.unwrap_or(Lexeme::_Invalid) as u16), lexer.span().end)
            }
        }
    }
}
