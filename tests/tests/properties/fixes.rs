//! A grammar with a mistake, and the first fix that is offered → the grammar that was meant.

use crate::analyze;

/// The grammar after the first fix with edits. It must then have no message at all.
fn fixed(grammar: &str) -> String {
    let analysis = analyze(grammar);
    let mut fixes = analysis.diagnostics[0].fixes.iter();
    let text = fixes.find(|fix| !fix.edits.is_empty()).expect("a fix").apply(&analysis.text);
    let left = analyze(&text).diagnostics;
    assert!(left.is_empty(), "{text}\n{left:?}");
    text
}

#[test]
fn each_fix_mends_its_mistake_whatever_the_line_ends() {
    let cases = [
        ("<S> -> a <Itme>\n<Item> -> b\n", "<S> -> a <Item>\n<Item> -> b\n"),
        ("%strct\nS -> a\n", "%strict\nS -> a\n"),
        ("%start Prgram\nProgram -> a\n", "%start Program\nProgram -> a\n"),
        ("My title\nS -> a\n", "// My title\nS -> a\n"),
        ("S -> A\nA ::= a\n", "S -> A\nA -> a\n"),
        ("<S> -> <A>\nA -> a\n", "<S> -> <A>\n<A> -> a\n"),
        ("S -> a S | λ\n", "S -> a S | λ\n%epsilon λ\n"),
        ("A -> a\nS -> A b", "A -> a\nS -> A b\n%start S"),
        ("E -> E + E | E * E | x\n", "E -> E + E | E * E | x\n%left +\n%left *\n"),
        ("S -> if S | if S else S | x\n", "S -> if S | if S else S | x\n%greedy else\n"),
    ];
    for (wrong, right) in cases {
        assert_eq!(fixed(wrong), right);
        let saved = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        assert_eq!(fixed(&saved(wrong)), saved(right));
    }
}
