//! Prints a line for each named contender: its peak heap on an input, divided by the input's size.
//!
//! A binary of its own, because counting slows every allocation. It counts the bytes asked for,
//! so spare capacity is included and the allocator's own overhead is not.

use clap::Parser;
use imp_benches::contenders::{self, Contender};
use imp_benches::inputs::{self, Input};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

#[derive(Parser)]
struct Arguments {
    input: Input,
    contenders: Vec<String>,
}

fn main() -> Result<(), String> {
    let arguments = Arguments::parse();
    let files = arguments.input.files();
    for name in &arguments.contenders {
        let contender = contenders::find(arguments.input.language(), name)
            .ok_or_else(|| format!("no contender is named {name}"))?;
        let peaks: usize = files.iter().map(|text| peak(contender, text)).sum();
        println!("{}", peaks as f64 / inputs::total_bytes(&files) as f64);
    }
    Ok(())
}

fn peak(contender: &Contender, text: &str) -> usize {
    let _profiler = dhat::Profiler::builder().testing().trim_backtraces(Some(0)).build();
    assert!((contender.parse)(text), "{} rejects the input", contender.name);
    dhat::HeapStats::get().max_bytes
}
