//! Generated code as a guest: edition 2021, no `std`, a renamed dependency, denied lints, and
//! neighbours with its names. The test is that this builds, passes clippy and is documented.

#![no_std]
#![forbid(unsafe_code, unused_imports, unused_variables)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub)]
#![deny(rust_2018_idioms, unused_qualifications, clippy::pedantic)]

/// Rules named like keywords, prelude items and each other.
pub mod awkward {
    renamed::imp_grammar!("../../grammars/awkward.bnf", crate = renamed);
}

/// Text that Markdown, rustdoc or Rust would take for its own.
pub mod markup {
    renamed::imp_grammar!("../../grammars/markup.bnf", crate = renamed);
}

/// Every kind of group, list and rewriting.
pub mod shapes {
    renamed::imp_grammar!("../../grammars/shapes.bnf", crate = ::renamed);
}

#[forbid(dead_code)]
mod unused {
    renamed::imp_grammar!("../../grammars/knots.bnf", crate = renamed);
}

#[allow(dead_code, unused_macros)]
mod neighbours {
    struct Result;
    struct Option;
    struct Some;
    struct Vec;
    struct Parser;
    struct Token;
    struct Tree;
    trait Clone {}
    mod core {}
    mod lexer {}
    macro_rules! matches {
        () => {};
    }

    renamed::imp_grammar!("../../grammars/imp_ll1.bnf", crate = renamed);
}

#[cfg(test)]
mod tests {
    use super::awkward::ast::{ResultKind, TypeKind};

    #[test]
    fn awkward_names_have_views() {
        let tree = super::awkward::parse("FN Some ( { $$ é 1st ) Err b super c d async").unwrap();
        let root = tree.ast();
        assert_eq!(root.r#type().kind(), TypeKind::Fn3);
        assert_eq!(root.r#gen().text(), "async");
        assert_eq!(root.crate_().parse_prime().text(), "d");
        assert!(
            matches!(root.result().kind(), ResultKind::Err { my_rule } if my_rule.name() == "my_rule")
        );
    }

    #[test]
    fn a_parser_works_beside_items_with_its_names() {
        assert_eq!(
            super::neighbours::parse("begin read(x) end").unwrap().ast().code().items().len(),
            1
        );
    }

    #[test]
    fn a_grammar_can_be_declared_in_a_function() {
        renamed::imp_grammar!(inline = "S -> ε", crate = renamed);
        assert!(parse(" ").is_ok());
        assert!(parse("x").is_err());
    }
}
