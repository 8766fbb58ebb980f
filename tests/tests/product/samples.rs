//! Each shipped grammar on its samples. Run with `UPDATE_EXPECT=1` to accept a change.

use std::path::Path;

use imp_grammars::{
    atomc, c99, exercise, fortrs, fortrs_natural, imp, java, java_method, json, lua, snake,
};
use imp_parser::{Event, Language, Node, Parser};

/// Compares the tree of each file in `folder` with its snapshot under `name`.
fn check<L: Language, R>(name: &str, folder: &str, parser: Parser<L, R>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files: Vec<_> = root.join("../grammars/samples").join(folder).read_dir().unwrap().collect();
    assert!(files.len() >= 2);
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let tree = parser.parse(&text).unwrap();
        assert!(parser.__runner().stays_on_fast_path(&text));
        assert_eq!(
            parser.__runner().without_predicates().parse(&text).unwrap().to_string(),
            tree.to_string()
        );
        let snapshot = root
            .join("snapshots")
            .join(name)
            .join(path.file_stem().unwrap())
            .with_extension("tree");
        std::fs::create_dir_all(snapshot.parent().unwrap()).unwrap();
        expect_test::expect_file![snapshot].assert_eq(&outline(tree.root()));
    }
}

/// One child to a line, but an only child stays on its parent's.
fn outline<L: Language>(root: Node<'_, L>) -> String {
    let (mut text, mut forks) = (String::new(), Vec::new());
    for event in root.walk() {
        let word = match event {
            Event::Enter(node) => node.name().to_owned(),
            Event::Token(token) => format!("{:?}", token.text()),
            Event::Leave(_) => {
                forks.pop();
                continue;
            }
        };
        match forks.last() {
            Some(true) => {
                text += &format!("\n{}", "  ".repeat(forks.iter().filter(|&&fork| fork).count()))
            }
            Some(false) => text += " ",
            None => {}
        }
        text += &word;
        if let Event::Enter(node) = event {
            forks.push(node.children().len() > 1);
        }
    }
    text + "\n"
}

#[test]
fn the_samples_give_their_trees_in_both_engines() {
    check("atomc", "atomc", atomc::parser());
    check("c99", "c99", c99::parser());
    check("exercise", "exercise", exercise::parser());
    check("fortrs", "fortrs", fortrs::parser());
    check("fortrs_natural", "fortrs", fortrs_natural::parser());
    check("imp", "imp", imp::parser());
    check("java", "java", java::parser());
    check("java_method", "java_method", java_method::parser());
    check("json", "json", json::parser());
    check("lua", "lua", lua::parser());
    check("snake", "snake", snake::parser());
}

#[test]
fn json_is_rfc_8259_and_no_more() {
    for text in ["0", "-0.0e-0", "\"\u{7F}\\ud800\\/\"", " [ ] ", "{\"\":{}}", "\u{FEFF}null"] {
        assert!(json::parse(text).is_ok(), "{text}");
    }
    let invalid = [
        "",
        "01",
        "1.",
        ".5",
        "+1",
        "1e",
        "-",
        "[1,]",
        "{\"a\":1,}",
        "{a:1}",
        "'a'",
        "\"\\x\"",
        "\"\\u12\"",
        "\"\t\"",
        "True",
        "nulll",
        "1 2",
        "[1\u{C}]",
        "//\n1",
    ];
    for text in invalid {
        assert!(json::parse(text).is_err(), "{text}");
    }
}

#[test]
fn a_lua_long_string_ends_at_its_first_closing_bracket() {
    for level in 0..=5 {
        let (open, close) =
            (format!("[{}[", "=".repeat(level)), format!("]{}]", "=".repeat(level)));
        for code in 0..3_usize.pow(7) {
            let body: String =
                (0..7).map(|place| ["]", "=", "x"][code / 3_usize.pow(place) % 3]).collect();
            let rest = format!("{body}{close} {close}");
            let end = open.len() + rest.find(&close).unwrap() + close.len();
            assert_eq!(lua::lex(&format!("{open}{rest}"))[0].span, 0..end, "{open}{rest}");
        }
    }
}
