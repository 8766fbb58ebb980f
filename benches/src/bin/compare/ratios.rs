//! The closing table: the ratios that `docs/benchmarks.md` opens with.
//!
//! A row whose figures were not measured in this run is left out.

use imp_benches::contenders::{FLOOR, LOOKS_AHEAD, SERDE_JSON, SUBJECT};
use imp_benches::inputs::Input;

use crate::build::{Build, LUA_USER};
use crate::figures::Figures;
use crate::table::Table;

#[derive(Default)]
pub struct Measured {
    /// MB/s.
    pub speed: Figures,
    /// The same with a walk.
    pub walks: Figures,
    /// Peak heap ÷ input.
    pub heap: Figures,
    /// Time per byte.
    pub growth: Figures,
    pub builds: Vec<Build>,
}

pub fn print(measured: &Measured) {
    let mut table = Table::new("Ratios", ["Measure", "Measured"]);
    let mut row = |measure: &str, value: Option<f64>| {
        if let Some(value) = value {
            table.row([measure, &format!("{value:.2}")]);
        }
    };

    let imp = [Input::ImpFiles, Input::Imp10];
    for input in imp {
        let measure = format!("{}: speed ÷ the fastest peer's", input.title());
        row(&measure, lead(&measured.speed, input));
    }
    for input in [imp[0], imp[1], Input::AtomC] {
        let measure = format!("{}: time ÷ logos alone", input.title());
        row(&measure, measured.speed_ratio(input, FLOOR, SUBJECT));
    }
    let measure = "JSON: speed ÷ the fastest generator's or combinator's";
    row(measure, lead(&measured.speed, Input::Json));
    let value = measured.speed_ratio(Input::Json, SUBJECT, SERDE_JSON);
    row("JSON: speed ÷ that of `serde_json::Value`", value);
    for input in imp {
        let measure = format!("{}: peak heap ÷ input", input.title());
        row(&measure, measured.heap.get(input, SUBJECT));
    }
    for input in [imp[0], imp[1], Input::Json] {
        row(
            &format!("{}, with a walk: speed ÷ the fastest peer's", input.title()),
            lead(&measured.walks, input),
        );
    }
    row(
        "Time per byte, 100 MB ÷ 10 MB",
        measured.growth_ratio(SUBJECT, Input::Imp100, Input::Imp10),
    );
    row(
        "C99, which looks ahead: time ÷ logos alone",
        measured.speed_ratio(Input::AtomC, FLOOR, LOOKS_AHEAD),
    );
    row(
        "C99: time per byte, 10 MB ÷ 1 MB",
        measured.growth_ratio(LOOKS_AHEAD, Input::AtomC, Input::AtomC1),
    );
    row("C99: peak heap ÷ input", measured.heap.get(Input::AtomC, LOOKS_AHEAD));
    let value = measured.build_ratio(SUBJECT, FLOOR, |build| build.clean);
    row("Clean debug build ÷ logos alone", value);
    let value = measured.build_ratio(LUA_USER, SUBJECT, |build| build.rebuild);
    row("Rebuild after an edit, Lua ÷ IMP", value);
    table.print();
}

/// The subject's speed ÷ that of the fastest other generator or combinator.
fn lead(speeds: &Figures, input: Input) -> Option<f64> {
    let fastest = (speeds.on(input))
        .filter(|(name, _)| ![SUBJECT, FLOOR, SERDE_JSON].contains(name))
        .map(|(_, speed)| speed)
        .reduce(f64::max)?;
    Some(speeds.get(input, SUBJECT)? / fastest)
}

impl Measured {
    fn speed_ratio(&self, input: Input, name: &str, base: &str) -> Option<f64> {
        Some(self.speed.get(input, name)? / self.speed.get(input, base)?)
    }

    fn growth_ratio(&self, name: &str, large: Input, small: Input) -> Option<f64> {
        Some(self.growth.get(large, name)? / self.growth.get(small, name)?)
    }

    fn build_ratio(&self, name: &str, base: &str, figure: fn(&Build) -> f64) -> Option<f64> {
        let get = |name| self.builds.iter().find(|it| it.name == name).map(figure);
        Some(get(name)? / get(base)?)
    }
}
