//! Runs the `imp` binary as a shell would, in a folder of its own.

mod antlr;
mod lexing;
mod lookahead;
mod lsp;
mod machine;
mod published;
mod report;
mod rewrite;
mod sample;
mod tables;
mod trees;
mod tutorial;
mod unix;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CALC: &str =
    "%token Num /[0-9]+/\n%left + -\n%left *\nE -> E + E | E - E | E * E | ( E ) | [Num]";
const EXERCISE: &str = "S ::= u B D z\nB ::= B v | w\nD ::= E F\nE ::= y | ε\nF ::= x | ε";
const LISTS: &str = "L -> ( L ) | x";
const SOFT: &str = "%token Name /[a-z]+/\n%soft get as Name\nS -> get [Name] | set [Name] [Name]";
const LOOSE_NOT: &str = "%prefix not\n%nonassoc <\n%left +\nE -> E < E | E + E | not E | a";

/// A path from the root of the repository.
fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn read(path: &str) -> String {
    fs::read_to_string(in_project(path)).unwrap()
}

fn fixture(name: &str) -> String {
    read(&format!("imp-cli/tests/files/{name}"))
}

/// The text of each shipped grammar.
fn shipped() -> Vec<String> {
    let paths = fs::read_dir(in_project("grammars")).unwrap().map(|entry| entry.unwrap().path());
    let grammars = paths.filter(|path| path.extension().is_some_and(|it| it == "bnf"));
    let texts: Vec<_> = grammars.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!(texts.len() >= 9);
    texts
}

struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// A folder with the grammar in the file `g`.
    fn new(grammar: &str) -> Self {
        Self(tempfile::tempdir().unwrap()).with("g", grammar)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_imp"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("COLUMNS", "100").env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    /// The output of a command that must succeed.
    #[track_caller]
    fn out(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "imp {line}: {}", run.err);
        run.out
    }

    #[track_caller]
    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.out(&format!("{line} --format json"))).unwrap()
    }

    #[track_caller]
    fn fails(&self, line: &str, status: i32, message: &str) -> Run {
        let run = self.run(line);
        assert!(run.status == status && run.err.contains(message), "imp {line}: {run:?}");
        run
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}
