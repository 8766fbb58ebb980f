//! Writes seeded random grammars as Rust, since the macro must see them when the tests compile.
//! `IMP_CASES` multiplies their number.

mod abnf;
mod antlr;
#[path = "../src/random/antlr.rs"]
#[allow(unreachable_pub, dead_code)]
mod antlr_rules;
#[path = "../src/random/choose.rs"]
mod choose;
#[path = "../src/random/grammars.rs"]
#[allow(unreachable_pub)]
mod grammars;
mod groups;
mod lexicons;
mod open;
#[path = "../src/random/operators.rs"]
mod operators;
#[path = "../src/random/spellings.rs"]
#[allow(unreachable_pub, dead_code)]
mod spellings;

use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rerun-if-env-changed=IMP_CASES");
    let factor = std::env::var("IMP_CASES").map_or(1, |it| it.parse().expect("a whole number"));
    let folder = std::env::var_os("OUT_DIR").expect("cargo names the folder");
    for (name, code) in [
        ("abnf.rs", abnf::modules(12 * factor)),
        ("antlr.rs", antlr::modules(20 * factor)),
        ("groups.rs", groups::modules(45 * factor)),
        ("open.rs", open::modules(24 * factor)),
        ("lexicons.rs", lexicons::modules(24 * factor)),
    ] {
        std::fs::write(Path::new(&folder).join(name), code).expect("the folder can be written");
    }
}

/// The grammar and its plan, if a parser can be made of it with no warning.
fn accepted(text: &str) -> Option<(imp_analysis::grammar::Grammar, imp_analysis::Plan)> {
    let analysis = imp_analysis::analyze(text.as_bytes(), imp_analysis::Options::default());
    analysis.grammar.zip(analysis.plan).filter(|_| analysis.diagnostics.is_empty())
}
