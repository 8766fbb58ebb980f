//! Any bytes → the reader, the analysis and the rendering of each diagnostic.
//!
//! `cargo +nightly fuzz run -s none -a grammar fuzz/corpus/grammar grammars -- -max_len=1500`
#![no_main]

use imp_analysis::{Options, Purpose, Severity, analyze};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    // A class without a pattern is no error in a study, so more inputs get as far as a plan.
    let analysis = analyze(file, Options { purpose: Purpose::Study, strict: false });
    let is_refused = analysis.diagnostics.iter().any(|each| each.severity == Severity::Error);
    assert_eq!(analysis.plan.is_none(), is_refused);
    for diagnostic in &analysis.diagnostics {
        assert!(diagnostic.render("fuzz.bnf", &analysis.text, false).contains("fuzz.bnf"));
    }
});
