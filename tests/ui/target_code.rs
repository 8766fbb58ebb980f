imp_parser::imp_grammar!("target_code.g4");

fn main() {}
