imp_parser::imp_grammar!("mistake_in_an_included_file.bnf");

fn main() {}
