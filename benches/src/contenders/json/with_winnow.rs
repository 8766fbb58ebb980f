//! JSON with winnow, after its advice on speed: bytes and `dispatch!`.
//! Each token takes the blanks after it.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::{ContextError, ParseError};
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_till, take_while};
use winnow::{Parser, Result};

use super::ast::Value;

type Bytes<'a> = &'a [u8];

pub fn parse(text: &str) -> Result<Value<Bytes<'_>>, ParseError<Bytes<'_>, ContextError>> {
    preceded(multispace0, value).parse(text.as_bytes())
}

fn value<'a>(input: &mut Bytes<'a>) -> Result<Value<Bytes<'a>>> {
    let bare = dispatch! {peek(any);
        b'"' => string.map(Value::String),
        b'{' => delimited(symbol(b'{'), separated(0.., member, symbol(b',')), b'}').map(Value::Object),
        b'[' => delimited(symbol(b'['), separated(0.., value, symbol(b',')), b']').map(Value::Array),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'n' => "null".map(|_| Value::Null),
        _ => number.map(Value::Number),
    };
    terminated(bare, multispace0).parse_next(input)
}

fn member<'a>(input: &mut Bytes<'a>) -> Result<(Bytes<'a>, Value<Bytes<'a>>)> {
    separated_pair(string, (multispace0, symbol(b':')), value).parse_next(input)
}

fn string<'a>(input: &mut Bytes<'a>) -> Result<Bytes<'a>> {
    (b'"', contents, b'"').take().parse_next(input)
}

fn contents(input: &mut Bytes<'_>) -> Result<()> {
    loop {
        take_till(0.., (b'"', b'\\', 0..0x20)).parse_next(input)?;
        if opt(b'\\').parse_next(input)?.is_none() {
            return Ok(());
        }
        dispatch! {any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, AsChar::is_hex_digit).void(),
            _ => fail,
        }
        .parse_next(input)?;
    }
}

fn number<'a>(input: &mut Bytes<'a>) -> Result<Bytes<'a>> {
    let fraction = (b'.', digit1);
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1);
    (opt(b'-'), alt(("0", digit1)), opt(fraction), opt(exponent)).take().parse_next(input)
}

fn symbol<'a>(byte: u8) -> impl Parser<Bytes<'a>, (), ContextError> {
    (byte, multispace0).void()
}
