//! Messages → standard error, in colour if a terminal shows them; and how wide output may be.

use std::io::{self, IsTerminal, Write};

use anstyle::AnsiColor;

/// The width of text tables where no terminal says.
const DEFAULT_WIDTH: usize = 100;
const LEAST_WIDTH: usize = 40;

pub(crate) fn has_color() -> bool {
    let stream = io::stderr();
    stream.is_terminal() && anstream::AutoStream::choice(&stream) != anstream::ColorChoice::Never
}

pub(crate) fn say(message: &str) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub(crate) fn error(message: &str) {
    headed("error", AnsiColor::BrightRed, message);
}

pub(crate) fn warning(message: &str) {
    headed("warning", AnsiColor::Yellow, message);
}

fn headed(head: &str, color: AnsiColor, message: &str) {
    let style = if has_color() { color.on_default().bold() } else { anstyle::Style::new() };
    say(&format!("{style}{head}{style:#}: {message}"));
}

/// `COLUMNS`, else the width of the terminal on standard output.
pub(crate) fn width() -> usize {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = || Some(terminal_size::terminal_size_of(io::stdout())?.0.0.into());
    asked.or_else(measured).unwrap_or(DEFAULT_WIDTH).max(LEAST_WIDTH)
}
