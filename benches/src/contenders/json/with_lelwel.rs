//! JSON with lelwel: the callbacks that its generated parser needs, and a walk of its tree.

use logos::Logos;

use super::lexer::Token;
use crate::checksum::Checksum;
use generated::{Cst, Node, NodeRef, Parser, ParserCallbacks, Rule, Span};

#[allow(clippy::all, unused)]
mod generated {
    use super::Token;
    include!(concat!(env!("OUT_DIR"), "/json/generated.rs"));
}

type Diagnostic = (Span, String);

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Diagnostic;
    type Context = ();

    fn create_tokens(
        _: &mut (),
        text: &'a str,
        errors: &mut Vec<Diagnostic>,
    ) -> (Vec<Token>, Vec<Span>) {
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
        for (token, span) in Token::lexer(text).spanned() {
            tokens.push(token.unwrap_or_else(|()| {
                errors.push((span.clone(), "invalid token".to_owned()));
                Token::Error
            }));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, span: Span, message: String) -> Diagnostic {
        (span, message)
    }
}

pub fn parse(text: &str) -> Result<Cst<'_>, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let tree = Parser::new(text, &mut errors).parse(&mut errors);
    if errors.is_empty() { Ok(tree) } else { Err(errors) }
}

pub fn walk(tree: &Cst<'_>, sum: &mut Checksum) {
    walk_children(tree, NodeRef::ROOT, sum);
}

fn walk_children(tree: &Cst<'_>, parent: NodeRef, sum: &mut Checksum) {
    let mut children = tree.children(parent);
    if tree.match_rule(parent, Rule::Member)
        && let Some(Node::Token(_, key)) = children.next().map(|node| tree.get(node))
    {
        sum.key(tree.span_text(key));
    }
    for node in children {
        match tree.get(node) {
            Node::Rule(Rule::Object | Rule::Array, _) => {
                sum.branches += 1;
                walk_children(tree, node, sum);
            }
            Node::Rule(..) => walk_children(tree, node, sum),
            Node::Token(
                Token::String | Token::Number | Token::True | Token::False | Token::Null,
                _,
            ) => sum.leaves += 1,
            Node::Token(..) => {}
        }
    }
}
