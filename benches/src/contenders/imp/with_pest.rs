//! IMP with pest: the derived parser, and a walk that nests operators with its Pratt parser.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};
use pest::{
    Parser,
    error::Error,
    iterators::{Pair, Pairs},
};

use crate::checksum::Checksum;

#[derive(pest_derive::Parser)]
#[grammar = "contenders/imp/grammar.pest"]
struct Grammar;

static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::add) | left(Rule::sub))
        .op(left(Rule::mul) | left(Rule::div))
        .op(Op::prefix(Rule::neg) | Op::prefix(Rule::not))
});

pub fn parse(text: &str) -> Result<Pairs<'_, Rule>, Error<Rule>> {
    Grammar::parse(Rule::program, text)
}

pub fn walk(pairs: Pairs<'_, Rule>, sum: &mut Checksum) {
    for pair in pairs {
        match pair.as_rule() {
            Rule::assign | Rule::if_else | Rule::while_do | Rule::for_do => {
                sum.branches += 1;
                walk(pair.into_inner(), sum);
            }
            Rule::print | Rule::read => sum.branches += 1,
            Rule::code => walk(pair.into_inner(), sum),
            Rule::cond | Rule::expr => walk_operand(pair, sum),
            _ => {}
        }
    }
}

fn walk_operand(pair: Pair<'_, Rule>, sum: &mut Checksum) {
    match pair.as_rule() {
        Rule::name | Rule::number => sum.leaf(pair.as_str()),
        Rule::compare => walk(pair.into_inner(), sum),
        _ => OPERATORS
            .map_primary(|operand| walk_operand(operand, sum))
            .map_prefix(|_, ()| ())
            .map_infix(|(), _, ()| ())
            .parse(pair.into_inner()),
    }
}
