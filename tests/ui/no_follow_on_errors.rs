mod inner {
    imp_parser::imp_grammar!("undefined_rule.bnf");
}
imp_parser::imp_grammar!("cycle.bnf");

use ast::{A, AKind};
use inner::ast::S;

fn describe(a: A<'_>, s: S<'_>, _: TokenKind) -> String {
    match a.kind() {
        AKind::B { b } => format!("{b} {}", s.expression()),
    }
}

fn main() -> Result<(), imp_parser::ParseErrors> {
    let tree: Tree<'_> = parse("a")?;
    describe(tree.ast(), inner::parse("go x")?.ast(), TokenKind::A);
    Ok(())
}
