//! Fills in a template. Its grammar is ANTLR's, in two files, and its labels name the fields below.
//!
//! `cargo run --example template -- grammars/samples/template/letter.txt name=Ada items=tea items=jam`

mod grammar {
    imp_parser::imp_grammar!("TemplateParser.g4");
}

use std::collections::HashMap;
use std::process::ExitCode;

use grammar::TokenKind;
use grammar::ast::{Expr, ExprKind, Part, PartKind};

/// Every value is a list of texts. An empty list is false.
type Value = Vec<String>;
type Variables = HashMap<String, Value>;

/// The functions below recurse over the tree.
const DEPTH: usize = 200;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some(path) = arguments.next() else {
        eprintln!("usage: template FILE [NAME=VALUE]...");
        return ExitCode::FAILURE;
    };
    let mut variables = Variables::new();
    for argument in arguments {
        let (name, value) = argument.split_once('=').unwrap_or((&argument, "true"));
        variables.entry(name.to_owned()).or_default().push(value.to_owned());
    }
    let template =
        std::fs::read_to_string(&path).map_err(|error| format!("cannot read it: {error}"));
    match template.and_then(|template| render(&template, &variables)) {
        Ok(text) => print!("{text}"),
        Err(message) => {
            eprintln!("{path}: {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn render(template: &str, variables: &Variables) -> Result<String, String> {
    let tree =
        grammar::parser().max_depth(DEPTH).parse(template).map_err(|errors| errors.to_string())?;
    fill(tree.ast().parts(), variables)
}

fn fill<'t>(
    parts: impl Iterator<Item = Part<'t>>,
    variables: &Variables,
) -> Result<String, String> {
    let mut output = String::new();
    for part in parts {
        match part.kind() {
            PartKind::Text { text } => output += text.text(),
            PartKind::Value { value } => output += &evaluate(value, variables)?.join(", "),
            PartKind::If { test, yes, no } => {
                output +=
                    &fill(if evaluate(test, variables)?.is_empty() { no } else { yes }, variables)?;
            }
            PartKind::For { name, list, body } => {
                let mut inner = variables.clone();
                for item in evaluate(list, variables)? {
                    inner.insert(name.text().to_owned(), vec![item]);
                    output += &fill(body.clone(), &inner)?;
                }
            }
        }
    }
    Ok(output)
}

fn evaluate(expr: Expr<'_>, variables: &Variables) -> Result<Value, String> {
    let of = |expr| evaluate(expr, variables);
    let truth = |holds: bool| if holds { vec!["true".to_owned()] } else { Vec::new() };
    Ok(match expr.kind() {
        ExprKind::Filter { value, filter } => match filter.text() {
            "upper" => of(value)?.iter().map(|text| text.to_uppercase()).collect(),
            "count" => vec![of(value)?.len().to_string()],
            other => return Err(format!("{}: there is no filter `{other}`", filter.position())),
        },
        ExprKind::Binary { left, op, right } => match (op.kind(), of(left)?) {
            (TokenKind::Join, left) => vec![[left, of(right)?].concat().concat()],
            (TokenKind::Same, left) => truth(left == of(right)?),
            (kind, left) if left.is_empty() == (kind == TokenKind::And) => left,
            _ => of(right)?,
        },
        ExprKind::Not { operand } => truth(of(operand)?.is_empty()),
        ExprKind::List { items } => items.map(of).collect::<Result<Vec<_>, _>>()?.concat(),
        ExprKind::Paren { inner } => of(inner)?,
        ExprKind::Variable { name } => variables.get(name.text()).cloned().unwrap_or_default(),
        ExprKind::String { text } => vec![text.text().trim_matches('"').to_owned()],
    })
}

#[cfg(test)]
mod tests {
    use super::{Variables, render};

    #[test]
    fn the_letter_has_a_line_for_each_item() {
        let letter = include_str!("../samples/template/letter.txt").replace("\r\n", "\n");
        let items = ("items".to_owned(), vec!["tea".to_owned(), "jam".to_owned()]);
        assert_eq!(
            render(&letter, &Variables::from([items])).unwrap(),
            "Dear customer,\n\nyour order has 2 items:\n- tea (from Ceylon)\n- jam\n"
        );
    }

    #[test]
    fn earlier_alternatives_bind_tighter() {
        let template = r#"{{ not "a" ~ "b" | upper == "aB" or ["x", "y"] }}"#;
        assert_eq!(render(template, &Variables::new()).unwrap(), "x, y");
    }

    #[test]
    fn a_mistake_has_its_place() {
        let message = |template| render(template, &Variables::new()).unwrap_err();
        assert_eq!(message("a\n{{ x | y }}"), "2:8: there is no filter `y`");
        assert!(
            message("{% if %}a{% end %}").starts_with("1:"),
            "{}",
            message("{% if %}a{% end %}")
        );
    }
}
