//! IMP's tokens, for logos alone, lelwel and lalrpop. Blanks and comments are skipped.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"\(\*", rest_of_comment))]
pub enum Token {
    #[regex("[a-zA-Z][a-zA-Z0-9]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("begin")]
    Begin,
    #[token("end")]
    End,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("endif")]
    Endif,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("done")]
    Done,
    #[token("for")]
    For,
    #[token("from")]
    From,
    #[token("by")]
    By,
    #[token("to")]
    To,
    #[token("print")]
    Print,
    #[token("read")]
    Read,
    #[token("not")]
    Not,
    #[token("and")]
    And,
    #[token("or")]
    Or,
    #[token(":=")]
    Assign,
    #[token(";")]
    Semicolon,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("=")]
    Equal,
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    /// lelwel needs this variant and the next; logos yields neither.
    #[allow(clippy::upper_case_acronyms)]
    EOF,
    Error,
}

/// Comments nest, which no regular expression can follow.
fn rest_of_comment(lexer: &mut Lexer<'_, Token>) -> Result<(), ()> {
    let mut rest = lexer.remainder().as_bytes();
    let mut depth = 1_usize;
    while depth > 0 {
        (depth, rest) = match rest {
            [b'(', b'*', tail @ ..] => (depth + 1, tail),
            [b'*', b')', tail @ ..] => (depth - 1, tail),
            [_, tail @ ..] => (depth, tail),
            [] => return Err(()),
        };
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    Ok(())
}
