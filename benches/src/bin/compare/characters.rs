//! The speed of a grammar that reads characters: TOML from its ABNF. It has no lexer, and so no floor.

use imp_benches::contenders::toml::ALL;
use imp_benches::inputs::{self, MEGABYTE};

use crate::table::Table;
use crate::{Result, options::Options, rounds, speed};

pub fn run(options: &Options) -> Result<()> {
    let small: Vec<_> = (0..500).map(|seed| inputs::toml::document(seed, 10_000)).collect();
    let large = vec![inputs::toml::document(0, 5 * MEGABYTE)];
    let columns = ["Input", "Contender", "Parse, MB/s", "Time ÷ imp-parser"];
    let mut table = Table::new("Speed: TOML", columns);
    for (title, files) in [("500 files of 10 KB", small), ("5 MB", large)] {
        speed::check_agreement(&ALL.each_ref(), &files)?;
        let jobs: Vec<_> = ALL.iter().map(|it| rounds::parsing(it, &files, true)).collect();
        let seconds = rounds::medians(&jobs, options.budget());
        let megabytes = inputs::total_bytes(&files) as f64 / MEGABYTE as f64;
        for (contender, own) in ALL.iter().zip(&seconds) {
            let (speed, ratio) =
                (format!("{:.0}", megabytes / own), format!("{:.2}", own / seconds[0]));
            table.row([title, contender.name, &speed, &ratio]);
        }
    }
    table.print();
    Ok(())
}
