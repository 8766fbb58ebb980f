#![deny(warnings)]

imp_parser::imp_grammar!("warning_suspect_notation.bnf");

fn main() {}
