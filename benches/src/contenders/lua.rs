//! Lua: imp-parser beside a parser that is written by hand for it, and one that editors use. Each gives
//! a tree for broken text too.

use std::cell::RefCell;
use std::hint::black_box;
use std::ops::Range;

use full_moon::LuaVersion;
use tree_sitter::{InputEdit, Point};

use super::SUBJECT;

mod grammar {
    imp_parser::imp_grammar!("../grammars/lua.bnf");
}

thread_local! {
    static TREE_SITTER: RefCell<tree_sitter::Parser> = RefCell::new({
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("the two crates fit");
        parser
    });
}

/// Builds the tree, drops it, and tells whether the text was valid.
pub type Parse = fn(&str) -> bool;

pub const ALL: [(&str, Parse); 3] = [
    (SUBJECT, |text| black_box(grammar::parse_recovering(text)).1.is_empty()),
    ("full_moon", |text| {
        black_box(full_moon::parse_fallible(text, LuaVersion::lua54())).errors().is_empty()
    }),
    ("tree-sitter", |text| !by_tree_sitter(text, None).root_node().has_error()),
];

fn by_tree_sitter(text: &str, old: Option<&tree_sitter::Tree>) -> tree_sitter::Tree {
    TREE_SITTER.with_borrow_mut(|parser| parser.parse(text, old)).expect("nothing cancels it")
}

/// What visits every node of the tree of `text`, and sums up the lengths of their spans.
pub fn walker(text: &str) -> impl Fn() -> usize {
    let (tree, _) = grammar::parse_recovering(text);
    move || tree.root().descendants().map(|node| node.span().len()).sum()
}

/// What lets tree-sitter parse `edited` with the help of its tree of `valid`, and tells whether that is
/// valid. The edit has `inserted` one whole line.
pub fn reparser<'a>(
    valid: &str,
    edited: &'a str,
    inserted: Range<usize>,
) -> impl Fn() -> bool + use<'a> {
    let (tree, row) = (by_tree_sitter(valid, None), valid[..inserted.start].matches('\n').count());
    let edit = InputEdit {
        start_byte: inserted.start,
        old_end_byte: inserted.start,
        new_end_byte: inserted.end,
        start_position: Point::new(row, 0),
        old_end_position: Point::new(row, 0),
        new_end_position: Point::new(row + 1, 0),
    };
    move || {
        let mut old = tree.clone();
        old.edit(&edit);
        !by_tree_sitter(edited, Some(&old)).root_node().has_error()
    }
}
