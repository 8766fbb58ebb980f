imp_parser::imp_grammar!("both_empty.bnf");

fn main() {}
