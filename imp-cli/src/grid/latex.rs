//! Grids → a whole LaTeX document, whose tables run over as many pages as they need.

use std::io::{self, Write};

use super::{Grid, Overflow};
use crate::escape::latex;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{array,longtable}
\pagestyle{empty}
\renewcommand{\arraystretch}{1.2}
\setlength{\LTleft}{0pt}
\begin{document}
\small\ttfamily";

/// The page, and the space between two columns, in characters of that font.
const PAGE: usize = 156;
const GAP: usize = 3;
/// The width of a character, in points, with some room for `ε` and `→`.
const CHARACTER: f32 = 4.8;

pub(crate) fn write(grids: &[(&str, &Grid)], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    for (title, grid) in grids {
        writeln!(out, "\n\\section*{{{title}}}")?;
        for block in grid.blocks(PAGE, GAP) {
            let column = |(index, &width): (usize, &usize)| match grid.overflow {
                Overflow::Wrap(from) if index >= from => {
                    let points = (width + 2) as f32 * CHARACTER;
                    format!(r">{{\raggedright\arraybackslash}}p{{{points:.0}pt}}|")
                }
                Overflow::Split if index > 0 => "c|".to_owned(),
                _ => "l|".to_owned(),
            };
            let columns: String = block.widths.iter().enumerate().map(column).collect();
            let line = |cells: &[&str]| {
                cells.iter().map(|cell| latex(cell)).collect::<Vec<_>>().join(" & ") + r" \\ \hline"
            };
            writeln!(out, "\\begin{{longtable}}{{|{columns}}}\n\\hline")?;
            writeln!(out, "{}\\hline\n\\endhead", line(&block.header))?;
            for row in &block.rows {
                writeln!(out, "{}", line(row))?;
            }
            writeln!(out, r"\end{{longtable}}")?;
        }
    }
    writeln!(out, r"\end{{document}}")
}
