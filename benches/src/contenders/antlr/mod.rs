//! One grammar in ANTLR's notation: as imp-parser makes it a parser, and the files for ANTLR to do so.

mod grammar {
    imp_parser::imp_grammar!("AtomC.g4");
}

/// Each with its name.
pub const FILES: [(&str, &str); 2] =
    [("AtomC.g4", include_str!("AtomC.g4")), ("Timer.java", include_str!("Timer.java"))];

pub fn parse(text: &str) -> bool {
    super::accepted(grammar::parse(text))
}

/// How many nodes the tree has. `None` for invalid text.
pub fn nodes(text: &str) -> Option<usize> {
    Some(grammar::parse(text).ok()?.root().descendants().count())
}
