#![deny(warnings)]

imp_parser::imp_grammar!("warning_unproductive.bnf");

fn main() {}
