//! What the tests share: an oracle, random grammars and programs, and the checks that compare a
//! parser with the oracle.

mod files;
#[cfg(doctest)]
mod manual;
pub mod oracle;
pub mod random;
mod referee;
mod soundness;

pub use files::analyze_files;
pub use referee::{Outcome, Referee};
pub use soundness::check_recovered_tree;

/// `usual`, times the environment's `IMP_CASES` for a long run.
pub fn cases(usual: u64) -> u64 {
    let factor = std::env::var("IMP_CASES");
    usual * factor.map_or(1, |factor| factor.parse().expect("IMP_CASES is a whole number"))
}
