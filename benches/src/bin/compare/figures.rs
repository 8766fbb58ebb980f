//! What a section hands on to the targets and the chart: a number per input and contender.

use imp_benches::inputs::Input;

#[derive(Default)]
pub struct Figures(Vec<(Input, &'static str, f64)>);

impl Figures {
    pub fn insert(&mut self, input: Input, contender: &'static str, value: f64) {
        self.0.push((input, contender, value));
    }

    /// Each contender that was measured on the input, with its figure.
    pub fn on(&self, input: Input) -> impl Iterator<Item = (&'static str, f64)> {
        let entries = self.0.iter().filter(move |entry| entry.0 == input);
        entries.map(|&(_, contender, value)| (contender, value))
    }

    pub fn get(&self, input: Input, contender: &str) -> Option<f64> {
        self.on(input).find_map(|(name, value)| (name == contender).then_some(value))
    }
}
