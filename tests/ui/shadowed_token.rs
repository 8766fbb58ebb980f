imp_parser::imp_grammar!("shadowed_token.bnf");

fn main() {}
