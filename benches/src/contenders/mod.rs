//! The parsers under comparison, behind one interface, and the list of them for each language.

pub mod antlr;
mod atomc;
mod floor;
mod imp;
mod json;
pub mod lua;
mod subject;
pub mod toml;

use std::hint::black_box;

use crate::{Language, checksum::Checksum};

/// The name of the contender that the ratios are about.
pub const SUBJECT: &str = "imp-parser";
/// The same with a grammar that looks ahead.
pub const LOOKS_AHEAD: &str = "imp-parser-c99";
/// The name of the contender that only lexes.
pub const FLOOR: &str = "logos";
/// The name of the one contender that is written by hand for its language.
pub const SERDE_JSON: &str = "serde_json";

/// One parser for one language.
#[derive(Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    /// What its tree holds, in one line.
    pub tree: &'static str,
    /// Builds the tree or the errors, drops them, and tells whether the text was valid.
    pub parse: fn(&str) -> bool,
    /// Builds the tree, walks all of it and drops it. `None` for invalid text.
    pub walk: fn(&str) -> Option<Checksum>,
}

/// The contenders for a language, in the order of the report.
pub fn of(language: Language) -> &'static [Contender] {
    match language {
        Language::Imp => {
            &[imp::LOGOS, subject::IMP, imp::LELWEL, imp::WINNOW, imp::PEG, imp::LALRPOP, imp::PEST]
        }
        Language::Json => &[
            json::LOGOS,
            subject::JSON,
            json::LELWEL,
            json::WINNOW,
            json::PEG,
            json::LALRPOP,
            json::PEST,
            json::SERDE,
        ],
        Language::AtomC => &[atomc::LOGOS, subject::ATOMC, subject::C99],
    }
}

pub fn find(language: Language, name: &str) -> Option<&'static Contender> {
    of(language).iter().find(|contender| contender.name == name)
}

/// Drops a parser's result, in such a way that the optimiser cannot skip building it.
fn accepted<T, E>(result: Result<T, E>) -> bool {
    black_box(result).is_ok()
}

/// Walks the tree of a successful parse.
fn walked<T, E>(result: Result<T, E>, walk: impl FnOnce(T, &mut Checksum)) -> Option<Checksum> {
    let mut sum = Checksum::default();
    walk(result.ok()?, &mut sum);
    Some(sum)
}
