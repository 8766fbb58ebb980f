//! The speed of parsing alone and of parsing plus a walk, the drop included in both.

use imp_benches::contenders::{Contender, FLOOR};
use imp_benches::inputs::{self, Input, MEGABYTE};

use crate::table::{NOTHING, Table};
use crate::{Result, figures::Figures, options::Options, rounds};

/// Prints a table for each input, and returns the MB/s of parsing alone and with a walk.
pub fn run(options: &Options) -> Result<[Figures; 2]> {
    let mut speeds = Default::default();
    for input in Input::STANDARD {
        measure(options, input, &mut speeds)?;
    }
    Ok(speeds)
}

fn measure(options: &Options, input: Input, [speeds, walks]: &mut [Figures; 2]) -> Result<()> {
    let files = input.files();
    let contenders = options.contenders(input.language());
    check_agreement(&contenders, &files)?;

    let mut jobs = Vec::new();
    for contender in &contenders {
        jobs.push(rounds::parsing(contender, &files, true));
        if contender.name != FLOOR {
            jobs.push(rounds::walking(contender, &files));
        }
    }
    let megabytes = inputs::total_bytes(&files) as f64 / MEGABYTE as f64;
    let mut seconds = rounds::medians(&jobs, options.budget()).into_iter();
    let mut next_speed = || megabytes / seconds.next().expect("a median for each job");
    let mut rows = Vec::new();
    for contender in &contenders {
        let parse = next_speed();
        speeds.insert(input, contender.name, parse);
        let walk = (contender.name != FLOOR).then(&mut next_speed);
        walk.into_iter().for_each(|walk| walks.insert(input, contender.name, walk));
        rows.push((contender.name, parse, walk));
    }

    let floor = speeds.get(input, FLOOR).ok_or("the floor is missing")?;
    let cells = |speed: f64| [format!("{speed:.0}"), format!("{:.2}", floor / speed)];
    let mut table = Table::new(
        &format!("Speed: {}", input.title()),
        ["Contender", "Parse, MB/s", "Time ÷ logos", "Parse and walk, MB/s", "Time ÷ logos"],
    );
    for (name, parse, walk) in rows {
        let walk = walk.map_or_else(|| [NOTHING; 2].map(String::from), cells);
        table.row([name.to_owned()].into_iter().chain(cells(parse)).chain(walk));
    }
    table.print();
    Ok(())
}

/// Times mean nothing unless all contenders find the same things in the text.
pub fn check_agreement(contenders: &[&Contender], files: &[String]) -> Result<()> {
    let (first, others) = contenders.split_first().ok_or("no contender")?;
    for text in files {
        let expected = (first.walk)(text);
        for other in others {
            let found = (other.walk)(text);
            if found != expected {
                let (first, other) = (first.name, other.name);
                return Err(format!("{first} counts {expected:?}, but {other} {found:?}").into());
            }
        }
    }
    Ok(())
}
