//! The method of timing: jobs take turns in shuffled rounds, and each gets its median.
//!
//! A slow job sits out some of the rounds, evenly spread, so that every job costs about the same
//! time and all of them see the same changes in the machine's load.

use std::hint::black_box;
use std::time::{Duration, Instant};

use imp_benches::contenders::Contender;

const MIN_SAMPLES: usize = 3;
const MAX_SAMPLES: usize = 101;
/// A job that takes longer than this, and than its budget, is run only once.
const LONG_RUN: Duration = Duration::from_secs(5);

pub type Job<'a> = Box<dyn Fn() + 'a>;

/// Parses each file and drops the result, which must be as `valid` says.
pub fn parsing<'a>(contender: &'a Contender, files: &'a [String], valid: bool) -> Job<'a> {
    Box::new(move || {
        for text in files {
            let verdict = (contender.parse)(black_box(text));
            assert_eq!(verdict, valid, "{} misjudges an input", contender.name);
        }
    })
}

/// Parses each file, walks its tree and drops it.
pub fn walking<'a>(contender: &'a Contender, files: &'a [String]) -> Job<'a> {
    Box::new(move || {
        for text in files {
            black_box((contender.walk)(black_box(text)));
        }
    })
}

/// The median seconds of each job, after about `budget` spent on it.
pub fn medians(jobs: &[Job<'_>], budget: Duration) -> Vec<f64> {
    let mut samples = vec![Vec::new(); jobs.len()];
    let mut quotas = Vec::new();
    for (job, samples) in jobs.iter().zip(&mut samples) {
        // The first run warms up and decides the number of samples.
        let first = time(job);
        if first > budget.max(LONG_RUN).as_secs_f64() {
            samples.push(first);
            quotas.push(0);
        } else {
            let runs_in_budget = (budget.as_secs_f64() / first) as usize;
            quotas.push(runs_in_budget.clamp(MIN_SAMPLES, MAX_SAMPLES));
        }
    }
    let rounds = quotas.iter().copied().max().unwrap_or(0);

    let mut order: Vec<usize> = (0..jobs.len()).collect();
    let mut random = fastrand::Rng::with_seed(0);
    for round in 0..rounds {
        random.shuffle(&mut order);
        for &index in &order {
            if samples[index].len() * rounds <= round * quotas[index] {
                samples[index].push(time(&jobs[index]));
            }
        }
    }
    samples.into_iter().map(median).collect()
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}

fn time(job: &Job<'_>) -> f64 {
    // glibc puts off merging small freed blocks until the next large request. Make that request
    // here, or a flat tree would pay for the drop of the boxed tree before it.
    drop(black_box(Vec::<u8>::with_capacity(64 * 1024)));
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::median;

    #[test]
    fn the_median_ignores_order_and_outliers() {
        assert_eq!(median(vec![90.0, 1.0, 2.0]), 2.0);
        assert_eq!(median(vec![90.0, 1.0, 4.0, 2.0]), 3.0);
    }
}
