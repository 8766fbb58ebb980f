//! The closing table: imp-parser's targets beside what was measured.
//!
//! A row whose figures were not measured in this run is left out.

use imp_benches::contenders::{FLOOR, SERDE_JSON, SUBJECT};
use imp_benches::inputs::Input;

use crate::build::{Build, LUA_USER};
use crate::figures::Figures;
use crate::table::{NOTHING, Table};
use Bound::{AtLeast, AtMost};

#[derive(Default)]
pub struct Measured {
    /// MB/s.
    pub speed: Figures,
    /// Peak heap ÷ input.
    pub heap: Figures,
    /// Time per byte.
    pub growth: Figures,
    pub builds: Vec<Build>,
}

#[derive(Clone, Copy)]
enum Bound {
    AtLeast,
    AtMost,
}

impl Bound {
    fn holds(self, value: f64, limit: f64) -> bool {
        match self {
            AtLeast => value >= limit,
            AtMost => value <= limit,
        }
    }

    fn show(self, limit: Option<f64>) -> String {
        match (self, limit) {
            (AtLeast, Some(limit)) => format!("≥ {limit}"),
            (AtMost, Some(limit)) => format!("≤ {limit}"),
            (_, None) => NOTHING.to_owned(),
        }
    }
}

pub fn print(measured: &Measured) {
    let mut table = Table::new("Targets", ["Measure", "Must reach", "Aim", "Measured", "Reached"]);
    let mut row = |measure: &str, bound: Bound, must, aim, value: Option<f64>| {
        let Some(value) = value else { return };
        let reaches = |limit: Option<f64>| limit.is_some_and(|limit| bound.holds(value, limit));
        let verdict = match (reaches(must), reaches(aim)) {
            (_, true) => "aim",
            (true, false) => "must",
            (false, false) => "no",
        };
        let value = format!("{value:.2}");
        table.row([measure, &bound.show(must), &bound.show(aim), &value, verdict]);
    };

    let imp = [Input::ImpFiles, Input::Imp10];
    for input in imp {
        let measure = format!("{}: speed ÷ the fastest peer's", input.title());
        row(&measure, AtLeast, Some(1.4), Some(2.0), measured.lead(input));
    }
    for (input, must, aim) in [(imp[0], 2.0, 1.3), (imp[1], 2.0, 1.3), (Input::AtomC, 3.0, 2.0)] {
        let measure = format!("{}: time ÷ logos alone", input.title());
        row(&measure, AtMost, Some(must), Some(aim), measured.speed_ratio(input, FLOOR, SUBJECT));
    }
    let measure = "JSON: speed ÷ the fastest generator's or combinator's";
    row(measure, AtLeast, Some(1.0), None, measured.lead(Input::Json));
    let value = measured.speed_ratio(Input::Json, SUBJECT, SERDE_JSON);
    row("JSON: speed ÷ that of `serde_json::Value`", AtLeast, None, Some(1.0), value);
    for input in imp {
        let measure = format!("{}: peak heap ÷ input", input.title());
        row(&measure, AtMost, Some(6.0), Some(3.5), measured.heap.get(input, SUBJECT));
    }
    row("Time per byte, 100 MB ÷ 10 MB", AtMost, Some(1.3), Some(1.1), measured.growth_ratio());
    let value = measured.build_ratio(SUBJECT, FLOOR, |build| build.clean);
    row("Clean debug build ÷ logos alone", AtMost, Some(1.4), Some(1.15), value);
    let value = measured.build_ratio(LUA_USER, SUBJECT, |build| build.rebuild);
    row("Rebuild after an edit, Lua ÷ IMP", AtMost, Some(2.0), Some(1.0), value);
    table.print();
}

impl Measured {
    /// The subject's speed ÷ that of the fastest other generator or combinator.
    fn lead(&self, input: Input) -> Option<f64> {
        let fastest = (self.speed.on(input))
            .filter(|(name, _)| ![SUBJECT, FLOOR, SERDE_JSON].contains(name))
            .map(|(_, speed)| speed)
            .reduce(f64::max)?;
        Some(self.speed.get(input, SUBJECT)? / fastest)
    }

    fn speed_ratio(&self, input: Input, name: &str, base: &str) -> Option<f64> {
        Some(self.speed.get(input, name)? / self.speed.get(input, base)?)
    }

    fn growth_ratio(&self) -> Option<f64> {
        Some(self.growth.get(Input::Imp100, SUBJECT)? / self.growth.get(Input::Imp10, SUBJECT)?)
    }

    fn build_ratio(&self, name: &str, base: &str, figure: fn(&Build) -> f64) -> Option<f64> {
        let get = |name| self.builds.iter().find(|it| it.name == name).map(figure);
        Some(get(name)? / get(base)?)
    }
}
