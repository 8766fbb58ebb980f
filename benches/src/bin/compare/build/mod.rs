//! What a one-file user of each tool waits for and ships: build times and the binary's size.

mod scratch;
mod users;

use imp_benches::contenders::{FLOOR, SUBJECT};

use crate::{Result, options::Options, rounds::median, table::Table};
use scratch::Scratch;
pub use users::LUA_USER;

const ROUNDS: usize = 3;

/// Times in seconds.
pub struct Build {
    pub name: &'static str,
    pub clean: f64,
    pub rebuild: f64,
    binary_bytes: u64,
}

pub fn run(options: &Options) -> Result<Vec<Build>> {
    let builds = measure(options)?;
    let floor = builds.iter().find(|build| build.name == FLOOR);
    let floor = floor.ok_or("the floor is missing")?.clean;
    let mut table = Table::new(
        "Building a one-file user, of IMP unless named",
        [
            "Contender",
            "Clean debug build, s",
            "÷ logos",
            "After an edit of the grammar, s",
            "Release binary, KB",
        ],
    );
    for build in &builds {
        table.row([
            build.name.to_owned(),
            format!("{:.1}", build.clean),
            format!("{:.2}", build.clean / floor),
            format!("{:.2}", build.rebuild),
            (build.binary_bytes / 1_000).to_string(),
        ]);
    }
    table.print();
    Ok(builds)
}

fn measure(options: &Options) -> Result<Vec<Build>> {
    let folder = tempfile::tempdir()?;
    let users = users::selected(options)?;
    let crates = (users.iter().enumerate())
        .map(|(index, user)| Scratch::create(user, folder.path().join(index.to_string())))
        .collect::<Result<Vec<_>>>()?;

    let mut clean = vec![Vec::new(); users.len()];
    for round in 0..ROUNDS {
        for (index, scratch) in crates.iter().enumerate() {
            // Clean builds are slow, so only the two that a target compares are repeated.
            if round == 0 || [FLOOR, SUBJECT].contains(&users[index].name) {
                clean[index].push(scratch.clean_build()?);
            }
        }
    }

    // Release builds are not timed, so they can share what they have in common.
    let shared_target = folder.path().join("target");
    let sizes = (crates.iter())
        .map(|scratch| scratch.release_size(&shared_target))
        .collect::<Result<Vec<_>>>()?;

    let mut rebuilds = vec![Vec::new(); users.len()];
    for round in 1..=ROUNDS {
        for (scratch, samples) in crates.iter().zip(&mut rebuilds) {
            samples.push(scratch.rebuild(round)?);
        }
    }

    let builds = users.iter().zip(clean).zip(rebuilds).zip(sizes);
    Ok(builds
        .map(|(((user, clean), rebuilds), binary_bytes)| Build {
            name: user.name,
            clean: median(clean),
            rebuild: median(rebuilds),
            binary_bytes,
        })
        .collect())
}
