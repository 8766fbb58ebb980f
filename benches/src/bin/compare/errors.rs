//! What one stray token near the end of each file costs, against the same files without it.

use imp_benches::contenders::FLOOR;
use imp_benches::inputs::{self, Input, MEGABYTE};

use crate::{options::Options, rounds, table::Table};

pub fn run(options: &Options) {
    for input in Input::STANDARD {
        measure(options, input);
    }
}

fn measure(options: &Options, input: Input) {
    let language = input.language();
    let valid = input.files();
    let broken: Vec<_> = valid.iter().map(|text| inputs::with_error(language, text)).collect();
    let mut contenders = options.contenders(language);
    contenders.retain(|contender| contender.name != FLOOR);
    let jobs: Vec<_> = (contenders.iter())
        .flat_map(|it| [rounds::parsing(it, &valid, true), rounds::parsing(it, &broken, false)])
        .collect();
    let seconds = rounds::medians(&jobs, options.budget());

    let megabytes = inputs::total_bytes(&valid) as f64 / MEGABYTE as f64;
    let mut table = Table::new(
        &format!("One error near the end of a file: {}", input.title()),
        ["Contender", "Valid, MB/s", "With the error, MB/s", "Time ÷ valid"],
    );
    for (contender, &[valid, broken]) in contenders.iter().zip(seconds.as_chunks().0) {
        table.row([
            contender.name.to_owned(),
            format!("{:.0}", megabytes / valid),
            format!("{:.0}", megabytes / broken),
            format!("{:.2}", broken / valid),
        ]);
    }
    table.print();
}
