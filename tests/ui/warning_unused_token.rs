#![deny(warnings)]

imp_parser::imp_grammar!("warning_unused_token.bnf");

fn main() {}
