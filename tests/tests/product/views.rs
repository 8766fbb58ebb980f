//! Typed views: each field has the right type, name and children.

use imp_grammars::{atomc, imp, json, lua};
use shapes::ast::{ChoiceItemKind, TableItemKind};

mod shapes {
    imp_parser::imp_grammar!("shapes.bnf");
}

/// The texts of some views or tokens, with `|` between them.
macro_rules! texts {
    ($views:expr) => {
        $views.into_iter().map(|view| view.text()).collect::<Vec<_>>().join("|")
    };
}

#[test]
fn optional_fields_are_assigned_by_position() {
    for present in 0..8 {
        let parts =
            [("a", 1), ("b", 2), ("c", 4)].map(|(name, bit)| (present & bit != 0).then_some(name));
        let [a, b, c] = parts.map(Option::unwrap_or_default);
        let text = format!("FOR {a}; {b}; {c};");
        let tree = shapes::parse_loop(&text).unwrap();
        let view = tree.ast();
        assert_eq!(
            [view.atom1(), view.atom2(), view.atom3()].map(|atom| atom.map(|atom| atom.text())),
            parts
        );
    }
}

#[test]
fn atomc_for_has_its_second_expr_only() {
    use atomc::ast::{Stm, StmKind};
    let tree = atomc::parse("void f() { for (; x; ) if (a) b; else c; }").unwrap();
    let statement =
        tree.root().descendants().filter_map(|node| node.cast::<Stm<'_>>()).next().unwrap();
    let StmKind::For { expr1: None, expr2: Some(condition), expr3: None, stm } = statement.kind()
    else {
        panic!("{:?}", statement.kind());
    };
    let StmKind::If { stm1, stm2: Some(stm2), .. } = stm.kind() else { panic!("{stm}") };
    assert_eq!([condition.text(), stm1.text(), stm2.text()], ["x", "b;", "c;"]);
}

#[test]
fn a_separated_list_is_one_iterator() {
    for (text, atoms, has_comma) in
        [("[]", "", false), ("[a]", "a", false), ("[a, 1, b,]", "a|1|b", true)]
    {
        let tree = shapes::parse_list(text).unwrap();
        let group = tree.ast().atom_group();
        assert_eq!(texts!(group.into_iter().flat_map(|group| group.atoms())), atoms);
        assert_eq!(group.and_then(|group| group.comma()).is_some(), has_comma);
    }
    let tree = json::parse(r#"{"a": 1, "b": [], "c": 3}"#).unwrap();
    let json::ast::ValueKind::Object { object } = tree.ast().value().kind() else { panic!() };
    assert_eq!(texts!(object.members().rev().map(|member| member.name())), r#""c"|"b"|"a""#);
}

#[test]
fn a_group_with_several_fields_keeps_them_together() {
    let tree = shapes::parse_decl("STATIC a, b<2>, c").unwrap();
    let decl = tree.ast();
    assert_eq!(
        (decl.r#static().is_some(), decl.name().text(), decl.size().is_some()),
        (true, "a", false)
    );
    let rest: Vec<_> =
        decl.name_groups().map(|group| (group.name().text(), texts!(group.size()))).collect();
    assert_eq!(rest, [("b", "<2>".to_owned()), ("c", String::new())]);
    assert_eq!(texts!(decl.name_groups()), ", b<2>|, c");

    let tree = shapes::parse_nested("(a 1 2 b) x (c) y").unwrap();
    let outer: Vec<_> = tree.ast().name_groups().collect();
    assert_eq!(texts!(outer.iter().map(|group| group.name())), "x|y");
    let inner: Vec<_> = outer[0].name_groups().map(|group| texts!(group.numbers())).collect();
    assert_eq!(inner, ["1|2", ""]);

    let tree = shapes::parse_sum("a + 1 - b").unwrap();
    let steps: Vec<_> =
        tree.ast().atom_groups().map(|step| (step.op().text(), step.atom().text())).collect();
    assert_eq!((tree.ast().atom().text(), steps), ("a", vec![("+", "1"), ("-", "b")]));
}

#[test]
fn a_group_with_alternatives_has_a_kind() {
    let tree = shapes::parse_choice("DO a 1; STOP LET x = y").unwrap();
    let describe = |item: shapes::ast::ChoiceItem<'_>| match item.kind() {
        ChoiceItemKind::Let { name, atom } => format!("{name}={}", atom.text()),
        ChoiceItemKind::Do { atoms } => texts!(atoms),
        ChoiceItemKind::Stop => "stop".to_owned(),
    };
    assert_eq!(tree.ast().items().map(describe).collect::<Vec<_>>(), ["a|1", "stop", "x=y"]);

    let tree = shapes::parse_table("<1> - a . k: v").unwrap();
    let kinds: Vec<_> = tree.ast().items().map(|item| item.kind()).collect();
    assert!(matches!(
        kinds[..],
        [TableItemKind::Size { .. }, TableItemKind::Minus, TableItemKind::Atom { .. }]
    ));
}

#[test]
fn an_optional_part_may_start_as_the_next_part_does() {
    for (text, key) in [("a . k: v", "k"), ("a . v", "")] {
        let tree = shapes::parse_table(text).unwrap();
        assert_eq!((texts!(tree.ast().key()).as_str(), tree.ast().value().text()), (key, "v"));
    }
}

#[test]
fn a_shared_label_makes_one_field() {
    let tree = shapes::parse_pair("a <1> b <2> c - NOT NULL").unwrap();
    let pair = tree.ast();
    assert_eq!(
        (texts!(pair.parts()), texts!(pair.sizes())),
        ("a|b|c".to_owned(), "<1>|<2>".to_owned())
    );
    assert_eq!((pair.op().text(), texts!(pair.not_group()).as_str()), ("-", "NOT NULL"));
}

#[test]
fn a_greedy_token_goes_to_the_first_part_that_can_take_it() {
    let tree = shapes::parse_greedy("?").unwrap();
    assert_eq!((tree.ast().question1().is_some(), tree.ast().question2().is_some()), (true, false));
}

#[test]
fn a_recursive_list_has_items_however_it_is_spelt() {
    mod ll1 {
        imp_parser::imp_grammar!("imp_ll1.bnf");
    }
    assert_eq!(texts!(shapes::parse_left("a, 1, b").unwrap().ast().items()), "a|1|b");
    assert_eq!(texts!(shapes::parse_right("a, b, c").unwrap().ast().items()), "a|b|c");
    assert_eq!(texts!(shapes::parse_mixed("a <1> b").unwrap().ast().items()), "a|<1>|b");
    let program = "begin read(a); while a > 0 do read(b); read(c) done end";
    let instructions = "read(a)|while a > 0 do read(b); read(c) done";
    assert_eq!(texts!(imp::parse(program).unwrap().ast().code().items()), instructions);
    assert_eq!(texts!(ll1::parse(program).unwrap().ast().code().items()), instructions);
    assert_eq!(imp::parse("begin end").unwrap().ast().code().items().len(), 0);
}

#[test]
fn held_tokens_end_up_outside_the_node_that_ended_before_them() {
    use lua::ast::{Parlist, ParlistKind};
    let tree = lua::parse("function f(a, b, ...) end").unwrap();
    let parameters = tree.root().descendants().find_map(|node| node.cast::<Parlist<'_>>()).unwrap();
    let ParlistKind::Namelist { namelist, varargs } = parameters.kind() else {
        panic!("{parameters}")
    };
    assert_eq!((namelist.text(), texts!(varargs).as_str()), ("a, b", "..."));
}

#[test]
fn an_optional_sign_does_not_name_its_alternative() {
    imp_parser::imp_grammar!(
        inline = "%token Int /[0-9]+/\nvalue ::= ( [ '-' | '+' ] Int ) | 'big'? 'nil'"
    );
    assert!(matches!(parse("5").unwrap().ast().kind(), ast::ValueKind::Int { op: None, .. }));
    assert!(matches!(parse("nil").unwrap().ast().kind(), ast::ValueKind::Nil { big: None }));
}

#[test]
fn a_group_goes_on_with_a_greedy_token_as_the_parser_did() {
    imp_parser::imp_grammar!(
        inline = "%greedy 'b'\nS ::= ( 'a' @Short | 'a' 'b' @Long )@head 'b'?@tail"
    );
    let fields = |text| {
        let tree = parse(text).unwrap();
        (tree.ast().head().kind(), tree.ast().tail().is_some())
    };
    assert_eq!(fields("a"), (ast::SHeadKind::Short, false));
    assert_eq!(fields("a b"), (ast::SHeadKind::Long, false));
    assert_eq!(fields("a b b"), (ast::SHeadKind::Long, true));
}
