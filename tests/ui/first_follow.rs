imp_parser::imp_grammar!("first_follow.bnf");

fn main() {}
