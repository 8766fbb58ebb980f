//! Checks that the contenders do the same job, so that their times can be compared.

use imp_benches::checksum::Checksum;
use imp_benches::contenders::{self, FLOOR};
use imp_benches::{Language, inputs};

fn samples(language: Language) -> impl Iterator<Item = String> {
    (0..8).map(move |seed| inputs::generate(language, seed, 10_000))
}

fn assert_all_count(language: Language, text: &str, expected: Checksum) {
    for contender in contenders::of(language) {
        let name = contender.name;
        assert!((contender.parse)(text), "{name} rejects:\n{text}");
        assert_eq!((contender.walk)(text), Some(expected), "{name} on:\n{text}");
    }
}

/// The floor only lexes, so it has no say on syntax.
fn assert_parsers_reject(language: Language, text: &str) {
    for contender in contenders::of(language).iter().filter(|it| it.name != FLOOR) {
        let name = contender.name;
        assert!(!(contender.parse)(text), "{name} accepts:\n{text}");
        assert_eq!((contender.walk)(text), None, "{name} on:\n{text}");
    }
}

#[test]
fn all_accept_generated_text_and_agree_on_its_checksum() {
    for language in Language::ALL {
        let floor = contenders::find(language, FLOOR).unwrap();
        for text in samples(language) {
            assert_all_count(language, &text, (floor.walk)(&text).unwrap());
        }
    }
}

#[test]
fn checksums_count_what_they_should() {
    let imp = "begin (* a (* b *) *) read(n); for i from 10 by -1 to (n + 2) * ending do
        if not i > 3 or i = 0 then print(i) else endif; while 1 < 2 do x := 100 done done end";
    let json = r#" {"ab": [1.5e3, "x\n", null, {}], "c": true} "#;
    let atomc = r#"int f(int n) { if (n) return 'a'; else puts("hi"); } // end"#;
    for (language, text, branches, leaves, bytes) in [
        (Language::Imp, imp, 6, 12, 20),
        (Language::Json, json, 3, 4, 3),
        (Language::AtomC, atomc, 2, 6, 14),
    ] {
        assert_all_count(language, text, Checksum { branches, leaves, bytes });
    }
}

#[test]
fn parsers_reject_a_stray_token() {
    for language in Language::ALL {
        for text in samples(language) {
            assert_parsers_reject(language, &inputs::with_error(language, &text));
        }
    }
}

#[test]
fn all_reject_a_stray_character_at_the_end() {
    for language in Language::ALL {
        let text = inputs::generate(language, 0, 1_000) + "@";
        for contender in contenders::of(language) {
            assert!(!(contender.parse)(&text), "{} accepts it", contender.name);
        }
    }
}

#[test]
fn no_parser_cuts_corners() {
    for text in [
        "begin x := 1; end",
        "begin do := 1 end",
        "begin x := to end",
        "beginx := 1 end",
        "begin if 1 < 2 thenx := 1 endif end",
        "begin if not not 1 < 2 then endif end",
        "begin (* (* *) end",
        "begin end end",
    ] {
        assert_parsers_reject(Language::Imp, text);
    }
    for text in ["[1,]", "01", "1.", r#""\x""#, r#""\u12""#, "\"\n\"", "{1: 2}", "1 2"] {
        assert_parsers_reject(Language::Json, text);
    }
}

#[test]
fn all_agree_on_toml() {
    let text = inputs::toml::document(0, 10_000);
    let counts = contenders::toml::ALL.map(|it| (it.walk)(&text).expect(it.name).leaves);
    assert!(counts[0] > 300 && counts.iter().all(|&count| count == counts[0]), "{counts:?}");
    assert!(contenders::toml::ALL.iter().all(|it| !(it.parse)("a = [1 2]")));
}

#[test]
fn a_seed_fixes_the_text() {
    for language in Language::ALL {
        let text = |seed| inputs::generate(language, seed, 1_000);
        assert_eq!(text(1), text(1));
        assert_ne!(text(1), text(2));
    }
}

#[test]
fn all_agree_on_lua() {
    let valid = inputs::lua::chunk(0, 10_000);
    let (broken, inserted) = inputs::lua::with_error(&valid);
    for (name, parse) in contenders::lua::ALL {
        assert!(parse(&valid) && !parse(&broken), "{name}");
    }
    assert!(!contenders::lua::reparser(&valid, &broken, inserted)());
}

#[test]
fn the_grammar_for_antlr_takes_atomc() {
    for text in samples(Language::AtomC) {
        assert!(contenders::antlr::parse(&text));
        assert!(!contenders::antlr::parse(&inputs::with_error(Language::AtomC, &text)));
    }
}
