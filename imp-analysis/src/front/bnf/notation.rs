//! Rules → their notation, by evidence. Where the evidence does not settle it, the user is asked.

use std::collections::HashSet;

use super::layout::{Layout, WrittenRule};
use super::piece::{Kind, Piece, class_at};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Notation;
use crate::source::Span;
use crate::spelling;

type Evidence = Option<(Span, &'static str)>;

/// Where the evidence leaves a doubt, it gives the likelier notation with the error.
pub(super) fn detect(layout: &Layout, classes: &HashSet<&str>) -> (Notation, Option<Diagnostic>) {
    let pieces = || layout.rules.iter().flat_map(|rule| &rule.body);
    // A line that breaks off leaves brackets open, which is no evidence.
    let plain = layout.rules.iter().filter(|rule| rule.damage().is_none()).find_map(|rule| {
        declared_class(rule, classes)
            .filter(|_| layout.style.angles)
            .or_else(|| bare_punctuation(rule))
    });
    let ask = |message| {
        Diagnostic::new(Code::Notation, message)
            .add_line(
                "if bare brackets and `? * +` are terminals, add the line `%notation plain`",
                "%notation plain",
            )
            .help("if they group and repeat, quote every terminal and add `%notation ebnf`")
    };
    match (plain, ebnf_evidence(layout)) {
        (Some(plain), Some(ebnf)) => (
            Notation::Ebnf,
            Some(
                ask("this grammar looks partly plain and partly EBNF")
                    .at(plain.0, plain.1)
                    .at(ebnf.0, ebnf.1),
            ),
        ),
        (Some(_), None) => (Notation::Plain, None),
        (None, Some(_)) => (Notation::Ebnf, None),
        (None, None) if spelling::is_drawn(layout.style.arrow) => (Notation::Plain, None),
        (None, None) => match pieces().find(|piece| "([{?*+".chars().any(|c| piece.is(c))) {
            None => (Notation::Plain, None),
            Some(piece) => (
                Notation::Ebnf,
                Some(
                    ask("nothing shows whether this grammar is plain or EBNF")
                        .at(piece.span, "this could be a terminal or notation"),
                ),
            ),
        },
    }
}

fn ebnf_evidence(layout: &Layout) -> Evidence {
    let first = &layout.rules[0];
    let quoted = (layout.rules.iter().flat_map(|rule| &rule.body))
        .find(|piece| piece.kind == Kind::Quoted && !plain_must_quote(&piece.text));
    let closer = |rule: &WrittenRule| rule.body.last().filter(|last| last.is(';')).map(|p| p.span);
    if let Some(piece) = quoted {
        Some((piece.span, "a quoted terminal, as in EBNF"))
    } else if layout.style.arrow == ":" {
        Some((first.arrow, "this arrow belongs to EBNF"))
    } else if layout.rules.iter().all(|rule| closer(rule).is_some()) {
        closer(first).map(|span| (span, "`;` closes every rule, as in EBNF"))
    } else {
        None
    }
}

/// Whether `text` would mean something else, in a plain grammar, without its quotes.
fn plain_must_quote(text: &str) -> bool {
    let is_special = |c| c == '|' || spelling::is_blank(c) || spelling::closing_quotes(c).is_some();
    matches!(text, "" | "$" | "EOF" | "\\L")
        || text.contains(is_special)
        || ["//", "/*", "(*"].iter().any(|opener| text.contains(opener))
        || spelling::is_epsilon(text)
        || spelling::angle(text).is_some()
        || (text.len() > 1 && text.starts_with('@'))
}

fn declared_class(rule: &WrittenRule, classes: &HashSet<&str>) -> Evidence {
    (0..rule.body.len())
        .filter_map(|index| class_at(&rule.body[index..]))
        .find(|class| classes.contains(class.text.as_str()))
        .map(|class| (class.span, "a token class, as in plain notation"))
}

/// Punctuation that EBNF has no use for, or none where it stands.
fn bare_punctuation(rule: &WrittenRule) -> Evidence {
    let found = |piece: &Piece| Some((piece.span, "a bare terminal, as in plain notation"));
    let mut open: Vec<&Piece> = Vec::new();
    let mut after_item = false;
    for (index, piece) in rule.body.iter().enumerate() {
        let Kind::Punct(c) = piece.kind else {
            after_item = true;
            continue;
        };
        let next = rule.body.get(index + 1);
        let fits = match c {
            '(' | '[' | '{' => {
                open.push(piece);
                next.is_some_and(|next| !")]}".chars().any(|closer| next.is(closer)))
            }
            ')' => open.pop().is_some_and(|open| open.is('(')),
            ']' => open.pop().is_some_and(|open| open.is('[')),
            '}' => open.pop().is_some_and(|open| open.is('{')),
            '?' | '*' | '+' | ',' => after_item,
            ';' | '.' => next.is_none_or(|next| next.is('|') && next.indent.is_some()),
            '|' | '$' => true,
            _ => false,
        };
        if !fits {
            return found(piece);
        }
        after_item = !"([{|,".contains(c);
    }
    open.pop().and_then(found)
}
