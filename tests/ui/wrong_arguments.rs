imp_parser::imp_grammar!(file = "cycle.bnf");

fn main() {}
