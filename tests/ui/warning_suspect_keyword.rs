#![deny(warnings)]

imp_parser::imp_grammar!("warning_suspect_keyword.bnf");

fn main() {}
