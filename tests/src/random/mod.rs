//! Seeded generators: of grammars, of their sentences, of the tokens' text, and of damage to text.

pub mod antlr;
mod choose;
mod grammars;
mod operators;
mod sentences;
pub mod spellings;
mod text;

pub use grammars::{Family, grammar};
pub(crate) use sentences::Sentences;
pub use sentences::{Mistake, mistake};
pub use text::{matching, mutate};
