//! The front ends. Each turns the text of one notation into the [syntax tree](crate::syntax), and
//! goes on after a mistake.

pub(crate) mod bnf;
