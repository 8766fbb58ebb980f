imp_parser::imp_grammar!("first_first.bnf");

fn main() {}
