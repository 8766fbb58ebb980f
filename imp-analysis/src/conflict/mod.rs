//! Finds what keeps a grammar from being LL(1), and explains it on the lines that the user wrote.
//!
//! `find` classifies conflicts as data. `explore` and `ambiguity` look for examples, and `explain`,
//! `operators`, `prefixes` and `recursion` word each class with its own advice.

mod ambiguity;
pub(crate) mod explain;
mod explore;
pub(crate) mod find;
mod follow;
pub(crate) mod operators;
pub(crate) mod prefixes;
pub(crate) mod recursion;
