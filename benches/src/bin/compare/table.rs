//! Markdown tables, padded so that they read well in a terminal too.

pub const NOTHING: &str = "–";

pub struct Table {
    title: String,
    /// The header comes first.
    rows: Vec<Vec<String>>,
    /// This many columns are aligned to the left, and the rest to the right.
    text_columns: usize,
}

impl Table {
    /// A table with a label and then numbers in each row.
    pub fn new(title: &str, header: impl IntoIterator<Item: ToString>) -> Self {
        Self { text_columns: 1, ..Self::of_text(title, header) }
    }

    pub fn of_text(title: &str, header: impl IntoIterator<Item: ToString>) -> Self {
        let mut table =
            Self { title: title.to_owned(), rows: Vec::new(), text_columns: usize::MAX };
        table.row(header);
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    /// Prints nothing if there is only the header.
    pub fn print(&self) {
        if self.rows.len() == 1 {
            return;
        }
        let width = |column: usize| {
            let lengths = self.rows.iter().map(|row| row[column].chars().count());
            lengths.fold(3, usize::max)
        };
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let rule: Vec<String> = (widths.iter().enumerate())
            .map(|(column, width)| {
                "-".repeat(width - 1) + if column < self.text_columns { "-" } else { ":" }
            })
            .collect();

        println!("### {}\n", self.title);
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                if column < self.text_columns {
                    print!("| {cell:<width$} ");
                } else {
                    print!("| {cell:>width$} ");
                }
            }
            println!("|");
        }
        println!();
    }
}
