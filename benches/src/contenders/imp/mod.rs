//! The peers for IMP. The build-time measurements reuse the modules below as they are.

mod ast;
mod lexer;
mod with_lalrpop;
mod with_lelwel;
mod with_peg;
mod with_pest;
mod with_winnow;

use logos::Logos;

use super::{Contender, FLOOR, accepted, floor, walked};
use crate::checksum::Checksum;
use lexer::Token;

const AST: &str = "A boxed AST that borrows names and numbers; no spans, keywords or punctuation";

pub const LOGOS: Contender = Contender {
    name: FLOOR,
    tree: floor::TREE,
    parse: |text| floor::scan::<Token>(text),
    walk: checksum_of_tokens,
};

pub const LELWEL: Contender = Contender {
    name: "lelwel",
    tree: "A flat, untyped tree of instructions, expressions and every token, with spans; no blanks or comments",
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
    tree: "A flat queue of untyped pairs with spans; no keywords or punctuation, and precedence is left to the walk",
    parse: |text| accepted(with_pest::parse(text)),
    walk: |text| walked(with_pest::parse(text), with_pest::walk),
};

/// The checksum without a tree: a name's neighbours tell whether it is in an expression.
fn checksum_of_tokens(text: &str) -> Option<Checksum> {
    let mut sum = Checksum::default();
    let mut tokens = Token::lexer(text).spanned().peekable();
    while let Some((token, span)) = tokens.next() {
        match token.ok()? {
            Token::Assign | Token::If | Token::While => sum.branches += 1,
            Token::For | Token::Print | Token::Read => {
                sum.branches += 1;
                tokens.find(|(token, _)| *token == Ok(Token::Name));
            }
            Token::Name if matches!(tokens.peek(), Some((Ok(Token::Assign), _))) => {}
            Token::Name | Token::Number => sum.leaf(&text[span]),
            _ => {}
        }
    }
    Some(sum)
}
