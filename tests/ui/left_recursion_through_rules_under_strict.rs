imp_parser::imp_grammar!("left_recursion_through_rules_under_strict.bnf");

fn main() {}
