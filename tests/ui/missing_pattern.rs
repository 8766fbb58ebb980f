imp_parser::imp_grammar!("missing_pattern.bnf");

fn main() {}
