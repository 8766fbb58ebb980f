//! Two start rules: a whole file of definitions, and one expression for each line typed after it.
//!
//! `echo 'width * (height + 1)' | cargo run --example prompt`

use std::collections::HashMap;

use sheet::ast::{Expr, ExprKind};

mod sheet {
    imp_parser::imp_grammar!(
        inline = "
        %token Name   /[a-z]+/
        %token Number /[0-9]+/
        %left +
        %left *
        %start File Expr

        <File>       -> <Definition> <File> | ε
        <Definition> -> let [Name] = <Expr>
        <Expr>       -> <Expr> + <Expr> | <Expr> * <Expr> | ( <Expr> ) | [Name] | [Number]
    "
    );
}

type Values = HashMap<String, f64>;
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome<()> {
    let values = load("let width = 4  let height = width + 1")?;
    for line in std::io::stdin().lines() {
        match answer(&line?, &values) {
            Ok(value) => println!("{value}"),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}

fn load(file: &str) -> Outcome<Values> {
    let mut values = Values::new();
    for definition in sheet::parse_file(file)?.ast().items() {
        values.insert(definition.name().to_string(), eval(definition.expr(), &values)?);
    }
    Ok(values)
}

fn answer(line: &str, values: &Values) -> Outcome<f64> {
    // `eval` recurses, and anything may be typed.
    eval(sheet::parser_expr().max_depth(200).parse(line)?.ast(), values)
}

fn eval(expr: Expr<'_>, values: &Values) -> Outcome<f64> {
    Ok(match expr.kind() {
        ExprKind::Plus { lhs, rhs } => eval(lhs, values)? + eval(rhs, values)?,
        ExprKind::Star { lhs, rhs } => eval(lhs, values)? * eval(rhs, values)?,
        ExprKind::Paren { expr } => eval(expr, values)?,
        ExprKind::Name { name } => {
            *values.get(name.text()).ok_or_else(|| format!("`{name}` is not defined"))?
        }
        ExprKind::Number { number } => number.text().parse()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_start_rule_takes_its_own_sentences() {
        let values = load("let a = 2 let b = a * 3").unwrap();
        assert_eq!(answer("a + b * (b + 1)", &values).unwrap(), 44.0);
        assert!(load("a + b").is_err());
        assert!(answer("let c = 1", &values).is_err());
    }
}
