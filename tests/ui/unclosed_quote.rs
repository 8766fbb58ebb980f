imp_parser::imp_grammar!("unclosed_quote.bnf");

fn main() {}
