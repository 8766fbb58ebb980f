//! Lua, valid and with one error in the middle, beside full_moon and tree-sitter; and the cost of a walk.

use std::hint::black_box;

use imp_benches::contenders::lua::{ALL, reparser, walker};
use imp_benches::inputs::{MEGABYTE, lua};

use crate::options::Options;
use crate::rounds::{self, Job};
use crate::table::{NOTHING, Table};

pub fn run(options: &Options) {
    for (title, size) in [("60 KB", 60_000), ("1 MB", MEGABYTE)] {
        let valid = lua::chunk(0, size);
        let (broken, inserted) = lua::with_error(&valid);
        let (walk, reparse) = (walker(&valid), reparser(&valid, &broken, inserted));
        let mut jobs: Vec<Job<'_>> =
            vec![Box::new(|| _ = black_box(walk())), Box::new(|| assert!(!reparse()))];
        for (name, parse) in ALL {
            for (text, is_valid) in [(&valid, true), (&broken, false)] {
                jobs.push(Box::new(move || assert_eq!(parse(black_box(text)), is_valid, "{name}")));
            }
        }
        let seconds = rounds::medians(&jobs, options.budget());
        let speed = |seconds: f64| format!("{:.1}", valid.len() as f64 / MEGABYTE as f64 / seconds);
        let columns = ["Contender", "Valid, MB/s", "With one error, MB/s", "Time ÷ valid"];
        let mut table = Table::new(&format!("Lua, {title}"), columns);
        for ((name, _), &[valid, broken]) in ALL.iter().zip(seconds[2..].as_chunks().0) {
            table.row([*name, &speed(valid), &speed(broken), &format!("{:.2}", broken / valid)]);
        }
        table.row(["tree-sitter, with its old tree", NOTHING, &speed(seconds[1]), NOTHING]);
        table.row([
            "imp-parser, a walk with spans",
            &speed(seconds[0]),
            NOTHING,
            &format!("{:.2}", seconds[0] / seconds[2]),
        ]);
        table.print();
    }
}
