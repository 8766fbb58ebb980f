imp_parser::imp_grammar!("list.bnf");

pub fn is_list(text: &str) -> bool {
    parse(text).is_ok_and(|tree| tree.root().kind() == NodeKind::List)
}
