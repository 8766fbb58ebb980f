//! Each command on included files, rules of characters, ABNF and yacc.

use crate::Folder;

#[test]
fn an_include_counts_from_its_own_file_and_a_folder_is_none() {
    let folder = Folder::new("%include 'sub/a'").with("b", "t ::= 'y' ]").with("in", "x y");
    std::fs::create_dir(folder.path("sub")).unwrap();
    folder.write("sub/a", "s ::= 'x' t\n%include '../b'\n%notation ebnf");
    folder.fails("check g", 1, "--> b:1:11");
    folder.write("b", "t ::= 'y'");
    assert_eq!(folder.out("parse g in --format sexp"), "(s \"x\" (t \"y\"))\n");
    folder.write("g", "%include 'sub'");
    folder.fails("check g", 1, "it is no regular file");
}

#[test]
fn the_report_draws_token_rules_and_the_rewritten_grammar_has_their_patterns() {
    let folder = Folder::new("%notation ebnf\n%token N\ns ::= N+\nN ::= D+ - '<0>'\nD ::= [0-9<>]")
        .with("in", "12 3");
    let page = folder.out("report g -o -");
    assert!(
        page.contains(r#"<figure id="token-1"><figcaption><b>D</b>"#)
            && page.contains("[0-9&lt;&gt;]"),
        "{page}"
    );
    assert!(!page.contains("<0>"));
    Folder::new(&folder.out("rewrite g")).with("in", "12 3").out("parse g in");
}

#[test]
fn every_command_serves_abnf_and_keeps_its_line_ends() {
    let folder = Folder::new("")
        .with("g.abnf", "lines = 1*( 1*ALPHA [ \"=\" 2*3DIGIT ] CRLF )")
        .with("in", "ab=12\r\n");
    assert_eq!(
        folder.out("parse g.abnf in --format sexp"),
        "(lines \"ab\" \"=\" \"12\" (CRLF \"\\r\" \"\\n\"))\n"
    );
    for command in [
        "check g.abnf",
        "sets g.abnf",
        "table g.abnf",
        "derive g.abnf in",
        "tokens g.abnf in",
        "dfa g.abnf",
        "report g.abnf in -o -",
    ] {
        folder.out(command);
    }
    folder.write("sample", folder.out("sample g.abnf"));
    folder.out("parse g.abnf sample");
    folder.write("g", folder.out("rewrite g.abnf"));
    folder.out("parse g in");
    folder.write("in", "ab\n");
    folder.fails("parse g.abnf in", 1, "in:1:3");
}

#[test]
fn a_grammar_with_a_token_for_the_space_may_have_spaces_in_others() {
    let warnings = |grammar| Folder::new(grammar).run("check g").err;
    assert_eq!(warnings("range ::= 'x' ( ' - ' | ' ' ) 'x'"), "");
    assert!(warnings("range ::= 'x' ' - ' 'x'").contains("has a space in it"));
}

#[test]
fn an_empty_file_is_shown_a_rule_in_its_own_notation() {
    for (name, head, notation) in [
        ("g.bnf", "", "plain"),
        ("g.abnf", "", "ABNF"),
        ("g.g4", "", "ANTLR"),
        ("g.y", "%%\n", "yacc"),
    ] {
        let (folder, command) = (Folder::new("").with(name, ""), format!("check {name}"));
        let said = folder.fails(&command, 1, "the grammar has no rules").err;
        folder.write(name, format!("{head}{}\n", said.rsplit('`').nth(1).unwrap()));
        assert!(folder.out(&command).contains(notation), "{said}");
    }
}
