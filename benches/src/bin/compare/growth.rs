//! Whether the time per byte stays level as an IMP file grows from 1 to 100 MB.

use imp_benches::Language;
use imp_benches::inputs::{self, Input};

use crate::{figures::Figures, options::Options, rounds, table::Table};

const SIZES: [Input; 3] = [Input::Imp1, Input::Imp10, Input::Imp100];

/// Prints and returns the nanoseconds per byte.
pub fn run(options: &Options) -> Figures {
    let texts = SIZES.map(Input::files);
    let contenders = options.contenders(Language::Imp);
    let jobs: Vec<_> = (contenders.iter())
        .flat_map(|contender| texts.iter().map(|files| rounds::parsing(contender, files, true)))
        .collect();
    let seconds = rounds::medians(&jobs, options.budget());

    let mut figures = Figures::default();
    let mut table = Table::new(
        "Growth: IMP, nanoseconds per byte",
        ["Contender", "1 MB", "10 MB", "100 MB", "100 MB ÷ 10 MB"],
    );
    for (contender, seconds) in contenders.iter().zip(seconds.chunks(SIZES.len())) {
        let [small, medium, large] = std::array::from_fn(|size| {
            let per_byte = seconds[size] * 1e9 / inputs::total_bytes(&texts[size]) as f64;
            figures.insert(SIZES[size], contender.name, per_byte);
            per_byte
        });
        let cells = [small, medium, large, large / medium].map(|value| format!("{value:.2}"));
        table.row([contender.name.to_owned()].into_iter().chain(cells));
    }
    table.print();
    figures
}
