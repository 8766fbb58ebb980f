#![deny(warnings)]

imp_parser::imp_grammar!("warning_guessed_encoding.bnf");

fn main() {}
