//! Seeded property tests. `IMP_CASES=20` runs twenty times as many cases, and `--nocapture` shows
//! the counts and rates.

mod damaged_grammars;
mod engines;
mod fields;
mod fixes;
mod generated;
mod hostile;
mod lexicons;
mod random_grammars;
mod recovery;
mod regressions;
mod rewritten;
mod scale;
mod shipped;

use imp_analysis::{Analysis, Options, Severity};
use imp_tests::Referee;

/// Analyses `grammar` and renders each diagnostic.
fn analyze(grammar: impl AsRef<[u8]>) -> Analysis {
    let analysis = imp_analysis::analyze(grammar.as_ref(), Options::default());
    for diagnostic in &analysis.diagnostics {
        assert!(diagnostic.render("test.bnf", &analysis.text, false).contains("test.bnf"));
    }
    let is_refused = analysis.diagnostics.iter().any(|each| each.severity == Severity::Error);
    assert_eq!(analysis.plan.is_none(), is_refused, "{}", analysis.text);
    analysis
}

/// The code of each error.
fn errors(analysis: &Analysis) -> Vec<&'static str> {
    let errors = analysis.diagnostics.iter().filter(|each| each.severity == Severity::Error);
    errors.map(|error| error.code.name()).collect()
}

fn accept(grammar: &str) -> Referee {
    let analysis = analyze(grammar);
    Referee::new(&analysis).unwrap_or_else(|| panic!("{:?}", analysis.diagnostics.first()))
}
