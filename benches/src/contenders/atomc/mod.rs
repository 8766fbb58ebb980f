//! AtomC has no peers, only the floor: its ladder of a dozen rules per operand is the hard case
//! for a tree that keeps every rule.

mod lexer;

use logos::Logos;

use super::{Contender, FLOOR, floor};
use crate::checksum::Checksum;
use lexer::Token;

pub const LOGOS: Contender = Contender {
    name: FLOOR,
    tree: floor::TREE,
    parse: |text| floor::scan::<Token>(text),
    walk: checksum_of_tokens,
};

fn checksum_of_tokens(text: &str) -> Option<Checksum> {
    let mut sum = Checksum::default();
    for (token, span) in Token::lexer(text).spanned() {
        match token.ok()? {
            Token::If | Token::While | Token::For | Token::Break | Token::Return => {
                sum.branches += 1
            }
            Token::Name | Token::Integer | Token::Real | Token::Character | Token::String => {
                sum.leaf(&text[span])
            }
            _ => {}
        }
    }
    Some(sum)
}
