//! Random choices.

use fastrand::Rng;

pub(super) fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub(super) fn one_in(rng: &mut Rng, count: usize) -> bool {
    rng.usize(..count) == 0
}
