imp_parser::imp_grammar!("cycle.bnf");

fn main() {}
