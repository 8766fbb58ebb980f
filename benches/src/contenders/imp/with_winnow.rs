//! IMP with winnow, after its advice on speed: bytes, `dispatch!` and its Pratt parser.
//! Each token takes the blanks and comments after it.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    Infix, alt, delimited, dispatch, empty, expression, fail, opt, peek, preceded, separated, seq,
    terminated,
};
use winnow::error::{ContextError, ParseError};
use winnow::stream::AsChar;
use winnow::token::{any, take_till, take_while};
use winnow::{Parser, Result};

use super::ast::{Code, Comp, Cond, Expr, For, If, Instruction, Op};

type Bytes<'a> = &'a [u8];

pub fn parse(text: &str) -> Result<Code<Bytes<'_>>, ParseError<Bytes<'_>, ContextError>> {
    delimited((trivia, keyword("begin")), code, keyword("end")).parse(text.as_bytes())
}

fn code<'a>(input: &mut Bytes<'a>) -> Result<Code<Bytes<'a>>> {
    separated(0.., instruction, symbol(b';')).parse_next(input)
}

fn instruction<'a>(input: &mut Bytes<'a>) -> Result<Instruction<Bytes<'a>>> {
    let argument = || delimited(symbol(b'('), name, symbol(b')'));
    let body = || delimited(keyword("do"), code, keyword("done"));
    dispatch! {word;
        b"if" => seq!(If {
            cond: cond,
            then: preceded(keyword("then"), code),
            otherwise: opt(preceded(keyword("else"), code)),
            _: keyword("endif"),
        })
        .map(|choice| Instruction::If(Box::new(choice))),
        b"while" => (cond, body()).map(|(cond, body)| Instruction::While(Box::new(cond), body)),
        b"for" => seq!(For {
            variable: name,
            from: preceded(keyword("from"), expr),
            by: opt(preceded(keyword("by"), expr)),
            to: preceded(keyword("to"), expr),
            body: body(),
        })
        .map(|count| Instruction::For(Box::new(count))),
        b"print" => argument().map(Instruction::Print),
        b"read" => argument().map(Instruction::Read),
        name if !is_keyword(name) => {
            preceded((":=", trivia), expr).map(|value| Instruction::Assign(name, value))
        },
        _ => fail,
    }
    .parse_next(input)
}

fn cond<'a>(input: &mut Bytes<'a>) -> Result<Cond<Bytes<'a>>> {
    let negation = preceded(keyword("not"), compare).map(|operand| Cond::Not(Box::new(operand)));
    expression(alt((negation, compare)))
        .infix(dispatch! {word;
            b"or" => Infix::Left(1, |_, lhs, rhs| Ok(Cond::Or(Box::new((lhs, rhs))))),
            b"and" => Infix::Left(3, |_, lhs, rhs| Ok(Cond::And(Box::new((lhs, rhs))))),
            _ => fail,
        })
        .parse_next(input)
}

fn compare<'a>(input: &mut Bytes<'a>) -> Result<Cond<Bytes<'a>>> {
    let comp = dispatch! {any;
        b'=' => empty.value(Comp::Equal),
        b'<' => alt((b'>'.value(Comp::NotEqual), b'='.value(Comp::LessEqual), empty.value(Comp::Less))),
        b'>' => alt((b'='.value(Comp::GreaterEqual), empty.value(Comp::Greater))),
        _ => fail,
    };
    (expr, terminated(comp, trivia), expr)
        .map(|(lhs, comp, rhs)| Cond::Compare(lhs, comp, rhs))
        .parse_next(input)
}

fn expr<'a>(input: &mut Bytes<'a>) -> Result<Expr<Bytes<'a>>> {
    let operator = dispatch! {any;
        b'+' => Infix::Left(1, |_, lhs, rhs| Ok(Expr::binary(lhs, Op::Add, rhs))),
        b'-' => Infix::Left(1, |_, lhs, rhs| Ok(Expr::binary(lhs, Op::Sub, rhs))),
        b'*' => Infix::Left(3, |_, lhs, rhs| Ok(Expr::binary(lhs, Op::Mul, rhs))),
        b'/' => Infix::Left(3, |_, lhs, rhs| Ok(Expr::binary(lhs, Op::Div, rhs))),
        _ => fail,
    };
    expression(operand).infix(terminated(operator, trivia)).parse_next(input)
}

fn operand<'a>(input: &mut Bytes<'a>) -> Result<Expr<Bytes<'a>>> {
    dispatch! {peek(any);
        b'0'..=b'9' => terminated(digit1, trivia).map(Expr::Number),
        b'(' => delimited(symbol(b'('), expr, symbol(b')')),
        b'-' => preceded(symbol(b'-'), operand).map(|operand| Expr::Neg(Box::new(operand))),
        _ => name.map(Expr::Name),
    }
    .parse_next(input)
}

fn name<'a>(input: &mut Bytes<'a>) -> Result<Bytes<'a>> {
    word.verify(|word: Bytes<'_>| !is_keyword(word)).parse_next(input)
}

fn word<'a>(input: &mut Bytes<'a>) -> Result<Bytes<'a>> {
    let letters = take_while(1.., AsChar::is_alphanum)
        .verify(|word: Bytes<'_>| word[0].is_ascii_alphabetic());
    terminated(letters, trivia).parse_next(input)
}

fn keyword<'a>(text: &'static str) -> impl Parser<Bytes<'a>, (), ContextError> {
    (text, take_while(0.., AsChar::is_alphanum).verify(<[u8]>::is_empty), trivia).void()
}

fn symbol<'a>(byte: u8) -> impl Parser<Bytes<'a>, (), ContextError> {
    preceded(byte, trivia)
}

fn trivia(input: &mut Bytes<'_>) -> Result<()> {
    multispace0(input)?;
    while input.starts_with(b"(*") {
        (comment, multispace0).parse_next(input)?;
    }
    Ok(())
}

fn comment(input: &mut Bytes<'_>) -> Result<()> {
    "(*".parse_next(input)?;
    loop {
        take_till(0.., (b'(', b'*')).parse_next(input)?;
        match input {
            [b'*', b')', ..] => return "*)".void().parse_next(input),
            [b'(', b'*', ..] => comment(input)?,
            _ => any.void().parse_next(input)?,
        }
    }
}

fn is_keyword(word: Bytes<'_>) -> bool {
    matches!(
        word,
        b"begin"
            | b"end"
            | b"if"
            | b"then"
            | b"else"
            | b"endif"
            | b"while"
            | b"do"
            | b"done"
            | b"for"
            | b"from"
            | b"by"
            | b"to"
            | b"print"
            | b"read"
            | b"not"
            | b"and"
            | b"or"
    )
}
