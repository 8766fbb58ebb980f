//! What all commands share: streams, exit statuses and encodings.

use std::fs::File;

use crate::{CALC, Folder, LISTS, Run};

#[test]
fn help_version_and_completions() {
    let folder = Folder::new("");
    assert!(folder.out("--help").contains("Examples:\n  imp check"));
    assert!(folder.out("trace --help").contains("Example:"));
    assert_eq!(folder.out("--version"), format!("imp {}\n", env!("CARGO_PKG_VERSION")));
    assert!(folder.out("completions bash").contains("--as-written"));
}

#[test]
fn faults_and_wrong_usage_differ_in_status() {
    let folder = Folder::new(CALC).with("empty", "").with("mixed", b"\xC3\xA9\n\xFF");
    folder.fails("check empty", 1, "no rules");
    folder.fails("parse g empty", 1, "empty:1:1");
    folder.fails("parse g mixed", 1, "save it as UTF-8\n --> mixed:2");
    folder.fails("check none", 2, "cannot read none");
    folder.fails("check .", 2, "cannot read .");
    folder.fails("sets g --format dot", 2, "possible values");
    folder.fails("parse - -", 2, "given twice");
}

#[test]
fn a_dash_is_standard_input_and_a_pipe_gets_no_colour() {
    let folder = Folder::new(CALC).with("in", "1 1");
    let mut command = folder.command("parse g -");
    let run =
        Run::of(command.stdin(File::open(folder.path("in")).unwrap()).env("CLICOLOR_FORCE", "1"));
    assert!(run.err.contains("<stdin>:1:3") && !run.err.contains('\u{1b}'), "{run:?}");
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let folder = Folder::new(LISTS).with("in", "(".repeat(999) + "x" + &")".repeat(999));
    for line in [
        "check g",
        "table g --format csv",
        "parse g in --format json",
        "parse g in in",
        "trace g in",
        "report g in -o -",
        "completions zsh",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::of(folder.command(line).stdout(writer));
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{line}");
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let grammar = "%token Word /[a-zé]+|'[^']*'/\n%token End /\\r?\\n/\nS -> [Word] [End] S | ε";
    let clean = "café\n'a\nb'\n";
    let folder = Folder::new(grammar).with("in", clean);
    let commands = ["parse g in", "parse g in --format json", "tokens g in", "trace g in"];
    let want = commands.map(|line| folder.out(line));
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    for bytes in [
        format!("\u{FEFF}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        folder.write("in", &bytes);
        assert_eq!(commands.map(|line| folder.out(line)), want, "{bytes:?}");
    }
    folder.write("in", "a\r\n");
    assert_eq!(folder.out("parse g in --format sexp"), "(S \"a\" \"\\r\\n\" (S))\n");
}

#[test]
fn a_grammar_that_needs_cr_gets_it() {
    let folder = Folder::new("%token END \"\\r\\n\"\nS -> a END").with("in", "a\r\n");
    assert_eq!(folder.out("parse g in"), "S\n├ \"a\"\n└ \"\\r\\n\"\n");
}
