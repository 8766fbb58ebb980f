//! `check`, `sets` and `table`.

use serde_json::{Value, json};

use crate::{CALC, EXERCISE, Folder, fixture, read};

#[test]
fn sets_and_tables_are_the_published_ones() {
    let published: Value = serde_json::from_str(&fixture("tables.json")).unwrap();
    for (name, file) in [("fortrs", "fortrs"), ("exercise", "exercise"), ("javasub", "java_method")]
    {
        let (folder, want) =
            (Folder::new(&read(&format!("grammars/{file}.bnf"))), &published[name]);
        let mut sets = folder.json("sets g");
        for part in ["first", "follow"] {
            for set in sets[part].as_object_mut().unwrap().values_mut() {
                set.as_array_mut().unwrap().sort_by_key(|name| name.as_str().unwrap().to_owned());
            }
            assert_eq!(sets[part], want[part], "{name}");
        }
        assert_eq!(folder.json("table g"), json!({"rules": want["rules"], "table": want["table"]}));
        assert_eq!(folder.json("table g --sync")["table"], want["sync"]);
    }
}

#[test]
fn check_says_what_was_rewritten() {
    let folder = Folder::new(EXERCISE);
    let summary =
        "g is LL(1) after rewriting\n  plain notation, 5 rules, 8 alternatives, 6 tokens\n";
    assert_eq!(folder.out("check g"), format!("{summary}  left recursion removed: B\n"));
    assert_eq!(folder.fails("check g --strict", 1, "g:2:").out, "");
}

#[test]
fn a_class_without_a_pattern_matters_only_where_text_is_read() {
    let folder = Folder::new("S -> [Name]").with("in", "a");
    folder.fails("check g", 0, "note[missing-pattern]");
    assert_eq!(folder.run("sets g").err, "");
    folder.fails("parse g in", 1, "error[missing-pattern]");
}

#[test]
fn conflicts_are_shown_and_explained() {
    let folder = Folder::new("S -> if S T | x\nT -> else S | ε");
    assert_eq!(folder.json("table g --as-written")["table"]["T"], json!({"else": [3, 4], "$": 4}));
    assert_eq!(folder.json("sets g --as-written")["follow"]["T"], json!(["else", "$"]));
    let explanation = "conflict: T on else\n  rule 3, T → else S, can start with it\n  \
                       rule 4, T → ε, can be empty, and FOLLOW(T) has it\n";
    assert!(folder.out("table g --as-written").ends_with(explanation));
    assert!(folder.fails("table g", 1, "%greedy").out.contains("conflict: "));
    assert!(folder.out("table g --as-written --format csv").contains(",3 or 4,"));
}

#[test]
fn tokens_that_share_a_name_have_distinct_keys() {
    let folder =
        Folder::new("%notation plain\n%token id /x/\n<S> -> [id] | 'id' | '$' | 'ε' | S | ε");
    let row = json!({"id": 1, "'id'": 2, "'$'": 3, "'ε'": 4, "'S'": 5, "$": 6});
    assert_eq!(folder.json("table g")["table"]["S"], row);
    assert_eq!(
        folder.json("sets g")["first"]["S"],
        json!(["id", "'id'", "'$'", "'ε'", "'S'", "ε"])
    );
}

#[test]
fn a_wide_table_fits_the_terminal_and_loses_no_cell() {
    let folder = Folder::new(&read("grammars/lua.bnf"));
    let (text, table) = (folder.out("table g --sync"), folder.json("table g --sync"));
    for line in text.lines().chain(folder.out("sets g").lines()) {
        assert!(line.chars().count() <= 100, "{line}");
    }
    let rows = table["table"].as_object().unwrap().values();
    let cells = rows.flat_map(|row| row.as_object().unwrap().values());
    assert_eq!(text.matches("sync").count(), cells.filter(|&cell| cell == "sync").count());
}

#[test]
fn tokens_stay_text_in_csv_markdown_and_latex() {
    let folder = Folder::new("%notation plain\nS -> = | + | , | '|' | <b | _ | 007");
    let csv = folder.out("table g --format csv");
    assert_eq!(csv.lines().next(), Some(r#",'=,'+,",",|,<,b,_,'007,$,Numbered rules"#));
    assert_eq!(folder.out("sets g --format csv"), "Rule,FIRST,FOLLOW\nS,\"'= + , | < _ 007\",$\n");
    let markdown =
        "| Rule | FIRST | FOLLOW |\n|---|---|---|\n| S | = + , \\| \\< \\_ 007 | \\$ |\n";
    assert_eq!(folder.out("sets g --format markdown"), markdown);
    let row = r"S & = + , \symbol{124} \symbol{60} \symbol{95} 007 & \symbol{36} \\";
    assert!(folder.out("sets g --format latex").contains(row));
}

#[test]
fn as_written_has_the_users_own_rules() {
    let rules = &Folder::new(CALC).json("table g --as-written")["rules"];
    assert_eq!(rules[2], json!({"number": 3, "lhs": "E", "rhs": ["E", "*", "E"]}));
}
