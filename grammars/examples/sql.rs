//! Keywords in any case, and soft keywords that can also name a column.
//!
//! `cargo run --example sql`

mod sql {
    imp_parser::imp_grammar!(
        inline = r#"
        %ignorecase
        %token Name   /[a-zA-Z_][a-zA-Z0-9_]*/
        %token Number /[0-9]+/
        %comment "--"
        %soft 'order' 'by' 'limit' as Name

        query ::= 'select' Name@columns ( ',' Name@columns )* 'from' Name@table
                  ( 'order' 'by' Name@order )? ( 'limit' Number@limit )?
    "#
    );
}

fn main() -> Result<(), imp_parser::ParseErrors> {
    println!("{}", describe("SELECT limit, Order From loans ORDER by limit Limit 3")?);
    Ok(())
}

fn describe(text: &str) -> Result<String, imp_parser::ParseErrors> {
    let tree = sql::parse(text)?;
    let query = tree.ast();
    let columns: Vec<_> = query.columns().map(|column| column.text()).collect();
    let order = query.order().map(|column| format!(", sorted on {column}"));
    let limit = query.limit().map(|count| format!(", at most {count}"));
    Ok(format!(
        "{} of {}{}{}",
        columns.join(" and "),
        query.table(),
        order.unwrap_or_default(),
        limit.unwrap_or_default()
    ))
}

#[cfg(test)]
mod tests {
    use super::describe;

    #[test]
    fn soft_keywords_are_names_where_the_keyword_cannot_come() {
        let description = describe("SELECT limit, Order From by ORDER by limit Limit 3").unwrap();
        assert_eq!(description, "limit and Order of by, sorted on limit, at most 3");
    }

    #[test]
    fn other_keywords_are_reserved_in_any_case() {
        let errors = describe("select a from FROM").unwrap_err();
        assert_eq!(errors.to_string(), "1:15: expected Name, found the keyword `FROM`");
    }
}
