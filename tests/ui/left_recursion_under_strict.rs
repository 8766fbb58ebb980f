imp_parser::imp_grammar!("left_recursion_under_strict.bnf");

fn main() {}
