//! The floor: the time that logos needs to find every token, with nothing stored.

use std::hint::black_box;

use logos::Logos;

pub const TREE: &str = "No tree and no check of the syntax: each token is found and forgotten";

/// Whether the text consists of tokens.
pub fn scan<'a, T: Logos<'a, Source = str, Extras = ()>>(text: &'a str) -> bool {
    T::lexer(text).all(|token| black_box(token).is_ok())
}
