imp_parser::imp_grammar!("hidden_left_recursion.bnf");

fn main() {}
