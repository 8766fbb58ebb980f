//! JSON with peg. Each token takes the blanks after it.

use peg::{error::ParseError, str::LineCol};

use super::ast::Value;

pub fn parse(text: &str) -> Result<Value<&str>, ParseError<LineCol>> {
    grammar::document(text)
}

peg::parser! {
    grammar grammar() for str {
        pub rule document() -> Value<&'input str> = _ value:value() { value }

        rule value() -> Value<&'input str>
            = text:string() _ { Value::String(text) }
            / text:number() _ { Value::Number(text) }
            / "{" _ members:member() ** ("," _) "}" _ { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" _ { Value::Array(items) }
            / "true" _ { Value::Bool(true) }
            / "false" _ { Value::Bool(false) }
            / "null" _ { Value::Null }

        rule member() -> (&'input str, Value<&'input str>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1f'] / escape())* "\"")

        rule escape()
            = "\\" ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "\\u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>

        rule number() -> &'input str
            = $("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)

        rule digits() = ['0'..='9']+

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
