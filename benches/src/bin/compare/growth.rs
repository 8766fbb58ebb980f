//! Whether the time per byte stays level as a file grows.

use imp_benches::inputs::{self, Input};

use crate::{figures::Figures, options::Options, rounds, table::Table};

/// Prints and returns the nanoseconds per byte.
pub fn run(options: &Options) -> Figures {
    let mut figures = Figures::default();
    measure(options, &[Input::Imp1, Input::Imp10, Input::Imp100], &mut figures);
    measure(options, &[Input::AtomC1, Input::AtomC], &mut figures);
    figures
}

fn measure(options: &Options, sizes: &[Input], figures: &mut Figures) {
    let texts: Vec<_> = sizes.iter().map(|input| input.files()).collect();
    let contenders = options.contenders(sizes[0].language());
    let jobs: Vec<_> = (contenders.iter())
        .flat_map(|contender| texts.iter().map(|files| rounds::parsing(contender, files, true)))
        .collect();
    let seconds = rounds::medians(&jobs, options.budget());

    let header = ["Contender"].into_iter().chain(sizes.iter().map(|input| input.title()));
    let mut table = Table::new("Growth, in nanoseconds per byte", header);
    for (contender, seconds) in contenders.iter().zip(seconds.chunks(sizes.len())) {
        let mut cells = vec![contender.name.to_owned()];
        for ((&input, files), seconds) in sizes.iter().zip(&texts).zip(seconds) {
            let per_byte = seconds * 1e9 / inputs::total_bytes(files) as f64;
            figures.insert(input, contender.name, per_byte);
            cells.push(format!("{per_byte:.2}"));
        }
        table.row(cells);
    }
    table.print();
}
