//! IMP with peg. Each token takes the blanks and comments after it.

use peg::{error::ParseError, str::LineCol};

use super::ast::{Code, Comp, Cond, Expr, For, If, Instruction, Op};

pub fn parse(text: &str) -> Result<Code<&str>, ParseError<LineCol>> {
    grammar::program(text)
}

peg::parser! {
    grammar grammar() for str {
        pub rule program() -> Code<&'input str> = _ "begin" gap() code:code() "end" gap() { code }

        rule code() -> Code<&'input str> = instruction() ** (";" _)

        rule instruction() -> Instruction<&'input str>
            = name:name() ":=" _ value:expr() { Instruction::Assign(name, value) }
            / "if" gap() cond:cond() "then" gap() then:code()
              otherwise:("else" gap() code:code() { code })? "endif" gap()
              { Instruction::If(Box::new(If { cond, then, otherwise })) }
            / "while" gap() cond:cond() "do" gap() body:code() "done" gap()
              { Instruction::While(Box::new(cond), body) }
            / "for" gap() variable:name() "from" gap() from:expr()
              by:("by" gap() by:expr() { by })? "to" gap() to:expr()
              "do" gap() body:code() "done" gap()
              { Instruction::For(Box::new(For { variable, from, by, to, body })) }
            / "print" _ "(" _ name:name() ")" _ { Instruction::Print(name) }
            / "read" _ "(" _ name:name() ")" _ { Instruction::Read(name) }

        rule cond() -> Cond<&'input str> = precedence! {
            lhs:(@) "or" gap() rhs:@ { Cond::Or(Box::new((lhs, rhs))) }
            --
            lhs:(@) "and" gap() rhs:@ { Cond::And(Box::new((lhs, rhs))) }
            --
            "not" gap() operand:compare() { Cond::Not(Box::new(operand)) }
            compare:compare() { compare }
        }

        rule compare() -> Cond<&'input str>
            = lhs:expr() comp:comp() _ rhs:expr() { Cond::Compare(lhs, comp, rhs) }

        rule comp() -> Comp
            = "=" { Comp::Equal }
            / "<>" { Comp::NotEqual }
            / "<=" { Comp::LessEqual }
            / "<" { Comp::Less }
            / ">=" { Comp::GreaterEqual }
            / ">" { Comp::Greater }

        rule expr() -> Expr<&'input str> = precedence! {
            lhs:(@) "+" _ rhs:@ { Expr::binary(lhs, Op::Add, rhs) }
            lhs:(@) "-" _ rhs:@ { Expr::binary(lhs, Op::Sub, rhs) }
            --
            lhs:(@) "*" _ rhs:@ { Expr::binary(lhs, Op::Mul, rhs) }
            lhs:(@) "/" _ rhs:@ { Expr::binary(lhs, Op::Div, rhs) }
            --
            "-" _ operand:@ { Expr::Neg(Box::new(operand)) }
            --
            name:name() { Expr::Name(name) }
            digits:$(['0'..='9']+) _ { Expr::Number(digits) }
            "(" _ inner:expr() ")" _ { inner }
        }

        rule name() -> &'input str
            = word:$(['a'..='z' | 'A'..='Z'] word_character()*) _
              {? if is_keyword(word) { Err("a name") } else { Ok(word) } }

        rule word_character() = ['a'..='z' | 'A'..='Z' | '0'..='9']

        // What must follow a keyword, or it would only be the start of a name.
        rule gap() = !word_character() _

        rule _ = quiet! { ([' ' | '\t' | '\r' | '\n'] / comment())* }

        rule comment() = "(*" ([^ '(' | '*'] / comment() / !"*)" !"(*" [_])* "*)"
    }
}

fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "begin"
            | "end"
            | "if"
            | "then"
            | "else"
            | "endif"
            | "while"
            | "do"
            | "done"
            | "for"
            | "from"
            | "by"
            | "to"
            | "print"
            | "read"
            | "not"
            | "and"
            | "or"
    )
}
