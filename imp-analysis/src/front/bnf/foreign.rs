//! Recognises notations that books use and this reader does not, so that none is misread in silence.

use std::collections::HashSet;

use super::layout::Layout;
use super::piece::{Kind, Piece};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// In a plain grammar, brackets that are used as EBNF uses them: `x { , x }` or `[ else S ]`.
pub(super) fn bare_groups(layout: &Layout) -> Option<Diagnostic> {
    let rules: HashSet<_> = layout.rules.iter().map(|rule| &rule.name.text).collect();
    let is_keyword = |piece: &Piece| {
        piece.kind == Kind::Word && (layout.style.angles || !rules.contains(&piece.text))
    };
    let is_name = |piece: &Piece| matches!(piece.kind, Kind::Word | Kind::Angle);
    let find = |body: &[Piece]| {
        let mut open = Vec::new();
        for (end, piece) in body.iter().enumerate() {
            if piece.is('[') || piece.is('{') {
                open.push(end);
            } else if piece.is('|') {
                open.clear();
            } else if (piece.is(']') || piece.is('}'))
                && let Some(start) = open.pop()
                && let [first, second, .., _] = &body[start + 1..=end]
            {
                let is_repeated = start > 0
                    && is_name(&body[end - 1])
                    && body[start - 1].text == body[end - 1].text;
                let is_list = is_repeated || first.is(',') || (first.is(';') && is_name(second));
                if is_list || (piece.is(']') && is_name(second) && is_keyword(first)) {
                    return Some(body[start].span.to(piece.span));
                }
            }
        }
        None
    };
    let span = layout.rules.iter().find_map(|rule| find(&rule.body))?;
    let warning = Diagnostic::new(
        Code::SuspectNotation,
        "these brackets look like EBNF, but are read as terminals",
    )
    .at(span, "the input must have the brackets")
    .help("if they mean optional or repeated, quote every terminal and add `%notation ebnf`")
    .add_line("if they are terminals, add `%notation plain`", "%notation plain");
    Some(warning)
}

/// The error for `[a-z0-9]`, if `name` is what stands between such brackets.
pub(super) fn character_class(name: &str, span: Span) -> Option<Diagnostic> {
    let kind =
        |byte: u8| (byte.is_ascii_digit(), byte.is_ascii_lowercase(), byte.is_ascii_uppercase());
    let ranges = name.trim_matches('_').as_bytes().chunks(3);
    let is_range =
        |range: &[u8]| matches!(*range, [low, b'-', high] if low < high && kind(low) == kind(high));
    (name.contains('-') && ranges.into_iter().all(is_range)).then(|| {
        Diagnostic::new(Code::Syntax, "a rule cannot have a class of characters")
            .at(span, "")
            .help("characters belong in a token's pattern: `%token Name /[a-z][a-z0-9]*/`")
    })
}

/// What to add to the error for a bare `piece` in EBNF, if other notations give it a meaning.
pub(super) fn meaning_elsewhere(piece: &Piece) -> Option<&'static str> {
    match piece.kind {
        Kind::Punct('-' | '~' | '^' | '.' | '…') => Some(
            "ranges and exceptions are not notation here: they belong in the pattern of a `%token`",
        ),
        Kind::Punct('/') => Some("alternatives are parted by `|`"),
        _ => None,
    }
}
