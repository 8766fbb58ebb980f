//! JSON with pest: the derived parser, and a walk of its pairs.

use pest::{Parser, error::Error, iterators::Pairs};

use crate::checksum::Checksum;

#[derive(pest_derive::Parser)]
#[grammar = "contenders/json/grammar.pest"]
struct Grammar;

pub fn parse(text: &str) -> Result<Pairs<'_, Rule>, Error<Rule>> {
    Grammar::parse(Rule::document, text)
}

pub fn walk(pairs: Pairs<'_, Rule>, sum: &mut Checksum) {
    for pair in pairs {
        match pair.as_rule() {
            Rule::object | Rule::array => {
                sum.branches += 1;
                walk(pair.into_inner(), sum);
            }
            Rule::member => {
                let mut parts = pair.into_inner();
                sum.key(parts.next().expect("a member has a key").as_str());
                walk(parts, sum);
            }
            Rule::string | Rule::number | Rule::boolean | Rule::null => sum.leaves += 1,
            _ => {}
        }
    }
}
