//! Follows the tutorial: saves each `text` block under the file name just before it, runs each
//! `console` block, and compares what it prints.

use crate::{Folder, Run, read};

#[test]
fn the_tutorial_shows_what_the_commands_print() {
    let (page, folder) = (read("docs/tutorial.md").replace("\r\n", "\n"), Folder::new(""));
    let pieces: Vec<_> = page.split("```").collect();
    let mut commands = 0;
    for [prose, block] in pieces.as_chunks().0 {
        match block.split_once('\n').unwrap() {
            ("text", content) => folder.write(prose.rsplit('`').nth(1).unwrap(), content),
            ("console", session) => {
                let (line, shown) = session.split_once('\n').unwrap();
                let Run { out, err, .. } = folder.run(line.strip_prefix("$ imp ").unwrap());
                assert_eq!((err + &out).trim_end(), shown.trim_end(), "{line}");
                commands += 1;
            }
            (language, _) => assert_eq!(language, "rust"),
        }
    }
    assert_eq!(commands, 5);
    let grammar = std::fs::read_to_string(folder.path("rover.bnf")).unwrap();
    assert_eq!(grammar, read("tests/grammars/rover.bnf").replace("\r\n", "\n"));
}
