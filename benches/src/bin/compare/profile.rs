//! One run of one contender, for a profiler to watch.

use imp_benches::{contenders, inputs};

use crate::rounds::{self, Job};
use crate::{Result, options::Run};

pub fn run(run: &Run) -> Result<()> {
    let language = run.input.language();
    let contender = contenders::find(language, &run.contender)
        .ok_or_else(|| format!("{} does not parse {}", run.contender, language.name()))?;
    let mut files = run.input.files();
    if run.broken {
        for text in &mut files {
            *text = inputs::with_error(language, text);
        }
    }
    profiled(&if run.walk {
        rounds::walking(contender, &files)
    } else {
        // The error is one of syntax, which the floor cannot see.
        rounds::parsing(contender, &files, !run.broken || contender.name == contenders::FLOOR)
    });
    println!("{} read {} bytes", contender.name, inputs::total_bytes(&files));
    Ok(())
}

/// A name by which a profiler can tell the parse from the making of its input.
#[inline(never)]
fn profiled(job: &Job<'_>) {
    job();
    // Keeps the call above from becoming a jump, which would take this frame off the stack.
    std::hint::black_box(());
}
