imp_parser::imp_grammar!("operators_without_precedence.bnf");

fn main() {}
