//! A language in which indentation makes blocks. Its `external` tokens come from the code here,
//! which changes the lexer's tokens before they are parsed.
//!
//! `cargo run --example indent`

use imp_parser::Lexeme;
use outline::TokenKind;

mod outline {
    imp_parser::imp_grammar!(
        inline = r##"
        %token Word    /[a-z]+/
        %token EndLine external
        %token Indent  external
        %token Dedent  external
        %comment "#"

        outline ::= entry* ;
        entry   ::= Word+ EndLine ( Indent entry+ Dedent )? ;
    "##
    );
}

const SAMPLE: &str = "\
bake bread
    make dough    # a day ahead
        weigh flour

    heat oven
eat
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", parse(SAMPLE)?);
    Ok(())
}

fn parse(text: &str) -> Result<outline::Tree<'_>, Box<dyn std::error::Error>> {
    Ok(outline::parser().parse_tokens(text, with_layout(text)?)?)
}

/// The tokens of `text`, with empty ones added where lines end and where blocks open and close.
fn with_layout(text: &str) -> Result<Vec<Lexeme<TokenKind>>, String> {
    let mut tokens = Vec::new();
    let mut margins = vec![0];
    let mut end = 0;
    let empty = |kind, at| Lexeme { kind, span: at..at };
    for token in outline::lex(text) {
        let start = token.span.start;
        let line_start = text[end..start].rfind('\n').map(|at| end + at + 1);
        if let Some(line_start) = line_start.or(tokens.is_empty().then_some(0)) {
            tokens.extend((end > 0).then(|| empty(TokenKind::EndLine, end)));
            let margin = start - line_start;
            if Some(&margin) > margins.last() {
                margins.push(margin);
                tokens.push(empty(TokenKind::Indent, start));
            }
            while margins.pop_if(|open| *open > margin).is_some() {
                tokens.push(empty(TokenKind::Dedent, end));
            }
            if Some(&margin) != margins.last() {
                return Err(format!(
                    "line {} is indented like no line above it",
                    text[..start].matches('\n').count() + 1
                ));
            }
        }
        end = token.span.end;
        tokens.push(token);
    }
    tokens.extend((end > 0).then(|| empty(TokenKind::EndLine, end)));
    tokens.extend(margins[1..].iter().map(|_| empty(TokenKind::Dedent, end)));
    Ok(tokens)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sketch(entry: outline::ast::Entry<'_>) -> String {
        let words: Vec<_> = entry.words().map(|word| word.text()).collect();
        let inner = entry.indent_group().into_iter().flat_map(|block| block.entries());
        format!("[{}{}]", words.join(" "), inner.map(sketch).collect::<String>())
    }

    #[test]
    fn indentation_nests_the_entries() {
        let tree = parse(SAMPLE).unwrap();
        let sketch: String = tree.ast().entries().map(sketch).collect();
        assert_eq!(sketch, "[bake bread[make dough[weigh flour]][heat oven]][eat]");
    }

    #[test]
    fn bad_indentation_is_an_error() {
        let error = |text| parse(text).unwrap_err().to_string();
        assert_eq!(error("a\n    b\n  c"), "line 3 is indented like no line above it");
        assert!(error("  a").starts_with("1:3: "), "{}", error("  a"));
    }
}
