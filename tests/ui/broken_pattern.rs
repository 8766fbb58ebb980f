imp_parser::imp_grammar!("broken_pattern.bnf");

fn main() {}
