//! Peak heap per byte of input, as counted by the `heap` binary.

use std::process::{Command, Stdio};

use clap::ValueEnum;
use imp_benches::contenders::FLOOR;
use imp_benches::inputs::Input;

use crate::table::{NOTHING, Table};
use crate::{Result, figures::Figures, options::Options};

/// Prints and returns the peak heap ÷ the input's size.
pub fn run(options: &Options) -> Result<Figures> {
    let mut peaks = Figures::default();
    let mut all_names = Vec::new();
    for input in Input::STANDARD {
        let contenders = options.contenders(input.language()).into_iter();
        let names: Vec<_> = contenders.map(|it| it.name).filter(|&it| it != FLOOR).collect();
        for (&name, line) in names.iter().zip(count(input, &names)?.lines()) {
            peaks.insert(input, name, line.parse()?);
            if !all_names.contains(&name) {
                all_names.push(name);
            }
        }
    }

    let header = ["Contender"].into_iter().chain(Input::STANDARD.map(Input::title));
    let mut table = Table::new("Peak heap ÷ input, in bytes asked of the allocator", header);
    for name in all_names {
        let cells = Input::STANDARD.map(|input| {
            peaks.get(input, name).map_or_else(|| NOTHING.to_owned(), |peak| format!("{peak:.2}"))
        });
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    table.print();
    Ok(peaks)
}

fn count(input: Input, names: &[&str]) -> Result<String> {
    let input = input.to_possible_value().expect("every input has a name");
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--bin", "heap"])
        .args(["--manifest-path", env!("CARGO_MANIFEST_PATH"), "--", input.get_name()])
        .args(names)
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("the heap binary failed on {}", input.get_name()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
