imp_parser::imp_grammar!("automaton_too_large.bnf");

fn main() {}
