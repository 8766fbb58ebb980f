imp_parser::imp_grammar!("first_first_ambiguous.bnf");

fn main() {}
