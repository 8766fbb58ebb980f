imp_parser::imp_grammar!("first_follow_trailing_separator.bnf");

fn main() {}
