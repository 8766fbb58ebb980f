//! The tree, errors, the state of the predicates, and the table engine. `imp-parser` exports all of it.
//! It is a crate of its own so that it compiles beside the macro, and not after it.
//!
//! This crate is an internal part of `imp-parser`. Its interface changes with any release: depend
//! on `imp-parser` instead.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod context;
mod cursor;
mod engine;
mod error;
mod language;
mod lexer;
mod parser;
mod pool;
mod runner;
#[cfg(feature = "serde")]
mod serialize;
mod tree;

pub use error::{Expected, ParseError, ParseErrors};
pub use language::{Language, Lexeme, View};
pub use parser::Parser;
pub use tree::{Element, Event, Group, Items, Node, Token, Tree, Trivia, TriviaKind};

/// What generated code and the `imp` command use. It changes with any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;

    pub use crate::cursor::{Cursor, Mark, Predicates, run};
    pub use crate::language::{FromGroup, Root};
    pub use crate::lexer::{RawToken, Scan};
    pub use crate::parser::parser;
    pub use crate::runner::{Runner, lex, lex_from};
    pub use crate::tree::shape::{Instruction, Shape, Symbol};
    pub use alloc::borrow::Cow;
    pub use imp_core::automaton::Automaton;
    pub use imp_core::keywords::{Dictionary, Keywords, short_word};
    pub use imp_core::tables::*;
    pub use imp_core::{context, threads};
}
