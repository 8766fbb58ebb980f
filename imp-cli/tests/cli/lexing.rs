//! `tokens` and `dfa`.

use crate::{Folder, SOFT};

const WORDS: &str = "%token Name /[a-zé]+/\n%comment '/*' '*/'\nS -> [Name] S | if S | ε";

#[test]
fn tokens_have_their_places() {
    let folder = Folder::new(WORDS).with("in", "é if /* x */\n  b é");
    let want = "1:1  Name  \"é\"\n1:3  if    \"if\"\n2:3  Name  \"b\"\n2:5  Name  \"é\"\n";
    assert_eq!(folder.out("tokens g in"), want);
    assert_eq!(folder.out("tokens g in --symbols Name"), "b  2\né  1\n");
    folder.fails("tokens g in --symbols Nome", 2, "no token `Nome`; its classes are `Name`");
}

#[test]
fn bad_text_is_reported_and_the_rest_is_listed() {
    let folder = Folder::new(WORDS).with("in", "a \u{1b} b\n/* c");
    let run = folder.fails("tokens g in", 1, "\"\\u001b\" is no token\n --> in:1:3");
    assert!(run.err.ends_with("this comment is never closed\n --> in:2:1\n"));
    assert_eq!(run.out.lines().count(), 2);
}

#[test]
fn a_soft_keyword_is_a_symbol_where_it_is_a_name() {
    assert_eq!(
        Folder::new(SOFT).with("in", "get\nget").out("tokens g in --symbols Name"),
        "get  2\n"
    );
}

fn automaton(pattern: &str) -> String {
    Folder::new(&format!("%token T /{pattern}/\nS -> [T]")).out("dfa g T")
}

#[test]
fn the_textbooks_automaton_has_four_states() {
    let want = "T: 4 states, 2 accepting; the start is 0

State  Accepts  Next  On
0               0     b
                1     a
1               2     a
                3     b
2      T        2     a
                3     b
3      T        0     b
                1     a
";
    assert_eq!(automaton("(a|b)*a(a|b)"), want);
}

#[test]
fn automata_are_minimal_over_characters() {
    for (pattern, counts) in [
        ("a+|aa+|aaa", "2 states, 1 accepting"),
        ("(ab|cb|éb)d", "4 states, 1 accepting"),
        (r"\p{Greek}\p{Lu}*", "2 states, 1 accepting"),
        ("a{1,500}", "501 states, 500 accepting"),
        ("(a|b)*a(a|b){5}", "64 states, 32 accepting"),
    ] {
        assert!(automaton(pattern).starts_with(&format!("T: {counts};")), "{pattern}");
    }
    assert!(
        automaton("[^\"\\n][α-ω_0-9 ]")
            .contains("any but \\n \"\n1               2     ' ' 0-9 _ α-ω\n")
    );
}

#[test]
fn the_lexers_automaton_tells_tokens_apart() {
    let folder = Folder::new(WORDS);
    assert!(folder.out("dfa g").starts_with("the lexer: 6 states, 4 accepting"));
    let dot = folder.out("dfa g --format dot");
    assert!(dot.contains(r#"label="5\nif""#) && dot.contains(r#"[label="a-h j-z é"]"#), "{dot}");
    Folder::new("S -> [T]").fails("dfa g T", 1, "no pattern");
}

#[test]
fn a_grammar_that_names_cr_gets_the_tokens_that_the_library_would() {
    let grammar = "%token Value /=[^\\n]*/\n%token End /\\r?\\n/\ns -> Value End";
    let folder = Folder::new(grammar).with("in", "=a\r\n");
    assert!(folder.out("tokens g in").contains(r#""=a\r""#));
    folder.write("g", grammar.replace("\\r?", ""));
    assert_eq!(folder.out("parse g in --format sexp"), "(s \"=a\" \"\\r\\n\")\n");
}
