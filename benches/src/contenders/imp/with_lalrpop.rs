//! IMP with lalrpop: feeds the tokens of logos to the generated parser.

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

use super::ast::{Code, Comp, Cond, Expr, For, If, Instruction, Op};
use super::lexer::Token;

lalrpop_mod!(grammar, "/contenders/imp/grammar.rs");

pub fn parse(text: &str) -> Result<Code<&str>, ParseError<usize, Token, ()>> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    grammar::ProgramParser::new().parse(text, tokens)
}
