imp_parser::imp_grammar!("empty_repetition.bnf");

fn main() {}
