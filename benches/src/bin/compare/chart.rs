//! The speeds as an SVG bar chart: a panel for each input, each to its own scale, fastest first.

use imp_benches::contenders::{FLOOR, SUBJECT};
use imp_benches::inputs::Input;

use crate::figures::Figures;

const MARGIN: usize = 20;
const HEADING_HEIGHT: usize = 56;
const PANEL_WIDTH: usize = 410;
const LABEL_WIDTH: usize = 116;
const LONGEST_BAR: f64 = 240.0;
const ROW_HEIGHT: usize = 24;
const COLUMNS: usize = 2;

pub fn render(speeds: &Figures) -> String {
    let mut panels = String::new();
    let mut top = HEADING_HEIGHT;
    for inputs in Input::STANDARD.chunks(COLUMNS) {
        for (column, &input) in inputs.iter().enumerate() {
            let left = MARGIN + column * PANEL_WIDTH;
            let panel = panel(speeds, input);
            panels += &format!("<g transform='translate({left} {top})'>\n{panel}</g>\n");
        }
        let bars = inputs.iter().map(|&input| speeds.on(input).count());
        top += (bars.fold(0, usize::max) + 1) * ROW_HEIGHT + MARGIN;
    }
    let width = MARGIN + COLUMNS * PANEL_WIDTH;
    let heading = "Text to tree in MB/s, the drop included; longer is faster";
    // The background is painted, so that the text can be read on a dark page too.
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{top}' \
         viewBox='0 0 {width} {top}' role='img' font-family='sans-serif' font-size='13' \
         fill='#1f2328'>\n\
         <title>{heading}</title>\n\
         <rect width='{width}' height='{top}' rx='6' fill='#ffffff'/>\n\
         <text x='{MARGIN}' y='32' font-size='16' font-weight='bold'>{heading}</text>\n\
         {panels}</svg>\n"
    )
}

fn panel(speeds: &Figures, input: Input) -> String {
    let mut bars: Vec<_> = speeds.on(input).collect();
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut svg = format!("<text y='14' font-weight='bold'>{}</text>\n", input.title());
    for (row, &(name, speed)) in bars.iter().enumerate() {
        let (label, colour) = match name {
            SUBJECT => (name, "#d9480f"),
            FLOOR => ("logos (no tree)", "#d0d7de"),
            _ => (name, "#6e8299"),
        };
        let top = (row + 1) * ROW_HEIGHT;
        let baseline = top + 14;
        let length = LONGEST_BAR * speed / bars[0].1;
        let label_end = LABEL_WIDTH - 8;
        let value_start = LABEL_WIDTH as f64 + length + 6.0;
        svg += &format!(
            "<text x='{label_end}' y='{baseline}' text-anchor='end'>{label}</text>\
             <rect x='{LABEL_WIDTH}' y='{top}' width='{length:.1}' height='18' fill='{colour}'/>\
             <text x='{value_start:.1}' y='{baseline}'>{speed:.0}</text>\n"
        );
    }
    svg
}
