//! The command line.

use std::{path::PathBuf, time::Duration};

use clap::{Args, Parser, Subcommand, ValueEnum, builder::PossibleValuesParser};
use imp_benches::contenders::{self, Contender, FLOOR};
use imp_benches::{Language, inputs::Input};

/// Compares imp-parser with other Rust parsers, and prints the results as Markdown.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Options {
    /// The sections to run [default: all]
    sections: Vec<Section>,

    /// Measure only these contenders, beside logos alone
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = names())]
    only: Vec<String>,

    /// The time to spend on each figure; more gives steadier medians
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 600)]
    budget: u64,

    /// Write a bar chart of the speed section, which this implies
    #[arg(long, value_name = "PATH")]
    pub svg: Option<PathBuf>,

    #[command(subcommand)]
    pub mode: Option<Mode>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// What each contender's tree holds
    Trees,
    /// Parsing alone, and with a walk of the tree
    Speed,
    /// TOML from its ABNF, beside the `toml` crate and pest
    Characters,
    /// Lua, valid and broken, beside full_moon and tree-sitter
    Lua,
    /// A .g4 file, beside ANTLR's generated Java
    Antlr,
    /// Peak heap
    Memory,
    /// Time per byte at 1, 10 and 100 MB
    Growth,
    /// The cost of an error
    Errors,
    /// Build times and binary size of a one-file user
    Build,
}

#[derive(Subcommand)]
pub enum Mode {
    /// Run one contender on one input once, for a profiler
    ///
    /// To leave out the making of the input, give callgrind --toggle-collect='*profiled*'.
    Profile(Run),
}

#[derive(Args)]
pub struct Run {
    #[arg(value_parser = names())]
    pub contender: String,
    pub input: Input,
    /// Walk the tree as well
    #[arg(long)]
    pub walk: bool,
    /// Put one error in each file
    #[arg(long)]
    pub broken: bool,
}

impl Options {
    pub fn wants(&self, section: Section) -> bool {
        self.sections.is_empty()
            || self.sections.contains(&section)
            || (section == Section::Speed && self.svg.is_some())
    }

    pub fn includes(&self, name: &str) -> bool {
        self.only.is_empty() || name == FLOOR || self.only.iter().any(|only| only == name)
    }

    pub fn contenders(&self, language: Language) -> Vec<&'static Contender> {
        let all = contenders::of(language).iter();
        all.filter(|contender| self.includes(contender.name)).collect()
    }

    pub fn budget(&self) -> Duration {
        Duration::from_millis(self.budget)
    }
}

fn names() -> PossibleValuesParser {
    let all = Language::ALL.into_iter().flat_map(contenders::of);
    let mut names: Vec<_> = all.map(|contender| contender.name).collect();
    names.sort_unstable();
    names.dedup();
    names.into()
}
