imp_parser::imp_grammar!("independent_mistakes.bnf");

fn main() {}
