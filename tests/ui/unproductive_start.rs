imp_parser::imp_grammar!("unproductive_start.bnf");

fn main() {}
