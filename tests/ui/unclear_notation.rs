imp_parser::imp_grammar!("unclear_notation.bnf");

fn main() {}
