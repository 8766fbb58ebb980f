//! The one-file users: programs that parse their standard input and print whether it was valid.
//!
//! A peer's user is the code that the other sections time, pasted into one `main.rs`, with the
//! grammar file and build script that the tool asks for.

use std::{fs, path::Path};

use imp_benches::contenders::{self, FLOOR, SUBJECT};
use imp_benches::{Language, inputs};

use crate::{Result, options::Options};

pub const LUA_USER: &str = "imp-parser, Lua";

const MAIN: &str = r#"
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", parse(&text).is_ok());
}
"#;

const LOGOS: &str = r#"logos = { version = "0.16.2", features = ["state_machine_codegen"] }"#;
const LALRPOP: &str = r#"
lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }"#;
const LELWEL: &str = r#"
[build-dependencies]
lelwel = "0.10""#;

macro_rules! source {
    ($file:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/", $file))
    };
}

const CHECKSUM: (&str, &str) = ("checksum", source!("checksum.rs"));
const AST: (&str, &str) = ("ast", source!("contenders/imp/ast.rs"));
const LEXER: (&str, &str) = ("lexer", source!("contenders/imp/lexer.rs"));

pub struct User {
    pub name: &'static str,
    /// What follows `[dependencies]` in the manifest.
    pub dependencies: String,
    pub files: Vec<(&'static str, String)>,
    pub edit: Edit,
    /// A text that it must accept.
    pub sample: String,
}

/// A real change of the language, different for each count.
pub struct Edit {
    pub file: &'static str,
    /// The insertion goes after the last occurrence of this; if it is empty, at the end.
    after: &'static str,
    insertion: fn(usize) -> String,
}

impl Edit {
    /// Puts a number on the end of the keyword `begin`.
    fn of_keyword(file: &'static str) -> Self {
        Self { file, after: "\"begin", insertion: |count| count.to_string() }
    }
}

impl User {
    /// The text of the edited file.
    pub fn edited(&self, count: usize) -> Result<String> {
        let Edit { file, after, insertion } = self.edit;
        let found = self.files.iter().find(|(path, _)| *path == file);
        let (_, text) = found.ok_or_else(|| format!("{} has no {file}", self.name))?;
        let start = text.rfind(after).ok_or_else(|| format!("{file} lacks {after}"))?;
        let (head, tail) = text.split_at(start + after.len());
        Ok([head, &insertion(count), tail].concat())
    }

    fn peer(
        name: &'static str,
        dependencies: &str,
        modules: &[(&str, &str)],
        parser: &str,
    ) -> Self {
        let mut main = String::from("#![allow(dead_code)]\nuse parser::parse;\n");
        for (name, text) in modules.iter().chain(&[CHECKSUM, ("parser", parser)]) {
            main += &format!("mod {name} {{\n{text}}}\n");
        }
        Self {
            name,
            dependencies: dependencies.to_owned(),
            files: vec![("src/main.rs", main + MAIN)],
            edit: Edit::of_keyword("src/main.rs"),
            sample: imp_sample(),
        }
    }

    fn with_grammar(mut self, text: &str, edit: Edit) -> Self {
        self.files.push((edit.file, text.to_owned()));
        Self { edit, ..self }
    }

    fn with_build_script(mut self, body: &str) -> Self {
        self.files.push(("build.rs", format!("fn main() {{ {body} }}\n")));
        self
    }
}

pub fn selected(options: &Options) -> Result<Vec<User>> {
    let mut users = peers();
    users.retain(|user| options.includes(user.name));
    if options.includes(SUBJECT) && contenders::find(Language::Imp, SUBJECT).is_some() {
        let lua_sample = "local n = 6 * 7\nprint(n)\n".to_owned();
        users.insert(1, subject(SUBJECT, "imp.bnf", imp_sample())?);
        users.insert(2, subject(LUA_USER, "lua.bnf", lua_sample)?);
    }
    Ok(users)
}

fn subject(name: &'static str, grammar: &str, sample: String) -> Result<User> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let path = repository.join("grammars").join(grammar);
    let grammar = fs::read_to_string(&path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let main = format!("imp_parser::imp_grammar!(\"g.bnf\");\n{MAIN}");
    Ok(User {
        name,
        dependencies: format!("imp-parser = {{ path = {:?} }}", repository.join("imp-parser")),
        files: vec![("src/main.rs", main), ("src/g.bnf", grammar)],
        edit: Edit {
            file: "src/g.bnf",
            after: "",
            insertion: |count| format!("\n%comment \"@@{count}\"\n"),
        },
        sample,
    })
}

fn peers() -> Vec<User> {
    let winnow = r#"winnow = { version = "1", features = ["simd"] }"#;
    vec![
        logos(),
        lelwel(),
        User::peer("winnow", winnow, &[AST], source!("contenders/imp/with_winnow.rs")),
        User::peer("peg", r#"peg = "0.8""#, &[AST], source!("contenders/imp/with_peg.rs")),
        lalrpop(),
        pest(),
    ]
}

fn logos() -> User {
    let parser = "pub fn parse(text: &str) -> Result<(), ()> {
        logos::Lexer::<crate::lexer::Token>::new(text).try_for_each(|token| token.map(drop))
    }";
    User::peer(FLOOR, LOGOS, &[LEXER], parser)
}

fn lelwel() -> User {
    let parser = source!("contenders/imp/with_lelwel.rs").replace("/imp/generated", "/generated");
    let edit = Edit {
        file: "src/grammar.llw",
        after: "program: 'begin'",
        insertion: |count| " ';'".repeat(count),
    };
    User::peer("lelwel", &[LOGOS, LELWEL].concat(), &[LEXER], &parser)
        .with_grammar(source!("contenders/imp/grammar.llw"), edit)
        .with_build_script(r#"lelwel::build("src/grammar.llw");"#)
}

fn lalrpop() -> User {
    let parser = source!("contenders/imp/with_lalrpop.rs");
    let edit = Edit {
        file: "src/contenders/imp/grammar.lalrpop",
        after: r#"Program = "begin""#,
        insertion: |count| r#" ";""#.repeat(count),
    };
    User::peer("lalrpop", &[LOGOS, LALRPOP].concat(), &[AST, LEXER], parser)
        .with_grammar(source!("contenders/imp/grammar.lalrpop"), edit)
        .with_build_script("lalrpop::process_src().unwrap();")
}

fn pest() -> User {
    let parser = source!("contenders/imp/with_pest.rs");
    let edit = Edit::of_keyword("src/contenders/imp/grammar.pest");
    User::peer("pest", "pest = \"2\"\npest_derive = \"2\"", &[], parser)
        .with_grammar(source!("contenders/imp/grammar.pest"), edit)
}

fn imp_sample() -> String {
    inputs::generate(Language::Imp, 0, 10_000)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_edit_finds_its_place() {
        for user in super::peers() {
            assert_ne!(user.edited(1).unwrap(), user.edited(2).unwrap());
        }
    }
}
