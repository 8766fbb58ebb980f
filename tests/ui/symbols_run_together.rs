imp_parser::imp_grammar!("symbols_run_together.bnf");

fn main() {}
