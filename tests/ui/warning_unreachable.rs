#![deny(warnings)]

imp_parser::imp_grammar!("warning_unreachable.bnf");

fn main() {}
