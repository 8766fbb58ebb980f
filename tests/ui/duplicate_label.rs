imp_parser::imp_grammar!("duplicate_label.bnf");

fn main() {}
