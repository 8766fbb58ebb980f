//! The peers for JSON. All check strings and numbers in full; only serde_json decodes them.

mod ast;
mod lexer;
mod with_lalrpop;
mod with_lelwel;
mod with_peg;
mod with_pest;
mod with_winnow;

use logos::Logos;
use serde_json::Value;

use super::{Contender, FLOOR, SERDE_JSON, accepted, floor, walked};
use crate::checksum::Checksum;
use lexer::Token;

const AST: &str = "A vector per object and array; borrows strings and numbers undecoded; no spans";

pub const LOGOS: Contender = Contender {
    name: FLOOR,
    tree: floor::TREE,
    parse: |text| floor::scan::<Token>(text),
    walk: checksum_of_tokens,
};

pub const LELWEL: Contender = Contender {
    name: "lelwel",
    tree: "A flat, untyped tree of objects, members, arrays and every token, with spans; no blanks",
    parse: |text| accepted(with_lelwel::parse(text)),
    walk: |text| walked(with_lelwel::parse(text), |tree, sum| with_lelwel::walk(&tree, sum)),
};

pub const WINNOW: Contender = Contender {
    name: "winnow",
    tree: AST,
    parse: |text| accepted(with_winnow::parse(text)),
    walk: |text| walked(with_winnow::parse(text), |tree, sum| ast::walk(&tree, sum)),
};

pub const PEG: Contender = Contender {
    name: "peg",
    tree: AST,
    parse: |text| accepted(with_peg::parse(text)),
    walk: |text| walked(with_peg::parse(text), |tree, sum| ast::walk(&tree, sum)),
};

pub const LALRPOP: Contender = Contender {
    name: "lalrpop",
    tree: AST,
    parse: |text| accepted(with_lalrpop::parse(text)),
    walk: |text| walked(with_lalrpop::parse(text), |tree, sum| ast::walk(&tree, sum)),
};

pub const PEST: Contender = Contender {
    name: "pest",
    tree: "A flat queue of untyped pairs with spans, one per value, key and member",
    parse: |text| accepted(with_pest::parse(text)),
    walk: |text| walked(with_pest::parse(text), with_pest::walk),
};

pub const SERDE: Contender = Contender {
    name: SERDE_JSON,
    tree: "`Value`: ordered maps, vectors, owned and decoded strings, converted numbers; no spans",
    parse: |text| accepted(serde_json::from_str::<Value>(text)),
    walk: |text| walked(serde_json::from_str(text), |value, sum| walk_value(&value, sum)),
};

fn walk_value(value: &Value, sum: &mut Checksum) {
    match value {
        Value::Object(members) => {
            sum.branches += 1;
            for (key, value) in members {
                sum.bytes += key.len();
                walk_value(value, sum);
            }
        }
        Value::Array(items) => {
            sum.branches += 1;
            items.iter().for_each(|item| walk_value(item, sum));
        }
        _ => sum.leaves += 1,
    }
}

/// The checksum without a tree: a string is a key where a colon follows.
fn checksum_of_tokens(text: &str) -> Option<Checksum> {
    let mut sum = Checksum::default();
    let mut tokens = Token::lexer(text).spanned().peekable();
    while let Some((token, span)) = tokens.next() {
        match token.ok()? {
            Token::LBrace | Token::LBracket => sum.branches += 1,
            Token::String if matches!(tokens.peek(), Some((Ok(Token::Colon), _))) => {
                sum.key(&text[span])
            }
            Token::String | Token::Number | Token::True | Token::False | Token::Null => {
                sum.leaves += 1
            }
            _ => {}
        }
    }
    Some(sum)
}
