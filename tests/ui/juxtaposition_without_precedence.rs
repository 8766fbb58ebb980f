imp_parser::imp_grammar!("juxtaposition_without_precedence.bnf");

fn main() {}
