//! The optional features, and directives that change how text is read.

use imp_grammars::imp;
use miette::Diagnostic;
use serde_json::json;

#[test]
fn serde_gives_a_flat_tree_and_the_errors() {
    let (tree, errors) = imp::parse_recovering("begin");
    let expected = json!([
        {"type": "node", "name": "Program", "parent": null, "start": 0, "end": 5, "text": null},
        {"type": "token", "name": "begin", "parent": 0, "start": 0, "end": 5, "text": "begin"},
        {"type": "node", "name": "Code", "parent": 0, "start": 5, "end": 5, "text": null},
        {"type": "missing", "name": "end", "parent": 0, "start": 5, "end": 5, "text": ""},
    ]);
    assert_eq!(serde_json::to_value(&tree).unwrap(), expected);
    let expected = json!([{
        "message": "missing `end` after `begin`", "start": 5, "end": 5, "line": 1, "column": 6,
        "expected": ["VarName", "end", "if", "while", "for", "print", "read"],
    }]);
    assert_eq!(serde_json::to_value(&errors).unwrap(), expected);
}

#[test]
fn miette_gets_a_label_for_each_place() {
    let errors = imp::parse("begin x := (1 end").unwrap_err();
    let labels: Vec<_> = errors
        .labels()
        .unwrap()
        .map(|label| (label.offset(), label.len(), label.primary()))
        .collect();
    assert_eq!(labels, [(14, 3, true), (11, 1, false)]);
}

#[test]
fn miette_gets_a_label_that_it_can_draw_at_the_end_of_input() {
    for (text, place) in [("begin", (4, 1)), ("begin x \r\n\n", (6, 1)), ("", (0, 0))] {
        let errors = imp::parse(text).unwrap_err();
        let label = errors.labels().unwrap().next().unwrap();
        assert_eq!((label.offset(), label.len()), place, "{text:?}");
    }
}

#[test]
fn ignorecase_is_ascii_only_and_covers_comments() {
    imp_parser::imp_grammar!(
        inline = r#"
        %ignorecase
        %comment "rem"
        %comment "note" "done"
        S -> ask é
    "#
    );
    for text in ["ASK é", "aSk REM x\né", "Note ask DoNe ask é"] {
        assert!(parse(text).is_ok(), "{text}");
    }
    for text in ["aſk é", "as\u{212A} é", "ask É"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn both_engines_read_a_soft_keyword_as_a_name_only_where_it_cannot_come() {
    imp_parser::imp_grammar!(
        inline = "
        %token Name /[a-z]+/
        %soft 'end' 'to' as Name
        s ::= '(' names ')' | '[' names 'end' | Name 'to' Name ;
        names ::= Name* ;
    "
    );
    let kinds = |tree: Tree<'_>| {
        tree.root().tokens().map(|token| token.name()).collect::<Vec<_>>().join(" ")
    };
    // `end` can follow `names`, but not in brackets: only the table engine can tell.
    let cases = [
        ("to to to", "Name to Name", true),
        ("[ to end", "[ Name end", true),
        ("( end to )", "( Name Name )", false),
    ];
    for (text, expected, is_fast) in cases {
        assert_eq!(parser().__runner().stays_on_fast_path(text), is_fast, "{text}");
        assert_eq!(kinds(parse(text).unwrap()), expected);
        assert_eq!(kinds(parser().__runner().without_predicates().parse(text).unwrap()), expected);
    }
    assert!(parse("[ end end").is_err());
}

#[test]
fn blanks_are_skipped_unless_a_token_starts_with_them_or_skip_none_says_no() {
    mod tabs {
        imp_parser::imp_grammar!(
            inline = r"
            %token Tab /\t/
            %skip /\n#[a-z]*/
            <S> -> a [Tab] b
        "
        );
    }
    mod tight {
        imp_parser::imp_grammar!(inline = "%skip none\nS -> a b");
    }
    assert_eq!(
        ["a \t\n#note\n b", "a b", "a\t#note b"].map(|text| tabs::parse(text).is_ok()),
        [true, false, false]
    );
    assert_eq!(["ab", "a b"].map(|text| tight::parse(text).is_ok()), [true, false]);
}

#[test]
fn perl_classes_are_ascii() {
    imp_parser::imp_grammar!(
        inline = r"
        %token Number /\d[\w]*/
        <S> -> [Number]
    "
    );
    assert_eq!(["1a_2", "٣", "1é"].map(|text| parse(text).is_ok()), [true, false, false]);
}

#[test]
fn a_large_pattern_competes_with_keywords_comments_and_small_patterns() {
    imp_parser::imp_grammar!(
        inline = r#"
        %token Hex  /[a-f][0-9]+/
        %token Word /\p{L}+/
        %comment "rem"
        <S> -> <Any> <S> | ε
        <Any> -> [Hex] | [Word] | if | é | + | €
    "#
    );
    let text = "if iffy é éa a1 +€ 日本語 remark ¤ rem if";
    let tokens: Vec<_> =
        lex(text).into_iter().map(|token| (token.kind.name(), &text[token.span])).collect();
    let names = ["if", "Word", "é", "Word", "Hex", "+", "€", "Word", "Word", "invalid"];
    let texts = ["if", "iffy", "é", "éa", "a1", "+", "€", "日本語", "remark", "¤"];
    assert_eq!(tokens, names.into_iter().zip(texts).collect::<Vec<_>>());
}

#[test]
fn a_keyword_is_no_longer_or_shorter_name_even_at_the_end_of_input() {
    imp_parser::imp_grammar!(
        inline = "%token Name /[a-z\\x00]+/\n<S> -> a function functions [Name]"
    );
    for (text, kind) in [("a", "a"), ("function", "function"), ("functions", "functions")] {
        for padding in ["", "         "] {
            let name = |word: &str| lex(&format!("{word}{padding}"))[0].kind.name();
            assert_eq!(name(text), kind);
            assert_eq!(
                [name(&format!("{text}\0")), name(&format!("{text}xa")), name("functio")],
                ["Name"; 3]
            );
        }
    }
}

#[test]
fn operands_side_by_side_take_the_line_of_their_first_tokens() {
    mod lambda {
        imp_parser::imp_grammar!(inline = "%prefix λ\n%left x λ (\nM -> x | λ x . M | M M | ( M )");
    }
    mod regex {
        imp_parser::imp_grammar!(
            inline = "%left +\n%left a\n%postfix *\nR -> a | R + R | R R | R *"
        );
    }
    let tree = |text| lambda::parse(text).unwrap().to_string().replace(['"', 'M', ' '], "");
    assert_eq!(["x x x", "x λx. x x"].map(tree), ["(((x)(x))(x))", "((x)(λx.((x)(x))))"]);
    let tree = |text| regex::parse(text).unwrap().to_string().replace(['"', 'R', ' '], "");
    assert_eq!(tree("a + a a*"), "((a)+((a)((a)*)))");
}

#[test]
fn more_than_256_kinds_of_token_work_through_the_macro() {
    imp_parser::imp_grammar!("wide.bnf");
    let text = "k0 k127 k128 k299 k300 k29 + ; k255 ";
    let tree = parse(text).unwrap();
    let names: Vec<_> = tree.root().tokens().map(|token| token.name()).collect();
    assert_eq!(names, ["k0", "k127", "k128", "k299", "Name", "k29", "+", ";", "k255"]);
    assert!(parser().__runner().stays_on_fast_path(text));
    assert_eq!(parse("?").unwrap_err().iter().next().unwrap().expected().len(), 304);
}

#[test]
fn an_optional_repetition_in_a_pattern_stays_optional() {
    imp_parser::imp_grammar!(inline = "%token T /x([0-9]+)?(?:y{2})?/\n<S> -> [T]");
    assert_eq!(
        ["x", "x12", "xyy", "xy"].map(|text| parse(text).is_ok()),
        [true, true, true, false]
    );
}
