imp_parser::imp_grammar!("empty_pattern.bnf");

fn main() {}
