imp_parser::imp_grammar!("undefined_rule.bnf");

fn main() {}
