imp_parser::imp_grammar!("/no/such/folder/missing.bnf");

fn main() {}
