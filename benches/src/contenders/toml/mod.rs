//! TOML, which imp-parser reads from its ABNF, character by character.
//!
//! A walk counts the values that are no table or array as `leaves`.

use super::{Contender, SUBJECT, accepted, walked};
use crate::checksum::Checksum;

pub const ALL: [Contender; 3] = [
    Contender {
        name: SUBJECT,
        tree: "Flat and typed: every rule of the ABNF, with blanks and comments",
        parse: |text| accepted(abnf::parse(text)),
        walk: |text| walked(abnf::parse(text), |tree, sum| abnf::walk(tree.root(), sum)),
    },
    Contender {
        name: "toml",
        tree: "`toml::Table`: maps of owned and decoded values",
        parse: |text| accepted(text.parse::<toml::Table>()),
        walk: |text| walked(text.parse(), |table, sum| walk_value(&toml::Value::Table(table), sum)),
    },
    Contender {
        name: "pest",
        tree: "A flat queue of untyped pairs, with no punctuation",
        parse: |text| accepted(with_pest::parse(text)),
        walk: |text| walked(with_pest::parse(text), with_pest::walk),
    },
];

fn walk_value(value: &toml::Value, sum: &mut Checksum) {
    match value {
        toml::Value::Table(table) => table.values().for_each(|inner| walk_value(inner, sum)),
        toml::Value::Array(items) => items.iter().for_each(|inner| walk_value(inner, sum)),
        _ => sum.leaves += 1,
    }
}

mod abnf {
    use crate::checksum::Checksum;

    imp_parser::imp_grammar!("grammar.abnf");

    pub fn walk(root: Node<'_>, sum: &mut Checksum) {
        for node in root.descendants() {
            match node.kind() {
                NodeKind::Val => sum.leaves += 1,
                NodeKind::Array | NodeKind::InlineTable => sum.leaves -= 1,
                _ => {}
            }
        }
    }
}

mod with_pest {
    use pest::{Parser, error::Error, iterators::Pairs};

    use crate::checksum::Checksum;

    #[derive(pest_derive::Parser)]
    #[grammar = "contenders/toml/grammar.pest"]
    struct Grammar;

    pub fn parse(text: &str) -> Result<Pairs<'_, Rule>, Error<Rule>> {
        Grammar::parse(Rule::toml, text)
    }

    pub fn walk(pairs: Pairs<'_, Rule>, sum: &mut Checksum) {
        for pair in pairs.flatten() {
            match pair.as_rule() {
                Rule::val => sum.leaves += 1,
                Rule::array | Rule::inline => sum.leaves -= 1,
                _ => {}
            }
        }
    }
}
