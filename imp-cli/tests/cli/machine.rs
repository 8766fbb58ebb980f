//! `derive` and `trace`.

use crate::{CALC, EXERCISE, Folder, LISTS, LOOSE_NOT, SOFT, read};

fn actions(trace: &str) -> Vec<&str> {
    trace.lines().skip(1).map(|line| line.rsplit("$  ").next().unwrap()).collect()
}

#[test]
fn a_derivation_has_the_numbers_of_the_table() {
    let folder = Folder::new(EXERCISE).with("in", "u w v x z");
    assert_eq!(folder.out("derive g in"), "1 2 3 4 5 7 8\n");
    assert_eq!(folder.out("derive g in --as-written"), "1 2 3 4 6 7\n");
    let forms = folder.out("derive g in -v");
    assert_eq!(forms.lines().nth(1), Some("2  B → w B'     ⇒ u w B' D z"));
    assert_eq!(forms.lines().last(), Some("8  F → x        ⇒ u w v x z"));

    let folder =
        Folder::new(&read("grammars/fortrs.bnf")).with("in", "BEGINPROG Demo\nREAD(a)\nENDPROG\n");
    assert_eq!(folder.out("derive g in"), "1 33 2 9 31 4 32 33\n");
}

#[test]
fn derive_has_the_errors_of_parse() {
    let folder = Folder::new(CALC).with("in", "1 +\n* 2");
    assert_eq!(folder.fails("derive g in", 1, "in:2:1"), folder.run("parse g in"));
}

#[test]
fn a_trace_shows_stack_input_and_action() {
    let want = "  Stack    Input  Action
    L $  ( x ) $  1: L → ( L )
( L ) $  ( x ) $  match (
  L ) $    x ) $  2: L → x
  x ) $    x ) $  match x
    ) $      ) $  match )
      $        $  accept
";
    assert_eq!(Folder::new(LISTS).with("in", "(x)").out("trace g in"), want);
}

#[test]
fn panic_mode_skips_pops_and_inserts() {
    let folder = Folder::new("S -> a B c d\nB -> b").with("in", "a d ? c a");
    let want = [
        "1: S → a B c d",
        "match a",
        "error at 1:3: skip d",
        "error at 1:5: skip ?",
        "error at 1:7: sync, pop B",
        "match c",
        "error at 1:9: missing d, inserted",
        "error at 1:9: skip a",
        "end, with 5 errors",
    ];
    assert_eq!(actions(&folder.fails("trace g in", 1, "in:1:3").out), want);
    folder.write("in", "a");
    assert_eq!(actions(&folder.run("trace g in").out)[2], "error at 1:2: pop B");
}

#[test]
fn the_machine_stops_at_a_conflict_or_a_loop() {
    let folder = Folder::new(EXERCISE).with("in", "u w z");
    folder.fails("trace g in --as-written", 1, "B has a conflict on \"w\", between rules 2 and 3");
    let folder = Folder::new("%greedy a\nS -> S a | ε").with("in", "a");
    folder.fails("trace g in --as-written", 1, "rule 1 is left-recursive");
}

#[test]
fn guards_greed_and_soft_keywords_agree_with_parse() {
    let dangling = "%greedy else\nS -> if S | if S else S | x";
    for (grammar, input, status) in [
        (LOOSE_NOT, "not a < a + a", 0),
        (LOOSE_NOT, "not a < a < a", 1),
        (dangling, "if if x else x", 0),
        (dangling, "if x else x else x", 1),
        (SOFT, "get get", 0),
        (SOFT, "set get get", 0),
        (SOFT, "set set a", 1),
    ] {
        let folder = Folder::new(grammar).with("in", input);
        for command in ["parse", "derive", "trace"] {
            assert_eq!(folder.run(&format!("{command} g in")).status, status, "{command} {input}");
        }
    }
}

#[test]
fn lines_stay_short_on_deep_input() {
    let folder = Folder::new(LISTS).with("in", "(".repeat(700) + "x" + &")".repeat(700));
    let longest = |line| folder.out(line).lines().map(|line| line.chars().count()).max().unwrap();
    assert!(longest("trace g in") <= 100);
    assert!(longest("derive g in -v") < 2100);
}
