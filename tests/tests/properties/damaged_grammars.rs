//! Damaged and arbitrary grammar files → a plan that works or an error that renders, never a panic.

use fastrand::Rng;
use imp_cli::Interpreter;
use imp_tests::random::{self, Family};
use imp_tests::{cases, check_recovered_tree};

use crate::analyze;

const SHIPPED: [&str; 5] = [
    include_str!("../../../grammars/exercise.bnf"),
    include_str!("../../../grammars/fortrs.bnf"),
    include_str!("../../../grammars/imp.bnf"),
    include_str!("../../../grammars/java_method.bnf"),
    include_str!("../../../grammars/json.bnf"),
];

/// Tells whether the grammar is accepted.
fn check(grammar: &[u8], rng: &mut Rng) -> bool {
    let analysis = analyze(grammar);
    let interpreter = Interpreter::new(&analysis);
    let parser = interpreter.as_ref().and_then(|interpreter| interpreter.parser(0));
    if let (Some(parser), Some(grammar)) = (parser, &analysis.grammar) {
        check_recovered_tree(grammar, parser, &random::mutate("a b ( x + x ) [ 1 ] ;", rng));
    }
    parser.is_some()
}

#[test]
fn damaged_grammars_are_accepted_or_explained() {
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    let count = cases(300);
    for seed in 0..count {
        let whole = match rng.usize(..5) {
            0 => rng.choice(SHIPPED).unwrap().to_owned(),
            _ => random::grammar(rng.choice(Family::ALL).unwrap(), seed),
        };
        accepted += u64::from(check(random::mutate(&whole, &mut rng).as_bytes(), &mut rng));
    }
    assert!((count / 50..count / 2).contains(&accepted), "{accepted} of {count}");
}

#[test]
fn arbitrary_text_and_bytes_are_explained() {
    let pieces = "S|A|<A>|<b c>|a|->|::=|:|=|→|\n|\n|\n  |(|)|[|]|{|}|*|+|?|;|.|,|'a'|'|\"|“|ε|$|#|@x|\
        1.|[2]|//|/*|*/|(*|%token|%left|%prefix|%greedy|%soft|as|%start|%strict|%skip|%comment|/a*/";
    let pieces: Vec<_> = pieces.split('|').chain(["|"]).collect();
    let mut rng = Rng::with_seed(6);
    for _ in 0..cases(1_000) {
        let mut text = if rng.bool() { "S -> ".to_owned() } else { String::new() };
        for _ in 0..rng.usize(..20) {
            text.extend([*rng.choice(&pieces).unwrap(), if rng.bool() { " " } else { "" }]);
        }
        check(text.as_bytes(), &mut rng);
        let bytes: Vec<_> = (0..rng.usize(..12)).map(|_| rng.u8(..) & rng.u8(..)).collect();
        check(&bytes, &mut rng);
    }
}
