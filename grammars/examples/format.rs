//! Formats the IMP program on standard input, and keeps every comment.
//!
//! `cargo run --example format < grammars/samples/imp/gcd.imp`

use imp_grammars::imp::{self, NodeKind, Token, TokenKind};
use imp_parser::{Event, ParseErrors, Trivia, TriviaKind};

/// Deeper code is not indented further, or the output would grow with the square of the input.
const MAX_INDENT: usize = 40;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    print!("{}", format(&std::io::read_to_string(std::io::stdin())?)?);
    Ok(())
}

fn format(text: &str) -> Result<String, ParseErrors> {
    let tree = imp::parse(text)?;
    let mut page = Page::default();
    let mut previous: Option<Token<'_>> = None;
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) | Event::Leave(node) if node.kind() == NodeKind::Code => {
                page.depth =
                    if matches!(event, Event::Enter(_)) { page.depth + 1 } else { page.depth - 1 };
                page.wants_line = true;
            }
            Event::Token(token) => {
                page.comments(token.leading_trivia());
                page.word(token.text(), previous.is_some_and(|previous| touch(previous, token)));
                page.wants_line = token.kind() == TokenKind::Semicolon;
                previous = Some(token);
            }
            Event::Enter(_) | Event::Leave(_) => {}
        }
    }
    page.comments(tree.trailing_trivia());
    Ok(page.text + "\n")
}

fn touch(left: Token<'_>, right: Token<'_>) -> bool {
    let is_sign = left.kind() == TokenKind::Minus && left.parent().kind() == NodeKind::ExprArith;
    is_sign
        || matches!(left.kind(), TokenKind::LParen | TokenKind::Print | TokenKind::Read)
        || matches!(right.kind(), TokenKind::RParen | TokenKind::Semicolon)
}

#[derive(Default)]
struct Page {
    text: String,
    depth: usize,
    /// Whether the next word starts a line.
    wants_line: bool,
}

impl Page {
    fn word(&mut self, word: &str, touches: bool) {
        if self.wants_line {
            self.text.push('\n');
            self.text.push_str(&"  ".repeat(self.depth.min(MAX_INDENT)));
        } else if !touches && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    /// A comment that starts its line gets a line of its own; any other stays behind its token.
    fn comments<'t>(&mut self, trivia: impl Iterator<Item = Trivia<'t>>) {
        let mut starts_line = self.text.is_empty();
        for piece in trivia {
            if piece.kind() == TriviaKind::Blank {
                starts_line |= piece.text().contains(['\n', '\r']);
                continue;
            }
            let wanted_line =
                std::mem::replace(&mut self.wants_line, starts_line && !self.text.is_empty());
            self.word(piece.text(), false);
            self.wants_line = wanted_line || starts_line;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lays_out_a_cramped_program() {
        let cramped = "(*top*)begin read ( n );(*why*)\n(*loop*)while n>- 1 do n:=n-(1(*one*))done end(*last*)";
        let expected = "(*top*)\nbegin\n  read(n); (*why*)\n  (*loop*)\n  while n > -1 do\n    \
                        n := n - (1 (*one*))\n  done\nend (*last*)\n";
        assert_eq!(format(cramped).unwrap(), expected);
    }

    #[test]
    fn keeps_the_tree_and_every_comment_wherever_it_stands_and_is_idempotent() {
        let samples =
            [include_str!("../samples/imp/gcd.imp"), include_str!("../samples/imp/countdown.imp")];
        for sample in samples {
            for offset in
                imp::lex(sample).iter().flat_map(|token| [token.span.start, token.span.end])
            {
                for comment in ["(* a *)", "\n(* a\n (* b *) *)(* c *)", "(* a *)\n(* b *)\n"] {
                    let text = [&sample[..offset], comment, &sample[offset..]].concat();
                    let formatted = format(&text).unwrap();
                    assert_eq!(contents(&formatted), contents(&text));
                    assert_eq!(format(&formatted).unwrap(), formatted);
                }
            }
        }
    }

    fn contents(text: &str) -> (String, Vec<String>) {
        let tree = imp::parse(text).unwrap();
        let trivia =
            tree.root().tokens().flat_map(Token::leading_trivia).chain(tree.trailing_trivia());
        let comments = trivia.filter(|piece| piece.kind() == TriviaKind::BlockComment);
        (tree.to_string(), comments.map(|comment| comment.text().to_owned()).collect())
    }
}
