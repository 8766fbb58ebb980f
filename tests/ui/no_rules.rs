imp_parser::imp_grammar!("no_rules.bnf");

fn main() {}
