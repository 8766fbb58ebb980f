imp_parser::imp_grammar!("characters_outside_a_token.bnf");

fn main() {}
