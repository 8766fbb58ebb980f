//! JSON with lalrpop: feeds the tokens of logos to the generated parser.

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

use super::ast::Value;
use super::lexer::Token;

lalrpop_mod!(grammar, "/contenders/json/grammar.rs");

pub fn parse(text: &str) -> Result<Value<&str>, ParseError<usize, Token, ()>> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    grammar::ValueParser::new().parse(text, tokens)
}
