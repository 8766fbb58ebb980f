//! The inputs. They come from fixed seeds, so every run parses the same bytes.

mod atomc;
mod imp;
mod json;
pub mod lua;
pub mod toml;
mod writer;

use clap::ValueEnum;

use crate::Language;
use writer::Writer;

pub const MEGABYTE: usize = 1_000_000;

/// A named set of files in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Input {
    ImpFiles,
    #[value(name = "imp-1mb")]
    Imp1,
    #[value(name = "imp-10mb")]
    Imp10,
    #[value(name = "imp-100mb")]
    Imp100,
    Json,
    #[value(name = "atomc")]
    AtomC,
    #[value(name = "atomc-1mb")]
    AtomC1,
}

impl Input {
    /// The inputs of 10 MB in all.
    pub const STANDARD: [Self; 4] = [Self::ImpFiles, Self::Imp10, Self::Json, Self::AtomC];

    pub fn title(self) -> &'static str {
        match self {
            Self::ImpFiles => "IMP, 1,000 files of 10 KB",
            Self::Imp1 => "IMP, 1 MB",
            Self::Imp10 => "IMP, 10 MB",
            Self::Imp100 => "IMP, 100 MB",
            Self::Json => "JSON, 10 MB",
            Self::AtomC => "AtomC, 10 MB",
            Self::AtomC1 => "AtomC, 1 MB",
        }
    }

    pub fn language(self) -> Language {
        match self {
            Self::ImpFiles | Self::Imp1 | Self::Imp10 | Self::Imp100 => Language::Imp,
            Self::Json => Language::Json,
            Self::AtomC | Self::AtomC1 => Language::AtomC,
        }
    }

    pub fn files(self) -> Vec<String> {
        let (count, size) = match self {
            Self::ImpFiles => (1_000, 10_000),
            Self::Imp1 | Self::AtomC1 => (1, MEGABYTE),
            Self::Imp10 | Self::Json | Self::AtomC => (1, 10 * MEGABYTE),
            Self::Imp100 => (1, 100 * MEGABYTE),
        };
        (0..count).map(|seed| generate(self.language(), seed, size)).collect()
    }
}

/// A valid text of a little over `size` bytes.
pub fn generate(language: Language, seed: u64, size: usize) -> String {
    let mut writer = Writer::new(seed);
    match language {
        Language::Imp => imp::program(&mut writer, size),
        Language::Json => json::document(&mut writer, size),
        Language::AtomC => atomc::unit(&mut writer, size),
    }
    writer.finish()
}

/// A generated text with one stray token, in its last assignment or member. That is near the end,
/// so a parser that stops at an error has as much to read as one that recovers.
pub fn with_error(language: Language, text: &str) -> String {
    let (place, stray) = match language {
        Language::Imp => (" := ", "* "),
        Language::Json => ("\": ", ": "),
        Language::AtomC => (" = ", "/ "),
    };
    let start = text.rfind(place).expect("every generated text has one");
    let (before, after) = text.split_at(start + place.len());
    [before, stray, after].concat()
}

pub fn total_bytes(files: &[String]) -> usize {
    files.iter().map(String::len).sum()
}
