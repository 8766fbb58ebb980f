//! Any text → the generated Lua parser. The tree has every byte, and both engines agree.
//!
//! `cargo +nightly fuzz run -s none -a lua fuzz/corpus/lua grammars/samples/lua -- -max_len=600`
#![no_main]

mod lua {
    imp_parser::imp_grammar!("../../grammars/lua.bnf");
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (tree, errors) = lua::parse_recovering(text);
    let mut pieces = String::new();
    for token in tree.root().tokens() {
        pieces.extend(token.leading_trivia().map(|trivia| trivia.text()));
        pieces.push_str(token.text());
    }
    pieces.extend(tree.trailing_trivia().map(|trivia| trivia.text()));
    assert_eq!(pieces, text);
    assert_eq!(tree.root().is_broken(), !errors.is_empty());
    assert_eq!(errors.render("fuzz.lua", text).is_empty(), errors.is_empty());
    if errors.is_empty() {
        let by_table = lua::parser().__runner().without_predicates().parse(text);
        assert_eq!(by_table.map(|tree| tree.to_string()), Ok(tree.to_string()));
    }
});
