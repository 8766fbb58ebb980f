//! Runs the chosen sections of the comparison and prints them as Markdown.

mod antlr;
mod build;
mod characters;
mod chart;
mod errors;
mod figures;
mod growth;
mod lua;
mod memory;
mod options;
mod profile;
mod ratios;
mod rounds;
mod speed;
mod table;

use std::{fs, process::ExitCode};

use clap::Parser;
use imp_benches::Language;

use options::{Mode, Options, Section};
use ratios::Measured;
use table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = match &options.mode {
        Some(Mode::Profile(run)) => profile::run(run),
        None => report(&options),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn report(options: &Options) -> Result<()> {
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; pass --release for times that mean something");
    }
    let mut measured = Measured::default();
    if options.wants(Section::Trees) {
        print_trees(options);
    }
    if options.wants(Section::Speed) {
        [measured.speed, measured.walks] = speed::run(options)?;
    }
    if let Some(path) = &options.svg {
        fs::write(path, chart::render(&measured.speed))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    if options.wants(Section::Characters) {
        characters::run(options)?;
    }
    if options.wants(Section::Lua) {
        lua::run(options);
    }
    if options.wants(Section::Antlr) {
        antlr::run(options)?;
    }
    if options.wants(Section::Memory) {
        measured.heap = memory::run(options)?;
    }
    if options.wants(Section::Growth) {
        measured.growth = growth::run(options);
    }
    if options.wants(Section::Errors) {
        errors::run(options);
    }
    if options.wants(Section::Build) {
        measured.builds = build::run(options)?;
    }
    ratios::print(&measured);
    Ok(())
}

fn print_trees(options: &Options) {
    let mut table = Table::of_text("What each tree holds", ["Language", "Contender", "Tree"]);
    for language in Language::ALL {
        for contender in options.contenders(language) {
            table.row([language.name(), contender.name, contender.tree]);
        }
    }
    table.print();
}
