//! Seeded generators: of grammars, of their sentences, of the tokens' text, and of damage to text.

mod grammars;
mod operators;
mod sentences;
mod text;

pub use grammars::{Family, grammar};
pub(crate) use sentences::Sentences;
pub use sentences::{Mistake, mistake};
pub use text::{matching, mutate};

use fastrand::Rng;

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn one_in(rng: &mut Rng, count: usize) -> bool {
    rng.usize(..count) == 0
}
