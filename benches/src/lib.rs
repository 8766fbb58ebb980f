//! The inputs and the contenders of the comparison.
//!
//! Two binaries measure them: `compare`, which prints the report, and `heap`, which it calls to
//! count allocations, so that no timed code runs on a counting allocator.

pub mod checksum;
pub mod contenders;
pub mod inputs;

/// A language that contenders parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Imp,
    Json,
    AtomC,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::Imp, Self::Json, Self::AtomC];

    pub fn name(self) -> &'static str {
        match self {
            Self::Imp => "IMP",
            Self::Json => "JSON",
            Self::AtomC => "AtomC",
        }
    }
}
