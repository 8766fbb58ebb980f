imp_parser::imp_grammar!("first_follow_under_strict.bnf");

fn main() {}
