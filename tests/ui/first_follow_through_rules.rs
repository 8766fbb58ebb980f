imp_parser::imp_grammar!("first_follow_through_rules.bnf");

fn main() {}
