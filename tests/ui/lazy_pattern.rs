imp_parser::imp_grammar!("lazy_pattern.bnf");

fn main() {}
