imp_parser::imp_grammar!("unknown_directive.bnf");

fn main() {}
